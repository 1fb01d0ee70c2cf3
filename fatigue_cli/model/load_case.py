"""A state of load: a solved step, a sum of other cases, or none at all."""

from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.schema import Mistake, Section

ZERO = "zero"


class Solved(NamedTuple):
    """A state of the exports on the command line or, with `file`, of that file."""

    step: int | None
    file: str | None
    field: str | None
    solver_step: int | None = None
    increment: int | None = None
    time: float | None = None
    name: str | None = None

    @property
    def by_the_solver(self) -> dict[str, Any]:
        """Those of the solver's own words for it that are stated."""
        words = ((key, getattr(self, key)) for key in ("solver_step", "increment", "time", "name"))
        return {key: value for key, value in words if value is not None}


class LoadCase(Section):
    """A solved state, or a sum of other cases. `load` is the load that this case stands for."""

    step: Annotated[int, Field(ge=1)] | None = Field(
        default=None, description="Its number in the list of fatigue stress."
    )
    solver_step: Annotated[int, Field(ge=0)] | None = Field(
        default=None, description="The solver's own step, load step or subcase. Alone, its end."
    )
    increment: Annotated[int, Field(ge=0)] | None = None
    time: float | None = None
    name: str | None = Field(default=None, description="As fatigue stress lists it.")
    file: str | None = None
    field: str | None = None
    combine: Annotated[dict[str, float], Field(min_length=1)] | None = None
    load: float = 1.0
    unit: str | None = Field(
        default=None, description="Of load. A table's column in another unit is converted to it."
    )

    @property
    def solved(self) -> Solved:
        return Solved(*(getattr(self, key) for key in Solved._fields))

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        words = list(self.solved.by_the_solver)
        if self.step is not None and words:
            remedy = "step counts every written state. For the solver's own, give solver_step."
            raise Mistake(f"{words[0]} does not go with step", remedy, (words[0],))
        if (self.combine is None) == (self.step is None and self.file is None and not words):
            raise Mistake(
                "a load case is either solved or combined",
                "Give it a step, a file, or combine; or write zero.",
            )
        if self.field is not None and self.file is None:
            raise Mistake("field goes with file", "For the exports, use --field.", ("field",))
        if self.load == 0:
            raise Mistake("load cannot be 0", "Give the load that was solved for.", ("load",))
        return self


def _case_or_zero(typed: Any) -> Any:
    if isinstance(typed, dict):
        return LoadCase.model_validate(typed)
    if str(typed).lower() == ZERO:
        return ZERO
    raise Mistake(
        "a load case must be a mapping or the word zero",
        "For example: {step: 1}, {combine: {vertical: 4035}} or zero.",
    )


CaseOrZero = Annotated[LoadCase | str, BeforeValidator(_case_or_zero)]
