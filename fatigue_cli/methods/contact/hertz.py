"""A cylinder or a sphere on a flat: the size of the contact, and of its stick zone."""

from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.arrays import Floats

ROUNDING = 1e-9
"""Q = mu P as typed may be a little above or below it in binary."""


class Elastic(NamedTuple):
    modulus: float
    poisson: float

    @property
    def compliance(self) -> float:
        """In plane strain."""
        return (1 - self.poisson**2) / self.modulus

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))


def load_for(
    peak_pressure: float, radius: float, is_sphere: bool, flat: Elastic, pad: Elastic
) -> float:
    """The normal load that gives this peak pressure."""
    strain = peak_pressure * (flat.compliance + pad.compliance)
    if is_sphere:
        return pi**3 / 6 * peak_pressure * (radius * strain) ** 2
    return pi * radius * peak_pressure * strain


@dataclass(frozen=True)
class Contact:
    """In MPa, mm and N; the loads on a cylinder are in N/mm. `tangential_load` is an amplitude.

    The bulk stress lags it by `phase`, in degrees. Its mean is there before the pad is clamped.
    """

    is_sphere: bool
    radius: float
    normal_load: float
    tangential_load: float
    friction: float
    flat: Elastic
    pad: Elastic
    bulk_amplitude: float = 0.0
    bulk_mean: float = 0.0
    phase: float = 0.0

    @property
    def compliance(self) -> float:
        """1/E*."""
        return self.flat.compliance + self.pad.compliance

    @cached_property
    def half_width(self) -> float:
        flattening = self.normal_load * self.radius * self.compliance
        return (3 / 4 * flattening) ** (1 / 3) if self.is_sphere else sqrt(4 / pi * flattening)

    @cached_property
    def peak_pressure(self) -> float:
        a = self.half_width
        return self.normal_load / pi * (3 / (2 * a * a) if self.is_sphere else 2 / a)

    @property
    def sliding_share(self) -> float:
        """Q / (mu P). Above 1 the pad slides."""
        share = self.tangential_load / (self.friction * self.normal_load)
        return 1.0 if abs(share - 1) < ROUNDING else share

    def stick(self, share_of_load: float = 1.0) -> float:
        """c/a, under a share of the tangential load."""
        return (1 - share_of_load * self.sliding_share) ** (1 / 3 if self.is_sphere else 1 / 2)

    @property
    def offset(self) -> float:
        """e/a: the shift toward +x at which the stick zone takes up the bulk strain."""
        bulk_strain = self.bulk_amplitude * self.flat.compliance
        bodies = self.flat, self.pad
        of_sphere = pi / 16 * sum((4 - 3 * body.poisson) / body.shear_modulus for body in bodies)
        per_traction = of_sphere if self.is_sphere else 2 * self.compliance
        return bulk_strain / (self.friction * self.peak_pressure * per_traction)

    @property
    def lags(self) -> bool:
        return bool(self.phase and self.bulk_amplitude)

    @property
    def has_closed_form(self) -> bool:
        """Whether the loads are in phase, and the stick zone lies within the contact."""
        return not self.lags and self.offset + self.stick() <= 1 + ROUNDING

    @property
    def slips_back_at_first(self) -> bool:
        """Whether, just after a reversal, the stick zone moves out faster than it shrinks."""
        return self.offset > self.sliding_share / (3 if self.is_sphere else 2)

    @property
    def mismatch(self) -> float:
        """Dundurs' beta. Unless it is 0, shear and pressure affect each other."""
        flat, pad = (
            (1 - 2 * body.poisson) / (4 * body.shear_modulus) for body in (self.flat, self.pad)
        )
        return (flat - pad) / self.compliance

    def bulk_wave(self, instants: Floats) -> Floats:
        """The alternating bulk stress over its amplitude."""
        return np.cos(np.radians(instants - self.phase))

    def bulk_stress(self, instants: Floats) -> Floats:
        return self.bulk_mean + self.bulk_amplitude * self.bulk_wave(instants)
