"""What a solved step is, as far as its file says."""

from collections import Counter
from collections.abc import Sequence
from math import isfinite, pi
from typing import Literal, NamedTuple

Kind = Literal["static", "increment", "transient", "mode", "buckling", "harmonic", "unknown"]
SHAPES_WITH_NO_SCALE = {"mode": "mode shapes", "buckling": "buckling shapes"}


class StepKind(NamedTuple):
    """`solver_step` is the solver's own step, load step or subcase. `frequency` is in Hz."""

    kind: Kind = "unknown"
    solver_step: int | None = None
    increment: int | None = None
    time: float | None = None
    frequency: float | None = None
    mode: int | None = None
    buckling_factor: float | None = None


def at_time(time: float) -> StepKind:
    """For a file that says no more of a step, and may say NaN."""
    return StepKind(time=float(time) if isfinite(time) else None)


def hertz_of(eigenvalue: float) -> float:
    return float(abs(eigenvalue) ** 0.5 / (2 * pi))


def with_increments(kinds: Sequence[StepKind]) -> list[StepKind]:
    """The static states of a solver's step that has several are its increments."""
    counts = Counter(one.solver_step for one in kinds if one.kind == "static")
    counts[None] = 0
    return [
        one._replace(kind="increment")
        if one.kind == "static" and counts[one.solver_step] > 1
        else one
        for one in kinds
    ]
