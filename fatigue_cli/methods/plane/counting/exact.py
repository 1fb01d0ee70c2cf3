"""Count on every plane and in every direction, and take the most damaged.

All loadings are summed on one plane. The search is on the shear alone: MWCM is calibrated on the
plane of most shear, and the largest of its damages over all planes would miss the curve in tension.
Its rho then chooses among that plane, its conjugate, and the planes of the two quick methods.

In a long history, a short stand-in chooses the direction in each plane. The planes are still
compared by a count of the whole, and so is each step of the last climb.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from fatigue_cli.methods.plane.counting import chord, variance
from fatigue_cli.methods.plane.counting.along import damage_along, keep_worse
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
from fatigue_cli.methods.plane.counting.signals import count
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.search import Effort, best_planes
from fatigue_cli.methods.plane.vectors import plane_axes, resolvers, tiles
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.thinning import is_long, stand_ins
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.resistance import LifeLaw

_EFFORT, _EFFORT_IF_LONG = Effort(splits=7, starts=0), Effort(splits=3, starts=0)
_DIRECTIONS, _HALVINGS = 12, 6
_TILE_SAMPLES = 2**17
_CLEARLY_MORE = 1.001
_TURNS = np.array(list(product((0, -1, 1), repeat=3)))
"""About the three axes of a plane. The first is no turn."""
_FIRST_TURN, _MOST_TURNS = 0.01, 60
_LAST_TURN, _LAST_TURN_IF_LONG = 2e-5, 5e-4
Planes = tuple[Floats, Floats]


def assess(solved: Floats, loadings: Sequence[Loading], curve: ShearCurve) -> list[Values]:
    law = _searched(curve)
    extremes = [stand_ins([loading], [law.least_slope])[0] for loading in loadings]
    quick = [variance.plane(solved, loading) for loading in loadings]
    quick += [chord.plane(solved, loading) for loading in extremes]
    # Where a quick plane is the summit, it has found that more exactly than the search.
    candidates = [*quick, _most_damaged(solved, loadings, law)]
    best = _worst(candidates, solved, loadings, ShearCurve(law))
    if curve.blended:
        best = _worst([*quick, best], solved, loadings, curve)
    return [damage_along(solved, loading, *best, curve) for loading in loadings]


def refined(solved: Floats, loading: Loading, curve: ShearCurve, values: Values) -> Values:
    """The `values` of a quick method, or those on the most damaged plane if that is worse."""
    law = _searched(curve)
    normals, directions = _most_damaged(solved, [loading], law)
    if not is_long(loading):
        normals, directions = _polished(solved, [loading], law, (normals, directions), _LAST_TURN)
    searched, quick = (
        damage_along(solved, loading, n, m, ShearCurve(law))["damage"]
        for n, m in ((normals, directions), (values["normal"], values["shear_direction"]))
    )
    # Where the quick plane is the summit, it has found that more exactly than the search.
    if len(rows := np.flatnonzero(searched > _CLEARLY_MORE * quick)):
        on_planes = damage_along(solved[rows], loading, normals[rows], directions[rows], curve)
        keep_worse(values, rows, on_planes)
    return values


def _polished(
    solved: Floats, loadings: Sequence[Loading], law: LifeLaw, planes: Planes, last_turn: float
) -> Planes:
    """At a summit the shear is level, but the normal stress is not. So find it more exactly."""
    normals, directions = (vectors.copy() for vectors in planes)
    angles = np.full(len(solved), _FIRST_TURN)
    for _ in range(_MOST_TURNS):
        if not len(rows := np.flatnonzero(angles >= last_turn)):
            break
        n, m = normals[rows], directions[rows]
        turns = angles[rows, None, None] * (_TURNS @ np.stack([n, m, np.cross(n, m)], axis=1))
        n, m = (vector[:, None] + np.cross(turns, vector[:, None]) for vector in (n, m))
        n /= np.linalg.norm(n, axis=2, keepdims=True)
        m -= n * np.sum(n * m, axis=2, keepdims=True)
        m /= np.linalg.norm(m, axis=2, keepdims=True)
        tried = np.repeat(rows, len(_TURNS)), (n.reshape(-1, 3), m.reshape(-1, 3))
        best = _along(solved, loadings, law, *tried).reshape(len(rows), -1).argmax(axis=1)
        normals[rows], directions[rows] = (one[np.arange(len(rows)), best] for one in (n, m))
        angles[rows[best == 0]] /= 3
    return normals, directions


def _along(
    solved: Floats, loadings: Sequence[Loading], law: LifeLaw, rows: Integers, planes: Planes
) -> Floats:
    """The damage of the shear on each of the planes, at the point of its row."""
    damages, along = np.zeros(len(rows)), resolvers(*planes)[:, None]
    for loading in loadings:
        for tile in tiles(len(rows), max(_TILE_SAMPLES // len(loading), 1)):
            signals = loading.resolved(solved[rows[tile]], along[tile])
            damages[tile] += _damage_of(signals, loading, law)
    return damages


def _damage_of(signals: Floats, loading: Loading, law: LifeLaw) -> Floats:
    cycles = count(signals, loading.repeats)
    return loading.occurrences * cycles.total(damage_per_cycle(cycles.amplitudes, law))


def _worst(
    choices: Sequence[Planes], solved: Floats, loadings: Sequence[Loading], curve: ShearCurve
) -> Planes:
    totals = np.zeros((len(choices), len(solved)))
    for total, planes in zip(totals, choices, strict=True):
        for loading in loadings:
            total += damage_along(solved, loading, *planes, curve)["damage"]
    worst = totals.argmax(axis=0)[None, None, :, None]
    normals, directions = np.take_along_axis(np.array(choices), worst, axis=0)[0]
    return normals, directions


def worst_directions(
    solved: Floats, loadings: Sequence[Loading], law: LifeLaw, rows: Integers, normals: Floats
) -> tuple[Floats, Floats]:
    """On each plane, the direction whose shear does most damage, and that damage."""
    u, v = plane_axes(normals)
    axes = resolvers(normals[:, None], np.stack([u, v], axis=1))
    best, damage = np.empty((len(rows), 1)), np.empty(len(rows))
    size = max(_TILE_SAMPLES // (_DIRECTIONS * max(map(len, loadings))), 1)
    for tile in tiles(len(rows), size):
        paths = [loading.resolved(solved[rows[tile]], axes[tile]) for loading in loadings]
        step = np.pi / _DIRECTIONS
        angles = np.tile(step * np.arange(_DIRECTIONS), (len(paths[0]), 1))
        damages = _damages(paths, angles, loadings, law)
        for halving in range(_HALVINGS + 1):
            chosen = damages.argmax(axis=1)[:, None]
            best[tile], damage[tile] = np.take_along_axis(angles, chosen, 1), damages.max(axis=1)
            if halving < _HALVINGS:
                step /= 2
                angles = best[tile] + [0, -step, step]
                beside = _damages(paths, angles[:, 1:], loadings, law)
                damages = np.column_stack([damage[tile], beside])
    return np.cos(best) * u + np.sin(best) * v, damage


def _searched(curve: ShearCurve) -> LifeLaw:
    """A cycle below the cut-off in torsion may be above it at another rho."""
    return LifeLaw.straight(curve.law.a, curve.law.b) if curve.blended else curve.law


def _damages(
    paths: list[Floats], angles: Floats, loadings: Sequence[Loading], law: LifeLaw
) -> Floats:
    total, along = np.zeros(angles.size), np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    for path, loading in zip(paths, loadings, strict=True):
        total += _damage_of(along @ path, loading, law)
    return total.reshape(angles.shape)


def _on_planes(
    solved: Floats, loadings: Sequence[Loading], law: LifeLaw, rows: Integers, normals: Floats
) -> tuple[Floats, Floats]:
    """As `worst_directions`, but quick for a long history."""
    if not any(map(is_long, loadings)):
        return worst_directions(solved, loadings, law, rows, normals)
    short = stand_ins(loadings, [law.least_slope])
    directions = worst_directions(solved, short, law, rows, normals)[0]
    return directions, _along(solved, loadings, law, rows, (normals, directions))


def _most_damaged(solved: Floats, loadings: Sequence[Loading], law: LifeLaw) -> Planes:
    """The slope's root of a damage is an amplitude, and bends as one. Past a knee it bends more."""
    bend, has_long = 4.4 if law.is_power_law else 10.0, any(map(is_long, loadings))
    normals = best_planes(
        lambda *planes: _on_planes(solved, loadings, law, *planes)[1] ** (1 / law.b),
        lambda first: bend * first.max(axis=1),
        len(solved),
        _EFFORT_IF_LONG if has_long else _EFFORT,
    )
    planes = normals, _on_planes(solved, loadings, law, np.arange(len(solved)), normals)[0]
    return _polished(solved, loadings, law, planes, _LAST_TURN_IF_LONG) if has_long else planes


def over_planes(
    solved: Floats, loadings: Sequence[Loading], curve: ShearCurve, normals: Floats
) -> Floats:
    rows = np.zeros(len(normals), np.int64)
    return _on_planes(solved, loadings, _searched(curve), rows, normals)[1]


METHOD = Method("Exact search", assess, over_planes, "Damage of the shear alone", one_plane=True)
