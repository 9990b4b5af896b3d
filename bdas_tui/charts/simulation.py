"""Simulated policies side by side."""

from collections.abc import Callable, Iterator, Mapping

from rich import box
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from bdas_tui.charts.bars import Bar, Bars
from bdas_tui.charts.columns import Columns, Point
from bdas_tui.charts.ink import FAINT, percent
from bdas_tui.domain.blood import KNOWN_TYPES
from bdas_tui.planning.measures import WAIT_BANDS
from bdas_tui.simulation.policy import Policy
from bdas_tui.simulation.summary import Spread, Summary

Summaries = Mapping[Policy, Summary]


def comparison(summaries: Summaries) -> Group:
    return Group(_figures(summaries), *_daily_units(summaries), *_swings(summaries))


def _figures(summaries: Summaries) -> Table:
    table = Table("", box=box.SQUARE, border_style=FAINT)
    for policy in summaries:
        table.add_column(policy, justify="right")

    def row(label: str, figure: Callable[[Summary], str]) -> None:
        table.add_row(label, *map(figure, summaries.values()))

    runs = summaries.values()
    row("Units a day", lambda it: _spread(it.units_a_day))
    row("Booked a day", lambda it: _spread(it.booked_a_day))
    table.add_section()
    row("Swing, units a day", lambda it: f"{it.swing:.2f}")
    for blood in KNOWN_TYPES:
        if any(it.swing_by_type[blood] for it in runs):
            table.add_row(f"  {blood}", *(f"{it.swing_by_type[blood]:.2f}" for it in runs))
    table.add_section()
    row("Mean wait, days", lambda it: f"{it.waits.mean:.1f}")
    for band in WAIT_BANDS:
        table.add_row(f"  {band} days", *(percent(it.waits.shares[band]) for it in runs))
    table.add_section()
    row("Overtime, minutes a day", lambda it: f"{it.overtime_minutes_a_day:.1f}")
    row("Empty slots a day", lambda it: f"{it.empty_slots_a_day:.1f}")
    row("Borrowed slots", lambda it: f"{it.borrowed:,}")
    row("Forced slots", lambda it: f"{it.forced:,}")
    return table


def _spread(spread: Spread) -> str:
    return f"{spread.mean:.1f} ({spread.least}-{spread.most})"


def _daily_units(summaries: Summaries) -> Iterator[RenderableType]:
    top = max(summary.units_a_day.most for summary in summaries.values())
    for policy, summary in summaries.items():
        yield Text(f"\nUnits a day, {policy}: the last days", "bold")
        points = [Point(day, units) for day, units in summary.daily_units.items()]
        yield Columns(points, height=6, top=top, latest_only=True)


def _swings(summaries: Summaries) -> Iterator[RenderableType]:
    first = next(iter(summaries.values()))
    bars = [
        Bar("as they call", first.swing_unscheduled, f"{first.swing_unscheduled:.2f}", FAINT),
        *(Bar(policy, it.swing, f"{it.swing:.2f}") for policy, it in summaries.items()),
        Bar("walk-ins alone", first.swing_floor, f"{first.swing_floor:.2f}", FAINT),
    ]
    yield Text("\nSwing: units a day off a level supply, all types together", "bold")
    yield Bars(bars)
    yield Text()
    for policy, summary in summaries.items():
        left = f"leaves {percent(summary.swing_left)} of the swing"
        yield Text(f"{policy} {left}, and callers wait {summary.waits.mean:.1f} days.")
    if first.swing_floor:
        floor = percent(first.swing_floor / (first.swing_unscheduled or first.swing_floor))
        yield Text(f"The walk-ins alone make {floor}, which no plan can remove.")
