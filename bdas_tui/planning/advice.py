"""What the manager should know about a plan, in plain words."""

from collections.abc import Iterator

import numpy as np

from bdas_tui.domain.blood import KNOWN_TYPES
from bdas_tui.domain.booking import Kind, Status
from bdas_tui.domain.settings import EXPECTED_OVER_DAYS
from bdas_tui.domain.text import counted
from bdas_tui.planning.forecast import by_type
from bdas_tui.planning.model.arrays import Floats
from bdas_tui.planning.outlook import Outlook

_DAYS_TO_JUDGE = 14
_NOTABLY_OFF = 0.1
_OFTEN = 3  # bookings of one type outside its own slots


def shortage(outlook: Outlook) -> Iterator[str]:
    if callers := round(outlook.callers_without_room):
        yield (
            f"Too little physician time for {counted(callers, 'caller')} a day, so waits will "
            "grow. Add physicians or opening hours."
        )


def advice(outlook: Outlook) -> Iterator[str]:
    if outlook.overbooking > 1:
        yield (
            f"{100 * (1 - outlook.forecast.turnout.attend):.0f} % of booked donors stay away or "
            f"cancel late, so a period may be overbooked by up to "
            f"{100 * (outlook.overbooking - 1):.0f} %."
        )
    if outlook.settings.supply.mode == "published":
        yield from _on_expected_numbers(outlook)


def _on_expected_numbers(outlook: Outlook) -> Iterator[str]:
    fixed = np.array(by_type(outlook.settings.supply.expected_booked))
    squeezed_in = outlook.horizon.count(
        lambda it: it.kind is not Kind.PLANNED and not it.walk_in and it.status is Status.BOOKED
    ).sum(axis=(0, 1))
    often = squeezed_in >= np.maximum(_OFTEN, _NOTABLY_OFF * outlook.booked)
    calls = outlook.forecast.calls
    if calls.days_learnt >= _DAYS_TO_JUDGE:
        better = (calls.a_day * EXPECTED_OVER_DAYS).round()
        # Beyond what chance would do to a count of this size.
        margin = np.maximum(
            _NOTABLY_OFF * fixed, 2.5 * np.sqrt(fixed * EXPECTED_OVER_DAYS / calls.days_learnt) + 1
        )
    else:
        better, margin = fixed + squeezed_in, np.full(len(fixed), np.inf)
    if (low := (better > fixed + margin) | (often & (better > fixed))).any():
        count = int(squeezed_in[low].sum())
        sign = (
            f"{counted(count, 'booking')} ahead had to borrow or force a slot"
            if count
            else "Waits grow"
        )
        yield f"{sign}: the expected numbers look too low. {_suggestion(better, low)}"
    if (high := better < fixed - margin).any():
        empty = counted(round((fixed - better)[high].sum() * 7 / EXPECTED_OVER_DAYS), "slot")
        yield f"Each week about {empty} will stay empty: the expected numbers look too high. {_suggestion(better, high)}"


def _suggestion(better: Floats, which: Floats) -> str:
    numbers = ", ".join(f"{KNOWN_TYPES[it]} {better[it]:.0f}" for it in np.flatnonzero(which))
    return f"Set Booked donors to {numbers}, or switch to steady mode."
