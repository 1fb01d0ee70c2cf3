"""Random loads on a model, and their damage at each point."""

from collections.abc import Iterator
from typing import ClassVar

from fatigue_cli.analyses.registry import WELD_JUDGES, load
from fatigue_cli.analyses.spectral.basis import of_ignored_means, rule_for
from fatigue_cli.analyses.spectral.job import DEFAULT_CORRECTION, SpectralJob
from fatigue_cli.assessment.bind.random_loads import RandomLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.job import FACTORS
from fatigue_cli.assessment.judge import Judge, Values
from fatigue_cli.assessment.random_damage import curve_for, damage_in_metal
from fatigue_cli.methods.spectral import DEFAULT_METHOD
from fatigue_cli.methods.spectral.bandwidth import ZHAO_BAKER_LEAST_IRREGULARITY
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import Finding, note, warning


class SpectralJudge(Judge[SpectralJob, RandomLoads]):
    applies: ClassVar[tuple[str, ...]] = (
        *FACTORS,
        *("method", "mean_stress", "reduction", "correction", "simulate", "seed", "peaks"),
        *("skewness", "kurtosis", "polynomial"),
    )

    finds_peak = True
    not_for_welds = ("mean_stress", "reduction")

    @classmethod
    def of_zone(cls, zone: Zone) -> type["SpectralJudge"]:
        return load(WELD_JUDGES["spectral"]) if zone.weld else cls

    def __init__(self, job: SpectralJob, loads: RandomLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        on_plane = job.reduction == "max-variance" and not zone.weld
        in_shear = on_plane and zone.material.shear_curve is not None
        self.in_shear = in_shear
        self.mean_stress = rule_for(job, zone, in_shear=in_shear)
        self.curve = curve_for(zone, self.mean_stress, in_shear=in_shear)
        self.field = SpectralField(
            loads.response,
            (1.0 if in_shear else 2.0) if on_plane else None,
            self.curve.averaged,
            job.method or DEFAULT_METHOD,
            loads.distribution,
            job.correction or DEFAULT_CORRECTION,
        )

    def assess(self, steps: Array) -> Values:
        return damage_in_metal(self.field, self.loads, steps)

    def remarks(self) -> Iterator[Finding]:
        if not self.zone.weld:
            yield from of_ignored_means(self.job, self.zone, self.mean_stress)
        yield from self.loads.remarks()
        own_axes = self.loads.cases.field.points.own_axes
        if self.field.shear_factor == 2:
            message = (
                "The material has no shear_curve, so twice the shear enters its curve (Tresca)."
            )
            yield note("method", message)
        if self.field.shear_factor and own_axes is not None and own_axes.any():
            message = "Where a stress is in its element's own axes, so is the normal of its plane."
            yield note("input", message)
        if self.loads.distribution is not None:
            message = "The stress is taken to have the stated distribution at every point."
            yield note("method", message)

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        wide = int((outcome.values["irregularity"] < ZHAO_BAKER_LEAST_IRREGULARITY).sum())
        if self.field.method == "zhao-baker" and wide:
            yield warning(
                "method-out-of-range",
                f"At {counted(wide, 'point')} the irregularity is below "
                f"{ZHAO_BAKER_LEAST_IRREGULARITY:g}, where zhao-baker fails. "
                "They have narrow-band damage.",
            )
