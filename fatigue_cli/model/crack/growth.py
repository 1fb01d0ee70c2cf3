"""The constants of a growth law, their units, and the retardation after a high peak."""

import re
from itertools import pairwise
from math import sqrt
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.schema import Mistake, NotNegative, Positive, Section, choose, one_of
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

RATE_UNITS = {f"{length}/cycle": factor for length, factor in LENGTH_UNITS.items()}
INTENSITY_UNITS = {
    f"{stress}*sqrt({length})": STRESS_UNITS[stress] * sqrt(LENGTH_UNITS[length])
    for stress, length in (("MPa", "m"), ("MPa", "mm"), ("Pa", "m"), ("ksi", "in"), ("psi", "in"))
} | {"N/mm^1.5": 1.0}
"""As factors to MPa sqrt(mm)."""
ZONE_DIVISORS = {"plane-stress": 1, "plane-strain": 3}
_OWN_KEYS = {"reset-stress": "closure", "wheeler": "exponent", "willenborg": "shut_off"}


def _intensity_unit(typed: Any) -> str:
    """`MPa sqrt(m)`, `MPa√m` and `MPa m^0.5` are one unit."""
    text = re.sub(r"[\s*·()]", "", str(typed)).lower().replace("√", "sqrt")
    text = re.sub(r"(mm|m|in)\^(0\.5|1/2)$", r"sqrt\1", text).replace("^3/2", "^1.5")
    spelt = {re.sub(r"[*()]", "", name).lower(): name for name in INTENSITY_UNITS}
    return choose(spelt.get(text, typed), INTENSITY_UNITS, "unit of stress intensity")


class GrowthUnits(Section):
    rate: Annotated[str, *one_of(RATE_UNITS, "unit of growth")]
    intensity: Annotated[str, BeforeValidator(_intensity_unit)]


class GrowthLaw(Section):
    """`c`, `threshold` and `toughness` are in `units`, whatever the rest of the job is in."""

    law: Annotated[str, *one_of(("paris", "walker"), "growth law")] = "paris"
    source: str | None = Field(default=None, description="Of the constants. The report shows it.")
    c: Positive
    m: Annotated[float, Field(ge=1, le=15)]
    units: GrowthUnits
    walker_exponent: Annotated[float, Field(gt=0, le=1)] | None = None
    threshold: NotNegative = 0.0
    toughness: Positive | None = None
    compression: Annotated[str, *one_of(("counts", "ignored"), "choice")] = "counts"
    effective_range: bool = False

    @model_validator(mode="before")
    @classmethod
    def _units_are_declared(cls, typed: Any) -> Any:
        if isinstance(typed, dict):
            units = next((typed[key] for key in typed if key.strip().lower() == "units"), None)
            if not isinstance(units, dict) or len(units) < 2:
                raise Mistake(
                    "the units of c are not declared, and a wrong guess is out by 1000 or more",
                    "Add, for example, units: {rate: m/cycle, intensity: MPa*sqrt(m)}.",
                )
        return typed

    @model_validator(mode="after")
    def _constants_agree(self) -> Self:
        if (self.law == "walker") != (self.walker_exponent is not None):
            remedy = "Give both, or neither."
            raise Mistake("walker_exponent goes with law: walker", remedy, ("law",))
        if self.toughness is not None and self.threshold >= self.toughness:
            remedy = "Check that they are not exchanged."
            raise Mistake("the threshold is not below the toughness", remedy, ("threshold",))
        return self


def _as_table(typed: Any) -> Any:
    return typed if isinstance(typed, list) else [[0, typed]]


class RetardationModel(Section):
    """`closure` is q at each Smin / Sr. One number stands for all ratios."""

    model: Annotated[str, *one_of(_OWN_KEYS, "model of retardation")]
    state: Annotated[str, *one_of(ZONE_DIVISORS, "state of stress")] = Field(
        description="Say plane-stress for thin sheet, or plane-strain, which retards less."
    )
    closure: (
        Annotated[
            list[tuple[float, Annotated[float, Field(ge=0, lt=1)]]],
            BeforeValidator(_as_table),
            Field(min_length=1),
        ]
        | None
    ) = None
    exponent: NotNegative | None = None
    shut_off: Annotated[float, Field(gt=1)] | None = None

    @model_validator(mode="after")
    def _has_its_constant(self) -> Self:
        for model, key in _OWN_KEYS.items():
            if model == self.model and getattr(self, key) is None:
                remedy = "Take it from tests of this material under a like spectrum."
                raise Mistake(f'the model {model} needs "{key}"', remedy)
        for model, key in _OWN_KEYS.items():
            if model != self.model and getattr(self, key) is not None:
                raise Mistake(f'"{key}" is for the model {model}', "Remove it.", (key,))
        if any(after[0] <= before[0] for before, after in pairwise(self.closure or [])):
            remedy = "List pairs of Smin/Sr and q, with rising ratios."
            raise Mistake("the ratios of closure do not rise", remedy, ("closure",))
        return self
