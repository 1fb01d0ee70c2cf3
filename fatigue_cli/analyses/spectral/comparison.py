"""One random stress by every method and correction, beside the checks on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.analyses.spectral.job import DEFAULT_CORRECTION, SpectralJob
from fatigue_cli.assessment.bind.simulated import UNRESOLVED, over_records
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.methods.spectral import CORRECTIONS, DEFAULT_METHOD, METHODS, bandwidth
from fatigue_cli.methods.spectral.corrections import LOG_GAMMAS, lutes
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.mean_damage import MeanDamage, PowerLaw
from fatigue_cli.methods.spectral.random_curve import RandomCurve
from fatigue_cli.methods.spectral.simulation import Process
from fatigue_cli.methods.spectral.transform import GAUSSIAN, Transform
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.psd import Moments, Psd
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.spectral import (
    CorrectionRate,
    CountedRate,
    MethodRate,
    SpectralSummary,
    StressShape,
)

_LEAST_RATE = 1e-300
_DISAGREEMENT = 1.5
_SKEWED, _GAIN_THAT_MATTERS = 0.2, 1.2


def life_of(damage_per_second: float | None, allowed_damage: float = 1.0) -> Json:
    """The fields of a Rate. A weld's code may end its life at a damage below 1."""
    rate = damage_per_second or 0.0
    life = allowed_damage / rate if rate > _LEAST_RATE else None
    return {"damage_per_second": damage_per_second, "life_seconds": life}


