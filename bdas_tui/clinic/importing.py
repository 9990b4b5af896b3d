"""Bringing a spreadsheet into the clinic: first to look at, then to keep."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from bdas_tui.clinic.clinic import Clinic
from bdas_tui.clinic.intake import BookingIntake, Changes, CountIntake, DonorIntake, Intake
from bdas_tui.domain.dates import DateOrder
from bdas_tui.domain.text import counted
from bdas_tui.files.columns import Choices, open_table
from bdas_tui.files.rows import Problem, Progress, Reading

Subject = Literal["donors", "bookings", "calls", "walk-ins"]

INTAKES: dict[Subject, Intake[Any]] = {
    "donors": DonorIntake(),
    "bookings": BookingIntake(),
    "calls": CountIntake("calls"),
    "walk-ins": CountIntake("walk_ins"),
}


@dataclass(frozen=True, slots=True)
class Outcome:
    """What an import did, or would do."""

    noun: str
    new: int
    updated: int
    known: int
    problems: list[Problem]
    warnings: Sequence[str]
    """What would be lost without any row being wrong."""
    notes: list[str]
    date_order: DateOrder | None
    is_saved: bool = False
    caution: str = ""
    """What the saved import leaves to be dealt with."""

    @property
    def bad_rows(self) -> int:
        return len({problem.line for problem in self.problems})

    @property
    def summary(self) -> str:
        add, update = ("Added", "updated") if self.is_saved else ("Would add", "update")
        parts = [f"{add} {counted(self.new, self.noun)}"]
        if self.updated:
            parts[0] += f" and {update} {self.updated:,}"
        if self.known:
            parts.append(f"{self.known:,} already here")
        if self.problems:
            parts.append(counted(self.bad_rows, "bad row") + " skipped" * self.is_saved)
        return "; ".join(parts) + "."


class Import:
    """One file, understood in one way. Its layout can be shown even if its rows are refused."""

    def __init__(self, clinic: Clinic, subject: Subject, path: Path, choices: Choices) -> None:
        self._clinic, self._intake = clinic, INTAKES[subject]
        self.fields = self._intake.fields
        self.layout = open_table(path, self.fields, choices)
        self._reading: Reading[Any] | None = None

    def preview(self, progress: Progress | None = None) -> Outcome:
        reading = self._read(progress)
        with self._clinic.cabinet.open() as records:
            return self._outcome(reading, self._intake.compare(reading.values, records))

    def save(self, progress: Progress | None = None, *, skip_bad_rows: bool = False) -> Outcome:
        """All in one transaction, after a backup. Bad rows stop it, unless they may be skipped."""
        reading = self._read(progress)
        with self._clinic.cabinet.open() as records:
            # Compared afresh: another window may have added someone since the preview.
            changes = self._intake.compare(reading.values, records)
            outcome, caution = self._outcome(reading, changes), ""
            if outcome.problems and not skip_bad_rows:
                return outcome
            if changes.new or changes.updated:
                records.back_up("before-import")
                caution = self._intake.save(changes, records)
        return replace(outcome, is_saved=True, caution=caution)

    def _read(self, progress: Progress | None) -> Reading[Any]:
        if self._reading is None:
            self._reading = self._intake.read(self.layout, self._clinic.diary(), progress)
        return self._reading

    def _outcome(self, reading: Reading[Any], changes: Changes[Any]) -> Outcome:
        return Outcome(
            noun=self._intake.noun,
            new=len(changes.new),
            updated=len(changes.updated),
            known=changes.known,
            problems=sorted([*reading.problems, *changes.problems], key=lambda it: it.line),
            warnings=reading.warnings,
            notes=list(filter(None, [*self.layout.notes, *changes.notes])),
            date_order=reading.date_order,
        )
