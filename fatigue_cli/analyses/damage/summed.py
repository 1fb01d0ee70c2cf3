"""One Miner sum of counted events, sweeps and random loads, under any judge of `damage`."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from fatigue_cli.analyses.damage.cross_checker import BOUND, Damages
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.judge import DamageJudge, Lines
from fatigue_cli.analyses.damage.swept import SUMMED, Swept, one_turn
from fatigue_cli.analyses.damage.weld import WeldJudge
from fatigue_cli.assessment import weld_doubts, welds
from fatigue_cli.assessment.bind.random_loads import RandomLoads
from fatigue_cli.assessment.bind.shaking import Vibrating, WholeLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.hand_check import share_of
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.random_damage import RandomWeld, curve_for, damage_in_metal
from fatigue_cli.methods.load_factor_bounds import could_fail_by_damage
from fatigue_cli.methods.spectral import DEFAULT_METHOD
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.methods.spectral.sketch import sketch
from fatigue_cli.methods.weld.damage import combined, is_in_phase
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import CountedEvent, RandomStress

_OF_ONE_EVENT = ("damage_per_second", "rms", "crossing_rate", "irregularity")
_OF_COUNTING = ("governing_cycle", "non_proportionality", "_swing")
_BYTES_A_LINE = 256


class AtRandom:
    """One random event in one zone, by its von Mises stress or by the stresses of its weld."""

    def __init__(self, event: Vibrating[RandomLoads], zone: Zone, curve: Any) -> None:
        self.event, self._loads = event, event.loads
        self.field = SpectralField(event.loads.response, None, curve, DEFAULT_METHOD)
        self._damage: Callable[[Array], Values] = partial(damage_in_metal, self.field, event.loads)
        if zone.weld:
            self._damage = weld = RandomWeld(zone.weld, event.loads, self.field)
            self.field = weld.field

    def __call__(self, steps: Array) -> Values:
        """From all the bound steps, (steps, points, 6)."""
        values = self._damage(steps[self.event.rows].astype(float, copy=False))
        return {"static_failure": np.zeros(steps.shape[1], bool)} | values

    def covariance(self, steps: Array) -> Floats:
        return self._loads.response.covariance(steps[self.event.rows].astype(float))

    def hand_check(self, steps: Array, total: float, most: int) -> CountedEvent:
        event, values = self.event, self(steps)
        at_point = {name: float(values[name][0]) for name in _OF_ONE_EVENT}
        return CountedEvent(
            event=event.number,
            kind=event.stated.kind,
            name=event.stated.title,
            occurrences=event.occurrences,
            **share_of(float(values["damage"][0]), total),
            static_failure=bool(values["static_failure"][0]),
            samples=0,
            residue="repeat",
            seconds=event.loads.duration / event.occurrences,
            random=RandomStress(method=DEFAULT_METHOD, **at_point),
        )

    def psd(self, steps: Array) -> Json:
        """Of its stress at one point, for a drawing."""
        parts = self.field.parts(steps[self.event.rows].astype(float))[0]
        return sketch(self._loads.response.psd_of(parts[:, 0]))


class SummedJudge(DamageJudge):
    """The judge of this `kind` takes the counted events, and each line of a sweep.

    A sweep or a random load governs where it does more than all the counted events together.
    """

    finds_peak = True
    loads: WholeLoads

    def __init__(
        self, job: DamageJob, loads: WholeLoads, zone: Zone, kind: type[DamageJudge]
    ) -> None:
        super().__init__(job, loads, zone)
        self.applies, self._kind = kind.applies, kind  # type: ignore[misc]
        self.counting = kind(job, loads.ordered, zone) if loads.events else None
        reversed_turn, with_a_mean = (kind(job, one_turn(loads, k), zone) for k in (False, True))
        self.usual = self.counting or reversed_turn
        """It speaks for them all."""
        self.sweeps = [
            Swept(one, with_a_mean if one.loads.factors[2].any() else reversed_turn)
            for one in loads.sweeps
        ]
        curve = curve_for(zone, self.mean_stress).averaged if loads.randoms else None
        self.randoms = [AtRandom(one, zone, curve) for one in loads.randoms]
        self.vibrating: list[Swept | AtRandom] = [*self.sweeps, *self.randoms]
        for judge in (self.usual, reversed_turn, with_a_mean):
            judge.with_usage = bool(zone.weld)

    @property
    def bytes_per_point(self) -> int:
        lines = sum(len(one.loads.lines.cycles) for one in self.loads.sweeps)
        counted = self.counting.bytes_per_point if self.counting else 0
        return counted + 8 * self.loads.cases.bytes_per_point + _BYTES_A_LINE * lines

    def _estimator(self, stand_in: WholeLoads) -> Self:
        estimator = type(self)(self.job, stand_in, self.zone, self._kind)
        estimator.stands_for, estimator.with_usage = self, self.with_usage
        estimator.usual.stands_for = self.usual
        return estimator

    def ordered(self, steps: Array) -> Array:
        return np.ascontiguousarray(steps[: self.loads.ordered_steps])

    def assess(self, steps: Array) -> Values:
        values: Values = {"damage": np.zeros(steps.shape[1])}
        values["governing_cycle"] = np.zeros(steps.shape[1], np.int32)
        most = np.zeros(steps.shape[1])
        if self.counting:
            values |= self.counting.assess(self.ordered(steps))
            if "peak_stress" not in values:
                values["peak_stress"] = self.counting.loads.peak_stress(self.ordered(steps))
            most = values["damage"]
        for part in self.vibrating:
            more = part(steps)
            if self.cross_checker and BOUND not in more:  # The cross-check keeps a random damage.
                more[BOUND] = more["damage"]
            is_worst, most = more["damage"] > most, np.maximum(most, more["damage"])
            values["governing_cycle"] = np.where(
                is_worst, np.int32(part.event.number), values["governing_cycle"]
            )
            for name in (name for name in more if name not in (*_OF_ONE_EVENT, *_OF_COUNTING)):
                join = np.add if name in SUMMED else np.maximum
                values[name] = join(values[name], more[name]) if name in values else more[name]
        if self.zone.weld:
            values = self._as_one_weld(values, steps)
        return {name: values[name] for name in values if name != "usage" or self.with_usage}

    def could_fail_at(self, values: Values, factor: float) -> Array:
        """Where every cycle is fully reversed, its equivalent stress grows as the loads do."""
        has_means = any(one.loads.factors[2].any() for one in self.loads.sweeps)
        is_plain = not (self.zone.weld or self.zone.may_yield or self.zone.factors.residual_stress)
        if self.counting or has_means or not is_plain or self.zone.material.shear_curve:
            return super().could_fail_at(values, factor)
        cycles = sum(one.loads.most_cycles for one in self.loads.sweeps)
        cycles += sum(one.loads.most_cycles for one in self.loads.randoms)
        law = self.zone.resistance(self.mean_stress).law
        return could_fail_by_damage([law], cycles, factor, values["damage"])

    def hand_check(self, steps: Array, total: float, most: int) -> Lines:
        lines: Lines = ([], [])
        if self.counting:
            lines = self.counting.hand_check(self.ordered(steps), total, most)
        vibrating = [part.hand_check(steps, total, most) for part in self.vibrating]
        return lines[0], [*lines[1], *vibrating]

    def drawings(self, steps: Array) -> Json:
        """Those of the counted events would leave the others out."""
        by_event = {str(part.event.number): part.psd(steps) for part in self.randoms}
        swept = {str(part.event.number): part.amplitudes(steps) for part in self.sweeps}
        return {"exceedance": None, "psds": by_event, "sweeps": swept}

    @cached_property
    def cross_checker(self) -> Any:
        return _SummedChecker(self) if self.usual.cross_checker else None

    def remarks(self) -> Iterator[Finding]:
        yield from self.usual.remarks()
        if self.randoms and not self.zone.weld:
            message = "A random load is judged by Dirlik's method, on its von Mises stress."
            yield note("method", message)

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        if self.zone.weld:
            yield from weld_doubts.of_stresses(outcome)
        elif self.counting:
            yield from self.counting.doubts(outcome)

    def _as_one_weld(self, values: Values, steps: Array) -> Values:
        """The code's rule for a direct stress beside a shear holds for their whole sums."""
        assert self.zone.weld is not None
        covariance = sum(part.covariance(steps) for part in self.vibrating)
        if isinstance(self.counting, WeldJudge):
            solved = self.counting.loads.solved(self.ordered(steps))
            covariance = covariance + self.counting.duty.covariance(solved)
        direct, shear = (values[name] for name in welds.DAMAGES)
        both = combined(
            self.zone.weld, direct, shear, np.ones(len(direct)), is_in_phase(np.array(covariance))
        )
        return values | {"usage": np.maximum(values["usage"], both.usage)}


