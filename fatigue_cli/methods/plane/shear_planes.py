"""The planes that the stress criteria seek: of most shear, alone or with some normal stress."""

import numpy as np

from fatigue_cli.methods.plane.deviator import DEVIATOR, longest
from fatigue_cli.methods.plane.on_plane import OnPlane, on_planes
from fatigue_cli.methods.plane.search import Effort, best_planes
from fatigue_cli.methods.plane.ties import tie_weights, untilted
from fatigue_cli.methods.plane.two_states import tresca_planes
from fatigue_cli.model.arrays import Floats, Integers

_FOR_THE_SCORE = Effort(splits=3, starts=3)
_FOR_THE_PLANE = Effort(splits=9, starts=256)
"""The normal stress changes quickly with the plane, so even summits that all but tie must part."""
_THOROUGH = Effort(splits=9, starts=256, beam=256)
_ROUGHNESS = 40
"""The main axis swings round where a path is nearly round, so that measure has no true bound."""


def plane_of_most_shear(history: Floats, measure: str) -> OnPlane:
    """The largest shear amplitude. Among ties, the largest normal stress."""
    if history.shape[2] != 2:
        return on_planes(history, _most_shear(history, measure), measure)
    normals, _, tied = tresca_planes(history)
    if tied.any():
        normals[tied] = _most_shear(history[tied], measure)
    return on_planes(history, normals, measure)


def _most_shear(history: Floats, measure: str) -> Floats:
    deviators = DEVIATOR @ history
    deviatoric = longest(deviators)
    weights = tie_weights(longest(deviators - deviators[:, :, :1]) / 2, deviatoric)
    normals = _search(history, measure, weights, deviatoric, _FOR_THE_PLANE)
    return untilted(
        lambda rows, normals: on_planes(history, normals, measure, rows).shear_amplitude,
        normals,
        np.abs(history).max(axis=(1, 2)),
    )


def plane_of_most_shear_and_tension(history: Floats, measure: str, weights: Floats) -> OnPlane:
    """The largest shear amplitude + weight x peak normal stress, with a weight >= 0 a point."""
    normals = _search(history, measure, weights, longest(DEVIATOR @ history), _FOR_THE_SCORE)
    return on_planes(history, normals, measure)


def _search(
    history: Floats, measure: str, weights: Floats, deviatoric: Floats, effort: Effort
) -> Floats:
    """As a plane turns, a stress on it is a wave of twice the angle: it bends by 4 amplitudes.

    That of the shear is the largest shear amplitude. That of the normal stress is at most sqrt(J2).
    """
    first_shears: list[Floats] = []

    def score(rows: Integers, normals: Floats) -> Floats:
        planes = on_planes(history, normals, measure, rows)
        if not first_shears:
            first_shears.append(planes.shear_amplitude.reshape(len(history), -1).max(axis=1))
        return planes.shear_amplitude + weights[rows] * planes.normal_max

    def curvature(_: Floats) -> Floats:
        rough = _ROUGHNESS if measure == "variance" else 1
        return 4 * (1.09 * rough * first_shears[0] + weights * deviatoric)

    return best_planes(
        score, curvature, len(history), _THOROUGH if measure == "variance" else effort
    )
