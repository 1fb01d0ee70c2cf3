import numpy as np
import pytest

from fatigue_cli.methods.surface import outer_surface
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Mesh
from tests import plates, vtk_oracle
from tests.samples import FORK

AREAS = {
    "triangle": 0.5,
    "quad": 1,
    "hexahedron": 6,
    "tetra": 1.5 + 3**0.5 / 2,
    "wedge": 3 + 2**0.5,
}


@pytest.mark.parametrize("name", [name for name, shape in SHAPES.items() if shape.faces])
def test_the_faces_of_vtks_reference_cells_are_whole(name):
    shape, family = SHAPES[name], name.rstrip("0123456789")
    nodes = vtk_oracle.reference_cell(shape.vtk_type)
    if family == "pyramid":  # Its parametric space is a cube, so put the apex over a corner.
        corners = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1.0]])
        middles = (corners[[0, 1, 2, 3, 0, 1, 2, 3]] + corners[[1, 2, 3, 0, 4, 4, 4, 4]]) / 2
        nodes = np.vstack([corners, middles])[: shape.nodes]
    mesh = Mesh(
        nodes, np.arange(shape.nodes), np.array([0, shape.nodes]), np.array([shape.vtk_type])
    )
    a, b, c = nodes[outer_surface(mesh).triangles.T]
    area = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    assert area == pytest.approx(AREAS.get(family, 2 + 2**0.5))


def test_the_surface_of_the_sample_is_closed_and_has_two_holes_through_it(load):
    triangles = outer_surface(load(FORK)[0].points.mesh).triangles
    edges = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    distinct, uses = np.unique(edges, axis=0, return_counts=True)
    assert (uses == 2).all()
    assert len(np.unique(triangles)) - len(distinct) + len(triangles) == 2 - 2 * 2


def test_each_triangle_lies_on_its_own_cell():
    mesh = plates.block("hexahedron", (3, 2, 2))
    triangles, cells = outer_surface(mesh)
    assert len(triangles) == len(cells) == 2 * 2 * (6 + 6 + 4)
    corners = mesh.connectivity.reshape(-1, 8)[cells]
    assert (triangles[:, :, None] == corners[:, None]).any(axis=2).all()
