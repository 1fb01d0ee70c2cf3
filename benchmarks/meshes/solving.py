"""Mesh a part with gmsh, and solve it with CalculiX."""

import subprocess
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import gmsh
import numpy as np

from benchmarks.meshes.parts import Part, at_z0
from fatigue_cli.model.arrays import Floats, Integers

_HEXAHEDRON20 = [*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15]
_WEDGE15 = [*range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11]
_TO_CALCULIX = {11: [*range(8), 9, 8], 17: _HEXAHEDRON20, 18: _WEDGE15}
"""By gmsh's type: where CalculiX has the midside nodes in another order."""
_WEDGES, _TRIANGLES = {6: "C3D6", 18: "C3D15"}, {2: "3", 9: "6"}


class Element(NamedTuple):
    """`name` is that of CalculiX. A `straight` one has its midside nodes off a curved surface."""

    name: str
    order: int
    family: str
    straight: bool = False


ELEMENTS = {
    "tet4": Element("C3D4", 1, "tet"),
    "tet10": Element("C3D10", 2, "tet"),
    "tet10straight": Element("C3D10", 2, "tet", straight=True),
    "hex8": Element("C3D8", 1, "hex"),
    "hex8r": Element("C3D8R", 1, "hex"),
    "hex8i": Element("C3D8I", 1, "hex"),
    "hex20": Element("C3D20", 2, "hex"),
    "hex20r": Element("C3D20R", 2, "hex"),
    "wedge15": Element("C3D15", 2, "wedge"),
    "quad4": Element("4", 1, "quad"),
    "quad8": Element("8R", 2, "quad"),
    "triangle6": Element("6", 2, "triangle"),
}


def solve(part: Part, element: Element, size: float, growth: float, target: Path) -> None:
    """Write the .frd and the .dat of `target`. `size` is in the part's `length`."""
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Verbosity", 0)
        _mesh(part, element, size * part.length, growth)
        target.with_suffix(".inp").write_text("\n".join(_deck(part, element)) + "\n")
    finally:
        gmsh.finalize()
    run = subprocess.run(["ccx", target.stem], cwd=target.parent, capture_output=True, text=True)
    for ending in (".inp", ".sta", ".cvg", ".12d"):
        target.with_suffix(ending).unlink(missing_ok=True)
    if run.returncode or "*ERROR" in run.stdout:  # Such as an element that is inside out.
        target.unlink(missing_ok=True)


def _mesh(part: Part, element: Element, size: float, growth: float) -> None:
    occ, family = gmsh.model.occ, element.family
    tags = [occ.addPoint(*corner[:2], 0) for corner in part.outline]
    curves = [
        occ.addCircleArc(start, occ.addPoint(*corner[2:], 0), end)
        if corner[2:]
        else occ.addLine(start, end)
        for start, end, corner in zip(tags[-1:] + tags[:-1], tags, part.outline, strict=True)
    ]
    face = [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]
    if part.shell:
        face, _ = occ.cut(face, [(2, occ.addDisk(*part.notch[:2], 0, *[part.notch[2]] * 2))])
    elif part.form == "shaft":
        layers = {} if family == "tet" else {"numElements": [8], "recombine": True}
        occ.revolve(face, 0, 0, 0, 1, 0, 0, np.pi / 2, **layers)
    elif family in ("tet", "hex", "wedge"):
        count = 1 if part.form == "slice" else int(np.clip(part.thickness / size, 1, 5))
        layers = {} if family == "tet" else {"numElements": [count], "recombine": True}
        occ.extrude(face, 0, 0, part.thickness, **layers)
    occ.synchronize()

    def size_at(dimension: int, tag: int, x: float, y: float, z: float, _: float) -> float:
        across = np.hypot(y, z) if part.form == "shaft" else y
        away = abs(np.hypot(x - part.notch[0], across - part.notch[1]) - part.notch[2])
        return min(size + growth * away, max(size, 6.0))

    gmsh.model.mesh.setSizeCallback(size_at)
    options = {
        "MeshSizeExtendFromBoundary": 0,
        "MinimumCirclePoints": 3,
        "MinimumCurvePoints": 2,
        "SecondOrderIncomplete": 1,
        "SecondOrderLinear": element.straight,
    }
    for option, value in options.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    if family in ("hex", "quad"):
        gmsh.model.mesh.setRecombine(*face[0])
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.setOrder(element.order)


