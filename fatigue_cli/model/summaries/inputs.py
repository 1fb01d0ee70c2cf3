"""What is said of inputs alone: an export, a spectrum, a signal, and the example."""

from dataclasses import dataclass

from pydantic import Field

from fatigue_cli.model.summaries.base import Json, Omission, Place, Record, Summary
from fatigue_cli.model.summaries.welds import WeldResult


class StepExtremes(Record):
    """A `_place` names its `_point` in full where the id is not enough."""

    step: int
    file: str
    label: str
    max_mises: float
    max_mises_point: int
    max_mises_place: str | None = None
    max_principal: float
    max_principal_point: int
    max_principal_place: str | None = None
    min_principal: float
    min_principal_point: int
    min_principal_place: str | None = None
    max_principal_strain: float | None = None
    kind: str = "unknown"
    solver_step: int | None = None
    increment: int | None = None
    time: float | None = None
    frequency: float | None = None
    mode: int | None = None
    buckling_factor: float | None = None


class Tensor(Record):
    sxx: float
    syy: float
    szz: float
    sxy: float
    syz: float
    sxz: float


class StressAtPoint(Place, Tensor):
    """With strains, it also has `exx` to `exz`. In a harmonic step, `sxx_imaginary` and so on."""

    step: int
    s1: float
    s2: float
    s3: float
    mises: float
    exx: float | None = None


class StressSummary(Summary):
    points: int
    location: str
    cells: int
    declared_units: list[str]
    steps: list[StepExtremes]
    at_point: list[StressAtPoint] | None = None
    left_out: list[Omission] = Field(default_factory=list)


class LoadsSummary(Summary):
    """Its JSON is itself a valid spectrum."""

    spectrum: Json

    def as_json(self) -> Json:
        content = super().as_json()
        return content.pop("spectrum") | content


@dataclass
class CountedCycle:
    """A plain class, since a signal may have millions."""

    range: float
    mean: float
    count: float


class Exceedance(Record):
    """How many cycles have this range or more."""

    range: float
    count: float


class EquivalentLoad(Record):
    slope: float
    cycles: float
    range: float


class RainflowMatrix(Record):
    counts: list[list[float]]
    range_edges: list[float]
    mean_edges: list[float]


class RainflowSummary(Summary):
    channel: str
    unit: str | None
    samples: int
    minimum: float
    maximum: float
    residue: str
    gate: float
    total_cycles: float
    gated_cycles: float
    equivalent_loads: list[EquivalentLoad]
    matrix: RainflowMatrix
    exceedance: list[Exceedance]
    cycles: list[CountedCycle]
    stretches: int | None = None
    left_out_samples: int | None = None
    repeats: float | None = None
    max_damage: float | None = None
    max_usage: float | None = None
    static_failure: bool | None = None
    welds: list[WeldResult] | None = None


class ExampleSummary(Summary):
    """The files that were written, and the commands to type `next`."""

    outputs: list[str]
    next: list[str]
