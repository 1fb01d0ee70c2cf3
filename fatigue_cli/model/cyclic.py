"""How a metal deforms and how long it lasts under cyclic strain, as a material file states it."""

from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from fatigue_cli.model.schema import Mistake, NotNegative, Positive, Section

Falling = Annotated[float, Field(ge=-3, le=-0.01)]


class StrainLife(Section):
    """Amplitude = strength / E (2N)^strength_exponent + ductility (2N)^ductility_exponent."""

    strength: Positive
    strength_exponent: Falling
    ductility: Annotated[float, Field(gt=0, le=10, description="A strain, and not a percentage.")]
    ductility_exponent: Falling

    @model_validator(mode="after")
    def _plastic_strain_falls_faster(self) -> Self:
        if self.ductility_exponent >= self.strength_exponent:
            raise Mistake(
                "ductility_exponent is not below strength_exponent",
                "Check that they are not exchanged: they are near -0.6 and -0.1.",
                ("ductility_exponent",),
            )
        return self


class CyclicCurve(Section):
    """Strain amplitude = stress amplitude / E + (stress amplitude / strength)^(1 / exponent)."""

    strength: Positive
    exponent: Annotated[float, Field(ge=0.01, le=0.9)]


class WorkLife(Section):
    """Work per cycle and volume = coefficient N^exponent, in the material's unit of stress."""

    coefficient: Positive
    exponent: Falling


class EnergyLife(WorkLife):
    """Energy per cycle and volume = coefficient N^exponent + limit."""

    limit: NotNegative = 0.0


class Deformation(NamedTuple):
    """A Ramberg-Osgood curve in MPa, with the rule that takes a notch onto it."""

    youngs_modulus: float
    poisson_ratio: float
    strength: float
    exponent: float
    rule: str = "neuber"


class EnergyLaw(NamedTuple):
    """Energy per cycle and volume = coefficient N^exponent + limit, in MPa."""

    coefficient: float
    exponent: float
    limit: float = 0.0


class Endurance(NamedTuple):
    """Strain amplitude = strength / modulus (2N)^b + ductility (2N)^c, in MPa.

    Under a factor, `unscaled_strength` keeps the metal's own, which Morrow's mean is held against.
    """

    modulus: float
    strength: float
    b: float
    ductility: float
    c: float
    unscaled_strength: float | None = None

    @property
    def breaking_strain(self) -> float:
        """That of one reversal, in tension or in compression."""
        return self.strength / self.modulus + self.ductility

    def scaled(self, strain: float, life: float) -> Self:
        """With every strain and every life times a factor."""
        return self._replace(
            strength=strain * self.strength / life**self.b,
            ductility=strain * self.ductility / life**self.c,
            unscaled_strength=self.unscaled_strength or self.strength,
        )
