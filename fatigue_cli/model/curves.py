"""S-N curves as people state them, and the one law that both kinds come down to."""

from dataclasses import dataclass
from math import log10
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.schema import Mistake, NotNegative, Positive, Section, choose, plain_key

ASSUMED_STRESS_RATIOS = (-1.0, 0.1)


@dataclass(frozen=True)
class LifeLaw:
    """log10 N = a - b log10(Seq - c), in MPa.

    Seq = Smax (1 - R)^exponent within `stress_ratios`, where the curve has any. A fully reversed
    amplitude Sa0 has Seq = Sa0 2^exponent.
    """

    a: float
    b: float
    c: float
    exponent: float
    stress_ratios: tuple[float, float] | None

    def stress_at(self, cycles: float) -> float:
        """The Seq that gives this life."""
        return self.c + 10 ** min((self.a - log10(cycles)) / self.b, 300)


class HandbookCurve(Section):
    """The MIL-HDBK-5 form, with its coefficients in the material's unit."""

    type: Literal["handbook"]
    a: Positive
    b: Positive
    c: NotNegative = 0.0
    exponent: Annotated[float, Field(gt=0, le=1)]
    stress_ratios: tuple[float, float] | None = None

    @model_validator(mode="after")
    def _ratios_rise(self) -> Self:
        if self.stress_ratios and not self.stress_ratios[0] <= self.stress_ratios[1] < 1:
            raise Mistake(
                "stress_ratios must be the lowest and the highest R tested, below 1",
                "For example: [-1, 0.4].",
                ("stress_ratios",),
            )
        return self

    def law(self, to_mpa: float) -> LifeLaw:
        ratios = self.stress_ratios or ASSUMED_STRESS_RATIOS
        a = self.a + self.b * log10(to_mpa)
        return LifeLaw(a, self.b, self.c * to_mpa, self.exponent, ratios)


class BasquinCurve(Section):
    """N = cycles (S / stress)^-slope under fully reversed load, with no knee and no cut-off."""

    type: Literal["basquin"]
    measure: Annotated[
        str, BeforeValidator(lambda typed: choose(typed, ("amplitude", "range"), "measure"))
    ] = Field(description="Say whether the curve's stress is an amplitude or a range.")
    stress: Positive
    cycles: Positive
    slope: float

    @model_validator(mode="after")
    def _slope_is_not_the_exponent(self) -> Self:
        if self.slope < 1:
            raise Mistake(
                f"a slope of {self.slope:g} is not that of an S-N curve",
                "Give k of N ~ S^-k, such as 8. From Basquin's exponent b, k = -1/b.",
                ("slope",),
            )
        return self

    def law(self, to_mpa: float) -> LifeLaw:
        a = log10(self.cycles) + self.slope * (log10(self.stress) + log10(to_mpa))
        return LifeLaw(a, self.slope, 0.0, 1.0 if self.measure == "range" else 0.0, None)


CURVES: dict[str, type[Section]] = {"handbook": HandbookCurve, "basquin": BasquinCurve}


def _of_its_type(typed: Any) -> Any:
    if not isinstance(typed, dict):
        raise Mistake("the curve must be a mapping", "For example: {type: basquin, ...}.")
    for key, value in typed.items():
        if plain_key(key) == "type":
            name = choose(value, CURVES, "type of curve", (key,))
            return CURVES[name].model_validate({**typed, key: name})
    raise Mistake("the curve has no type", f"Add one of: type: {', type: '.join(CURVES)}.")


Curve = Annotated[HandbookCurve | BasquinCurve, BeforeValidator(_of_its_type)]
