"""How near predicted lives are to measured ones."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Floats


class Scores(NamedTuple):
    """The shares are fractions. With no tests there are none."""

    scored_tests: int
    t_rms: float | None
    within_2: float | None
    within_3: float | None


def scores(measured: Floats, predicted: Floats) -> Scores:
    """A prediction that is not positive and finite is a miss, and leaves T_RMS without a value."""
    if not len(measured):
        return Scores(0, None, None, None)
    errors = np.full(len(measured), np.inf)
    is_life = predicted > 0
    errors[is_life] = np.abs(np.log10(predicted[is_life] / measured[is_life]))
    t_rms = float(10 ** np.sqrt(np.mean(errors**2))) if errors.max() < 100 else None
    within_2, within_3 = (float(np.mean(errors <= np.log10(factor))) for factor in (2, 3))
    return Scores(len(measured), t_rms, within_2, within_3)


def without_mechanics(measured: Floats) -> Floats:
    """For each test of a campaign, the geometric mean life of the others."""
    logs = np.log(measured)
    return np.exp((logs.sum() - logs) / (len(logs) - 1))


def unsafe_share(measured: Floats, predicted: Floats) -> float | None:
    """Of the predictions that are over 3 times too long, as an endless one is."""
    return float(np.mean(predicted > 3 * measured)) if len(measured) else None
