"""What a criterion is given, and what it has to say of itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.methods.plane.blended_curve import BlendedCurve
from fatigue_cli.methods.plane.deviator import HYDROSTATIC
from fatigue_cli.methods.plane.on_plane import OnPlane
from fatigue_cli.methods.plane.shear_planes import plane_of_most_shear
from fatigue_cli.methods.plane.strengths import Curves, Limits
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Array, Floats

Values = dict[str, Array]
"""One row a point, under the names that a result gives them."""


@dataclass(frozen=True)
class Cycle:
    """A history (points, 6, steps). Criteria that are compared share what it has worked out.

    `measure` is None unless the user chose one.
    """

    history: Floats
    measure: str | None = None

    @cached_property
    def plane_of_most_shear(self) -> OnPlane:
        return plane_of_most_shear(self.history, self.measure or Criterion.measure)

    @cached_property
    def hydrostatic(self) -> Floats:
        return HYDROSTATIC @ self.history

    @cached_property
    def noise(self) -> Floats:
        """The stress at each point below which there is only rounding."""
        return ROUNDING * np.abs(self.history).max(axis=(1, 2))


@dataclass(frozen=True)
class Strength:
    """The curves are None where the material has none."""

    limits: Limits
    curves: Curves | None = None
    blended: BlendedCurve | None = None


@dataclass(frozen=True)
class Criterion:
    """`assess` gives `usage` first. With curves, one that `has_life` gives `life` too.

    It holds where t/f is within `ratios`, for the reason `why`. A criterion with a critical plane
    has `on_plane`, its usage on any plane of one point. A `nominal` one knows only bending with
    torsion. `needs` names the fields of Limits that it reads. One that `takes_measure` follows
    the measure of amplitude that the user chose.
    """

    title: str
    assess: Callable[[Cycle, Strength], Values]
    ratios: tuple[float, float] | None = None
    why: str = ""
    on_plane: Callable[[OnPlane, Cycle, Limits], Floats] | None = None
    needs: tuple[str, ...] = ("normal", "shear")
    measure: str = "circle"
    has_life: bool = False
    nominal: bool = False
    takes_measure: bool = False
