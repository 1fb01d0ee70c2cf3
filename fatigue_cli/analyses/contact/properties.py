"""What the fretting methods take from a material, or why they cannot."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from fatigue_cli.methods.contact.hertz import Elastic
from fatigue_cli.methods.plane.strengths import Curves, Limits
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.fretting_laws import Law
from fatigue_cli.model.fretting_names import GEOMETRIES
from fatigue_cli.model.material import Material
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA

_CRITERION = "Carpinteri's criterion"
_MODULI = (500.0, 2e6)
"""In MPa: from a soft plastic to beyond diamond."""


@dataclass(frozen=True)
class Properties:
    """In MPa and mm. `where` is the case that asks, for an error."""

    material: Material
    where: str

    @property
    def elastic(self) -> Elastic:
        modulus = self._to_mpa * self._stated("youngs_modulus", "Hertz's theory")
        if not _MODULI[0] <= modulus <= _MODULI[1]:
            cause = f'the youngs_modulus of "{self.material.name}" is {modulus:g} MPa'
            raise InputError(self.where, cause, "Give it in the material's unit, not in GPa or Pa.")
        return Elastic(modulus, self._stated("poisson_ratio", "Hertz's theory"))

    @property
    def distance(self) -> float:
        return self._stated("critical_distance", "This method")

    @property
    def strength(self) -> float:
        """The ultimate one, or else more than any material has."""
        return self._to_mpa * (self.material.ultimate_strength or 0) or STRONGEST_MPA

    @cached_property
    def limits(self) -> Limits:
        stated, name = self.material.fatigue_limit, self.material.name
        if stated is None or stated.normal is None or stated.shear is None:
            remedy = f"{_CRITERION} needs fatigue_limit: {{normal: f, shear: t}}, as amplitudes."
            raise InputError(self.where, f'the material "{name}" lacks a fatigue_limit', remedy)
        ultimate = self._stated("ultimate_strength", _CRITERION)
        if not stated.shear <= stated.normal < ultimate:
            cause = (
                f'"{name}" has fatigue limits of {stated.normal:g} and, in shear, {stated.shear:g}'
            )
            raise InputError(self.where, cause, f"{_CRITERION} needs t <= f < ultimate_strength.")
        return Limits(*(self._to_mpa * limit for limit in (stated.normal, stated.shear, ultimate)))

    @property
    def curves(self) -> Curves:
        return Curves(self._amplitudes(False), self._amplitudes(True), self.limits.ultimate)

    def laws(self, method: str) -> dict[str, Law]:
        """By the shape of the pad that each was fitted with."""
        pads = {shape: getattr(self.material.fretting, shape, None) for shape in GEOMETRIES}
        laws = {shape: law for shape, pad in pads.items() if (law := getattr(pad, method, None))}
        if not laws:
            raise InputError(
                self.where,
                f'the material "{self.material.name}" has no fretting law for the method {method}',
                f"Fit one: fatigue contact calibrate TESTS --method {method} -o FILE.yaml. "
                "Only --method point needs none.",
            )
        return laws

    @property
    def _to_mpa(self) -> float:
        return STRESS_UNITS[self.material.unit]

    def _stated(self, key: str, user: str) -> float:
        if (value := getattr(self.material, key)) is None:
            raise self.material.lacks(key, user, self.where)
        return value

    def _amplitudes(self, shear: bool) -> Callable[[Floats], Floats]:
        user = f"A life by {_CRITERION}"
        return self.material.reversed_law(self.where, user, None, shear).stresses_at
