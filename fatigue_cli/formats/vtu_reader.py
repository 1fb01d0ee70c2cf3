"""VTU: unstructured grids in VTK's XML format.

meshio is not used here. It drops component names, keeps the cells of only one piece, and can
exchange two arrays of raw appended data without a word, so that syz is read as sxy.
"""

from collections import defaultdict
from functools import partial

import numpy as np

from fatigue_cli.formats.named_arrays import Choice, NamedArray
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.vtk_grid import EXPORT_AGAIN, checked_mesh, stress_field
from fatigue_cli.formats.vtk_xml import Element, VtkXml
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Location

_SECTIONS: dict[Location, tuple[str, str]] = {
    "node": ("PointData", "NumberOfPoints"),
    "element": ("CellData", "NumberOfCells"),
}


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    xml = VtkXml(source)
    pieces = xml.root.find("UnstructuredGrid", "Piece")
    if not pieces:
        cause = f"it is a VTK file of type {xml.root.attributes.get('type')}, with no grid"
        raise InputError(source.name, cause, "Give the .vtu files of an unstructured grid.")
    arrays = [array for location in _SECTIONS for array in _arrays(xml, pieces, location)]
    return stress_field(_mesh(xml, pieces), arrays, choice, source)


def _count(xml: VtkXml, element: Element, key: str, default: str = "") -> int:
    typed = element.attributes.get(key, "").strip() or default
    if not (typed.isascii() and typed.isdigit() and len(typed) < 13):
        raise InputError(f"{xml.source.name}, line {element.line}", f"bad {key}", EXPORT_AGAIN)
    return int(typed)


def _mesh(xml: VtkXml, pieces: list[Element]) -> Mesh:
    parts = [(np.empty((0, 3)), np.empty(0, np.int64), np.zeros(1, np.int64), np.empty(0, "u1"))]
    first_node = first_entry = 0
    for piece in pieces:
        nodes, cells = _count(xml, piece, "NumberOfPoints"), _count(xml, piece, "NumberOfCells")
        lists = {each.attributes.get("Name"): each for each in piece.find("Cells", "DataArray")}
        coordinates = piece.find("Points", "DataArray")
        if not coordinates or not {"connectivity", "offsets", "types"} <= lists.keys():
            where = f"{xml.source.name}, line {piece.line}"
            raise InputError(where, "the piece lacks its points or its cells", EXPORT_AGAIN)
        ends = xml.values(lists["offsets"], cells).astype(np.int64)
        connectivity = xml.values(lists["connectivity"], int(ends[-1]) if cells else 0)
        parts.append(
            (
                xml.values(coordinates[0], 3 * nodes).reshape(nodes, 3),
                connectivity.astype(np.int64) + first_node,
                ends + first_entry,
                xml.values(lists["types"], cells),
            )
        )
        first_node, first_entry = first_node + nodes, first_entry + len(connectivity)
    positions, connectivity, offsets, types = map(np.concatenate, zip(*parts, strict=True))
    return checked_mesh(positions, connectivity, offsets, types, xml.source)


def _arrays(xml: VtkXml, pieces: list[Element], location: Location) -> list[NamedArray]:
    section, count = _SECTIONS[location]
    filled = [piece for piece in pieces if _count(xml, piece, count)]
    parts: dict[str, list[tuple[Element, int]]] = defaultdict(list)
    for piece in filled:
        for array in piece.find(section, "DataArray"):
            parts[array.attributes.get("Name", "")].append((array, _count(xml, piece, count)))
    arrays = []
    for name, stored in parts.items():
        first = stored[0][0]
        width = _count(xml, first, "NumberOfComponents", "1")
        named = (first.attributes.get(f"ComponentName{column}") for column in range(min(width, 9)))
        load = partial(_load, xml, stored, width, len(filled))
        arrays.append(NamedArray(name, location, width, load, tuple(filter(None, named))))
    return arrays


def _load(xml: VtkXml, stored: list[tuple[Element, int]], width: int, pieces: int) -> Array:
    if len(stored) != pieces:
        where = f"{xml.source.name}, line {stored[0][0].line}"
        raise InputError(where, "this array is not in every piece exactly once", EXPORT_AGAIN)
    return np.concatenate(
        [xml.values(array, count * width).reshape(count, width) for array, count in stored]
    )
