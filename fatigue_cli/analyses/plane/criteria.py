"""Criteria for one closed cycle: the usage of the fatigue limit and, with curves, a life."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Self

import numpy as np

from fatigue_cli.analyses.plane.job import ALL, PlaneJob
from fatigue_cli.analyses.plane.judge import LIFE, ByName, PlaneJudge
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Limit, Values
from fatigue_cli.methods.plane.bending_torsion import is_bending_with_torsion
from fatigue_cli.methods.plane.criteria import CRITERIA, criterion
from fatigue_cli.methods.plane.cycle import Cycle, Strength
from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.on_plane import on_planes
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.findings import Finding, note, warning

_TRAVEL_OF_ONE_CYCLE = 2.5
"""In ranges. A stress that only rises and falls travels 2."""
_LIMIT_ABOVE_CURVE = 1.05


class CriteriaJudge(PlaneJudge):
    """Each criterion is held to its own limit, so that no other one can change its verdict."""

    applies = ("kf", "kf_torsion", "surface_factor", "amplitude")
    why_not: ClassVar = PlaneJudge.why_not | {
        "survival": (
            "it shifts a curve in life, and a criterion's fatigue_limit has none",
            "State the limits at that survival, or use --method.",
        )
    }

    def __init__(self, job: PlaneJob, loads: OrderedLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.material = Properties(zone, self.notch)
        self.strengths: dict[str, Strength] = {}
        self.left_out: list[Finding] = []
        is_pair = [len(loading) == 2 and loading.repeats for loading in loads.loadings]
        self.gives_lives = job.spectrum is None or any(is_pair)
        self.gives_damage = job.spectrum is not None or job.repeats is not None
        self.has_long_events = job.spectrum is not None and not all(is_pair)

    @classmethod
    def for_zones(cls, job: PlaneJob, loads: OrderedLoads, zones: Sequence[Zone]) -> list[Self]:
        """A criterion runs only if every zone has what it needs. `all` leaves out the others."""
        judges, refusals = super().for_zones(job, loads, zones), []
        for name in CRITERIA if ALL in job.criteria else job.criteria:
            if name not in job.criteria and criterion(name).nominal and not job.nominal:
                continue
            try:
                strengths = _strengths(name, judges)
            except InputError as refusal:
                if name in job.criteria or job.repeats:
                    raise
                refusals.append(refusal)
                message = f"{name} is left out: {refusal.cause}."
                judges[0].left_out.append(warning("criterion-left-out", message))
                continue
            for judge, strength in zip(judges, strengths, strict=True):
                judge.strengths[name] = strength
                judge.names = list(judge.strengths)
        if not judges[0].strengths:
            raise refusals[-1]
        return judges

    @property
    def limits(self) -> Sequence[Limit]:
        """A long event's life counts only its largest cycle, so then the usage must hold too."""
        limits = []
        for name, strength in self.strengths.items():
            by_damage = self.gives_damage and strength.curves is not None
            if by_damage:
                limits.append(Limit(f"{name}.damage", "damage", f"{name}.usage"))
            if not by_damage or self.has_long_events:
                limits.append(Limit(f"{name}.usage", "usage"))
        return limits

    def could_fail_at(self, values: Values, factor: float) -> Array:
        """A usage grows as the loads do. A mean up to Su/2 can make that twice as fast."""
        if self.zone.may_yield or any(limit.quantity == "damage" for limit in self.limits):
            return super().could_fail_at(values, factor)
        of_strength = max(self.notch) * values["peak_stress"] / self.zone.ultimate_strength
        return factor * np.maximum(self.severity(values), of_strength) > 0.5

    def title(self, name: str) -> str:
        return criterion(name).title

    def by_name(self, solved: Floats) -> ByName:
        by_name: ByName = {name: [] for name in self.names}
        for loading in self.loads.loadings:
            cycles: dict[bool, Cycle] = {}
            for name, strength in self.strengths.items():
                rule = criterion(name)
                if rule.nominal not in cycles:
                    cycles[rule.nominal] = self._cycle(solved, loading, name)
                values = rule.assess(cycles[rule.nominal], strength)
                by_name[name].append(self._with_life(values, cycles[rule.nominal], loading))
        return by_name

    def over_planes(
        self, name: str, solved: Floats, worst: int, normals: Floats
    ) -> tuple[str, Floats] | None:
        rule, cycle = criterion(name), self._cycle(solved, self.loads.loadings[worst], name)
        if rule.on_plane is None:
            return None
        rows = np.zeros(len(normals), np.int64)
        planes = on_planes(cycle.history, normals, self.job.amplitude or rule.measure, rows)
        return "Usage", rule.on_plane(planes, cycle, self.strengths[name].limits)

    def remarks(self) -> Iterator[Finding]:
        yield from self.left_out
        yield from super().remarks()
        if self.has_long_events:
            yield note(
                "method",
                "Each sequence or history is judged as one closed cycle, against the fatigue "
                "limit. For their damage, use --method.",
            )
        if not any(criterion(name).takes_measure for name in self.names):
            yield from self.job.unused(["amplitude"], "these criteria have a measure of their own")

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        solved = self.loads.solved(outcome.judging.stresses_at(outcome.critical))
        histories = [loading.history(solved)[0] for loading in self.loads.loadings]
        if curves := next((s.curves for s in self.strengths.values() if s.curves), None):
            on_curves = curves.at(np.array(1e5))
            for key in ("normal", "shear"):
                if getattr(self.material.limits, key) > _LIMIT_ABOVE_CURVE * getattr(
                    on_curves, key
                ):
                    yield warning(
                        "limit-above-curve",
                        f"fatigue_limit.{key} has a life below 100000 cycles on its curve. Check "
                        "that both are amplitudes, in one unit.",
                    )
            if max(map(_travel, histories)) > _TRAVEL_OF_ONE_CYCLE:
                yield warning(
                    "several-cycles",
                    "The stress at the critical point turns more than twice, and the life counts "
                    "only its largest cycle. --method variance counts them all.",
                )
        nominal = [name for name in self.names if criterion(name).nominal]
        if nominal and any(abs(h.max(1) + h.min(1)).max() > 0.01 * abs(h).max() for h in histories):
            message = f"There is a mean stress, and these criteria ignore it: {some(nominal)}."
            yield warning("mean-ignored", message)
        one_limit = [name for name in nominal if "shear" not in criterion(name).needs]
        if one_limit and self.notch[0] != self.notch[1]:
            yield from self.job.unused(["kf_torsion"], f"these have one limit: {some(one_limit)}")

    def _cycle(self, solved: Floats, loading: Loading, name: str) -> Cycle:
        """The nominal criteria have the notch in their limits, and the others in their stress."""
        if not criterion(name).nominal:
            samples = loading.history if self.job.amplitude == "variance" else loading.outline
            return Cycle(samples(self.notched(solved)), self.job.amplitude)
        cycle = Cycle(loading.history(solved))
        if not is_bending_with_torsion(cycle).all():
            raise InputError(
                f"--criterion {name}",
                "it is for bending with torsion, and these stresses have other components",
                "Give --bending and --torsion, or only sxx and sxy; or choose one such as findley.",
            )
        return cycle

    def _with_life(self, values: Values, cycle: Cycle, loading: Loading) -> Values:
        if "life" not in values:
            return values
        varies = np.ptp(cycle.history, axis=2).max(axis=1) > cycle.noise
        life = np.where(varies, values.pop("life"), np.inf)
        damage = {"damage": loading.occurrences / life} if self.gives_damage else {}
        return {"usage": values["usage"], **damage, LIFE: life} | values


