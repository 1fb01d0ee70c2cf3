"""The mean damage of a cycle whose amplitude is random, on any S-N curve."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from math import sqrt

import numpy as np
from scipy.special import gammaln

from fatigue_cli.methods.spectral.transform import LEVELS, Transform
from fatigue_cli.model.arrays import Floats

PerCycle = Callable[[Floats], Floats]
"""1/N of amplitudes in MPa."""

RAYLEIGH = 2.0
"""The Weibull shape of a Rayleigh amplitude. Its Weibull scale is sqrt(2) times the RMS stress."""

_STEP = 0.004
_LOG_SCALES = np.arange(-3500, 2800) * _STEP
"""From 1e-6 to 7e4 MPa. One grid for all, so that no point's damage depends on the others."""
_LOG_RATIOS = np.arange(-1750, 1251) * _STEP
"""Of an amplitude to its scale."""
_SAMPLES_A_STEP = 8
_SHAPES_A_UNIT = 40
_NOTHING = 1e-250


class MeanDamage(ABC):
    def __init__(self, per_cycle: PerCycle) -> None:
        self.per_cycle = per_cycle

    @abstractmethod
    def weibull(self, scale: Floats, shape: Floats | float) -> Floats:
        """For amplitudes that exceed S with the probability exp(-(S / scale)^shape)."""

    @abstractmethod
    def transformed(self, rms: Floats, transform: Transform) -> Floats:
        """For a narrow band that is not Gaussian."""

    @abstractmethod
    def slope(self, rms: Floats) -> Floats:
        """The power of the RMS stress by which narrow-band damage grows: b of N ~ S^-b."""

    @abstractmethod
    def rms_for(self, damage: Floats) -> Floats:
        """The inverse of `rayleigh`."""

    def rayleigh(self, rms: Floats) -> Floats:
        return self.weibull(sqrt(2) * rms, RAYLEIGH)


class PowerLaw(MeanDamage):
    """N Sa^b = C, for which the mean is scale^b Gamma(1 + b / shape) / C."""

    def __init__(self, per_cycle: PerCycle, b: float, log_c: float) -> None:
        super().__init__(per_cycle)
        self.b, self._log_c = b, log_c

    def weibull(self, scale: Floats, shape: Floats | float) -> Floats:
        with np.errstate(divide="ignore"):
            return np.exp(self.b * np.log(scale) + gammaln(1 + self.b / shape) - self._log_c)

    def transformed(self, rms: Floats, transform: Transform) -> Floats:
        peaks = LEVELS[LEVELS > 0]
        density = peaks * np.exp(-(peaks**2) / 2)
        ratio = density @ transform.amplitude(peaks) ** self.b / (density @ peaks**self.b)
        return ratio * self.rayleigh(rms)

    def slope(self, rms: Floats) -> Floats:
        return np.full(rms.shape, self.b)

    def rms_for(self, damage: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_power = np.log(damage) + self._log_c - gammaln(1 + self.b / RAYLEIGH)
        return np.exp(log_power / self.b) / sqrt(2)


class Integrated(MeanDamage):
    """The density times 1/N, summed once for every scale of a fine grid and then interpolated.

    On a logarithmic axis a change of scale only shifts the density, so the sums are a correlation.
    """

    def __init__(self, per_cycle: PerCycle) -> None:
        super().__init__(per_cycle)
        steps = len(_LOG_SCALES) + len(_LOG_RATIOS) - 2
        places = (np.arange(steps * _SAMPLES_A_STEP) + 0.5) * (_STEP / _SAMPLES_A_STEP)
        damage = per_cycle(np.exp(_LOG_SCALES[0] + _LOG_RATIOS[0] + places))
        # Means over each step place a cut-off far more finely than the grid does.
        self._damage = damage.reshape(steps, _SAMPLES_A_STEP).mean(axis=1)
        self._tables: dict[float | Transform, Floats] = {}

    def weibull(self, scale: Floats, shape: Floats | float) -> Floats:
        if isinstance(shape, float):
            return _damage_of(_look_up(self._weibull_table(shape), scale))
        whole_steps, share = np.divmod(shape * _SHAPES_A_UNIT, 1)
        log_damage = np.empty(scale.shape)
        for step in np.unique(whole_steps):
            rows = whole_steps == step
            low, high = (
                _look_up(self._weibull_table(neighbour / _SHAPES_A_UNIT), scale[rows])
                for neighbour in (step, step + 1)
            )
            log_damage[rows] = low + share[rows] * (high - low)
        return _damage_of(log_damage)

    def transformed(self, rms: Floats, transform: Transform) -> Floats:
        if transform not in self._tables:
            levels = LEVELS[LEVELS >= 0]
            peaks = np.interp(np.exp(_LOG_RATIOS), transform.amplitude(levels), levels)
            self._tables[transform] = self._table(np.exp(-(peaks**2) / 2))
        return _damage_of(_look_up(self._tables[transform], rms))

    def slope(self, rms: Floats) -> Floats:
        return _look_up(np.gradient(self._weibull_table(RAYLEIGH), _STEP), sqrt(2) * rms)

    def rms_for(self, damage: Floats) -> Floats:
        log_damage = np.log(np.maximum(damage, _NOTHING))
        log_scale = np.interp(log_damage, self._weibull_table(RAYLEIGH), _LOG_SCALES)
        return np.where(damage > 0, np.exp(log_scale) / sqrt(2), 0.0)

    def _weibull_table(self, shape: float) -> Floats:
        if shape not in self._tables:
            self._tables[shape] = self._table(np.exp(-np.exp(shape * _LOG_RATIOS)))
        return self._tables[shape]

    def _table(self, exceedance: Floats) -> Floats:
        shares = -np.diff(np.where(exceedance > _NOTHING, exceedance, 0.0))
        return np.log(np.maximum(np.correlate(self._damage, shares, "valid"), _NOTHING))


def mean_damage(per_cycle: PerCycle) -> MeanDamage:
    """By the closed form if the curve proves to be one straight line on logarithmic axes."""
    log_amplitudes = np.linspace(np.log(1e-3), np.log(1e5), 400)
    damage = per_cycle(np.exp(log_amplitudes))
    if (damage > 0).all():
        b, intercept = np.polyfit(log_amplitudes, np.log(damage), 1)
        if np.abs(b * log_amplitudes + intercept - np.log(damage)).max() < 1e-9:
            return PowerLaw(per_cycle, float(b), -float(intercept))
    return Integrated(per_cycle)


def _look_up(table: Floats, scale: Floats) -> Floats:
    place = (np.log(np.maximum(scale, _NOTHING)) - _LOG_SCALES[0]) / _STEP
    place = np.clip(place, 0, len(table) - 1)
    left = np.minimum(place.astype(np.int64), len(table) - 2)
    return table[left] + (place - left) * (table[left + 1] - table[left])


def _damage_of(log_damage: Floats) -> Floats:
    return np.where(log_damage > np.log(_NOTHING) + 1, np.exp(log_damage), 0.0)
