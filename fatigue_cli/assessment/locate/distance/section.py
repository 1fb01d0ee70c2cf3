"""The stress that a section must carry, once yielding has levelled the peak at its notch."""

import numpy as np

from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.locate.distance.paths import Paths
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.model.arrays import Floats

_DEPTHS = 2.0 ** np.arange(-14, 0.5, 0.5)
"""Of the model's diagonal. The first that lies outside ends a ray."""
_FAN = np.radians([0, -45, 45, -88, 88])
"""From the inward normal. On a side face, the way into the section lies almost along the face."""
_LINE = quadrature.line(1)
_SHAPE_FACTOR = 1.5
"""A rectangular bar that is fully plastic carries this much more bending than at first yield."""


def section_stress(paths: Paths, loads: Loads) -> Floats:
    """The membrane stress, or membrane plus bending over 1.5 if that is higher, in MPa.

    The stress is linearised through the part along a fan of rays across the largest stress, and the
    lowest counts. It is infinite where no ray enters the part.
    """
    if paths.probe.body.locator.across.any():
        rays = [paths.inward]
    else:
        aside = np.cross(paths.inward, paths.main_direction(paths.largest_state))
        rays = [np.cos(angle) * paths.inward + np.sin(angle) * aside for angle in _FAN]
    lowest = np.min([_along(paths, ray, loads) for ray in rays], axis=0)
    return np.where(paths.has_direction, lowest, np.inf)


def _along(paths: Paths, directions: Floats, loads: Loads) -> Floats:
    probe, origins = paths.probe, paths.origins[:, None]
    depths = np.linalg.norm(np.ptp(probe.body.mesh.nodes, axis=0)) * _DEPTHS
    inside = probe.inside(origins + depths[:, None] * directions[:, None], paths.nodes)
    length = (np.logical_and.accumulate(inside, axis=1) * depths).max(axis=1)
    places = _LINE.places(paths.origins, length[:, None] * directions, None)
    tensors, sampled = probe.sample(places, paths.nodes)
    membrane, at_surface = (
        loads.peak_stress(np.einsum("q,pqsc->spc", weights, tensors))
        for weights in (_LINE.weights, _LINE.weights * (4 - 6 * _LINE.depth))
    )
    stress = np.maximum(membrane, at_surface / _SHAPE_FACTOR)
    return np.where(inside[:, 0] & sampled.all(axis=1), stress, np.inf)
