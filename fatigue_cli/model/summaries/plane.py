"""What the criteria and the methods of `plane` say."""

from fatigue_cli.model.summaries.base import Json, OrNull, Place, Record
from fatigue_cli.model.summaries.field import FieldSummary, SafeLife, Spot


class PlaneValues(Record):
    """At one point. Each criterion or method has those that apply to it, and may add others."""

    usage: float | None = None
    damage: float | None = None
    cycles_to_failure: OrNull[float] = None
    infinite_life: bool | None = None
    normal: list[float] | None = None
    theta: float | None = None
    phi: float | None = None
    shear_direction: list[float] | None = None
    static_failure: bool | None = None
    load_factor: float | None = None


class PlanePoint(Spot, PlaneValues):
    rank: int | None = None


class NamedValues(PlaneValues):
    name: str


class EventValues(NamedValues):
    event: int
    occurrences: float


class CriterionResult(Record):
    """One criterion or method, at its own worst point."""

    name: str
    title: str
    judged_by: str | None = None
    max_usage: float | None = None
    max_damage: float | None = None
    error_index: float | None = None
    critical_point: int
    verdict: str
    critical: PlanePoint


class PlaneCheck(Place):
    """One point in full. The `events`, and what is drawn, are of the most severe criterion."""

    material: str
    criteria: list[NamedValues] | None = None
    methods: list[NamedValues] | None = None
    events: list[EventValues]
    shear_path: Json | None = None
    planes: OrNull[Json] = None
    loop: Json | None = None

    @property
    def compared(self) -> list[NamedValues]:
        return self.criteria or self.methods or []


class PlaneSummary(FieldSummary):
    """A run has `criteria` or `methods`. `criterion` or `method` names the most severe."""

    judged_by: str
    criterion: str | None = None
    method: str | None = None
    criteria: list[CriterionResult] | None = None
    methods: list[CriterionResult] | None = None
    life: SafeLife | None = None
    critical: PlanePoint
    fatigue_limit: dict[str, float | None] | None = None
    amplitude: OrNull[str] = None
    curve: str | None = None
    hot_spots: list[PlanePoint]
    explain: PlaneCheck | None = None

    @property
    def compared(self) -> list[CriterionResult]:
        return self.criteria or self.methods or []

    @property
    def lead(self) -> CriterionResult:
        return next(one for one in self.compared if one.name == (self.criterion or self.method))
