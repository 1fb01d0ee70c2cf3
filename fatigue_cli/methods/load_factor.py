"""The factor on all loads at which a point reaches its limit."""

from collections.abc import Callable

import numpy as np

from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.rules import LOAD_FACTORS

_HALVINGS = 24
_TOLERANCE = 8e-7
"""Of the factor. That is what the halvings leave."""
_TRIALS_BY_SECANT = 7


def load_factor(passes_at: Callable[[Floats], Array], passes_now: Array) -> Floats:
    """By bisection, from below. `passes_at` takes one factor for each point."""
    least, most = LOAD_FACTORS
    low, high = np.where(passes_now, 1.0, least), np.where(passes_now, most, 1.0)
    for _ in range(_HALVINGS):
        middle = np.sqrt(low * high)
        passes = passes_at(middle)
        low, high = np.where(passes, middle, low), np.where(passes, high, middle)
    return np.where(high == most, most, np.where(low == least, 0.0, low))


def load_factor_in_few_trials(
    severity_at: Callable[[Integers, Floats], Floats],
    severity_now: Floats,
    breaking_factor: Floats,
    usual_slope: float,
) -> Floats:
    """The same, for a `severity_at(rows, factors)` that is slow. A severity passes up to 1.

    Damage and usage are nearly straight lines in log-log axes, so a secant finds the factor in a
    few trials. Bisection takes over at a jump. Beyond `breaking_factor`, a point is known to fail.
    """
    least, most = np.log(LOAD_FACTORS)
    with np.errstate(all="ignore"):
        ceiling = np.clip(np.log(breaking_factor) - _TOLERANCE / 2, least, most)
        last, last_level = np.zeros(len(ceiling)), np.log(np.maximum(severity_now, 0))
        passes = last_level <= 0
        low = np.where(passes, 0.0, least)
        high = np.where(passes, ceiling, np.minimum(ceiling, 0))
        is_untried, slope = passes | (ceiling < 0), np.full(len(low), usual_slope)
        rows = np.flatnonzero(high - low > _TOLERANCE)
        for count in range(_TRIALS_BY_SECANT + 2 * _HALVINGS + 4):
            if not len(rows):
                break
            aim = last[rows] - last_level[rows] / slope[rows] - _TOLERANCE / 2
            is_inside = (low[rows] < aim) & (aim < high[rows])
            by_secant = is_inside & (count < _TRIALS_BY_SECANT or count % 3 == 0)
            otherwise = np.where(is_untried[rows], high[rows], (low[rows] + high[rows]) / 2)
            trial = np.where(by_secant, aim, otherwise)
            level = np.log(np.maximum(severity_at(rows, np.exp(trial)), 0))
            passes, secant = level <= 0, (level - last_level[rows]) / (trial - last[rows])
            low[rows[passes]], high[rows[~passes]] = trial[passes], trial[~passes]
            is_untried[rows[~passes]] = False
            slope[rows] = np.where(np.isfinite(secant) & (secant > 0), secant, slope[rows])
            is_finite = np.isfinite(level)
            last[rows[is_finite]], last_level[rows[is_finite]] = trial[is_finite], level[is_finite]
            is_near = passes & (-level <= _TOLERANCE * np.minimum(slope[rows], usual_slope))
            rows = rows[~is_near & (high[rows] - low[rows] > _TOLERANCE)]
    return np.where(low == most, LOAD_FACTORS[1], np.where(low == least, 0.0, np.exp(low)))
