"""The damage of a counted stress signal at a weld."""

import numpy as np

from fatigue_cli.analyses.loads.job import RainflowJob
from fatigue_cli.assessment import check, welds
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.formats.material_file import MaterialFile
from fatigue_cli.formats.random_stress import to_mpa
from fatigue_cli.methods.rainflow import Counted
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import Json


def zone_of(file: MaterialFile) -> Zone:
    """Before the signal is read."""
    zone = Zone.of(file, Factors())
    if zone.weld is None:
        cause = "a count takes only the curve of a weld, for which ranges are enough"
        raise InputError("-m", cause, "For other curves, give fatigue damage a history.")
    welds.require_one_curve(zone.weld, zone.origin)
    return zone


def judged(
    job: RainflowJob, zone: Zone, cycles: Counted, unit: str | None, findings: list[Finding]
) -> Json:
    """The fields of a RainflowSummary. Every cycle counts, whatever the gate."""
    assert zone.weld is not None
    curve, scale = zone.weld.main, abs(to_mpa(unit, job.stress_unit, job.scale, job.inputs[0]))
    ranges = scale * (cycles.maxima - cycles.minima)
    peak = scale * np.maximum(cycles.maxima, -cycles.minima).max(initial=0.0)
    check.require_believable(peak, zone, job.inputs[0], job.stress_unit or "MPa")
    widest, per_cycle = ranges.max(initial=0.0), damage_per_cycle(curve.factor * ranges, curve.law)
    once = float(cycles.counts @ per_cycle) if curve.factor * widest > curve.harmless_up_to else 0.0
    is_broken = bool(breaks(np.array([peak]), zone.ultimate_strength)[0])
    findings += check.of_materials([zone], "none")
    peaks = check.Peaks.single(peak, is_broken, zone)
    findings += peaks.of_elastic_stress(np.array([per_cycle.max(initial=0.0)]))
    fields = welds.of_one_stress(zone.weld, job.repeats * once, widest, is_broken, findings)
    return fields | {"repeats": job.repeats, "static_failure": is_broken}
