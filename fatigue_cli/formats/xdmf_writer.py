"""XDMF, with its arrays in an HDF5 file beside it.

That file is `name.xdmf.h5`, since `name.h5` is usually the result itself. Tensors have nine
components: the standard and its readers disagree on the order of six.
"""

from typing import Any, BinaryIO
from xml.etree import ElementTree

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.result import Result

_XDMF_TYPES = {
    "vertex": 1,
    "line": 2,
    "triangle": 4,
    "quad": 5,
    "tetra": 6,
    "pyramid": 7,
    "wedge": 8,
    "hexahedron": 9,
    "line3": 34,
    "quad9": 35,
    "triangle6": 36,
    "quad8": 37,
    "tetra10": 38,
    "pyramid13": 39,
    "wedge15": 40,
    "wedge18": 41,
    "hexahedron20": 48,
    "hexahedron27": 50,
}
_FULL_TENSOR = [0, 3, 5, 3, 1, 4, 5, 4, 2]


def write(result: Result, file: BinaryIO, companion: BinaryIO, companion_name: str) -> None:
    mesh = result.points.mesh
    assert mesh is not None
    document = ElementTree.Element("Xdmf", Version="3.0")
    grid = ElementTree.SubElement(ElementTree.SubElement(document, "Domain"), "Grid", Name="part")
    centre = "Cell" if result.points.location == "element" else "Node"
    with hdf5.creating(companion) as root:

        def add(tag: str, name: str, values: Array, **attributes: Any) -> None:
            root[name] = values
            ElementTree.SubElement(
                ElementTree.SubElement(grid, tag, attributes),
                "DataItem",
                Dimensions=" ".join(map(str, values.shape)),
                NumberType="Float" if values.dtype.kind == "f" else "Int",
                Precision=str(values.itemsize),
                Format="HDF",
            ).text = f"{companion_name}:/{name}"

        cells = str(len(mesh.types))
        add("Topology", "cells", _topology(mesh), TopologyType="Mixed", NumberOfElements=cells)
        add("Geometry", "nodes", mesh.nodes, GeometryType="XYZ")
        for name, values in result.maps():
            if values.itemsize < 4:
                values = values.astype(np.int32)
            kind, values = (
                ("Tensor", values[:, _FULL_TENSOR]) if values.ndim == 2 else ("Scalar", values)
            )
            add("Attribute", name, values, Name=name, AttributeType=kind, Center=centre)
    ElementTree.indent(document)
    ElementTree.ElementTree(document).write(file, "utf-8", xml_declaration=True)


def _topology(mesh: Mesh) -> Array:
    """Each cell's type and nodes. Vertices and straight lines also state their count of nodes."""
    lookup = np.zeros(256, np.int64)
    lookup[[SHAPES[name].vtk_type for name in _XDMF_TYPES]] = list(_XDMF_TYPES.values())
    types, starts = lookup[mesh.types], mesh.offsets[:-1]
    counted = types <= _XDMF_TYPES["line"]
    return np.insert(
        mesh.connectivity,
        np.concatenate([starts, starts[counted]]),
        np.concatenate([types, np.diff(mesh.offsets)[counted]]),
    )
