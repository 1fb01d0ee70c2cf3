"""Multiaxial stress and strain at a notch under proportional load, after Hoffmann and Seeger.

The notch rule gives the von Mises stress and strain. The principal axes stay the elastic ones, as
does the ratio of the two strains in the surface, and Hencky's flow rule gives the rest. The least
principal stress, which is zero at a free surface, keeps its elastic ratio to the largest.

Held strains would make a uniaxial stress biaxial, as at the edge of a thin plate, where nothing
holds them. So the constraint fades out as the second elastic stress goes to zero.
"""

import numpy as np

from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.methods.low_cycle.memory import branches
from fatigue_cli.methods.low_cycle.notch_rule import first_loading
from fatigue_cli.methods.low_cycle.states import (
    Local,
    at_samples,
    dyads,
    elastic_strain,
    inner,
    mises,
    principal_axes,
)
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import Deformation

_TINY = 1e-100
_HELD = 0.05
"""From this ratio of the second elastic stress to the first, the constraint acts in full."""


def along_one_line(elastic: Floats) -> tuple[Floats, Floats, Floats]:
    """Each point's largest state (points, 6, 1), each sample as a multiple of it, and how far the
    samples leave that line, as a share of their range along it.
    """
    largest = at_samples(elastic, inner(elastic, elastic).argmax(axis=1))
    size = inner(largest, largest) + _TINY
    loads = inner(elastic, largest) / size
    aside = elastic - largest * loads[:, None]
    furthest = np.sqrt((inner(aside, aside) / size).max(axis=1))
    return largest, loads, furthest / np.clip(np.ptp(loads, axis=1), 1e-6, 1)


def hoffmann_seeger(elastic: Floats, repeats: bool, metal: Deformation) -> Local:
    """Of elastic histories (points, 6, samples). What leaves the line stays elastic."""
    largest, loads, _ = along_one_line(elastic)
    values, axes = principal_axes(largest[:, :, 0])
    equivalent, path = mises(largest), branches(loads, repeats)
    stress, plastic = first_loading(path.reach * equivalent, metal)
    stresses, strains = _principals(values, path.reach, stress, plastic, metal)
    aside = elastic - largest * loads[:, None]
    stress_history, strain_history = (
        dyads(axes) @ np.stack([path.followed(history) for history in principal_values], axis=1)
        for principal_values in (stresses, strains)
    )
    return Local(
        stress_history + aside,
        strain_history + elastic_strain(aside, metal),
        _work(loads * equivalent, repeats, metal),
    )


def _principals(
    elastic: Floats, reach: Floats, stress: Floats, plastic: Floats, metal: Deformation
) -> tuple[Floats, Floats]:
    """Stresses and strains (3, points, samples) on the cyclic curve, from the von Mises ones."""
    nu, modulus = metal.poisson_ratio, metal.youngs_modulus
    first = elastic[:, :1]
    second, third = (elastic[:, k, None] / np.where(first == 0, 1, first) for k in (1, 2))
    across, along = second - nu * (1 + third), 1 - nu * (second + third)
    softening = abs(plastic) * modulus / (abs(stress) + _TINY) * (abs(stress) > _TINY)
    secant_nu = (nu + softening / 2) / (1 + softening)
    ratio = across * (1 - secant_nu * third) + along * secant_nu * (1 + third)
    ratio /= along + across * secant_nu + _TINY
    ratio = second + (ratio - second) * np.minimum(abs(second) / _HELD, 1)
    shape = np.array(np.broadcast_arrays(1.0, ratio, third))
    size = np.sqrt(((shape - np.roll(shape, 1, axis=0)) ** 2).sum(axis=0) / 2)
    # Under pressure alone nothing yields.
    yields = (size > 1e-6) & (softening > 0)
    stresses = np.where(
        yields, shape * np.sign(first) * stress / (size + _TINY), elastic.T[:, :, None] * reach
    )
    strains = (1 + secant_nu) * stresses - secant_nu * stresses.sum(axis=0)
    return stresses, strains * (1 + softening) / modulus


def _work(equivalent: Floats, repeats: bool, metal: Deformation) -> Floats:
    """The areas of the Masing loops."""
    cycles = loops(equivalent, repeats)
    stress, plastic = first_loading(np.subtract(*cycles.tips(equivalent)) / 2, metal)
    areas = 4 * (1 - metal.exponent) / (1 + metal.exponent) * stress * plastic
    return np.bincount(cycles.points, cycles.counts * areas, len(equivalent)).astype(float)
