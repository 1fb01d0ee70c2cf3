"""The damage of one cycle, 1/N, from the curves e(N) = Sf/E (2N)^b and p(N) = ef (2N)^c.

Strains are amplitudes. A cycle that breaks the part on first loading has BROKEN, and no more.
"""

from math import log2

import numpy as np

from fatigue_cli.methods.low_cycle.two_powers import log_of, log_root
from fatigue_cli.methods.miner import STATIC_LIFE
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import Endurance, EnergyLaw

BROKEN = 1 / STATIC_LIFE
PLASTIC_POISSON = 0.5
_LONGEST = log2(2e30)
"""Beyond so many reversals, as for the stress criteria, the life has no end."""


def morrow(
    strain: Floats, mean: Floats | float, curve: Endurance, elastic: float = 1, plastic: float = 1
) -> Floats:
    """strain = elastic (1 - mean / Sf) e + plastic p. A mean of Sf or more breaks the part."""
    fracture_strength = curve.unscaled_strength or curve.strength
    left = (1 - mean / fracture_strength) * curve.strength / curve.modulus + 0 * strain
    reversals = _reversals(strain, elastic * left, curve.b, plastic * curve.ductility, curve.c)
    return np.where(left > 0, _damage(reversals), BROKEN)


def smith_watson_topper(strain: Floats, peak: Floats, curve: Endurance) -> Floats:
    """peak strain = Sf (2N)^b (e + p). A cycle with no tension does no damage."""
    elastic, plastic = curve.strength**2 / curve.modulus, curve.strength * curve.ductility
    return _damage(_reversals(peak * strain, elastic, 2 * curve.b, plastic, curve.b + curve.c))


def brown_miller(
    shear: Floats, normal_range: Floats, mean: Floats, curve: Endurance, poisson: float, s: float
) -> Floats:
    """shear + S normal_range = A (1 - 2 mean / Sf) e + B p, A, B being 1 + nu + (1 - nu) S."""
    elastic, plastic = (1 + nu + (1 - nu) * s for nu in (poisson, PLASTIC_POISSON))
    return morrow(shear + s * normal_range, 2 * mean, curve, elastic, plastic)


def fatemi_socie_in_tension(
    parameter: Floats, curve: Endurance, poisson: float, sensitivity: float
) -> Floats:
    """parameter = [(1 + nu) e + 1.5 p] [1 + sensitivity Sf (2N)^b / 2], as tension gives it.

    `sensitivity` is S over the yield strength.
    """
    b, c = curve.b, curve.c
    elastic = (1 + poisson) * curve.strength / curve.modulus
    plastic = (1 + PLASTIC_POISSON) * curve.ductility
    u = np.clip(_reversals(parameter, elastic, b, plastic, c), -50, _LONGEST)
    for _ in range(6):
        e, p = elastic * np.exp2(b * u), plastic * np.exp2(c * u)
        opening = sensitivity * curve.strength / 2 * np.exp2(b * u)
        slope = (b * e + c * p) / (e + p) + b * opening / (1 + opening)
        u = np.minimum(u - (np.log2((e + p) * (1 + opening)) - log_of(parameter)) / slope, _LONGEST)
    return _damage(u)


def by_energy(energy: Floats, law: EnergyLaw) -> Floats:
    """energy = coefficient N^exponent + limit."""
    return _damage(1 + (log_of(energy - law.limit) - log2(law.coefficient)) / law.exponent)


def masing_work(curve: Endurance) -> EnergyLaw:
    """The area of a Masing loop: 4 (1 - n)/(1 + n) Sa p, with n = b/c."""
    b, c = curve.b, curve.c
    shape = 4 * (c - b) / (c + b)
    return EnergyLaw(shape * curve.strength * curve.ductility * 2 ** (b + c), b + c)


def by_total_energy(energy: Floats, curve: Endurance) -> Floats:
    """energy = the area of the Masing loop + Sa^2 / 2E, as reversed tension gives it."""
    work = masing_work(curve)
    plastic = work.coefficient / 2**work.exponent
    elastic = curve.strength**2 / (2 * curve.modulus)
    return _damage(_reversals(energy, elastic, 2 * curve.b, plastic, work.exponent))


def _reversals(target: Floats, first: Floats | float, a: float, second: float, b: float) -> Floats:
    """log2 of the 2N for which first (2N)^a + second (2N)^b = target."""
    level = log_of(target)
    return log_root(log_of(np.asarray(first)) - level, a, log2(second) - level, b)


def _damage(log_reversals: Floats) -> Floats:
    return BROKEN * np.exp2(-np.clip(log_reversals, 0, _LONGEST)) * (log_reversals < _LONGEST)
