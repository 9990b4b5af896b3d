"""A file before it is imported: how it is read, which can be corrected, and what it would do."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from textual import message, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widgets import OptionList, ProgressBar, Static

from bdas_tui.clinic.importing import Import, Outcome, Subject
from bdas_tui.domain.dates import DateOrder
from bdas_tui.domain.text import counted
from bdas_tui.files.columns import IGNORE, Choices, Column, Layout
from bdas_tui.files.decoding import ENCODINGS
from bdas_tui.ui.desk import Desk
from bdas_tui.ui.dialogs.ask import Ask
from bdas_tui.ui.screens.base import BACK, Page
from bdas_tui.ui.screens.bookings import letter
from bdas_tui.ui.widgets.listing import Listing, Row
from bdas_tui.ui.words import BAD, GOOD, MUTED, STRONG, WARNING, column

T = TypeVar("T")
Correction = Callable[[], None]
Change = dict[str, Any]

_PROBLEMS_SHOWN = 300
_DATE_ORDERS: list[tuple[str, DateOrder | None]] = [
    ("Work it out from the file", None),
    ("Day first: 03/04 is 3 April", "day-first"),
    ("Month first: 03/04 is March 4", "month-first"),
]


class Advanced(message.Message):
    """More rows have been read. Posted from the reading thread."""

    def __init__(self, done: int, total: int) -> None:
        super().__init__()
        self.done, self.total = done, total


class ImportScreen(Page):
    TITLE = "Import"
    HELP = (
        "The upper list shows how the file is read. Check the last donation above all. To correct "
        "a line, press Enter on it.\n\n"
        "Below is what the import would do, with every bad row. Either correct the file in Excel, "
        "save it and press R, or import the other rows now and the corrected file later: nobody "
        "is added twice. A backup is made first."
    )
    DEFAULT_CSS = """
    ImportScreen #result { height: 8; }
    ImportScreen.tall #result { height: 1fr; }
    ImportScreen ProgressBar, ImportScreen Bar { width: 1fr; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        letter("i", "import", "Import", "Import the file as shown"),
        Binding("enter", "correct", "Correct", priority=True, tooltip="Correct this line"),
        Binding("pagedown", "page(1)", "More below", key_display="PgDn", priority=True),
        Binding("pageup", "page(-1)", show=False, priority=True),
        letter("r", "read", "Read again", "Read the file again, after changing it"),
        BACK,
    ]

    def __init__(self, desk: Desk, subject: Subject, path: Path) -> None:
        super().__init__(desk)
        self._subject, self._path, self._choices = subject, path, Choices()
        self._job: Import | None = None
        self._outcome: Outcome | None = None
        self._turn = 0
        self._is_saving = False
        self._lines = Listing[Correction]()
        self._bar = ProgressBar(show_eta=False)
        self._verdict = Static()
        self._result = VerticalScroll(id="result", classes="pane", can_focus=False)

    def body(self) -> ComposeResult:
        yield self._lines
        with self._result:
            yield self._bar
            yield self._verdict

    def on_mount(self) -> None:
        self._lines.border_title = Content(f"Import {self._subject} from {self._path.name}")
        self.action_read()

    def action_read(self) -> None:
        if not self._is_saving:
            self._job = self._outcome = None
            self._turn += 1
            self._work(
                "Reading…",
                partial(Import, self.clinic, self._subject, self._path, self._choices),
                self._opened,
            )

    def _opened(self, job: Import) -> None:
        self._job = job
        self._lines.border_subtitle = counted(len(job.layout.lines), "row")
        self._lines.show([*self._reading_rows(job.layout), *self._column_rows(job)])
        self._work("Checking the rows…", partial(job.preview, self._advance), self._previewed)

    def _previewed(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._tell(outcome.summary, _details(outcome))

    def _work(self, words: str, work: Callable[[], T], done: Callable[[T], None]) -> None:
        """A result is dropped if a correction has started another reading since."""

        def if_wanted(take: Callable[[Any], None], result: object) -> None:
            if turn == self._turn and self.is_attached:
                take(result)

        turn = self._turn
        self._show_busy(words)
        self.desk.background.run(work, partial(if_wanted, done), partial(if_wanted, self._stopped))

    def _stopped(self, reason: str) -> None:
        if self._job is None:
            # The file may have lost the sheet or column that an earlier correction names.
            self._choices = Choices()
            self._lines.show(self._reading_rows(None))
        self._tell("Cannot import yet", [Content.styled(_without_flags(reason), BAD)])

    def _show_busy(self, words: str) -> None:
        self._tell(words, [])
        self._bar.update(total=None)
        self._bar.display = True

    def _tell(self, title: str, lines: list[Content]) -> None:
        self._bar.display = False
        self._result.border_title = title
        self._verdict.update(Content("\n").join(lines))
        self._result.scroll_home()

    def _advance(self, done: int, total: int) -> None:
        self.post_message(Advanced(done, total))

    def on_advanced(self, advanced: Advanced) -> None:
        self._bar.update(progress=advanced.done, total=advanced.total)

    def action_page(self, step: int) -> None:
        self._result.scroll_relative(y=step * self._result.scrollable_content_region.height)

    def _reading_rows(self, layout: Layout | None) -> Iterator[Row[Correction]]:
        order = self._choices.date_order or "worked out from the file"
        yield _row("Date order", order, "", self._asker("date_order", "Date order", _DATE_ORDERS))
        if layout and layout.sheets:
            sheets = [(name, name) for name in layout.sheets]
            yield _row("Sheet", layout.format, "", self._asker("sheet", "Which sheet?", sheets))
        else:
            answers = [("Work it out from the file", None), *((v, k) for k, v in ENCODINGS.items())]
            ask = self._asker("encoding", "Encoding", answers)
            yield _row("Encoding", layout.format if layout else "?", "", ask)

    def _column_rows(self, job: Import) -> Iterator[Row[Correction] | Content]:
        headings = ("Column", 23), ("Read as", 17), ("Example", 7)
        yield Content.assemble(" ", *(column(*it, "bold $text-primary") for it in headings))
        for it in job.layout.columns_in_view:
            ask = partial(self._ask_meaning, job, it)
            yield _row(
                f"{it.letter} {it.header}", it.meaning, it.example, ask, is_used=bool(it.field)
            )

    @on(OptionList.OptionSelected)
    def action_correct(self) -> None:
        if self._lines.current and not self._is_saving:
            self._lines.current()

    def _asker(self, choice: str, title: str, answers: Sequence[tuple[str, object]]) -> Correction:
        changes = [(words, {choice: answer}) for words, answer in answers]
        return lambda: self._ask(title, changes)

    def _ask_meaning(self, job: Import, it: Column) -> None:
        meanings = {"(not used)": IGNORE} | {field.name: field.name for field in job.fields}
        self._ask(
            f"Column {it.title} holds…",
            [
                (words, {"columns": {**self._choices.columns, it.letter: meanings[words]}})
                for words in dict.fromkeys([it.meaning, *meanings])
            ],
        )

    def _ask(self, title: str, changes: Sequence[tuple[str, Change]]) -> None:
        def correct(change: Change | None) -> None:
            if change:
                kept = Choices() if "sheet" in change else self._choices
                self._choices = replace(kept, **change)
                self.action_read()

        self.app.push_screen(Ask(title, "", changes), correct)

    def action_import(self) -> None:
        job, outcome = self._job, self._outcome
        if job is None or outcome is None:
            self.desk.refuse("The file is not ready to import. See the box above.")
        elif not outcome.problems:
            self._save(job, skip_bad_rows=False)
        else:
            bad = counted(outcome.bad_rows, "bad row")
            answers = [("No, I will correct the file", False), (f"Yes, skip the {bad}", True)]
            question = Ask("Import the other rows?", f"The file has {bad}.", answers)
            self.app.push_screen(
                question, lambda yes: self._save(job, skip_bad_rows=True) if yes else None
            )

    def _save(self, job: Import, *, skip_bad_rows: bool) -> None:
        """Reports through the desk, because this screen may be left before it is done."""
        self._outcome, self._is_saving = None, True
        self._show_busy("Making a backup and saving…")
        save = partial(job.save, skip_bad_rows=skip_bad_rows)
        self.desk.background.run(save, self._saved, self._not_saved)

    def _saved(self, outcome: Outcome) -> None:
        if not outcome.is_saved:
            self._not_saved("The records changed meanwhile. Look at the bad rows again.")
            return
        self._is_saving = False
        self.desk.saved(outcome.summary, outcome.caution)
        if self.is_attached and self.app.screen is self:
            self.dismiss()
        elif self.is_attached:
            self._tell(outcome.summary, [])

    def _not_saved(self, reason: str) -> None:
        self._is_saving = False
        self.desk.refuse(f"Nothing was imported. {reason}")
        if self.is_attached:
            self.action_read()


def _row(
    title: str, reading: str, example: str, correct: Correction, *, is_used: bool = True
) -> Row[Correction]:
    style = STRONG if is_used else WARNING
    read_as = column(reading, 17, style) if example else Content.styled(reading, style)
    return Row(Content.assemble(" ", column(title, 23), read_as, (example, MUTED)), correct, title)


def _details(outcome: Outcome) -> list[Content]:
    lines = [Content.styled(_without_flags(note), WARNING) for note in outcome.notes]
    lines += [Content.styled(str(it), BAD) for it in outcome.problems[:_PROBLEMS_SHOWN]]
    if (more := len(outcome.problems) - _PROBLEMS_SHOWN) > 0:
        lines.append(Content(f"…and {more:,} more."))
    return lines if outcome.problems else [Content.styled("Every row can be read.", GOOD), *lines]


def _without_flags(text: str) -> str:
    """Here the list above does what a flag does on the command line."""
    return re.sub(r" \(--[^)]*\)", " (in the list above)", text)
