"""A centre's first settings, from the few things that anyone there can answer."""

from collections.abc import Collection, Sequence
from typing import TypeVar

from msgspec.structs import replace

from bdas_tui.domain.blood import KNOWN_TYPES, BloodType
from bdas_tui.domain.rules import PresetName
from bdas_tui.domain.settings import EXPECTED_OVER_DAYS, WEEK, Settings, Weekday

T = TypeVar("T")

TYPE_SHARES = (0.3367, 0.0549, 0.1025, 0.0171, 0.0368, 0.0056, 0.3760, 0.0702)
"""Of the reference centre's donors. Steady mode soon learns the centre's own."""

_WALK_IN_SHARE = 0.15
_PRESET_OF: dict[str, PresetName] = {"IT": "italy", "TR": "turkey", "GB": "uk", "US": "us"}


def first_settings(
    *,
    name: str,
    country: str,
    open_days: Collection[Weekday],
    periods: Sequence[str],
    physicians: int,
    donors_a_day: float,
) -> Settings:
    settings = with_periods(Settings(), periods)
    code = country.partition("-")[0]
    staff = {day: (physicians * (day in open_days),) * len(periods) for day in WEEK}
    return replace(
        with_donors_a_day(settings, donors_a_day, open_days_a_week=len(open_days)),
        centre=replace(
            settings.centre,
            name=name,
            country=country,
            date_order="month-first" if code == "US" else "day-first",
        ),
        opening=replace(settings.opening, physicians=staff),
        medical=replace(settings.medical, preset=_PRESET_OF.get(code, "italy")),
    )


def with_donors_a_day(settings: Settings, donors: float, open_days_a_week: float) -> Settings:
    open_days = open_days_a_week * EXPECTED_OVER_DAYS / len(WEEK)
    booked = _by_type(donors * (1 - _WALK_IN_SHARE) * open_days, places=1)
    walk_ins = _by_type(donors * _WALK_IN_SHARE, places=2)
    return replace(
        settings, supply=replace(settings.supply, expected_booked=booked, walk_ins=walk_ins)
    )


def with_periods(settings: Settings, periods: Sequence[str]) -> Settings:
    """New hours. If the number of periods changes, every list by period is cut or extended."""
    opening, count = replace(settings.opening, periods=tuple(periods)), len(periods)
    if count in (0, len(settings.opening.periods)):
        return replace(settings, opening=opening)

    def fitted(values: tuple[T, ...]) -> tuple[T, ...]:
        return (values + values[-1:] * count)[:count]

    opening = replace(
        opening,
        physicians={day: fitted(staff) for day, staff in opening.physicians.items()},
        hours={},
        special_days=tuple(
            replace(it, physicians=fitted(it.physicians)) for it in opening.special_days
        ),
    )
    advanced = replace(
        settings.advanced,
        overtime_weights=fitted(settings.advanced.overtime_weights),
        walk_in_shares=(round(1 / count, 4),) * count,
    )
    return replace(settings, opening=opening, advanced=advanced)


def _by_type(total: float, places: int) -> dict[BloodType, float]:
    shares = zip(KNOWN_TYPES, TYPE_SHARES, strict=True)
    return {blood_type: round(total * share, places) for blood_type, share in shares}
