"""The life at one place, from a table of PSDs or from a measured signal."""

from dataclasses import replace

import numpy as np

from fatigue_cli.analyses.spectral.basis import (
    distribution_of,
    of_ignored_means,
    outline_of,
    rule_for,
)
from fatigue_cli.analyses.spectral.comparison import Comparison
from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.assessment import check, welds
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import EXPORT_OPTIONS
from fatigue_cli.assessment.random_damage import curve_for
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats import random_stress
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.psd_table import is_signal, read_psds
from fatigue_cli.formats.random_stress import Channel
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Source
from fatigue_cli.methods.miner import STATIC_LIFE
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.methods.spectral import bandwidth
from fatigue_cli.methods.spectral.sketch import sketch
from fatigue_cli.methods.spectral.transform import GAUSSIAN, THREE_SIGMA
from fatigue_cli.methods.spectral.welch import spectra_of_signals
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.spectral import ChannelRate, CountedRate, SpectralSummary
from fatigue_cli.model.verdict import failed_by, verdict_of

_SLIGHT_MEAN = 0.05
"""Of the RMS. A measured signal's mean is never quite zero."""
_OF_A_MAP = ("reduction", "hot_spots", "hot_spot_radius", "distance", "load_factor")


def run_single(job: SpectralJob, run: Run) -> Result:
    """Of several PSDs in one table, the most damaging gives the result."""
    _require_one_stress(job)
    source, file = run.sources.open(job.inputs[0]), read_material(job.material or "", run.sources)
    zone, findings = Zone.of(file, job), list(file.warnings)
    if zone.weld:
        zone.require_no_factors()
        welds.require_allowed(job, [zone], ("mean_stress",))
        welds.require_one_curve(zone.weld, zone.origin)
    channels = (_measured if job.signal or is_signal(source) else _tabled)(source, job, findings)
    if not any(channel.varies for channel in channels):
        raise InputError(
            source.name, "the stress does not vary", "Check that it is the right file."
        )
    mean = _mean(channels[0], zone, job, findings)
    distribution = distribution_of(job, channels[0].signal)
    rule, shape = rule_for(job, zone, mean), distribution.transform if distribution else GAUSSIAN
    largest_rms = max(float(channel.psd.moments.rms[0]) for channel in channels)
    peak = np.abs(mean + largest_rms * shape(THREE_SIGMA)).max(keepdims=True)
    check.require_believable(peak[0], zone, source.name, job.stress_unit or "MPa")
    curve, simulates = curve_for(zone, rule, mean), job.simulate or distribution is not None
    allowed = zone.allowed_damage
    comparisons = [
        Comparison(
            one.psd, one.psd.moments, curve, distribution, job, run.engine, simulates, allowed
        )
        for one in channels
    ]
    rates = [_rate_of(*pair) for pair in zip(channels, comparisons, strict=True)]
    ranks = [(r.damage_per_second, c.varies, r.rms) for r, c in zip(rates, channels, strict=True)]
    worst, comparison = channels[ranks.index(max(ranks))], comparisons[ranks.index(max(ranks))]
    _require_in_range(comparison, source.name)
    if len(channels) > 1:
        message = f'Of {len(channels)} PSDs, "{worst.name}" does most damage, and gives the result.'
        findings.append(warning("several-psds", f"{message} Choose one with --channel."))
    broken, of_stress = bool(breaks(peak, zone.ultimate_strength)[0]), comparison.summary()
    summary = SpectralSummary(
        **_verdict(of_stress["damage_per_second"], job.duration, broken),
        **of_stress,
        rainflow=_own_rainflow(worst, comparison),
        mean=mean,
        channel=worst.name,
        channels=rates,
        material=zone.material.name,
        factors=zone.factors.factors_stated(),
        mean_stress=rule,
    )
    per_cycle = np.array([summary.damage_per_second / summary.crossing_rate])
    findings += check.of_materials([zone], rule)
    findings += of_ignored_means(job, zone, rule)
    findings += check.Peaks.single(peak[0], broken, zone).of_elastic_stress(per_cycle)
    findings += comparison.doubts(summary, sign_is_known=True)
    if zone.weld:
        widest = largest_rms * float(np.ptp(shape(THREE_SIGMA)))
        judged = welds.of_one_stress(zone.weld, summary.max_damage, widest, broken, findings)
        summary = summary.with_values(**judged)
    record: Json = {"options": job.recorded(), "stress_unit": job.stress_unit}
    summary = summary.with_values(findings=findings)
    details = {
        "psd": sketch(worst.psd),
        "working": comparison.worked_numbers(zone),
        "loads": [outline_of(worst.psd)],
    }
    return run.result("spectral", job, summary, details, material=file.resolved(), **record)


