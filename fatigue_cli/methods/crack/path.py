"""The sizes that a crack passes through, and the outcome of growing it."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi

import numpy as np

from fatigue_cli.model.arrays import Floats

FRACTURE = "fracture"
LIMIT_STRESS = "limit stress"
FINAL_SIZE = "final size"
END_OF_GEOMETRY = "end of geometry"
ARREST = "arrest"
SIZES = 4096


@dataclass(frozen=True, eq=False)
class Path:
    """Rising `sizes` in mm, Y sqrt(pi a) at each, and what it means to reach the last."""

    sizes: Floats
    intensities: Floats
    ending: str

    @classmethod
    def of(
        cls,
        factor: Callable[[Floats], Floats],
        initial: float,
        last: float,
        ending: str,
        critical_intensity: float,
        count: int = SIZES,
    ) -> "Path":
        """Up to `last`, or to the first size that has the critical intensity if that is sooner."""

        def up_to(end: float, ending: str) -> "Path":
            sizes = np.geomspace(initial, end, count)
            return cls(sizes, factor(sizes) * np.sqrt(pi * sizes), ending)

        path = up_to(last, ending)
        if path.intensities.max() < critical_intensity:
            return path
        broken = max(int(np.argmax(path.intensities >= critical_intensity)), 1)
        around = slice(broken - 1, broken + 1)
        squares = path.intensities[around] ** 2
        return up_to(float(np.interp(critical_intensity**2, squares, path.sizes[around])), FRACTURE)


@dataclass(frozen=True, eq=False)
class Growth:
    """The crack has `sizes` after `cycles`. The last of each is where it ended, or arrested.

    `error` is the standard error of the life, where that comes from a sample.
    """

    sizes: Floats
    cycles: Floats
    ending: str
    error: float | None = None

    @property
    def life(self) -> float | None:
        """None is for ever."""
        return None if self.ending == ARREST else float(self.cycles[-1])


def cycles_between(sizes: Floats, rates: Floats) -> Floats:
    """From each size to the next, for rates (sizes, mixes): infinite where there is no growth."""
    with np.errstate(divide="ignore", over="ignore"):
        per_log_size = sizes[:, None] / rates
        return np.diff(np.log(sizes))[:, None] * (per_log_size[1:] + per_log_size[:-1]) / 2


def integrate(path: Path, rates: Floats) -> Growth:
    """N = integral of da / rate, from the mean growth in a cycle at each size."""
    cycles = np.append(0, cycles_between(path.sizes, rates[:, None]).cumsum())
    reached = np.isfinite(cycles)
    return Growth(path.sizes[reached], cycles[reached], path.ending if reached.all() else ARREST)
