"""Random loads on a model, and their damage at each point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fatigue_cli.analyses.registry import WELD_JUDGES, load
from fatigue_cli.analyses.spectral.basis import curve_for, of_ignored_means, rule_for
from fatigue_cli.analyses.spectral.job import DEFAULT_CORRECTION, DEFAULT_METHOD, SpectralJob
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.job import FACTORS
from fatigue_cli.assessment.judge import Judge, Values
from fatigue_cli.methods.spectral.bandwidth import ZHAO_BAKER_LEAST_IRREGULARITY
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.methods.spectral.response import Response
from fatigue_cli.methods.spectral.transform import GAUSSIAN, THREE_SIGMA
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import Finding, note, warning


@dataclass(frozen=True)
class RandomLoads(Loads):
    """`response` gives MPa from the steps as they are stored. `duration` is in seconds."""

    response: Response
    duration: float
    distribution: Distribution | None

    @property
    def crest_factor(self) -> float:
        """The 3-sigma stress over the RMS, on the side where it is larger."""
        shape = self.distribution.transform if self.distribution else GAUSSIAN
        return float(np.abs(shape(THREE_SIGMA)).max())

    def states(self) -> Sequence[Floats]:
        """Each of the uncorrelated ways in which the steps vary, at its two extremes."""
        variances, ways = np.linalg.eigh(self.response.moments[0])
        extremes = self.crest_factor * np.sqrt(np.maximum(variances, 0))[:, None] * ways.T
        return [np.vstack([extremes, -extremes])]

    def cycles_of(self, stress_per_step: Floats) -> float:
        moments = self.response.moments_of(stress_per_step[:, None, None])
        return self.duration * float(moments.crossing_rate[0])

    def peak_stress(self, steps: Array) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            return self.crest_factor * self.response.mises_rms(steps)


class SpectralJudge(Judge[SpectralJob, RandomLoads]):
    applies: ClassVar[tuple[str, ...]] = (
        *FACTORS,
        *("method", "mean_stress", "reduction", "correction", "simulate", "seed", "peaks"),
        *("skewness", "kurtosis", "polynomial"),
    )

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
        values = self.field(steps)
        rate, crossings = values["damage_per_second"], np.maximum(values["crossing_rate"], 1e-300)
        return {"damage": rate * self.loads.duration, **values, "_worst_cycle": rate / crossings}

    def remarks(self) -> Iterator[Finding]:
        if not self.zone.weld:
            yield from of_ignored_means(self.job, self.zone, self.mean_stress)
        response, own_axes = self.loads.response, self.loads.cases.field.points.own_axes
        if len(response.coherencies) < len(response.loads) * (len(response.loads) - 1) // 2:
            yield note("method", "Loads with no cross-spectrum are taken as uncorrelated.")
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
        top = max(load.frequencies[load.density > 0].max(initial=0) for load in response.loads)
        if 0 < (last := response.natural_frequencies.max()) < top:
            yield warning(
                "missing-modes",
                f"The loads reach {top:.4g} Hz, but the modes only {last:.4g} Hz. "
                "The stress of any higher mode is missing.",
            )

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        wide = int((outcome.values["irregularity"] < ZHAO_BAKER_LEAST_IRREGULARITY).sum())
        if self.field.method == "zhao-baker" and wide:
            yield warning(
                "method-out-of-range",
                f"At {counted(wide, 'point')} the irregularity is below "
                f"{ZHAO_BAKER_LEAST_IRREGULARITY:g}, where zhao-baker fails. "
                "They have narrow-band damage.",
            )
