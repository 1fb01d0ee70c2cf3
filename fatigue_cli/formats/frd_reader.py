"""CalculiX .frd: nodal stresses, one step for each block of them."""

from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

import numpy as np

from fatigue_cli.formats import frd_blocks as frd
from fatigue_cli.formats.components import Layout, order_of
from fatigue_cli.formats.frd_elements import Elements, read_elements
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, counted, some, suggest
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points, repeated_id, rows_of

_MODE_SHAPE = 2


@dataclass(frozen=True)
class _Results:
    name: str
    label: str
    is_mode: bool
    components: tuple[str, ...]
    table: frd.NodeTable


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    with frd.reading(source) as file:
        nodes, elements, results = _index(file)
        blocks = _chosen(results, choice.fields or ("STRESS",), source)
        node_ids, positions = nodes.read(file)
        ids = blocks[0].table.read(file)[0]
    points = _points(ids, node_ids, positions, elements, source)
    steps = [Step(source.name, each.label, partial(_read, source, each, ids)) for each in blocks]
    notes = [
        f'{source.name}, field "{name}": components as the file names them.'
        for name in dict.fromkeys(block.name for block in blocks)
    ]
    solved = {each.label for each in results}
    if skipped := sorted(solved - {block.label for block in blocks}):
        notes.append(f"{source.name}: not counted as steps, having no stress: {some(skipped)}.")
    warnings = []
    if missing := len(node_ids) - len(ids):
        warnings.append(f"{source.name} has no stress at {counted(missing, 'node')} of its mesh.")
    if any(block.is_mode for block in blocks):
        warnings.append(f"{source.name} holds mode shapes, whose stresses have no true scale.")
    return StressField(points, tuple(steps), tuple(notes), tuple(warnings))


def _index(file: BinaryIO) -> tuple[frd.NodeTable, Elements, list[_Results]]:
    nodes, elements, results, solver_step = None, None, [], ""
    while (line := frd.next_line(file)).strip() != b"9999":
        key = line[:6].strip()
        if key == b"2C" and nodes is None:
            count, encoding = frd.whole_number(line[24:36]), frd.whole_number(line[73:75])
            nodes = frd.pass_node_table(file, count, 3, encoding)
        elif key == b"3C" and elements is None:
            count, encoding = frd.whole_number(line[24:36]), frd.whole_number(line[73:75])
            elements = read_elements(file, count, encoding)
        elif key == b"100C":
            results.append(_results(file, line, solver_step))
        elif line.startswith(b"    1PSTEP"):
            solver_step = f"*STEP {frd.whole_number(line[48:60])}, "
        elif key not in (b"1C", b"1U", b"1P"):
            raise frd.Broken("this record is unknown or out of place")
    if nodes is None or elements is None:
        raise frd.Broken("the file has no block of nodes, or none of elements")
    return nodes, elements, results


def _results(file: BinaryIO, header: bytes, solver_step: str) -> _Results:
    count, encoding = frd.whole_number(header[24:36]), frd.whole_number(header[73:75])
    is_mode = frd.whole_number(header[56:58]) == _MODE_SHAPE
    try:
        label = f"{solver_step}{'frequency' if is_mode else 'time'} {float(header[12:24]):.10g}"
    except ValueError:
        raise frd.Broken("the header of a result has no time") from None
    title = frd.next_line(file)
    if not title.startswith(b" -4"):
        raise frd.Broken("a result has no name")
    components = []
    for _ in range(frd.whole_number(title[13:18])):
        if not (line := frd.next_line(file)).startswith(b" -5"):
            raise frd.Broken("a result lacks the name of a component")
        if line[33:38].strip() != b"1":  # 1 marks a component that is derived, and not stored.
            components.append(line[5:13].decode(errors="replace").strip())
    table = frd.pass_node_table(file, count, len(components), encoding)
    name = title[5:13].decode(errors="replace").strip()
    return _Results(name, label, is_mode, tuple(components), table)


def _chosen(results: list[_Results], fields: tuple[str, ...], source: Source) -> list[_Results]:
    held = {each.name for each in results if len(order_of(each.components) or ()) == 6}
    for name in fields:
        if name.upper() not in held:
            remedy = "Ask for S under *EL FILE, and check that CalculiX ended without an error."
            remedy = remedy if name == "STRESS" else suggest(name, sorted(held)) or remedy
            raise InputError(source.name, f'it has no tensor field "{name}"', remedy)
    return [each for name in fields for each in results if each.name == name.upper()]


def _points(
    ids: Integers, node_ids: Integers, positions: Array, elements: Elements, source: Source
) -> Points:
    for listed in (node_ids, ids):
        if (twice := repeated_id(listed)) is not None:
            raise InputError(source.name, f"node {twice} is listed twice", frd.RUN_AGAIN)
    connectivity, mesh_rows = rows_of(elements.node_ids, node_ids), rows_of(ids, node_ids)
    mesh = Mesh(positions.astype(np.float64), connectivity, elements.offsets, elements.types)
    defect = "a stress is at a node that does not exist" if (mesh_rows < 0).any() else mesh.defect()
    if defect:
        raise InputError(source.name, defect, frd.RUN_AGAIN)
    return Points("node", ids, True, mesh, None if np.array_equal(ids, node_ids) else mesh_rows)


def _read(source: Source, block: _Results, ids: Integers, rows: slice) -> Array:
    where, order = f"{source.name}, {block.label}", order_of(block.components)
    if order is None or len(order) != 6:
        raise InputError(where, "its components are no tensor", frd.RUN_AGAIN)
    with frd.reading(source) as file:
        own_ids, values = block.table.read(file)
    if not np.array_equal(own_ids, ids):
        cause = "this step has stresses at other nodes than the first step"
        examples = some(np.setxor1d(own_ids, ids), 5) or "their order"
        raise InputError(where, f"{cause} ({examples})", "Ask for the same nodes in every step.")
    return Layout(order, where).tensors(values)[rows]
