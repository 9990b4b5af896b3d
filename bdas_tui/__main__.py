"""Runs the command as `python -m bdas_tui`."""

from bdas_tui.cli.main import run

run()
