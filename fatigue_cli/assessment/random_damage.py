"""The damage of random loads in one zone: on the curve of a metal, or on those of a weld."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_cli.assessment import weld_doubts, welds
from fatigue_cli.assessment.bind.random_loads import RandomLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.methods.spectral.random_curve import RandomCurve
from fatigue_cli.methods.weld import stresses
from fatigue_cli.methods.weld.damage import Judged, combined, is_in_phase
from fatigue_cli.methods.weld.stresses import WeldStress
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.weld import Weld

_NO_STRESS_IS_HIGHER = 1e30


def curve_for(zone: Zone, rule: str, mean: float = 0.0, in_shear: bool = False) -> RandomCurve:
    if zone.weld:
        return RandomCurve(zone.weld.main.resistance())
    curve = RandomCurve(zone.resistance(rule, in_shear), mean)
    if in_shear and curve.resistance.residual_stress > 0:
        cause = "residual_stress is stated, but a shear_curve takes no mean stress"
        raise InputError(zone.origin, cause, "Use --reduction von-mises.")
    if np.isinf(curve.per_cycle(np.array([1e-3, 1.0]))).any():
        cause = f"a mean stress of {mean:.4g} MPa is a static failure under the rule {rule}"
        raise InputError(zone.origin, cause, "Check the mean and its unit.")
    return curve


def damage_in_metal(field: SpectralField, loads: RandomLoads, steps: Array) -> Values:
    steps, nonsense = _finite(steps)
    values = field(steps)
    is_mises = field.shear_factor is None
    peak = loads.crest_factor * values["rms"] if is_mises else loads.peak_stress(steps)
    rate, crossings = values["damage_per_second"], np.maximum(values["crossing_rate"], 1e-300)
    more = {"peak_stress": peak + nonsense, "_worst_cycle": rate / crossings}
    return {"damage": rate * loads.duration, **values, **more}


def _finite(steps: Array) -> tuple[Array, Floats | float]:
    """With no stress at a point that has no sensible one, and the size that shows it as its peak.

    The run is then refused, with that point's name.
    """
    if np.vdot(steps, steps) < _NO_STRESS_IS_HIGHER**2:
        return steps, 0.0
    sizes = np.abs(steps).max(axis=(0, 2))
    is_sensible = sizes < _NO_STRESS_IS_HIGHER
    return np.where(is_sensible[:, None], steps, 0.0), np.where(is_sensible, 0.0, sizes)


@dataclass(frozen=True)
class _WeldField(SpectralField):
    """Of one stress of a weld. Where its direction is free, it is that of most variance."""

    stress: WeldStress = stresses.ACROSS

    def parts(self, tensors: Floats) -> tuple[Floats, dict[str, Array]]:
        resolver = self.stress.of_most_variance(self.response.covariance(tensors))
        return np.einsum("spc,pc->sp", tensors, resolver)[:, :, None], {}


@dataclass(frozen=True)
class RandomWeld:
    """`plain` is the field that a metal would have. It gives the method and the distribution."""

    weld: Weld
    loads: RandomLoads
    plain: SpectralField

    @cached_property
    def _fields(self) -> list[_WeldField | None]:
        """Of the direct stress and of the shear, as far as the weld has a curve for each."""
        return [self._field_of(one) if one else None for one in Judged.of(self.weld)]

    @property
    def field(self) -> SpectralField:
        return self._fields[0] or self._fields[1] or self.plain

    def __call__(self, steps: Array) -> Values:
        weld, duration, nothing = self.weld, self.loads.duration, np.zeros(steps.shape[1])
        steps, nonsense = _finite(steps)
        direct, shear = (
            field(steps) if field else {"damage_per_second": nothing, "rms": nothing}
            for field in self._fields
        )
        covariance = self.loads.response.covariance(steps)
        with np.errstate(divide="ignore", invalid="ignore"):
            share = shear["rms"] / direct["rms"]
        damages = (duration * one["damage_per_second"] for one in (direct, shear))
        both = combined(weld, next(damages), next(damages), share, is_in_phase(covariance))
        damage, values = both.direct + both.shear, dict(direct if self._fields[0] else shear)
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
        elif across := self._fields[0]:
            along = replace(across, stress=stresses.ALONG)(steps)
            values[weld_doubts.ALONG] = duration * along["damage_per_second"]
        values["_worst_cycle"] = damage / duration / np.maximum(values["crossing_rate"], 1e-300)
        values["peak_stress"] = self.loads.peak_stress(steps) + nonsense
        return {"damage": damage, **values, "static_failure": is_beyond, "usage": both.usage}

    def _field_of(self, judged: Judged) -> _WeldField:
        plain, curve = self.plain, RandomCurve(judged.curve.resistance()).averaged
        shape = plain.distribution, plain.correction
        return _WeldField(plain.response, None, curve, plain.method, *shape, judged.stress)
