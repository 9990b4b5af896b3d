"""Steady mode: how many bookings a day keep both the supply level and the wait near its target."""

import numpy as np

from bdas_tui.domain.booking import Booking, Status
from bdas_tui.planning.forecast import Calls
from bdas_tui.planning.horizon import Horizon
from bdas_tui.planning.model.arrays import Floats

_SETTLING_DAYS = 28
_SLOWEST = 0.8


def steady_level(horizon: Horizon, calls: Calls, extra: Floats, target_wait: float) -> Floats:
    """[type] bookings for an average calendar day.

    It rests on the books as they stood this morning, so today's bookings move no slot.
    """

    def stood_this_morning(booking: Booking) -> bool:
        kept = booking.status is not Status.CANCELLED or booking.cancelled == horizon.today
        return kept and not booking.walk_in and booking.called != horizon.today

    waiting = np.maximum(0, horizon.count(stood_this_morning).sum(axis=1) - extra)
    usual_bulge = calls.a_day * _weekly_bulge(horizon, calls)
    # A higher level shortens the queue and a shorter queue lowers the level: find where they meet.
    low, high = (
        np.zeros_like(calls.a_day),
        pace(calls.a_day, waiting.sum(axis=0) - usual_bulge, target_wait),
    )
    for _ in range(14):
        level = (low + high) / 2
        queue = _queue(waiting, horizon.per_day, level) - usual_bulge
        too_low = pace(calls.a_day, queue, target_wait) > level
        low, high = np.where(too_low, level, low), np.where(too_low, high, level)
    return high


def pace(rate: Floats, queue: Floats, target_wait: float) -> Floats:
    level = rate + (queue - target_wait * rate) / _SETTLING_DAYS
    return np.asarray(np.maximum(level, _SLOWEST * rate))


def _queue(waiting: Floats, per_day: Floats, level: Floats) -> Floats:
    """[type] the bookings that stand between a new caller and a good day's worth of free slots.

    Those further on chose their day, as donors do who book on the way out. They are not waiting.
    """
    ahead = waiting.cumsum(axis=0)
    reached = np.outer(per_day.cumsum(), level) - ahead >= level + 2
    reached[-1] = True
    return np.asarray(ahead[reached.argmax(axis=0), np.arange(len(level))])


def _weekly_bulge(horizon: Horizon, calls: Calls) -> float:
    """Days' worth of callers by which the queue is always longer on this weekday's morning."""
    if not horizon.week.any():
        return 0
    gained = calls.by_weekday - horizon.week / horizon.week.mean()
    mornings = gained.cumsum() - gained
    return float(mornings[horizon.today.weekday()] - mornings.mean())
