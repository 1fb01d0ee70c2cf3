"""Fretting: the contacts, their lives and their crack angles."""

from pydantic import Field

from fatigue_cli.model.summaries.base import Json, LifeSummary, OrNull, Record, Summary
from fatigue_cli.model.summaries.inputs import Tensor


class Named(Record):
    campaign: str
    test: str

    @property
    def label(self) -> str:
        return f"{self.campaign} {self.test}".strip() or "the case"


class ContactSite(Named):
    """A stated case has loads and sizes. A hot spot in an export has a `point` and directions."""

    series: str
    geometry: str | None
    material: str
    radius: float | None
    normal_load: float | None
    hot_spot_max: float
    hot_spot_min: float

    friction: float | None = None
    tangential_load: float | None = None
    bulk_amplitude: float | None = None
    bulk_mean: float | None = None
    phase: float | None = None
    peak_pressure: float | None = None
    half_width: float | None = None
    stick_half_width: float | None = None
    stick_offset: float | None = None
    tractions: str | None = None

    point: int | None = None
    x: float | None = None
    y: float | None = None
    z: float | None = None
    toward: list[float] = Field(default_factory=list)
    inward: list[float] = Field(default_factory=list)
    node_spacing: float | None = None


class Instant(Record):
    step: int
    label: str
    instant: float
    tangential_load: float
    bulk_stress: float
    hot_spot_stress: float
    hot_spot_slip: float


class ContactPoint(Named, Tensor):
    step: int
    instant: float
    x: float
    y: float
    z: float


class ContactStressSummary(Summary):
    tests: list[ContactSite]
    steps: list[Instant]
    at_points: list[ContactPoint] | None = None
    declared_units: list[str]


class FrettingLife(ContactSite):
    """`cycles` were measured. With several methods it also has `predicted_cycles_METHOD`."""

    stress: float | None = None
    cycles: float | None
    runout: bool
    predicted_cycles: float | None
    no_life: str | None
    life_ratio: float | None
    outside_calibration: list[str]
    fitted: bool | None = None

    def predicted_by(self, method: str) -> float | None:
        return getattr(self, f"predicted_cycles_{method}", self.predicted_cycles)


class Scores(Record):
    """`no_mechanics` are the scores of the mean life of the campaign's other tests."""

    scored_tests: int
    t_rms: float | None
    within_2: float | None
    within_3: float | None
    no_mechanics: "Scores | None" = None


class CampaignScores(Scores):
    campaign: str
    material: str
    geometry: str | None
    law: Json | None


class MethodScores(Scores):
    method: str
    campaigns: list[CampaignScores]


class ContactLifeSummary(MethodScores, LifeSummary):
    path: str | None
    cross_validated: bool
    tests: list[FrettingLife]
    methods: list[MethodScores]


class CalibrationSummary(MethodScores, Summary):
    laws: list[Json]
    left_out_in_turn: Scores
    other_series: Scores
    tests: list[FrettingLife]
    material: Json | None


class CrackAngle(ContactSite):
    angle: float
    inward_angle: float | None = None
    limit_angle: OrNull[float] = None
    measured_angles: list[float]
    published_angle: float | None
    error: float | None


class ContactAngleSummary(Summary):
    method: str
    mean_error: float | None
    tests: list[CrackAngle]
