"""The modified Woehler curve method of Susmel and Lazzarin: Ta + (t - f/2) rho <= t.

rho = Sn,max / Ta on the plane of largest shear amplitude, and is capped at t / (2t - f).
"""

import numpy as np

from fatigue_cli.methods.plane.blended_curve import mwcm_cap, stress_ratio
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.life import LONGEST, SHORTEST
from fatigue_cli.methods.plane.on_plane import OnPlane
from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.model.arrays import Floats


def _rho(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    return stress_ratio(plane.normal_max, plane.shear_amplitude, cycle.noise, mwcm_cap(limits))


def usage(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    f, t = limits.normal, limits.shear
    return (plane.shear_amplitude + max(t - f / 2, 0) * _rho(plane, cycle, limits)) / t


def assess(cycle: Cycle, strength: Strength) -> Values:
    plane = cycle.plane_of_most_shear
    values = {"usage": usage(plane, cycle, strength.limits)}
    if curve := strength.blended:
        rho = _rho(plane, cycle, curve.reference)
        shear = np.where(plane.shear_amplitude > cycle.noise, plane.shear_amplitude, 0.0)
        damage = curve.damage(shear, curve.mwcm_strength(rho), rho)
        life = np.divide(1, damage, out=np.full(len(rho), np.inf), where=damage > 1 / LONGEST)
        values["life"] = np.maximum(life, SHORTEST)
    return values | plane.values() | {"rho": _rho(plane, cycle, strength.limits)}


CRITERION = Criterion(
    "MWCM",
    assess,
    (0.5, 1.0),
    "the weight of rho, t - f/2, must lie between 0 and t/2",
    usage,
    has_life=True,
    takes_measure=True,
)
