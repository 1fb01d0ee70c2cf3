"""What a judge of `damage` adds to any judge: a hand check and a cross-check."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from fatigue_cli.analyses.damage.cross_check import cross_check
from fatigue_cli.analyses.damage.cross_checker import BOUND, CrossChecker
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.stand_in_loads import has_long_history, stand_in_loads
from fatigue_cli.analyses.registry import SUMMED_JUDGE, WELD_JUDGES, load
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import STRESS_THAT_MATTERS, of_residual_stress
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.hand_check import share_of
from fatigue_cli.assessment.job import FACTORS
from fatigue_cli.assessment.judge import SCREENED, Judge, Limit, Values
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.disturbance import DISTURBANCE, jump_at
from fatigue_cli.methods.duty_damage import DutyDamage
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.thinning import LONG_HISTORY
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.rules import NEARLY_PROPORTIONAL
from fatigue_cli.model.summaries.damage import CountedEvent, Loop, Pair, StressCycle

_DAMAGE_THAT_MATTERS = 0.01
_MANY_POINT_SAMPLES = 3e9
"""For one thread. They take about half a minute."""
Lines = tuple[list[Pair], list[CountedEvent]]


class DamageJudge(Judge[DamageJob, SpectrumLoads]):
    """A new one needs only `applies` and `assess`, which gives `damage`."""

    of_any_side = (BOUND, SCREENED)
    not_for_welds = ("method", "mean_stress", "plasticity")

    @classmethod
    def of_zone(cls, zone: Zone) -> type["DamageJudge"]:
        return load(WELD_JUDGES["damage"]) if zone.weld else cls

    @classmethod
    def for_zones(cls, job: DamageJob, loads: SpectrumLoads, zones: Sequence[Zone]) -> list[Any]:
        if loads.has_only_samples:
            return super().for_zones(job, loads, zones)
        return [load(SUMMED_JUDGE)(job, loads, zone, cls) for zone in zones]

    @property
    def mean_stress(self) -> str:
        return self.job.mean_stress_rule if "mean_stress" in self.applies else "none"

    def first_to_judge(self) -> Self:
        if not (self.job.screen and self._can_screen):
            return self
        law = self.zone.resistance(self.mean_stress).law
        return self._estimator(stand_in_loads(self.loads, law))

    def _estimator(self, stand_in: Any) -> Self:
        estimator = type(self)(self.job, stand_in, self.zone)
        estimator.stands_for, estimator.with_usage = self, self.with_usage
        return estimator

    def advice(self, points: float) -> str | None:
        is_long = points * self.loads.samples > _MANY_POINT_SAMPLES
        if is_long and not self.job.screen and not self.job.distance and self._can_screen:
            return "--screen gives the same verdict and hot spots, in less time."
        return None

    @property
    def _can_screen(self) -> bool:
        return "screen" in self.applies and has_long_history(self.loads)

    def remarks(self) -> Iterator[Finding]:
        if "screen" in self.applies and not has_long_history(self.loads):
            reason = f"no history has {LONG_HISTORY} samples, so every point was counted in full"
            yield from self.job.unused(["screen"], reason, "note")

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        """Of one point, with up to `most` cycles of an event. Here it is each event's share."""
        events = []
        for event in self.loads.events:
            alone = type(self)(self.job, replace(self.loads, events=[event]), self.zone)
            values = alone.assess(steps)
            broken = "static_failure" in values and values["static_failure"][0]
            events.append(CountedEvent(**event_line(event, values["damage"][0], broken, total)))
        return [], events

    def drawings(self, steps: Array) -> Json:
        """What only a report needs of the critical point."""
        return {}

    @property
    def cross_checker(self) -> CrossChecker | None:
        """For a judge that has blind spots."""
        return None

    def values_of(self, sums: PointDamage, steps: Array) -> Values:
        numbers = np.array([*(event.number for event in self.loads.events), 0], np.int32)
        values: Values = {
            "damage": sums.damage,
            "governing_cycle": numbers[sums.governing],
            "static_failure": sums.static_failure,
            "peak_stress": sums.peak_stress,
            "_worst_cycle": sums.worst_cycle,
        }
        if self.stands_for:
            values[SCREENED] = np.ones(len(sums.damage), np.int8)
        if checker := (self.stands_for or self).cross_checker:
            values[BOUND] = checker.bounds(steps)
            values[BOUND][sums.static_failure > 0] = np.inf
        return values

    def governing_event(self, values: Values, row: int, limit: Limit) -> int | None:
        numbers = values.get("governing_cycle")
        return None if numbers is None else self.loads.place_of(numbers[row])

    def suspects(self, outcome: Outcome, engine: Engine) -> Sequence[int]:
        checked = cross_check(outcome, engine)
        return [] if checked is None else checked.worst_rows()


