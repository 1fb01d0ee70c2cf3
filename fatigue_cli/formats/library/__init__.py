"""The materials that come with the program. Their names and numbers never change."""

from difflib import get_close_matches
from functools import cache
from importlib import import_module

from fatigue_cli.formats.library.entry import Entry

SOURCES = ("fatigue_cli.formats.library.handbook", "fatigue_cli.formats.library.fretting")
"""Each module has `entries() -> Iterator[Entry]`."""


@cache
def library() -> dict[str, Entry]:
    """By name in plain form."""
    entries = (entry for source in SOURCES for entry in import_module(source).entries())
    return {_plain(entry.name): entry for entry in entries}


def find(name: str) -> Entry | None:
    """In any letter case, with spaces or underscores for hyphens."""
    return library().get(_plain(name))


def suggestions(name: str) -> str:
    """The remedy for a name that is not in the library."""
    typed = _plain(name)
    longer = sorted((key for key in library() if typed in key), key=lambda key: "-kt" in key)
    near = longer[:4] or get_close_matches(typed, library(), n=3)
    listed = " or ".join(f'"{library()[key].name}"' for key in near)
    guess = f"Did you mean {listed}? " if near else ""
    return f"{guess}fatigue material list shows the library."


def _plain(name: str) -> str:
    return "-".join(name.lower().replace("_", " ").split())
