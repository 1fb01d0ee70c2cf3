"""A pin in bending, the forces on it, and their cycles."""

from math import pi
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.duty import Instructions
from fatigue_cli.model.events import Cycle
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.load_case import ZERO
from fatigue_cli.model.load_units import FORCE_UNITS
from fatigue_cli.model.material import Material
from fatigue_cli.model.schema import (
    LengthUnit,
    Mistake,
    NotNegative,
    Positive,
    Section,
    one_of,
    plain_key,
)
from fatigue_cli.model.spectrum import Life, Spectrum

Scheme = Annotated[
    str,
    *one_of(("cantilever", "double_shear"), "static scheme"),
    BeforeValidator(lambda typed: plain_key(str(typed))),
]
Length = Annotated[float, Field(ge=1e-9, le=1e9)]


class Pin(Section):
    """A cantilever has its force at `arm` from the section. In double shear the force lies midway
    between supports that are `span` apart, spread over `width`.
    """

    scheme: Scheme = Field(description="Say how it is held: cantilever or double_shear.")
    diameter: Length
    bore: NotNegative = 0.0
    arm: Length | None = None
    span: Length | None = None
    width: NotNegative | None = None
    factor: Positive = 1.0

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        needed, *foreign = (
            ("arm", "span", "width") if self.scheme == "cantilever" else ("span", "arm")
        )
        for key in foreign:
            if getattr(self, key) is not None:
                raise Mistake(f"a {self.scheme} pin has no {key}", f"Give its {needed}.", (key,))
        if getattr(self, needed) is None:
            raise Mistake(f"a {self.scheme} pin needs its {needed}", "Add it.")
        if self.bore >= self.diameter:
            raise Mistake("the bore is not below the diameter", "Both are diameters.", ("bore",))
        if (self.width or 0) > (self.span or 0):
            raise Mistake(
                "the width is above the span", "The force acts between the supports.", ("width",)
            )
        return self

    @property
    def lever(self) -> float:
        """The bending moment over the force."""
        return self.arm or (self.span or 0) / 4 - (self.width or 0) / 8

    @property
    def section_modulus(self) -> float:
        return pi * (self.diameter**4 - self.bore**4) / (32 * self.diameter)


class PinUnits(Section):
    force: Annotated[str, *one_of(FORCE_UNITS, "force unit")] = "N"
    length: LengthUnit = "mm"


def _force(typed: Any) -> Any:
    if isinstance(typed, str) and typed.lower() == ZERO:
        return 0, 0
    if not isinstance(typed, list) or len(typed) != 2:
        remedy = "Give its two components across the pin, as in [3002, 4035], or write zero."
        raise Mistake("this is not a force on the pin", remedy)
    return typed


class PinInput(Instructions, Factors):
    name: str | None = None
    material: Material = Field(description="Name a material, or give one with -m.")
    units: PinUnits = Field(default_factory=PinUnits)
    life: Life = Field(default_factory=Life)
    pin: Pin
    load_cases: dict[str, Annotated[tuple[float, float], BeforeValidator(_force)]]
    cycles: list[Cycle]

    @model_validator(mode="after")
    def _cycles_resolve(self) -> Self:
        self.duty()
        return self

    def duty(self) -> Spectrum:
        """The cycles and the life, checked as those of any spectrum."""
        cases = dict.fromkeys(self.load_cases, ZERO)
        return Spectrum.model_validate(
            {"life": self.life, "load_cases": cases, "cycles": self.cycles}
        )
