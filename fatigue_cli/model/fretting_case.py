"""A pad on a flat, as a case file or a row of a table states it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fatigue_cli.model.duty import Reasons
from fatigue_cli.model.fretting_names import GEOMETRIES
from fatigue_cli.model.load_units import FORCE_UNITS
from fatigue_cli.model.schema import (
    LengthUnit,
    Mistake,
    NotNegative,
    Positive,
    Section,
    StressUnit,
    one_of,
)
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

STRESSES = ("peak_pressure", "bulk_amplitude", "bulk_mean")
LOADS = ("normal_load", "tangential_load")
Angle = Annotated[float, Field(ge=-90, le=90)]


class CaseUnits(Section):
    stress: StressUnit = "MPa"
    length: LengthUnit = "mm"
    force: Annotated[str, *one_of(FORCE_UNITS, "force unit")] = "N"


class FrettingCase(Section):
    """The loads on a cylinder are for a unit of its length. The tangential one is an amplitude."""

    campaign: str = ""
    series: str = ""
    test: str = ""
    units: CaseUnits | None = None
    geometry: Annotated[str, *one_of(GEOMETRIES, "geometry")] = Field(
        description="Give cylinder or sphere."
    )
    friction: Annotated[float, Field(gt=0, le=10)] = Field(
        description="Give the coefficient of friction in the slip zones."
    )
    radius: Positive = Field(description="Give that of the pad.")
    normal_load: Positive | None = None
    peak_pressure: Positive | None = None
    tangential_load: NotNegative | None = None
    tangential_ratio: NotNegative | None = None
    bulk_amplitude: NotNegative = 0.0
    bulk_mean: float = 0.0
    phase: Annotated[float, Field(ge=-180, le=180)] = 0.0
    cycles: Annotated[float, Field(ge=1, le=1e30)] | None = None
    runout: bool = False
    measured_angles: list[Angle] | None = None
    published_path: float | None = None
    published_point: float | None = None
    published_direction: float | None = None
    accept: Reasons | None = None

    @model_validator(mode="after")
    def _has_loads(self) -> Self:
        for either in (("normal_load", "peak_pressure"), ("tangential_load", "tangential_ratio")):
            if all(getattr(self, key) is None for key in either):
                raise Mistake(f"it has no {' and no '.join(either)}", "Give one of the two.")
        return self

    def in_our_units(self) -> Self:
        units = self.units or CaseUnits()
        length = LENGTH_UNITS[units.length]
        load = FORCE_UNITS[units.force] / (length if self.geometry == "cylinder" else 1)
        factors = dict.fromkeys(STRESSES, STRESS_UNITS[units.stress]) | dict.fromkeys(LOADS, load)
        scaled = {
            key: value * factor
            for key, factor in (factors | {"radius": length}).items()
            if (value := getattr(self, key)) is not None
        }
        return self.model_copy(update=scaled | {"units": None})
