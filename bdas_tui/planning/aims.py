"""How many bookings each coming day aims for, and what becomes of a day that is partly over."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bdas_tui.planning.carried import Carried
from bdas_tui.planning.horizon import Horizon, shares_of
from bdas_tui.planning.model.arrays import DUST, Floats

_ROUNDING = 1.5  # Slots by which a total may be off through rounding alone, today's included.
_UNEVEN_PERIODS = 2  # Slots by which a type's afternoon may differ from its share of the day.


@dataclass(frozen=True)
class Aims:
    horizon: Horizon
    level: Floats  # [type] bookings for an average calendar day
    level_is_exact: bool  # or else the optimiser picks one near it
    extra: Floats  # [day, type] wanted on top
    walk_ins: Floats  # [day, type] as usual
    surprise: Floats  # [day, type] walk-ins beyond the usual, or fewer
    booked: Floats  # [day, period, type]
    carried: Carried | None

    def total(self) -> Floats:
        """[type] booked donors over the open days."""
        return np.asarray(np.maximum(0, self._still_wanted.sum(axis=0)).round(6))

    def steady_total(self) -> Floats:
        """[type] the same in whole numbers, and never fewer than are booked."""
        rows, wanted = self.horizon.open_rows, self._still_wanted
        booked = self.booked[rows].sum(axis=1)
        # A crowded day takes nothing from the others: the queue already answers for it.
        crowding = np.maximum(0, booked - np.maximum(0, np.ceil(wanted - DUST)))
        exact = (wanted + crowding).sum(axis=0)
        total = exact.round()
        if self.carried and self.horizon.gone.any():
            before = self.carried.free.sum(axis=(0, 1)) + booked.sum(axis=0)
            total = np.where(np.abs(before - exact) < _ROUNDING, before, total)
        however_rare = (self.level > 0) & (len(rows) > 0)
        return np.asarray(np.maximum(total, np.maximum(booked.sum(axis=0), however_rare)))

    def beyond_level(self) -> Floats:
        """[open day, type] what each day aims for on top of its share of the level.

        Only the differences between days count, so the others are raised where today aims lower.
        """
        rows = self.horizon.open_rows
        weights, missed = self.horizon.weights[rows, None], self._missed[rows]
        raised = weights * (missed / weights).max(axis=0, initial=0)
        return np.asarray(np.maximum(0, self.extra[rows] + raised - missed))

    @cached_property
    def _still_wanted(self) -> Floats:
        """[open day, type]"""
        whole_day = self._whole_days(self.level)
        # A crowd of walk-ins can take today's place in the supply, but no other day's.
        today = np.maximum(np.minimum(0, whole_day), whole_day - self.surprise - self._missed)
        return np.asarray(today[self.horizon.open_rows])

    def _whole_days(self, level: Floats) -> Floats:
        """[day, type] the bookings that would give the hospital just what it wants."""
        even_walk_ins = np.outer(shares_of(self.horizon.weights), self.walk_ins.sum(axis=0))
        bookings = np.outer(self.horizon.per_day, level)
        return np.asarray(bookings + even_walk_ins - self.walk_ins + self.extra)

    @cached_property
    def _missed(self) -> Floats:
        """[day, type] what a quiet morning lost. No afternoon or later day makes up for it."""
        horizon = self.horizon
        if not horizon.gone.any():
            return np.zeros_like(self.extra)
        aims = self._whole_days(self._level_in_force())
        share_left = (shares_of(horizon.capacity) * horizon.bookable).sum(axis=1, keepdims=True)
        booked_ahead = (self.booked * horizon.bookable[:, :, None]).sum(axis=1)
        free = np.maximum(0, aims * share_left - booked_ahead).round()
        if self.carried:
            as_before = np.clip(
                self.carried.free.sum(axis=1), free - _UNEVEN_PERIODS, free + _UNEVEN_PERIODS
            )
            free = np.where(self.carried.covers[:, None], as_before, free)
        missed = np.maximum(0, aims - self.surprise - self.booked.sum(axis=1) - free)
        return np.asarray(missed * horizon.gone.any(axis=1, keepdims=True))

    def _level_in_force(self) -> Floats:
        """[type] the level that the optimiser chose last time, where the choice is its own."""
        if self.level_is_exact or self.carried is None:
            return self.level
        whole = self.carried.covers & ~self.horizon.gone.any(axis=1)
        planned = (self.carried.free + self.booked).sum(axis=1) - self._whole_days(0 * self.level)
        days = self.horizon.per_day[whole].sum()
        return np.asarray(planned[whole].sum(axis=0) / days) if days else self.level
