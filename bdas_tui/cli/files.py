"""Commands that bring spreadsheets in, and send tables and printouts out."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from bdas_tui.cli.context import booking_id, open_clinic, typed_day, typed_days
from bdas_tui.cli.output import AsJson, console, notice, print_json, print_table
from bdas_tui.domain.dates import DateOrder
from bdas_tui.domain.refusal import Refusal
from bdas_tui.domain.text import counted

if TYPE_CHECKING:
    from bdas_tui.clinic.exporting import Table
    from bdas_tui.clinic.importing import Outcome, Subject
    from bdas_tui.files.columns import Layout
    from bdas_tui.files.rows import Progress

Source = Annotated[Path, typer.Argument(help="A CSV, TSV or xlsx file.", readable=False)]
Target = Annotated[Path, typer.Argument(help="Ending in .csv, .tsv or .xlsx.", readable=False)]
Printout = Annotated[
    Path | None, typer.Argument(help="Where to save it.", show_default="in the data folder")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would happen; save nothing.")]
Skip = Annotated[bool, typer.Option("--skip-bad-rows", help="Import the other rows.")]
Corrections = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADER=FIELD",
        help="What a column holds: 'Seen=last-donation', C=ignore.",
    ),
]
Order = Annotated[DateOrder | None, typer.Option(help="For dates such as 03/04/2025.")]
Encoding = Annotated[str | None, typer.Option(help="Such as windows-1254, if letters are wrong.")]
Sheet = Annotated[str | None, typer.Option(help="Which sheet of a workbook.")]
Separator = Annotated[
    Literal[",", ";"] | None, typer.Option(help="For CSV.", show_default="what Excel expects here")
]
First = Annotated[str | None, typer.Option("--from", help="The first day.")]
Last = Annotated[str | None, typer.Option("--to", help="The last day.")]

_PROBLEMS_SHOWN = 200


def _importer(subject: "Subject", description: str) -> Callable[..., None]:
    """The import command for one kind of file. They all take the same options."""

    def command(
        ctx: typer.Context,
        file: Source,
        dry_run: DryRun = False,
        skip_bad_rows: Skip = False,
        corrections: Corrections = None,
        date_order: Order = None,
        encoding: Encoding = None,
        sheet: Sheet = None,
        as_json: AsJson = False,
    ) -> None:
        from bdas_tui.clinic.importing import Import
        from bdas_tui.files.columns import Choices

        choices = Choices(encoding, sheet, date_order, dict(map(_correction, corrections or ())))
        job = Import(open_clinic(ctx), subject, file.expanduser(), choices)
        if not as_json:
            _print_layout(job.layout)
        with _progress_bar(len(job.layout.lines)) as progress:
            outcome = (
                job.preview(progress)
                if dry_run
                else job.save(progress, skip_bad_rows=skip_bad_rows)
            )
        _report(job.layout, outcome, as_json)
        if outcome.problems and not skip_bad_rows:
            raise Refusal(
                f"Nothing was imported, because of {counted(outcome.bad_rows, 'bad row')}. "
                "Correct the file, or add --skip-bad-rows."
            )

    command.__doc__ = description
    return command


def export_donors(
    ctx: typer.Context, file: Target, separator: Separator = None, as_json: AsJson = False
) -> None:
    """Save every donor as a table that imports back unchanged."""
    from bdas_tui.clinic.exporting import export_table

    rows = export_table(open_clinic(ctx), "donors", file.expanduser(), separator=separator)
    _print_rows_saved(file, rows, as_json)


def _exporter(table: "Table", description: str) -> Callable[..., None]:
    """The export command for a table of days."""

    def command(
        ctx: typer.Context,
        file: Target,
        first: First = None,
        last: Last = None,
        separator: Separator = None,
        as_json: AsJson = False,
    ) -> None:
        from bdas_tui.clinic.exporting import Days, export_table

        clinic = open_clinic(ctx)
        days = Days(*typed_days(clinic, first, last))
        rows = export_table(clinic, table, file.expanduser(), days, separator)
        _print_rows_saved(file, rows, as_json)

    command.__doc__ = description
    return command


import_donors = _importer("donors", "Add the donors in a spreadsheet, and update known ones.")
import_bookings = _importer("bookings", "Add existing bookings, past or coming. Donors go first.")
import_counts = _importer("calls", "Add past calls, by day and blood type, for the forecast.")
import_walk_ins = _importer("walk-ins", "Add past walk-ins, by day and blood type.")
export_bookings = _exporter("bookings", "Save the bookings as a table that imports back unchanged.")
export_plan = _exporter("plan", "Save the free and booked slots by day, period and blood type.")
export_units = _exporter("units", "Save the units collected on each day, by blood type.")


def day_sheet(
    ctx: typer.Context,
    file: Printout = None,
    day: Annotated[str, typer.Option("--date", help="The day to list.")] = "today",
    show: Annotated[bool, typer.Option("--open", help="Open it in the browser.")] = False,
    as_json: AsJson = False,
) -> None:
    """Save a day's bookings as a page to print (.html)."""
    import webbrowser

    from bdas_tui.clinic.exporting import save_day_sheet

    clinic = open_clinic(ctx)
    path = save_day_sheet(clinic, typed_day(clinic, day, "--date"), file and file.expanduser())
    _print_path(path, as_json)
    if show and not webbrowser.open(path.resolve().as_uri()):
        notice("No browser was found. Open the file by hand.")


