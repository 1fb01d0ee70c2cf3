"""A short stand-in for a long history, whose damage errs on the high side at every point.

It keeps the instants at which the largest cycles turn, as seen from many directions in the space of
the channels. Other directions then measure what that has lost, in range and in damage, and the
stand-in is enlarged to make up for the worst of them. That is a test, and not a proof.
"""

from dataclasses import replace

import numpy as np

from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.rainflow import cycle_places, rainflow
from fatigue_cli.model.arrays import Floats

LONG_HISTORY = 4000
"""In samples. A shorter one stands for itself."""
_DIRECTIONS = 12
_SAMPLES_FOR_A_KEPT_CYCLE = 500
_MARGIN_ON_RANGE, _MARGIN_ON_DAMAGE = 1.02, 2.0


def thinned(loading: Loading, slope: float) -> Loading:
    """`slope` is the least power of the amplitude with which a cycle's damage grows."""
    if len(loading) < LONG_HISTORY or not loading.whitened.size:
        return loading
    signals, random = loading.whitened, np.random.default_rng(0)
    choosing, testing = random.normal(size=(2, _DIRECTIONS, signals.shape[1]))
    axes, kept = own_directions(signals), np.zeros(len(loading), bool)
    for direction in (*axes, *choosing):
        signal = signals @ direction
        peaks, valleys, _ = cycle_places(signal, loading.repeats)
        largest = np.argsort(signal[valleys] - signal[peaks])[
            : len(signal) // _SAMPLES_FOR_A_KEPT_CYCLE
        ]
        kept[peaks[largest]] = kept[valleys[largest]] = True
    on_range, on_damage = 1.0, 1.0
    for signal in (signals @ direction for direction in (*axes, *testing)):
        on_range = max(on_range, np.ptp(signal) / np.ptp(signal[kept]))
        whole, part = (_relative_damage(s, loading.repeats, slope) for s in (signal, signal[kept]))
        on_damage = max(on_damage, whole / part)
    mean = loading.channel_moments[0]
    channels = mean + _MARGIN_ON_RANGE * on_range * (loading.channels[kept] - mean)
    occurrences = _MARGIN_ON_DAMAGE * on_damage * loading.occurrences
    return replace(loading, channels=channels, occurrences=occurrences)


def own_directions(signals: Floats) -> Floats:
    """Those that part the fast from the slow signals, and those of the furthest samples."""
    changes = np.diff(signals, axis=0)
    by_speed = np.linalg.eigh(changes.T @ changes)[1].T
    furthest = signals[np.argsort(-np.sum(signals**2, axis=1))[: _DIRECTIONS // 3]]
    return np.vstack([by_speed, furthest])


def _relative_damage(signal: Floats, repeats: bool, slope: float) -> float:
    """In cycles of its whole range."""
    maxima, minima, counts = rainflow(signal, repeats)
    return float(counts @ ((maxima - minima) / np.ptp(signal)) ** slope)
