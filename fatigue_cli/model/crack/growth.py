"""The constants of a growth law, their units, and the retardation after a high peak."""

import re
from itertools import pairwise
from math import inf, sqrt
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.crack.standards import STANDARDS
from fatigue_cli.model.schema import (
    Mistake,
    NotNegative,
    Positive,
    Section,
    choose,
    one_of,
    plain_key,
)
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

    standard: Annotated[str, *one_of(STANDARDS, "standard law")] | None = Field(
        default=None, description="Published constants, in the place of law, c and m."
    )
    law: Annotated[str, *one_of(("paris", "walker", "forman"), "growth law")] = "paris"
    source: str | None = Field(default=None, description="Of the constants. The report shows it.")
    c: Positive
    m: Annotated[float, Field(ge=1, le=15)]
    units: GrowthUnits
    walker_exponent: Annotated[float, Field(gt=0, le=1)] | None = None
    forman_toughness: Positive | None = None
    threshold: NotNegative = 0.0
    toughness: Positive | None = None
    compression: Annotated[str, *one_of(("counts", "ignored"), "choice")] = "counts"
    effective_range: bool = False

    @model_validator(mode="before")
    @classmethod
    def _units_are_declared(cls, typed: Any) -> Any:
        typed = {"standard": typed} if isinstance(typed, str) else typed
        if isinstance(typed, dict):
            typed = _with_its_standard(typed)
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
        if (self.law == "forman") != (self.forman_toughness is not None):
            remedy = "Give both, or neither. It is fitted with c and m, and is no toughness."
            raise Mistake("forman_toughness goes with law: forman", remedy, ("law",))
        if (
            self.law == "forman"
            and "compression" in self.model_fields_set
            and self.compression == "counts"
        ):
            remedy = "Remove it: a cycle through zero counts from 0 to its peak."
            raise Mistake("Forman's law takes no compression", remedy, ("compression",))
        if self.threshold >= min(self.toughness or inf, self.forman_toughness or inf):
            remedy = "Check that they are not exchanged."
            raise Mistake("the threshold is not below the toughness", remedy, ("threshold",))
        return self

    @property
    def counts_compression(self) -> bool:
        return self.compression == "counts" and self.law != "forman"


def _with_its_standard(typed: dict[str, Any]) -> dict[str, Any]:
    """With the standard's constants, in the units that are stated for the user's own."""
    keys = {plain_key(key): key for key in typed}
    if "standard" not in keys:
        return typed
    name = choose(typed[keys["standard"]], STANDARDS, "standard law", (keys["standard"],))
    for key in ("law", "c", "m", "walker_exponent", "forman_toughness", "source"):
        if key in keys:
            remedy = "Remove it, or give all the constants and no standard."
            raise Mistake(f"{name} has its own {key}", remedy, (keys[key],))
    standard, stated = STANDARDS[name], typed.get(keys.get("units", ""), {})
    stated = (
        {plain_key(key): unit for key, unit in stated.items()} if isinstance(stated, dict) else {}
    )
    for key in ("toughness", "threshold"):
        if key in keys and "intensity" not in stated:
            remedy = "Add, for example, units: {intensity: MPa*sqrt(m)}."
            raise Mistake(f"the unit of the {key} is not declared", remedy, (keys[key],))
    rate = choose(stated.get("rate", standard.rate), RATE_UNITS, "unit of growth", ("units",))
    intensity = _intensity_unit(stated.get("intensity", standard.intensity))
    per_intensity = INTENSITY_UNITS[standard.intensity] / INTENSITY_UNITS[intensity]
    power = standard.m - (0 if standard.for_welds else 1)
    constants: dict[str, Any] = {
        "source": standard.source,
        "c": standard.c * RATE_UNITS[standard.rate] / RATE_UNITS[rate] / per_intensity**power,
        "m": standard.m,
    }
    if standard.forman_toughness:
        constants |= {
            "law": "forman",
            "forman_toughness": standard.forman_toughness * per_intensity,
        }
    if "threshold" not in keys:
        constants["threshold"] = standard.threshold * per_intensity
    units = {keys.get("units", "units"): stated | {"rate": rate, "intensity": intensity}}
    return typed | constants | units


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
