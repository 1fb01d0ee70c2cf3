"""The nodes, elements and physical groups of a Gmsh file, in version 2 or 4.1."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.meshes import Cells, NodeOrder, mesh_of
from fatigue_cli.formats.readers.gmsh.sections import Cursor, GmshFile
from fatigue_cli.formats.scanning import whole_numbers
from fatigue_cli.formats.text import decode
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Group, Mesh, offsets_of

_NODES_OF_TYPES = {
    "vertex": {15: 1},
    "line": {1: 2, 8: 3, 26: 4, 27: 5},
    "triangle": {2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15},
    "quad": {3: 4, 16: 8, 10: 9, 36: 16, 37: 25},
    "tetra": {4: 4, 11: 10, 29: 20, 30: 35},
    "pyramid": {7: 5, 19: 13, 14: 14},
    "wedge": {6: 6, 18: 15, 13: 18},
    "hexahedron": {5: 8, 17: 20, 12: 27, 92: 64, 93: 125},
}
_TYPES = {kind: (family, n) for family, own in _NODES_OF_TYPES.items() for kind, n in own.items()}
_FIRST_CUBIC_TYPE = 20
_IN_ONE_FILE = "Save all partitions in one file: set Mesh.PartitionSplitMeshFiles to 0."
_ORDER = NodeOrder(
    {
        "tetra": "01 12 20 03 23 13",
        "pyramid": "01 03 04 12 14 23 24 34",
        "wedge": "01 02 03 12 14 25 34 35 45 0143 0253 1254",
        "hexahedron": "01 03 04 12 15 23 26 37 45 47 56 67 0123 0154 0374 1265 2376 4567 01234567",
    }
)


class Block(NamedTuple):
    """`nodes` are in Gmsh's order. `physical` has the tags of each element's groups.

    Version 2 names the `partitions` that own its elements.
    """

    kind: int
    ids: Integers
    nodes: Integers
    physical: Integers
    partitions: frozenset[int] = frozenset()


def model_in(file: GmshFile) -> tuple[Mesh, list[Block]]:
    if len(file.named("Nodes")) != 1 or len(file.named("Elements")) != 1:
        remedy = "Save the views with their mesh: set PostProcessing.SaveMesh to 1."
        raise file.listing.fault(0, "it does not have one mesh", remedy)
    with file.numbers(file.named("Nodes")[0]) as cursor:
        node_ids, positions = _old_nodes(cursor) if file.is_old else _nodes(cursor)
    physical = {} if file.is_old else _entities(file)
    with file.numbers(file.named("Elements")[0]) as cursor:
        old = _old_binary_blocks if file.is_binary else _old_text_blocks
        blocks = list(old(cursor) if file.is_old else _blocks(cursor, physical))
    cells = list(map(_cells, blocks))
    return mesh_of(
        file.listing.name, positions, cells, node_ids, lambda: _groups(file, blocks)
    ), blocks


def _cells(block: Block) -> Cells:
    family = _TYPES[block.kind][0]
    last = SHAPES[family].nodes if block.kind >= _FIRST_CUBIC_TYPE else None
    return _ORDER.cells(family, block.nodes[:, :last], block.ids)


def _old_nodes(cursor: Cursor) -> tuple[Integers, Array]:
    ids, positions = cursor.rows(cursor.count_on_a_line(), ("i4", 1), ("f8", 3))
    return ids.ravel(), positions


def _nodes(cursor: Cursor) -> tuple[Integers, Array]:
    ids, positions = [], []
    for _ in range(cursor.whole(4, "u8")[0]):
        dimension, _, is_parametric = cursor.whole(3, "i4").tolist()
        ids.append(cursor.whole(count := cursor.one("u8"), "u8"))
        positions.append(cursor.rows(count, ("f8", 3 + dimension * is_parametric))[0][:, :3])
    return np.concatenate(ids), np.concatenate(positions)


def _entities(file: GmshFile) -> dict[tuple[int, int], Integers]:
    """The physical tags of each, by its dimension and tag."""
    physical = {}
    for section in file.named("Entities"):
        with file.numbers(section) as cursor:
            for dimension, count in enumerate(cursor.whole(4, "u8")):
                for _ in range(count):
                    tag = cursor.one("i4")
                    cursor.rows(1, ("f8", 6 if dimension else 3))
                    physical[dimension, tag] = cursor.whole(cursor.one("u8"), "i4")
                    cursor.whole(cursor.one("u8") if dimension else 0, "i4")
    for section in file.named("PartitionedEntities"):
        with file.numbers(section) as cursor:
            stated, held = _read_partitions(cursor, physical)
        if held < stated:
            cause = f"it is only {held} of the {stated} partitions of a model"
            raise file.listing.fault(section.start, cause, _IN_ONE_FILE)
    return physical


def _read_partitions(cursor: Cursor, physical: dict[tuple[int, int], Integers]) -> tuple[int, int]:
    """Adds to `physical`. It gives how many partitions the model has, and how many are here."""
    stated, partitions = cursor.one("u8"), defaultdict[int, set[int]](set)
    cursor.whole(2 * cursor.one("u8"), "i4")
    for dimension, count in enumerate(cursor.whole(4, "u8")):
        for _ in range(count):
            tag, parents_dimension, _ = cursor.whole(3, "i4").tolist()
            partitions[dimension].update(cursor.whole(cursor.one("u8"), "i4").tolist())
            cursor.rows(1, ("f8", 6 if dimension else 3))
            tags = cursor.whole(cursor.one("u8"), "i4")
            # A border between partitions has the tags of the solid that it lies in.
            physical[dimension, tag] = tags if dimension == parents_dimension else tags[:0]
            cursor.whole(cursor.one("u8") if dimension else 0, "i4")
    return stated, len(partitions[max(partitions)]) if partitions else stated


def _blocks(cursor: Cursor, physical: dict[tuple[int, int], Integers]) -> Iterator[Block]:
    for _ in range(cursor.whole(4, "u8")[0]):
        dimension, tag, kind = cursor.whole(3, "i4").tolist()
        ids, nodes = cursor.rows(cursor.one("u8"), ("u8", 1), ("u8", _TYPES[kind][1]))
        tags = physical.get((dimension, tag), np.empty(0, np.int64))
        yield Block(kind, ids.ravel(), nodes, np.broadcast_to(tags, (len(ids), len(tags))))


def _old_text_blocks(cursor: Cursor) -> Iterator[Block]:
    """A line is an id, a type, a count of tags, those tags, and the nodes."""
    count, words = cursor.count_on_a_line(), whole_numbers(cursor.rest())
    lengths = cursor.line_lengths[cursor.line_lengths > 0][1:]
    if words is None or len(lengths) != count or offsets_of(lengths)[-1] != len(words):
        raise ValueError
    yield from _old_records(
        words, offsets_of(lengths)[:-1], lengths, words[offsets_of(lengths)[:-1] + 1], 3
    )


def _old_binary_blocks(cursor: Cursor) -> Iterator[Block]:
    """A run is a type, a count and a count of tags; then each element's id, tags and nodes."""
    count, words = cursor.count_on_a_line(), cursor.rest().astype(np.int64)
    runs, at = [], 0
    while at < len(words):
        kind, size, tags = words[at : at + 3].tolist()
        length = 1 + tags + _TYPES[kind][1]
        if min(size, tags) < 0 or at + 3 + size * length > len(words):
            raise ValueError
        runs.append((at + 3, size, length, kind))
        at += 3 + size * length
    firsts, sizes, lengths, kinds = np.array(runs, np.int64).reshape(-1, 4).T
    if sizes.sum() != count:
        raise ValueError
    firsts, lengths, kinds, before = (
        np.repeat(a, sizes) for a in (firsts, lengths, kinds, offsets_of(sizes)[:-1])
    )
    yield from _old_records(
        words, firsts + (np.arange(count) - before) * lengths, lengths, kinds, 1
    )


