"""Gmsh: tensors as $NodeData, $ElementData or $ElementNodeData.

meshio is not used here. It keeps only the last step, and drops $ElementNodeData.
"""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.components import USUAL_ORDER, Layout
from fatigue_cli.formats.named_arrays import Choice, NamedArray, choose_names, layout_of
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.gmsh.model import Block, model_in
from fatigue_cli.formats.readers.gmsh.sections import Cursor, GmshFile, Section
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, held, keyed_field, within_cells
from fatigue_cli.formats.readers.records import record_starts
from fatigue_cli.formats.scanning import whole_numbers
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.field import StressField
from fatigue_cli.model.ids import rows_of
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import at_time


class _Data(NamedTuple):
    """One step of a view, or one partition of that. Its values begin at `start`."""

    section: Section
    view: str
    time: float
    step: int
    width: int
    rows: int
    start: int


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    file, views = GmshFile(source), defaultdict(list)
    for section in file.sections:
        if section.name in ("NodeData", "ElementData", "ElementNodeData"):
            data = _header(file, section)
            views[data.view].append(data)
    tensors = [view for view, listed in views.items() if listed[0].width in USUAL_ORDER]
    chosen = choose_names(tensors, choice, source.name, views)
    (mesh, blocks), notes, kinds = model_in(file), [], []
    steps: list[KeyedStep] = []
    for view in chosen:
        array = NamedArray(view, "point", views[view][0].width, np.empty(0).__getitem__)
        layout, note = layout_of(array, choice, source.name, bool((mesh.dimensions == 3).any()))
        notes.append(note)
        for listed in _by_step(file, views[view]):
            label = f"{view}, time {listed[0].time:.10g}"
            steps.append((label, partial(_values, file, listed, blocks, layout)))
            kinds.append(at_time(listed[0].time))
    is_tensor = all(views[view][0].width == 9 for view in chosen)
    field = replace(
        keyed_field(source.name, steps), notes=tuple(notes), shear="tensor" if is_tensor else None
    )
    if len(partitions := {owner for block in blocks for owner in block.partitions}) == 1:
        cause = f"{source.name} has only partition {partitions.pop()}"
        field = field.warning(
            "left-out", f"{cause}. If the model has others, save all in one file."
        )
    return on_own_mesh(field.with_kinds(kinds), mesh, source.name)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return model_in(GmshFile(source))[0]


def _by_step(file: GmshFile, view: list[_Data]) -> list[list[_Data]]:
    """The sections of one step cover other points. One that starts over is of an appended view."""
    by_step, seen = defaultdict(list), Counter[tuple[object, ...]]()
    for data in view:
        start = file.listing.read(data.start, data.start + 64)
        first_id = start[:4] if file.is_binary else b"".join(start.split()[:1])
        seen[key := (data.step, data.time, data.rows, first_id)] += 1
        by_step[data.step, data.time, seen[key] if data.rows else 1].append(data)
    return list(by_step.values())


def _header(file: GmshFile, section: Section) -> _Data:
    """Three lists of tags, each after its count: texts, reals and whole numbers."""
    lines = re.finditer(rb"[^\n]*\n", file.listing.read(section.start, section.start + 4096))
    try:
        texts, reals, wholes = ([next(lines) for _ in range(int(next(lines)[0]))] for _ in range(3))
        step, width, rows = (int(line[0]) for line in wholes[:3])
        view = decode(texts[0][0]).strip().strip('"') if texts else ""
        time = float(reals[0][0]) if reals else 0.0
    except (ValueError, StopIteration, RuntimeError):
        raise file.listing.fault(
            section.start, f"the tags of ${section.name} are incomplete"
        ) from None
    return _Data(section, view, time, step, width, rows, section.start + wholes[-1].end())


def _values(
    file: GmshFile, listed: list[_Data], blocks: list[Block], layout: Layout
) -> list[Values]:
    groups, width = [], len(layout.order)
    for data in listed:
        with file.numbers(data.section, data.start) as cursor:
            if data.section.name == "ElementNodeData":
                groups += _at_element_nodes(cursor, data.rows, blocks, layout, file.is_binary)
                continue
            ids, stored = cursor.rows(data.rows, ("i4", 1), ("f8", width))
            points = Points(
                "node" if data.section.name == "NodeData" else "element", ids.ravel(), True
            )
            groups.append(held(points, layout.tensors(stored)))
    return groups


def _at_element_nodes(
    cursor: Cursor, count: int, blocks: list[Block], layout: Layout, is_binary: bool
) -> list[Values]:
    """A record is an element, its count of nodes, and a tensor for each."""
    words, each = cursor.rest(), len(layout.order) * (2 if is_binary else 1)
    starts = record_starts(words, lambda at: 2 + each * int(np.nan_to_num(words[at + 1])), 1)[:-1]
    ids, groups = whole_numbers(words[starts]), []
    if ids is None or len(ids) != count:
        raise ValueError
    for block in blocks:
        rows = rows_of(ids, block.ids)
        own, nodes = starts[rows >= 0], block.nodes[rows[rows >= 0]]
        if len(own):
            # A view may be of a lower order than its elements, and so only at their corners.
            (size,) = np.unique(words[own + 1]).astype(np.int64).tolist()
            stored = words[own[:, None] + np.arange(2, 2 + each * size)]
            tensors = layout.tensors(
                (stored.view("<f8") if is_binary else stored).reshape(-1, len(layout.order))
            )
            groups.append(held(within_cells(ids[rows >= 0], size, nodes[:, :size]), tensors))
            count -= len(own)
    if count:
        raise ValueError
    return groups
