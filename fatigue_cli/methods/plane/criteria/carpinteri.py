"""Carpinteri: sqrt(Neq^2 + (f/t)^2 Ca^2) <= f, on a plane turned from the axis of the peak S1.

The rule may leave a choice: the sense of the turn always, the step where peaks tie, and a whole
cone where two principal stresses are equal. The worst of them counts.

Under plane stress the zero normal to the surface is a principal stress too. It is the third if the
other one in the surface is tensile, and the second if that is compressive. So the least change
would swing the turn out of the surface or into it. There the whole cone counts as well.
"""

import numpy as np

from fatigue_cli.methods.plane import carpinteri
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.on_plane import OnPlane, on_planes
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.search import highest_of_each
from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.model.arrays import AS_MATRIX, Array, Floats, Integers

_AROUND, _HALVINGS = 72, 10
_NEARLY_ZERO = 0.1
"""Of the largest principal stress. A solver's stress across a free surface can be half of this."""


def usage(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    return carpinteri.equivalent_amplitude(*_stresses(plane), limits) / limits.normal


def assess(cycle: Cycle, strength: Strength) -> Values:
    measure, limits = cycle.measure or CRITERION.measure, strength.limits

    def score(rows: Integers, normals: Floats) -> Floats:
        """Of normals (candidates, choices, 3)."""
        point_rows = np.repeat(rows, normals.shape[1])
        plane = on_planes(cycle.history, normals.reshape(-1, 3), measure, point_rows)
        return usage(plane, cycle, limits).reshape(normals.shape[:2])

    rows, peaks = _peaks(cycle)
    cones, free = _cones(
        peaks,
        cycle.noise[rows],
        _is_plane_stress(cycle.history)[rows],
        carpinteri.turn_angle(limits),
    )
    senses = np.tile([0, np.pi], (len(rows), 1))
    angles = _best(senses, score(rows, _on(cones, senses)))
    if free.any():
        step = 2 * np.pi / _AROUND
        tried = np.tile(step * np.arange(_AROUND), (free.sum(), 1))
        for _ in range(_HALVINGS):
            angles[free], step = _best(tried, score(rows[free], _on(cones[free], tried))), step / 2
            tried = angles[free] + [0, -step, step]
    normals = _on(cones, angles)
    worst = highest_of_each(rows, score(rows, normals)[:, 0])
    plane = on_planes(cycle.history, normals[worst, 0], measure)
    values = {"usage": usage(plane, cycle, limits)}
    if strength.curves:
        values["life"] = carpinteri.life(*_stresses(plane), strength.curves)
    return values | plane.values()


def _stresses(plane: OnPlane) -> tuple[Floats, Floats, Floats]:
    return plane.normal_amplitude, plane.normal_mean, plane.shear_amplitude


def _peaks(cycle: Cycle) -> tuple[Integers, Floats]:
    """The point and the tensor of every peak of S1, but for those that repeat the step before.

    A hydrostatic peak, such as zero between compressive loads, has no axes of its own. It takes
    those of the step with the largest deviator.
    """
    history, noise = cycle.history, cycle.noise[:, None]
    s1, _, _, mises = principals_of(history)
    at_peak = s1 >= s1.max(axis=1, keepdims=True) - noise
    at_peak[:, 1:] &= ~(at_peak[:, :-1] & (np.diff(history) == 0).all(axis=1))
    rows, steps = np.nonzero(at_peak)
    steps = np.where(mises[rows, steps] > noise[rows, 0], steps, mises.argmax(axis=1)[rows])
    rows, steps = np.divmod(np.unique(rows * history.shape[2] + steps), history.shape[2])
    return rows, history[rows, :, steps]


def _is_plane_stress(history: Floats) -> Array:
    """Whether some direction is all but free of stress throughout the cycle."""
    tensors = history[:, AS_MATRIX]
    squares = np.linalg.eigvalsh(np.einsum("pijs,pjks->pik", tensors, tensors))
    return squares[:, 0] <= _NEARLY_ZERO**2 * squares[:, 2]


def _cones(peaks: Floats, noise: Floats, is_plane: Array, delta: float) -> tuple[Floats, Array]:
    """Each peak's normals as c + a cos(angle) + b sin(angle), and whether any angle is allowed.

    Otherwise only 0 and 180 degrees are: the two senses of the turn.
    """
    roots, axes = np.linalg.eigh(peaks[:, AS_MATRIX])
    third, second, first = axes.transpose(2, 0, 1)
    low_pair, high_pair = (np.diff(roots) <= 10 * noise[:, None]).T
    low_pair |= is_plane & (roots[:, 0] >= -_NEARLY_ZERO * roots[:, 2]) & (roots[:, 2] > 0)
    cos, sin = np.cos(delta), np.sin(delta)
    about_first = np.stack([cos * first, sin * third, sin * second], axis=1)
    about_third = np.stack([sin * third, cos * first, cos * second], axis=1)
    return np.where(high_pair[:, None, None], about_third, about_first), low_pair | high_pair


def _on(cones: Floats, angles: Floats) -> Floats:
    return np.stack([np.ones(angles.shape), np.cos(angles), np.sin(angles)], axis=-1) @ cones


def _best(angles: Floats, scores: Floats) -> Floats:
    return np.take_along_axis(angles, scores.argmax(axis=1)[:, None], axis=1)


CRITERION = Criterion(
    "Carpinteri",
    assess,
    (0.0, 1.0),
    "its plane would turn by a negative angle",
    usage,
    needs=("normal", "shear", "ultimate"),
    measure="hull",
    has_life=True,
    takes_measure=True,
)
