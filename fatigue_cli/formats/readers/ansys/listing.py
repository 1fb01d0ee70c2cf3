"""What Ansys prints for PRNSOL and PRESOL: pages of rows, between banners."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.components import OUR_ORDER, Layout
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, held, keyed_field
from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.scanning import LISTING
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.field import StressField
from fatigue_cli.model.ids import occurrence, packed
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import StepKind

_ENDINGS = ("X", "Y", "Z", "XY", "YZ", "XZ")
_WORDS = re.compile(
    rb"^(?!1?[ \r]*$| *\d+(?![^ \-])[ \-]+([-\d.*]|NaN|Inf))[^\n]*\n?", re.MULTILINE
)
"""A line that is neither empty nor the start of a row. A lone 1 is a Fortran page break."""
_PRINT = re.compile(r" *PRINT (\w+) .*SOLUTION")
_SET = re.compile(r"LOAD STEP= *(\d+) +SUBSTEP= *(\d+)")
_LOAD_CASE = re.compile(r"LOAD CASE= *0*([1-9]\d*)")
_MOMENT = re.compile(r" *(TIME|FREQ)= *([-+]?\d+\.\d*(?:E[-+]\d+)?)")
_UNKNOWN = StepKind()
_ELEMENT = re.compile(r" *ELEMENT= *(\d{1,12})")


@dataclass(frozen=True)
class _Banner:
    """What the lines above some rows say of them. `element` is 0 for values at nodes."""

    item: str = ""
    columns: tuple[str, ...] = ()
    solved: str = ""
    case: str = ""
    element: int = 0
    both_faces: bool = False
    is_global: bool = True
    kind: StepKind = _UNKNOWN

    def after(self, line: str) -> "_Banner":
        words = line.split()
        if printed := _PRINT.match(line):
            return replace(self, item=printed[1], columns=(), element=0)
        if words[:1] == ["NODE"] and len(words) > 1 and words[1][0].isalpha():
            prefixes = [word[:-2] for word in words if word.endswith("XY")]
            return replace(self, item=next(iter(prefixes), words[1]), columns=tuple(words[1:]))
        if solved := _SET.search(line):
            kind = StepKind(solver_step=int(solved[1]), increment=int(solved[2]))
            label = f"load step {solved[1]}, substep {solved[2]}"
            return replace(self, solved=label, case="", kind=kind)
        if moment := _MOMENT.match(line):
            # A listing does not tell a mode from one part of a harmonic response.
            kind = self.kind._replace(kind="mode", frequency=float(moment[2]))
            if moment[1] == "TIME":
                kind = self.kind._replace(time=float(moment[2]))
            return replace(self, kind=kind).after(line[moment.end() :])
        if case := _LOAD_CASE.search(line):
            return replace(self, case=f"load case {case[1]}")
        if element := _ELEMENT.match(line):
            return replace(self, element=int(element[1]))
        if "IMUM VALUES" in line:
            return replace(self, item="", columns=())
        if " VALUES ARE IN " in line:
            return replace(self, is_global="GLOBAL COORDINATES" in line)
        return replace(self, both_faces=True) if "TOP/BOTTOM" in line else self


class _Page(NamedTuple):
    banner: _Banner
    start: int
    end: int


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    listing, name = Listing(source), source.name
    listing.require_last_line_end()
    by_item: dict[str, dict[str, list[_Page]]] = defaultdict(lambda: defaultdict(list))
    for page in _pages(listing):
        label = ", ".join(filter(None, [page.banner.solved, page.banner.case])) or "the listing"
        by_item[page.banner.item][label].append(page)
    ask = "List them with PRNSOL,S,COMP or PRESOL,S,COMP."
    tensors = [item for item in by_item if item in ("S", "EPTO", "EPEL", "EPPL")]
    chosen = choose_names(tensors, choice, name, by_item, ask)
    steps: list[KeyedStep] = [
        (label, partial(_values, listing, pages))
        for item in chosen
        for label, pages in by_item[item].items()
    ]
    field = replace(keyed_field(name, steps, may_repeat=True), shear="engineering")
    field = field.noting(f"{name}: components {' '.join(OUR_ORDER)}, as Ansys lists them.")
    last = max(page.end for pages in by_item[chosen[-1]].values() for page in pages)
    if b"IMUM" not in listing.read(last, last + 1024):
        field = field.warning(
            "cut-file", f"{name} does not end in Ansys's extreme values. Check that it is whole."
        )
    return field.with_kinds(
        pages[0].banner.kind for item in chosen for pages in by_item[item].values()
    )


def _pages(listing: Listing) -> Iterator[_Page]:
    banner, at = _Banner(), 0
    with listing.searching() as text:
        lines = [
            (line.start(), line.end(), line[0].decode("latin-1")) for line in _WORDS.finditer(text)
        ]
    for start, end, line in [*lines, (listing.size, listing.size, "")]:
        if start - at > 16 and listing.read(at, min(start, at + 4096)).strip(b"1 \r\n"):
            yield _Page(banner, at, start)
        if re.search(r"(\d\.\d+(E[-+]\d+)?[ \-]+){3}", line) and not line.lstrip().startswith(
            "VALUE"
        ):
            raise listing.not_numbers(start)
        banner, at = banner.after(line), end


def _values(listing: Listing, pages: Sequence[_Page]) -> list[Values]:
    rows = [_rows(listing, page) for page in pages]
    table, banners = np.concatenate(rows), [page.banner for page in pages]
    nodes = listing.ids(table[:, 0], pages[0].start)
    elements = np.repeat([banner.element for banner in banners], list(map(len, rows)))
    points = Points("node", nodes, True)
    if elements.any():
        own_axes = np.full(len(nodes), not all(banner.is_global for banner in banners))
        points = Points("element-node", elements, True, within=nodes, own_axes=own_axes)
    if any(banner.both_faces for banner in banners):
        points = replace(points, layers=_faces(packed([elements, nodes])))
    return [held(points, Layout(OUR_ORDER, listing.name).tensors(table[:, 1:]))]


def _faces(keys: Array) -> Labels:
    """A shell's node comes twice, first for the top. Any other count is left unnamed."""
    _, owner, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return Labels(np.where(counts[owner] == 2, 1 + occurrence(keys), 0), ("", "top", "bottom"))


def _rows(listing: Listing, page: _Page) -> Array:
    """The node and the six components."""
    numbers, item = listing.numbers(page.start, page.end, LISTING), page.banner.item
    columns = page.banner.columns or tuple(item + ending for ending in _ENDINGS)
    breaks = (numbers.counts == 1) & (np.diff(numbers.starts) < 4)
    wrong = np.flatnonzero((numbers.counts != 1 + len(columns)) & (numbers.counts > 0) & ~breaks)
    if len(wrong) or not {item + ending for ending in _ENDINGS} <= set(columns):
        at = page.start + int(numbers.starts[wrong[0] if len(wrong) else 0])
        remedy = f"List the components, with PRNSOL,{item},COMP. Principal values are not enough."
        raise listing.fault(at, "this row is not a node and its six components", remedy)
    table = numbers.values[np.repeat(~breaks, numbers.counts)].reshape(-1, 1 + len(columns))
    return table[:, [0, *(1 + columns.index(item + ending) for ending in _ENDINGS)]]
