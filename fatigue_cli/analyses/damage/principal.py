"""Principal stresses, a mean-stress rule and an S-N curve: the default judge."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fatigue_cli.analyses.damage.cross_checker import CrossChecker
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.judge import (
    Lines,
    SignedStressJudge,
    cycle_lines,
    event_line,
    principal_values,
)
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import require_strength
from fatigue_cli.assessment.hand_check import life_line, stress_line
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.counted_damage import CountedDamage
from fatigue_cli.methods.cycle_statistics import exceedance
from fatigue_cli.methods.duty_damage import DutyDamage, EventDamage
from fatigue_cli.methods.load_factor_bounds import could_fail_by_growth, could_fail_by_worst_cycle
from fatigue_cli.methods.long_damage import LONG, LongDamage
from fatigue_cli.methods.mean_stress import STATIC_FAILURE
from fatigue_cli.methods.pair_damage import PairDamage
from fatigue_cli.methods.sine_damage import PAIR_RULE, TWO_STEPS, SineDamage
from fatigue_cli.methods.superposition import superpose
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.events import Cycle
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import CountedEvent, Pair, State, StressCycle

_ONE_POINT, _ONE_PAIR = range(1), np.array([[0, 1]], np.int64)
_OF_TRESCA = 5
"""Its Smax is a mean plus an amplitude, and stays below so many times the peak stress."""


class PrincipalJudge(SignedStressJudge):
    applies = (*SignedStressJudge.applies, "screen")

    def __init__(self, job: DamageJob, loads: SpectrumLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.resistance = resistance = zone.resistance(job.mean_stress_rule)
        self.cycles = [(e, e.stated) for e in loads.events if isinstance(e.stated, Cycle)]
        others = loads.events[len(self.cycles) :]
        self.counted = [
            (e, CountedDamage(e.loading, e.occurrences, e.repeats, resistance, job.scalar))
            for e in others
            if e.wave is None
        ]
        self.waves = [
            (e, PairDamage(TWO_STEPS, _ONE_PAIR, np.array([e.occurrences]), resistance, PAIR_RULE))
            for e in others[len(self.counted) :]
        ]
        parts: list[EventDamage] = [_quickest(event, method) for event, method in self.counted]
        parts += [SineDamage(e.wave, pair) for e, pair in self.waves if e.wave is not None]
        self.duty = DutyDamage(self._pairs(), parts)

    @cached_property
    def cross_checker(self) -> CrossChecker:
        return CrossChecker(self.loads, self.zone, self.mean_stress)

    @classmethod
    def require(cls, job: DamageJob, zone: Zone) -> None:
        zone.resistance(job.mean_stress_rule)
        require_strength(zone)

    @property
    def reads_in_place(self) -> bool:
        return not self.duty.counted

    def could_fail_at(self, values: Values, factor: float) -> Array:
        highest = values["peak_stress"] * (_OF_TRESCA if self.job.pair_rule == "tresca" else 1)
        cycles, worst = self.loads.most_cycles, values["_worst_cycle"]
        could = could_fail_by_worst_cycle(self.resistance, cycles, factor, worst, highest)
        if self.loads.samples < LONG:
            return could
        # Few of a long history's cycles are near its worst, so its damage says more.
        return could & could_fail_by_growth(
            self.resistance, cycles, factor, values["damage"], highest
        )

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        """By the code that makes the map."""
        counted = [self._counted_event(*part, steps, total, most) for part in self.counted]
        counted += [self._wave(*part, steps, total) for part in self.waves]
        return list(self._pair_lines(steps, total)), counted

    def drawings(self, steps: Array) -> Json:
        """Ranges, falling, and how many cycles of all events have each or more over the life."""
        if not self.counted:  # The hand check then lists every cycle.
            return {"exceedance": None}
        ranges, totals = [], []
        if self.duty.pairs:
            pairs = self.duty.pairs.cycles(steps, _ONE_POINT)
            ranges.append((pairs.maximum - pairs.minimum)[:, 0])
            totals.append(self.duty.pairs.occurrences)
        for event, method in self.counted:
            cycles = _quickest(event, method).at_one_point(steps)[0]
            ranges.append(cycles.maximum - cycles.minimum)
            totals.append(event.occurrences * cycles.counts)
        for event, pair in self.waves:
            turn = pair.cycles(_worst_pair(event, pair, steps), _ONE_POINT)
            ranges.append((turn.maximum - turn.minimum)[:, 0])
            totals.append(pair.occurrences)
        levels, so_far = exceedance(np.concatenate(ranges), np.concatenate(totals))
        return {
            "exceedance": {"ranges": (self.zone.kf * levels).tolist(), "totals": so_far.tolist()}
        }

    def _pairs(self) -> PairDamage | None:
        if not self.cycles:
            return None
        rows = self.loads.pairs
        occurrences = np.array([event.occurrences for event, _ in self.cycles])
        weights = self.loads.cases.weights.first(rows.max() + 1)
        return PairDamage(weights, rows, occurrences, self.resistance, self.job.pair_rule)

    def _pair_lines(self, steps: Array, total: float) -> Iterator[Pair]:
        if (method := self.duty.pairs) is None:
            return
        cases = superpose(steps, _ONE_POINT, method.weights)
        pairs = method.cycles(steps, _ONE_POINT)
        maxima, minima = pairs.maximum, pairs.minimum
        for line, (event, cycle) in enumerate(self.cycles):
            at, (first, second) = (line, 0), method.pairs[line]
            high, low = maxima[at], minima[at]
            yield Pair(
                cycle=event.number,
                name=cycle.title,
                between=list(cycle.between),
                occurrences=event.occurrences,
                **principal_values(cases, first, "first_"),
                **principal_values(cases, second, "second_"),
                **stress_line(high, low, pairs.equivalent[at], pairs.branches[at], self.resistance),
                **life_line(pairs.per_cycle[at], event.occurrences, total),
                by_opposite_stress=True if high != pairs.readings.maximum[0][at] else None,
            )

    def _counted_event(
        self, event: BoundEvent, method: CountedDamage, steps: Array, total: float, most: int
    ) -> CountedEvent:
        cycles, by_opposite_stress = _quickest(event, method).at_one_point(steps)
        lives = method.lives(cycles)

        def line_of(row: int, count: float, occurrences: float) -> StressCycle:
            high, low = cycles.maximum[row], cycles.minimum[row]
            return StressCycle(
                count=count,
                occurrences=occurrences,
                **stress_line(
                    high, low, lives.equivalent[row], lives.branches[row], self.resistance
                ),
                **life_line(lives.per_cycle[row], occurrences, total),
            )

        columns = cycles.maximum, cycles.minimum, cycles.counts, lives.per_cycle
        is_sequence = event.stated.kind == "sequence"
        return CountedEvent(
            **event_line(event, lives.damage[0], lives.static_failure[0], total),
            non_proportionality=cycles.signed.non_proportionality[0],
            by_opposite_stress=by_opposite_stress or None,
            **cycle_lines(event, columns, line_of, most),
            load_cases=self._states(event, steps, cycles.signed.signals[0])
            if is_sequence
            else None,
        )

    def _wave(
        self, event: BoundEvent, pair: PairDamage, steps: Array, total: float
    ) -> CountedEvent:
        ends = _worst_pair(event, pair, steps)
        turn, cases = pair.cycles(ends, _ONE_POINT), superpose(ends, _ONE_POINT, TWO_STEPS)
        high, low, equivalent, branch, per_cycle = (
            column[0, 0]
            for column in (
                turn.maximum,
                turn.minimum,
                turn.equivalent,
                turn.branches,
                turn.per_cycle,
            )
        )
        cycle = StressCycle(
            count=1,
            occurrences=event.occurrences,
            **stress_line(high, low, equivalent, branch, self.resistance),
            **life_line(per_cycle, event.occurrences, total),
        )
        states = [
            State(name=name, **principal_values(cases, row), tensor=ends[row, 0].tolist())
            for row, name in enumerate(("At the widest range", "Half a turn on"))
        ]
        line = event_line(event, cycle.damage, branch == STATIC_FAILURE, total)
        return CountedEvent(**line, cycles=[cycle], load_cases=states)

    def _states(self, event: BoundEvent, steps: Array, signed: Floats) -> list[State]:
        cases = superpose(steps, _ONE_POINT, self.loads.cases.weights)
        return [
            State(name=name, **principal_values(cases, row), stress=stress)
            for (name, row), stress in zip(event.cases.items(), signed, strict=True)
        ]


def _worst_pair(event: BoundEvent, pair: PairDamage, steps: Array) -> Floats:
    assert event.wave is not None
    return SineDamage(event.wave, pair).worst_pair(steps)


def _quickest(event: BoundEvent, method: CountedDamage) -> CountedDamage | LongDamage:
    is_long = event.stated.kind == "history" and event.loading.samples >= LONG
    return LongDamage(method, event.single_channels) if is_long else method
