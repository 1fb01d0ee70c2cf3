"""The hand check of the invariant method at one point, by the code that makes the map."""

import numpy as np

from fatigue_cli.analyses.damage.judge import Lines, event_line, principal_values
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.hand_check import life_line, share_of, stress_line
from fatigue_cli.methods.invariant.counting import Counted, count_invariants
from fatigue_cli.methods.invariant.duty import InvariantDuty
from fatigue_cli.methods.mean_stress import STATIC_FAILURE
from fatigue_cli.methods.superposition import Cases, superpose
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import (
    CountedEvent,
    CountingAxis,
    Loop,
    Pair,
    State,
    StressCycle,
)

_SAME_STRESS = 1e-6
"""Of the largest amplitude. Cycles that differ by less share a line."""
_LEAST_COUNT = 1e-4
"""A minor axis carries so little of a cycle that it gets no line."""


def invariant_check(
    duty: InvariantDuty, loads: SpectrumLoads, steps: Array, total: float, most: int
) -> Lines:
    """With up to `most` cycles of each sequence or history."""
    check, pairs = _Check(duty, loads, steps, total), len(duty.pairs)
    events = list(enumerate(loads.events))
    counted = [check.counted(row, event, most) for row, event in events[pairs:]]
    return [check.pair(row, event) for row, event in events[:pairs]], counted


class _Check:
    """At one point, the place of a cycle is the row of its event."""

    def __init__(
        self, duty: InvariantDuty, loads: SpectrumLoads, steps: Array, total: float
    ) -> None:
        self.duty, self.total, self.solved = duty, total, loads.solved(steps)
        self.cases: Cases = superpose(steps, range(1), loads.cases.weights)
        (self.all,) = duty.by_tile(steps)
        self.lives = duty.strength.lives(self.all.cycles)
        self.damages = duty.damages(self.all, self.lives)

    def pair(self, row: int, event: BoundEvent) -> Pair:
        first, second = self.duty.pairs[row]
        if self.damages.static_failure[row, 0]:
            self.lives.branches[row] = STATIC_FAILURE
        per_cycle = self.damages.damage[row, 0] / event.occurrences
        return Pair(
            cycle=event.number,
            name=event.stated.title,
            between=list(event.stated.uses().values()),
            occurrences=event.occurrences,
            **self._state(first, "first_"),
            **self._state(second, "second_"),
            **self._stresses(row),
            **life_line(per_cycle, event.occurrences, self.total),
        )

    def counted(self, row: int, event: BoundEvent, most: int) -> CountedEvent:
        counted = count_invariants(self.solved, self.duty.counted[row - len(self.duty.pairs)])
        first = int(np.searchsorted(self.all.places, row))
        lines, line_of_cycle = _distinct(counted)
        counts = np.bincount(line_of_cycle, counted.counts, len(lines))
        per_cycle = self.damages.per_cycle[first : first + len(counted.counts)]
        damage = event.occurrences * np.bincount(line_of_cycle, counted.counts * per_cycle)
        ranked = np.lexsort((-counted.cycles.mises[lines], -damage, counts < _LEAST_COUNT))
        most = min(most, int((counts >= _LEAST_COUNT).sum()))
        cycles: list[StressCycle | Loop] = [
            StressCycle(
                count=counts[k],
                occurrences=event.occurrences * counts[k],
                on_axes=_on_axes(counted, counted.ranks[lines[k]]),
                **self._stresses(first + lines[k]),
                **life_line(per_cycle[lines[k]], event.occurrences * counts[k], self.total)
                | share_of(damage[k], self.total),
            )
            for k in ranked[:most]
        ]
        states = [State(name=name, **self._state(case)) for name, case in event.cases.items()]
        broken = self.damages.static_failure[row, 0]
        return CountedEvent(
            **event_line(event, self.damages.damage[row, 0], broken, self.total),
            axes=_axes(counted),
            cycles=cycles,
            other_cycles=counts[ranked[most:]].sum(),
            other_damage=damage[ranked[most:]].sum(),
            load_cases=states if event.stated.kind == "sequence" else None,
        )

    def _state(self, case: int, prefix: str = "") -> Json:
        tensor = {f"{prefix}tensor": self.cases.tensors[case, :, 0].tolist()}
        return principal_values(self.cases, case, prefix) | tensor

    def _stresses(self, cycle: int) -> Json:
        mises, trace, mean = (float(column[cycle]) for column in self.all.cycles)
        weight, amplitude, equivalent, branch, _ = (column[cycle] for column in self.lives)
        ends, resistance = (mean + amplitude, mean - amplitude), self.duty.strength.resistance
        invariants = {"mises_amplitude": mises, "trace_amplitude": trace, "shear_weight": weight}
        return invariants | stress_line(*ends, equivalent, branch, resistance)


def _distinct(counted: Counted) -> tuple[Integers, Integers]:
    """One cycle for each line, and the line of each cycle."""
    step = _SAME_STRESS * max(counted.ranked.amplitudes.max(initial=0), 1e-30)
    rounded = np.rint(np.column_stack(counted.cycles) / step) + 0.0
    _, lines, line_of_cycle = np.unique(rounded, True, True, axis=0)
    return lines, line_of_cycle.ravel()


def _on_axes(counted: Counted, rank: int) -> list[float]:
    """The amplitude of this rank on each axis of the deviator."""
    pieces, axes = counted.ranked, len(counted.axes.weights)
    here = pieces.ranks == rank
    return np.bincount(pieces.axes[here], pieces.amplitudes[here], axes)[:axes].tolist()


def _axes(counted: Counted) -> list[CountingAxis]:
    """The sign of an axis means nothing, so its first large factor is made positive."""
    _, resolvers, weights = counted.axes
    cycles = counted.ranked.size * np.bincount(counted.ranked.axes, minlength=len(weights))
    signs = [np.sign(factors[abs(factors) > 0.1][0]) for factors in resolvers]
    return [
        CountingAxis(factors=((sign * factors).round(12) + 0.0).tolist(), weight=weight, cycles=n)
        for factors, sign, weight, n in zip(resolvers, signs, weights, cycles, strict=False)
    ]
