"""What the charts are drawn with: colours that read on light and dark, and plain wording."""

MAIN = "#2f86c9"
ALERT = "#d4691a"
FAINT = "#858585"


def percent(share: float) -> str:
    """`12 %`, with a decimal where a small share would otherwise look like none."""
    return f"{100 * share:.1f} %" if 0 < share < 0.01 else f"{100 * share:.0f} %"
