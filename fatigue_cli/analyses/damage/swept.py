"""A sweep under any judge of `damage`: each of its lines is a sine wave at a point of its own."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from fatigue_cli.analyses.damage.cross_checker import BOUND
from fatigue_cli.analyses.damage.judge import DamageJudge
from fatigue_cli.assessment import weld_doubts, welds
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.bind.shaking import Vibrating, WholeLoads
from fatigue_cli.assessment.bind.sweeps import SweepLoads
from fatigue_cli.assessment.hand_check import share_of
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.sine_damage import along_its_axes, highest_mises
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.events import Rotation
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import CountedEvent

SUMMED = ("damage", "usage", BOUND, *welds.DAMAGES, weld_doubts.ALONG)
"""The values that add up over the events. Of any other, the highest counts."""
_ELLIPSES_AT_ONCE, _MOST_LISTED = 2**13, 100
_SAMPLES_A_TURN = 48
"""For a judge that counts samples. The first lies on the ellipse's long axis."""
_ONE_TURN = Rotation(cosine="cosine", sine="sine", count=1)


def one_turn(loads: WholeLoads, has_steady_stress: bool) -> SpectrumLoads:
    """Loads whose three steps are the cosine, the sine and the steady stress of one cycle."""
    weights = Weights.of([{0: 1.0}, {1: 1.0}, {2: 1.0} if has_steady_stress else {}])
    cases = replace(loads.cases, steps=loads.cases.steps[:1] * 3, weights=weights)
    turn = BoundEvent.of_wave(1, _ONE_TURN, 1.0, cases, 0, _SAMPLES_A_TURN)
    return SpectrumLoads(cases, [turn], loads.life)


class Swept:
    """`judge` is one of the loads of `one_turn`."""

    def __init__(self, event: Vibrating[SweepLoads], judge: DamageJudge) -> None:
        self.event, self.judge = event, judge
        self._cycles = event.occurrences * event.loads.lines.cycles

    def __call__(self, steps: Array) -> Values:
        """From all the bound steps, (steps, points, 6)."""
        tiles = [self._summed(self._values_of(ellipses)) for ellipses in self._by_tile(steps)]
        return {name: np.concatenate([tile[name] for tile in tiles]) for name in tiles[0]}

    def total(self, of_one_cycle: Callable[[Floats], Array], steps: Array) -> Floats:
        """Over all its cycles, of a damage whose last axis has the points."""
        tiles = [np.array(of_one_cycle(ellipses)) for ellipses in self._by_tile(steps)]
        by_line = (tile.reshape(*tile.shape[:-1], len(self._cycles), -1) for tile in tiles)
        return np.concatenate([self._cycles @ tile for tile in by_line], axis=-1)

    def worst_ellipse(self, steps: Array) -> Floats:
        """At one point."""
        (ellipses,) = self._by_tile(steps)
        return ellipses[:, [self._values_of(ellipses)["peak_stress"].argmax()]]

    def amplitudes(self, steps: Array) -> Json:
        """At one point, for a drawing: the von Mises amplitude at each line."""
        (ellipses,) = self._by_tile(steps)
        amplitudes = highest_mises(ellipses[0], ellipses[1])
        frequencies = self.event.loads.lines.frequencies
        return {"frequencies": frequencies.tolist(), "amplitudes": amplitudes.tolist()}

    def covariance(self, steps: Array) -> Floats:
        """(points, 6, 6), of the stress during one sweep."""
        loads = self.event.loads
        waves = loads.factors[:2] * np.sqrt(self._cycles / self._cycles.sum() / 2)[:, None]
        factors = np.linalg.qr(waves.reshape(-1, waves.shape[2]), mode="r")
        spread = np.tensordot(factors, steps[self.event.rows], 1)
        return spread.transpose(1, 2, 0) @ spread.transpose(1, 0, 2)

    def hand_check(self, steps: Array, total: float, most: int) -> CountedEvent:
        """Its `most` damaging lines, each with the judge's own check of one cycle."""
        (ellipses,), event = self._by_tile(steps), self.event
        values, lines = self._values_of(ellipses), event.loads.lines
        damage, cycles = self._cycles * values["damage"], []
        ranked, most = np.lexsort((-values["peak_stress"], -damage)), min(most, _MOST_LISTED)
        for row in ranked[:most].tolist():
            (turn,) = self.judge.hand_check(ellipses[:, [row]], total, most)[1]
            cycles += [
                cycle.with_values(
                    frequency=float(lines.frequencies[row]),
                    count=float(lines.cycles[row]) * cycle.occurrences,
                    occurrences=float(self._cycles[row]) * cycle.occurrences,
                    **share_of(float(self._cycles[row]) * cycle.damage, total),
                )
                for cycle in turn.cycles
            ]
        return CountedEvent(
            event=event.number,
            kind=event.stated.kind,
            name=event.stated.title,
            occurrences=event.occurrences,
            **share_of(float(damage.sum()), total),
            static_failure=bool(values["static_failure"].any()),
            samples=len(damage),
            residue="repeat",
            seconds=event.loads.seconds,
            cycles=cycles,
            other_cycles=float(lines.cycles[ranked[most:]].sum()),
            other_damage=float(damage[ranked[most:]].sum()),
        )

    def _by_tile(self, steps: Array) -> Iterator[Floats]:
        points = max(_ELLIPSES_AT_ONCE // len(self._cycles), 1)
        for first in range(0, steps.shape[1], points):
            ellipses = self.event.loads.ellipses(steps[self.event.rows, first : first + points])
            yield along_its_axes(ellipses)

    def _values_of(self, ellipses: Floats) -> Values:
        values = self.judge.assess(ellipses)
        if "peak_stress" not in values:
            values["peak_stress"] = self.judge.loads.peak_stress(ellipses)
        return {"static_failure": np.zeros(ellipses.shape[1], bool)} | values

    def _summed(self, values: Values) -> Values:
        by_line = {name: column.reshape(len(self._cycles), -1) for name, column in values.items()}
        return {
            name: self._cycles @ lines if name in SUMMED else lines.max(axis=0)
            for name, lines in by_line.items()
        }
