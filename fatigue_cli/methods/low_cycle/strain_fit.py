"""Strain-life and cyclic curves from fully reversed tests, by least squares in logarithms."""

import numpy as np
from scipy.optimize import least_squares, minimize_scalar

from fatigue_cli.methods.low_cycle import lives
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import Endurance

LEAST_PLASTIC_STRAIN = 2e-4
"""A smaller one is mostly the error of the modulus."""
_USUAL = -0.09, 0.4, -0.55
"""b, ef and c, from which the search starts."""


def fit_strain_life(
    strains: Floats, stresses: Floats | None, cycles: Floats, modulus: float
) -> Endurance:
    """The stress amplitudes give the elastic line. The plastic one then fits the total strain.

    That uses the long lives too, where a plastic strain is too small to measure. With no stresses,
    all four constants fit the total strain.
    """
    reversals = np.log(2 * cycles)

    def misfit(log_strength: float, b: float, log_ductility: float, c: float) -> Floats:
        elastic = log_strength - np.log(modulus) + b * reversals
        return np.logaddexp(elastic, log_ductility + c * reversals) - np.log(strains)

    plastic = np.log(_USUAL[1]), _USUAL[2]
    if stresses is None:
        start = np.log(modulus * strains.min()) - _USUAL[0] * reversals.max(), _USUAL[0], *plastic
        log_strength, b, log_ductility, c = least_squares(lambda x: misfit(*x), start).x
    else:
        b, log_strength = np.polyfit(reversals, np.log(stresses), 1)
        log_ductility, c = least_squares(lambda x: misfit(log_strength, b, *x), plastic).x
    return Endurance(modulus, float(np.exp(log_strength)), b, float(np.exp(log_ductility)), c)


def fit_cyclic_curve(stresses: Floats, plastic_strains: Floats) -> tuple[float, float]:
    """K' and n'."""
    exponent, log_strength = np.polyfit(np.log(plastic_strains), np.log(stresses), 1)
    return float(np.exp(log_strength)), float(exponent)


def fit_fatemi_socie(
    shear_strains: Floats, relative_stresses: Floats, cycles: Floats, shear_curve: Endurance
) -> float:
    """The S that brings tests onto the shear curve. Their normal stresses are over Sy."""

    def misfit(constant: float) -> float:
        damage = lives.morrow(shear_strains * (1 + constant * relative_stresses), 0.0, shear_curve)
        return float(np.sum(np.log(damage * cycles) ** 2))

    return float(minimize_scalar(misfit, bounds=(0, 5), method="bounded").x)
