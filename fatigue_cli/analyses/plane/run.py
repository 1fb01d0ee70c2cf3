"""From a job to a map of usage or damage, with each criterion or method beside the others."""

from dataclasses import dataclass
from functools import partial
from math import inf

from fatigue_cli.analyses.file_options import with_spectrum
from fatigue_cli.analyses.plane.explain import explain, record
from fatigue_cli.analyses.plane.job import PlaneJob
from fatigue_cli.analyses.plane.judge import LIFE, PlaneJudge
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.analyses.plane.steps import bind_one_cycle, bind_strains
from fatigue_cli.analyses.registry import JUDGES, load
from fatigue_cli.assessment.bind.events import SpectrumLoads, require_samples
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.pipeline import Assessment
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.strain_history import holds_only_strains
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.plane import CriterionResult, PlanePoint, PlaneSummary
from fatigue_cli.model.verdict import safe_life, verdict_of

_COMPARED = ("usage", "damage", LIFE, "normal")
_OF_THE_POINT = ("static_failure", "peak_stress", "load_factor")
_RECORDED = ("amplitude", "curve", "repeats", "kf", "surface_factor", "survival", "kf_torsion")


def prepare(job: PlaneJob, run: Run) -> Assessment[PlaneJob]:
    if job.spectrum is None:
        of_strains = len(job.inputs) == 1 and holds_only_strains(run.sources.peek(job.inputs[0]))
        job = job.for_strains() if of_strains else job
        job.require_sense()
        material = read_material(job.material or "", run.sources)
        zone = Zone.of(material, job)
        return Assessment.prepare(
            job,
            load(JUDGES[job.judge].judge),
            zone,
            job.export_options(),
            partial(bind_strains, job, run, zone)
            if of_strains
            else partial(bind_one_cycle, job, run),
            material.warnings,
            {"material": material.resolved(), "options": _recorded(job)},
        )
    job, file = with_spectrum(job, job.spectrum, run.sources, job.material)
    require_samples(file, "fatigue plane", "Give it to fatigue damage.")
    return Assessment.of_spectrum(job, load(JUDGES[job.judge].judge), file, run, _recorded(job))


def run_plane(job: PlaneJob, run: Run) -> Result:
    assessment = prepare(job, run)
    outcome = assessment.outcome(run.engine)
    compared, common = _Compared(outcome), outcome.summary()
    judge, lead = compared.judge_at(outcome.critical), compared.lead
    shown = outcome.critical if outcome.explained is None else outcome.explained
    run.engine.progress("Drawing the planes", 0, 1)
    steps, place = outcome.judging.stresses_at(shown), outcome.points.describe(shown)
    quantity = outcome.lead.quantity
    check, drawings, working = explain(compared.judge_at(shown), steps, place, lead, quantity)
    drawn = {
        key: drawings[0][key] for key in ("shear_path", "planes", "loop") if key in drawings[0]
    }
    results = [compared.result_of(name) for name in judge.names]
    if usages := [result.max_usage for result in results if result.max_usage is not None]:
        common.setdefault("max_usage", max(usages))
    summary = PlaneSummary(
        **common | _basis(judge) | compared.life(common),
        criterion=lead if judge.kind == "criterion" else None,
        criteria=results if judge.kind == "criterion" else None,
        method=lead if judge.kind == "method" else None,
        methods=results if judge.kind == "method" else None,
        judged_by=outcome.lead.quantity,
        critical=compared.point(outcome.critical),
        hot_spots=[
            compared.point(row, rank) for rank, row in enumerate(outcome.hot_spots, start=1)
        ],
        explain=None if outcome.explained is None else check.with_values(**drawn),
    )
    material = judge.zone.material.model_dump(mode="json", exclude_none=True)
    details = {"point": check, "drawings": drawings, "material": material, "working": working}
    return assessment.result(run, outcome, summary, compared.maps(), details)


