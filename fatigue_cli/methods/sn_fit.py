"""A Basquin curve from fatigue tests with run-outs, by maximum likelihood.

log10 N is normal about a straight line in log10 S. A run-out says only that its life was longer.
With a fatigue limit, each specimen also has its own limit, log-normal, below which it never fails.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr

from fatigue_cli.model.arrays import Array, Floats

LEAST_SCATTER = 1e-4
"""Points on one line have no scatter, and their likelihood no maximum."""
_STEP = 1e-4


@dataclass(frozen=True)
class Fit:
    """The median line passes through (stress, cycles). Scatters are deviations of log10.

    With a fatigue limit, `stress` is its median and `limit_scatter` its scatter.
    """

    stress: float
    cycles: float
    slope: float
    scatter: float
    slope_error: float | None
    log_likelihood: float
    limit_scatter: float | None = None


def fit_curve(stresses: Floats, cycles: Floats, failed: Array, with_limit: bool = False) -> Fit:
    """It takes three failures, on two stresses. A limit takes run-outs as well."""
    centre = np.log10(stresses[failed]).mean()
    x, y = np.log10(stresses) - centre, np.log10(cycles)
    rise, level = np.polyfit(x[failed], y[failed], 1)
    scatter = max(np.std((y - level - rise * x)[failed]), 0.01)
    starts = [[level, -rise, np.log(scatter)]]
    if with_limit:
        levels = np.linspace(x.min(), x[~failed].max(), 3)
        starts = [[*starts[0], limit, np.log(np.ptp(x) / 5)] for limit in levels]

    def cost(parameters: Floats) -> float:
        return -_log_likelihood(parameters, x, y, failed)

    precision = {"xatol": 1e-8, "fatol": 1e-11, "maxfev": 20_000, "maxiter": 20_000}
    tries = [minimize(cost, start, method="Nelder-Mead", options=precision) for start in starts]
    best = min(tries, key=lambda attempt: attempt.fun).x
    level, slope, log_scatter, *limit = best.tolist()
    at = limit[0] if limit else 0.0
    return Fit(
        float(10 ** (centre + at)),
        float(10 ** np.clip(level - slope * at, -300, 300)),
        slope,
        _scatter(log_scatter),
        _standard_error(cost, best, 1),
        -cost(best),
        _scatter(limit[1]) if limit else None,
    )


def _scatter(logarithm: float) -> float:
    return float(np.clip(np.exp(min(logarithm, 10)), LEAST_SCATTER, None))


def _log_likelihood(parameters: Floats, x: Floats, y: Floats, failed: Array) -> float:
    level, slope, log_scatter, *limit = parameters
    scatter = _scatter(log_scatter)
    z = (y - level + slope * x) / scatter
    density, outlives = -(z**2) / 2 - np.log(scatter * np.sqrt(2 * np.pi)), log_ndtr(-z)
    if limit:
        above = (x - limit[0]) / _scatter(limit[1])
        density += log_ndtr(above)
        outlives = np.logaddexp(log_ndtr(-above), log_ndtr(above) + outlives)
    return float(np.where(failed, density, outlives).sum())


def _standard_error(cost: Callable[[Floats], float], best: Floats, which: int) -> float | None:
    """From the curvature of the likelihood, if it has any."""
    steps = _STEP * np.eye(len(best))
    differences = [
        [
            cost(best + a + b) - cost(best + a - b) - cost(best - a + b) + cost(best - a - b)
            for a in steps
        ]
        for b in steps
    ]
    curvature = np.array(differences) / (2 * _STEP) ** 2
    if not np.linalg.eigvalsh(curvature).min() > 1e-3:
        return None
    return float(np.sqrt(np.linalg.inv(curvature)[which, which]))
