"""CalculiX .frd: nodal stresses, one step for each block of them."""

from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

import numpy as np

from fatigue_cli.formats.components import Layout, order_of
from fatigue_cli.formats.meshes import checked
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.frd import blocks as frd
from fatigue_cli.formats.readers.frd.elements import Elements, read_elements
from fatigue_cli.formats.readers.keyed import mode_warning
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.ids import repeated_row, rows_of
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Points

_MODE_SHAPE = 2
_USUAL = {"stress": ("STRESS",), "strain": ("MESTRAIN", "TOSTRAIN")}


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
        blocks = _chosen(results, choice, source)
        mesh = _mesh(*nodes.read(file), elements, source)
        ids, values = blocks[0].table.read(file)
    if (twice := repeated_row(ids)) is not None:
        raise InputError(source.name, f"node {ids[twice]} is listed twice", frd.RUN_AGAIN)
    unread = {blocks[0]: (ids, values)}
    steps = [
        Step(source.name, block_of_step.label, partial(_read, source, block_of_step, ids, unread))
        for block_of_step in blocks
    ]
    notes = [
        f'{source.name}, field "{name}": components as the file names them.'
        for name in dict.fromkeys(block.name for block in blocks)
    ]
    solved = {block_of_step.label for block_of_step in results}
    if skipped := sorted(solved - {block.label for block in blocks}):
        notes.append(
            f"{source.name}: not counted as steps, having no {choice.quantity}: {some(skipped)}."
        )
    field = StressField(Points("node", ids, True), tuple(steps), tuple(notes), shear="tensor")
    has_modes = any(block.is_mode for block in blocks)
    return on_own_mesh(field, mesh, source.name).warning(
        "mode-shapes", *mode_warning(source.name, has_modes)
    )


def read_mesh(source: Source, sources: Sources) -> Mesh:
    with frd.reading(source) as file:
        nodes, elements, _ = _index(file)
        return _mesh(*nodes.read(file), elements, source)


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


def _chosen(results: list[_Results], choice: Choice, source: Source) -> list[_Results]:
    held = dict.fromkeys(
        result.name for result in results if len(order_of(result.components) or ()) == 6
    )
    usual = [name for name in _USUAL[choice.quantity] if name in held][:1]
    ask = "Ask for S, and E for strain, under *EL FILE. Check that CalculiX ended without an error."
    others = dict.fromkeys(result.name for result in results)
    names = choose_names(held if choice.fields else usual, choice, source.name, others, ask)
    return [result for name in names for result in results if result.name == name]


def _mesh(node_ids: Integers, positions: Array, elements: Elements, source: Source) -> Mesh:
    """The elements of a material are a part, as in `part:1`."""
    if (twice := repeated_row(node_ids)) is not None:
        raise InputError(source.name, f"node {node_ids[twice]} is listed twice", frd.RUN_AGAIN)

    def groups() -> list[Group]:
        material_of_element = elements.materials
        return [
            Group("part", str(k), True, np.flatnonzero(material_of_element == k))
            for k in np.unique(material_of_element)
            if k
        ]

    cells = rows_of(elements.node_ids, node_ids), elements.offsets, elements.types
    mesh = Mesh(positions.astype(np.float64), *cells, node_ids, elements.ids, groups=groups)
    return checked(mesh, source.name)


def _read(
    source: Source,
    block: _Results,
    ids: Integers,
    unread: dict[_Results, tuple[Integers, Array]],
    rows: slice,
) -> Array:
    """The first block was parsed for its ids, and waits in `unread`."""
    where, order = f"{source.name}, {block.label}", order_of(block.components)
    if order is None or len(order) != 6:
        raise InputError(where, "its components are no tensor", frd.RUN_AGAIN)
    with frd.reading(source) as file:
        own_ids, values = unread.pop(block) if block in unread else block.table.read(file)
    if not np.array_equal(own_ids, ids):
        cause = "this step has stresses at other nodes than the first step"
        examples = some(np.setxor1d(own_ids, ids), 5) or "their order"
        raise InputError(where, f"{cause} ({examples})", "Ask for the same nodes in every step.")
    return Layout(order, where).tensors(values)[rows]
