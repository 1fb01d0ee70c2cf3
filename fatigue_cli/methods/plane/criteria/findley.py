"""Findley: the largest Ta + k Sn,max <= f / (2 sqrt(f/t - 1)), k = (2 - f/t) / (2 sqrt(f/t - 1)).

For a finite life k changes with f(N)/t(N), and the critical plane with it.
"""

from functools import partial

import numpy as np

from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.life import LONGEST, life_at_limit
from fatigue_cli.methods.plane.on_plane import OnPlane
from fatigue_cli.methods.plane.shear_planes import plane_of_most_shear_and_tension
from fatigue_cli.methods.plane.strengths import Curves, Limits
from fatigue_cli.model.arrays import Floats

RATIOS = 0.5, 0.99
_MOST_PLANES = 8
_SAME_WEIGHT = 1e-3
"""The sum is at its summit on the plane, so such an error in k costs only its square."""


def constants(limits: Limits) -> tuple[Floats, Floats]:
    """k, and the right side."""
    f, t, _ = limits.within(*RATIOS)
    root = 2 * np.sqrt(f / t - 1)
    return (2 - f / t) / root, f / root


def usage(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    k, limit = constants(limits)
    return (plane.shear_amplitude + k * plane.normal_max) / limit


def assess(cycle: Cycle, strength: Strength) -> Values:
    weights = np.full(len(cycle.history), constants(strength.limits)[0])
    measure = cycle.measure or CRITERION.measure
    plane = plane_of_most_shear_and_tension(cycle.history, measure, weights)
    values = {"usage": usage(plane, cycle, strength.limits)}
    if strength.curves:
        values["life"] = _shortest_life(cycle, measure, plane, weights, strength.curves)
    return values | plane.values()


def _shortest_life(
    cycle: Cycle, measure: str, plane: OnPlane, weights: Floats, curves: Curves
) -> Floats:
    """The life on a plane gives k, k gives a worse plane, and so on until k stays."""
    life, rows = np.full(len(weights), np.inf), np.arange(len(weights))
    for _ in range(_MOST_PLANES):
        here = life_at_limit(partial(usage, plane, cycle), curves, rows.shape)
        life[rows] = np.minimum(life[rows], here)
        wanted = constants(curves.at(np.minimum(life[rows], LONGEST)))[0]
        moved = np.abs(wanted - weights) > _SAME_WEIGHT
        if not moved.any():
            break
        rows, weights = rows[moved], wanted[moved]
        plane = plane_of_most_shear_and_tension(cycle.history[rows], measure, weights)
    return life


CRITERION = Criterion(
    "Findley",
    assess,
    RATIOS,
    "its k is negative below 0.5, and grows without bound toward 1",
    usage,
    has_life=True,
    takes_measure=True,
)
