"""The crack, and the load on it."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.crack.geometries import Geometry
from fatigue_cli.model.crack.growth import GrowthLaw, RetardationModel
from fatigue_cli.model.duty import Instructions, Units
from fatigue_cli.model.psd import INTERPOLATIONS
from fatigue_cli.model.schema import Mistake, Positive, Section, listed, one_of

KINDS = ("maximum", "block", "spectrum", "signal", "psd")
_ORDERED = KINDS[:-1]
_SCALAR = ("maximum", "block", "signal", "psd")
_GOES_WITH = {
    "minimum": ("maximum",),
    "first": _ORDERED,
    "channel": ("signal", "psd"),
    "rate": ("signal",),
    "step": _SCALAR,
    "solved_for": _SCALAR,
    "unit": ("signal", "psd"),
    **dict.fromkeys(("interpolation", "mean", "skewness", "kurtosis", "polynomial"), ("psd",)),
}


class Sizes(Section):
    initial: Positive
    final: Positive | None = None

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.final is not None and self.final <= self.initial:
            cause = f"the crack, at {self.initial:g}, is already past its final size"
            raise Mistake(cause, "It has no life left. Check both sizes.", ("final",))
        return self


class Level(Section):
    maximum: float
    minimum: float
    count: Annotated[float, Field(gt=0, le=1e15)] = 1.0

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.minimum > self.maximum:
            raise Mistake("the minimum is above the maximum", "Exchange them.", ("minimum",))
        return self


Levels = Annotated[list[Level], Field(min_length=1)]


class Load(Section):
    """One of five kinds, which repeats until the end. The cycles of `first` come once before it.

    With a `step`, the values are loads, and that step of the exports gives their stress.
    """

    maximum: float | None = None
    minimum: float | None = None
    block: Levels | None = None
    spectrum: str | None = None
    signal: str | None = None
    psd: str | None = None
    first: Levels | None = None
    scale: float | None = None
    channel: str | None = None
    rate: Positive | None = None
    interpolation: Annotated[str, *one_of(INTERPOLATIONS, "interpolation")] | None = None
    mean: float | None = None
    skewness: float | None = None
    kurtosis: float | None = None
    polynomial: Annotated[list[float], Field(min_length=1, max_length=9)] | None = None
    exports: Annotated[list[str], BeforeValidator(listed)] | None = None
    point: str | None = None
    step: Annotated[int, Field(ge=1)] | None = None
    solved_for: float | None = None
    unit: str | None = None
    normal: list[float] | None = None

    @property
    def kind(self) -> str:
        return next(kind for kind in KINDS if getattr(self, kind) is not None)

    @property
    def at_a_point(self) -> bool:
        return self.spectrum is not None or self.step is not None

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in KINDS) != 1:
            remedy = "Give maximum and minimum, or one of: block, spectrum, signal, psd."
            raise Mistake("the load must be of exactly one kind", remedy)
        for key, kinds in _GOES_WITH.items():
            if getattr(self, key) is not None and self.kind not in kinds:
                raise Mistake(f'"{key}" does not go with "{self.kind}"', "Remove it.", (key,))
        for key in ("exports", "point", "solved_for", "unit", "normal"):
            if getattr(self, key) is not None and not self.at_a_point:
                remedy = "Add the step of the exports that the load multiplies."
                raise Mistake(f'"{key}" needs a step or a spectrum', remedy, (key,))
        return self

    @model_validator(mode="after")
    def _values_are_possible(self) -> Self:
        if self.maximum is not None and (self.minimum is None or self.minimum > self.maximum):
            raise Mistake("the load needs a minimum, not above its maximum", "", ("maximum",))
        for key in ("scale", "solved_for"):
            if getattr(self, key) == 0:
                raise Mistake(f"{key} cannot be 0", "Leave it out for 1.", (key,))
        if self.normal is not None and (len(self.normal) != 3 or not any(self.normal)):
            raise Mistake("the normal is no direction", "For example: [0, 0, 1].", ("normal",))
        return self


class Inspection(Section):
    detectable: Positive = Field(description="Give the smallest crack that is surely found.")
    factor: Annotated[float, Field(ge=1, le=1e3)] = Field(
        description="Give the number of inspections while it can be found: at least 2, as a rule."
    )


class CrackInput(Instructions):
    """`units` are those of the sizes and stresses here, and of files that state none."""

    name: str | None = None
    units: Units = Field(default_factory=Units)
    growth: GrowthLaw
    yield_strength: Positive | None = None
    crack: Sizes
    geometry: Geometry
    load: Load = Field(description="Add it, or give a result of fatigue damage after this file.")
    limit_stress: Positive | None = Field(
        default=None, description="What the cracked part must still bear, though it never repeats."
    )
    retardation: RetardationModel | None = None
    inspection: Inspection | None = None

    @model_validator(mode="after")
    def _has_a_plastic_zone(self) -> Self:
        if self.retardation is not None and self.yield_strength is None:
            remedy = "Add it beside retardation: it sets the size of the plastic zone."
            raise Mistake("retardation needs a yield_strength", remedy, ("retardation",))
        return self

    @model_validator(mode="after")
    def _limit_can_break_it(self) -> Self:
        if self.limit_stress and not (self.growth.toughness or self.growth.forman_toughness):
            raise Mistake("limit_stress needs a toughness", "Add it to growth.", ("limit_stress",))
        return self
