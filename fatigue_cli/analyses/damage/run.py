"""From a job to the damage map, its hot spots and their hand checks."""

from fatigue_cli.analyses.damage.cross_check import CROSS_CHECK, cross_check
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.analyses.damage.judge import DamageJudge
from fatigue_cli.analyses.damage.ratio_step import of_ratio_steps
from fatigue_cli.analyses.damage.rehearsal import later_stages_rehearsed
from fatigue_cli.analyses.file_options import with_spectrum
from fatigue_cli.analyses.registry import JUDGES, load
from fatigue_cli.assessment.bind.events import require_samples
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.job import FACTORS
from fatigue_cli.assessment.pipeline import Assessment
from fatigue_cli.assessment.run import Run
from fatigue_cli.assessment.screen import estimated_points
from fatigue_cli.model.result import Result
from fatigue_cli.model.spectrum import Life
from fatigue_cli.model.summaries.damage import DamageSpot, DamageSummary, HandCheck, PairShare
from fatigue_cli.model.verdict import safe_life

MOST_STORED, MOST_EXPLAINED = 50, 1000
"""How many of an event's counted cycles are listed, the most damaging first."""
_RECORDED = ("pair_rule", "scalar", "plasticity", "load_factor", *FACTORS)


def prepare(job: DamageJob, run: Run) -> Assessment[DamageJob]:
    job, file = with_spectrum(job, job.spectrum_name(), run.sources, job.material)
    if job.plasticity:
        require_samples(file, "--plasticity", "Judge it by S-N, and add the results: report --sum.")
    options = job.values_of((*_RECORDED, "hot_spots", "hot_spot_radius"))
    if job.method != "principal":  # Or a baseline of an earlier release would seem to differ.
        options["method"] = job.method
    options["mean_stress"] = job.mean_stress_rule
    return Assessment.of_spectrum(job, load(JUDGES[job.judge].judge), file, run, options)


def run_damage(job: DamageJob, run: Run) -> Result:
    assessment = prepare(job, run)
    with later_stages_rehearsed(assessment.judging):
        return _result(assessment, run)


def _result(assessment: Assessment[DamageJob], run: Run) -> Result:
    job, outcome = assessment.job, assessment.outcome(run.engine)
    judge, common = _judge_at(outcome, outcome.critical), outcome.summary()
    life, shown = judge.loads.life, outcome.hot_spots or [outcome.critical]
    checks = [_hand_check(outcome, row, MOST_STORED) for row in shown]
    explained, checked = outcome.explained, cross_check(outcome, run.engine.alone())
    findings = list(checked.findings(job)) if checked else []
    if checked and CROSS_CHECK not in job.accept and any(f.level == "failure" for f in findings):
        common["regions"] = outcome.regions(also_failing=checked.failing_rows())
    worst_rows = checked.worst_rows() if checked else []
    findings += of_ratio_steps(outcome, [*shown[:3], *worst_rows])
    of_parent_metal = [one for one in outcome.judging.judges if not one.zone.weld]
    rules = judge if judge in of_parent_metal or not of_parent_metal else of_parent_metal[0]
    assert isinstance(rules, DamageJudge)
    summary = DamageSummary(
        **common,
        life=safe_life(
            common.get("max_usage", common["max_damage"]), common["static_failure"], life
        ),
        method=job.method if of_parent_metal else "weld",
        pair_rule=job.pair_rule,
        scalar=job.scalar,
        mean_stress=rules.mean_stress,
        plasticity=job.plasticity,
        cycles=[PairShare.of(pair) for pair in checks[0].cycles],
        events=checks[0].events,
        hot_spots=[_spot(outcome, k, row, life) for k, row in enumerate(outcome.hot_spots, 1)],
        cross_check=checked.record() if checked else None,
        estimated_points=estimated_points(outcome),
        findings=findings,
        explain=None if explained is None else _hand_check(outcome, explained, MOST_EXPLAINED),
    )
    zones, drawings = outcome.judging.zones, judge.drawings(outcome.judging.stresses_at(shown[0]))
    if "hysteresis" in drawings:
        drawings["hysteresis"] |= outcome.points.describe(shown[0])
    details = {
        "hand_checks": checks[: len(outcome.hot_spots)],
        "materials": [z.material.model_dump(mode="json", exclude_none=True) for z in zones.listed],
        "material_of_spots": [zones.number_at(row) for row in shown],
        **drawings,
    }
    if judge.loads.dynamics:
        details["dynamics"] = judge.loads.dynamics
    maps = {"damage": outcome.values["damage"]} | outcome.maps
    return assessment.result(run, outcome, summary, maps, details)


def _judge_at(outcome: Outcome, row: int) -> DamageJudge:
    judge = outcome.judge_at(row)
    assert isinstance(judge, DamageJudge)
    return judge


def _hand_check(outcome: Outcome, row: int, most: int) -> HandCheck:
    judge, total = _judge_at(outcome, row), float(outcome.values["damage"][row])
    pairs, counted = judge.hand_check(outcome.judging.stresses_at(row), total, most)
    return HandCheck(
        **outcome.points.describe(row),
        damage=total,
        material=judge.zone.material.name,
        factors=judge.zone.factors.factors_stated(),
        cycles=pairs,
        counted_events=counted,
    )


def _spot(outcome: Outcome, rank: int, row: int, life: Life) -> DamageSpot:
    here, material = outcome.at(row), outcome.judging.zones.at(row).material.name
    blocks = safe_life(here.get("usage", here["damage"]), here["static_failure"], life).blocks
    return DamageSpot(rank=rank, **here, life_blocks=blocks, material=material)
