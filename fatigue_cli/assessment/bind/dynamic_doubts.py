"""Where the modes or the harmonic steps are too few for the loads that they are given."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi
from typing import NamedTuple

import numpy as np

from fatigue_cli.assessment.bind.transfer import Transfer
from fatigue_cli.methods.dynamics import amplification, between_lines
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.findings import Finding, note, warning

_ENOUGH_MASS = 0.9
_FORCE_THAT_MATTERS = 1.1
_DAMAGE_THAT_MATTERS = 1.1
USUAL_SLOPE = 6
_PARTS_OF_A_GAP = 16
_AS_A_VECTOR = np.sqrt([1, 1, 1, 2, 2, 2])


@dataclass(frozen=True)
class Excited:
    """One event's `transfer`, and how strongly each load excites each of some `frequencies`.

    The damage grows with the sum of `weights` (loads, frequencies) times the stress to a power:
    the slope of the curve for a sine, and 2 for the variance under a random load.
    """

    title: str
    transfer: Transfer
    kind: str
    frequencies: Floats
    weights: Floats

    @property
    def _power(self) -> float:
        return 2 if self.kind == "random" else USUAL_SLOPE

    def of_the_modes(self, top: float) -> Iterator[Finding]:
        """`top` is the highest frequency of the loads."""
        transfer = self.transfer
        if 0 < (last := transfer.natural.max(initial=0)) < top * (1 - 1e-6):
            yield warning(
                "missing-modes",
                f"{self.title} reach {top:.4g} Hz, but the modes only {last:.4g} Hz. "
                "The stress of any higher mode is missing.",
            )
        for load, masses in transfer.masses.items():
            held = f"The modes hold {masses.sum():.0%} of the mass along the base's direction."
            gain = self._with_missing_mass(masses, self.weights[load])
            if masses.sum() < _ENOUGH_MASS and gain > _FORCE_THAT_MATTERS:
                more = "most of" if gain > 2 else f"{gain - 1:.0%} to"
                yield warning(
                    "missing-mass",
                    f"{held} The rest moves with the base, and its stress is missing. "
                    f"{self.title} would have it add {more} the force on the base. "
                    "Solve more modes.",
                )
            else:
                yield note("method", held)

    def _with_missing_mass(self, masses: Floats, weights: Floats) -> float:
        """The force on the base with the rest of the mass as a rigid body, over that without."""
        natural, damping = self.transfer.natural, self.transfer.damping
        of_modes = amplification(self.frequencies, natural, damping) @ (
            masses * (2 * pi * natural) ** 2
        )
        forces = np.abs([of_modes + max(1 - masses.sum(), 0), of_modes])
        with_it, without = ((forces / forces.max()) ** self._power @ weights) ** (1 / self._power)
        return float(with_it / without) if without else np.inf if with_it else 1.0

    def of_the_lines(self, tensors: Floats, point: str) -> Iterator[Finding]:
        """From a point's stress (columns, 6) in each column of the transfer, in MPa."""
        lines, loads = self.transfer.lines, len(self.weights)
        if lines is None or len(lines) < 2 or not tensors.any():
            return
        tensors = tensors * self.transfer.gains.sum(axis=1)[:, None]
        parts = (tensors * _AS_A_VECTOR / np.abs(tensors).max()).reshape(len(lines), loads, 2, 6)
        used, resonant = np.zeros((2, len(self.frequencies)))
        for load, weights in enumerate(self.weights):
            stresses = parts[:, load, 0] + 1j * parts[:, load, 1]
            between = between_lines(lines, stresses, self.frequencies)
            below, above = (end**self._power for end in between.ends)
            shared = below + between.onward * (above - below)
            used += weights * (between.straight**self._power if self.kind == "dwell" else shared)
            resonant += weights * between.resonant**self._power
        if not used.any():
            return
        with np.errstate(over="ignore"):
            ratio = (resonant.sum() / used.sum()) ** (USUAL_SLOPE / self._power)
        if not 1 / _DAMAGE_THAT_MATTERS < ratio < _DAMAGE_THAT_MATTERS:
            worst = self.frequencies[np.abs(resonant - used).argmax()]
            above_it = min(max(int(np.searchsorted(lines, worst)), 1), len(lines) - 1)
            yield warning(
                "coarse-frequencies",
                f"{self.title} meet a resonance at point {point} for which the solved frequencies "
                f"are too far apart, as from {lines[above_it - 1]:.5g} to {lines[above_it]:.5g} "
                f"Hz. The true damage may be about {ratio:.2g} times this one. Solve more "
                "frequencies there, or use the modes.",
            )


class Watched(NamedTuple):
    """An excitation whose columns are these `rows` of the bound steps, each with its `to_mpa`."""

    excited: Excited
    rows: Integers
    to_mpa: Floats

    def doubts_at(self, tensors: Floats, point: str) -> Iterator[Finding]:
        return self.excited.of_the_lines(tensors[self.rows] * self.to_mpa[:, None], point)


def finer(lines: Floats | None, knots: Floats) -> Floats:
    """The rising `knots`, and more between them wherever there are solved lines."""
    if lines is None:
        return knots
    places = np.arange((len(lines) - 1) * _PARTS_OF_A_GAP) / _PARTS_OF_A_GAP
    fine = np.interp(places, np.arange(len(lines)), lines)
    return np.union1d(knots, fine[(fine > knots[0]) & (fine < knots[-1])])
