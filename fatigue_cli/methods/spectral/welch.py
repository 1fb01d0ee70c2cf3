"""Spectra of measured signals, by Welch's method with half-overlapping Hann windows."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import rfft, rfftfreq

from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.psd import Psd

SHORTEST_SEGMENT = 64
_LONGEST_DEFAULT = 2**14
_VALUES_A_PASS = 2**20
_FEW_SAMPLES_A_PEAK = 8


def default_segment(samples: int) -> int:
    """The longest power of two that leaves 15 windows to average."""
    return min(max(1 << max(samples // 8, 1).bit_length() - 1, SHORTEST_SEGMENT), _LONGEST_DEFAULT)


def cross_spectra(channels: Floats, rate: float, segment: int) -> tuple[Floats, Array]:
    """Frequencies, and G[f, a, b] = E[conj(A) B] for signals (channels, samples) at `rate` Hz.

    Only the mean of a whole channel is removed. Removing each window's own, as is usual, would
    drop the slow waves, which make the largest ranges.
    """
    centred = channels - channels.mean(axis=1, keepdims=True)
    windows = sliding_window_view(centred, segment, axis=1)
    count = -(-2 * (channels.shape[1] - segment) // segment) + 1
    starts = np.linspace(0, windows.shape[1] - 1, count).round().astype(np.int64)
    hann = np.sin(np.pi * np.arange(segment) / segment) ** 2
    total = np.zeros((segment // 2 + 1, len(channels), len(channels)), np.complex128)
    for some in np.array_split(starts, min(count * segment // _VALUES_A_PASS + 1, count)):
        lines = rfft(windows[:, some] * hann).transpose(2, 0, 1)
        total += lines.conj() @ lines.transpose(0, 2, 1)
    # The end lines are doubled too, since the trapezoidal rule gives them half a width.
    return rfftfreq(segment, 1 / rate), 2 * total / (count * rate * (hann @ hann))


def spectra_of_signals(
    channels: Floats, rate: float, segment: int | None, where: str, warnings: list[Finding]
) -> tuple[Floats, Array]:
    """The frequencies and cross-spectra of (channels, samples), with warnings of poor signals."""
    samples = channels.shape[1]
    segment = segment or default_segment(samples)
    if samples < segment:
        remedy = f"Give a longer signal, or a shorter segment: {SHORTEST_SEGMENT} at least."
        raise InputError(where, f"it has {samples} samples, and a segment {segment}", remedy)
    frequencies, spectra = cross_spectra(channels, rate, segment)
    for row, signal in enumerate(channels):
        moments = Psd(frequencies, spectra[:, row, row].real).moments
        if np.ptp(signal) and abs((share := float(moments.rms[0] / signal.std())) - 1) > 0.05:
            message = (
                f"The spectrum of {where} has {share:.0%} of the signal's RMS. The signal is short "
                "or not stationary, and spectral methods may not hold."
            )
            warnings.append(warning("unsteady-signal", message))
        if np.ptp(signal) and rate < _FEW_SAMPLES_A_PEAK * moments.crossing_rate[0]:
            message = (
                f"{where} has under {_FEW_SAMPLES_A_PEAK} samples to a wave, so its own rainflow "
                "count misses the tops of its peaks."
            )
            warnings.append(warning("low-sample-rate", message))
    return frequencies, spectra
