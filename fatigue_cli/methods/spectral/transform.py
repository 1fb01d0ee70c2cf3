"""A stress that is not Gaussian, as a rising function y = g(x) of one that is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from fatigue_cli.model.arrays import Floats

LEVELS = np.linspace(-16, 16, 6401)
"""Of x, in standard deviations. On a steep curve, much of the damage is done far out."""
RISES_WITHIN = 5.0
"""A polynomial must rise this far out. Where it turns beyond that, it is held level."""
_WEIGHTS = np.exp(-(LEVELS**2) / 2) / np.exp(-(LEVELS**2) / 2).sum()


class Shape(NamedTuple):
    """`kurtosis` is 3 for a Gaussian stress. `lambda22` is E[y^2 y'^2] / (var y var y') - 1."""

    skewness: float
    kurtosis: float
    lambda22: float


@dataclass(frozen=True, eq=False)
class Transform:
    """g at LEVELS. Both x and y have a mean of 0 and a variance of 1."""

    values: Floats

    def __call__(self, x: Floats) -> Floats:
        place = np.clip((x - LEVELS[0]) / (LEVELS[1] - LEVELS[0]), 0, len(LEVELS) - 1)
        left = np.minimum(place.astype(np.int64), len(LEVELS) - 2)
        return self.values[left] + (place - left) * np.diff(self.values)[left]

    def inverse(self, y: Floats) -> Floats:
        return np.interp(y, self.values, LEVELS)

    def amplitude(self, peaks: Floats) -> Floats:
        """Of the cycle that x makes between a peak and its mirror image."""
        return (self(peaks) - self(-peaks)) / 2

    def mirrored(self) -> "Transform":
        """That of the stress times -1, whose skewness has the other sign."""
        return Transform(-self.values[::-1])

    @property
    def shape(self) -> Shape:
        y, speed = self.values, np.gradient(self.values) ** 2
        lambda22 = _WEIGHTS @ (y**2 * speed) / (_WEIGHTS @ speed) - 1
        return Shape(float(_WEIGHTS @ y**3), float(_WEIGHTS @ y**4), float(lambda22))


GAUSSIAN = Transform(LEVELS)
THREE_SIGMA = np.array([-3.0, 3.0])
"""One wave in 90 passes these. They stand for the extremes of a random stress, in checks."""


@dataclass(frozen=True)
class RandomStress:
    """mean + rms g(x), in MPa."""

    mean: float
    rms: float
    transform: Transform

    def at(self, levels: Floats) -> Floats:
        return self.mean + self.rms * self.transform(levels)

    def level_of(self, stress: Floats) -> Floats:
        return self.transform.inverse((stress - self.mean) / self.rms)


def from_polynomial(coefficients: Sequence[float]) -> Transform | None:
    """From c1 x + c2 x^2 + ..., whose size does not matter. None if it does not rise."""
    size = max(map(abs, coefficients)) or 1.0
    return _if_rising(LEVELS * np.polyval(np.divide(coefficients[::-1], size), LEVELS))


def from_moments(skewness: float, kurtosis: float) -> Transform | None:
    """Winterstein's Hermite models, solved to give these moments. None if neither can."""
    from scipy.optimize import least_squares

    def misfit(coefficients: Floats, hardening: bool) -> Floats:
        y = _standardised(_hermite(coefficients, hardening))
        return np.array([_WEIGHTS @ y**3 - skewness, _WEIGHTS @ y**4 - kurtosis])

    if (skewness, kurtosis) == (0, 3):
        return GAUSSIAN
    for hardening in (False, True):
        fit = least_squares(misfit, [0.0, 0.01], args=(hardening,), x_scale=0.1, max_nfev=100)
        transform = _if_rising(_hermite(fit.x, hardening))
        if transform and np.abs(fit.fun).max() < 1e-5:
            return transform
    return None


def from_samples(signal: Floats) -> Transform:
    """The signal's own distribution. Past its extremes, g goes on at the slope that it had."""
    reach = -float(ndtri(min(5 / len(signal), 0.05)))
    x = np.linspace(-reach, reach, 41)
    y = np.quantile(signal, ndtr(x))
    lower, upper = np.interp([1 - reach, reach - 1], x, y)
    beyond = np.minimum(LEVELS + reach, 0) * (lower - y[0])
    beyond += np.maximum(LEVELS - reach, 0) * (y[-1] - upper)
    # The last term keeps g rising where a signal dwells on one value.
    return Transform(_standardised(np.interp(LEVELS, x, y) + beyond + 1e-9 * signal.std() * LEVELS))


def shape_of(signal: Floats) -> Shape:
    y = (signal - signal.mean()) / signal.std()
    between, speed = (y[1:] + y[:-1]) / 2, np.diff(y) ** 2
    lambda22 = np.mean(between**2 * speed) / (np.mean(between**2) * speed.mean() or 1.0) - 1
    return Shape(float(np.mean(y**3)), float(np.mean(y**4)), float(lambda22))


def _hermite(coefficients: Floats, hardening: bool) -> Floats:
    """y as a cubic in x; or, for tails that are lighter than Gaussian, x as a cubic in y."""
    h3, h4 = coefficients
    if not hardening:
        return LEVELS + h3 * (LEVELS**2 - 1) + h4 * (LEVELS**3 - 3 * LEVELS)
    # The cubic term is kept large enough for x to rise with y everywhere.
    x = LEVELS - h3 * LEVELS**2 + (abs(h4) + h3**2 / 2.5) * LEVELS**3
    return np.interp(LEVELS, x, LEVELS)


def _if_rising(values: Floats) -> Transform | None:
    if not (np.diff(values[np.abs(LEVELS) <= RISES_WITHIN]) > 0).all():
        return None
    middle = len(LEVELS) // 2
    lower_half = np.minimum.accumulate(values[middle::-1])[:0:-1]
    return Transform(_standardised(np.append(lower_half, np.maximum.accumulate(values[middle:]))))


def _standardised(values: Floats) -> Floats:
    centred = values - _WEIGHTS @ values
    return centred / np.sqrt(_WEIGHTS @ centred**2)
