"""Distinct hot spots: points that are worse than everything around them."""

from dataclasses import replace

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.points import Points

RADIUS_OF_DIAGONAL = 0.05


def search_radius(points: Points, asked: float | None = None) -> float | None:
    """As asked, or else a twentieth of the diagonal of the box around the points, in mm."""
    if asked is not None or points.positions is None:
        return asked
    extent = [np.ptp(axis) for axis in points.positions.T]
    return RADIUS_OF_DIAGONAL * float(np.linalg.norm(extent))


def hot_spots(severity: Floats, points: Points, radius: float | None, most: int) -> Integers:
    """Rows of the worst places with a severity above zero, the worst first.

    A hot spot has no worse point within `radius`, and none that it shares a cell with (for
    values in cells, a node). Among equals the first row wins. With no mesh, nothing says which
    points are neighbours, and these are simply the worst points.
    """
    if points.several_to_a_place:
        rows = np.sort(points.worst_rows(severity))
        worst = replace(points[rows], within=None, layers=None)
        return rows[hot_spots(severity[rows], worst, radius, most)]
    mesh, positions = points.mesh, points.positions
    if mesh is None or positions is None:
        threshold = np.partition(severity, -min(most, len(severity)))[-min(most, len(severity))]
        return _worst_first(severity, (severity >= threshold) & (severity > 0))[:most]
    on_cells = points.on_cells
    row_at = points.on_mesh(np.arange(len(points)))
    leaders = np.full(len(mesh.nodes if on_cells else mesh.types), -1)
    peaks = severity > 0
    _keep_peaks(severity, row_at, mesh.connectivity, mesh.offsets, on_cells, leaders, peaks)
    candidates = _worst_first(severity, peaks)
    spots = np.empty(min(most, len(candidates)), np.int64)
    return spots[: _keep_apart(severity, positions, candidates, radius or 0.0, spots)]


def highest_rows(ranking: Array, rows: Integers, most: int) -> Integers:
    """Of these rising rows, up to so many that rank highest. They stay in rising order."""
    if len(rows) <= most:
        return rows
    return np.sort(rows[np.argpartition(ranking[rows], -most)[-most:]])


def _worst_first(severity: Floats, chosen: Array) -> Integers:
    rows = np.flatnonzero(chosen)
    return rows[np.argsort(-severity[rows], kind="stable")]


@inlined
def _is_worse(severity: float, row: int, than_severity: float, than_row: int) -> bool:
    return severity > than_severity or (severity == than_severity and row < than_row)


@kernel
def _keep_peaks(
    severity: Floats,
    row_at: Integers,
    connectivity: Integers,
    offsets: Integers,
    on_cells: bool,
    leaders: Integers,
    peaks: Array,
) -> None:
    """Points meet in a cell, or at a node. All but the leader of a meeting are no peak."""
    for cell in range(len(offsets) - 1):
        for entry in range(offsets[cell], offsets[cell + 1]):
            node = connectivity[entry]
            row, meeting = (row_at[cell], node) if on_cells else (row_at[node], cell)
            leader = leaders[meeting]
            if row < 0 or row == leader:
                continue
            if leader < 0:
                leaders[meeting] = row
            elif _is_worse(severity[row], row, severity[leader], leader):
                leaders[meeting], peaks[leader] = row, False
            else:
                peaks[row] = False


@kernel
def _keep_apart(
    severity: Floats, positions: Floats, candidates: Integers, radius: float, spots: Integers
) -> int:
    spot_count = 0
    for rank in range(len(candidates)):
        if spot_count == len(spots):
            break
        row, alone = candidates[rank], True
        # The worse candidates come first, since they rule out most at little cost.
        for turn in range(rank + len(severity)):
            other = candidates[rank - 1 - turn] if turn < rank else turn - rank
            if _is_worse(severity[other], other, severity[row], row):
                squared = 0.0
                for axis in range(3):
                    squared += (positions[other, axis] - positions[row, axis]) ** 2
                if squared <= radius * radius:
                    alone = False
                    break
        if alone:
            spots[spot_count] = row
            spot_count += 1
    return spot_count