class _SummedChecker:
    """As a CrossChecker. Random loads are by von Mises already, and keep their own damage."""

    def __init__(self, judge: SummedJudge) -> None:
        self._judge = judge
        self._counting: Any = judge.counting and judge.counting.cross_checker
        self._sweeps: Sequence[tuple[Swept, Any]] = [
            (sweep, sweep.judge.cross_checker) for sweep in judge.sweeps
        ]
        self.mean_stress = getattr(judge.usual.cross_checker, "mean_stress", "")
        self.has_long_events = bool(self._counting and self._counting.has_long_events)

    def estimates(self, steps: Array) -> Floats:
        counted: Floats = self._counting.estimates(self._judge.ordered(steps))
        return counted + self._vibrating(steps)[0]

    def damages(self, steps: Array) -> Damages:
        return Damages(*self._vibrating(steps) + self._counted(steps))

    def missed_at(self, steps: Array, is_principal: bool) -> list[str]:
        """In the part of the duty that does most by the invariant method."""
        parts = [(self._counted(steps)[0, 0], self._counting, self._judge.ordered(steps))]
        for sweep, checker in self._sweeps:
            damage = sweep.total(checker.damages, steps)[0, 0]
            parts.append((damage, checker, sweep.worst_ellipse(steps)))
        missed: list[str] = []
        for damage, checker, its_steps in sorted(parts, key=lambda part: -part[0]):
            missed = missed or (checker.missed_at(its_steps, is_principal) if damage else [])
        return missed

    def _counted(self, steps: Array) -> Floats:
        if not self._counting:
            return np.zeros((2, steps.shape[1]))
        return np.array(self._counting.damages(self._judge.ordered(steps)))

    def _vibrating(self, steps: Array) -> Floats:
        damages = np.zeros((2, steps.shape[1]))
        for sweep, checker in self._sweeps:
            damages += sweep.total(checker.damages, steps)
        for part in self._judge.randoms:
            damages += part(steps)["damage"]
        return damages
