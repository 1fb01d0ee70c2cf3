"""A history with enough samples, and few enough, to draw its hysteresis loops."""

import numpy as np

from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.model.arrays import Floats, Integers

MOST_LOOPS = 12
_SAMPLES_DRAWN = 720


def tips_of_largest(signal: Floats, repeats: bool) -> Integers:
    """Their samples, in turn. A small loop leaves no trace in the memory, so it can go."""
    cycles = loops(signal[None], repeats)
    largest = np.argsort(-abs(np.subtract(*cycles.tips(signal[None]))))[:MOST_LOOPS]
    return np.unique([abs(signal).argmax(), *cycles.first[largest], *cycles.second[largest]])


def filled(history: Floats, closed: bool) -> Floats:
    """With samples (the last axis) between its own, and after the last too if it is closed."""
    steps = np.arange(pieces := min(max(_SAMPLES_DRAWN // history.shape[-1], 1), 24)) / pieces
    change = np.roll(history, -1, axis=-1) - history
    fine = (history[..., None] + change[..., None] * steps).reshape(*history.shape[:-1], -1)
    return fine if closed else fine[..., : fine.shape[-1] - pieces + 1]


def listed(values: Floats) -> list[float]:
    return [float(f"{value:.5g}") for value in values[:: -(-len(values) // (4 * _SAMPLES_DRAWN))]]
