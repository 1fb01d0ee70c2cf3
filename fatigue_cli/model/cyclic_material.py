"""What low-cycle fatigue takes from a material, in MPa and under its factors, or why it cannot."""

from dataclasses import dataclass

from fatigue_cli.model.cyclic import Deformation, Endurance, EnergyLaw, StrainLife, WorkLife
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.material import Material
from fatigue_cli.model.units import STRESS_UNITS

_MODULUS_PER_STRENGTH = 8, 5000
"""No metal has E/Sf outside these. A modulus in GPa, or in Pa, has."""
_PROOF_STRAIN = 0.002


@dataclass(frozen=True)
class Cyclic:
    """`origin` names the material in an error, and `rule` is the notch rule."""

    material: Material
    origin: str
    factors: Factors
    rule: str

    def require(self, key: str, user: str) -> None:
        if getattr(self.material, key) is None:
            raise self.material.lacks(key, user, self.origin)

    @property
    def to_mpa(self) -> float:
        return STRESS_UNITS[self.material.unit]

    @property
    def modulus(self) -> float:
        material = self.material
        if material.youngs_modulus is None:
            raise material.lacks("youngs_modulus", "Low-cycle fatigue", self.origin)
        for key in ("strain_life", "shear_strain_life", "cyclic_curve"):
            stated, (low, high) = getattr(material, key), _MODULUS_PER_STRENGTH
            if stated and not low <= material.youngs_modulus / stated.strength <= high:
                cause = (
                    f"youngs_modulus is {material.youngs_modulus:g} and {key}.strength is "
                    f"{stated.strength:g}, as in no metal"
                )
                raise InputError(self.origin, cause, f"State both in {material.unit}.")
        return material.youngs_modulus * self.to_mpa

    @property
    def metal(self) -> Deformation:
        """With no cyclic curve, that which the strain-life curve implies."""
        if stated := self.material.cyclic_curve:
            strength, exponent = stated.strength, stated.exponent
        else:
            life = self._strain_life
            exponent = life.strength_exponent / life.ductility_exponent
            strength = life.strength / life.ductility**exponent
        poisson = self.material.poisson_ratio or 0.0
        return Deformation(self.modulus, poisson, strength * self.to_mpa, exponent, self.rule)

    @property
    def cyclic_yield(self) -> float:
        return self.metal.strength * _PROOF_STRAIN**self.metal.exponent

    @property
    def curve(self) -> Endurance:
        return self._endurance(self._strain_life, self.modulus)

    @property
    def shear_curve(self) -> Endurance | None:
        if (stated := self.material.shear_strain_life) is None:
            return None
        return self._endurance(stated, self.modulus / (2 + 2 * self.metal.poisson_ratio))

    def energy(self, law: WorkLife | None) -> EnergyLaw | None:
        """Both a stress and a strain bear the surface factor."""
        if law is None:
            return None
        strain, life = self._scales
        scale = self.to_mpa * strain**2
        coefficient = scale * law.coefficient / life**law.exponent
        return EnergyLaw(coefficient, law.exponent, scale * getattr(law, "limit", 0.0))

    def notes(self) -> list[Finding]:
        if self.material.cyclic_curve:
            return []
        message = (
            f"{self.material.name} has no cyclic_curve, so it is taken from strain_life: "
            f"K' = {self.metal.strength:.4g} MPa and n' = {self.metal.exponent:.3g}."
        )
        return [note("material", message)]

    @property
    def _strain_life(self) -> StrainLife:
        if self.material.strain_life is None:
            raise self.material.lacks("strain_life", "Low-cycle fatigue", self.origin)
        return self.material.strain_life

    @property
    def _scales(self) -> tuple[float, float]:
        shift = self.material.life_shift(self.factors.survival, self.origin)
        return self.factors.surface_factor or 1.0, 10**-shift

    def _endurance(self, stated: StrainLife, modulus: float) -> Endurance:
        elastic = stated.strength * self.to_mpa, stated.strength_exponent
        curve = Endurance(modulus, *elastic, stated.ductility, stated.ductility_exponent)
        return curve.scaled(*self._scales)