def _deck(part: Part, element: Element) -> Iterator[str]:
    """CalculiX rejects a number of more than 20 characters, hence the short formats."""
    dimension = 2 if element.family in ("quad", "triangle") else 3
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    places = np.zeros((int(tags.max()) + 1, 3))
    places[tags] = coordinates.reshape(-1, 3)
    kinds, numbers, flat = gmsh.model.mesh.getElements(dimension)
    used = np.unique(np.concatenate(flat)).astype(int)
    yield "*NODE"
    for node, place in zip(used, _bent(places[used], part.shell), strict=True):
        yield f"{node},{place[0]:.8f},{place[1]:.8f},{place[2]:.8f}"
    prefix = "" if dimension == 3 else "S" if part.shell else "CPE"
    for kind, of_kind, nodes in zip(kinds, numbers, flat, strict=True):
        name = _WEDGES.get(kind) or _TRIANGLES.get(kind) or element.name
        yield f"*ELEMENT,TYPE={prefix}{name},ELSET=ALL"
        cells = nodes.reshape(len(of_kind), -1)[:, _TO_CALCULIX.get(kind, slice(None))]
        for number, cell in zip(of_kind, cells, strict=True):
            words = [str(word) for word in (number, *cell)]
            yield ",\n".join(",".join(words[k : k + 16]) for k in range(0, len(words), 16))
    supports = list(part.supports)
    if dimension == 3 and part.form != "shaft":
        sides = part.thickness * (part.form == "slice")
        supports += [(at_z0, "3"), (lambda x, y, z: np.isclose(z, sides, atol=1e-6), "3")]
    yield "*BOUNDARY"
    held = {
        (n, axis) for where, axes in supports for n in used[where(*places[used].T)] for axis in axes
    }
    yield from (f"{node},{axis},{axis}" for node, axis in sorted(held))
    yield "*MATERIAL,NAME=STEEL\n*ELASTIC\n210000,0.3\n*DENSITY\n1"
    yield f"*{'SHELL' if part.shell else 'SOLID'} SECTION,ELSET=ALL,MATERIAL=STEEL"
    if dimension == 2:
        yield f"{part.thickness}"
    yield f"*STEP\n*STATIC\n*DLOAD\nALL,GRAV,{part.weight},0,0,1\n*CLOAD"
    forces = _forces(part, places, used, dimension)
    yield from (f"{n},{axis + 1},{forces[n, axis]:.8e}" for n, axis in np.argwhere(forces))
    yield f"*ELEMENT OUTPUT{',OUTPUT=2D' if prefix == 'CPE' else ''}\nS,NOE"
    yield "*EL PRINT,ELSET=ALL\nS\n*END STEP"


def _bent(places: Floats, radius: float | None) -> Floats:
    if radius in (None, np.inf):
        return places
    x, turn = places[:, 0], places[:, 1] / radius
    return np.stack([x, radius * np.sin(turn), radius * (np.cos(turn) - 1)], axis=1)


def _forces(part: Part, places: Floats, used: Integers, dimension: int) -> Floats:
    """At each node, consistent with the tractions."""
    forces, mesh, around = np.zeros_like(places), gmsh.model.mesh, _neighbours(dimension)
    for kind, numbers, flat in zip(*mesh.getElements(dimension - 1), strict=True):
        facets = flat.reshape(len(numbers), -1).astype(int)
        corners = facets[:, : mesh.getElementProperties(kind)[5]]
        local, weights = mesh.getIntegrationPoints(kind, "Gauss4")
        shapes = mesh.getBasisFunctions(kind, local, "Lagrange")[1].reshape(len(weights), -1)
        slopes = mesh.getBasisFunctions(kind, local, "GradLagrange")[1].reshape(*shapes.shape, 3)
        for where, traction in part.loads:
            for facet in facets[where(*places.T)[corners].all(axis=1)]:
                along, across, _ = np.einsum("gnd,ni->dgi", slopes, places[facet])
                areas = np.cross(along, across if dimension == 3 else [0, 0, part.thickness])
                sizes, at = np.linalg.norm(areas, axis=1), shapes @ places[facet]
                normals = areas / sizes[:, None]
                inside = places[list(set.intersection(*(around[node] for node in facet)))]
                normals *= np.sign(normals.mean(axis=0) @ (at.mean(axis=0) - inside.mean(axis=0)))
                forces[facet] += shapes.T @ (traction(at, normals) * (weights * sizes)[:, None])
    if part.force:
        where, axis, total = part.force
        nodes = used[where(*places[used].T)]
        forces[nodes, axis - 1] += total / len(nodes)
    return forces


def _neighbours(dimension: int) -> dict[int, set[int]]:
    """The nodes that share an element with each node."""
    around = defaultdict(set)
    for _, numbers, flat in zip(*gmsh.model.mesh.getElements(dimension), strict=True):
        for cell in flat.reshape(len(numbers), -1).tolist():
            for node in cell:
                around[node].update(cell)
    return around
