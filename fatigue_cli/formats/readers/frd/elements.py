"""The element block of a CalculiX .frd file, turned into VTK's types and node order."""

from typing import BinaryIO, NamedTuple

import numpy as np

from fatigue_cli.formats.fixed_width import BadNumber, integers
from fatigue_cli.formats.readers.frd.blocks import (
    BINARY_SINGLE,
    Broken,
    id_width,
    pass_text_block,
)
from fatigue_cli.formats.sources import bytes_left
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import offsets_of

_SHAPES = dict(
    enumerate(
        (
            SHAPES[name]
            for name in (
                *("hexahedron", "wedge", "tetra", "hexahedron20", "wedge15", "tetra10"),
                *("triangle", "triangle6", "quad", "quad8", "line", "line3"),
            )
        ),
        start=1,
    )
)
_SIZES = np.array([0, *(shape.nodes for shape in _SHAPES.values())])
_VTK_TYPES = np.array([0, *(shape.vtk_type for shape in _SHAPES.values())], np.uint8)
# The file has the midside nodes of the upright edges before those of the top face.
_TO_VTK_ORDER = {
    4: [*range(12), 16, 17, 18, 19, 12, 13, 14, 15],
    5: [*range(9), 12, 13, 14, 9, 10, 11],
}
_BINARY_HEADER = 4


class Elements(NamedTuple):
    node_ids: Integers
    offsets: Integers
    types: Array
    ids: Integers
    materials: Integers


def read_elements(file: BinaryIO, count: int, encoding: int) -> Elements:
    """Read the block that starts here. A composite shell is counted once, and has many layers."""
    binary = encoding >= BINARY_SINGLE
    headers, node_ids = _binary(file, count) if binary else _text(file, count, id_width(encoding))
    while binary and _element_follows(file):
        more_headers, more_ids = _binary(file, max(count, 1), may_end=True)
        headers, node_ids = np.hstack([headers, more_headers]), np.append(node_ids, more_ids)
    ids, kinds, materials = headers
    offsets = offsets_of(_SIZES[kinds])
    for kind, order in _TO_VTK_ORDER.items():
        starts = offsets[:-1][kinds == kind, None]
        node_ids[starts + np.arange(len(order))] = node_ids[starts + np.array(order)]
    return Elements(node_ids, offsets, _VTK_TYPES[kinds], ids, materials)


def _text(file: BinaryIO, count: int, width: int) -> tuple[Integers, Integers]:
    """An element is a line ` -1` with id, type, group and material, then lines ` -2` of nodes."""
    start = file.tell()
    end, after = pass_text_block(file, start), file.tell()
    file.seek(start)
    text = np.frombuffer(file.read(end - start).replace(b"\r", b"") + b" " * 32, np.uint8)
    file.seek(after)
    ends = np.flatnonzero(text == ord("\n"))
    starts = np.concatenate([[0], ends + 1])[:-1]
    heads = text[starts + 2] == ord("1")
    fields, spare = np.divmod(np.where(heads, 0, ends - starts - 3), width)
    if heads.sum() < count or spare.any() or (fields < 0).any() or not heads[:1].all():
        raise Broken(f"the block does not hold the {count} elements of its header", start)
    before = offsets_of(fields)
    field_starts = np.repeat(starts + 3 - width * before[:-1], fields) + width * np.arange(
        before[-1]
    )
    windows = np.lib.stride_tricks.sliding_window_view(text, width + 1)
    try:
        ids = integers(windows[starts[heads] + 3][:, :width])
        kinds = integers(windows[starts[heads] + 3 + width][:, :5])
        node_ids = integers(windows[field_starts][:, :width])
    except BadNumber as bad:
        raise Broken(f"in this block of elements, {bad}", start) from None
    sizes = np.diff(before[:-1][heads], append=before[-1])
    if not np.isin(kinds, list(_SHAPES)).all() or not np.array_equal(sizes, _SIZES[kinds]):
        raise Broken("an element of this block has an unknown type or too few nodes", start)
    try:
        materials = integers(windows[starts[heads] + 13 + width][:, :5])
    except BadNumber:  # Not every program that writes the format gives one.
        materials = np.zeros_like(ids)
    return np.array([ids, kinds, materials]), node_ids


def _element_follows(file: BinaryIO) -> bool:
    """No text has the bytes of a small number."""
    start = file.read(8)
    file.seek(-len(start), 1)
    return len(start) == 8 and int.from_bytes(start[4:], "little") in _SHAPES


def _binary(file: BinaryIO, count: int, may_end: bool = False) -> tuple[Integers, Integers]:
    """An element is its id, type, group and material, then its nodes. Read them in runs."""
    start = file.tell()
    most = min(bytes_left(file) // 4, count * (_BINARY_HEADER + int(_SIZES.max())))
    words, used = np.frombuffer(file.read(4 * most), "<i4"), 0
    headers, node_ids = [words[:0].reshape(0, 3)], [words[:0]]
    while count:
        kind = int(words[used + 1]) if used + 1 < len(words) else 0
        if may_end and used and kind not in _SHAPES:
            break
        length = _BINARY_HEADER + _SHAPES[kind].nodes if kind in _SHAPES else len(words) + 1
        run = min(count, (len(words) - used) // length, 4096)
        if not run:
            raise Broken("the block of elements is incomplete or has an unknown type", start)
        records = words[used : used + run * length].reshape(run, length)
        run = int(np.argmax(records[:, 1] != kind)) or run
        headers.append(records[:run, [0, 1, 3]])
        node_ids.append(records[:run, _BINARY_HEADER:].ravel())
        used, count = used + run * length, count - run
    file.seek(start + 4 * used)
    return np.concatenate(headers, dtype=np.int64).T, np.concatenate(node_ids, dtype=np.int64)
