"""Loads as the later stages know them, whatever kind they are."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.vectors import TILE_POINTS, tiles
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding

_TILE_SAMPLES, _DIRECTIONS = 2**19, 64

Check = Callable[[Floats, str], Iterable[Finding]]
"""What the stress in each step (steps, 6) shows to be wrong, at the point of that name."""


@dataclass(frozen=True)
class Loads(ABC):
    """They scale the steps of `cases`."""

    cases: LoadCases
    checks: Sequence[Check] = field(default=(), kw_only=True)

    @property
    def is_nominal(self) -> bool:
        """Whether the stresses leave out any notch, as those of a model do not."""
        return False

    @property
    def has_plastic_strains(self) -> bool:
        """Whether the steps are a solver's own stresses and strains, which do not scale."""
        return False

    @property
    def samples(self) -> int:
        """Of all events together, where they are known sample by sample."""
        return 0

    @abstractmethod
    def states(self) -> Sequence[Floats]:
        """For each event, factors (samples, steps) among which are its extremes."""

    def extreme_states(self) -> list[Floats]:
        """The same, but only a few samples of a long history."""
        return [_outermost(states) for states in self.states()]

    @abstractmethod
    def cycles_of(self, stress_per_step: Floats) -> float:
        """How many cycles a stress has over the life, from its value in each step."""

    @abstractmethod
    def peak_stress(self, steps: Array) -> Floats:
        """The highest S1 or von Mises stress at each point of (steps, points, 6), in MPa."""


@dataclass(frozen=True)
class OrderedLoads(Loads):
    """Loads that are known sample by sample."""

    @property
    @abstractmethod
    def loadings(self) -> Sequence[Loading]: ...

    @property
    def samples(self) -> int:
        return sum(map(len, self.loadings))

    @property
    def tile_points(self) -> int:
        """So many points have histories that fit in memory together."""
        return min(max(_TILE_SAMPLES // max(map(len, self.loadings)), 1), TILE_POINTS)

    @property
    def most_cycles(self) -> float:
        """No stress has more over the life."""
        return sum(one.occurrences * len(one) / 2 for one in self.loadings)

    def place_of(self, number: int) -> int | None:
        """Among the `states`, of the event with this number."""
        return next((k for k, one in enumerate(self.loadings) if one.number == number), None)

    def solved(self, steps: Array) -> Floats:
        """As a Loading takes them: (points, steps, 6)."""
        return np.ascontiguousarray(steps.transpose(1, 0, 2), np.float64)

    def states(self) -> Sequence[Floats]:
        return [loading.factors for loading in self.loadings]

    def cycles_of(self, stress_per_step: Floats) -> float:
        total = 0.0
        for loading in self.loadings:
            signal = loading.factors @ stress_per_step
            counts = rainflow((signal / (abs(signal).max() or 1)).round(5), repeats=True).counts
            total += loading.occurrences * max(float(counts.sum()), 1.0)
        return total

    def peak_stress(self, steps: Array) -> Floats:
        solved, peaks = self.solved(steps)[..., :6], np.zeros(steps.shape[1])
        with np.errstate(over="ignore", invalid="ignore"):
            for rows in tiles(len(peaks), self.tile_points):
                for loading in self.loadings:
                    s1, _, _, mises = principals_of(loading.outline(solved[rows])).max(axis=2)
                    peaks[rows] = np.maximum(peaks[rows], np.maximum(s1, mises))
        return peaks


def _outermost(channels: Floats) -> Floats:
    """Of a long history (samples, steps), the samples that are extremes in many directions."""
    if len(channels) <= _DIRECTIONS + 4 * channels.shape[1]:
        return channels
    directions = np.random.default_rng(0).normal(size=(channels.shape[1], _DIRECTIONS))
    along = channels / np.maximum(np.ptp(channels, axis=0), 1e-100) @ directions
    return channels[np.unique([along.argmin(axis=0), along.argmax(axis=0)])]
