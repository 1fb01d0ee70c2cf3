"""Which points could fail if all loads grew by a factor, from what is known at the stated loads.

These only save time. A point that is not ruled out is judged again under the higher loads.
"""

from collections.abc import Sequence

import numpy as np

from fatigue_cli.methods.mean_stress import equivalent_stress
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.resistance import LifeLaw, Resistance
from fatigue_cli.model.units import STRONGEST_MPA

_ANGLES = np.radians(np.linspace(0, 180, 181))[:, None]
_SIZES = np.geomspace(1e-2, 10 * STRONGEST_MPA, 700)
"""Cycles are tried along rays of the Haigh diagram, one degree apart, in steps of about 2%."""
_ONE_TRIAL, _BETWEEN_THE_TRIALS = 1.025, 1.06
_SMALL_DAMAGE = 0.05


def could_fail_by_worst_cycle(
    resistance: Resistance, cycles: float, factor: float, worst_cycle: Floats, highest: Floats
) -> Array:
    """Of points that have up to `cycles` cycles, none with an Smax above `highest`.

    For a point to fail, one cycle must reach a 1/N of 1/`cycles` under the higher loads. Such a
    cycle has at least a certain 1/N today, and `worst_cycle` is the highest that the point has.
    """
    mean, amplitude = np.cos(_ANGLES) * _SIZES, np.sin(_ANGLES) * _SIZES
    fails = cycles * _per_cycle(factor * mean, factor * amplitude, resistance) > 1
    rays = np.flatnonzero(fails.any(axis=1))
    first = fails[rays].argmax(axis=1)
    mean, amplitude = (one[rays, first] / _BETWEEN_THE_TRIALS for one in (mean, amplitude))
    order = np.argsort(mean + amplitude)
    today = _per_cycle(mean, amplitude, resistance)[order]
    least = np.minimum.accumulate(np.append(np.inf, today))
    return worst_cycle >= least[np.searchsorted((mean + amplitude)[order], highest, "right")]


def could_fail_by_growth(
    resistance: Resistance, cycles: float, factor: float, damage: Floats, highest: Floats
) -> Array:
    """Of points that have this `damage` from up to `cycles` cycles, with no stress above `highest`.

    Cycles that stay small do little damage together. The damage of any other grows no faster than
    that of the most sensitive cycle with so high a stress.
    """
    mean, amplitude = np.cos(_ANGLES) * _SIZES, np.sin(_ANGLES) * _SIZES
    then = _per_cycle(factor * mean, factor * amplitude, resistance)
    today = _per_cycle(mean / _ONE_TRIAL, amplitude / _ONE_TRIAL, resistance)
    with np.errstate(all="ignore"):
        growth = np.where(
            cycles * then > _SMALL_DAMAGE / 2, np.nan_to_num(then / today, nan=np.inf), 1.0
        )
    maxima = (mean + amplitude).ravel()
    order = np.argsort(maxima)
    most = np.maximum.accumulate(np.append(1.0, growth.ravel()[order]))
    most = most[np.searchsorted(maxima[order], _BETWEEN_THE_TRIALS * highest, "right")]
    return (most > 1e30) | (np.minimum(most, 1e30) * damage > 1 - 2 * _SMALL_DAMAGE)


def could_fail_by_damage(
    laws: Sequence[LifeLaw], cycles: float, growth: float, damage: Floats
) -> Array:
    """Of points whose equivalent stresses all grow by `growth` at most.

    Cycles below some stress do little damage even when all have grown. The damage of the others
    grows no faster than the curve is steep above that stress.
    """
    steepest = 1.0
    for law in laws:
        small = law.stress_at(cycles / _SMALL_DAMAGE) / growth
        stresses = np.geomspace(small, 1000 * small, 400)
        today = damage_per_cycle(stresses, law)
        if not today[0]:
            return np.ones(len(damage), bool)
        steepest = max(steepest, (damage_per_cycle(growth * stresses, law) / today).max())
    return steepest * damage > _SMALL_DAMAGE


def _per_cycle(mean: Floats, amplitude: Floats, resistance: Resistance) -> Floats:
    """A mean that leaves no amplitude has an infinite equivalent stress."""
    equivalent, _ = equivalent_stress(mean + amplitude, mean - amplitude, resistance)
    return np.where(np.isinf(equivalent), np.inf, damage_per_cycle(equivalent, resistance.law))
