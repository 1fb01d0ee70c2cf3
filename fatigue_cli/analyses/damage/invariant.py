"""A von Mises amplitude and a mean from the trace: the judge for any stress state."""

from collections.abc import Iterator
from functools import cached_property

from fatigue_cli.analyses.damage.cross_checker import CrossChecker
from fatigue_cli.analyses.damage.invariant_check import invariant_check
from fatigue_cli.analyses.damage.invariant_duty import duty_of, shear_of, strength_of
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.judge import DamageJudge, Lines
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import of_residual_stress, require_strength
from fatigue_cli.assessment.job import FACTORS
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.cycle_statistics import exceedance
from fatigue_cli.methods.invariant.duty import InvariantDuty
from fatigue_cli.methods.invariant.lives import ShearCurve
from fatigue_cli.methods.load_factor_bounds import could_fail_by_worst_cycle
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import Json
from fatigue_cli.model.rules import RULES_THAT_DROP_COMPRESSION

_HIGHEST_SMAX = 8
"""Sm + Sa stays below so many times the peak stress."""


class InvariantJudge(DamageJudge):
    applies = (*FACTORS, "mean_stress", "screen")
    finds_peak = True

    @cached_property
    def duty(self) -> InvariantDuty:
        return duty_of(self.loads, strength_of(self.zone, self.mean_stress))

    @cached_property
    def cross_checker(self) -> CrossChecker | None:
        """Only a mean-stress rule that the user has named can give this method a blind spot."""
        is_blind = self.mean_stress in RULES_THAT_DROP_COMPRESSION
        return CrossChecker(self.loads, self.zone, self.mean_stress) if is_blind else None

    @classmethod
    def require(cls, job: DamageJob, zone: Zone) -> None:
        strength_of(zone, job.mean_stress_rule)
        require_strength(zone)

    def assess(self, steps: Array) -> Values:
        return self.values_of(self.duty(steps), steps)

    def quick_load_factors(self, steps: Array) -> Floats:
        return self.duty.load_factors(steps)

    def could_fail_at(self, values: Values, factor: float) -> Array:
        strength, highest = self.duty.strength, _HIGHEST_SMAX * values["peak_stress"]
        if isinstance(strength.shear, ShearCurve):  # W, and so Sa, then changes with the life.
            return super().could_fail_at(values, factor)
        cycles, worst = self.loads.most_cycles, values["_worst_cycle"]
        return could_fail_by_worst_cycle(strength.resistance, cycles, factor, worst, highest)

    @property
    def bytes_per_point(self) -> int:
        return self.loads.cases.bytes_per_point + 8 * self.duty.values_per_point

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        return invariant_check(self.duty, self.loads, steps, total, most)

    def drawings(self, steps: Array) -> Json:
        """Ranges, falling, and how many cycles of all events have each or more over the life."""
        (duty,) = self.duty.by_tile(steps)
        if not self.duty.counted or not len(duty.counts):
            return {"exceedance": None}
        ranges = 2 * self.zone.kf * self.duty.strength.lives(duty.cycles).amplitude
        levels, so_far = exceedance(ranges, self.duty.occurrences[duty.places] * duty.counts)
        return {"exceedance": {"ranges": levels.tolist(), "totals": so_far.tolist()}}

    def remarks(self) -> Iterator[Finding]:
        yield from super().remarks()
        yield from of_residual_stress(self.zone, self.mean_stress)
        yield note("method", shear_of(self.zone)[1])