def calendar(
    ctx: typer.Context,
    booking: Annotated[str, typer.Argument(help="An id such as B12.")],
    file: Printout = None,
    as_json: AsJson = False,
) -> None:
    """Save an appointment as a file for the donor's calendar (.ics)."""
    from bdas_tui.clinic.exporting import save_appointment

    path = save_appointment(open_clinic(ctx), booking_id(booking), file and file.expanduser())
    _print_path(path, as_json)


def _print_rows_saved(path: Path, rows: int, as_json: bool) -> None:
    if as_json:
        print_json({"file": str(path), "rows": rows})
    else:
        print(f"Saved {counted(rows, 'row')} in {path}.")


def _print_path(path: Path, as_json: bool) -> None:
    if as_json:
        print_json({"file": str(path)})
    else:
        print(f"Saved {path}")


def _correction(text: str) -> tuple[str, str]:
    column, _, field = text.rpartition("=")
    if not column:
        raise typer.BadParameter("Write it like 'Seen=last-donation'.", param_hint="--column")
    return column.strip(), field.strip()


@contextmanager
def _progress_bar(rows: int) -> Iterator["Progress"]:
    from bdas_tui.charts.progress import progress_bars

    with progress_bars(console(stderr=True), "rows") as bar:
        task = bar.add_task("Importing", total=rows)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _print_layout(layout: "Layout") -> None:
    print(f"{counted(len(layout.lines), 'row')} of {layout.format}.\n")
    rows = ((it.letter, it.header, it.meaning, it.example) for it in layout.columns_in_view)
    print_table(("", "Column", "Read as", "Example"), rows)
    print(flush=True)


def _report(layout: "Layout", outcome: "Outcome", as_json: bool) -> None:
    if as_json:
        print_json(_import_json(layout, outcome))
    else:
        print(*_remarks(outcome), f"{outcome.summary} {outcome.caution}".strip(), sep="\n")
        sys.stdout.flush()
    for problem in outcome.problems[:_PROBLEMS_SHOWN]:
        notice(str(problem))
    if (more := len(outcome.problems) - _PROBLEMS_SHOWN) > 0:
        notice(f"And {counted(more, 'more problem')}. --json lists them all.")


def _remarks(outcome: "Outcome") -> list[str]:
    order = [f"Dates are read {outcome.date_order}."] if outcome.date_order else []
    return [*order, *outcome.notes, *outcome.warnings]


def _import_json(layout: "Layout", outcome: "Outcome") -> dict[str, object]:
    return {
        "saved": outcome.is_saved,
        "added": outcome.new,
        "updated": outcome.updated,
        "known": outcome.known,
        "problems": [problem._asdict() for problem in outcome.problems],
        "notes": list(filter(None, [*_remarks(outcome), outcome.caution])),
        "format": layout.format,
        "columns": [
            {"column": it.letter, "header": it.header, "field": it.field and it.field.name}
            for it in layout.columns_in_view
        ],
    }
