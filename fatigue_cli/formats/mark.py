"""The line that heads the maps that we write, so that they can be read back as what they are."""

import re
from typing import NamedTuple

from fatigue_cli.model.result import Result

_START = b"Written by fatigue. Declared units:"
_THINNED = b". Worst values only"


class Mark(NamedTuple):
    """A `thinned` map has one point for each place, and not the same one in every step."""

    units: frozenset[str]
    thinned: bool


def mark(result: Result) -> bytes:
    units = "".join(f" {unit}" for unit in getattr(result.summary, "declared_units", ())).encode()
    return _START + units + _THINNED * result.points.several_to_a_place


def mark_in(head: bytes) -> Mark | None:
    match = re.search(re.escape(_START) + rb"([ \w]*)(%s)?" % re.escape(_THINNED), head)
    return match and Mark(frozenset(match[1].decode().split()), bool(match[2]))
