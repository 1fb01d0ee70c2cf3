"""Each method's effective tensors. They are sums of samples, so that loads still superpose."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.assessment.locate.distance.lengths import Lengths
from fatigue_cli.assessment.locate.distance.paths import Paths, principals, under
from fatigue_cli.methods.distance import volumetric
from fatigue_cli.methods.distance.strain_energy import of_equal_energy
from fatigue_cli.methods.low_cycle.states import dyads, inner, principal_axes
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.model.arrays import Array, Floats

_LINE, _HALF_DISC, _DISC = quadrature.line(1), quadrature.half_disc(1), quadrature.disc(1, 5, 48)
_ON_THE_WAY = np.array([0.25, 0.5, 0.75, 1])
"""A path that ends in the material may have crossed a hole."""
_MOST_OF_THE_AREA = 0.8
"""Below a convex surface the corners of a half disc stick out."""


class Effective(NamedTuple):
    """Tensors (points, steps, 6), how deep they reach in mm, and where they were to be had.

    A method that must choose a sign gives the other choice too, as `opposite`.
    """

    tensors: Floats
    reach: Floats
    inside: Array
    opposite: Floats | None = None


class Request(NamedTuple):
    """At each point, its `length` in mm and the `factor` on its loads."""

    paths: Paths
    length: Floats
    factor: Floats
    material: Lengths


class Rule(NamedTuple):
    """It takes so many `samples`. The nodes should lie no further apart than `fine` reaches."""

    title: str
    apply: Callable[[Request], Effective]
    samples: int
    fine: float


def _at_depth(paths: Paths, depth: Floats) -> Effective:
    tensors, inside = paths.profile(_ON_THE_WAY, depth)
    return Effective(tensors[:, -1], depth, np.all(inside, axis=1))


def _along(paths: Paths, length: Floats) -> Effective:
    tensors, inside = paths.sample(_LINE, length)
    return Effective(
        np.einsum("q,pqsc->psc", _LINE.weights, tensors), length, np.all(inside, axis=1)
    )


def _area(request: Request) -> Effective:
    paths, radius = request.paths, request.length
    tensors, inside = paths.sample(_HALF_DISC, radius)
    share = _HALF_DISC.mean(inside)
    mean = np.einsum("q,pqsc->psc", _HALF_DISC.weights, tensors)
    fits = (share >= _MOST_OF_THE_AREA) & _at_depth(paths, radius).inside
    return Effective(mean / np.where(fits, share, 1)[:, None, None], radius, fits)


def _energy(request: Request) -> Effective:
    paths, radius = request.paths, request.length
    tensors, inside = paths.sample(_DISC, radius)
    weights = inside * _DISC.weights / np.maximum(_DISC.mean(inside), 1e-100)[:, None]
    poisson = np.full(len(radius), request.material.poisson_ratio)
    largest, opposite = of_equal_energy(tensors, weights, paths.swing, poisson)
    return Effective(largest, radius, _at_depth(paths, radius).inside, opposite)


def _fouvry(request: Request) -> Effective:
    """The gradient is that of the more tensile end of the range, over the least of the depths.

    Its size takes in all three directions: the depth, and the two along the surface at that depth.
    """
    paths, law = request.paths, request.material
    step = min(law.depths)
    near = _at_depth(paths, np.full(len(paths.rows), step))
    middle = _hydrostatic(paths, near.tensors)
    falls = [_hydrostatic(paths, paths.surface) - middle]
    for along in paths.surface_axes:
        places = (paths.origins + step * paths.inward)[:, None] + step * along[:, None] * [
            [1],
            [-1],
        ]
        tensors, inside = paths.probe.sample(places, paths.nodes)
        ahead, behind = np.where(inside, _hydrostatic(paths, tensors), middle[:, None]).T
        falls.append((ahead - behind) / np.maximum(inside.sum(axis=1), 1))
    gradient = request.factor * np.linalg.norm(falls, axis=0) / step
    effective = _at_depth(paths, np.interp(gradient, law.gradients, law.depths))
    return effective._replace(inside=effective.inside & near.inside)


def _hydrostatic(paths: Paths, tensors: Floats) -> Floats:
    return under(paths.ends[0], tensors)[..., :3].mean(axis=-1)


def _volumetric(of_shear: bool, request: Request) -> Effective:
    """The distance is found under the larger end of the range."""
    paths = request.paths
    first, second = (under(loads, paths.surface)[..., None] for loads in paths.ends)
    loads = np.where(inner(first, first) >= inner(second, second), paths.ends[0], paths.ends[1])
    spacing, depths = paths.spacing_along(paths.inward), volumetric.depths()
    tensors, inside = paths.profile(depths, spacing)
    stress = under(loads, tensors)
    if of_shear:
        s1, _, s3, _ = principals(stress)
        profile = s1 - s3
    else:
        profile = inner(stress.swapaxes(1, 2), dyads(principal_axes(stress[:, 0])[1][..., :1]))
    distance = volumetric.effective_distance(spacing[:, None] * depths, profile, inside)
    mean, end = _along(paths, distance), _at_depth(paths, distance)
    effective = volumetric.weighted(mean.tensors, end.tensors)
    if of_shear:
        effective[..., :3] += (mean.tensors - effective)[..., :3].mean(axis=2, keepdims=True)
    return Effective(effective, distance, mean.inside & end.inside & (distance > 0))


def _point(request: Request) -> Effective:
    return _at_depth(request.paths, request.length / 2)


def _line(request: Request) -> Effective:
    return _along(request.paths, 2 * request.length)


RULES = {
    "point": Rule("point method", _point, len(_ON_THE_WAY), 1),
    "line": Rule("line method", _line, len(_LINE.depth), 1 / 4),
    "area": Rule("area method", _area, len(_HALF_DISC.depth), 1 / 2),
    "susmel": Rule("point method with Susmel's distance", _point, len(_ON_THE_WAY), 1),
    "fouvry": Rule("point method with Fouvry's distance", _fouvry, len(_ON_THE_WAY), 1),
    "pluvinage": Rule("volumetric method of Pluvinage", partial(_volumetric, False), 64, 1 / 3),
    "qylafku": Rule("volumetric method of Qylafku", partial(_volumetric, True), 64, 1 / 3),
    "energy": Rule("mean strain energy", _energy, len(_DISC.depth), 1 / 2),
}
