from io import StringIO

from rich.console import Console


def drawn(chart, width=80):
    """Its lines, in characters that the Windows console font has."""
    console = Console(file=StringIO(), width=width, legacy_windows=False)
    console.print(chart)
    return console.file.getvalue().encode("cp437").decode("cp437").splitlines()
