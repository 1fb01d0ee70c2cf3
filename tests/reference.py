"""A slow, plain second implementation of the damage rules, on numpy's eigensolver."""

from math import inf, log10, sqrt

import numpy as np

KSI = 6.894757
SHEET = {
    "name": "7075-T6 sheet",
    "unit": "ksi",
    "yield_strength": 76,
    "ultimate_strength": 82,
    "curve": {
        "type": "handbook",
        "a": 14.86,
        "b": 5.80,
        "c": 0,
        "exponent": 0.49,
        "stress_ratios": [-1, 0.4],
    },
}


def matrix(tensor):
    return np.asarray(tensor, float)[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]


def components(matrices):
    return matrices[..., [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]


def rotations(count, seed=0):
    return np.linalg.qr(np.random.default_rng(seed).standard_normal((count, 3, 3)))[0]


def rotated(tensors, turns):
    return components(turns @ matrix(tensors) @ np.swapaxes(turns, -1, -2))


def mises(roots):
    return sqrt(sum((roots[k] - roots[k - 1]) ** 2 for k in range(3)) / 2)


def envelope(a, b):
    (s3_a, _, s1_a), (s3_b, _, s1_b) = np.linalg.eigvalsh(a), np.linalg.eigvalsh(b)
    if s1_a == s1_b:
        return [[s1_a, min(s3_a, s3_b)]]
    return [[s1_a, s3_b] if s1_a > s1_b else [s1_b, s3_a]]


def opposite_share(roots):
    """The smaller of S1 and -S3 over the larger, if it is more than 5%."""
    smaller, larger = sorted([roots[2], -roots[0]])
    return smaller / larger if smaller > 0.05 * larger else 0


def principal_range(a, b):
    """Along the largest principal range, and along the one of the other sign."""
    roots, directions = np.linalg.eigh(a - b)
    ends = sorted([0, 2], key=lambda end: -abs(roots[end]))[: 2 if opposite_share(roots) else 1]
    return [[n @ a @ n, n @ b @ n] for n in directions.T[ends]]


def signed_mises(a, b):
    roots = sorted(np.linalg.eigvalsh([a, b]), key=mises)
    smaller, larger = (mises(r) if r[2] >= -r[0] else -mises(r) for r in roots)
    if np.sum(a * b) < 0:
        smaller = -np.sign(larger) * abs(smaller)
    opposite = [-smaller * opposite_share(roots[0]), -larger * opposite_share(roots[1])]
    return [[smaller, larger], opposite] if max(opposite) > 0 else [[smaller, larger]]


def mean_along(a, b):
    """The mean normal stress on the principal planes of the range, weighted by its square."""
    roots, directions = np.linalg.eigh(a - b)
    means = [n @ (a + b) @ n / 2 for n in directions.T]
    return np.average(means, weights=roots**2) if roots.any() else 0.0


def tresca(a, b):
    half_range = np.ptp(np.linalg.eigvalsh(a - b)) / 2
    return [[mean_along(a, b) + half_range, mean_along(a, b) - half_range]]


PAIR_RULES = {
    "envelope": envelope,
    "range": principal_range,
    "signed-mises": signed_mises,
    "tresca": tresca,
}


def cycle(first, second, material, pair_rule="envelope", mean_stress="handbook"):
    """The branch taken and the life, worked in the material's own unit. Tensors are in MPa."""
    unit = KSI if material.get("unit") == "ksi" else 1
    a, b = matrix(first) / unit, matrix(second) / unit
    if max(max(r[2], mises(r)) for r in np.linalg.eigvalsh([a, b])) > material["ultimate_strength"]:
        return "static failure", 0.5
    first, *others = PAIR_RULES[pair_rule](a, b)
    more_tensile = [ends for ends in others if max(ends) > max(first)]
    readings = [_by_rule(*ends, material, mean_stress) for ends in (first, *more_tensile)]
    return max(readings, key=lambda reading: reading[2])[:2]


def _by_rule(first, second, material, mean_stress):
    """The branch, the life and the stress that enters the curve."""
    maximum, minimum = max(first, second), min(first, second)
    curve, strength = material["curve"], material["yield_strength"]
    if maximum <= 0:
        return "no tension", inf, 0
    mean, amplitude, ratio = (maximum + minimum) / 2, (maximum - minimum) / 2, minimum / maximum
    lowest, highest = curve.get("stress_ratios", (inf, inf))
    if lowest <= ratio <= highest and not (mean_stress == "soderberg" and mean >= 0):
        return "handbook", *_life(maximum * (1 - ratio) ** curve["exponent"], curve)
    if mean >= strength:
        return "static failure", 0.5, inf
    branch = "soderberg" if mean >= 0 else "compressive mean"
    reversed_amplitude = amplitude * strength / (strength - mean) if mean >= 0 else maximum
    if curve["type"] == "handbook":
        return branch, *_life(reversed_amplitude * 2 ** curve["exponent"], curve)
    stress = reversed_amplitude * (2 if curve["measure"] == "range" else 1)
    life = curve["cycles"] * (stress / curve["stress"]) ** -curve["slope"] if stress else inf
    return branch, life, stress


def _life(equivalent, curve):
    if equivalent <= curve["c"]:
        return inf, equivalent
    return 10 ** (curve["a"] - curve["b"] * log10(equivalent - curve["c"])), equivalent
