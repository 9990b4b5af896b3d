"""The clinic's records as files to take away: tables, the day sheet and calendar entries."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import date
from os.path import realpath
from pathlib import Path
from typing import Literal, NamedTuple

from bdas_tui.clinic.clinic import Clinic
from bdas_tui.clinic.diary import Diary, Request, by_time
from bdas_tui.clinic.layout import DONOR_FILES, HISTORY_FILES
from bdas_tui.clinic.printouts import printout_path
from bdas_tui.clinic.visits import donor_of
from bdas_tui.domain.blood import KNOWN_TYPES, BloodType
from bdas_tui.domain.booking import Booking, Status
from bdas_tui.domain.dates import days_from
from bdas_tui.domain.donor import Donor, Product
from bdas_tui.domain.refusal import Refusal
from bdas_tui.files.appointment import appointment
from bdas_tui.files.booking_rows import BOOKING_HEADERS, booking_cells
from bdas_tui.files.day_sheet import Visit, day_sheet
from bdas_tui.files.donor_rows import DONOR_HEADERS, donor_cells
from bdas_tui.files.writing import TABLE_SUFFIXES, Cell, require_suffix, write_table, write_whole
from store.layout import BACKUPS, COMMITTED, SET_ASIDE, STAGING

Table = Literal["donors", "bookings", "plan", "units"]

_OWN_FOLDERS = (DONOR_FILES, HISTORY_FILES, BACKUPS, SET_ASIDE, STAGING, COMMITTED)
_APHERESIS = (Product.PLASMA, Product.PLATELETS)


class Days(NamedTuple):
    first: date = date.min
    last: date = date.max

    @classmethod
    def between(cls, first: date | None, last: date | None) -> "Days":
        if first and last and last < first:
            raise Refusal("The last day is before the first. Swap them.")
        return cls(first or date.min, last or date.max)


ALL_DAYS = Days()


def export_table(
    clinic: Clinic, table: Table, path: Path, days: Days = ALL_DAYS, separator: str | None = None
) -> int:
    """Returns how many rows were written."""
    require_table_path(clinic, path)
    headers, list_rows = _TABLES[table]
    rows = list_rows(clinic, days)
    write_table(path, headers, rows, separator)
    return len(rows)


def require_table_path(clinic: Clinic, path: Path) -> None:
    _require_safe(clinic, path, *TABLE_SUFFIXES)


def save_day_sheet(clinic: Clinic, day: date, path: Path | None = None) -> Path:
    with clinic.cabinet.open() as records:
        diary = records.diary()
        due = (it for it in records.bookings(day, day) if it.status is not Status.CANCELLED)
        visits = [
            _visit(diary, booking, records.donor(booking.donor) if booking.donor else None)
            for booking in sorted(due, key=by_time)
        ]
    periods = diary.grid.calendar.periods(day)
    page = day_sheet(diary.settings.centre.name, day, periods, visits, diary.now)
    return _save(clinic, page, path, f"day-sheet-{day}.html")


def save_appointment(clinic: Clinic, booking_id: int, path: Path | None = None) -> Path:
    with clinic.cabinet.open() as records:
        booking = records.booking(booking_id)
        donor = donor_of(records, booking)
        entry = appointment(records.settings.centre.name, booking, donor, records.now)
    return _save(clinic, entry, path, f"appointment-{booking.code}.ics")


def _save(clinic: Clinic, content: bytes, path: Path | None, usual_name: str) -> Path:
    path = path or printout_path(clinic.folder, usual_name)
    _require_safe(clinic, path, Path(usual_name).suffix)
    write_whole(path, content)
    return path


def _require_safe(clinic: Clinic, path: Path, *suffixes: str) -> None:
    """None of the clinic's own files has one of these endings, so none can be replaced."""
    require_suffix(path, *suffixes)
    folder = Path(realpath(path.parent))
    if any(folder.is_relative_to(realpath(clinic.folder / own)) for own in _OWN_FOLDERS):
        raise Refusal(f"{path.parent} holds the clinic's own files. Choose another folder.")


def _visit(diary: Diary, booking: Booking, donor: Donor | None) -> Visit:
    if donor is None or not booking.is_open:
        return Visit(booking, donor)
    # The sheet lies on a counter, so it does not say why.
    if diary.objection(donor, booking):
        return Visit(booking, donor, "Not eligible on this day: see the desk.")
    return Visit(booking, donor, diary.eligibility(Request(donor)).warning(booking.day))


def _donors(clinic: Clinic, _: Days) -> list[list[Cell]]:
    with clinic.cabinet.open() as records:
        return [donor_cells(donor) for donor in sorted(records.donors(), key=lambda it: it.id)]


def _bookings(clinic: Clinic, days: Days) -> list[list[Cell]]:
    """In the order of booking, which an import keeps: it decides who moves after a cut in staff."""
    with clinic.cabinet.open() as records:
        donors: dict[int | None, Donor] = {donor.id: donor for donor in records.donors()}
        bookings = sorted(records.bookings(*days), key=lambda it: it.id)
    return [booking_cells(booking, donors.get(booking.donor)) for booking in bookings]


def _plan(clinic: Clinic, days: Days) -> list[list[Cell]]:
    grid = clinic.planner.planned_diary().grid
    return [
        [*it.slot, it.start, it.end, blood, grid.free(it.slot, blood), grid.booked(it.slot, blood)]
        for day in grid.planned_days
        if days.first <= day <= days.last
        for it in grid.calendar.periods(day)
        for blood in KNOWN_TYPES
    ]


def _units(clinic: Clinic, days: Days) -> list[list[Cell]]:
    """What was collected on each day since the first donation, days without any included."""
    with clinic.cabinet.open() as records:
        donated = [it for it in records.bookings(*days) if it.status is Status.DONATED]
    units = Counter(
        (it.day, it.product if it.product in _APHERESIS else it.blood_type) for it in donated
    )
    first = (
        min((it.day for it in donated), default=date.max) if days.first == date.min else days.first
    )
    rows: list[list[Cell]] = []
    for day in days_from(first, (min(days.last, records.today) - first).days + 1):
        whole_blood = [units[day, blood] for blood in BloodType]
        rows.append([day, *whole_blood, sum(whole_blood), *(units[day, it] for it in _APHERESIS)])
    return rows


_TABLES: dict[Table, tuple[Sequence[str], Callable[[Clinic, Days], list[list[Cell]]]]] = {
    "donors": (DONOR_HEADERS, _donors),
    "bookings": (BOOKING_HEADERS, _bookings),
    "plan": (("date", "period", "from", "to", "blood_type", "free", "booked"), _plan),
    "units": (("date", *BloodType, "total", *_APHERESIS), _units),
}