@dataclass(frozen=True)
class _Compared:
    """An outcome, criterion by criterion. The most severe is the `lead`."""

    outcome: Outcome

    @property
    def lead(self) -> str:
        return self.outcome.lead.key.partition(".")[0]

    def judge_at(self, row: int) -> PlaneJudge:
        judge = self.outcome.judge_at(row)
        assert isinstance(judge, PlaneJudge)
        return judge

    def values_of(self, name: str) -> Values:
        named = ((key.partition("."), column) for key, column in self.outcome.values.items())
        return {key: column for (owner, _, key), column in named if owner == name and key}

    def main_values(self) -> Values:
        """Those of the lead, with the quantity that it is judged by first."""
        values, whole = self.values_of(self.lead), self.outcome.values
        first = {self.outcome.lead.quantity: whole[self.outcome.lead.key]}
        return first | values | {key: whole[key] for key in _OF_THE_POINT if key in whole}

    def maps(self) -> Values:
        maps, names = self.main_values(), self.judge_at(0).names
        for name in names if len(names) > 1 else ():
            values, suffix = self.values_of(name), name.replace("-", "_")
            maps |= {f"{key}_{suffix}": values[key] for key in _COMPARED if key in values}
        return maps | {key: self.outcome.values[key] for key in self.outcome.judging.locator.maps}

    def point(self, row: int, rank: int | None = None) -> PlanePoint:
        place = self.outcome.points.describe(row)
        return PlanePoint(rank=rank, **place, **record(self.main_values(), row))

    def result_of(self, name: str) -> CriterionResult:
        outcome, values = self.outcome, self.values_of(name)
        limits = [limit for limit in outcome.limits if limit.key.startswith(f"{name}.")]
        highest = outcome.highest(limits)
        limit = max(limits, key=lambda limit: highest[limit.quantity])
        usage = float(values["usage"].max()) if "usage" in values else None
        row = outcome.worst_row(limit)
        return CriterionResult(
            name=name,
            title=self.judge_at(row).title(name),
            judged_by=limit.quantity,
            max_usage=usage,
            max_damage=highest.get("damage"),
            error_index=None if usage is None else 100 * (usage - 1),
            critical_point=outcome.points.ids[row],
            verdict=verdict_of(highest, bool(outcome.values["static_failure"].any())),
            critical=PlanePoint(**outcome.points.describe(row), **record(values, row)),
        )

    def life(self, common: Json) -> Json:
        """The shortest of any criterion: in cycles, and in repeats of the whole loading."""
        judge, damage = self.judge_at(0), common.get("max_damage")
        by_name = (self.values_of(name) for name in judge.names)
        cycles = min(
            (float(values[LIFE].min()) for values in by_name if LIFE in values), default=None
        )
        if cycles is None and damage is None:
            return {}
        loads = judge.elastic_loads
        required = loads.life if isinstance(loads, SpectrumLoads) else None
        return {"life": safe_life(damage, common["static_failure"], required, cycles)}


def _basis(judge: PlaneJudge) -> Json:
    """What was used at the critical point."""
    job, factors = judge.job, judge.zone.factors.factors_stated()
    basis: Json = {"factors": factors | job.values_of(job.stated(["kf_torsion"]))}
    if job.notch_rule:
        return basis | {"plasticity": job.notch_rule, "multiaxial": job.multiaxial}
    if job.methods:
        return basis | {"curve": job.curve or "mwcm"}
    limits = Properties(judge.zone, judge.notch).limits
    stated = {"normal": limits.normal, "shear": limits.shear}
    known = {key: limit if limit < inf else None for key, limit in stated.items()}
    return basis | {"fatigue_limit": known, "amplitude": job.amplitude}


def _recorded(job: PlaneJob) -> Json:
    chosen = {"criteria": job.criteria, "methods": job.methods, "plasticity": job.notch_rule}
    others = job.values_of(
        (*_RECORDED, "hot_spots", "hot_spot_radius", "multiaxial", "load_factor")
    )
    return chosen | {"nominal": job.nominal or None} | others
