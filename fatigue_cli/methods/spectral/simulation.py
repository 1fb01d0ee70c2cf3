"""Realisations of a Gaussian process from its PSD, as their peaks and valleys."""

from dataclasses import dataclass
from math import ceil
from typing import Self

import numpy as np
from scipy.fft import irfft

from fatigue_cli.compiled import kernel
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.psd import Psd, quadrature

SAMPLES_A_WAVE = 10
"""Of the highest frequency. With a parabola through each peak, that finds it within 0.4%."""
FEWEST_RECORDS = 16
_SIZES = [2**power for power in range(17, 23)]
_SLOW_WAVES = 20
_SLOW_SHARE = 0.01
_FAST_SHARE = 1e-4


@dataclass(frozen=True, eq=False)
class Process:
    """Independent records of unit variance, each of which joins its own start.

    A record depends on the seed and on its number alone, so any thread may make it. It is
    `resolved` if it holds 20 of the slowest waves that matter, and 20 beats of their envelope.
    """

    deviations: Floats
    samples: int
    seconds: float
    peaks_a_record: float
    resolved: bool
    seed: int

    @classmethod
    def of(cls, psd: Psd, seed: int) -> Self:
        frequencies, widths = quadrature(psd.knots)
        variance = psd.at(frequencies) * widths
        top = _below(psd, variance * frequencies**4, 1 - _FAST_SHARE)
        slow = _below(psd, variance, _SLOW_SHARE)
        shares = variance / variance.sum()
        bandwidth = 1 / (shares**2 / widths).sum()
        needed = _SLOW_WAVES * SAMPLES_A_WAVE * top / min(slow, bandwidth)
        samples = next((size for size in _SIZES if size >= needed), _SIZES[-1])
        seconds = samples / (SAMPLES_A_WAVE * top)
        edges = (np.arange(samples // SAMPLES_A_WAVE + 2) - 0.5) / seconds
        fine = np.union1d(psd.knots[psd.knots < edges[-1]], edges.clip(min=0))
        parts = psd.at((fine[1:] + fine[:-1]) / 2) * np.diff(fine)
        lines = np.diff(np.interp(edges, fine, np.append(0, parts.cumsum())))
        peaks = seconds * float(psd.moments.peak_rate[0])
        return cls(np.sqrt(lines / lines.sum()), samples, seconds, peaks, samples >= needed, seed)

    def records_for(self, peaks: float) -> int:
        """Enough for this many peaks, and for their scatter to give the sampling error."""
        records = max(ceil(peaks / self.peaks_a_record), FEWEST_RECORDS)
        most = limits.SAMPLES_A_PEAK * max(peaks, limits.USUAL_PEAKS)
        if (needed := records * self.samples) > most:
            cause = (
                f"its highest frequencies call for {limits.written(needed)} samples for "
                f"{limits.written(peaks)} peaks, and the limit is {limits.written(most)}"
            )
            remedy = "Cut off the PSD where it has died away, or give fewer --peaks."
            raise InputError("the simulation", cause, remedy)
        return records

    def signal(self, record: int) -> Floats:
        random = np.random.default_rng([self.seed, record])
        lines = random.standard_normal(2 * len(self.deviations)).view(np.complex128)
        lines *= self.deviations / 2
        lines[0] *= 2
        return irfft(lines, self.samples, norm="forward")

    def extremes(self, record: int) -> Floats:
        """Valley, peak, valley, ... peak."""
        signal = self.signal(record)
        extremes = np.empty(len(signal) // 2)
        extremes = extremes[: _extremes(signal, extremes)]
        return extremes if extremes[0] < extremes[1] else np.roll(extremes, 1)


def _below(psd: Psd, parts: Floats, share: float) -> float:
    """The first knot below which the parts, one at each Gauss point, reach a share of their sum."""
    total = parts.reshape(len(psd.knots) - 1, -1).sum(axis=1).cumsum()
    return float(psd.knots[np.searchsorted(total, share * total[-1]) + 1])


@kernel
def _extremes(signal: Floats, extremes: Floats) -> int:
    count, before, here = 0, signal[-2], signal[-1]
    for after in signal:
        if (here > before) != (after > here) and count < len(extremes):
            extremes[count] = here - (after - before) ** 2 / (8 * (after - 2 * here + before))
            count += 1
        before, here = here, after
    return count
