"""Charts with a column for each day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import NamedTuple

from rich.console import Console, ConsoleOptions, RenderResult
from rich.text import Text

from bdas_tui.charts.ink import ALERT, FAINT, MAIN

_WIDEST_COLUMN = 5
_DATE_WIDTH = len("28 Feb 27  ")


class Point(NamedTuple):
    day: date
    value: float
    aim: float | None = None


class _Layout(NamedTuple):
    """How days map to character cells."""

    days_a_column: int
    step: int

    @classmethod
    def of(cls, days: int, room: int) -> "_Layout":
        days_a_column = math.ceil(days / max(1, room))
        # Whole weeks, or closed days would make a pattern that is not there.
        days_a_column = 7 * math.ceil(days_a_column / 7) if days_a_column > 1 else 1
        step = room // math.ceil(days / days_a_column)
        return cls(days_a_column, min(max(1, step), _WIDEST_COLUMN))

    def columns(self, points: Sequence[Point]) -> list[Point]:
        size = self.days_a_column
        ends = reversed(range(len(points), 0, -size))
        return [_mean(points[max(0, end - size) : end]) for end in ends]

    def cell(self, mark: str) -> str:
        return (mark * max(1, self.step - 1)).ljust(self.step)

    def dates(self, columns: Sequence[Point]) -> str:
        every = math.ceil(_DATE_WIDTH / self.step)
        every = 7 * math.ceil(every / 7) if self.days_a_column == 1 else every
        year = " %y" if (columns[-1].day - columns[0].day).days > 300 else ""
        labels = [f"{it.day.day} {it.day:%b{year}}" for it in columns[::every]]
        line = "".join(label.ljust(every * self.step) for label in labels).rstrip()
        if len(line) > len(columns) * self.step and len(labels) > 1:
            return line.removesuffix(labels[-1]).rstrip()
        return line

    @property
    def note(self) -> str:
        return f"  each column: {self.days_a_column} days" if self.days_a_column > 1 else ""


def _mean(points: Sequence[Point]) -> Point:
    counted = [it for it in points if it.aim is not None] or points
    aims = [it.aim for it in counted if it.aim is not None]
    return Point(points[0].day, fmean(it.value for it in counted), fmean(aims) if aims else None)


@dataclass(frozen=True)
class Columns:
    """What lies above a day's aim is shaded, and so is what it falls short by, if that matters."""

    points: Sequence[Point]
    legend: Sequence[str] = ()
    """Words for the solid part, the part above the aim, and the shortfall, as far as wanted."""
    height: int = 8
    top: float = 0
    """At least this is on the scale, so that several charts can share one."""
    latest_only: bool = False
    """Drop the days that do not fit, where averaging them would hide the very swing shown."""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        highest = max(self.top, *(max(it.value, it.aim or 0) for it in self.points))
        per_row = max(1, math.ceil(highest / self.height))
        margin = len(str(per_row * self.height)) + 1
        room = max(1, options.max_width - margin - 1)
        points = self.points[-room:] if self.latest_only else self.points
        layout = _Layout.of(len(points), room)
        columns = layout.columns(points)
        for row in reversed(range(self.height)):
            is_labelled = (self.height - row) % 2
            axis = f"{(row + 1) * per_row} ┤" if is_labelled else "│"
            marks = (self._mark(it, row, per_row) for it in columns)
            yield _line((axis.rjust(margin + 1), FAINT), *((layout.cell(m), s) for m, s in marks))
        yield _line(("0 └".rjust(margin + 1) + "─" * len(columns) * layout.step, FAINT))
        yield _line(" " * (margin + 1) + layout.dates(columns))
        if self.legend:
            key = zip((("█", MAIN), ("▒", ALERT), ("░", FAINT)), self.legend, strict=False)
            yield Text.assemble(" " * (margin + 1), *_key(list(key)), layout.note)

    def _mark(self, point: Point, row: int, per_row: int) -> tuple[str, str]:
        filled = point.value / per_row - row
        aim = point.value if point.aim is None else point.aim
        # Judged on the figures, so that rounding to rows never shows a gap that is not there.
        off = (point.value - aim) / per_row
        is_above = off >= 0.5 and row + 0.5 >= aim / per_row
        if filled >= 0.75 or (is_above and filled >= 0.5):
            return ("▒", ALERT) if is_above else ("█", MAIN)
        if off <= -0.5 and len(self.legend) > 2 and row + 0.5 <= aim / per_row:
            return "░", FAINT
        return ("▄" if filled >= 0.25 or (row == 0 and filled > 0) else " "), MAIN


@dataclass(frozen=True)
class Strips:
    """One line for each series: whether each day was above its aim, near it, or below."""

    heading: str
    series: dict[str, Sequence[Point]]

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        margin = max(map(len, [self.heading, *self.series])) + 2
        days = next(iter(self.series.values()))
        layout = _Layout.of(len(days), max(1, options.max_width - margin))
        yield _line(self.heading.ljust(margin) + layout.dates(layout.columns(days)))
        for label, points in self.series.items():
            marks = map(_against_aim, layout.columns(points))
            yield _line(label.ljust(margin), *((layout.cell(mark), ink) for mark, ink in marks))
        key = [(("▀", MAIN), "above"), (("─", FAINT), "near the aim"), (("▄", ALERT), "below")]
        yield Text.assemble(" " * margin, *_key(key), layout.note)


def _against_aim(point: Point) -> tuple[str, str]:
    if point.aim is None:
        return " ", FAINT
    if abs(point.value - point.aim) <= max(1.5, 0.15 * point.aim):
        return "─", FAINT
    return ("▀", MAIN) if point.value > point.aim else ("▄", ALERT)


def _key(entries: Sequence[tuple[tuple[str, str], str]]) -> Iterator[str | tuple[str, str]]:
    for place, (mark, words) in enumerate(entries):
        yield from ("  " * (place > 0), mark, f" {words}")


def _line(*parts: str | tuple[str, str]) -> Text:
    line = Text.assemble(*parts, no_wrap=True, overflow="crop")
    line.rstrip()
    return line
