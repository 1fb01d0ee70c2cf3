"""Stress ranges on the design curves of a code: the judge of every zone that is a weld."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from fatigue_cli.analyses.damage.judge import DamageJudge, Lines
from fatigue_cli.analyses.damage.weld_check import weld_check, weld_exceedance
from fatigue_cli.assessment import weld_doubts, welds
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.duty_damage import tiles_of
from fatigue_cli.methods.miner import PointDamage
from fatigue_cli.methods.weld import stresses
from fatigue_cli.methods.weld.damage import Duty, Judged, Sums, combined, is_in_phase
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import Json
from fatigue_cli.model.weld import Weld

_DIRECTIONS = 13


class WeldJudge(DamageJudge):
    @classmethod
    def of_zone(cls, zone: Zone) -> type[DamageJudge]:
        return cls

    @cached_property
    def weld(self) -> Weld:
        assert self.zone.weld is not None
        return self.zone.weld

    @cached_property
    def duty(self) -> Duty:
        pairs = self.loads.events[: len(self.loads.pairs)]
        changes = [np.subtract(*event.channels) for event in pairs]
        return Duty(
            np.reshape(changes, (len(pairs), len(self.loads.cases.steps))),
            np.array([event.occurrences for event in pairs]),
            self.loads.loadings[len(pairs) :],
        )

    @property
    def bytes_per_point(self) -> int:
        return self.loads.cases.bytes_per_point + 8 * self.loads.samples

    def assess(self, steps: Array) -> Values:
        solved, peak = self.loads.solved(steps), self.loads.peak_stress(steps)
        tiles = tiles_of(len(solved), _DIRECTIONS * self.loads.samples, 1)
        parts = [self._judged(solved[rows], peak[rows], steps) for rows in map(list, tiles)]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        return weld_check(self.loads, steps, self._that_count(steps), total, most)

    def drawings(self, steps: Array) -> Json:
        return {"exceedance": weld_exceedance(self.loads, steps, self._that_count(steps))}

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        return weld_doubts.of_stresses(outcome)

    def _sums(self, solved: Floats, covariance: Floats) -> tuple[Sums, Sums, Floats]:
        """Of the direct stress and of the shear, as far as the code counts them; and the usage."""
        direct, shear = (self.duty.sums(solved, judged) for judged in Judged.of(self.weld))
        with np.errstate(divide="ignore", invalid="ignore"):
            share = shear.widest / direct.widest
        both = combined(self.weld, direct.total, shear.total, share, is_in_phase(covariance))
        return direct.where(both.direct > 0), shear.where(both.shear > 0), both.usage

    def _judged(self, solved: Floats, peak: Floats, steps: Array) -> Values:
        weld, covariance = self.weld, self.duty.covariance(solved)
        direct, shear, usage = self._sums(solved, covariance)
        by_event, worst = direct.damage + shear.damage, np.zeros(len(solved))
        for judged, sums in zip(Judged.of(weld), (direct, shear), strict=True):
            worst = worst if judged is None else np.maximum(worst, judged.per_cycle(sums.widest))
        is_beyond = direct.widest > weld.widest_allowed(is_shear=False)
        is_beyond |= shear.widest > weld.widest_allowed(is_shear=True)
        damage = by_event.sum(axis=0)
        governing = np.where(damage > 0, by_event.argmax(axis=0), -1)
        values = self.values_of(PointDamage(damage, governing, is_beyond, peak, worst), steps)
        values |= dict(zip(welds.DAMAGES, (direct.total, shear.total), strict=True))
        values |= {weld_doubts.WIDEST: direct.widest, weld_doubts.BEYOND: is_beyond}
        if not weld.has_axes:
            values[weld_doubts.TURNING] = weld_doubts.is_turning(covariance)
        elif weld.code == "dnv":  # A pair has only one phase.
            of_counted = replace(self.duty, changes=self.duty.changes[:0]).covariance(solved)
            values[weld_doubts.TURNING] = weld_doubts.is_out_of_phase(of_counted)
        elif weld.direct:
            along = self.duty.sums(solved, Judged(stresses.ALONG, weld.direct))
            values[weld_doubts.ALONG] = along.total
        return values | {"usage": usage} if self.with_usage else values

    def _that_count(self, steps: Array) -> list[tuple[Judged, Sums]]:
        """At one point. The first is listed even if it does no damage."""
        solved = self.loads.solved(steps)
        sums = self._sums(solved, self.duty.covariance(solved))[:2]
        pairs = [(one, its) for one, its in zip(Judged.of(self.weld), sums, strict=True) if one]
        return [pair for pair in pairs if pair[1].total.any()] or pairs[:1]
