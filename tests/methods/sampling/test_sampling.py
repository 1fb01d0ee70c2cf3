from dataclasses import replace

import numpy as np
import pytest
from vtkmodules.vtkCommonDataModel import vtkGenericCell

from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.methods.sampling.locator import Locator
from fatigue_cli.methods.sampling.normals import inward_normals
from fatigue_cli.methods.sampling.shape_functions import SIMPLEX_AXES
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.mesh import Mesh
from tests import patch, plates, vtk_oracle
from tests.samples import FORK, PATCH

# VTK's pyramid of 13 nodes is not the solvers': it cannot hold a quadratic field.
CONTINUA = [s for s in SHAPES.values() if s.dimension > 1 and s.name != "pyramid13"]


def vtk_weights(shape, places):
    cell, weights = vtkGenericCell(), np.zeros((len(places), shape.nodes))
    cell.SetCellType(shape.vtk_type)
    for place, own in zip(places, weights, strict=True):
        cell.InterpolateFunctions(place, own)
    return weights


def normals_of(mesh, cuts=None):
    return inward_normals(mesh, Locator(mesh).across, cuts)


def node_at(mesh, *place):
    return np.linalg.norm(mesh.nodes - place, axis=1).argmin()


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("shape", CONTINUA, ids=lambda shape: shape.name)
def test_the_weights_in_a_curved_cell_are_those_of_vtk(shape, mirror):
    random, flat = np.random.default_rng(shape.vtk_type), [1, 1, shape.dimension == 3]
    inner = random.random((400, 3)) * flat
    inner = inner[inner[:, : SIMPLEX_AXES[shape.linear.name]].sum(axis=1) < 1]
    nodes = vtk_oracle.reference_cell(shape.vtk_type).copy()
    if shape.linear.name == "pyramid":
        nodes[4] = 0.5, 0.5, 1
        inner[:, 2] *= 0.9
    nodes += random.uniform(-0.03, 0.03, nodes.shape) * flat
    nodes = 100 + nodes * [mirror, 3, 0.5] @ np.linalg.qr(random.normal(size=(3, 3)))[0]
    cell = np.arange(shape.nodes), np.array([0, shape.nodes]), np.array([shape.vtk_type], np.uint8)
    locator, expected = Locator(Mesh(nodes, *cell)), vtk_weights(shape, inner)
    assert locator.locate(expected @ nodes).weights == pytest.approx(expected, abs=1e-8)
    assert locator.locate(nodes).weights == pytest.approx(np.eye(shape.nodes), abs=1e-6)
    beyond = vtk_weights(shape, inner * [0, 1, 1] - [0.05, 0, 0]) @ nodes
    assert not locator.locate(beyond).inside.any()


def test_a_quadratic_pyramid_holds_a_quadratic_field():
    random, edges = np.random.default_rng(0), ["01", "12", "23", "30", "04", "14", "24", "34"]
    corners = np.array([[0, 0, 0], [2, 0, 0], [2, 1, 0], [0, 1, 0], [0.7, 0.2, 3]])
    nodes = np.vstack([corners, *((corners[int(a)] + corners[int(b)]) / 2 for a, b in edges)])
    places = np.vstack([nodes, random.dirichlet(np.ones(5), 200) @ corners])
    field = np.einsum("pi,ij,pj->p", places + 1, random.normal(size=(3, 3)), places)
    locator = Locator(Mesh(nodes, np.arange(13), np.array([0, 13]), np.array([27], np.uint8)))
    assert locator.locate(places).interpolate(field[:13]) == pytest.approx(field, abs=1e-8)


@pytest.mark.parametrize("name", ["quad", "quad8", "hexahedron", "hexahedron20", "hexahedron27"])
def test_a_graded_mesh_holds_what_is_in_the_plate_and_nothing_else(name):
    mesh = plates.holed(name, 11)
    places = np.random.default_rng(1).uniform(0, [7, 7, 1], (3000, 3)) * [1, 1, "hex" in name]
    distance = np.hypot(places[:, 0], places[:, 1])
    clear = (abs(distance - 1) > 0.02) & (abs(distance - 8) > 0.05)
    found = Locator(mesh).locate(places)
    assert np.array_equal(found.inside[clear], ((distance > 1) & (distance < 8))[clear])
    assert found.interpolate(mesh.nodes)[found.inside] == pytest.approx(places[found.inside])
    assert np.isnan(found.interpolate(mesh.nodes)[~found.inside]).all()


