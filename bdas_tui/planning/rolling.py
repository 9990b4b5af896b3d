"""From a clinic's situation to its plan. The desk and the simulation both plan through here."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from threading import Event
from typing import TYPE_CHECKING

from bdas_tui.domain.blood import KNOWN_TYPES, BloodType
from bdas_tui.domain.booking import Booking, Slot, Status
from bdas_tui.domain.dates import long_day
from bdas_tui.planning.model.problem import Problem, Slots
from bdas_tui.planning.plan import Plan, PlannedDay
from bdas_tui.planning.situation import Situation

if TYPE_CHECKING:
    from bdas_tui.planning.outlook import Outlook

_Held = defaultdict[Slot, Counter[BloodType]]


def problem_for(situation: Situation) -> Problem:
    """The open days that can still be booked, as the optimiser sees them."""
    from bdas_tui.planning.outlook import Outlook

    return Outlook(situation).problem


def make_plan(situation: Situation, stop: Event | None = None) -> Plan:
    """There always is one, unless the solver fails (`SolverFailed`) or is `Stopped`."""
    from bdas_tui.planning.advice import advice, shortage
    from bdas_tui.planning.model.preallocate import preallocate
    from bdas_tui.planning.outlook import Outlook

    outlook, held = Outlook(situation), _held(situation.bookings)
    days = outlook.open_days
    found = preallocate(
        outlook.problem,
        day_names=[long_day(day, situation.now.date()) for day in days],
        previous=_still_free(situation, days, held),
        time_limit=situation.settings.advanced.time_limit_seconds,
        stop=stop,
    )
    no_open_day = [] if days else ["No open day lies ahead in the plan. Check the opening hours."]
    return Plan(
        made=situation.now,
        days=_planned_days(outlook, dict(zip(days, found.slots, strict=True)), held),
        status=found.status,
        objective=found.objective,
        bound=found.bound,
        seconds=found.seconds,
        relaxed=(*no_open_day, *found.relaxed, *shortage(outlook)),
        advice=tuple(advice(outlook)),
    )


def _held(bookings: Sequence[Booking]) -> _Held:
    held: _Held = defaultdict(Counter)
    for booking in bookings:
        if booking.slot_of and booking.status is not Status.CANCELLED:
            held[booking.slot][booking.slot_of] += 1
    return held


def _still_free(situation: Situation, days: Sequence[date], held: _Held) -> Slots | None:
    """What is left of the last plan, on these days."""
    if situation.previous is None:
        return None
    before = {planned.day: planned.places for planned in situation.previous.days}

    def free(slot: Slot) -> list[int]:
        periods = before.get(slot.day, ())
        places = periods[slot.period - 1] if slot.period <= len(periods) else {}
        return [max(0, places.get(it, 0) - held[slot].get(it, 0)) for it in KNOWN_TYPES]

    numbers = range(1, len(situation.settings.opening.periods) + 1)
    return [[free(Slot(day, period)) for period in numbers] for day in days]


def _planned_days(
    outlook: "Outlook", slots: dict[date, list[list[int]]], held: _Held
) -> tuple[PlannedDay, ...]:
    def places(slot: Slot) -> dict[BloodType, int]:
        free = slots[slot.day][slot.period - 1] if slot.day in slots else [0] * len(KNOWN_TYPES)
        counts = zip(KNOWN_TYPES, free, strict=True)
        return {it: total for it, count in counts if (total := count + held[slot].get(it, 0))}

    walk_ins, minutes = (
        outlook.walk_ins.round(2).tolist(),
        outlook.walk_in_minutes.round(2).tolist(),
    )
    return tuple(
        PlannedDay(
            day=day,
            places=tuple(places(Slot(day, period + 1)) for period in range(len(minutes[row]))),
            walk_ins=dict(zip(KNOWN_TYPES, walk_ins[row], strict=True)),
            walk_in_minutes=tuple(minutes[row]),
        )
        for row, day in enumerate(outlook.horizon.days)
    )
