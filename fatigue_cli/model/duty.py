"""What every file of loads may state beside its loads."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.errors import suggest
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import CODES, STATIC_FAILURE
from fatigue_cli.model.material import Material
from fatigue_cli.model.regions import Region
from fatigue_cli.model.schema import LengthUnit, Mistake, Section, StressUnit


def code_of(typed: str, *others: str) -> str:
    """The finding's code that was meant. A misspelt one would be a gate that never closes."""
    code = typed.strip().lower().replace("_", "-")
    if code not in (*CODES, *others):
        remedy = suggest(code, (*others, *CODES))
        raise Mistake(f'"{typed}" is the code of no finding', remedy, (typed,))
    return code


def _acceptable(reasons: dict[str, str]) -> dict[str, str]:
    for typed, reason in reasons.items():
        if code_of(typed) == STATIC_FAILURE:
            remedy = "If those points are not real, leave them out with exclude."
            raise Mistake("a static failure cannot be accepted", remedy, (typed,))
        if not reason.strip():
            raise Mistake(f'"{typed}" is accepted for no reason', "The report prints it.", (typed,))
    return {code_of(typed): reason for typed, reason in reasons.items()}


Reasons = Annotated[dict[str, str], AfterValidator(_acceptable)]


class Instructions(Section):
    """How to run the file, so that it alone repeats a signed run."""

    analysis: dict[str, Any] | None = Field(
        default=None, description="Options of the command, as in pair_rule: range. A flag wins."
    )
    accept: Reasons | None = Field(
        default=None, description="The code of each finding that is accepted, with the reason."
    )


class Units(Section):
    """Of the exports."""

    stress: StressUnit = "MPa"
    length: LengthUnit = "mm"


class Duty(Instructions, Factors):
    """The part that bears the loads: its materials, its factors, and the units of its exports."""

    name: str | None = None
    material: Material | None = None
    units: Units = Field(default_factory=Units)
    regions: list[Region] | None = None

    @model_validator(mode="after")
    def _regions_differ(self) -> Self:
        limits.REGIONS.validate(len(self.regions or ()), ("regions",))
        titles = [region.title for region in self.regions or ()]
        for row, title in enumerate(titles):
            if title in titles[:row]:
                cause = f'two regions are called "{title}"'
                raise Mistake(cause, "Give each a name of its own.", ("regions", row))
        return self
