"""From stresses that are not at the corner nodes to those nodes."""

import numpy as np

from fatigue_cli.methods.mesh.facets import cells_with
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.points import Points

_LEAST_SPREAD = 0.1
_OF_A_STRAIGHT_LINE = 1.5
"""Toward the surface of a notch, the stress rises faster than a line through the centres does."""


def at_nodes(points: Points, matrices: Floats, nodes: Integers) -> Floats:
    """At the rising `nodes`: the mean of what the cells there have, or NaN if there is nothing.

    A cell with no values at its nodes gives the mean of those inside it.
    """
    assert points.mesh is not None
    assert points.places is not None
    rows, targets = np.arange(len(points)), points.places
    if points.on_cells and points.node_rows is not None and (points.node_rows >= 0).any():
        targets = points.node_rows
    elif points.on_cells:
        cells = points.mesh.part(points.places)
        rows, targets = np.repeat(rows, np.diff(cells.offsets)), cells.connectivity
    weights = targets == nodes[:, None]
    with np.errstate(invalid="ignore"):
        return np.tensordot(weights / weights.sum(axis=1, keepdims=True), matrices[rows], 1)


def gap_to_the_surface(points: Points, matrices: Floats, hot: int) -> float | None:
    """How far S1 of the `hot` point, which is 1, may be from what the nodes would have.

    None where the values lie in one layer of cells, and so show no gradient across it.
    """
    assert points.places is not None
    direction = np.linalg.eigh(matrices[hot])[1][:, 2]
    along = matrices @ direction @ direction
    if points.node_rows is not None and points.node_rows[hot] >= 0:
        return abs(1 - float(along[points.node_rows == points.node_rows[hot]].mean()))
    in_its_cell = points.places == points.places[hot]
    if in_its_cell.sum() > 1:  # The outer integration points lie about halfway to the nodes.
        return abs(1 - float(along[in_its_cell].mean()))
    return _from_the_centre(points, along, hot)


def _from_the_centre(points: Points, along: Floats, hot: int) -> float | None:
    """By a straight line through the centres of the cells that touch the hot one."""
    assert points.mesh is not None
    assert points.places is not None
    assert points.positions is not None
    cells = points.mesh.part(points.places).linear()
    its_corners = cells.part(np.array([hot])).connectivity
    touching = cells_with(cells, its_corners)
    offsets = points.positions[touching] - points.positions[hot]
    corners = points.mesh.nodes[its_corners] - points.positions[hot]
    # In the cell's own proportions, so that a thin layer of cells counts as a direction too.
    _, sizes, axes = np.linalg.svd(corners, full_matrices=False)
    to_own = (axes.T / np.maximum(sizes, 1e-30))[:, : cells.dimensions[hot]]
    if np.linalg.matrix_rank(offsets @ to_own, _LEAST_SPREAD) < cells.dimensions[hot]:
        return None
    slope = np.linalg.lstsq(offsets @ to_own, along[touching] - 1, rcond=None)[0]
    return _OF_A_STRAIGHT_LINE * float((corners @ to_own @ slope).max())
