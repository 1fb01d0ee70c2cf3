"""Errors and warnings, on standard error."""

import os
import sys
from contextlib import suppress

import click

from fatigue_cli.formats.text import printable

_COLOURS = {"error": "red", "gate": "red", "warning": "yellow", "resume": "cyan", "time": "cyan"}


def tell(kind: str, message: str, remedy: str = "") -> None:
    plain = os.environ.get("NO_COLOR")
    label = f"{kind}:" if plain else click.style(f"{kind}:", _COLOURS[kind], bold=True)
    text = f"{label} {printable(message)}"
    if remedy:
        text += f"\n{' ' * len(kind)}  {printable(remedy)}"
    with suppress(OSError):
        try:
            click.echo(text, err=True)
        except OSError:
            abandon(sys.stderr.fileno())


def abandon(descriptor: int) -> None:
    """Python flushes its streams once more at exit, and a second failure would set the status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
