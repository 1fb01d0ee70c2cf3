"""What sets a part apart from the polished specimens of its curve."""

from typing import Annotated, Self

from pydantic import Field

from fatigue_cli.model.schema import Section

Kf = Annotated[float, Field(ge=1, le=100)]
ResidualStress = Annotated[float, Field(ge=-1e4, le=1e4)]
_NEUTRAL = {"kf": 1, "surface_factor": 1, "residual_stress": 0, "survival": 0.5}


class Factors(Section):
    """None is a factor that is not stated, and so changes nothing."""

    kf: Kf | None = Field(
        default=None, description="Fatigue notch factor, for a notch that the mesh does not hold."
    )
    surface_factor: Annotated[float, Field(ge=0.01, le=3)] | None = Field(
        default=None,
        description="Multiplies the strength of the curve at every life; below 1 weakens.",
    )
    residual_stress: ResidualStress | None = Field(
        default=None, description="In MPa. It is added to the mean of every cycle."
    )
    survival: Annotated[float, Field(ge=0.5, lt=1)] | None = Field(
        default=None,
        description="Probability of survival, such as 0.99. It needs the material's scatter.",
    )

    def factors_stated(self) -> dict[str, float]:
        values = {key: getattr(self, key) for key in Factors.model_fields}
        return {key: value for key, value in values.items() if value is not None}

    def in_effect(self) -> list[str]:
        """Those that are stated, and change something."""
        return [key for key, value in self.factors_stated().items() if value != _NEUTRAL[key]]

    def under(self, other: "Factors") -> Self:
        """These factors, but for those that `other` states."""
        return self.model_copy(update=other.factors_stated())
