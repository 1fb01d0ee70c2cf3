"""The stresses of a contact through its cycle, however its shear traction was found."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from fatigue_cli.methods.contact import cylinder, sphere
from fatigue_cli.methods.contact.hertz import Contact
from fatigue_cli.methods.plane.vectors import tiles
from fatigue_cli.model.arrays import Floats

_TILE_POINTS = 2048
"""The work arrays of this many points stay in the cache."""


def instants_of(steps: int) -> Floats:
    """Evenly round the cycle, from the peak."""
    return np.arange(steps) * 360 / steps


@dataclass(frozen=True, eq=False)
class Solution(ABC):
    """Positions are (points, 3) in mm, from the centre of the contact."""

    contact: Contact
    instants: Floats

    @property
    def shape(self) -> ModuleType:
        return sphere if self.contact.is_sphere else cylinder

    @abstractmethod
    def at(self, step: int) -> "Solution":
        """At one of the instants only."""

    @abstractmethod
    def _traction(self, x: Floats, y: Floats) -> Floats:
        """(instants, points), over mu p0. Lengths are over a, here and below."""

    @abstractmethod
    def _slip(self, x: Floats, y: Floats) -> Floats:
        """(instants, points), over mu p0 a."""

    @abstractmethod
    def _under_traction(self, x: Floats, y: Floats, z: Floats) -> Floats:
        """(instants, 6, points), over mu p0."""

    def stresses(self, positions: Floats) -> Floats:
        """(points, 6, instants), in MPa."""
        contact, nu = self.contact, self.contact.flat.poisson
        bulk = contact.bulk_stress(self.instants)[:, None]
        tensors = np.empty((len(self.instants), 6, len(positions)))
        for rows in tiles(len(positions), _TILE_POINTS):
            x, y, z = np.ascontiguousarray(positions[rows].T) / contact.half_width
            tile = self._under_traction(x, y, z)
            tile *= contact.friction
            tile += self.shape.under_pressure(x, y, z, nu)
            np.multiply(tile, contact.peak_pressure, out=tensors[:, :, rows])
        tensors[:, 0] += bulk
        tensors[:, 1] += 0 if contact.is_sphere else nu * bulk
        return tensors.T

    def on_surface(self, positions: Floats) -> dict[str, Floats]:
        """(instants, points), and 0 below the surface. Slip is the pad's along x, in mm."""
        contact = self.contact
        x, y, z = positions.T / contact.half_width
        top, limit = z == 0, contact.friction * contact.peak_pressure
        x, y, at_surface = x[top], y[top], np.zeros((3, len(self.instants), len(positions)))
        touches = x * x + contact.is_sphere * y * y <= 1 + 1e-12
        at_surface[0][:, top] = contact.peak_pressure * self.shape.traction(x, y)
        at_surface[1][:, top] = limit * self._traction(x, y)
        at_surface[2][:, top] = limit * contact.half_width * self._slip(x, y) * touches
        return dict(zip(("pressure", "shear_traction", "slip"), at_surface + 0.0, strict=True))

    def near_edge(self, inward: Floats, depth: Floats) -> Floats:
        """The stresses at offsets from the trailing edge, in the plane of symmetry."""
        x = inward - self.contact.half_width
        return self.stresses(np.stack([x, np.zeros_like(x), depth], axis=1))
