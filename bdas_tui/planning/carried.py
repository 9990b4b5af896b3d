"""What is left of the last plan, once the bookings made since are counted against it."""

import numpy as np

from bdas_tui.planning.forecast import by_type
from bdas_tui.planning.horizon import Horizon
from bdas_tui.planning.plan import Plan


class Carried:
    def __init__(self, plan: Plan, horizon: Horizon) -> None:
        places = np.zeros_like(horizon.held)
        self.covers = np.zeros(len(horizon.days), bool)  # [day]
        for planned in plan.days:
            if planned.day in horizon.days:
                row = horizon.row(planned.day)
                self.covers[row] = True
                for period, counts in enumerate(planned.places[: places.shape[1]]):
                    places[row, period] = by_type(counts)
        self.free = np.maximum(0, places - horizon.held) * horizon.bookable[:, :, None]
        """[day, period, type]"""
