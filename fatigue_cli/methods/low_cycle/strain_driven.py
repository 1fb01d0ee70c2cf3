"""The stress that a cycle of strain causes, by the overlay model of Masing and Iwan.

The metal is many elastic, perfectly plastic parts side by side, which share one strain and yield by
von Mises. Their weights give the cyclic curve, and so Masing loops with memory. A component whose
strain is not given carries no stress. Extra hardening out of phase is not modelled.
"""

from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.low_cycle.states import Local, elastic_strain, mises, of_solver
from fatigue_cli.methods.low_cycle.two_powers import log_of, log_root
from fatigue_cli.methods.tensors import inner, shifted, tensor_at, trace, weighted_sum
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.cyclic import Deformation

_PARTS = 96
_ROUNDS = 3
"""The last is kept. After first loading, a loop settles within one."""
_INCREMENTS = 48
"""From zero to the largest strain."""
_MOST_ITERATIONS, _SETTLED = 500, 1e-7


class _Model(NamedTuple):
    """Part k yields at the von Mises strain `limits[k]`, and has that share of the stiffness.

    `compliance` gives the free strains that would remove their stresses, if all were elastic.
    """

    limits: Floats
    shares: Floats
    twice_shear_modulus: float
    bulk_modulus: float
    compliance: Floats
    increment: float


def under_strain(strain: Floats, given: Array, metal: Deformation) -> Local:
    """One point's settled cycle, from its strain (6, samples) in the `given` components."""
    metal = metal._replace(poisson_ratio=min(metal.poisson_ratio, 0.499))
    strain = strain * given[:, None]
    # The free strains can double the von Mises strain of those that are given.
    largest = max(float(np.sqrt(np.sum(strain**2, axis=0)).max()), 1e-9)
    model = _model(3 * largest, ~given, metal)._replace(increment=largest / _INCREMENTS)
    stress, whole = np.empty((2, *strain.shape))
    start = int(mises(strain[None])[0].argmax())
    plastic, now = np.zeros((2, 6, _PARTS + 1)), np.zeros((6, 1))
    _follow(strain, start, model, plastic, now, np.empty((2, 6)), stress, whole)
    return of_solver(stress[None] * given[:, None], whole[None], metal)


def _model(reach: float, free: Array, metal: Deformation) -> _Model:
    """The von Mises strain is stress/3G + plastic strain. The last part never yields."""
    three_g = 1.5 * metal.youngs_modulus / (1 + metal.poisson_ratio)
    limits = reach * np.linspace(0, 1, _PARTS + 2)[1:] ** 2
    power, levels = 1 / metal.exponent, log_of(limits)
    plastic = -power * np.log2(metal.strength) - levels
    stresses = np.exp2(log_root(-np.log2(three_g) - levels, 1.0, plastic, power))
    slopes = np.diff(stresses, prepend=0) / np.diff(limits, prepend=0) / three_g
    stiffness = np.linalg.inv(elastic_strain(np.eye(6)[None], metal)[0])
    compliance = np.zeros((6, 6))
    compliance[np.ix_(free, free)] = np.linalg.inv(stiffness[np.ix_(free, free)])
    bulk_modulus = metal.youngs_modulus / (3 - 6 * metal.poisson_ratio)
    shares = -np.diff(slopes, append=0)
    return _Model(
        np.append(limits[:-1], np.inf), shares, three_g / 1.5, bulk_modulus, compliance, 0
    )


@inlined
def _stress_at(strain: Floats, model: _Model, plastic: Floats, stress: Floats) -> None:
    """From the parts' plastic strains plastic[0]. Their new ones go to plastic[1]."""
    total = tensor_at(strain, 0)
    deviator = shifted(total, -trace(total) / 3)
    for c in range(6):
        stress[c] = model.bulk_modulus * trace(total) if c < 3 else 0.0
    for k in range(len(model.limits)):
        elastic = weighted_sum(1.0, deviator, -1.0, tensor_at(plastic[0], k))
        kept = min(model.limits[k] / (sqrt(inner(elastic, elastic) / 1.5) + 1e-300), 1.0)
        for c in range(6):
            plastic[1, c, k] = deviator[c] - kept * elastic[c]
            stress[c] += model.twice_shear_modulus * model.shares[k] * kept * elastic[c]


@kernel
def _follow(
    given: Floats,
    start: int,
    model: _Model,
    plastic: Floats,
    now: Floats,
    work: Floats,
    stresses: Floats,
    strains: Floats,
) -> None:
    """From rest to the largest strain, and then round the cycle. `now` is the strain (6, 1)."""
    samples, stress, change = given.shape[1], work[0], work[1]
    for step in range(_ROUNDS * samples + 1):
        sample, length = (start + step) % samples, 0.0
        for c in range(6):
            change[c] = 0.0 if model.compliance[c, c] else given[c, sample] - now[c, 0]
            length += change[c] ** 2
        pieces = max(ceil(sqrt(length) / model.increment), 1)
        for _ in range(pieces):
            for c in range(6):
                now[c, 0] += change[c] / pieces
            for _ in range(_MOST_ITERATIONS):
                _stress_at(now, model, plastic, stress)
                moved = 0.0
                for c in range(6):
                    for other in range(6):
                        now[c, 0] -= model.compliance[c, other] * stress[other]
                        moved += abs(model.compliance[c, other] * stress[other])
                if moved < _SETTLED * model.increment:
                    break
            for c in range(6):
                for k in range(len(model.limits)):
                    plastic[0, c, k] = plastic[1, c, k]
        for c in range(6):
            stresses[c, sample], strains[c, sample] = stress[c], now[c, 0]