class SignedStressJudge(DamageJudge):
    """One that brings each state to a signed stress, by a pair rule or a scalar."""

    applies = (*FACTORS, "pair_rule", "scalar", "mean_stress")
    finds_peak = True
    duty: DutyDamage

    def assess(self, steps: Array) -> Values:
        sums = self.duty(steps)
        values = self.values_of(sums, steps)
        if sums.non_proportionality is not None and sums.swing is not None:
            values |= {"non_proportionality": sums.non_proportionality, "_swing": sums.swing}
        return values

    def quick_load_factors(self, steps: Array) -> Floats:
        return self.duty.load_factors(steps)

    @property
    def bytes_per_point(self) -> int:
        """History samples count too, so that even a small model is shared among the threads."""
        samples = sum(part.values_per_point for part in self.duty.counted)
        return self.loads.cases.bytes_per_point + 8 * samples

    def remarks(self) -> Iterator[Finding]:
        yield from super().remarks()
        kinds = {event.stated.kind for event in self.loads.events}
        if "cycle" not in kinds:
            reason = "it is for cycles, and there are none. Sequences and histories take --scalar"
            yield from self.job.unused(["pair_rule"], reason)
        if not kinds & {"sequence", "history"}:
            reason = (
                "it is for sequences and histories, and there are none. Cycles take --pair-rule"
            )
            yield from self.job.unused(["scalar"], reason)
        yield from of_residual_stress(self.zone, self.mean_stress)

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        yield from self._of_ties(outcome)
        yield from self._of_turning_axes(outcome)

    def _of_ties(self, outcome: Outcome) -> Iterator[Finding]:
        """Of the cycles, at the first hot spots and at the highest stress."""
        cycles = [event for event in self.loads.events if event.stated.kind == "cycle"]
        steps = len(self.loads.cases.steps)
        rows = {*outcome.hot_spots[:3], int(outcome.values["peak_stress"].argmax())}
        rows = {row for row in rows if not outcome.judging.zones.at(row).weld}
        for row in sorted(rows) if cycles else ():
            zone, total = outcome.judging.zones.at(row), outcome.values["damage"][row]
            duty = type(self)(self.job, replace(self.loads, events=cycles), zone).duty
            jump = jump_at(outcome.judging.stresses_at(row)[:steps], partial(_damage_by, duty))
            if jump and jump.most > _DAMAGE_THAT_MATTERS:
                could_fail = total <= DAMAGE_LIMIT < total + jump.most - jump.damage
                message = (
                    f"At point {outcome.points.name_of(row)} the rule all but ties. With stresses "
                    f"that differ by {DISTURBANCE:.0%}, the cycles do a damage from "
                    f"{jump.least:.3g} to {jump.most:.3g}. Check it with --method invariant."
                )
                finding = (warning if could_fail else note)("near-tie", message)
                yield outcome.points.pinned(finding, row)

    def _of_turning_axes(self, outcome: Outcome) -> Iterator[Finding]:
        """Nearly every model has axes that turn. Points matter that could be the critical one."""
        if "_swing" not in outcome.values:
            return
        zones, matters = outcome.judging.zones, np.arange(len(outcome.points)) == outcome.critical
        for number in range(len(zones.listed)):
            swing = outcome.values["_swing"] * zones.inside(number)
            matters |= swing > STRESS_THAT_MATTERS * swing.max()
        turning = matters & (outcome.values["non_proportionality"] > NEARLY_PROPORTIONAL)
        yield from outcome.peaks.warning(
            "turning-axes",
            turning,
            "In a sequence or history, the principal axes turn or the principal stresses change "
            "their ratio at {where} among the most loaded"
            f"{', the critical point too' if turning[outcome.critical] else ''}. One signed stress "
            "can miss a range there: check them with --method invariant, or with fatigue plane.",
        )


def _damage_by(duty: DutyDamage, steps: Array) -> Floats:
    return duty(steps).damage


def event_line(event: BoundEvent, damage: float, static_failure: bool, total: float) -> Json:
    return {
        "event": event.number,
        "kind": event.stated.kind,
        "name": event.stated.title,
        "occurrences": event.occurrences,
        **share_of(damage, total),
        "static_failure": bool(static_failure),
        "samples": event.loading.samples,
        "residue": "repeat" if event.repeats else "half",
        "frequency": event.frequency,
    }


def cycle_lines(
    event: BoundEvent,
    columns: Sequence[Floats],
    line_of: Callable[[int, float, float], StressCycle | Loop],
    most: int,
) -> Json:
    """`columns` are each cycle's maximum, minimum, count and 1/N. Equal cycles share a line.

    `line_of` takes a cycle's row, its count and its occurrences. The most damaging come first.
    """
    maximum, minimum, counts, per_cycle = columns
    _, rows, kinds = np.unique(maximum + 1j * minimum, True, True)
    counts = np.bincount(kinds, counts).astype(float)
    damage = event.occurrences * counts * per_cycle[rows]
    ranked = np.lexsort(((minimum - maximum)[rows], -damage))
    return {
        "cycles": [
            line_of(rows[k], counts[k], event.occurrences * counts[k]) for k in ranked[:most]
        ],
        "other_cycles": counts[ranked[most:]].sum(),
        "other_damage": damage[ranked[most:]].sum(),
    }


def principal_values(cases: Cases, case: int, prefix: str = "") -> Json:
    s1, s3 = float(cases.s1[case, 0]), float(cases.s3[case, 0])
    s2 = float(cases.tensors[case, :3, 0].sum()) - s1 - s3
    return {f"{prefix}s1": s1, f"{prefix}s2": min(max(s2, s3), s1), f"{prefix}s3": s3}