def _old_records(
    words: Array, starts: Array, lengths: Array, kinds: Array, first_tag: int
) -> Iterator[Block]:
    for kind in dict.fromkeys(kinds.tolist()):
        own, size = starts[kinds == kind], _TYPES[kind][1]
        tags = lengths[kinds == kind] - size - first_tag
        if tags.min() < 0 or (first_tag == 3 and not np.array_equal(tags, words[own + 2])):
            raise ValueError
        nodes = words[(own + first_tag + tags)[:, None] + np.arange(size)]
        physical = np.where(tags > 0, words[own + first_tag], 0)[:, None]
        owners = words[own[tags > 3] + first_tag + 3]
        yield Block(
            kind, words[own], nodes, physical, frozenset(np.unique(owners[owners > 0]).tolist())
        )


def _groups(file: GmshFile, blocks: list[Block]) -> list[Group]:
    """One with no name goes by its dimension and tag, as in `volume7`."""
    text = "".join(
        decode(file.listing.read(*section[1:])) for section in file.named("PhysicalNames")
    )
    names = {
        (int(d), int(tag)): name for d, tag, name in re.findall(r'(\d) +(\d{1,9}) +"(.*)"', text)
    }
    members, first = defaultdict(list), 0
    for block in blocks:
        dimension = SHAPES[_TYPES[block.kind][0]].dimension
        for tag in filter(None, np.unique(block.physical).tolist()):
            unnamed = f"{('point', 'curve', 'surface', 'volume')[dimension]}{tag}"
            rows = first + np.flatnonzero((block.physical == tag).any(axis=1))
            members[names.get((dimension, tag), unnamed)].append(rows)
        first += len(block.ids)
    return [Group("set", name, True, np.concatenate(rows)) for name, rows in members.items()]
