"""What is printed after a bug: places in the code and no values, as the data is medical."""

import traceback
from pathlib import Path

from bdas_tui import __version__


def crash_report(error: BaseException) -> str:
    # The message is left out too: a KeyError or ValueError often quotes what was typed.
    places = (
        f"  {'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno} in {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
    )
    return "\n".join(
        [
            f"bdas-tui {__version__} stopped on a fault of its own ({type(error).__name__}).",
            "Every confirmed change is saved. Start it again; if this repeats, report these "
            "lines, which hold no donor details:",
            *places,
        ]
    )
