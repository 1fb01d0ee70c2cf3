"""Random loads on a structure whose complex stresses were solved at a set of frequencies.

Between two of them the power of the stress is interpolated, for a unit of load.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import block_diag as sparse_blocks

from fatigue_cli.methods.dynamics import neighbours
from fatigue_cli.methods.spectral.response import Response, uncorrelated_ways
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.psd import MOMENT_ORDERS, Psd, quadrature

_REAL_AND_IMAGINARY = np.array([1, 1j])


@dataclass(frozen=True, eq=False)
class HarmonicResponse(Response):
    """Its steps go line by line, and within a line load by load: the real part, and then the other.

    Loads beyond the `lines` add nothing.
    """

    lines: Floats

    @cached_property
    def knots(self) -> Floats:
        given = np.concatenate([load.knots for load in self.loads])
        return np.union1d(self.lines, given[(given > self.lines[0]) & (given < self.lines[-1])])

    @property
    def products(self) -> int:
        return 64 * len(self.knots) * len(self.loads) ** 2

    @cached_property
    def moments(self) -> Any:
        """No two lines are correlated, so the matrices are sparse."""
        return [sparse_blocks(list(blocks), format="csr") for blocks in self._by_line]

    def ways(self) -> Floats:
        return block_diag(*map(uncorrelated_ways, self._by_line[0]))

    def psd_of(self, parts: Floats) -> Psd:
        frequencies = quadrature(self.knots)[0]
        by_line = parts.reshape(len(self.lines), 2 * len(self.loads), -1)
        stress = np.einsum("jsl,jsc->jlc", self._gains_by_line, by_line)
        power = np.einsum("jac,jbc->jab", stress.conj(), stress)
        below, above, onward = neighbours(self.lines, frequencies)
        between = power[below] + onward[:, None, None] * (power[above] - power[below])
        density = (between * self._cross_spectra(frequencies)).sum(axis=(1, 2)).real
        return Psd(frequencies, density.clip(min=0))

    @cached_property
    def _gains_by_line(self) -> Array:
        """(lines, steps of a line, loads)."""
        parts = np.tile(_REAL_AND_IMAGINARY, len(self.loads))[:, None]
        return self.gains.reshape(len(self.lines), len(parts), -1) * parts

    @cached_property
    def _by_line(self) -> Floats:
        """(moments, lines, steps of a line, the same)."""
        frequencies, widths = quadrature(self.knots)
        below, above, onward = neighbours(self.lines, frequencies)
        spectra, gains, moments = self._cross_spectra(frequencies), self._gains_by_line, []
        for order in MOMENT_ORDERS:
            of_loads = np.zeros((len(self.lines), *spectra.shape[1:]), complex)
            for line, share in ((below, 1 - onward), (above, onward)):
                weights = share * widths * frequencies**order
                np.add.at(of_loads, line, weights[:, None, None] * spectra)
            moments.append((gains.conj() @ of_loads @ gains.swapaxes(1, 2)).real)
        return np.array(moments)

    def _cross_spectra(self, frequencies: Floats) -> Array:
        """(frequencies, loads, loads)."""
        roots = self._roots(frequencies)
        return self.coherency(frequencies) * roots[:, :, None] * roots[:, None, :]
