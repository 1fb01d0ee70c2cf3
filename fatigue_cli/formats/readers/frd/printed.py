"""CalculiX .dat: what *EL PRINT lists at the integration points."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.components import ORDER_B, Layout
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.readers.keyed import Values, held, keyed_field
from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.scanning import LISTING, TEXT, scan
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.field import StressField
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import StepKind

_NEXT_TITLE = re.compile(rb"\n\r?\n *[A-Za-z]")
_TABLE = re.compile(r" *([a-z ]+?) \((.*)\) for set (\S+) and time +([\d.]+E[-+]\d\d)\s*")
_MODE = re.compile(r" *E I G E N V A L U E +N U M B E R +(\d{1,9})")
_HARMONIC = re.compile(r".*F O R +F R E Q U E N C Y +([\d.]+E[-+]\d\d)")
_NAME_OF_AXES = re.compile(rb"(?m)(?<=\d) +[A-Za-z_]\w* *\r?$(?<!NaN)")
_USUAL = {"stress": "stresses", "strain": "strains"}


class _Table(NamedTuple):
    """Its rows lie from `start` to `end`. Each mode and each frequency starts a `section`."""

    quantity: str
    is_tensor: bool
    of_set: str
    kind: StepKind
    section: int
    start: int
    end: int


@dataclass
class _State:
    kind: StepKind
    tables: list[_Table] = field(default_factory=list)

    @property
    def label(self) -> str:
        kind = self.kind
        if kind.mode is not None:
            return f"mode {kind.mode}"
        return (
            f"time {kind.time:.10g}"
            if kind.frequency is None
            else f"frequency {kind.frequency:.10g}"
        )


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    listing, name = Listing(source), source.name
    listing.require_last_line_end()
    tables = list(_tables(listing))
    tensors = dict.fromkeys(table.quantity for table in tables if table.is_tensor)
    if not choice.fields and _USUAL[choice.quantity] in tensors:
        choice = replace(choice, fields=(_USUAL[choice.quantity],))
    others = dict.fromkeys(table.quantity for table in tables)
    chosen = choose_names(
        tensors, choice, name, others, "Ask for S, and E for strain, under *EL PRINT."
    )
    states = [state for quantity in chosen for state in _states(tables, quantity)]
    steps = [(state.label, partial(_values, listing, state.tables)) for state in states]
    stress_field = keyed_field(name, steps).with_kinds(state.kind for state in states)
    note = Layout(ORDER_B, name).note("as the file names them")
    return _with_imaginary_parts(replace(stress_field, shear="tensor").noting(note), listing)


def _tables(listing: Listing) -> Iterator[_Table]:
    with listing.searching() as text:
        starts = [title.end() - 1 for title in _NEXT_TITLE.finditer(text)]
    first = listing.read(0, 1024)
    starts = sorted({len(first) - len(first.lstrip()), *starts})
    shape, kind, section = StepKind("mode"), StepKind(), 0
    for start, end in zip(starts, [*starts[1:], listing.size], strict=True):
        line = listing.line(start)
        title = line.decode("latin-1")
        if title.startswith(("B U C K L I N G", "E I G E N V A L U E   O U T")):
            shape = StepKind("buckling" if title.startswith("B") else "mode")
        elif mode := _MODE.match(title):
            kind, section = shape._replace(mode=int(mode[1])), section + 1
        elif harmonic := _HARMONIC.match(title):
            kind, section = StepKind("harmonic", frequency=float(harmonic[1])), section + 1
        elif table := _TABLE.fullmatch(title):
            is_tensor = bool(
                re.fullmatch(r"elem, *integ.pnt.,(\wxx,\wyy,\wzz,\wxy,\wxz,\wyz)", table[2])
            )
            stated = kind._replace(time=float(table[4]))
            if (is_tensor and "sxx" in table[2]) != (table[1] == _USUAL["stress"]):
                raise listing.fault(start, "the title of this table is damaged")
            yield _Table(table[1], is_tensor, table[3], stated, section, start + len(line), end)
        elif re.search(r"\Astresses|sxx,syy,szz|sxy,sxz,syz", title):
            raise listing.fault(start, "the title of this table is damaged")


def _states(tables: Sequence[_Table], quantity: str) -> list[_State]:
    """The sets of one state follow each other. A mode has one state, and a frequency has two."""
    states: list[_State] = []
    in_its_section = 0
    for table in (table for table in tables if table.quantity == quantity and table.is_tensor):
        before = states[-1].tables if states else []
        is_same_section = bool(before) and before[0].section == table.section
        is_a_new_set = all(one.of_set != table.of_set for one in before)
        if not (is_same_section and is_a_new_set and before[0].kind == table.kind):
            in_its_section = in_its_section + 1 if is_same_section else 1
            most = {"unknown": 0, "harmonic": 2}.get(table.kind.kind, 1)
            is_as_titled = in_its_section <= most
            kind = (
                table.kind._replace(time=None) if is_as_titled else StepKind(time=table.kind.time)
            )
            states.append(_State(kind))
        states[-1].tables.append(table)
    return states


def _with_imaginary_parts(stress_field: StressField, listing: Listing) -> StressField:
    steps, waiting = [], iter(stress_field.steps)
    for step in waiting:
        if step.kind.kind == "harmonic":
            imaginary = next(waiting, None)
            if imaginary is None or imaginary.kind != step.kind:
                raise listing.fault(listing.size, f"{step.label} has no imaginary part")
            step = replace(step, imaginary=imaginary)
        steps.append(step)
    return replace(stress_field, steps=tuple(steps))


def _values(listing: Listing, tables: Sequence[_Table]) -> list[Values]:
    return [_of_table(listing, table) for table in tables]


def _of_table(listing: Listing, table: _Table) -> Values:
    """A row that ends in the name of an orientation is in those axes."""
    text = listing.read(table.start, table.end)
    numbers, own_axes = scan(text, LISTING), None
    if (numbers.counts == TEXT).any():
        own_axes = numbers.counts[numbers.counts != 0] == TEXT
        numbers = scan(_NAME_OF_AXES.sub(b"", text), LISTING)
    if len(wrong := np.flatnonzero((numbers.counts != 8) & (numbers.counts != 0))):
        at = table.start + (int(numbers.starts[wrong[0]]) if own_axes is None else 0)
        raise listing.fault(at, "a row is not an element, a point and six components")
    rows = numbers.values.reshape(-1, 8)
    elements, within = listing.ids(rows[:, :2], table.start).T
    points = Points("integration-point", elements, True, within=within, own_axes=own_axes)
    return held(points, Layout(ORDER_B, listing.name).tensors(rows[:, 2:]))
