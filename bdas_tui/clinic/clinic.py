"""One clinic, in one folder."""

from collections.abc import Hashable
from pathlib import Path

from bdas_tui.clinic.attention import Concern, concerns
from bdas_tui.clinic.bookings import Bookings
from bdas_tui.clinic.cabinet import Cabinet, Clock
from bdas_tui.clinic.centre import Centre
from bdas_tui.clinic.diary import Diary
from bdas_tui.clinic.donors import Donors
from bdas_tui.clinic.planner import Planner
from bdas_tui.clinic.printouts import discard_printouts
from bdas_tui.clinic.safekeeping import Safekeeping
from bdas_tui.clinic.visits import Visits
from bdas_tui.domain.settings import Settings


class Clinic:
    """Every action is saved before it returns, or raises a Refusal and changes nothing."""

    def __init__(self, folder: Path, clock: Clock) -> None:
        self.folder, self.clock = folder, clock
        self.cabinet = Cabinet(folder, clock)
        self.donors = Donors(self.cabinet)
        self.bookings = Bookings(self.cabinet)
        self.visits = Visits(self.cabinet)
        self.planner = Planner(self.cabinet)
        self.centre = Centre(self.cabinet)
        self.safekeeping = Safekeeping(self.cabinet)

    def exists(self) -> bool:
        """True of a damaged clinic too, which must never be taken for a new one."""
        with self.cabinet.refusing():
            return self.cabinet.store.exists()

    def create(self, settings: Settings) -> None:
        with self.cabinet.create(settings):
            pass

    def diary(self) -> Diary:
        with self.cabinet.open() as records:
            return records.diary()

    def concerns(self) -> list[Concern]:
        diary = self.diary()
        return concerns(diary, self.donors.of(it for it in diary.bookings.values() if it.is_open))

    def erase_donor(self, donor_id: int) -> None:
        """Saved printouts go too: any may name the donor, and each can be made again."""
        self.donors.erase(donor_id)
        discard_printouts(self.folder)

    def stamp(self) -> Hashable:
        """Differs after any change, by any process. Cheap enough to poll."""
        return self.cabinet.store.stamp()
