"""Materials: listed, shown, fitted, scored and calibrated."""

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
    stress: float | None
    strain: float | None = None
    cycles: float
    runout: bool


class FittedCurve(Record):
    """`key` is that of the curve in the material. `fit` is for an S-N curve."""

    key: str
    fit: CurveFit | None = None
    scatter: float | None
    tests: list[FatigueTest]


class EstimateStep(Record):
    """One number of an estimate, and what it follows from."""

    quantity: str
    symbol: str
    value: float
    basis: str


class MaterialSummary(Summary):
    material: Json
    estimate: list[EstimateStep] | None = None
    strengths: dict[str, float | None] | None = None
    mean_stress: OrNull[str] = None
    fit: CurveFit | None = None
    tests: list[FatigueTest] | None = None
    fits: list[FittedCurve] | None = None

    @property
    def fitted(self) -> list[FittedCurve]:
        """An earlier release had only `fit` and `tests`, for the one curve."""
        if self.fits or not self.fit:
            return self.fits or []
        scatter, tests = self.fit.scatter, self.tests or []
        return [FittedCurve(key="curve", fit=self.fit, scatter=scatter, tests=tests)]


class ScoredTest(Record):
    """`predicted_cycles` is None if the life is infinite, and so is their `ratio` to `cycles`."""

    name: str
    group: str
    cycles: float
    runout: bool
    predicted_cycles: float | None
    infinite_life: bool
    static_failure: bool
    ratio: float | None


class Score(Record):
    """The shares are fractions of the tests that failed. With none, there are none."""

    scored_tests: int
    within_2: float | None
    within_3: float | None
    unsafe: float | None
    t_rms: float | None


class GroupScore(Score):
    group: str


class ScoreSummary(Score, Summary):
    """`judge` is the command with its options, as one would type them."""

    material: str
    judge: str
    groups: list[GroupScore]
    tests: list[ScoredTest]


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
