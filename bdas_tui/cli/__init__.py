"""Internal. The Typer commands."""