def _require_one_stress(job: SpectralJob) -> None:
    job.require_sense()
    job.refuse_changed(_OF_A_MAP, "it is for a map, made with -s")
    if len(job.inputs) > 1 or set(job.stated(EXPORT_OPTIONS)) - {"stress_unit"}:
        cause = "several inputs, and the options of exports, are for a map"
        raise InputError(
            job.inputs[-1], cause, "Give its loads with -s, or name one PSD or signal."
        )
    if job.material is None:
        raise InputError(job.inputs[0], "there is no material", "Give one with -m.")


def _verdict(damage_per_second: float, duration: float | None, broken: bool) -> Json:
    """With no duration there is none."""
    if duration is None:
        return {"static_failure": broken}
    highest = {"damage": max(damage_per_second * duration, broken / STATIC_LIFE)}
    return {
        "max_damage": highest["damage"],
        "verdict": verdict_of(highest, broken),
        "failed_by": failed_by(highest, broken),
        "static_failure": broken,
        "duration": duration,
    }


def _tabled(source: Source, job: SpectralJob, findings: list[Finding]) -> list[Channel]:
    job.refuse_changed(("rate", "segment"), "it goes with --signal")
    table, channels = read_psds(source), []
    if job.channel is None and (unread := table.table.width - 1 - len(table.columns)):
        message = f"Left out of {source.name}: {counted(unread, 'column')} with no PSD."
        findings.append(warning("unused-column", message))
    columns = table.columns if job.channel is None else [table.find(job.channel)]
    limits.PSDS.require(len(columns), source.name)
    table.name_unused(columns)
    for column in columns:
        factor = random_stress.to_mpa(table.unit(column), job.stress_unit, job.scale, source.name)
        psd = random_stress.tabled_psd(table, column, job.interpolation, findings)
        channels.append(Channel(table.label(column), psd.times(factor)))
    return channels


def _measured(source: Source, job: SpectralJob, findings: list[Finding]) -> list[Channel]:
    job.refuse_changed(["interpolation"], "it is for a PSD")
    signals = read_signals(source, [job.channel] if job.channel else [])
    findings += signals.warnings
    rate = random_stress.sample_rate(signals, job.rate, source.name)
    factor = random_stress.to_mpa(signals.units[0], job.stress_unit, job.scale, source.name)
    values = signals.values.T * factor
    frequencies, spectra = spectra_of_signals(values, rate, job.segment, source.name, findings)
    psd = Psd(frequencies, spectra[:, 0, 0].real * (values.max() > values.min()))
    return [Channel(signals.names[0], psd, values[0], values.size / rate)]


def _mean(channel: Channel, zone: Zone, job: SpectralJob, findings: list[Finding]) -> float:
    if job.mean is not None or channel.signal is None:
        return job.mean or 0.0
    mean = float(channel.signal.mean())
    if abs(mean) < _SLIGHT_MEAN * channel.signal.std() and not zone.material.yield_strength:
        findings.append(note("input", f"The signal's slight mean of {mean:.2g} MPa is taken as 0."))
        return 0.0
    return mean


def _rate_of(channel: Channel, comparison: Comparison) -> ChannelRate:
    """Ranking does not need a simulation of every channel."""
    correction = comparison.correction.replace("lutes", "sarkani")
    damage = replace(comparison, simulates=False).damage(comparison.method, correction)
    return ChannelRate(channel=channel.name, rms=comparison.rms, **comparison.life(damage))


def _require_in_range(comparison: Comparison, where: str) -> None:
    if bandwidth.out_of_range(comparison.method, comparison.moments)[0]:
        least, actual = bandwidth.ZHAO_BAKER_LEAST_IRREGULARITY, comparison.moments.irregularity[0]
        cause = f"its irregularity is {actual:.3g}, and {comparison.method} needs {least:g}"
        raise InputError(where, cause, "Use dirlik or tovo-benasciutti.")


def _own_rainflow(channel: Channel, comparison: Comparison) -> CountedRate | None:
    if channel.signal is None:
        return None
    maxima, minima, counts = rainflow(channel.signal, repeats=True)
    damage = float(counts @ comparison.random_curve.per_cycle((maxima - minima) / 2))
    return CountedRate(
        **comparison.life(damage / channel.seconds), seconds=channel.seconds, cycles=len(counts)
    )
