"""The stresses whose ranges a code counts. Each is linear in the tensor, along fixed axes.

Where a weld's axes are known, x lies across it and y along it. A resolver r gives its stress as
r . s, from the six components s.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.vectors import resolvers, unit
from fatigue_cli.model.arrays import AS_MATRIX, Floats

DNV_SHEAR_WEIGHT = 0.9
DNV_PRINCIPAL_WEIGHT = 0.9
"""Alpha, for class C2 along the weld. The higher classes have lower ones."""
SHEAR_TWICE = np.sqrt([1, 1, 1, 2, 2, 2])
"""With these weights, the length of a tensor does not depend on the axes."""
_ANGLES = np.linspace(0, np.pi, 12, endpoint=False)


class WeldStress(ABC):
    @abstractmethod
    def resolver_for(self, changes: Floats) -> Floats:
        """The one under which each change of stress (..., 6) has the widest range."""

    def ranges_of(self, changes: Floats) -> Floats:
        """Of (points, changes, 6)."""
        return abs(np.sum(self.resolver_for(changes) * changes, axis=-1))

    def candidates(self, covariance: Floats) -> Floats:
        """(points, resolvers, 6): for every 15 degrees of the ellipse that a stress varies in."""
        variances, shapes = np.linalg.eigh(covariance * np.outer(SHEAR_TWICE, SHEAR_TWICE))
        axes = shapes[..., -2:] * np.sqrt(np.maximum(variances[:, None, -2:], 0))
        around = axes @ np.array([np.sin(_ANGLES), np.cos(_ANGLES)])
        return self.resolver_for(around.swapaxes(1, 2) / SHEAR_TWICE)

    def of_most_variance(self, covariance: Floats) -> Floats:
        """(points, 6)."""
        candidates = self.candidates(covariance)
        for _ in range(3):
            candidates = self.resolver_for(candidates @ covariance)
        variances = np.sum(candidates @ covariance * candidates, axis=-1)
        return candidates[np.arange(len(candidates)), variances.argmax(axis=1)]


@dataclass(frozen=True)
class Component(WeldStress):
    number: int

    def resolver_for(self, changes: Floats) -> Floats:
        return np.broadcast_to(np.eye(6)[self.number], changes.shape)

    def candidates(self, covariance: Floats) -> Floats:
        return self.resolver_for(covariance[:, :1])


ACROSS, ALONG, SHEAR_ALONG = Component(0), Component(1), Component(3)


class LargestPrincipal(WeldStress):
    """The normal stress in the direction in which it changes most."""

    def resolver_for(self, changes: Floats) -> Floats:
        values, directions = np.linalg.eigh(changes[..., AS_MATRIX])
        is_highest = (values[..., 2] >= -values[..., 0])[..., None]
        direction = np.where(is_highest, directions[..., 2], directions[..., 0])
        return resolvers(direction, direction)

    def ranges_of(self, changes: Floats) -> Floats:
        s1, _, s3, _ = principals_of(changes.swapaxes(1, 2))
        return np.maximum(s1, -s3)


class LargestShear(WeldStress):
    """The shear stress on the plane on which it changes most."""

    def resolver_for(self, changes: Floats) -> Floats:
        directions = np.linalg.eigh(changes[..., AS_MATRIX])[1]
        highest, lowest = directions[..., 2], directions[..., 0]
        return (resolvers(highest, highest) - resolvers(lowest, lowest)) / 2

    def ranges_of(self, changes: Floats) -> Floats:
        s1, _, s3, _ = principals_of(changes.swapaxes(1, 2))
        return (s1 - s3) / 2


class DnvEffective(WeldStress):
    """max(sqrt(dSn^2 + 0.81 dT^2), alpha |dS1|, alpha |dS2|), in the plate's surface."""

    def resolver_for(self, changes: Floats) -> Floats:
        weights = np.array([1, 0, 0, DNV_SHEAR_WEIGHT, 0, 0])
        combined = unit(changes * weights) * weights
        in_surface = changes * np.array([1, 1, 0, 1, 0, 0])
        principal = DNV_PRINCIPAL_WEIGHT * LargestPrincipal().resolver_for(in_surface)
        principal[..., [2, 4, 5]] = 0
        first, second = (abs(np.sum(one * changes, axis=-1)) for one in (combined, principal))
        return np.where((first >= second)[..., None], combined, principal)
