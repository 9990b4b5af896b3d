"""The keys that work now, as the key bar, the help and the palette name them."""

from collections.abc import Iterable
from typing import Any

from textual.binding import ActiveBinding, Binding
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget

_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn"}
_GAP = Content("  ")


class KeyBar(Widget):
    """This screen's keys, then as many as fit of those that work everywhere."""

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.refresh())

    def render(self) -> Content:
        shown = [it for it in active_keys(self.screen) if it.binding.show]
        own = [it.binding for it in shown if it.node is not self.app]
        first = self._fitting(own)
        everywhere = [it.binding for it in shown if it.node is self.app]
        second = self._fitting(own[len(first) :] + everywhere)
        return Content("\n").join([key_hints(first), key_hints(second)])

    def _fitting(self, bindings: list[Binding]) -> list[Binding]:
        while bindings and key_hints(bindings).cell_length > self.size.width:
            bindings = bindings[:-1]
        return bindings


def active_keys(screen: Screen[Any]) -> list[ActiveBinding]:
    """One key for each action. The screen's own come first, from Enter to Esc."""

    def place(active: ActiveBinding) -> tuple[object, ...]:
        key = active.binding.key
        if active.node is screen.app:
            return 1, key.startswith("ctrl"), key == "ctrl+q", key
        return 0, key != "enter", key == "escape", key.startswith("page")

    by_action: dict[str, ActiveBinding] = {}
    for active in sorted(screen.active_bindings.values(), key=place):
        if active.binding.show or active.binding.tooltip:
            by_action.setdefault(active.binding.action.removeprefix("app."), active)
    return list(by_action.values())


def key_name(binding: Binding) -> str:
    return binding.key_display or _KEY_NAMES.get(binding.key) or binding.key.title()


def key_hints(bindings: Iterable[Binding]) -> Content:
    return _GAP.join(
        Content.assemble(
            (key_name(it).replace("Ctrl+", "^"), "bold $footer-key-foreground"), " ", it.description
        )
        for it in bindings
    )
