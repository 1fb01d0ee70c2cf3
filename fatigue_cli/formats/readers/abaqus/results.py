"""An Abaqus results file, .fil, in ASCII. The keys of its records are in Abaqus's manual."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.components import ORDER_B, OUR_ORDER, Layout
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.abaqus.records import Records
from fatigue_cli.formats.readers.abaqus.results_mesh import mesh_in
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, held, keyed_field
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Location, Points
from fatigue_cli.model.step_kind import Kind, StepKind, hertz_of, with_increments

_MODE, _INCREMENT = 1980, 2000
_TENSORS = {"S": 11, "E": 21, "PE": 22, "EE": 25, "LE": 89}
_OTHERS = {"SINV": 12, "SF": 13, "SP": 401, "U": 101, "RF": 104, "NT": 201}
_ORDERS = {(3, 3): ORDER_B, (3, 1): OUR_ORDER[:4], (2, 1): ("xx", "yy", "xy"), (2, 0): ("xx", "yy")}
"""By the counts of direct and of shear components. A beam has one direct one, and no tensor."""
_LOCATIONS: dict[int, Location] = {
    0: "integration-point",
    1: "element",
    2: "element-node",
    4: "node",
}
_PROCEDURES: dict[int, Kind] = {1: "static", 2: "static"}
_PROCEDURES |= dict.fromkeys((11, 12, 13, 17, 92), "transient")


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    name, records = source.name, Records.of(source)
    tensors, others = (
        [n for n, key in of.items() if key in records.keys] for of in (_TENSORS, _OTHERS)
    )
    chosen = choose_names(tensors, choice, name, others, "Ask for S under *EL FILE.")
    with _reading(name):
        states = [state for field in chosen for state in _states(records, _TENSORS[field])]
        mesh = mesh_in(records, name)

    def field_of(imaginary: bool) -> StressField:
        steps: list[KeyedStep] = []
        for kind, rows in states:
            part = int(imaginary and kind.kind == "harmonic")
            steps.append((_label(kind), partial(_values, records, rows, part, name)))
        return keyed_field(name, steps, may_repeat=True)

    field = field_of(imaginary=False).with_kinds(with_increments([kind for kind, _ in states]))
    if any(kind.kind == "harmonic" for kind, _ in states):
        pairs = zip(field.steps, field_of(imaginary=True).steps, strict=True)
        steps = (
            replace(s, imaginary=part) if s.kind.kind == "harmonic" else s for s, part in pairs
        )
        field = replace(field, steps=tuple(steps))
    note = f'{name}, field "{chosen[0]}": components in the order of Abaqus, 11 22 33 12 13 23.'
    return on_own_mesh(replace(field, shear="engineering").noting(note), mesh, name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    with _reading(source.name):
        return mesh_in(Records.of(source), source.name)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, IndexError, OverflowError):
        raise InputError(name, "a record does not hold what is due", EXPORT_AGAIN) from None


def _states(records: Records, key: int) -> Iterator[tuple[StepKind, Integers]]:
    """Each increment or mode that has records of this key, with those records."""
    marks = np.flatnonzero(np.isin(records.keys, (_INCREMENT, _MODE)))
    wanted = np.flatnonzero(records.keys == key)
    first, *groups = np.split(wanted, np.searchsorted(wanted, marks))
    if len(first):
        raise ValueError("results come before any increment")
    kind, frequency = StepKind(), 0.0
    for mark, rows in zip(marks.tolist(), groups, strict=True):
        words = records.of_one(mark).tolist()
        if records.keys[mark] == _INCREMENT:
            procedure, step, increment = map(int, words[4:7])
            kind = StepKind(_PROCEDURES.get(procedure, "unknown"), step, increment, words[0])
            frequency = words[9]
        elif any(words[2:]):  # Only a mode of vibration has a mass.
            hertz = hertz_of(words[1])
            kind = StepKind("mode", kind.solver_step, frequency=hertz, mode=int(words[0]))
        else:
            kind = StepKind(
                "buckling", kind.solver_step, mode=int(words[0]), buckling_factor=words[1]
            )
        if not len(rows):
            continue
        direct, shear = records.table(_headers(records, rows[:1]), 7)[0, 5:]
        if (
            key != _TENSORS["PE"]
            and records.sizes[rows[0]] == 2 * (direct + shear)
            and not kind.mode
        ):
            kind = StepKind("harmonic", kind.solver_step, kind.increment, frequency=frequency)
        yield kind, rows


def _label(kind: StepKind) -> str:
    which = f"increment {kind.increment}" if kind.mode is None else f"mode {kind.mode}"
    return f"step {kind.solver_step}, {which}"


def _headers(records: Records, rows: Integers) -> Integers:
    """The last before each."""
    places = np.searchsorted(records.headers, rows) - 1
    if places.min() < 0:
        raise ValueError("a result has no header")
    return records.headers[places]


def _values(records: Records, rows: Integers, part: int, name: str) -> list[Values]:
    """`part` is 0 for the real one, and 1 for the imaginary one, which follows it in a record."""
    with _reading(name):
        headers = _headers(records, rows)
        stated = records.table(headers, 7).astype(np.int64)
        axes = records.local_axes
        turned = np.isin(headers, _headers(records, axes) if len(axes) else [])
        forms = stated[:, [3, 5, 6]] @ [100, 10, 1]
        groups = []
        for form in np.unique(forms).tolist():
            location, order = _LOCATIONS.get(form // 100), _ORDERS.get(divmod(form % 100, 10))
            if location and order:
                chosen = forms == form
                stored = records.table(rows[chosen], len(order) * (1 + part))[:, -len(order) :]
                points = _points(location, stated[chosen], turned[chosen])
                groups.append(held(points, Layout(order, name).tensors(stored)))
        return groups


def _points(location: Location, stated: Integers, turned: Array) -> Points:
    """A header has the element or the node, the point within, and a shell's section point."""
    ids, within, section = stated[:, :3].T
    numbers, codes = np.unique(section, return_inverse=True)
    layers = Labels(codes, tuple(str(n or "") for n in numbers.tolist())) if section.any() else None
    own_axes = turned | (section > 0)
    return Points(
        location,
        ids,
        True,
        within=within if "-" in location else None,
        layers=layers,
        own_axes=own_axes if own_axes.any() else None,
    )
