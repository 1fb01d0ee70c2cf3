"""A material as its file states it, and the strengths that a damage sum takes from it."""

from dataclasses import dataclass
from math import inf
from typing import Annotated, Self

from pydantic import Field, model_validator

from fatigue_cli.model.curves import Curve, LifeLaw
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.schema import Mistake, Positive, Section, StressUnit
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA


@dataclass(frozen=True)
class Resistance:
    """In MPa. An ultimate strength that is not known is infinite."""

    law: LifeLaw
    yield_strength: float
    ultimate_strength: float


class FatigueLimit(Section):
    normal: Positive | None = None
    shear: Positive | None = None


class Material(Section):
    """Every stress here is in `unit`, so that a report shows a curve as its source prints it."""

    name: str = "unnamed material"
    source: str | None = None
    unit: StressUnit = "MPa"
    yield_strength: Positive | None = None
    ultimate_strength: Positive | None = None
    curve: Curve | None = None
    fatigue_limit: FatigueLimit | None = None
    youngs_modulus: Positive | None = None
    poisson_ratio: Annotated[float, Field(gt=-1, le=0.5)] | None = None
    critical_distance: Positive | None = None

    @model_validator(mode="after")
    def _strengths_are_possible(self) -> Self:
        for key in ("yield_strength", "ultimate_strength"):
            if (getattr(self, key) or 0) * STRESS_UNITS[self.unit] > STRONGEST_MPA:
                raise Mistake(
                    f"{key} is {getattr(self, key):g} {self.unit}, beyond any material",
                    "State the unit of this material's stresses, as in unit: Pa.",
                    (key,),
                )
        if (self.yield_strength or 0) > (self.ultimate_strength or inf):
            raise Mistake(
                "yield_strength is above ultimate_strength",
                "Check that they are not exchanged.",
                ("yield_strength",),
            )
        return self

    def resistance(self, origin: str) -> Resistance:
        """What a damage sum needs. `origin` names this material's file in an error."""
        if self.curve is None or self.yield_strength is None:
            lacking = "curve" if self.curve is None else "yield_strength"
            raise InputError(
                origin, f'the material "{self.name}" has no {lacking}', "A damage sum needs it."
            )
        to_mpa = STRESS_UNITS[self.unit]
        ultimate = (self.ultimate_strength or inf) * to_mpa
        return Resistance(self.curve.law(to_mpa), self.yield_strength * to_mpa, ultimate)
