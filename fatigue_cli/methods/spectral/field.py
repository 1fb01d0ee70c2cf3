"""The damage per second at a block of points, under random loads."""

from dataclasses import dataclass

import numpy as np

from fatigue_cli.methods.plane.variance import maximum_variance_plane
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.spectral import bandwidth
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.mean_damage import MeanDamage
from fatigue_cli.methods.spectral.response import Response, mises_parts
from fatigue_cli.model.arrays import Array, Floats


@dataclass(frozen=True)
class SpectralField:
    """`response` gives MPa from tensors (steps, points, 6) as they are stored.

    `shear_factor` is None for von Mises. Otherwise it multiplies the shear of the plane of maximum
    variance: 1 for a curve in shear, 2 for one in normal stress.
    """

    response: Response
    shear_factor: float | None
    curve: MeanDamage
    method: str
    distribution: Distribution | None = None
    correction: str = "none"

    def parts(self, tensors: Floats) -> tuple[Floats, dict[str, Array]]:
        """The stresses whose PSDs sum to the equivalent one, and the plane if there is one."""
        if self.shear_factor is None:
            return mises_parts(tensors), {}
        plane = maximum_variance_plane(self.response.covariance(tensors))
        shear = np.einsum("spc,pc->sp", tensors, resolvers(plane.normal, plane.direction))
        normal = dict(zip(("nx", "ny", "nz"), plane.normal.T, strict=True))
        return self.shear_factor * shear[:, :, None], normal

    def __call__(self, tensors: Floats) -> dict[str, Array]:
        parts, plane = self.parts(tensors)
        moments = gaussian = self.response.moments_of(parts)
        if self.distribution is not None and self.correction != "none":
            rms = self.distribution.equivalent_rms(self.correction, moments.rms, self.curve)
            gaussian = moments.with_rms(rms)
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            varies = np.minimum.reduce(moments) > 0
            return {
                "damage_per_second": bandwidth.damage_per_second(self.method, gaussian, self.curve),
                "rms": moments.rms,
                "crossing_rate": np.where(varies, moments.crossing_rate, 0.0),
                "irregularity": np.where(varies, moments.irregularity, 1.0),
                **plane,
            }
