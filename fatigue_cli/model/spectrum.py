"""A load spectrum: named load cases, the cycles between them, and how often they occur."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from math import isclose
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.errors import suggest
from fatigue_cli.model.material import Material
from fatigue_cli.model.schema import (
    LengthUnit,
    Mistake,
    NotNegative,
    Place,
    Positive,
    Section,
    StressUnit,
)

ZERO = "zero"
MOST_OCCURRENCES = 1e30


class Units(Section):
    """Of the exports."""

    stress: StressUnit = "MPa"
    length: LengthUnit = "mm"


class Life(Section):
    sub_blocks: Positive = 1.0
    blocks: Positive = 1.0
    scatter_factor: Positive = 1.0


class Solved(NamedTuple):
    """A step of the exports on the command line or, with `file`, of that file."""

    step: int | None
    file: str | None
    field: str | None


class LoadCase(Section):
    """A solved step, or a sum of other cases. `load` is the load that this case stands for."""

    step: Annotated[int, Field(ge=1)] | None = None
    file: str | None = None
    field: str | None = None
    combine: Annotated[dict[str, float], Field(min_length=1)] | None = None
    load: float = 1.0

    @model_validator(mode="after")
    def _has_one_origin(self) -> Self:
        if (self.combine is None) == (self.step is None and self.file is None):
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


class Cycle(Section):
    """`occurrences` is derived. It is accepted so that the JSON of `loads` reads back."""

    name: str | None = None
    between: tuple[str, str] = Field(description="Name two load cases: between: [a, b].")
    count: NotNegative = Field(description="Say how often it occurs in a sub-block.")
    occurrences: NotNegative | None = None

    @property
    def title(self) -> str:
        return self.name or " / ".join(self.between)


class Spectrum(Section):
    """`warnings` is accepted, and dropped, so that the JSON of `loads` reads back."""

    name: str | None = None
    material: Material | None = None
    units: Units = Field(default_factory=Units)
    life: Life = Field(default_factory=Life)
    load_cases: dict[str, Annotated[LoadCase | str, BeforeValidator(_case_or_zero)]]
    cycles: Annotated[list[Cycle], Field(min_length=1)]
    warnings: list[str] = Field(default_factory=list, exclude=True)

    def occurrences(self, cycle: Cycle) -> float:
        return cycle.count * self.life.sub_blocks * self.life.blocks * self.life.scatter_factor

    def factors(self) -> dict[str, dict[Solved, float]]:
        """Every load case as a sum of factors times solved steps."""
        sums: dict[str, dict[Solved, float]] = {ZERO: {}}
        for name in self._parts_first():
            case = self.load_cases.get(name)
            total: dict[Solved, float] = defaultdict(float)
            if isinstance(case, LoadCase):
                if case.combine is None:
                    total[Solved(case.step, case.file, case.field)] = 1.0
                for part, load in (case.combine or {}).items():
                    for solved, factor in sums[part].items():
                        total[solved] += factor * load / self._load_of(part)
            sums[name] = dict(total)
        return sums

    def unused_cases(self) -> list[str]:
        """Load cases that no cycle reaches, directly or through a combination."""
        used = {name for cycle in self.cycles for name in cycle.between}
        for name in reversed(self._parts_first()):
            if name in used:
                used.update(self._parts_of(name))
        return [name for name in self.load_cases if name not in used]

    def _load_of(self, name: str) -> float:
        case = self.load_cases.get(name)
        return case.load if isinstance(case, LoadCase) else 1.0

    def _parts_of(self, name: str) -> list[str]:
        case = self.load_cases.get(name)
        return list(case.combine or ()) if isinstance(case, LoadCase) else []

    def _parts_first(self) -> list[str]:
        parts = {name: self._parts_of(name) for name in self.load_cases}
        return list(TopologicalSorter(parts).static_order())

    def _require_case(self, name: str, user: str, at: Place) -> None:
        if name not in self.load_cases and name != ZERO:
            cause = f'{user} uses load case "{name}", which is not defined'
            raise Mistake(cause, suggest(name, self.load_cases), at)

    @model_validator(mode="after")
    def _cases_resolve(self) -> Self:
        for name in self.load_cases:
            for part in self._parts_of(name):
                self._require_case(part, f'"{name}"', ("load_cases", name, "combine", part))
        try:
            self._parts_first()
        except CycleError as error:
            loop = error.args[1][::-1]
            raise Mistake(
                f"load cases are combined in a loop: {' -> '.join(loop)}",
                "Build each one from solved steps.",
                ("load_cases", loop[0]),
            ) from None
        return self

    @model_validator(mode="after")
    def _cycles_resolve(self) -> Self:
        for row, cycle in enumerate(self.cycles):
            for side, name in enumerate(cycle.between):
                self._require_case(name, f"cycle {row + 1}", ("cycles", row, "between", side))
            occurrences = self.occurrences(cycle)
            if not occurrences <= MOST_OCCURRENCES:
                cause = f"cycle {row + 1} occurs more than {MOST_OCCURRENCES:g} times"
                raise Mistake(cause, "Check its count, and life.", ("cycles", row, "count"))
            if cycle.occurrences is not None and not isclose(cycle.occurrences, occurrences):
                raise Mistake(
                    f"cycle {row + 1} states {cycle.occurrences:.12g} occurrences, "
                    f"but its count and the life give {occurrences:.12g}",
                    "Remove occurrences: it is derived.",
                    ("cycles", row, "occurrences"),
                )
        if not any(self.occurrences(cycle) for cycle in self.cycles):
            raise Mistake("no cycle ever occurs", "Give one a count above 0.", ("cycles",))
        return self
