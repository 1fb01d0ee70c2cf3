"""Materials: listed, shown, fitted and calibrated. A `material` is as its file would state it."""

from fatigue_cli.model.summaries.base import Json, OrNull, Place, Record, Summary


class LibraryEntry(Record):
    name: str
    description: str
    reference: str
    checked: str | None
    kt: float | None
    yield_strength: float | None
    ultimate_strength: float | None
    lacks: list[str]


class LibrarySummary(Summary):
    materials: list[LibraryEntry]


class CurveFit(Record):
    failures: int
    runouts: int
    slope: float
    slope_interval: list[float] | None
    scatter: float
    fatigue_limit: float | None
    limit_scatter: float | None
    log_likelihood: float


class FatigueTest(Record):
    stress: float
    cycles: float
    runout: bool


class MaterialSummary(Summary):
    material: Json
    strengths: dict[str, float | None] | None = None
    mean_stress: OrNull[str] = None
    fit: CurveFit | None = None
    tests: list[FatigueTest] | None = None


class CalibratedLife(Record):
    """The amplitudes of plain and of notched specimens, in MPa, and the L that joins them."""

    cycles: float
    plain: float
    notched: float
    critical_distance: float


class DistanceLaw(Record):
    coefficient: float
    exponent: float
    cycles: list[float]


class DistanceCalibration(Place, Summary):
    """The place is the root of the notch."""

    life_distance: DistanceLaw
    kt: float
    lives: list[CalibratedLife]
    material: Json
