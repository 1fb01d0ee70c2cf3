"""From a job and a zone: the curve that a random stress meets, and the shape of that stress."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import of_residual_stress
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.psd import FEWEST_SAMPLES, Psd
from fatigue_cli.model.result import Json


def rule_for(job: SpectralJob, zone: Zone, mean: float = 0.0, in_shear: bool = False) -> str:
    """A reversed stress on a reversed curve needs no rule, and so no yield strength."""
    if zone.weld:
        return "none"
    plain = zone.resistance("none", in_shear)
    is_as_tested = not (mean or plain.residual_stress or plain.tested.base)
    needs_none = is_as_tested and job.mean_stress == "handbook" and not zone.material.yield_strength
    return "none" if in_shear or needs_none else job.mean_stress


def of_ignored_means(job: SpectralJob, zone: Zone, rule: str) -> Iterator[Finding]:
    yield from of_residual_stress(zone, rule)
    if rule == "none" and job.mean_stress not in ("none", "handbook"):
        yield from job.unused(["mean_stress"], "a shear_curve takes no mean stress")


def distribution_of(job: SpectralJob, signal: Floats | None = None) -> Distribution | None:
    """What is stated wins over what is measured. It is of the input, before `scale` multiplies."""
    flags = job.where("polynomial") if job.polynomial else "--skewness and --kurtosis"
    distribution = Distribution.stated(job.skewness, job.kurtosis, job.polynomial, flags)
    if distribution is not None:
        distribution = distribution.times(job.scale or 1.0)
    elif signal is not None:
        distribution = Distribution.measured(signal)
    if job.correction not in (None, "none"):
        if distribution is None:
            cause = "nothing says that the stress is not Gaussian"
            raise job.refusal("correction", cause, "Give --kurtosis, --polynomial or a signal.")
        distribution.require(job.correction or "")
    return distribution


def outline_of(psd: Psd) -> Json:
    """For a report: its RMS, its band in Hz and, if they are few, its rows."""
    outline = {"rms": float(psd.moments.rms[0]), "band": psd.frequencies[[0, -1]].tolist()}
    rows = np.column_stack([psd.frequencies, psd.density])
    return outline | {"rows": rows.tolist() if len(rows) < FEWEST_SAMPLES else []}
