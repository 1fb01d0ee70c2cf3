"""The terms that Ellyin's criterion has beside the plastic work."""

import numpy as np

from fatigue_cli.methods.low_cycle.states import (
    Local,
    at_samples,
    deviator,
    dyads,
    inner,
    principal_axes,
    widest_range,
)
from fatigue_cli.model.arrays import AS_MATRIX, Floats
from fatigue_cli.model.cyclic import Deformation

_TINY = 1e-100


def tensile(local: Local, metal: Deformation) -> Floats:
    """The range of the elastic energy of the tensile principal stresses, in MPa.

    It falls from its peak as far as the stress goes back toward zero along the peak's line.
    """
    tension = np.maximum(np.linalg.eigvalsh(local.stress.swapaxes(1, 2)[..., AS_MATRIX]), 0)
    nu = metal.poisson_ratio
    energy = (1 + nu) * (tension**2).sum(axis=2) - nu * tension.sum(axis=2) ** 2
    peak = at_samples(local.stress, energy.argmax(axis=1))
    left = np.clip(inner(local.stress, peak) / (inner(peak, peak) + _TINY), 0, 1).min(axis=1)
    return energy.max(axis=1) * (1 - left**2) / (2 * metal.youngs_modulus)


def constraint(local: Local, metal: Deformation) -> Floats:
    """rho = (1 + nu) times the larger strain in the surface, over the largest shear out of it.

    It is 1 in tension, 1 + nu in torsion and 1 - nu in equal biaxial tension, with the secant nu.
    The strains are those of the widest range, and the surface is that of the least stress.
    """
    one, other = widest_range(local.strain)
    stress, strain = (
        at_samples(history, one) - at_samples(history, other) for history in local[:2]
    )
    axes = principal_axes(stress[..., 0])[1]
    along = inner(dyads(axes), strain)
    sizes = [
        np.sqrt(inner(deviator(history), deviator(history))[:, 0]) for history in (strain, stress)
    ]
    bulk = (1 - 2 * metal.poisson_ratio) / metal.youngs_modulus * sizes[1]
    nu = (sizes[0] - bulk) / (2 * sizes[0] + bulk + _TINY)
    stretch, shear = abs(along[:, :2]).max(axis=1), abs(along[:, :2] - along[:, 2:]).max(axis=1)
    return np.clip((1 + nu) * (stretch + _TINY) / (shear + _TINY), 0.5, 1.5)
