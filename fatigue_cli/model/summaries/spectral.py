"""Life under a random stress: at one place, or at the worst point of a map."""

from fatigue_cli.model.summaries.base import Record, Summary
from fatigue_cli.model.summaries.field import FieldSummary, Spot
from fatigue_cli.model.summaries.welds import WeldResult


class Rate(Record):
    """The life is None if it has no end. Both are None where a method does not hold."""

    damage_per_second: float | None
    life_seconds: float | None


class MethodRate(Rate):
    method: str
    delta: float | None
    in_range: bool


class CorrectionRate(Rate):
    correction: str
    gamma: float | None
    why_not: str | None


class CountedRate(Rate):
    """By rainflow. Only a simulation has a seed and a standard error."""

    seconds: float
    cycles: int
    standard_error: float | None = None
    seed: int | None = None


class ChannelRate(Rate):
    channel: str
    rms: float


class StressShape(Record):
    origin: str
    skewness: float
    kurtosis: float
    lambda22: float


class SpectralSummary(Summary):
    """With no `duration` there is no damage and no verdict."""

    damage_per_second: float
    life_seconds: float | None
    infinite_life: bool
    life_crossings: float | None
    method: str
    correction: str
    rms: float
    crossing_rate: float
    peak_rate: float
    irregularity: float
    moments: dict[str, float]
    methods: list[MethodRate]
    distribution: StressShape | None = None
    corrections: list[CorrectionRate] | None = None
    simulation: CountedRate | None = None
    rainflow: CountedRate | None = None
    static_failure: bool = False
    duration: float | None = None
    max_damage: float | None = None
    max_usage: float | None = None
    welds: list[WeldResult] | None = None
    mean: float | None = None
    channel: str | None = None
    channels: list[ChannelRate] | None = None
    material: str
    factors: dict[str, float]
    mean_stress: str


class SpectralSpot(Spot, Rate):
    rank: int
    damage: float
    usage: float | None = None
    rms: float
    crossing_rate: float
    irregularity: float
    static_failure: bool = False


class SpectralMapSummary(FieldSummary, SpectralSummary):
    reduction: str
    hot_spots: list[SpectralSpot]
