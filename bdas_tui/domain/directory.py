"""Finding a donor from whatever the caller says, and spotting a second record of one person."""

import heapq
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from bdas_tui.domain.dates import DateOrder, parse_day
from bdas_tui.domain.donor import Donor
from bdas_tui.domain.refusal import Refusal
from bdas_tui.domain.text import digits, fold

_LOCAL_DIGITS = 7
_ALIKE = 0.85
_DATE = re.compile(
    r"\b\d{1,4}[./-]\d{1,2}(?:[./-]\d{1,4})?\b|\b\d{1,2}(?:st|nd|rd|th)? [a-z]{3,9}(?: \d{2,4})?\b"
)


class Card(NamedTuple):
    """A donor under one line of searchable words, which starts with the name."""

    words: str
    donor: Donor


def card_for(donor: Donor) -> Card:
    number = fold(donor.card).replace(" ", "")
    details = f"{digits(donor.phone)} {number} {donor.born or ''} d{donor.id}"
    return Card(f" {fold(donor.name)}  {details} ", donor)


class Directory:
    """Every donor, as of one moment. Searching it reads no file."""

    def __init__(self, cards: Sequence[Card]) -> None:
        self._cards = cards

    def __len__(self) -> int:
        return len(self._cards)

    def __iter__(self) -> Iterator[Donor]:
        return (card.donor for card in self._cards)

    def get(self, donor_id: int) -> Donor | None:
        return self._by_id.get(donor_id)

    @cached_property
    def _by_id(self) -> dict[int, Donor]:
        return {card.donor.id: card.donor for card in self._cards}

    def find(
        self, text: str, today: date, order: DateOrder, limit: int | None = None
    ) -> list[Donor]:
        """Whole words first, then starts of words, then any part; by name within each."""
        limit = len(self._cards) if limit is None else limit
        matches = [
            (terms, _holding(self._cards, terms))
            for terms in _readings(text, today, order)
            if terms
        ]
        found: dict[int, Donor] = {}
        for shape in (" {} ", " {}", "{}"):
            for terms, cards in matches:
                if len(found) < limit:
                    ranked = _holding(cards, map(shape.format, terms))
                    found |= {card.donor.id: card.donor for card in heapq.nsmallest(limit, ranked)}
        return list(found.values())[:limit]

    def lookalikes(self, donor: Donor) -> list[Donor]:
        """Other records that are probably the same person. A shared phone alone is a family."""
        clues = [
            fold(donor.name).split(),
            [fold(donor.card).replace(" ", "")],
            [digits(donor.phone)[-_LOCAL_DIGITS:]],
            [str(donor.born or "")],
        ]
        near = {
            card.donor.id: card.donor
            for terms in clues
            if any(terms)
            for card in _holding(self._cards, terms)
        }
        return [it for it in near.values() if it.id != donor.id and _same_person(donor, it)]


def _holding(cards: Sequence[Card], terms: Iterable[str]) -> Sequence[Card]:
    for term in sorted(terms, key=len, reverse=True):
        cards = [card for card in cards if term in card.words]
    return cards


def _readings(text: str, today: date, order: DateOrder) -> Iterator[list[str]]:
    """The ways in which the text may be meant, each as terms that must all match."""
    said = " ".join(text.lower().split())
    if (spelt := _DATE.search(said)) and (born := _birth_term(spelt[0], today, order)):
        yield [born, *fold(said.replace(spelt[0], " ")).split()]
        if "/" in spelt[0] or len(born) == len("1985-03-14"):
            return
    if re.fullmatch(r"[\d +()./-]+", said) and len(number := digits(said)) > _LOCAL_DIGITS:
        # One of the two may have a country code in front.
        yield [number]
        yield [number[-_LOCAL_DIGITS:]] if said.startswith(("+", "0")) else []
    else:
        yield fold(said).split()


def _birth_term(text: str, today: date, order: DateOrder) -> str:
    try:
        born = parse_day(text, today, order, past=True)
    except Refusal:
        return ""
    has_year = len(re.findall(r"\d+|[a-z]{3,}", text)) == 3
    return born.isoformat() if has_year else f"{born:-%m-%d}"


def _same_person(one: Donor, other: Donor) -> bool:
    if one.card and fold(one.card).replace(" ", "") == fold(other.card).replace(" ", ""):
        return True
    words, other_words = (sorted(fold(donor.name).split()) for donor in (one, other))
    phone, other_phone = (digits(donor.phone)[-_LOCAL_DIGITS:] for donor in (one, other))
    same_phone = bool(phone) and phone == other_phone
    if one.born and other.born and one.born != other.born:
        return words == other_words and same_phone
    if words == other_words:
        return True
    alike = (
        {*words} <= {*other_words}
        or {*other_words} <= {*words}
        or SequenceMatcher(None, " ".join(words), " ".join(other_words)).ratio() >= _ALIKE
    )
    same_birthday = one.born is not None and one.born == other.born
    return alike and one.sex is other.sex and (same_phone or same_birthday)
