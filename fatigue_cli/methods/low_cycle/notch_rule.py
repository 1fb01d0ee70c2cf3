"""Stress and strain at a notch from its elastic stress S, on a cyclic Ramberg-Osgood curve.

Neuber keeps the product of stress and strain, and Glinka the strain energy density:

    stress^2 / E + w stress (stress / K')^(1 / n') = S^2 / E,   w = 1, or 2 / (1 + n')
"""

import math
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.elementary import exp2, log2
from fatigue_cli.methods.low_cycle.two_powers import CHUNK, fine_root, rough_root, table_of_roots
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import Deformation


class _Rule(NamedTuple):
    """K', 1/n', and log2 of w E / K'."""

    strength: float
    power: float
    offset: float


def first_loading(elastic: Floats, metal: Deformation) -> tuple[Floats, Floats]:
    """The stress and the plastic strain, with the sign of the elastic stress."""
    weight = 1.0 if metal.rule == "neuber" else 2 / (1 + metal.exponent)
    rule = _Rule(
        strength=float(metal.strength),
        power=1 / metal.exponent,
        offset=math.log2(weight * metal.youngs_modulus / metal.strength),
    )
    stress, plastic = np.empty((2, *elastic.shape))
    table, work = table_of_roots((1 + rule.power) / 2), np.empty((3, CHUNK))
    _relieve(elastic.ravel(), rule, table, work, stress.reshape(-1), plastic.reshape(-1))
    return stress, plastic


def cyclic_strain(stress: Floats, metal: Deformation) -> Floats:
    """The curve itself."""
    plastic = np.sign(stress) * (abs(stress) / metal.strength) ** (1 / metal.exponent)
    return stress / metal.youngs_modulus + plastic


@kernel
def _relieve(
    elastic: Floats,
    rule: _Rule,
    table: Floats,
    work: Floats,
    stress: Floats,
    plastic: Floats,
) -> None:
    """Over S^2/E, the rule is 2^u + 2^(z + m u) = 1, with 2^u = (stress / S)^2."""
    strength, power, offset = rule.strength, rule.power, rule.offset
    level, z, u, m = work[0], work[1], work[2], (1 + power) / 2
    for first in range(0, len(elastic), CHUNK):
        loads, stresses, strains = elastic[first : first + CHUNK], stress[first:], plastic[first:]
        # Short loops overlap their divisions, and all but the table's are vectorised.
        for i in range(len(loads)):
            level[i] = log2(abs(loads[i]) * (1 / strength))
            z[i] = offset + (power - 1) * level[i]
        for i in range(len(loads)):
            u[i] = rough_root(z[i], m, table)
        for i in range(len(loads)):
            u[i] = fine_root(u[i], z[i], m) / 2
        for i in range(len(loads)):
            stresses[i] = loads[i] * exp2(u[i])
        for i in range(len(loads)):
            strains[i] = math.copysign(exp2(power * (level[i] + u[i])), loads[i]) * (loads[i] != 0)
