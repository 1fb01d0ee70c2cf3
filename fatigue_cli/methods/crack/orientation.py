"""The plane in which a crack at a point has the shortest life."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf

import numpy as np

from fatigue_cli.methods.crack.path import Path, integrate
from fatigue_cli.methods.crack.plane_cycles import Event, all_cycles
from fatigue_cli.methods.crack.rate import Law, mean_growth
from fatigue_cli.methods.plane.vectors import normals_at, plane_axes, upright
from fatigue_cli.model.arrays import AS_MATRIX, Floats

_POLAR, _AROUND = np.meshgrid(np.arange(15.0, 91, 25), np.arange(0.0, 360, 24))
_SPREAD = normals_at(_POLAR.ravel(), _AROUND.ravel())
_MOST_SEEDS, _POLISHED = 12, 2
_NO_LIFE = 1e-9
"""In repeats."""

PathFor = Callable[[float], Path]
"""The sizes that a crack passes before a peak of so many MPa breaks it."""


def severity(events: Sequence[Event], normal: Floats, law: Law) -> float:
    """The constant range, in MPa, that grows a small crack across this plane as much, at once."""
    highs, lows, counts = all_cycles(events, normal)
    plain = law._replace(c=1.0, threshold=0.0, forman=inf)
    return float(mean_growth(highs, lows, counts[:, None], np.ones(1), plain)[0, 0] ** (1 / law.m))


def life_used(events: Sequence[Event], normal: Floats, law: Law, path_for: PathFor) -> float:
    """By one repeat, with no retardation. It is 0 where the crack arrests."""
    highs, lows, counts = all_cycles(events, normal)
    path = path_for(highs.max(initial=0))
    if path.sizes[-1] <= path.sizes[0]:  # The higher the peak, the worse the plane.
        return highs.max(initial=1) / _NO_LIFE
    repeats = integrate(
        path, mean_growth(highs, lows, counts[:, None], path.intensities, law)[:, 0]
    ).life
    return 0.0 if repeats is None else 1 / max(repeats, _NO_LIFE)


def shortest_lived_plane(events: Sequence[Event], law: Law, path_for: PathFor) -> Floats:
    """Its unit normal. If the crack arrests on every plane, it is the `worst_plane`.

    A plane with less range may have the higher peak, and so the smaller critical size.
    """
    fastest = worst_plane(events, law)
    seeds = np.vstack([fastest, _principal_directions(events), _SPREAD])
    shortest = _climbed(partial(life_used, events, law=law, path_for=path_for), seeds)
    return fastest if shortest is None else shortest


def worst_plane(events: Sequence[Event], law: Law) -> Floats:
    """Where a small crack grows fastest. Only tension is weighed, unless there is none."""
    seeds = np.vstack([_principal_directions(events), _SPREAD])
    for rule in (law._replace(floor=0.0), law):
        if (normal := _climbed(partial(severity, events, law=rule), seeds)) is not None:
            return normal
    return upright(seeds[0])


def _climbed(score: Callable[[Floats], float], seeds: Floats) -> Floats | None:
    """The normal with the highest score, unless that is 0 at every seed."""
    from scipy.optimize import minimize

    scores = np.array([score(normal) for normal in seeds])
    if not scores.any():
        return None

    def tilted(seed: Floats, tilt: Floats) -> Floats:
        normal = seed + tilt @ np.array(plane_axes(seed))
        return normal / np.linalg.norm(normal)

    def mildness(tilt: Floats, seed: Floats) -> float:
        return -score(tilted(seed, tilt)) / scores.max()

    start = {"initial_simplex": [[0, 0], [0.1, 0], [0, 0.1]], "xatol": 1e-4, "fatol": 1e-8}
    best = seeds[np.argsort(-scores, kind="stable")[:_POLISHED]]
    fits = [(minimize(mildness, [0, 0], (s,), "Nelder-Mead", options=start), s) for s in best]
    fit, seed = min(fits, key=lambda candidate: candidate[0].fun)
    return upright(tilted(seed, fit.x))


def _principal_directions(events: Sequence[Event]) -> Floats:
    """Of the largest tensor of the largest events, and of its largest change."""
    severities = []
    for tensors in (event.tensors for event in events):
        largest = tensors[np.linalg.norm(tensors, axis=1).argmax()]
        changes = tensors - largest
        severities += [largest, changes[np.linalg.norm(changes, axis=1).argmax()]]
    chosen = np.array(severities)[np.argsort(-np.linalg.norm(severities, axis=1))[:_MOST_SEEDS]]
    return np.linalg.eigh(chosen[:, AS_MATRIX])[1].transpose(0, 2, 1).reshape(-1, 3)
