"""Which points of a body lie on its surface, and are selected."""

from dataclasses import replace

import numpy as np

from fatigue_cli.assessment.locate.distance.probe import Probe
from fatigue_cli.assessment.open.selection import narrowed
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import LeftOut, StressField

_OF_KIND, _OF_PLACE = ("type:", "layer:"), ("box:", "ids:", "nodes:")


def whole_body(options: ExportOptions) -> ExportOptions:
    """How to read exports that are to be sampled. Elements not to be averaged must go at once."""

    def at_once(selector: str) -> bool:
        typed = selector.lower().replace(" ", "")
        return typed.startswith(_OF_KIND) or (options.average and not typed.startswith(_OF_PLACE))

    include = options.include if all(map(at_once, options.include)) else ()
    exclude = tuple(filter(at_once, options.exclude))
    return replace(options, include=include, exclude=exclude, surface=False)


def checked_surface(
    probe: Probe, options: ExportOptions, asked_by: str
) -> tuple[StressField, Integers]:
    """The selected points of the surface, and their rows in the body's field."""
    body, applied = probe.body, whole_body(options)
    include = () if applied.include else options.include
    exclude = [selector for selector in options.exclude if selector not in applied.exclude]
    field = narrowed(body.field, include, exclude, False, False)
    places, mesh = field.points.places, body.mesh
    assert places is not None
    solid = mesh.nodes_of(mesh.dimensions == body.locator.dimension)[places]
    outer = np.isin(places, probe.normals.nodes)
    if not outer.any():
        cause = "none of the points lies on the surface"
        raise InputError(asked_by, cause, "Check --include and --symmetry.")
    field = leaving_out(field, ~solid, "of shells or beams, which have no depth", False)
    field = leaving_out(field, solid & ~outer, "below the surface, by --distance", True)
    return field.at(outer), body.row_of_node[places[outer]]


def leaving_out(field: StressField, mask: Array, reason: str, expected: bool) -> StressField:
    omitted = LeftOut.of("point", reason, np.flatnonzero(mask), field.points.name_of)
    return field.without([omitted], expected)
