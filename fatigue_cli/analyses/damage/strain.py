"""Local strains by a notch rule, and a strain-life curve in place of an S-N curve."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.judge import Lines, SignedStressJudge, cycle_lines, event_line
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import NO_MEMORY
from fatigue_cli.assessment.check_shear import of_shear
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.hand_check import life_line
from fatigue_cli.methods.duty_damage import DutyDamage
from fatigue_cli.methods.low_cycle import drawing
from fatigue_cli.methods.low_cycle.memory import local_history
from fatigue_cli.methods.low_cycle.strain_damage import Notch, StrainDamage
from fatigue_cli.methods.signed_stress import Signed
from fatigue_cli.methods.sine_damage import PAIR_RULE, TWO_STEPS, SineDamage
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import CountedEvent, Loop


class StrainJudge(SignedStressJudge):
    """Every event is among the counted ones, and its stresses are the local ones."""

    applies = (*SignedStressJudge.applies, "plasticity")
    is_elastic = False

    def __init__(self, job: DamageJob, loads: SpectrumLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.cyclic = Cyclic(zone.material, zone.origin, zone.factors, job.plasticity or "")
        residual = zone.factors.residual_stress or 0.0
        self.notch = Notch(
            self.cyclic.metal, self.cyclic.curve, self.mean_stress, zone.kf, residual
        )
        self.parts = [(event, self._method(event)) for event in loads.events]
        methods = [
            method if event.wave is None else SineDamage(event.wave, method)
            for event, method in self.parts
        ]
        self.duty = DutyDamage(None, methods)

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        return [], [self._event(*part, steps, total, most) for part in self.parts]

    def drawings(self, steps: Array) -> Json:
        """The loops of the event that does most, from rest, and the constants of both curves."""
        signals = [(e, part, _at_one_point(e, part, steps)[0].signals) for e, part in self.parts]
        event, _, signal = max(signals, key=lambda one: one[1].loops(one[2]).damage[0])
        elastic = self.notch.kf * signal[0] + self.notch.residual_stress
        tips = elastic[drawing.tips_of_largest(elastic, event.repeats)]
        if event.repeats:
            tips = np.roll(tips, -abs(tips).argmax())[[*range(len(tips)), 0]]
        path = drawing.filled(np.array([[0, *tips]]), closed=False)
        stress, strain = local_history(path, False, self.notch.metal)
        drawn = {
            "event": event.stated.title,
            "stress": drawing.listed(stress[0]),
            "strain": drawing.listed(strain[0]),
            "cyclic_curve": self.notch.metal._asdict(),
            "strain_life": self.notch.curve._asdict(),
        }
        return {"hysteresis": drawn}

    def remarks(self) -> Iterator[Finding]:
        yield from super().remarks()
        yield from self.cyclic.notes()

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        limits = [
            judge.cyclic.cyclic_yield if isinstance(judge, StrainJudge) else np.inf
            for judge in outcome.judging.judges
        ]
        yield from outcome.peaks.of_spreading_yield(limits)
        peak = self.zone.kf * outcome.values["peak_stress"][outcome.critical]
        if peak > self.cyclic.cyclic_yield and len(self.parts) > 1:
            yield NO_MEMORY
        if {method.reduction for _, method in self.parts} - {"signed-mises", "tresca"}:
            remedy = "Use fatigue plane --plasticity, whose default is Fatemi-Socie."
            yield from of_shear(outcome, f"The rule {self.mean_stress}", remedy)
        yield from super().doubts(outcome)

    def _method(self, event: BoundEvent) -> StrainDamage:
        if event.wave is not None:
            ends = Loading.of_cases(TWO_STEPS, [0, 1])
            return StrainDamage(ends, event.occurrences, True, self.notch, True, PAIR_RULE)
        is_pair = event.stated.kind == "cycle"
        rule = self.job.pair_rule if is_pair else self.job.scalar
        return StrainDamage(
            event.loading, event.occurrences, event.repeats, self.notch, is_pair, rule
        )

    def _event(
        self, event: BoundEvent, method: StrainDamage, steps: Array, total: float, most: int
    ) -> CountedEvent:
        elastic, by_opposite_stress = _at_one_point(event, method, steps)
        loops = method.loops(elastic.signals)

        def line_of(row: int, count: float, occurrences: float) -> Loop:
            high, low = loops.maximum[row], loops.minimum[row]
            return Loop(
                count=count,
                occurrences=occurrences,
                elastic_maximum=loops.elastic[:, row].max(),
                elastic_minimum=loops.elastic[:, row].min(),
                maximum=high,
                minimum=low,
                mean=(high + low) / 2,
                amplitude=(high - low) / 2,
                strain_amplitude=loops.strain_amplitude[row],
                rule=self.mean_stress,
                **life_line(loops.per_cycle[row], occurrences, total),
            )

        columns = loops.maximum, loops.minimum, loops.counts, loops.per_cycle
        return CountedEvent(
            **event_line(event, loops.damage[0], loops.static_failure[0], total),
            non_proportionality=elastic.non_proportionality[0],
            by_opposite_stress=by_opposite_stress or None,
            **cycle_lines(event, columns, line_of, most),
        )


def _at_one_point(event: BoundEvent, method: StrainDamage, steps: Array) -> tuple[Signed, bool]:
    if event.wave is not None:
        steps = SineDamage(event.wave, method).worst_pair(steps)
    return method.at_one_point(steps)
