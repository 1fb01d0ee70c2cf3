"""The plane in which a crack at a point would grow fastest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.crack.rate import Law, mean_growth
from fatigue_cli.methods.plane.vectors import normals_at, plane_axes, resolvers, upright
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.model.arrays import AS_MATRIX, Floats

_POLAR, _AROUND = np.meshgrid(np.arange(15.0, 91, 25), np.arange(0.0, 360, 24))
_SPREAD = normals_at(_POLAR.ravel(), _AROUND.ravel())
_MOST_SEEDS, _POLISHED = 12, 2


class History(NamedTuple):
    """Tensors (samples, 6) that repeat this many `times`."""

    tensors: Floats
    times: float

    def across(self, normal: Floats) -> Floats:
        return self.tensors @ resolvers(normal, normal)


def severity(histories: Sequence[History], normal: Floats, law: Law) -> float:
    """The constant range, in MPa, that grows a crack across this plane as much in one cycle."""
    counted = [rainflow(history.across(normal), repeats=True) for history in histories]
    highs, lows, _ = map(np.concatenate, zip(*counted, strict=True))
    counts = np.repeat([each.times for each in histories], [len(c.counts) for c in counted])
    plain = law._replace(c=1.0, threshold=0.0)
    return float(mean_growth(highs, lows, counts[:, None], np.ones(1), plain)[0, 0] ** (1 / law.m))


def worst_plane(histories: Sequence[History], law: Law) -> Floats:
    """Its unit normal. Only tension is weighed, unless there is none on any plane."""
    from scipy.optimize import minimize

    seeds = np.vstack([_principal_directions(histories), _SPREAD])
    for rule in (law._replace(floor=0.0), law):
        scores = np.array([severity(histories, normal, rule) for normal in seeds])
        if scores.any():
            break

    def tilted(seed: Floats, tilt: Floats) -> Floats:
        normal = seed + tilt @ np.array(plane_axes(seed))
        return normal / np.linalg.norm(normal)

    def mildness(tilt: Floats, seed: Floats) -> float:
        return -severity(histories, tilted(seed, tilt), rule) / (scores.max() or 1.0)

    start = {"initial_simplex": [[0, 0], [0.1, 0], [0, 0.1]], "xatol": 1e-4, "fatol": 1e-8}
    best = seeds[np.argsort(-scores, kind="stable")[:_POLISHED]]
    fits = [(minimize(mildness, [0, 0], (s,), "Nelder-Mead", options=start), s) for s in best]
    fit, seed = min(fits, key=lambda candidate: candidate[0].fun)
    return upright(tilted(seed, fit.x))


def _principal_directions(histories: Sequence[History]) -> Floats:
    """Of the largest tensor of the largest histories, and of its largest change."""
    severities = []
    for tensors, _ in histories:
        largest = tensors[np.linalg.norm(tensors, axis=1).argmax()]
        changes = tensors - largest
        severities += [largest, changes[np.linalg.norm(changes, axis=1).argmax()]]
    chosen = np.array(severities)[np.argsort(-np.linalg.norm(severities, axis=1))[:_MOST_SEEDS]]
    return np.linalg.eigh(chosen[:, AS_MATRIX])[1].transpose(0, 2, 1).reshape(-1, 3)
