"""A clinic's coming days, and the problem that they pose to the optimiser."""

from datetime import date
from functools import cached_property

import numpy as np

from bdas_tui.domain.blood import KNOWN_TYPES
from bdas_tui.domain.booking import Booking, Status
from bdas_tui.domain.settings import EXPECTED_OVER_DAYS
from bdas_tui.planning.forecast import by_type, forecast
from bdas_tui.planning.horizon import Horizon, shares_of
from bdas_tui.planning.model.arrays import DUST, Floats
from bdas_tui.planning.model.problem import Problem
from bdas_tui.planning.situation import Situation
from bdas_tui.planning.steady import steady_level

_GIVES_A_UNIT = (Status.BOOKED, Status.ARRIVED, Status.DONATED)


class Outlook:
    """Tables cover every day of the horizon; the problem takes the rows that can still be booked.

    Everything is counted in bookings. Where some booked donors stay away, a booking takes less
    than a visit's time and a walk-in, who is certain once here, is worth more than one.
    """

    def __init__(self, situation: Situation) -> None:
        self.settings = settings = situation.settings
        self.horizon = horizon = Horizon(situation)
        self.forecast = forecast(situation.history, settings, horizon.today)
        self.rows = np.flatnonzero(horizon.bookable.any(axis=1))
        turnout, most = self.forecast.turnout, 1 + settings.supply.most_overbooking
        self.overbooking = round(min(most, 1 / turnout.attend), 2)
        self._slot_minutes = settings.centre.visit_minutes / self.overbooking
        self._extra = horizon.extra_units() * min(most, 1 / (turnout.attend * turnout.give))
        self._booked = horizon.count(lambda it: not it.walk_in and it.status in _GIVES_A_UNIT)
        self._came = horizon.count(lambda it: it.walk_in and it.status in _GIVES_A_UNIT)

    @property
    def open_days(self) -> list[date]:
        return [self.horizon.days[row] for row in self.rows]

    @cached_property
    def problem(self) -> Problem:
        horizon, advanced, rows = self.horizon, self.settings.advanced, self.rows
        to_come = self._walk_ins_to_come[rows] * self.overbooking
        shares = shares_of(to_come.sum(axis=2))
        shares[~shares.any(axis=1)] = advanced.walk_in_shares
        cap = advanced.overtime_cap
        return Problem(
            blood_types=[str(blood_type) for blood_type in KNOWN_TYPES],
            expected_booked=(self._expected() + self._came[rows].sum(axis=(0, 1))).tolist(),
            flexibility=0 if self._is_steady else advanced.flexibility,
            booked=(self._booked + self._came)[rows].sum(axis=1).astype(int).tolist(),
            booked_minutes=self._minutes_taken()[rows].round(6).tolist(),
            walk_ins=to_come.sum(axis=1).round(9).tolist(),
            walk_in_shares=advanced.walk_in_shares,
            daily_walk_in_shares=shares.tolist(),
            capacity_minutes=horizon.capacity[rows].tolist(),
            service_minutes=self._slot_minutes,
            overtime_cap=None if cap == "none" else cap,
            overtime_weights=advanced.overtime_weights,
            peak_weight=advanced.peak_weight,
            objective=advanced.objective,
            day_weights=horizon.weights[rows].tolist(),
            extra_units=self._aims_apart().round(9).tolist(),
            bookable=horizon.bookable[rows].tolist(),
        )

    @property
    def walk_ins(self) -> Floats:
        """[day, type] those who came and those still expected."""
        return np.asarray((self._came + self._walk_ins_to_come).sum(axis=1))

    @property
    def walk_in_minutes(self) -> Floats:
        """[day, period] for those still expected."""
        others = self.forecast.walk_ins.others * self._walk_in_pattern * self.horizon.to_come
        donors = self._walk_ins_to_come.sum(axis=2) + others
        return np.asarray(donors * self.settings.centre.visit_minutes)

    @property
    def booked(self) -> Floats:
        """[type] over the horizon."""
        return np.asarray(self._booked.sum(axis=(0, 1)))

    @cached_property
    def callers_without_room(self) -> float:
        """A day, on average: by how many the callers outnumber the slots that physicians can see."""
        if not self._is_steady or not self.horizon.weights.any():
            return 0
        return max(0, self.forecast.calls.a_day.sum() - self._level.sum()) if self._is_full else 0

    @property
    def _is_steady(self) -> bool:
        return self.settings.supply.mode == "steady"

    @property
    def _is_full(self) -> bool:
        return bool(self.forecast.calls.a_day.sum() > self._room(self._overtime_share))

    @property
    def _overtime_share(self) -> float:
        cap = self.settings.advanced.overtime_cap
        return np.inf if cap == "none" else cap

    @cached_property
    def _level(self) -> Floats:
        """[type] bookings for an average calendar day."""
        supply, calls = self.settings.supply, self.forecast.calls
        if not self._is_steady:
            return np.array(by_type(supply.expected_booked)) / EXPECTED_OVER_DAYS
        level = steady_level(self.horizon, calls, self._extra, supply.target_wait_days)
        # Overtime is for keeping up with the callers, not for catching up.
        most = np.clip(1.02 * calls.a_day.sum(), self._room(0), self._room(self._overtime_share))
        return level * min(1, most / level.sum()) if level.any() else level

    def _room(self, overtime_share: float) -> float:
        """The bookings that fit into an average calendar day."""
        horizon, visit = self.horizon, self.settings.centre.visit_minutes
        if not horizon.weights.any() or overtime_share == np.inf:
            return np.inf
        walk_ins = self.forecast.walk_ins
        kept = self._walk_in_pattern * (walk_ins.a_day.sum() + walk_ins.others) * visit
        spare = np.maximum(0, horizon.capacity - kept - self._minutes_for_others)
        fitting = (spare + DUST) // self._slot_minutes
        over = (spare + overtime_share * horizon.capacity).sum(axis=1) // self._slot_minutes
        slots = over.sum() if overtime_share else fitting.sum()
        return float(slots / horizon.per_day.sum())

    @cached_property
    def _walk_in_pattern(self) -> Floats:
        """[day, period] walk-ins against those of an average full day."""
        horizon, walk_ins = self.horizon, self.forecast.walk_ins
        staffed = horizon.capacity > 0
        size = staffed @ np.array(self.settings.advanced.walk_in_shares)
        size = size * walk_ins.by_weekday[horizon.weekdays]
        return size[:, None] * shares_of(walk_ins.shares[horizon.weekdays] * staffed)

    @cached_property
    def _usual_walk_ins(self) -> Floats:
        """[day, period, type]"""
        return self._walk_in_pattern[:, :, None] * self.forecast.walk_ins.a_day.round(2)

    @cached_property
    def _walk_ins_to_come(self) -> Floats:
        """[day, period, type] A period counts whole until it ends, so the clock moves no slot."""
        return np.maximum(0, self._usual_walk_ins - self._came) * self.horizon.to_come[:, :, None]

    @cached_property
    def _minutes_for_others(self) -> Floats:
        """[day, period] for callers who need physician time and no type's slot."""
        a_day = self.forecast.calls.other_minutes / self.overbooking * self.horizon.per_day
        return a_day[:, None] * self.horizon.period_shares

    def _minutes_taken(self) -> Floats:
        """[day, period] by everyone but the free slots and the walk-ins of a known type."""
        horizon = self.horizon

        def awaited(booking: Booking) -> bool:
            return booking.status is Status.BOOKED

        here = horizon.minutes(lambda it: not awaited(it))
        booked = horizon.minutes(awaited) / self.overbooking
        others = horizon.minutes(lambda it: not it.balanced_type and not it.walk_in)
        kept = np.maximum(0, self._minutes_for_others - others / self.overbooking)
        visit = self.settings.centre.visit_minutes
        walking_in = self.forecast.walk_ins.others * self._walk_in_pattern * visit
        # What ran over in a period that has ended is nothing that a plan can mend.
        taken = here + booked + kept * horizon.bookable + walking_in
        return np.where(horizon.to_come, taken, np.minimum(taken, horizon.capacity))

    @cached_property
    def _aims(self) -> Floats:
        """[day, type] the bookings that would give the hospital just what it wants."""
        walk_ins = self._usual_walk_ins.sum(axis=1) * self.overbooking
        bookings = np.outer(self.horizon.per_day, self._level)
        level_walk_ins = np.outer(shares_of(self.horizon.weights), walk_ins.sum(axis=0))
        return np.asarray(bookings + level_walk_ins - walk_ins + self._extra)

    @cached_property
    def _lapsed(self) -> Floats:
        """[day, type] slots that went unused in periods which can no longer be booked."""
        gone = ~self.horizon.bookable
        aimed = self._aims * (self.horizon.period_shares * gone).sum(axis=1, keepdims=True)
        booked = (self._booked * gone[:, :, None]).sum(axis=1)
        return np.asarray(np.floor(np.maximum(0, aimed - booked) + DUST))

    @cached_property
    def _walk_ins_over(self) -> Floats:
        """[day, type] how many more walk-ins the day will have had than usual, or fewer."""
        to_come = self._walk_ins_to_come - self._usual_walk_ins
        return np.asarray((self._came + to_come * self.overbooking).sum(axis=1))

    def _aims_apart(self) -> Floats:
        """[row, type] what each day aims for beyond its share of the level.

        A quiet morning is not made up for in the afternoon or on other days, so today aims lower.
        Only the differences between days count, which lets that be said with no negative number.
        """
        weights = self.horizon.weights[self.rows, None]
        missed = (self._lapsed + np.maximum(0, -self._walk_ins_over))[self.rows]
        raised = weights * (missed / weights).max(axis=0, initial=0)
        return np.asarray(np.maximum(0, self._extra[self.rows] + raised - missed))

    def _expected(self) -> Floats:
        """[type] booked donors over the problem's days."""
        aims = (self._aims - self._lapsed)[self.rows]
        if not self._is_steady:
            return np.asarray(np.maximum(0, aims.sum(axis=0)).round(6))
        aims = aims - np.maximum(0, self._walk_ins_over)[self.rows]
        booked = self._booked[self.rows].sum(axis=1)
        # A crowded day takes nothing from the others: the queue already answers for it.
        crowding = np.maximum(0, booked - np.ceil(aims - DUST))
        expected = (aims + crowding * (booked > 0)).sum(axis=0).round()
        even_if_rare = (self._level > 0) & bool(len(self.rows))
        return np.asarray(np.maximum(expected, np.maximum(booked.sum(axis=0), even_if_rare)))
