"""CalculiX .frd: nodal stresses, one step for each block of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.formats.components import Layout, order_of
from fatigue_cli.formats.meshes import checked
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.placing import on_own_mesh
from fatigue_cli.formats.readers.frd import blocks as frd
from fatigue_cli.formats.readers.frd.elements import Elements
from fatigue_cli.formats.readers.frd.index import Results, index
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.field import EVERY_POINT, Step, StressField
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.ids import repeated_row, rows_of
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import StepKind, with_increments

_USUAL = {"stress": ("STRESS", "ZZSTR"), "strain": ("MESTRAIN", "TOSTRAIN")}
_TRANSVERSE_SHEAR = 1e-3
"""Of the largest stress. Plane and axisymmetric elements have only rounding errors there."""


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    with frd.reading(source) as file:
        nodes, elements, results = index(file)
        blocks = _chosen(results, choice, source)
        mesh = _mesh(*nodes.read(file), elements, source)
        ids, values = blocks[0].table.read(file)
    if (twice := repeated_row(ids)) is not None:
        raise InputError(source.name, f"node {ids[twice]} is listed twice", frd.RUN_AGAIN)
    unread = {blocks[0]: (ids, values)}
    by_name = {(block.name, block.number): block for block in results}

    def step_of(block: Results) -> Step:
        return Step(source.name, block.label, partial(_read, source, block, ids, unread))

    steps = list(map(step_of, blocks))
    for number, block in enumerate(blocks):
        if block.kind.kind == "harmonic" and choice.quantity == "stress":
            if (imaginary := by_name.get((f"{block.name}I", block.number))) is None:
                cause = f"its field {block.name} is harmonic, and has no imaginary part"
                raise InputError(f"{source.name}, {block.label}", cause, "Read STRESS.")
            steps[number] = replace(steps[number], imaginary=step_of(imaginary))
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
    field = field.with_kinds(_kinds(blocks))
    field = on_own_mesh(field, mesh, source.name)
    if choice.quantity == "strain":
        return field
    return replace(field, warnings=(*field.warnings, *_of_unexpanded_cells(field, mesh)))


def _kinds(blocks: list[Results]) -> Iterator[StepKind]:
    for name in dict.fromkeys(block.name for block in blocks):
        yield from with_increments([block.kind for block in blocks if block.name == name])


def _of_unexpanded_cells(field: StressField, mesh: Mesh) -> Iterator[Finding]:
    """CalculiX solves beams and shells as solids. OUTPUT=2D keeps only a mean over the section."""
    name, dimensions, places = field.steps[0].file, mesh.dimensions, field.points.places
    if (dimensions == 3).all():
        return
    remedy = "Write the stresses with OUTPUT=3D."
    on_lines = (mesh.nodes_of(dimensions == 1) & ~mesh.nodes_of(dimensions > 1))[places]
    # A spring is a line too, and has no stress at all.
    if on_lines.any() and any(step.read(EVERY_POINT)[on_lines].any() for step in field.steps):
        cause = "Their values are section forces, or stresses with no bending."
        yield warning("section-forces", f"{name} has beams that are not expanded. {cause} {remedy}")
    on_faces = mesh.nodes_of(dimensions == 2)
    if not on_faces[places].any():
        return
    tensors = (abs(step.read(EVERY_POINT)[on_faces[places]]) for step in field.steps)
    is_sheared = (one[:, 4:].max() > _TRANSVERSE_SHEAR * one.max() for one in tensors)
    if np.ptp(mesh.nodes[on_faces, 2]) > 0 or any(is_sheared):
        cause = "That keeps the stress of the middle surface, and loses the bending."
        yield warning("no-bending", f"{name} has shells written with OUTPUT=2D. {cause} {remedy}")


def read_mesh(source: Source, sources: Sources) -> Mesh:
    with frd.reading(source) as file:
        nodes, elements, _ = index(file)
        return _mesh(*nodes.read(file), elements, source)


def _chosen(results: list[Results], choice: Choice, source: Source) -> list[Results]:
    held = dict.fromkeys(
        result.name for result in results if len(order_of(result.components) or ()) == 6
    )
    usual = [name for name in _USUAL[choice.quantity] if name in held][:1]
    ask = "Ask for S, and E for strain, under *EL FILE. Check that CalculiX ended without an error."
    others = dict.fromkeys(result.name for result in results)
    if usual and not choice.fields:
        choice = replace(choice, fields=tuple(usual))
    names = choose_names(held if choice.fields else [], choice, source.name, others, ask)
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
    block: Results,
    ids: Integers,
    unread: dict[Results, tuple[Integers, Array]],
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
