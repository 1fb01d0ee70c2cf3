"""From the spectra of loads to the spectral moments of an equivalent stress at each point.

The stress at a point is the sum of its steps' tensors, each times a random factor. The moments of
those factors are the same for all points, so no point needs a PSD of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import Any

import numpy as np

from fatigue_cli.methods.dynamics import amplification
from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.psd import MOMENT_ORDERS, Moments, Psd, quadrature

_MISES = sqrt(3) * DEVIATOR
_AROUND_RESONANCE = np.sinh(np.linspace(-12, 12, 97))
"""Knots, in half-power half-widths from a natural frequency."""
_VALUES_A_PASS, _VALUES_IN_THE_CACHE = 2**19, 2**15


@dataclass(frozen=True, eq=False)
class Coherency:
    """G_ab / sqrt(G_aa G_bb) of two loads, at frequencies. Its angle is how far b leads a."""

    first: int
    second: int
    frequencies: Floats
    values: Array


@dataclass(frozen=True, eq=False)
class Response:
    """`gains` (steps, loads) is each step's factor, or a mode's modal force, for a unit of load.

    A step whose natural frequency is zero is static. Modes are normalised to unit modal mass.
    """

    loads: Sequence[Psd]
    coherencies: Sequence[Coherency]
    gains: Floats
    natural_frequencies: Floats
    damping: Floats

    @cached_property
    def knots(self) -> Floats:
        given = np.concatenate([load.knots for load in self.loads])
        near = self.natural_frequencies[:, None] * (1 + self.damping[:, None] * _AROUND_RESONANCE)
        return np.union1d(given, near[(near > given.min()) & (near < given.max())])

    def coherency(self, frequencies: Floats) -> Array:
        """(frequencies, loads, loads)."""
        matrix = np.tile(np.eye(len(self.loads), dtype=np.complex128), (len(frequencies), 1, 1))
        for pair in self.coherencies:
            values = np.interp(frequencies, pair.frequencies, pair.values)
            matrix[:, pair.first, pair.second] = values
            matrix[:, pair.second, pair.first] = values.conj()
        return matrix

    @property
    def products(self) -> int:
        """About how many the `moments` take."""
        return 16 * len(quadrature(self.knots)[0]) * self.gains.size * len(self.gains)

    @cached_property
    def moments(self) -> Any:
        """Four matrices (steps, steps): the moments of the factors' co-spectra."""
        frequencies, widths = quadrature(self.knots)
        total = np.zeros((len(MOMENT_ORDERS), len(self.gains), len(self.gains)))
        for rows in np.array_split(np.arange(len(frequencies)), self._passes(frequencies)):
            factors = self._factors(frequencies[rows])
            left = factors.conj() @ self.coherency(frequencies[rows])
            for moment, order in zip(total, MOMENT_ORDERS, strict=True):
                weights = (widths[rows] * frequencies[rows] ** order)[:, None, None]
                moment += np.tensordot(left * weights, factors, ([0, 2], [0, 2])).real
        return total

    def moments_of(self, parts: Floats) -> Moments:
        """Of the summed PSDs of some stresses, given for each step: (steps, points, parts)."""
        return Moments(*_variances(self.moments, parts))

    def mises_rms(self, tensors: Floats) -> Floats:
        """Of tensors (steps, points, 6)."""
        return np.sqrt(_variances(self.moments[:1], mises_parts(tensors))[0])

    def psd_of(self, parts: Floats) -> Psd:
        """That sum at one point, from (steps, parts)."""
        frequencies = quadrature(self.knots)[0]
        pieces = []
        for some in np.array_split(frequencies, self._passes(frequencies)):
            stress = parts.T @ self._factors(some)
            pieces.append(((stress.conj() @ self.coherency(some)) * stress).sum(axis=(1, 2)).real)
        return Psd(frequencies, np.concatenate(pieces).clip(min=0))

    def covariance(self, tensors: Floats) -> Floats:
        """(points, 6, 6), of the stress components, from (steps, points, 6)."""
        weighted = (self.moments[0] @ tensors.reshape(len(tensors), -1)).reshape(tensors.shape)
        return tensors.transpose(1, 2, 0) @ weighted.transpose(1, 0, 2)

    def ways(self) -> Floats:
        """(ways, steps): the uncorrelated ways in which the steps vary, each at its RMS."""
        return uncorrelated_ways(self.moments[0])

    def _passes(self, frequencies: Floats) -> int:
        values = len(frequencies) * max(self.gains.size, len(self.loads) ** 2)
        return min(values // _VALUES_A_PASS + 1, len(frequencies))

    def _factors(self, frequencies: Floats) -> Array:
        """(frequencies, steps, loads): each step's factor under the root of each load's PSD."""
        of_steps = amplification(frequencies, self.natural_frequencies, self.damping)
        return self.gains * self._roots(frequencies)[:, None, :] * of_steps[:, :, None]

    def _roots(self, frequencies: Floats) -> Floats:
        """(frequencies, loads), of the PSDs."""
        return np.sqrt([load.at(frequencies) for load in self.loads]).T


def _variances(matrices: Any, parts: Floats) -> Floats:
    """(matrices, points): s' M s, summed over the parts s of each point."""
    steps, points, width = parts.shape
    flat, sums = parts.reshape(steps, -1), np.empty((len(matrices), points * width))
    size = max(_VALUES_IN_THE_CACHE // steps, 64)
    for first in range(0, flat.shape[1], size):
        tile = np.ascontiguousarray(flat[:, first : first + size])
        for total, matrix in zip(sums, matrices, strict=True):
            total[first : first + size] = np.einsum("sq,sq->q", matrix @ tile, tile)
    return np.maximum(sums.reshape(len(matrices), points, width) @ np.ones(width), 0.0)


def uncorrelated_ways(covariance: Floats) -> Floats:
    variances, ways = np.linalg.eigh(covariance)
    return np.sqrt(np.maximum(variances, 0))[:, None] * ways.T


def mises_parts(tensors: Floats) -> Floats:
    """Their PSDs sum to that of Preumont's equivalent von Mises stress."""
    return (tensors.reshape(-1, 6) @ _MISES.T).reshape(*tensors.shape[:-1], len(_MISES))
