"""The quick look at a large mesh misses no corner that the full search finds."""

import numpy as np
import pytest

from fatigue_cli.assessment.mesh.corners import corners_of
from fatigue_cli.methods.mesh import folds
from tests import plates
from tests.meshes import solved
from tests.samples import FORK


def edges_of(mesh):
    return sorted(map(tuple, corners_of(mesh)[0].nodes.tolist()))


@pytest.mark.parametrize(
    "export",
    [FORK, *map(solved, ["sharp-bracket_tet4_100", "sharp-bracket_hex20_40", "toe-45_hex20_100"])],
    ids=lambda path: path.stem,
)
def test_on_solids(load, monkeypatch, export):
    mesh = load(export)[0].points.mesh
    in_full = edges_of(mesh)
    monkeypatch.setattr(folds, "_NOT_WORTH_A_LOOK", 0)
    assert in_full
    assert edges_of(mesh) == in_full
    assert len(folds.folded_nodes(mesh, 3)) < len(mesh.nodes)


@pytest.mark.parametrize("name", ["quad", "quad8", "hexahedron"])
@pytest.mark.parametrize("most_cells", [0, 1000])
def test_an_ell_has_one_corner(monkeypatch, name, most_cells):
    monkeypatch.setattr(folds, "_NOT_WORTH_A_LOOK", most_cells)
    square = plates.block(name, (6, 6))
    ((_, rows, nodes),) = square.cells_by_shape()
    ell = square.part(rows[(square.nodes[nodes].mean(axis=1)[:, :2] < 0.5).any(axis=1)])
    (edge,) = edges_of(ell)
    np.testing.assert_allclose(ell.nodes[list(edge), :2], 0.5)