def _strengths(name: str, judges: Sequence[CriteriaJudge]) -> list[Strength]:
    """Of each zone, with its curves if all have them. --repeats asks for a life."""
    first, rule = judges[0], criterion(name)
    if first.job.repeats and not rule.has_life:
        able = ", ".join(other for other in CRITERIA if criterion(other).has_life)
        raise InputError("--repeats", f"{name} has no finite life", f"Choose from: {able}.")
    limits_only = [judge.material.strength(rule, with_life=False) for judge in judges]
    has_curves = any(judge.zone.material.shear_curve for judge in judges)
    if first.gives_lives and rule.has_life and (has_curves or first.job.repeats):
        try:
            return [judge.material.strength(rule, with_life=True) for judge in judges]
        except InputError as refusal:
            if first.job.repeats:
                raise
            message = f"{name} gives no life: {refusal.cause}. {refusal.remedy}"
            first.left_out.append(warning("no-life", message))
    return limits_only


def _travel(history: Array) -> float:
    """How far the stress goes along the main axis of its deviator, in ranges."""
    path = DEVIATOR @ (history - history[:, :1])
    centred = path - path.mean(axis=1, keepdims=True)
    along = np.linalg.eigh(centred @ centred.T)[1][:, -1] @ path
    floor = 1e-6 * np.abs(history).max() + 1e-300
    return float(np.abs(np.diff(along, append=along[0])).sum() / max(np.ptp(along), floor))
