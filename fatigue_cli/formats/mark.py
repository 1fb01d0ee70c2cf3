"""The line that heads the maps that we write, so that they can be read back as what they are."""

import re
from typing import NamedTuple

from fatigue_cli.model.result import Result

_START = b"Written by fatigue. Declared units:"
_THINNED = b". Worst values only"
_KINDS = b". Steps:"
_NO_LOAD_CASES = ("mode", "buckling", "harmonic")


class Mark(NamedTuple):
    """A `thinned` map has one point for each place, and not the same one in every step.

    `kinds` are those of its steps that are no load cases.
    """

    units: frozenset[str]
    thinned: bool
    kinds: frozenset[str]


def mark(result: Result) -> bytes:
    units = "".join(f" {unit}" for unit in getattr(result.summary, "declared_units", ())).encode()
    steps = getattr(result.summary, "steps", ()) if result.holds_tensors else ()
    kinds = {getattr(step, "kind", None) for step in steps}
    listed = "".join(f" {kind}" for kind in _NO_LOAD_CASES if kind in kinds).encode()
    thinned = _THINNED if result.points.several_to_a_place else b""
    return _START + units + thinned + (_KINDS + listed if listed else b"")


def mark_in(head: bytes) -> Mark | None:
    parts = map(re.escape, (_START, _THINNED, _KINDS))
    if not (match := re.search(rb"%s([ \w]*)(%s)?(?:%s([ \w]*))?" % tuple(parts), head)):
        return None
    units, kinds = (frozenset((words or b"").decode().split()) for words in (match[1], match[3]))
    return Mark(units, bool(match[2]), kinds)
