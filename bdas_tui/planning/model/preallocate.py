"""A clinic's plan. There always is one: every booking stays, and as little as possible gives way."""

from collections.abc import Sequence
from dataclasses import replace
from threading import Event

import numpy as np

from bdas_tui.planning.model.arrays import DUST, Arrays, Ints, arrays_of
from bdas_tui.planning.model.problem import Preallocation, Problem, Slots
from bdas_tui.planning.model.search import best_plan
from bdas_tui.planning.model.solver import Clock

__all__ = ["Preallocation", "preallocate"]

_DAYS_NAMED = 3
_TAIL_GAP = 0.01  # Closer than this, a cautious plan only fits the luck of its scenarios.


def preallocate(
    problem: Problem,
    *,
    day_names: Sequence[str],
    previous: Slots | None,
    time_limit: float,
    stop: Event | None = None,
) -> Preallocation:
    """`previous` is the last plan's free slots on this problem's days; few of them will move."""
    clock = Clock(time_limit, stop)
    asked = arrays_of(problem, cap_every_scenario=False)
    arrays = _possible(asked)
    relaxed = [
        *_overtime_notes(asked, day_names),
        *_overbooking_notes(asked, problem.blood_types),
        *_shortage_notes(asked, arrays, problem.blood_types),
    ]
    before = np.array(previous, np.int64) if previous else None
    found = best_plan(arrays, clock, before, _TAIL_GAP if arrays.by_scenario else 0)
    return Preallocation(
        found.status, found.score, found.bound, clock.seconds, found.slots, relaxed
    )


def _possible(asked: Arrays) -> Arrays:
    """Overtime that is already booked stays, but no free slot adds to a day past its cap."""
    fewest, most = asked.fewest, np.maximum(0, asked.most)
    nearest = np.maximum(0, asked.wanted.round()).astype(np.int64)
    no_whole_number = fewest > most
    fewest, most = (np.where(no_whole_number, nearest, limit) for limit in (fewest, most))
    arrays = replace(asked, fewest=fewest, most=most)
    room = int(arrays.day_room.sum())
    return arrays if fewest.sum() <= room else arrays.with_totals(_scaled_down(fewest, room))


def _scaled_down(totals: Ints, room: int) -> Ints:
    """Every type gives up the same share, by largest remainder."""
    scaled, remainders = np.divmod(totals * room, totals.sum())
    scaled[np.argsort(-remainders, kind="stable")[: room - scaled.sum()]] += 1
    return np.asarray(scaled)


def _overtime_notes(asked: Arrays, day_names: Sequence[str]) -> list[str]:
    days = np.flatnonzero(asked.overtime_left < -DUST)
    notes = [f"{day_names[day]}: {_periods_over(asked, day)}." for day in days[:_DAYS_NAMED]]
    if more := len(days[_DAYS_NAMED:]):
        verb = "day is" if more == 1 else "days are"
        notes.append(f"{more} more {verb} past the overtime limit, up to {day_names[days[-1]]}.")
    return notes


def _periods_over(asked: Arrays, day: int) -> str:
    minutes = np.ceil(-asked.capped_spare[day] - DUST).astype(np.int64)
    return ", ".join(
        f"period {period} is {over} {'minute' if over == 1 else 'minutes'} over"
        for period, over in enumerate(minutes, 1)
        if over > 0
    )


def _overbooking_notes(asked: Arrays, blood_types: Sequence[str]) -> list[str]:
    beyond = np.where(asked.most < 0, np.maximum(0, -asked.wanted.round()), 0).astype(np.int64)
    if not beyond.any():
        return []
    return [f"More donors are booked than expected: {_by_type(beyond, blood_types)} more."]


def _shortage_notes(asked: Arrays, arrays: Arrays, blood_types: Sequence[str]) -> list[str]:
    short = np.maximum(0, np.minimum(asked.fewest, asked.most) - arrays.most)
    if not short.any():
        return []
    cause = "Too little physician time" if asked.bookable.any() else "No open day"
    return [f"{cause} for {short.sum()} of the expected donors: {_by_type(short, blood_types)}."]


def _by_type(counts: Ints, blood_types: Sequence[str]) -> str:
    return ", ".join(f"{n} {name}" for name, n in zip(blood_types, counts, strict=True) if n)
