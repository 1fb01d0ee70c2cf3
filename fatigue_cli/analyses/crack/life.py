"""A job file in, the remaining life of its crack out."""

from dataclasses import asdict, dataclass, field, replace
from math import inf

import numpy as np

from fatigue_cli.analyses.crack import checks
from fatigue_cli.analyses.crack.crack_file import CrackFile, with_crack_file
from fatigue_cli.analyses.crack.inspection import with_inspection
from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.analyses.crack.loading import Ordered, Random, read_load
from fatigue_cli.analyses.crack.random_growth import RandomGrowth
from fatigue_cli.analyses.crack.worked_numbers import worked_numbers
from fatigue_cli.assessment.bind.simulated import UNRESOLVED
from fatigue_cli.assessment.required_life import with_verdict
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.crack.ordered_growth import OrderedGrowth
from fatigue_cli.methods.crack.path import Growth
from fatigue_cli.methods.crack.rate import MODELS, NONE, UNRETARDED
from fatigue_cli.methods.crack.stepping import Block
from fatigue_cli.methods.spectral.sketch import sketch
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.crack import CrackSummary

_CURVE_POINTS = 60
_STRONG_RETARDATION = 3
_LARGE_HEAD_START = 0.03
_LARGE_ERROR = 0.03
_FEWEST_FOR_MARKOV = 1e4


@dataclass(frozen=True)
class _Life:
    """`unretarded` is the same crack with no retardation, where the job has any.

    `cycles` are those of one repeat or, for a PSD, the shares of the simulated ones.
    """

    method: str
    growth: Growth
    unretarded: Growth | None
    cycles: Block
    cycles_a_repeat: float | None
    cycles_a_second: float | None
    findings: list[Finding]
    of_the_psd: Json = field(default_factory=dict)


def run_crack(job: CrackJob, run: Run) -> Result:
    job, file = with_crack_file(job, run.sources)
    job, load = read_load(job, file, run)
    file, (low, high) = replace(file, factors=load.local.factors), load.extremes.tolist()
    checks.require_whole(file, low, high, isinstance(load, Random))
    life = _life(job, file, load, run.engine)
    details: Json = {"psd": sketch(load.psd)} if isinstance(load, Random) else {}
    content, growth, stated = file.content, life.growth, load.local.factors.factors_stated()
    factors = {key: value for key, value in stated.items() if key in ("kf", "residual_stress")}
    summary = CrackSummary(
        cycles=growth.life,
        infinite_life=growth.life is None,
        ending=growth.ending,
        standard_error=growth.error,
        repeats=_ratio(growth.life, life.cycles_a_repeat),
        life_seconds=_ratio(growth.life, life.cycles_a_second),
        initial_size=growth.sizes[0],
        final_size=growth.sizes[-1],
        name=content.name,
        method=life.method,
        counting=job.counting,
        law=content.growth.law,
        geometry=content.geometry.type,
        load="constant" if content.load.kind == "maximum" else content.load.kind,
        maximum=high,
        minimum=low,
        factors=factors,
        retardation=MODELS[file.retardation.model],
        **life.of_the_psd,
        at_point=load.local.place,
        limit_stress=file.limit_stress or None,
        findings=[
            *file.document.warnings,
            *checks.of_the_life(file, growth, low, high),
            *checks.of_the_model(file, factors.get("kf", 1.0)),
            *life.findings,
            *checks.of_the_order(load, growth),
        ],
    )
    required = _in_cycles(job, life.cycles_a_repeat)
    summary = with_verdict(summary, required, inf if growth.life is None else growth.life)
    summary = with_inspection(
        summary, file, growth, lambda other: _life(job, other, load, run.engine).growth
    )
    details["curve"] = _curve(file, growth, high)
    details["working"] = worked_numbers(file, life.cycles, life.unretarded or growth)
    if life.unretarded:
        summary = summary.with_values(unretarded_cycles=life.unretarded.life)
        details["unretarded"] = _curve(file, life.unretarded, high)
    record: Json = {
        "job": content.model_dump(mode="json", exclude_none=True),
        "options": job.values_of(("method", "counting", "seed", "peaks")),
        "exports": asdict(job.export_options()),
    }
    if isinstance(load, Ordered) and load.spectrum:
        record |= {"spectrum": load.spectrum, "exports": asdict(load.options or ExportOptions())}
    return run.result("crack", job, summary, details, **record)


def _life(job: CrackJob, file: CrackFile, load: Ordered | Random, engine: Engine) -> _Life:
    if isinstance(load, Random):
        return _under_random(job, file, load, engine)
    return _under_ordered(job, file, load, engine)


