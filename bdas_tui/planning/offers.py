"""What to offer a caller, best first."""

from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from bdas_tui.domain.booking import Kind
from bdas_tui.domain.calendar import Period
from bdas_tui.domain.dates import days_from
from bdas_tui.domain.wish import ANY_TIME, Wish
from bdas_tui.planning.grid import Claim, Grid, Need

_LATER_DAYS_OFFERED = 14
_LATER_DAYS_SEARCHED = 2 * 365
_LATER_WAIT_COST = 0.25


class Offer(NamedTuple):
    period: Period
    claim: Claim
    score: float


def offers(
    grid: Grid, need: Need, wish: Wish = ANY_TIME, may_give: Callable[[date], bool] | None = None
) -> list[Offer]:
    """The caller's own slots by falling score, then borrowed ones.

    When the plan holds nothing that suits, quiet days after its end are offered instead.
    """

    def suitable(days: Iterable[date]) -> Iterator[date]:
        return (day for day in days if wish.suits_day(day) and (not may_give or may_give(day)))

    planned = grid.planned_days
    found = [
        Offer(period, claim, _score(grid, day, claim.room))
        for day in suitable(planned)
        for period, claim in _fits(grid, day, need, wish)
    ]
    if not found:
        after_plan = planned[-1] + timedelta(1) if planned else grid.now.date()
        later = days_from(max(after_plan, wish.earliest), _LATER_DAYS_SEARCHED)
        found = list(_later_offers(grid, need, wish, suitable(later)))
    return sorted(found, key=lambda it: (it.claim.kind is Kind.BORROWED, -it.score, it.period.slot))


def best_offer(
    grid: Grid, need: Need, wish: Wish = ANY_TIME, may_give: Callable[[date], bool] | None = None
) -> Offer | None:
    """The first of `offers`, found without building the rest."""
    best: tuple[float, Period, int] | None = None
    for day in grid.planned_days:
        if best and best[0] >= _score(grid, day, grid.most_room(need)):
            break  # No later day can win.
        if wish.suits_day(day) and (not may_give or may_give(day)):
            for period in grid.calendar.periods(day):
                if room := grid.room(period, need):
                    score = _score(grid, day, room)
                    if (not best or score > best[0]) and _suits(grid, period, wish):
                        best = score, period, room
    if best is None:
        return next(iter(offers(grid, need, wish, may_give)), None)
    return Offer(best[1], Claim(Kind.PLANNED, need.blood_type, best[2]), best[0])


def _suits(grid: Grid, period: Period, wish: Wish) -> bool:
    is_too_soon = grid.is_too_soon(period.slot.day, wish.arriving)
    return period.is_bookable(grid.soonest) and wish.suits_period(period) and not is_too_soon


def _fits(grid: Grid, day: date, need: Need, wish: Wish) -> Iterator[tuple[Period, Claim]]:
    for period in grid.calendar.periods(day):
        if _suits(grid, period, wish) and (claim := grid.fit(period, need)):
            yield period, claim


def _score(grid: Grid, day: date, room: int) -> float:
    weights = grid.settings.advanced
    day_number = (day - grid.now.date()).days + 1
    return weights.free_slots_weight * room - weights.waiting_weight * day_number


def _later_offers(grid: Grid, need: Need, wish: Wish, days: Iterable[date]) -> Iterator[Offer]:
    """Scored by how few are booked, so that these days reach the plan already level."""
    with_room = filter(None, (list(_fits(grid, day, need, wish)) for day in days))
    for days_waited, fits in enumerate(islice(with_room, _LATER_DAYS_OFFERED)):
        whole_day = grid.calendar.periods(fits[0][0].slot.day)
        same_type = sum(grid.booked(period.slot, need.blood_type) for period in whole_day)
        for period, claim in fits:
            crowd = same_type + grid.all_booked(period.slot)
            yield Offer(period, claim, -crowd - _LATER_WAIT_COST * days_waited)
