"""One of a few words, on one line."""

from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.reactive import reactive
from textual.widget import Widget

from bdas_tui.ui.words import MUTED


class Choice(Widget, can_focus=True):
    """Left, right or a first letter chooses."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", show=False),
        Binding("right,space", "step(1)", show=False),
    ]
    value = reactive("")

    def __init__(self, choices: Sequence[str], value: str) -> None:
        super().__init__()
        self._choices = list(choices)
        self.value = value

    def action_step(self, step: int) -> None:
        self.value = self._choices[(self._choices.index(self.value) + step) % len(self._choices)]

    def on_key(self, key: events.Key) -> None:
        after = self._choices.index(self.value) + 1
        in_turn = self._choices[after:] + self._choices[:after]
        self.value = next((it for it in in_turn if it[0].lower() == key.key.lower()), self.value)

    def render(self) -> Content:
        return Content.assemble(
            *(
                (f"[{it}]", "bold") if it == self.value else (f" {it} ", MUTED)
                for it in self._choices
            ),
            ("  ←→" if self.has_focus else "", MUTED),
        )
