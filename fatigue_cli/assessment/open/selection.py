"""From the points that were exported to those that are checked: selection and averaging."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from fatigue_cli.formats.placing import accounted
from fatigue_cli.methods.averaging import nodal_means
from fatigue_cli.methods.surface import outer_surface
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import LeftOut, Step, StressField, require_finite
from fatigue_cli.model.selection import is_of_cells, of_nodes, select


def narrowed(
    field: StressField, include: Sequence[str], exclude: Sequence[str], average: bool, surface: bool
) -> StressField:
    """Elements are chosen before averaging, so that what is left out has no part in a mean."""
    if average:
        of_cells = partial(is_of_cells, points=field.points)
        first = include if all(map(of_cells, include)) else ()
        field = _averaged(_selected(field, first, list(filter(of_cells, exclude))))
        include, exclude = () if first else include, [one for one in exclude if not of_cells(one)]
    field = _selected(field, include, exclude)
    return _on_the_surface(field) if surface else field


def _selected(field: StressField, include: Sequence[str], exclude: Sequence[str]) -> StressField:
    wanted = {f"by --exclude {_short(one)}": ~select(one, field, "--exclude") for one in exclude}
    if include:
        inside = np.any([select(one, field, "--include") for one in include], axis=0)
        wanted = {f"outside --include {_short(', '.join(include))}": inside} | wanted
    return _keeping(field, wanted)


def _short(selector: str) -> str:
    return selector if len(selector) < 80 else f"{selector[:72]}..."


def _keeping(field: StressField, wanted: dict[str, Array]) -> StressField:
    """`wanted` has, by the reason for each, the masks that a point must be in."""
    kept, omissions = np.ones(len(field.points), bool), []
    for reason, mask in wanted.items():
        rows = np.flatnonzero(kept & ~mask)
        omissions.append(LeftOut.of("point", reason, rows, field.points.name_of))
        kept &= mask
        if not kept.any():
            cause = f"no point is left: the last are left out {reason}"
            raise InputError(field.steps[0].file, cause, "Leave out less.")
    return field.selected(kept).without(omissions, expected=True)


def _on_the_surface(field: StressField) -> StressField:
    points, mesh = field.points, field.points.mesh
    if mesh is None or mesh.is_cloud:
        raise InputError("--surface", "it needs a mesh, and the export has none", "Give --mesh.")
    if mesh.dimensions.max() < 3:
        return field.noting("The mesh has no solids, so every point is on its surface.")
    outer = np.zeros(len(mesh.nodes), bool)
    outer[outer_surface(mesh).triangles] = True
    return _keeping(field, {"below the surface, by --surface": of_nodes(outer, points)})


def _averaged(field: StressField) -> StressField:
    points = field.points
    if points.location == "node":
        return field.noting("The stresses are at nodes already, so --average changes nothing.")
    if points.own_axes is not None and points.own_axes.any():
        rows = np.flatnonzero(points.own_axes)
        cause = (
            f"{counted(len(rows), 'point')}, such as {points.name_of(rows[0])}, are in element axes"
        )
        remedy = "Such stresses cannot be added. Leave them out, as with --exclude type:shell."
        raise InputError("--average", cause, remedy)
    if points.mesh is None or points.mesh.is_cloud:
        if points.location != "element-node":
            raise InputError(
                "--average", "it needs a mesh, and the export has none", "Give --mesh."
            )
        points = replace(points, mesh=None, mesh_rows=None, node_rows=None)
    elif len(np.unique(points.mesh.dimensions[points.places])) > 1:
        cause = "the stresses are of solids, shells or lines together, which do not average"
        raise InputError("--average", cause, "Choose one kind, as with --include type:solid.")
    nodes, means = nodal_means(points)
    steps = tuple(
        step.through(partial(_mean, means, points.ids, step, number))
        for number, step in enumerate(field.steps, start=1)
    )
    averaged = replace(field, points=nodes, steps=steps, all_points=None)
    # Only the corners may have values. What else has none was told of already.
    averaged = replace(averaged, points=accounted(averaged).points)
    note = f"The stresses at {len(points)} {points.location}s were averaged at {len(nodes)} nodes."
    if points.location == "element-node":
        return averaged.noting(note)
    caution = "Nothing is extrapolated, so peaks at a surface come out low."
    return averaged.warning("averaged-centres", f"{note} {caution}")


def _mean(means: Any, ids: Array, step: Step, number: int, tensors: Array) -> Array:
    require_finite(tensors, ids, step, number)
    return means @ tensors