def test_a_path_stays_in_the_body_that_it_starts_from():
    one = plates.block("quad", (1, 1))
    both = Mesh(
        np.vstack([one.nodes, one.nodes + np.array([0.9, 0, 0])]),
        np.concatenate([one.connectivity, one.connectivity + 4]),
        np.array([0, 4, 8]),
        np.tile(one.types, 2),
    )
    places = np.array([[0.5, 0.5, 0], [0.95, 0.5, 0], [1.5, 0.5, 0]])
    assert Locator(both).locate(places, 0).cells.tolist() == [0, 0, -1]
    assert Locator(both).locate(places, 4).cells.tolist() == [-1, 1, 1]


@pytest.mark.parametrize("name", ["quad", "quad9", "hexahedron", "hexahedron20"])
@pytest.mark.parametrize("mirror", [1, -1])
def test_normals_of_a_hole_are_radial_and_a_corner_has_one_for_each_face(name, mirror):
    mesh = plates.holed(name, 8)
    mesh = replace(mesh, nodes=mesh.nodes * [mirror, 1, 1])
    normals, height = normals_of(mesh), 0.5 * ("hex" in name)
    node = node_at(mesh, mirror * 0.707, 0.707, height)
    assert normals.at(node) == pytest.approx(unit(np.array([[mirror, 1.0, 0]])))
    corner = normals.at(node_at(mesh, mirror, 0, 0))
    assert len(corner) == SHAPES[name].dimension
    assert min(np.linalg.norm(corner - [mirror, 0, 0], axis=1)) < 1e-9
    assert not len(normals.at(node_at(mesh, mirror * 2, 2, height)))
    cut = normals_of(mesh, mesh.nodes[None, :, 1] == 0)
    assert not len(cut.at(node_at(mesh, mirror * 3, 0, height)))


@pytest.mark.parametrize("opening", [0, 30, 90])
def test_a_sharp_notch_has_its_bisector(opening):
    mesh = plates.block("quad", (2, 2))
    mesh = replace(mesh, nodes=np.vstack([mesh.nodes, [0, 0.5, 0]]))
    mouth, lift = node_at(mesh, 0, 0.5, 0), 0.5 * np.tan(np.radians(opening / 2))
    mesh.connectivity[:4][mesh.connectivity[:4] == mouth] = 9
    mesh.nodes[[mouth, 9], 1] += [0.99 * lift, -0.99 * lift]
    assert normals_of(mesh).at(node_at(mesh, 0.5, 0.5, 0)) == pytest.approx(np.array([[1, 0, 0]]))


def test_a_crack_tip_with_quarter_points_keeps_its_direction():
    mesh = plates.block("quad8", (2, 2))
    flank = [node_at(mesh, 0, 0.5, 0), node_at(mesh, 0.25, 0.5, 0)]
    mesh.nodes[flank[1], 0] = 0.375
    for twin, node in enumerate(flank, len(mesh.nodes)):
        mesh.connectivity[:8][mesh.connectivity[:8] == node] = twin
    mesh = replace(mesh, nodes=np.vstack([mesh.nodes, mesh.nodes[flank]]))
    assert normals_of(mesh).at(node_at(mesh, 0.5, 0.5, 0)) == pytest.approx(np.array([[1, 0, 0]]))


def test_every_normal_of_the_fork_leads_into_it(load):
    body = Body(load(FORK)[0], "test")
    nodes, inward = body.normals
    real = np.isfinite(inward[..., 0])
    assert real[:, 0].all()
    places = body.mesh.nodes[nodes, None] + 0.3 * inward
    assert body.locate(places[real]).inside.mean() > 0.999
    smooth = real.sum(axis=1) == 1
    assert not body.locate(body.mesh.nodes[nodes[smooth]] - inward[smooth, 0]).inside.any()


def test_a_solved_patch_has_hookes_stress_between_its_nodes(load):
    body = Body(load(PATCH)[0], "test")
    stresses = body.stresses(body.mesh.centres())
    # The solver's own nodal stresses of the 20-node brick are 0.023% high.
    assert stresses[0] == pytest.approx(np.tile(patch.stress(), (6, 1)), rel=3e-4)


def test_means_of_powers_of_the_distance_match_their_integrals():
    line, half, whole = quadrature.line(2), quadrature.half_disc(2), quadrature.disc(2)
    for power in (-0.5, 0, 0.5, 1, 3):
        assert line.mean(line.depth**power) == pytest.approx(2**power / (power + 1))
        for area in (half, whole):
            distance = np.hypot(area.depth, area.aside)
            assert area.mean(distance**power) == pytest.approx(2 * 2**power / (power + 2))
    centroid = half.mean(half.places(np.ones(2), np.array([0, 1]), np.array([1, 0])), axis=0)
    assert centroid == pytest.approx([1, 1 + 8 / (3 * np.pi)])
