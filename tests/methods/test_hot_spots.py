import numpy as np
import pytest

from fatigue_cli.methods.hot_spots import hot_spots
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points

SIDE = 41


def plate(location="node"):
    nodes = np.indices((SIDE, SIDE, 1), float).reshape(3, -1).T.copy()
    first = np.arange(SIDE**2).reshape(SIDE, SIDE)[:-1, :-1].ravel()
    cells = first[:, None] + [0, SIDE, SIDE + 1, 1]
    mesh = Mesh(nodes, cells.ravel(), 4 * np.arange(len(cells) + 1), np.full(len(cells), 9, "u1"))
    return Points(location, np.arange(len(nodes if location == "node" else cells)), mesh=mesh)


@pytest.mark.parametrize("radius", [0, 3, 10])
@pytest.mark.parametrize(("location", "shift"), [("node", 0), ("element", 0.5)])
def test_each_hill_counts_once_though_the_flank_of_one_tops_another(location, shift, radius):
    points, tops = plate(location), np.array([[8, 8, 0], [30, 12, 0], [15, 32, 0]]) + shift
    distances = np.linalg.norm((points.positions[:, None] - tops)[..., :2], axis=2)
    severity = (np.array([100, 10, 1]) * np.exp(-(distances**2) / 12)).sum(axis=1)
    found = hot_spots(severity, points, radius, 10)
    assert points.positions[found, :2].tolist() == tops[:, :2].tolist()


@pytest.mark.parametrize("seed", range(4))
def test_hot_spots_equal_a_search_of_all_pairs(seed):
    points, radius = plate(), 1.0 + 2 * seed
    severity = np.random.default_rng(seed).integers(0, 300, len(points)).astype(float)
    ranked = np.argsort(-severity, kind="stable")
    gaps = points.positions[ranked, None] - points.positions[ranked]
    near = (np.linalg.norm(gaps, axis=2) <= radius) | (np.abs(gaps).max(axis=2) <= 1)
    expected = ranked[~np.tril(near, -1).any(axis=1)]
    assert hot_spots(severity, points, radius, 1000).tolist() == expected.tolist()


def test_a_uniform_field_is_one_place_and_an_undamaged_one_is_none():
    assert hot_spots(np.ones(SIDE**2), plate(), 2, 10).tolist() == [0]
    assert hot_spots(np.zeros(SIDE**2), plate(), 2, 10).tolist() == []


def test_with_no_mesh_they_are_the_worst_points():
    points = Points("point", np.arange(5))
    assert hot_spots(np.array([1.0, 5, 0, 5, 2]), points, 0, 3).tolist() == [1, 3, 4]
