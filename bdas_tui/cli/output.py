"""How commands speak: plain text for people, or one JSON value for scripts."""

import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.console import Console

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def console(*, stderr: bool = False) -> "Console":
    """A console on which text stays text: a name is never read as markup."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def print_json(value: object) -> None:
    print(json.dumps(value))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns that never wrap or cut, so that they can be piped and searched."""
    from rich.cells import cell_len, set_cell_size

    lines = [list(headers), *(["" if cell is None else str(cell) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(set_cell_size, line, widths)).rstrip())


def notice(message: str) -> None:
    """Something worth knowing that is not the command's result."""
    typer.echo(message, err=True)
