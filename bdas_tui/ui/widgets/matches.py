"""The donors who fit what has been typed so far."""

from collections.abc import Iterable

from textual.content import Content

from bdas_tui.domain.dates import with_year
from bdas_tui.domain.donor import Donor
from bdas_tui.ui.desk import Desk
from bdas_tui.ui.widgets.listing import Listing, Row
from bdas_tui.ui.words import MUTED, STRONG, aligned_day, column, type_of

SEARCH_HINT = "Type part of a name, phone, card number or birth date"

_MOST = 40


class Matches(Listing[Donor | None]):
    """Its last row, whose item is None, stands for a new donor."""

    def __init__(self, desk: Desk, *, offers_new: bool = True) -> None:
        super().__init__(empty="Nobody to show yet.", focusable=False)
        self._desk, self._offers_new = desk, offers_new
        self._text = ""

    def search(self, text: str) -> None:
        desk, is_new_text = self._desk, text != self._text
        self._text = text
        found = desk.directory().find(text, desk.today, desk.date_order, _MOST + 1)
        self.list_donors(found[:_MOST], from_top=is_new_text)
        more = f"More than {_MOST}: keep typing" if len(found) > _MOST else f"{len(found)} found"
        self.border_title = more if text.strip() else ""

    def list_donors(self, donors: Iterable[Donor], *, from_top: bool = True) -> None:
        rows: list[Row[Donor | None]] = [Row(self._line(it), it, it.id) for it in donors]
        if self._offers_new:
            rows.append(Row(Content("+ New donor…"), None, None))
        self.show(rows, from_top=from_top)

    def _line(self, donor: Donor) -> Content:
        coming = self._desk.diary.open_bookings(donor)
        state = f"booked {aligned_day(coming[0].day)}" if coming else ""
        is_wide = self.app.size.width >= 120
        return Content.assemble(
            column(donor.name, 36 if is_wide else 23, STRONG),
            column(type_of(donor.blood_type), 3),
            column(with_year(donor.born).rjust(11) if donor.born else "", 11),
            column(donor.phone, 20 if is_wide else 14),
            column(donor.card, 14) if is_wide else "",
            (state, MUTED),
        )
