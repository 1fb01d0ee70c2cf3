"""From a job to a damage map under random loads, with the methods compared at its worst point."""

from functools import partial

from fatigue_cli.analyses.registry import JUDGES, load
from fatigue_cli.analyses.spectral.basis import outline_of
from fatigue_cli.analyses.spectral.comparison import Comparison, life_of
from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.analyses.spectral.judge import SpectralJudge
from fatigue_cli.analyses.spectral.single import run_single
from fatigue_cli.analyses.spectral.vibration_file import bind_vibration, with_vibration
from fatigue_cli.assessment.bind.zones import Materials
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.pipeline import Assessment
from fatigue_cli.assessment.run import Run
from fatigue_cli.methods.spectral.sketch import sketch
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.spectral import SpectralMapSummary, SpectralSpot


def prepare(job: SpectralJob, run: Run) -> Assessment[SpectralJob]:
    job, file = with_vibration(job, run.sources)
    job.refuse_changed(("signal", "channel", "mean"), "it is for one stress, and not for a map")
    if job.correction == "lutes":
        raise InputError("--correction lutes", "it would simulate every point", "Use sarkani.")
    return Assessment.prepare(
        job,
        load(JUDGES["spectral"].judge),
        Materials(file, job),
        job.export_options(file.duty.units),
        partial(bind_vibration, job, file, run),
        file.document.warnings,
        {
            "vibration": file.duty.model_dump(mode="json", exclude_none=True),
            "options": job.recorded(),
        },
    )


def run_spectral(job: SpectralJob, run: Run) -> Result:
    if job.spectrum is None:
        return run_single(job, run)
    assessment = prepare(job, run)
    job, outcome = assessment.job, assessment.outcome(run.engine)
    if not outcome.values["crossing_rate"].any():
        remedy = "Check its steps and its spectra."
        raise InputError(job.spectrum or "", "its loads stress no point", remedy)
    judge = outcome.judge_at(outcome.critical)
    assert isinstance(judge, SpectralJudge)
    loads = judge.loads
    (parts, _) = judge.field.parts(outcome.judging.stresses_at(outcome.critical))
    psd, moments = loads.response.psd_of(parts[:, 0]), loads.response.moments_of(parts)
    allowed = judge.zone.allowed_damage
    comparison = Comparison(
        psd, moments, judge.curve, loads.distribution, job, run.engine, job.simulate, allowed
    )
    summary = SpectralMapSummary(
        **outcome.summary(),
        **comparison.summary(),
        duration=loads.duration,
        reduction=job.reduction or "von-mises",
        mean_stress=judge.mean_stress,
        hot_spots=[
            _spot(outcome, rank, row, loads.duration)
            for rank, row in enumerate(outcome.hot_spots, start=1)
        ],
    )
    summary = summary.with_values(findings=list(comparison.doubts(summary, sign_is_known=False)))
    if judge.zone.weld:
        summary = _at_a_weld(summary, outcome)
    details = {
        "psd": sketch(psd),
        "working": comparison.worked_numbers(judge.zone, judge.in_shear),
        "loads": [outline_of(load) for load in loads.response.loads],
        "dynamics": loads.excited and loads.excited.transfer.outline(),
    }
    return assessment.result(run, outcome, summary, outcome.maps, details)


def _spot(outcome: Outcome, rank: int, row: int, duration: float) -> SpectralSpot:
    here = outcome.at(row) | life_of(outcome.values["damage_per_second"][row])
    if "usage" in here and not here["static_failure"]:
        here["life_seconds"] = life_of(here["usage"] / duration)["life_seconds"]
    return SpectralSpot(rank=rank, **here)


def _at_a_weld(summary: SpectralMapSummary, outcome: Outcome) -> SpectralMapSummary:
    """Its methods are compared on one stress. Its life is that of both, by its code."""
    here = _spot(outcome, 1, outcome.critical, summary.duration or 1.0)
    seconds = here.life_seconds
    return summary.with_values(
        reduction="weld",
        damage_per_second=here.damage_per_second,
        life_seconds=seconds,
        infinite_life=seconds is None,
        life_crossings=None if seconds is None else seconds * summary.crossing_rate,
    )
