"""Count each loading along the longest chord that its shear path has on any plane."""

from collections.abc import Sequence

import numpy as np

from fatigue_cli.methods.plane.counting.along import damage_along
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.on_plane import on_planes
from fatigue_cli.methods.plane.shear_planes import plane_of_most_shear
from fatigue_cli.model.arrays import Floats


def plane(solved: Floats, loading: Loading) -> tuple[Floats, Floats]:
    plane_of_chord = plane_of_most_shear(loading.outline(solved), "chord")
    return plane_of_chord.normal, plane_of_chord.shear_direction


def assess(solved: Floats, loadings: Sequence[Loading], curve: ShearCurve) -> list[Values]:
    return [damage_along(solved, loading, *plane(solved, loading), curve) for loading in loadings]


def over_planes(
    solved: Floats, loadings: Sequence[Loading], curve: ShearCurve, normals: Floats
) -> Floats:
    rows = np.zeros(len(normals), np.int64)
    return on_planes(loadings[0].outline(solved), normals, "chord", rows).shear_amplitude


METHOD = Method("Longest chord", assess, over_planes, "Half the longest chord, MPa")
