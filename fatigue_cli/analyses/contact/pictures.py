"""What a report draws of one specimen: its tractions, and the field at its hot spot."""

from contextlib import suppress

import numpy as np

from fatigue_cli.analyses.contact.specimen import Specimen
from fatigue_cli.methods.contact.angles import Crack, along_path
from fatigue_cli.methods.contact.planes import Site, first_principal
from fatigue_cli.methods.contact.solution import Solution
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json

_ACROSS = -np.cos(np.linspace(0, np.pi, 301))
_MOST_CURVES = 5
_REACH = 2.5
"""Of the field at the hot spot, in critical distances."""


def picture_of(specimen: Specimen) -> Json:
    """It has a crack if the material has what that takes."""
    name = " ".join(specimen.record[key] for key in ("campaign", "test")).strip()
    picture: Json = {"name": name, "cracks": []}
    distance = specimen.properties.material.critical_distance
    if specimen.solution:
        picture["surface"] = surface_of(specimen.solution)
        distance = distance or specimen.solution.contact.half_width / 10
    reach = _REACH * (distance or 0) * np.linspace(0, 1, 19) ** 2
    picture["field"] = field_of(specimen.sketch, np.append(-reach[:0:-1], reach), reach)
    with suppress(InputError):
        crack = along_path(
            specimen.site, specimen.properties.distance, specimen.properties.limits, -1
        )
        picture["cracks"] = [crack_line("path", crack)]
    return picture


def surface_of(solution: Solution) -> Json:
    """Along the middle of the contact, at a few of the instants."""
    x, instants = solution.contact.half_width * _ACROSS, solution.instants
    at_surface = solution.on_surface(np.outer(x, [1, 0, 0]))
    steps = np.arange(len(instants))
    if len(steps) > _MOST_CURVES:
        unloading = np.linspace(0, 180, _MOST_CURVES)[:, None]
        steps = np.unique(np.abs(instants - unloading).argmin(axis=1))
    return {
        "x": x.tolist(),
        "limit": (solution.contact.friction * at_surface["pressure"][0]).tolist(),
        "instants": instants[steps].tolist(),
        **{key: at_surface[key][steps].tolist() for key in ("shear_traction", "slip")},
    }


def field_of(site: Site, inward: Floats, depth: Floats) -> Json:
    """The peak of the first principal stress. It is None outside the body."""
    peaks = first_principal(site(*(axis.ravel() for axis in np.meshgrid(inward, depth)))).max(
        axis=1
    )
    values = np.where(np.isnan(peaks), np.array(None), peaks.round(2)).reshape(len(depth), -1)
    return {"inward": inward.tolist(), "depth": depth.tolist(), "values": values.tolist()}


def crack_line(name: str, crack: Crack) -> Json:
    return {"name": name, "angle": crack.angle, "path": crack.path.T.tolist()}