@dataclass(frozen=True)
class Comparison:
    """`moments` are those of `psd`. With no `distribution`, the stress is Gaussian."""

    psd: Psd
    moments: Moments
    random_curve: RandomCurve
    distribution: Distribution | None
    job: SpectralJob
    engine: Engine
    simulates: bool
    allowed_damage: float

    @property
    def method(self) -> str:
        return self.job.method or DEFAULT_METHOD

    @property
    def correction(self) -> str:
        return (self.job.correction or DEFAULT_CORRECTION) if self.distribution else "none"

    @property
    def curve(self) -> MeanDamage:
        return self.random_curve.averaged

    @property
    def rms(self) -> float:
        return float(self.moments.rms[0])

    def damage(self, method: str, correction: str) -> float | None:
        """Per second. None where the correction does not hold."""
        rms = self._equivalent_rms(correction)
        if rms is None:
            return None
        moments = self.moments.with_rms(np.array([rms]))
        return float(bandwidth.damage_per_second(method, moments, self.curve)[0])

    def life(self, damage_per_second: float | None) -> Json:
        return life_of(damage_per_second, self.allowed_damage)

    def summary(self) -> Json:
        """The fields of a SpectralSummary that tell of this stress."""
        if objection := self._objection(self.correction):
            raise InputError(f"--correction {self.correction}", objection, "Use sarkani.")
        life, moments = self.life(self.damage(self.method, self.correction)), self.moments
        seconds, stress = life["life_seconds"], self.distribution
        return {
            **life,
            "infinite_life": seconds is None,
            "life_crossings": None if seconds is None else seconds * moments.crossing_rate[0],
            "method": self.method,
            "correction": self.correction,
            "rms": self.rms,
            "crossing_rate": moments.crossing_rate[0],
            "peak_rate": moments.peak_rate[0],
            "irregularity": moments.irregularity[0],
            "moments": {name: value[0] for name, value in moments._asdict().items()},
            "methods": self._methods([self.job.method] if self.job.method else METHODS),
            "distribution": StressShape(origin=stress.origin, **stress.shape._asdict())
            if stress
            else None,
            "corrections": self._corrections() if stress else None,
            "simulation": self._simulation() if self.simulates else None,
        }

    def worked_numbers(self, zone: Zone, in_shear: bool = False) -> Json:
        """What a report needs, beside the summary, to work the damage by hand."""
        rms = np.array([self._equivalent_rms(self.correction)], float)
        return {
            "equivalent_rms": float(rms[0]),
            "slope": float(self.curve.slope(rms)[0]),
            "is_straight": isinstance(self.curve, PowerLaw),
            "material": zone.material.model_dump(mode="json", exclude_none=True),
            "in_shear": in_shear,
            **({"own_rate": self.damage(self.method, self.correction)} if zone.weld else {}),
            **({"toe": zone.toe.model_dump(mode="json", exclude_none=True)} if zone.toe else {}),
            "yields_at": zone.yields_at if zone.may_yield and zone.yields_at < np.inf else None,
        }

    def doubts(self, summary: SpectralSummary, sign_is_known: bool) -> Iterator[Finding]:
        """Where the chosen method or correction is not to be trusted."""
        slope = float(self.curve.slope(self.moments.rms)[0])
        if self.method == "wirsching-light" and not 2.99 < slope < 6.01:
            message = f"Wirsching and Light fitted slopes of 3 to 6. Here it is {slope:.3g}."
            yield warning("method-out-of-range", message)
        if self.distribution and abs(self.distribution.shape.skewness) > _SKEWED:
            yield from self._of_skewness(self.distribution.transform, sign_is_known)
        for other, damage in self._second_opinions(summary):
            if damage and damage > _DISAGREEMENT * summary.damage_per_second:
                life = self.allowed_damage / damage
                message = f"This life may be unsafe: {other} gives only {life:.3g} s."
                yield warning("unsafe-method", message)
        if not self.simulates:
            yield from self.job.unused(["seed", "peaks"], "nothing is simulated without --simulate")
        elif not self.process.resolved:
            yield UNRESOLVED

    def _of_skewness(self, transform: Transform, sign_is_known: bool) -> Iterator[Finding]:
        if self.correction in LOG_GAMMAS:
            message = f"The correction {self.correction} takes no account of skewness."
            yield warning("skewed-stress", message)
        shapes = [transform] if sign_is_known else [transform, transform.mirrored()]
        gain = max(self.random_curve.gain_from_skewness(self.rms, shape) for shape in shapes)
        if gain > _GAIN_THAT_MATTERS:
            yield warning(
                "skewed-stress",
                "Where the stress is skewed toward tension, its large cycles have a tensile mean "
                f"of their own. That is left out, and would give about {gain:.2g} times the "
                "damage. Count a signal with fatigue damage to include it.",
            )

    def _second_opinions(self, summary: SpectralSummary) -> Iterator[tuple[str, float | None]]:
        if self.method in ("hancock", "krenk", "wirsching-light"):
            yield "the method dirlik", self.damage("dirlik", self.correction)
        if self.distribution and self.correction in (*LOG_GAMMAS, "none"):
            yield "the correction sarkani", self.damage(self.method, "sarkani")
        if simulated := summary.simulation:
            beyond_scatter = (simulated.damage_per_second or 0) - (simulated.standard_error or 0)
            if beyond_scatter > summary.damage_per_second:
                yield "the simulation", simulated.damage_per_second
        if summary.rainflow:
            yield "the signal's own rainflow", summary.rainflow.damage_per_second

    def _methods(self, methods: Sequence[str]) -> list[MethodRate]:
        bound, rows = self.damage("narrow-band", self.correction), []
        for method in methods:
            holds = not bandwidth.out_of_range(method, self.moments)[0]
            damage = self.damage(method, self.correction) if holds else None
            delta = bound / damage if bound and damage else None
            rows.append(MethodRate(method=method, **self.life(damage), delta=delta, in_range=holds))
        return rows

    def _corrections(self) -> list[CorrectionRate]:
        gaussian, rows = self.damage("narrow-band", "none"), []
        for name in CORRECTIONS:
            bound, why_not = self.damage("narrow-band", name), self._objection(name)
            gamma = bound / gaussian if bound and gaussian else None
            life = self.life(self.damage(self.method, name))
            rows.append(CorrectionRate(correction=name, gamma=gamma, **life, why_not=why_not))
        return rows

    def _objection(self, correction: str) -> str | None:
        if correction == "lutes" and not self.simulates:
            return "it needs a simulation"
        if correction == "lutes" and self._lutes is None:
            return "no simulated cycle does damage"
        return self.distribution.objection(correction) if self.distribution else None

    def _equivalent_rms(self, correction: str) -> float | None:
        if correction == "none" or self.distribution is None:
            return self.rms
        if self._objection(correction):
            return None
        if correction == "lutes":
            return self._lutes
        return float(self.distribution.equivalent_rms(correction, self.moments.rms, self.curve)[0])

    @cached_property
    def process(self) -> Process:
        return Process.of(self.psd, self.job.seed)

    @cached_property
    def _records(self) -> list[Floats]:
        records = range(self.process.records_for(self.job.peaks))
        return list(over_records(self.process, records, _closed_cycles, self.engine))

    @cached_property
    def _amplitudes(self) -> list[Floats]:
        """For an RMS of 1. A rising g keeps the pairs that rainflow makes."""
        g = self.distribution.transform if self.distribution else GAUSSIAN
        return [(g(maxima) - g(minima)) / 2 for maxima, minima in self._records]

    @cached_property
    def _lutes(self) -> float | None:
        gaussian = np.concatenate([(maxima - minima) / 2 for maxima, minima in self._records])
        return lutes(self.rms, gaussian, np.concatenate(self._amplitudes), self.curve)

    def _simulation(self) -> CountedRate:
        seconds = self.process.seconds
        damage = np.array([self.curve.per_cycle(self.rms * one).sum() for one in self._amplitudes])
        scatter = (damage / (damage.max() or 1)).std(ddof=1) * damage.max()
        return CountedRate(
            **self.life(float(damage.mean() / seconds)),
            standard_error=scatter / np.sqrt(len(damage)) / seconds,
            seconds=seconds * len(damage),
            cycles=sum(map(len, self._amplitudes)),
            seed=self.job.seed,
        )


def _closed_cycles(extremes: Floats) -> Floats:
    """Their maxima and their minima."""
    return np.array(rainflow(extremes, repeats=True)[:2])
