"""The `bdas-tui` command: its global options, its list of commands, and how it ends."""

import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from bdas_tui import __version__
from bdas_tui.cli import (
    bookings,
    centre,
    desk,
    donors,
    files,
    plan,
    report,
    risk,
    safekeeping,
    simulate,
    solve,
)
from bdas_tui.cli.crash import crash_report
from bdas_tui.cli.output import notice
from bdas_tui.domain.refusal import Refusal

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
donors_app = typer.Typer(help="Add, find and correct donors.", no_args_is_help=True)


@app.callback(invoke_without_command=True)
def start(
    ctx: typer.Context,
    data: Annotated[
        str | None,
        typer.Option(
            envvar="BDAS_DATA",
            metavar="DIR",
            help="The clinic's folder.",
            show_default="your user data folder",
        ),
    ] = None,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    """The booking desk of a blood donation centre.

    With no command it opens the desk. To look around first, try: bdas-tui demo
    """
    if version:
        print(f"bdas-tui {__version__}")
        raise typer.Exit
    if data is not None and not data.strip():
        raise typer.BadParameter("It is empty. Name the clinic's folder.", param_hint="--data")
    ctx.obj = Path(data) if data else None
    if ctx.invoked_subcommand is None:
        desk.desk(ctx)


START, DESK, PLAN, FILES, SAFETY = "Start", "At the desk", "Plan and supply", "Files", "Safekeeping"

app.command(rich_help_panel=START)(desk.demo)
app.command(rich_help_panel=START)(centre.init)

app.add_typer(donors_app, name="donors", rich_help_panel=DESK)
donors_app.command()(donors.add)
donors_app.command("list")(donors.list_all)
donors_app.command()(donors.find)
donors_app.command()(donors.show)
donors_app.command()(donors.edit)
donors_app.command()(donors.defer)
donors_app.command()(donors.merge)
donors_app.command()(donors.erase)

app.command(rich_help_panel=DESK)(bookings.offers)
app.command(rich_help_panel=DESK)(bookings.book)
app.command(rich_help_panel=DESK)(bookings.move)
app.command(rich_help_panel=DESK)(bookings.cancel)
app.command(rich_help_panel=DESK)(bookings.mark)
app.command(rich_help_panel=DESK)(bookings.walk_in)
app.command("bookings", rich_help_panel=DESK)(bookings.list_bookings)
app.command(rich_help_panel=DESK)(centre.attention)
app.command(rich_help_panel=DESK)(centre.close)
app.command(rich_help_panel=DESK)(centre.staff)

app.command(rich_help_panel=PLAN)(plan.plan)
app.command(rich_help_panel=PLAN)(plan.replan)
app.command(rich_help_panel=PLAN)(plan.call_list)
app.command(rich_help_panel=PLAN)(report.report)
app.command(rich_help_panel=PLAN)(simulate.simulate)
app.command(rich_help_panel=PLAN)(solve.solve)
app.command(rich_help_panel=PLAN)(risk.risk)

import_app = typer.Typer(help="Bring in donors, bookings or past counts.", no_args_is_help=True)
app.add_typer(import_app, name="import", rich_help_panel=FILES)
import_app.command("donors")(files.import_donors)
import_app.command("bookings")(files.import_bookings)
import_app.command("counts")(files.import_counts)
import_app.command("walk-ins")(files.import_walk_ins)
donors_app.command("import")(files.import_donors)

export_app = typer.Typer(help="Save records as a table for Excel.", no_args_is_help=True)
app.add_typer(export_app, name="export", rich_help_panel=FILES)
export_app.command("donors")(files.export_donors)
export_app.command("bookings")(files.export_bookings)
export_app.command("plan")(files.export_plan)
export_app.command("units")(files.export_units)
donors_app.command("export")(files.export_donors)
app.command(rich_help_panel=FILES)(files.day_sheet)
app.command(rich_help_panel=FILES)(files.calendar)

app.command(rich_help_panel=SAFETY)(safekeeping.check)
app.command(rich_help_panel=SAFETY)(safekeeping.backup)
app.command(rich_help_panel=SAFETY)(safekeeping.restore)
app.command(rich_help_panel=SAFETY)(bookings.trail)


def _prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Redirected on Windows, these would use a code page that lacks many donors' letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Reading records makes many objects and no cycles, so frequent collections only cost time.
    gc.set_threshold(50_000)
    # The arrays are tiny: starting a thread for each core takes longer than any sum on them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def run(arguments: list[str] | None = None) -> None:
    _prepare_process()
    try:
        app(arguments, prog_name="bdas-tui")
    except Refusal as refusal:
        notice(str(refusal))
        sys.exit(1)
    except Exception as error:
        notice(crash_report(error))
        sys.exit(1)
