"""The combinations of the solved steps on which the damage of a point rests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_cli.assessment.check import STRESS_THAT_MATTERS
from fatigue_cli.methods.low_cycle.states import inner, widest_range
from fatigue_cli.model.arrays import Floats

_MOST_RANGES = 3


@dataclass(frozen=True)
class Ranges:
    """`states` (events, samples, steps) are the factors on the steps, which give MPa."""

    states: Floats

    @classmethod
    def of(cls, events: Sequence[Floats]) -> "Ranges":
        """An event with fewer samples repeats its own."""
        samples = np.arange(max(map(len, events)))
        return cls(np.array([states[samples % len(states)] for states in events]))

    def widest(self, tensors: Floats) -> Floats:
        """At a point with the `tensors` (steps, 6): the factors that give its widest range."""
        factors, sizes = self._by_event(tensors)
        return factors[sizes.argmax()]

    def that_matter(self, tensors: Floats, governing: int | None) -> list[Floats]:
        """The widest ranges, that of the `governing` event, and a peak that is beyond them all."""
        factors, sizes = self._by_event(tensors)
        widest = np.argsort(-sizes)[:_MOST_RANGES]
        events = {*widest[sizes[widest] >= STRESS_THAT_MATTERS * sizes.max()].tolist(), governing}
        chosen = [factors[event] for event in events if event is not None and sizes[event] > 0]
        states = self.states.reshape(-1, len(tensors))
        peaks = size_of(states @ tensors)
        return [*chosen, states[peaks.argmax()]] if peaks.max() > 1.001 * sizes.max() else chosen

    def _by_event(self, tensors: Floats) -> tuple[Floats, Floats]:
        first, second = widest_range((self.states @ tensors).transpose(0, 2, 1))
        events = np.arange(len(self.states))
        factors = self.states[events, first] - self.states[events, second]
        return factors, size_of(factors @ tensors)


def size_of(tensors: Floats) -> Floats:
    """The norm of each of (tensors, 6). For a uniaxial stress it is that stress."""
    return np.sqrt(inner(tensors[..., None], tensors[..., None])[:, 0])
