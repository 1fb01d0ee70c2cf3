"""A sine sweep on the steps of the exports, as so many cycles at each of some frequencies."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_cli.assessment.bind.dynamic_doubts import USUAL_SLOPE, Excited, finer
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.transfer import Transfer
from fatigue_cli.methods.dynamics import Profile, SweepLines
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.shaking import Sweep, sweep_rate

_PHASES = np.arange(16) * np.pi / 8


@dataclass(frozen=True)
class SweepLoads(Loads):
    """`factors` (3, lines, steps) give the cosine, the sine and the steady stress, in MPa.

    The cycles of the `lines` are those of one sweep, which lasts for `seconds`.
    """

    lines: SweepLines
    factors: Floats
    occurrences: float
    seconds: float

    @property
    def samples(self) -> int:
        return len(_PHASES) * len(self.lines.cycles)

    def states(self) -> Sequence[Floats]:
        cosine, sine, steady = self.factors
        return [np.vstack([steady + cosine, steady + sine, steady - cosine, steady - sine])]

    @property
    def most_cycles(self) -> float:
        return self.occurrences * float(self.lines.cycles.sum())

    def cycles_of(self, stress_per_step: Floats) -> float:
        return self.most_cycles

    def peak_stress(self, steps: Array) -> Floats:
        """To 2%. A judge finds it more exactly."""
        peaks, weights = (
            np.zeros(steps.shape[1]),
            [np.cos(_PHASES), np.sin(_PHASES), 0 * _PHASES + 1],
        )
        for of_line in self.factors.swapaxes(0, 1):
            period = np.tensordot(of_line, steps, 1).transpose(1, 2, 0) @ np.array(weights)
            s1, _, _, mises = principals_of(period).max(axis=2)
            peaks = np.maximum(peaks, np.maximum(s1, mises))
        return peaks

    def ellipses(self, steps: Array) -> Floats:
        """(3, lines times points, 6), line after line, from (steps, points, 6)."""
        with np.errstate(all="ignore"):  # A stress that is no number is refused by its peak.
            return np.tensordot(self.factors, steps, 1).reshape(3, -1, 6)


def profile_of(sweep: Sweep) -> Profile:
    frequencies, amplitudes = np.array(sweep.profile).T
    return Profile(frequencies, amplitudes, *sweep_rate(sweep.rate))


def lines_of(profile: Profile, transfer: Transfer) -> SweepLines:
    if transfer.lines is not None:
        return profile.on_lines(transfer.lines)
    natural, (first, last) = transfer.natural, profile.frequencies[[0, -1]]
    forces = np.abs(transfer.gains[:, 0])
    is_near = (natural > first / 2) & (natural < 2 * last) & (forces > 1e-6 * forces.max(initial=0))
    return profile.through_modes(natural[is_near], transfer.damping[is_near])


def excited_by(profile: Profile, transfer: Transfer, title: str) -> Excited:
    frequencies, amplitudes, cycles = lines_of(profile, transfer)
    if transfer.lines is not None:
        edges = finer(transfer.lines, profile.frequencies)
        frequencies, cycles = (edges[:-1] + edges[1:]) / 2, profile.cycles_between(edges)
        amplitudes = profile.amplitude_at(frequencies)
    weights = cycles * (amplitudes / amplitudes.max()) ** USUAL_SLOPE
    return Excited(title, transfer, "sweep", frequencies, weights[None])