def _in_cycles(job: CrackJob, cycles_a_repeat: float | None) -> CrackJob:
    """The job with any required repeats as required cycles."""
    if job.required_repeats is None:
        return job
    if job.required_cycles is not None:
        raise job.refusal("required_repeats", "the required cycles are stated too", "Keep one.")
    if cycles_a_repeat is None:
        raise job.refusal("required_repeats", "this load has no repeat", "Give --required-cycles.")
    return job.model_copy(update={"required_cycles": job.required_repeats * cycles_a_repeat})


def _ratio(cycles: float | None, per: float | None) -> float | None:
    return None if cycles is None or not per else cycles / per


def _under_ordered(job: CrackJob, file: CrackFile, load: Ordered, engine: Engine) -> _Life:
    path, retardation = file.path(load.block.highs.max(initial=0)), file.retardation
    crack = OrderedGrowth(
        load.first, load.block, path, file.law, file.where("load"), engine.progress
    )
    method, kind = job.method or crack.best_method(retardation), file.content.load.kind
    if method == "markov":
        raise job.refusal("method", "markov needs a PSD for its load")
    if method == "integration" and crack.needs_order(retardation):
        raise job.refusal(
            "method", "integration knows no order of cycles, which retardation and first need"
        )
    growth = crack.integrated if method == "integration" else crack.cycle_by_cycle(retardation)
    unretarded = None if retardation.model == NONE else crack.cycle_by_cycle(UNRETARDED)
    findings = job.unused(("seed", "peaks"), "only a PSD is simulated")
    if kind in ("maximum", "block"):
        findings += job.unused(["counting"], "the cycles of this load are counted already")
    cycles = float(load.block.counts.sum())
    a_repeat = None if kind == "maximum" else cycles
    a_second = _ratio(cycles, load.seconds)
    return _Life(method, growth, unretarded, load.block, a_repeat, a_second, findings)


def _under_random(job: CrackJob, file: CrackFile, load: Random, engine: Engine) -> _Life:
    method, retardation = job.method or "markov", file.retardation
    if method == "integration":
        raise job.refusal("method", "integration needs cycles, and a PSD lists none", "Use markov.")
    # Every third wave passes this stress, so no crack outlives the size at which it is critical.
    path = file.path(float(load.stress.at(np.array([1.5]))[0]))
    sampling = job.counting, job.seed, job.peaks
    crack = RandomGrowth(load.psd, load.stress, path, file.law, *sampling, engine)
    growth, head_start, fracture_probability = crack.markov(retardation)
    unretarded = None if retardation.model == NONE else crack.markov(UNRETARDED).growth
    findings = [] if crack.process.resolved else [UNRESOLVED]
    if method == "cycle-by-cycle":
        growth = crack.cycle_by_cycle(retardation)
        unretarded = None if unretarded is None else crack.cycle_by_cycle(UNRETARDED)
    elif growth.life and unretarded and unretarded.life:
        is_strongly_retarded = growth.life > _STRONG_RETARDATION * unretarded.life
        is_short = growth.life < _FEWEST_FOR_MARKOV
        if is_strongly_retarded or is_short or head_start > _LARGE_HEAD_START * growth.life:
            message = (
                "A few rare peaks govern this life. Single lives scatter widely, and their mean "
                "may be off by 20%: compare with --method cycle-by-cycle for several seeds."
            )
            findings.append(warning("rare-peaks", message))
    if growth.life and (growth.error or 0) > _LARGE_ERROR * growth.life:
        message = f"The sampling error is over {_LARGE_ERROR:.0%}. Raise --peaks."
        findings.append(warning("sampling-error", message))
    moments = load.psd.moments
    of_the_psd = {
        "rms": load.stress.rms,
        "mean": load.stress.mean,
        "kurtosis": load.stress.transform.shape.kurtosis,
        "irregularity": moments.irregularity[0],
        "fracture_probability": fracture_probability,
        "seed": job.seed,
    }
    counted, a_second = crack.transitions, moments.peak_rate[0]
    highs, lows = load.stress.at(counted.peaks), load.stress.at(counted.valleys)
    cycles = Block(highs, lows, counted.shares[:, 0])
    return _Life(method, growth, unretarded, cycles, None, a_second, findings, of_the_psd)


def _curve(file: CrackFile, growth: Growth, high: float) -> Json:
    """Points that are evenly spread along each axis in turn."""
    even = np.linspace(0, 1, _CURVE_POINTS)
    in_time = np.searchsorted(growth.cycles, even * growth.cycles[-1])
    in_size = (even * (len(growth.sizes) - 1)).astype(np.int64)
    rows = np.union1d(in_time, in_size)
    rows = rows[np.diff(growth.sizes[rows], append=np.inf) > 0]
    sizes, factors = growth.sizes[rows], file.factor(growth.sizes[rows])
    return {
        "cycles": growth.cycles[rows].tolist(),
        "size": sizes.tolist(),
        "y": factors.tolist(),
        "k_max": (high * factors * np.sqrt(np.pi * sizes)).tolist(),
    }
