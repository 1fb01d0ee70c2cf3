"""A one-sided power spectral density, and its moments."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.model.arrays import Floats

INTERPOLATIONS = ("linear", "log-log")
MOMENT_ORDERS = (0, 1, 2, 4)
FEWEST_SAMPLES = 20
"""An evenly spaced table of this many rows is a sampled PSD. Any other lists breakpoints."""
_STEP_RATIO = 1.05
_GAUSS_POINTS = 4


class Moments(NamedTuple):
    """mi = integral of f^i G df, with f in Hz. Each has one value for each PSD."""

    m0: Floats
    m1: Floats
    m2: Floats
    m4: Floats

    @property
    def rms(self) -> Floats:
        return np.sqrt(self.m0)

    def with_rms(self, rms: Floats) -> "Moments":
        """The same spectrum, scaled."""
        factor = np.divide(rms**2, self.m0, np.zeros(rms.shape), where=self.m0 > 0)
        return Moments(*(moment * factor for moment in self))

    @property
    def crossing_rate(self) -> Floats:
        """Upward crossings of the mean in a second."""
        return np.sqrt(self.m2 / self.m0)

    @property
    def peak_rate(self) -> Floats:
        return np.sqrt(self.m4 / self.m2)

    @property
    def irregularity(self) -> Floats:
        """Up-crossings for each peak: 1 for a narrow band."""
        return np.minimum(self.crossing_rate / self.peak_rate, 1.0)

    @property
    def alpha1(self) -> Floats:
        """m1 / sqrt(m0 m2), which lies between the irregularity and 1."""
        return np.clip(self.m1 / self.m0 / self.crossing_rate, self.irregularity, 1.0)


@dataclass(frozen=True, eq=False)
class Psd:
    """`density` per Hz at rising `frequencies`. It is zero outside them.

    Between them it is straight on linear axes, or on logarithmic ones if `log_log`. There, a
    segment that ends at a density of zero is empty.
    """

    frequencies: Floats
    density: Floats
    log_log: bool = False

    def at(self, frequencies: Floats) -> Floats:
        knots = self.frequencies
        if not self.log_log:
            return np.interp(frequencies, knots, self.density, left=0.0, right=0.0)
        held = np.clip(frequencies, knots[0], knots[-1])
        left = np.clip(np.searchsorted(knots, held, "right") - 1, 0, len(knots) - 2)
        share = np.log(held / knots[left]) / np.log(knots[left + 1] / knots[left])
        density = self.density[left] ** (1 - share) * self.density[left + 1] ** share
        return np.where(held == frequencies, density, 0.0)

    def times(self, factor: float) -> Self:
        """The PSD of the signal times a factor."""
        return replace(self, density=self.density * (factor * factor))

    @property
    def sampled(self) -> bool:
        """Steps may differ by the rounding of the printed frequencies."""
        steps = np.diff(self.frequencies)
        even = len(self.frequencies) >= FEWEST_SAMPLES and steps.max() < 1.2 * steps.min()
        return bool(even) and not self.log_log

    @cached_property
    def knots(self) -> Floats:
        """The frequencies, with more between them wherever a power of f would bend too much."""
        lowest = self.frequencies[0] or self.frequencies[1] / 100
        steps = int(np.log(self.frequencies[-1] / lowest) / np.log(_STEP_RATIO)) + 2
        return np.union1d(self.frequencies, np.geomspace(lowest, self.frequencies[-1], steps))

    @cached_property
    def moments(self) -> Moments:
        """Of one PSD, so each has the shape (1,).

        A sample stands for the power at its own frequency, so samples are summed by the
        trapezoidal rule. Lines between breakpoints are integrated.
        """
        if self.sampled:
            frequencies, halves = self.frequencies, np.diff(self.frequencies) / 2
            variance = self.density * (np.append(halves, 0) + np.append(0, halves))
        else:
            frequencies, widths = quadrature(self.knots)
            variance = self.at(frequencies) * widths
        return Moments(*(np.array([variance @ frequencies**order]) for order in MOMENT_ORDERS))


def quadrature(knots: Floats) -> tuple[Floats, Floats]:
    """Gauss points and their weights, for a function that is smooth between rising knots."""
    places, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    halves = np.diff(knots)[:, None] / 2
    return (knots[:-1, None] + halves * (1 + places)).ravel(), (halves * weights).ravel()
