"""The way in to the records: one lock, one clock, and storage errors put in the desk's words."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from bdas_tui.clinic.layout import COUNTERS, LIVE, ONLY, SCHEMA, Counters
from bdas_tui.clinic.records import Records
from bdas_tui.domain.refusal import Refusal
from bdas_tui.domain.settings import Settings
from bdas_tui.domain.settings_check import checked_settings
from bdas_tui.files.settings_file import SETTINGS_FILE, render_settings
from store import Damaged, NoStore, Store, StoreError

Clock = Callable[[], datetime]


class Cabinet:
    def __init__(self, folder: Path, clock: Clock) -> None:
        self.store = Store(folder, SCHEMA, clock=clock)
        self.clock = clock

    @contextmanager
    def open(self) -> Iterator[Records]:
        """Everything done inside is saved together on a clean exit, or not at all."""
        with self.refusing(), self.store.transaction() as transaction:
            yield Records(transaction, self.clock())

    @contextmanager
    def create(self, settings: Settings) -> Iterator[Records]:
        """The first opening. Refuses where there is a clinic already."""
        with self.refusing(), self.store.create() as transaction:
            transaction.attach(SETTINGS_FILE, render_settings(checked_settings(settings)))
            transaction.write(LIVE, COUNTERS, {ONLY: Counters()})
            yield Records(transaction, self.clock())

    @contextmanager
    def refusing(self) -> Iterator[None]:
        try:
            yield
        except NoStore:
            raise Refusal(
                f"There is no clinic in {self.store.folder}. Run 'bdas-tui' to set one up, "
                "'bdas-tui init' for the standard settings, or name another folder with --data."
            ) from None
        except Damaged as damage:
            raise Refusal(
                f"{damage} Nothing was changed; 'bdas-tui check' lists all damage. "
                f"{self.way_back()}"
            ) from None
        except StoreError as error:
            raise Refusal(str(error)) from None

    def way_back(self) -> str:
        newest = None
        with suppress(StoreError):
            newest = next(iter(self.store.backups()), None)
        if newest is None:
            return "Put the file right, or go back to a backup with 'bdas-tui restore FILE'."
        return (
            "Put the file right, or go back to the newest backup, which sets later changes aside: "
            f'bdas-tui restore "{newest}"'
        )
