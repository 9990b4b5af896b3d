"""Changing the centre's settings, and its staff on one day."""

from collections.abc import Callable, Sequence
from datetime import date

from msgspec.structs import replace

from bdas_tui.clinic.attention import displaced
from bdas_tui.clinic.cabinet import Cabinet
from bdas_tui.clinic.diary import by_time
from bdas_tui.domain.booking import Booking
from bdas_tui.domain.dates import long_day
from bdas_tui.domain.refusal import Refusal
from bdas_tui.domain.settings import Settings, SpecialDay
from bdas_tui.domain.text import one_line


class Centre:
    def __init__(self, cabinet: Cabinet) -> None:
        self._cabinet = cabinet

    def settings(self) -> Settings:
        with self._cabinet.open() as records:
            return records.settings

    def change(self, revise: Callable[[Settings], Settings]) -> list[Booking]:
        """Save revised settings. Every booking stays; those now without a place are returned."""
        with self._cabinet.open() as records:
            records.save_settings(revise(records.settings))
            diary = records.diary()
        return sorted((diary.bookings[id_] for id_, _ in displaced(diary)), key=by_time)

    def staff(self, day: date, physicians: Sequence[int], note: str = "") -> list[Booking]:
        """Set one day's physicians: a number for each period, or one for all. 0 closes."""
        today = self._cabinet.clock().date()
        if day < today:
            raise Refusal(f"{long_day(day, today)} is in the past. Choose today or a later day.")
        note = one_line(note, field="note", longest=80)

        def revise(settings: Settings) -> Settings:
            repeats = len(settings.opening.periods) if len(physicians) == 1 else 1
            return _with_special(settings, day, SpecialDay(day, tuple(physicians) * repeats, note))

        return [booking for booking in self.change(revise) if booking.day == day]

    def close(self, day: date, note: str = "") -> list[Booking]:
        return self.staff(day, [0], note)

    def as_usual(self, day: date) -> list[Booking]:
        """Withdraw a closure or staffing change."""
        moved = self.change(lambda settings: _with_special(settings, day))
        return [booking for booking in moved if booking.day == day]


def _with_special(settings: Settings, day: date, *special: SpecialDay) -> Settings:
    others = [it for it in settings.opening.special_days if it.date != day]
    days = tuple(sorted([*others, *special], key=lambda it: it.date))
    return replace(settings, opening=replace(settings.opening, special_days=days))
