"""The same work, done in other ways."""

from collections.abc import Callable

import numpy as np
import pandas
from pylife.strength import fatigue, meanstress
from pylife.stress import equistress

from benchmarks.workload import CURVE, MATERIAL, OCCURRENCES, PAIRS
from fatigue_cli.model.arrays import Array

KSI = 6.894757


def matrices(tensors: Array) -> Array:
    return tensors.astype(np.float64)[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def by_eigvalsh(tensors: Array) -> tuple[Array, Array]:
    roots = np.linalg.eigvalsh(matrices(tensors))
    return roots[:, 2], roots[:, 0]


def by_arccos(tensors: Array) -> tuple[Array, Array]:
    xx, yy, zz, xy, yz, xz = np.ascontiguousarray(tensors.T, np.float64)
    mean = (xx + yy + zz) / 3
    xx, yy, zz = xx - mean, yy - mean, zz - mean
    p = np.sqrt((xx**2 + yy**2 + zz**2 + 2 * (xy**2 + yz**2 + xz**2)) / 6)
    j3 = xx * yy * zz + 2 * xy * yz * xz - xx * yz**2 - yy * xz**2 - zz * xy**2
    angle = np.arccos(np.clip(j3 / (2 * p**3), -1, 1)) / 3
    return mean + 2 * p * np.cos(angle), mean + 2 * p * np.cos(angle + 2 * np.pi / 3)


def numpy_damage(stress: Array, extremes: Callable[[Array], tuple[Array, Array]]) -> Array:
    """Our own rule on whole arrays, with each case's principal stresses found once."""
    cases = [extremes(tensors) for tensors in stress]
    strength, exponent = MATERIAL["yield_strength"] * KSI, CURVE["exponent"]
    lowest, highest = CURVE["stress_ratios"]
    damage = np.zeros(stress.shape[1])
    for (a, b), occurrences in zip(PAIRS, OCCURRENCES, strict=True):
        maximum = np.maximum(cases[a][0], cases[b][0])
        minimum = np.where(cases[a][0] > cases[b][0], cases[b][1], cases[a][1])
        mean, amplitude, ratio = (maximum + minimum) / 2, (maximum - minimum) / 2, minimum / maximum
        with np.errstate(invalid="ignore"):
            equivalent = np.where(
                (ratio >= lowest) & (ratio <= highest),
                maximum * (1 - ratio) ** exponent,
                np.where(mean >= 0, amplitude * strength / (strength - mean), maximum)
                * 2**exponent,
            )
        excess = np.where(maximum > 0, np.maximum(equivalent / KSI - CURVE["c"], 0), 0)
        damage += occurrences * excess ** CURVE["b"] / 10 ** CURVE["a"]
    return damage


def pylife_damage(first: Array, second: Array) -> Array:
    """One pair. Its mean-stress rule, FKM-Goodman, is not ours, so only the time compares."""
    a, b = (
        equistress.abs_max_principal(*tensors.T[[0, 1, 2, 3, 5, 4]]) for tensors in (first, second)
    )
    amplitude = meanstress.fkm_goodman(np.abs(a - b) / 2, (a + b) / 2, 0.3, 0.1, -1.0)
    curve = fatigue.Fatigue(pandas.Series({"SD": 100.0, "ND": 1e7, "k_1": 7.0, "k_2": 7.0}))
    return curve.damage(pandas.DataFrame({"amplitude": amplitude, "cycles": 1000.0})).to_numpy()
