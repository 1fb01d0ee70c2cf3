"""Histories of stress and strain tensors, (points, 6, samples), with the tensor's shear strain."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import AS_MATRIX, Floats, Integers
from fatigue_cli.model.cyclic import Deformation

_NORMAL = np.array([1.0, 1, 1, 0, 0, 0])[:, None]
_TWICE_THE_SHEAR = 2 - _NORMAL


class Local(NamedTuple):
    """`work` is the plastic work of one round of the samples, in MPa."""

    stress: Floats
    strain: Floats
    work: Floats


def inner(first: Floats, second: Floats) -> Floats:
    """first : second, (points, samples)."""
    return (_TWICE_THE_SHEAR * first * second).sum(axis=1)


def deviator(tensors: Floats) -> Floats:
    return tensors - _NORMAL * tensors[:, :3].mean(axis=1, keepdims=True)


def mises(stress: Floats) -> Floats:
    return np.sqrt(1.5 * inner(deviator(stress), deviator(stress)))


def elastic_strain(stress: Floats, metal: Deformation) -> Floats:
    trace = _NORMAL * stress[:, :3].sum(axis=1, keepdims=True)
    return ((1 + metal.poisson_ratio) * stress - metal.poisson_ratio * trace) / metal.youngs_modulus


def at_samples(history: Floats, samples: Integers) -> Floats:
    """One sample of each point, (points, 6, 1)."""
    return np.take_along_axis(history, samples[:, None, None], axis=2)


def principal_axes(tensors: Floats) -> tuple[Floats, Floats]:
    """Of tensors (points, 6): the values by falling size, and their axes in columns."""
    values, axes = np.linalg.eigh(tensors[:, AS_MATRIX])
    order = np.argsort(-abs(values), axis=1, kind="stable")
    return np.take_along_axis(values, order, 1), np.take_along_axis(axes, order[:, None], 2)


def dyads(axes: Floats) -> Floats:
    """Each column's own product, as a tensor: (points, 6, columns)."""
    return axes[:, [0, 1, 2, 0, 1, 0]] * axes[:, [0, 1, 2, 1, 2, 2]]


def widest_range(history: Floats) -> tuple[Integers, Integers]:
    """The samples of two states that lie far apart: each is the furthest from the other."""
    last = history.mean(axis=2, keepdims=True)
    ends = []
    for _ in range(3):
        ends.append(inner(history - last, history - last).argmax(axis=1))
        last = at_samples(history, ends[-1])
    return ends[1], ends[2]


def of_solver(stress: Floats, strain: Floats, metal: Deformation) -> Local:
    """A solver's own cycle. Its work is the area of the polygon through its steps."""
    plastic = strain - elastic_strain(stress, metal)
    middle = (stress + np.roll(stress, 1, axis=2)) / 2
    return Local(stress, strain, inner(middle, plastic - np.roll(plastic, 1, axis=2)).sum(axis=1))
