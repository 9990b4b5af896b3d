"""When a caller can come, read from what they say: "tue pm after the 10th"."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from functools import partial
from itertools import takewhile

from bdas_tui.domain.calendar import Period
from bdas_tui.domain.clock_wish import WHENEVER, Arriving, split_off_times
from bdas_tui.domain.dates import (
    WEEKDAYS,
    DateOrder,
    month_named,
    parse_day,
    short_day,
    weekday_named,
)
from bdas_tui.domain.refusal import Refusal

_PARTS_OF_DAY = {
    "mornings": (time(0), time(11, 59)),
    "afternoons": (time(12), time(23, 59)),
    "evenings": (time(16), time(23, 59)),
}
_SPELLINGS = {"am": "mornings", "pm": "afternoons"}
_WEEKDAY_GROUPS = {"weekend": {5, 6}, "weekday": {0, 1, 2, 3, 4}}
_FILLERS = {"only", "on", "or", "and", "the", "a"}
_BOUNDS = ("after", "from", "before")
_PERIOD = re.compile("p([1-9])")
_NOT = ("not", "except")
EXAMPLES = ("tue pm", "after 10th", "14 mar 11:30", "after 4pm", "not mon", "weekend", "period 2")


@dataclass(frozen=True, slots=True)
class Wish:
    """Empty fields rule nothing out."""

    weekdays: frozenset[int] = frozenset()
    periods: frozenset[int] = frozenset()
    parts_of_day: frozenset[str] = frozenset()
    earliest: date = date.min
    latest: date = date.max
    arriving: Arriving = WHENEVER

    def suits_day(self, day: date) -> bool:
        weekday_suits = not self.weekdays or day.weekday() in self.weekdays
        return weekday_suits and self.earliest <= day <= self.latest

    def suits_period(self, period: Period) -> bool:
        if not self.arriving.overlaps(period):
            return False
        if not self.periods and not self.parts_of_day:
            return True
        spans = (_PARTS_OF_DAY[part] for part in self.parts_of_day)
        return period.slot.period in self.periods or any(
            first <= period.start <= last for first, last in spans
        )

    def in_words(self, today: date) -> str:
        is_one_day = self.earliest == self.latest
        weekdays = [] if is_one_day and self.suits_day(self.latest) else sorted(self.weekdays)
        parts = [
            "/".join(WEEKDAYS[weekday][:3].title() for weekday in weekdays),
            "/".join([*sorted(self.parts_of_day), *(f"period {n}" for n in sorted(self.periods))]),
        ]
        if is_one_day:
            parts.append(f"on {short_day(self.earliest, today)}")
        else:
            for word, day in (("from", self.earliest), ("until", self.latest)):
                parts.append(f"{word} {short_day(day, today)}" if date.min < day < date.max else "")
        return " ".join(filter(None, [*parts, str(self.arriving)])) or "any time"


ANY_TIME = Wish()


def parse_wish(text: str, today: date, order: DateOrder) -> Wish:
    said = re.sub(r"period ?(?=\d)", "p", " ".join(text.lower().replace(",", " ").split()))
    arriving, said = split_off_times(said)
    words = [word for word in said.split() if word not in _FILLERS]
    wish = Wish(arriving=arriving)
    while words:
        if words[0] in _NOT:
            wish, words = _without_weekdays(wish, words)
        elif narrowed := _with_recurring(wish, words[0]):
            wish, words = narrowed, words[1:]
        else:
            wish, words = _with_date(wish, words, partial(_days_meant, today, order))
    if wish.earliest == wish.latest and not wish.suits_day(wish.latest):
        raise Refusal(f"{short_day(wish.latest)} is another weekday. Write a time like 9am.")
    return wish


def _days_meant(today: date, order: DateOrder, said: str) -> tuple[date, date]:
    """The first and the last. "In 2 weeks" has no last."""
    if month := month_named(said.removeprefix("in "), today):
        return month
    day = parse_day(said, today, order)
    return day, date.max if said.startswith(("in ", "next week")) else day


def _with_recurring(wish: Wish, word: str) -> Wish | None:
    """The wish narrowed by a word for weekdays or a time of day, if it is one."""
    if (weekday := weekday_named(word)) is not None:
        return replace(wish, weekdays=wish.weekdays | {weekday})
    if group := _WEEKDAY_GROUPS.get(word.removesuffix("s")):
        return replace(wish, weekdays=wish.weekdays | group)
    if period := _PERIOD.fullmatch(word):
        return replace(wish, periods=wish.periods | {int(period[1])})
    for part in _PARTS_OF_DAY:
        # "after" belongs to a date, though "afternoons" starts with it.
        if _SPELLINGS.get(word) == part or (part.startswith(word) and word not in "after"):
            return replace(wish, parts_of_day=wish.parts_of_day | {part})
    return None


def _without_weekdays(wish: Wish, words: list[str]) -> tuple[Wish, list[str]]:
    """The wish less the weekdays that follow "not", and the words left over."""
    readings = (_with_recurring(ANY_TIME, word) or ANY_TIME for word in words[1:])
    named = list(takewhile(bool, (reading.weekdays for reading in readings)))
    weekdays = (wish.weekdays or frozenset(range(7))).difference(*named)
    if not named or not weekdays:
        raise Refusal(f"'{' '.join(words)}' must name some weekdays, like {words[0]} mon.")
    return replace(wish, weekdays=weekdays), words[1 + len(named) :]


def _with_date(
    wish: Wish, words: list[str], read: Callable[[str], tuple[date, date]]
) -> tuple[Wish, list[str]]:
    """The wish narrowed by the longest date that starts `words`, and the words left over."""
    bound = words[0] if words[0] in _BOUNDS else ""
    rest = words[1:] if bound else words
    for length in range(min(len(rest), 4), 0, -1):
        try:
            first, last = read(" ".join(rest[:length]))
        except Refusal:
            continue
        return _bounded(wish, bound, first, last), rest[length:]
    raise Refusal(f"'{' '.join(words)}' is not a day or a time. Try: {', '.join(EXAMPLES)}.")


def _bounded(wish: Wish, bound: str, first: date, last: date) -> Wish:
    match bound:
        case "after":
            return replace(wish, earliest=(first if last == date.max else last) + timedelta(1))
        case "from":
            return replace(wish, earliest=first)
        case "before":
            return replace(wish, latest=first - timedelta(1))
        case _:
            return replace(wish, earliest=first, latest=last)
