"""The desk's colours, and glyphs that the Windows console font has."""

from textual.scrollbar import ScrollBarRender
from textual.theme import Theme

THEMES = (
    Theme(
        "dark",
        primary="#5fa8d3",
        accent="#ffb454",
        warning="#ffb454",
        error="#ff6b6b",
        success="#5fd38d",
        foreground="#e6e6e6",
        background="#14171c",
        surface="#1e232b",
        panel="#2a313c",
        variables={"text-muted": "#a3adbb"},
    ),
    Theme(
        "light",
        primary="#1a6496",
        accent="#b35900",
        warning="#b35900",
        error="#c62828",
        success="#1b7f3b",
        foreground="#1b1f24",
        background="#fbfaf7",
        surface="#efede7",
        panel="#dedbd2",
        dark=False,
        variables={"text-muted": "#545b66"},
    ),
)


def use_console_glyphs() -> None:
    """Textual's scrollbars end in eighth blocks, which it lacks."""
    ScrollBarRender.VERTICAL_BARS = ScrollBarRender.HORIZONTAL_BARS = [" "]
