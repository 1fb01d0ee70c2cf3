"""Random stress ranges on the design curves of a code."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.analyses.spectral.judge import RandomLoads, SpectralJudge
from fatigue_cli.assessment import weld_doubts, welds
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.methods.spectral.random_curve import RandomCurve
from fatigue_cli.methods.weld import stresses
from fatigue_cli.methods.weld.damage import Judged, combined, is_in_phase
from fatigue_cli.methods.weld.stresses import WeldStress
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding


@dataclass(frozen=True)
class _WeldField(SpectralField):
    """Of one stress of a weld. Where its direction is free, it is that of most variance."""

    stress: WeldStress = stresses.ACROSS

    def parts(self, tensors: Floats) -> tuple[Floats, dict[str, Array]]:
        resolver = self.stress.of_most_variance(self.response.covariance(tensors))
        return np.einsum("spc,pc->sp", tensors, resolver)[:, :, None], {}


class RandomWeldJudge(SpectralJudge):
    """Its `field` and `curve` are those of the direct stress, if the weld has a curve for that."""

    applies = tuple(set(SpectralJudge.applies) - {"reduction", "mean_stress"})

    def __init__(self, job: SpectralJob, loads: RandomLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        assert zone.weld is not None
        self.weld = zone.weld
        self._direct, self._shear = (
            self._field_of(one) if one else None for one in Judged.of(self.weld)
        )
        self.field = self._direct or self._shear or self.field

    @classmethod
    def of_zone(cls, zone: Zone) -> type[SpectralJudge]:
        return cls

    def assess(self, steps: Array) -> Values:
        weld, duration, nothing = self.weld, self.loads.duration, np.zeros(steps.shape[1])
        direct, shear = (
            field(steps) if field else {"damage_per_second": nothing, "rms": nothing}
            for field in (self._direct, self._shear)
        )
        covariance = self.loads.response.covariance(steps)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = shear["rms"] / direct["rms"]
        damages = (duration * one["damage_per_second"] for one in (direct, shear))
        both = combined(weld, next(damages), next(damages), share, is_in_phase(covariance))
        damage, values = both.direct + both.shear, dict(direct if self._direct else shear)
        values |= {"damage_per_second": damage / duration}
        values |= dict(zip(welds.DAMAGES, both[:2], strict=True))
        # The range from the 3-sigma stress on one side to that on the other.
        widest = [2 * self.loads.crest_factor * one["rms"] for one in (direct, shear)]
        is_beyond = (widest[0] > weld.widest_allowed(False)) | (
            widest[1] > weld.widest_allowed(True)
        )
        values |= {weld_doubts.WIDEST: widest[0], weld_doubts.BEYOND: is_beyond}
        if not weld.has_axes:
            values[weld_doubts.TURNING] = weld_doubts.is_turning(covariance)
        elif weld.code == "dnv":
            values[weld_doubts.TURNING] = weld_doubts.is_out_of_phase(covariance)
        elif self._direct:
            along = replace(self._direct, stress=stresses.ALONG)(steps)
            values[weld_doubts.ALONG] = duration * along["damage_per_second"]
        values["_worst_cycle"] = damage / duration / np.maximum(values["crossing_rate"], 1e-300)
        values = {"damage": damage, **values, "static_failure": is_beyond}
        return values | {"usage": both.usage} if self.with_usage else values

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        yield from super().doubts(outcome)
        yield from weld_doubts.of_stresses(outcome)

    def _field_of(self, judged: Judged) -> _WeldField:
        plain, curve = self.field, RandomCurve(judged.curve.resistance()).averaged
        shape = plain.distribution, plain.correction
        return _WeldField(plain.response, None, curve, plain.method, *shape, judged.stress)
