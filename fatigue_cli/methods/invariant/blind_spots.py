"""What in a stress path a rule of one principal stress cannot follow."""

import numpy as np

from fatigue_cli.methods.low_cycle.states import widest_range
from fatigue_cli.model.arrays import AS_MATRIX, Floats

_NOISE = 0.03
"""Of the amplitude. A stress below this changes little."""
_TURNING = 0.1


def blind_spots(path: Floats) -> list[str]:
    """In words, for a path (6, samples). There are none in a uniaxial stress along one line."""
    states = path.T[:, AS_MATRIX]
    first, second = (states[int(end[0])] for end in widest_range(path[None]))
    amplitude, mean = (first - second) / 2, (first + second) / 2
    if not (size := np.linalg.norm(amplitude)):
        return []
    lowest, middle, highest = np.linalg.eigvalsh(amplitude)
    largest, spots = max(highest, -lowest), []
    if min(highest, -lowest) > _NOISE * largest:
        spots.append("shear")
    elif abs(middle) > _NOISE * largest:
        spots.append("a second principal stress")
    if _across(mean[None], amplitude)[0] > _NOISE * size:
        spots.append("a steady stress")
    leaves_line = _across(states - mean, amplitude).max() > _TURNING * size
    # Two tensors share their principal axes only if their product is symmetric.
    twist = np.linalg.norm(first @ second - second @ first)
    if leaves_line or twist > _TURNING * max(np.linalg.norm(first), np.linalg.norm(second)) ** 2:
        spots.append("turning axes")
    return spots


def _across(tensors: Floats, direction: Floats) -> Floats:
    """The size of what is left of each matrix without its part along `direction`."""
    along = np.einsum("kij,ij->k", tensors, direction) / np.sum(direction**2)
    return np.linalg.norm(tensors - along[:, None, None] * direction, axis=(1, 2))
