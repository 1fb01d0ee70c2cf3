"""Which of a spectrum's regions each point lies in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fatigue_cli.formats.spectrum_file import DutyFile
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.field import StressField
from fatigue_cli.model.findings import warning
from fatigue_cli.model.points import Points
from fatigue_cli.model.selection import is_of_cells, select

Members = tuple[int, ...]
"""Positions in the spectrum's list of regions."""


def memberships(file: DutyFile, field: StressField) -> Iterator[tuple[Members, Array]]:
    """Each combination of regions that occurs, and the mask of its points.

    Regions of elements are compared by their elements. So a node on the face between two of them
    is in no overlap, but in two masks.
    """
    points, regions = field.points, file.duty.regions or []
    at_nodes = not points.on_cells and points.mesh is not None and not points.mesh.is_cloud
    of_cells = [
        row
        for row, region in enumerate(regions)
        if at_nodes and all(is_of_cells(selector, points) for selector in region.where)
    ]
    masks = [_selected(file, row, field) for row in range(len(regions))]
    for region, mask in zip(regions, masks, strict=True):
        if not mask.any():
            message = f'No point of the region "{region.title}" is checked.'
            file.document.warnings.append(warning("empty-region", message))
    others = [row for row in range(len(regions)) if row not in of_cells]
    by_points = list(_partition(others, [masks[row] for row in others], len(points)))
    for outer, nodes in _by_cells(file, of_cells, field):
        for inner, mask in by_points:
            if (both := nodes & mask).any():
                yield tuple(sorted(outer + inner)), both


def _selected(file: DutyFile, row: int, field: StressField) -> Array:
    """Where points were left out, a region may well have none."""
    where, region = file.document.where(("regions", row, "where")), (file.duty.regions or [])[row]
    masks = [select(one, field, f"{where},", bool(field.left_out)) for one in region.where]
    return np.any(masks, axis=0)


def _by_cells(
    file: DutyFile, rows: list[int], field: StressField
) -> Iterator[tuple[Members, Array]]:
    mesh, unclaimed = field.points.mesh, np.ones(len(field.points), bool)
    if rows and mesh is not None:
        ids = np.arange(len(mesh.types)) if mesh.cell_ids is None else mesh.cell_ids
        cells = replace(field, points=Points("element", ids, True, mesh, parts=mesh.cell_parts))
        masks = [_selected(file, row, cells) for row in rows]
        for members, chosen in _partition(rows, masks, len(ids)):
            # Beams, rigid links and skins touch a solid's nodes, but have no say in its material.
            chosen &= bool(members) | (mesh.dimensions == mesh.dimensions.max())
            nodes = mesh.nodes_of(chosen)[field.points.places]
            unclaimed &= ~nodes
            yield members, nodes
    yield (), unclaimed


def _partition(
    rows: Sequence[int], masks: Sequence[Array], size: int
) -> Iterator[tuple[Members, Array]]:
    labels: Integers = np.zeros(size, np.int64)
    members: list[Members] = [()]
    for row, mask in zip(rows, masks, strict=True):
        before, positions = np.unique(labels[mask], return_inverse=True)
        labels[mask] = len(members) + positions
        members += [(*members[label], row) for label in before]
    return ((members[label], labels == label) for label in np.unique(labels))
