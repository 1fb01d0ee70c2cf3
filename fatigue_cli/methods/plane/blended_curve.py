"""An S-N curve in shear that shifts with rho, the ratio of normal stress to shear amplitude.

Its strength at the reference life and its slope pass from those of torsion (rho = 0) to those of
tension (rho = 1). An amplitude is turned into the two of equal life in torsion and in tension. Each
enters its own curve, with that curve's knees and cut-off, and rho weighs the two damages. So both
curves are met exactly, whatever their form. On straight curves the two damages are equal.
"""

from dataclasses import dataclass
from math import inf, log10, sqrt

import numpy as np

from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.resistance import LifeLaw

STEEPEST_SLOPE = 3.0
"""That of a growing crack. A line through two slopes would go on to zero and below."""
_SAME_RHO = 1e-3


def mwcm_cap(limits: Limits) -> float:
    """t / (2t - f), the rho at which the strength has fallen to half that in torsion."""
    excess = 2 * limits.shear - limits.normal
    return limits.shear / excess if excess > 0 else inf


def stress_ratio(normal: Floats, shear: Floats, noise: Floats, cap: float) -> Floats:
    """rho, held within the cap on both sides. Stresses below `noise` are rounding."""
    normal = np.where(np.abs(normal) > noise, normal, 0.0)
    return np.clip(normal / np.maximum(shear, noise + 1e-300), -cap, cap)


@dataclass(frozen=True)
class BlendedCurve:
    """The two curves are in amplitude. `reference` has f and t at one life."""

    torsion: LifeLaw
    tension: LifeLaw
    reference: Limits
    torsion_slope: float
    tension_slope: float

    @classmethod
    def of(cls, torsion: LifeLaw, tension: LifeLaw, life: float) -> "BlendedCurve":
        """The slopes are those of the two decades before the reference life."""
        laws = torsion, tension
        t, f = (law.stress_at(life) for law in laws)
        rises = (log10(law.stress_at(life / 100) / law.stress_at(life)) for law in laws)
        return cls(torsion, tension, Limits(f, t), *(2 / rise if rise else inf for rise in rises))

    def slope(self, rho: Floats) -> Floats:
        """Linear in rho from 0 on, between STEEPEST_SLOPE and that of the flatter curve."""
        slopes = self.torsion_slope, self.tension_slope
        linear = slopes[0] + np.maximum(rho, 0) * (slopes[1] - slopes[0])
        return np.clip(linear, min(STEEPEST_SLOPE, *slopes), max(slopes))

    def mwcm_strength(self, rho: Floats) -> Floats:
        f, t = self.reference.normal, self.reference.shear
        return t - max(t - f / 2, 0) * rho

    def crossland_strength(self, rho: Floats) -> Floats:
        """Crossland's line, for rho = sqrt(3) SH,max / sqrt(J2)a; from t/2 to 3t/2, as MWCM."""
        f, t = self.reference.normal, self.reference.shear
        return t / np.clip(1 + max(sqrt(3) * t / f - 1, 0) * rho, 2 / 3, 2)

    def damage(self, amplitudes: Floats, strength: Floats, rho: Floats) -> Floats:
        """1/N of shear amplitudes, each with its `strength` at the reference life."""
        relative, slope = amplitudes / strength, self.slope(rho)
        shear = self.reference.shear * relative ** (slope / self.torsion_slope)
        in_torsion = damage_per_cycle(shear, self.torsion)
        if self.torsion.is_power_law and self.tension.is_power_law:
            return in_torsion
        normal = self.reference.normal * relative ** (slope / self.tension_slope)
        weight = np.clip(rho, 0, 1)
        # Rounding in rho must not let a trace of one curve through the cut-off of the other.
        weight = np.where(np.abs(weight - weight.round()) < _SAME_RHO, weight.round(), weight)
        return (1 - weight) * in_torsion + weight * damage_per_cycle(normal, self.tension)
