"""Who is due today, and how the day is going."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial
from itertools import groupby
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Static

from bdas_tui.clinic.day import units_against_plan
from bdas_tui.clinic.diary import Request
from bdas_tui.clinic.exporting import save_day_sheet
from bdas_tui.domain.booking import Booking, Status
from bdas_tui.domain.dates import long_day
from bdas_tui.domain.donor import Donor, Product
from bdas_tui.ui.desk import Desk, Message
from bdas_tui.ui.dialogs.ask import Ask
from bdas_tui.ui.dialogs.medical import exception_form
from bdas_tui.ui.dialogs.pick_donor import PickDonor
from bdas_tui.ui.screens.base import BACK
from bdas_tui.ui.screens.bookings import (
    CANCEL,
    DEFERRED,
    DONATED,
    MOVE,
    NO_SHOW,
    BookingsPage,
    letter,
)
from bdas_tui.ui.widgets.listing import Row
from bdas_tui.ui.words import GOOD, MUTED, STRONG, WARNING, column, name_of, status_column, type_of


class TodayScreen(BookingsPage):
    TITLE = "Today"
    HELP = (
        "Everyone due, by period. Choose with ↑ ↓ and press one key for what happened; a wrong "
        "mark is corrected by marking again, or with Ctrl+Z.\n\n"
        "W checks in anyone by name, booked or not.\n\n"
        "Units shows whole blood given so far, against what the plan expects for the day."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        letter("a", "mark('arrived')", "Arrived", "Mark as here"),
        DONATED,
        DEFERRED,
        NO_SHOW,
        letter("w", "walk_in", "Walk-in", "Check in a donor by name, booked or not"),
        MOVE,
        CANCEL,
        letter("b", "book", "Book next", "Book this donor's next visit"),
        letter("p", "print", "Print", "Open the day sheet in the browser, to print"),
        Binding("f7", "app.record", "Record", tooltip="Open this donor's record"),
        Binding("left", "sideways(-1)", "Day", key_display="←→", tooltip="Show another day"),
        BACK,
    ]

    def __init__(self, desk: Desk, day: date | None = None) -> None:
        super().__init__(desk, "Nobody is booked.")
        self._other_day = None if day == desk.today else day
        self._units = Static(id="units", classes="pane")

    @property
    def _day(self) -> date:
        """Today is not remembered as a date, so that the screen follows midnight."""
        return self._other_day or self.desk.today

    def body(self) -> ComposeResult:
        yield Horizontal(self.listing, self._units)

    def on_mount(self) -> None:
        self.show()
        self.listing.go_to(lambda booking: booking.is_open)
        self.call_after_refresh(self.listing.show_what_follows)

    def show(self) -> None:
        bookings = self._bookings()
        self.listing.show(self._rows(bookings))
        day, waiting = long_day(self._day, self.desk.today), sum(it.is_open for it in bookings)
        self.listing.border_title = Content(day if self._other_day else f"Today, {day}")
        self.listing.border_subtitle = f"{waiting} of {len(bookings)} to finish" if bookings else ""
        self._units.border_title = "Units/plan"
        self._units.update(Content("\n").join([*self._unit_lines(bookings), *_tally(bookings)]))

    def _bookings(self) -> list[Booking]:
        if self._day >= self.desk.today:
            return self.desk.diary.due_on(self._day)
        day, none = self._day, list[Booking]()
        past = self.desk.read(lambda: self.clinic.bookings.between(day, day), none)
        return [booking for booking in past if booking.status is not Status.CANCELLED]

    def _rows(self, bookings: list[Booking]) -> Iterator[Row[Booking] | Content]:
        for slot, due in groupby(bookings, key=lambda booking: booking.slot):
            period = self.desk.diary.grid.calendar.period(slot)
            is_open = period and period.physicians
            yield Content.styled(
                period.hours if period and is_open else "Closed", "bold $text-primary"
            )
            yield from (Row(self._line(booking), booking, booking.id) for booking in due)

    def _line(self, booking: Booking) -> Content:
        donor = self.desk.donor(booking.donor)
        return Content.assemble(
            f" {booking.time:%H:%M} ",
            column(name_of(donor), 32 if self.is_wide else 22, STRONG),
            column(type_of(booking.blood_type), 3),
            column(donor.phone if donor else "", 16) if self.is_wide else "",
            status_column(booking),
            (booking.remarks, WARNING),
            (f" {donor.notes}" if donor else "", MUTED),
        )

    def _unit_lines(self, bookings: list[Booking]) -> Iterator[Content]:
        units = units_against_plan(self.desk.diary, self._day, bookings)
        totals = sum(it[0] for it in units.values()), sum(it[1] for it in units.values())
        width = 16 if self.is_wide else 6
        for label, (given, planned) in (*units.items(), ("All", totals)):
            filled = round(width * min(1, given / planned)) if planned else width * bool(given)
            yield Content.assemble(
                "\n" if label == "All" else "",
                (f"{label:<3}{given:>3}", STRONG),
                f"/{planned:<3}",
                ("█" * filled, GOOD),
                ("░" * (width - filled) if planned else "", MUTED),
            )

    def action_sideways(self, step: int) -> None:
        day = self._day + timedelta(step)
        self._other_day = None if day == self.desk.today else day
        self.listing.show([])
        self.show()

    def action_print(self) -> None:
        with self.desk.showing_refusals():
            sheet = save_day_sheet(self.clinic, self._day)
            self.desk.say(Message("Print the day sheet from the browser.", "done", str(sheet)))
            self.app.open_url(sheet.resolve().as_uri())

    def action_walk_in(self) -> None:
        due = (it for it in self.desk.diary.due_on(self.desk.today) if it.status is Status.BOOKED)
        expected = [donor for it in due if (donor := self.desk.donor(it.donor))]
        picker = PickDonor(self.desk, "Who is here?", suggested=expected, may_add=True)
        self.app.push_screen(picker, self._ask_product)

    def _ask_product(self, donor: Donor | None) -> None:
        if donor is None:
            return
        due = [it for it in self.desk.diary.open_bookings(donor) if it.day == self.desk.today]
        if due:
            self._check_in(donor, due[0].product)
        else:
            products = [(product.label.capitalize(), product) for product in Product]
            question = Ask("Walk-in", f"What has {donor.name} come to give?", products)
            self.app.push_screen(question, lambda it: self._check_in(donor, it) if it else None)

    def _check_in(self, donor: Donor, product: Product, exception: str = "") -> None:
        visits = self.clinic.visits
        if self.desk.change(lambda: visits.walk_in(donor.id, product=product, exception=exception)):
            self._other_day = None
            self.show()
            self.listing.go_to(lambda booking: booking.donor == donor.id and booking.is_open)
        elif not exception and (
            rule := self.desk.diary.eligibility(Request(donor, product)).why_not(self.desk.today)
        ):
            self.desk.refuse(f"{donor.name} is not checked in. {rule}")
            self._offer_exception(rule, partial(self._check_in, donor, product))

    def _offer_exception(self, rule: str, allow: Callable[[str], None]) -> None:
        def ask_why(is_allowed: bool | None) -> None:
            if is_allowed:
                self.app.push_screen(exception_form(), lambda why: allow(why) if why else None)

        answers = [("Do not check in", False), ("A physician allows it all the same", True)]
        self.app.push_screen(Ask("Cannot give today", rule, answers), ask_why)


def _tally(bookings: list[Booking]) -> Iterator[Content]:
    statuses = Counter(booking.status for booking in bookings)
    yield Content("")
    for status in (it for it in Status if it is not Status.CANCELLED):
        yield Content.assemble((f"{statuses[status]:>6} ", STRONG), status)
