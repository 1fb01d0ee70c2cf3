"""The sharp re-entrant corners that carry stress, wherever the hot spots lie."""

import numpy as np

from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.mesh.ranges import Ranges, size_of
from fatigue_cli.assessment.mesh.spot import ACROSS_A_CORNER
from fatigue_cli.methods.mesh.creases import Creases, hollow_creases, share_across, sharp_corners
from fatigue_cli.methods.mesh.facets import around, facets_at
from fatigue_cli.methods.mesh.folds import folded_nodes
from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.result import DAMAGE_LIMIT

RAISED_BY_A_CORNER = 4.0
"""A corner matters if so many times its stress would make it the worst point, or fail it."""
_MOST_PLACES = 30


def loaded_corners(
    outcome: Outcome, ranges: Ranges, corners: Creases, cells: Integers
) -> list[int]:
    """The rows of the most stressed point of each, among those judged, the highest first."""
    points, cases = outcome.points, outcome.judging.locator.cases
    rows, axes = _apart(outcome, *_points_at_corners(outcome, corners, cells))
    if not len(rows):
        return []
    read = np.union1d(rows, [outcome.critical])
    tensors = cases.read_at(read).swapaxes(0, 1).astype(float)
    widest = np.array([ranges.widest(at_a_point) @ at_a_point for at_a_point in tensors])
    reference = size_of(widest)[np.searchsorted(read, outcome.critical)]
    widest = widest[np.searchsorted(read, rows)]
    across = share_across(widest[:, AS_MATRIX], axes)
    if points.own_axes is not None:
        across[points.own_axes[rows]] = 1
    raised = RAISED_BY_A_CORNER * across * (across > ACROSS_A_CORNER)
    matters = raised * size_of(widest) > reference
    if len(unsure := np.flatnonzero(~matters & (raised > 0))):
        values = outcome.judging.at(rows[unsure], raised[unsure])
        matters[unsure] = outcome.judging.rank(values) > DAMAGE_LIMIT
    return sorted(rows[matters].tolist(), key=lambda row: -outcome.values["peak_stress"][row])


def _points_at_corners(
    outcome: Outcome, corners: Creases, cells: Integers
) -> tuple[Integers, Floats]:
    """Their rows, and the direction of the corner's edge at each."""
    points = outcome.points
    places = (cells if points.on_cells else corners.nodes).ravel()
    if not len(places):
        return places, corners.axes
    worst = points.worst_rows(outcome.values["peak_stress"])
    rows = points.on_mesh(np.arange(len(points)), worst)[places]
    # A toe's stress is extrapolated, and so is not that of its corner.
    kept = np.array([row >= 0 and not outcome.judging.locator.rating(row) for row in rows.tolist()])
    return rows[kept], np.repeat(corners.axes, 2, axis=0)[kept]


def corners_of(mesh: Mesh) -> tuple[Creases, Integers]:
    """Those of the solids, or else of the shells, with the two cells that meet at each."""
    dimension = max(int(mesh.dimensions.max()), 2)
    folded = folded_nodes(mesh, dimension)
    cells = around(mesh, folded, 2)
    near = mesh.part(cells)
    facets = facets_at(near, near.part(around(near, folded, 1)).connectivity, dimension)
    corners = sharp_corners(hollow_creases(facets, mesh.nodes, dimension), facets)
    corners = corners.only(np.all(np.isin(corners.nodes, folded), axis=1))
    return corners, cells[facets.cells[corners.facets]]


def _apart(outcome: Outcome, rows: Integers, axes: Floats) -> tuple[Integers, Floats]:
    """The most stressed, each beyond the hot spots' radius from the others. Their rows rise."""
    positions, chosen = outcome.points.positions, list[int]()
    assert positions is not None
    left = np.argsort(-outcome.values["peak_stress"][rows], kind="stable")
    while len(left) and len(chosen) < _MOST_PLACES:
        chosen.append(left[0])
        away = np.linalg.norm(positions[rows[left]] - positions[rows[left[0]]], axis=1)
        left = left[away > (outcome.radius or 0.0)]
    rising = np.array(sorted(chosen, key=rows.__getitem__), np.int64)
    return rows[rising], axes[rising]
