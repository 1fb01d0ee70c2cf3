"""The mesh and the sets of an Abaqus results file. Its ids run through all instances."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fatigue_cli.formats.meshes import Cells, group_by_id, ids_in, mesh_of
from fatigue_cli.formats.readers.abaqus.deck import cells_of, kind_of_element
from fatigue_cli.formats.readers.abaqus.records import Records
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.mesh import Group, Mesh

_ELEMENT, _NODE, _NODE_SET, _ELEMENT_SET, _LONG_NAME = 1900, 1901, 1931, 1933, 1940


def mesh_in(records: Records, name: str) -> Mesh:
    rows = np.flatnonzero(records.keys == _NODE)
    nodes = records.table(rows, min(int(records.sizes[rows].min()), 4))
    ids, blocks = nodes[:, 0].astype(np.int64), list(_blocks(records))
    return mesh_of(name, nodes[:, 1:], blocks, ids, partial(_groups, records, ids, ids_in(blocks)))


def _blocks(records: Records) -> Iterator[Cells]:
    rows = np.flatnonzero(records.keys == _ELEMENT)
    types = records.texts(records.table(rows, 2)[:, 1])
    for name in dict.fromkeys(types.tolist()):
        if kind := kind_of_element(name.decode("latin-1").strip()):
            table = records.table(rows[types == name], 2 + kind[1]).astype(np.int64)
            yield cells_of(kind[0], np.delete(table, 1, axis=1))


def _groups(records: Records, node_ids: Integers, cell_ids: Integers) -> list[Group]:
    """A name of over 8 characters is a number, and stands in full in a record of its own."""

    def text_of(words: Floats) -> str:
        return b"".join(records.texts(words).tolist()).decode("latin-1").strip()

    names = map(records.of_one, np.flatnonzero(records.keys == _LONG_NAME).tolist())
    long_names, groups = {str(int(words[0])): text_of(words[1:]) for words in names}, []
    for first in np.flatnonzero(np.isin(records.keys, (_NODE_SET, _ELEMENT_SET))).tolist():
        key, members = records.keys[first], [records.of_one(first)[1:]]
        while records.keys[first + len(members)] == key + 1:
            members.append(records.of_one(first + len(members)))
        name, of_cells = text_of(records.of_one(first)[:1]), bool(key == _ELEMENT_SET)
        ids = cell_ids if of_cells else node_ids
        groups.append(
            group_by_id("set", long_names.get(name, name), of_cells, np.concatenate(members), ids)
        )
    return groups
