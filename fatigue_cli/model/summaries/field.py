"""What every analysis of a whole model says."""

from pydantic import Field

from fatigue_cli.model.summaries.base import Omission, OrNull, Place, Record, Summary


class SafeLife(Record):
    """`lives` is 1/damage, and `cycles` the life of a criterion. Each is None if `infinite`."""

    infinite: bool
    cycles: OrNull[float] = None
    lives: OrNull[float] = None
    blocks: OrNull[float] = None
    sub_blocks: OrNull[float] = None
    required_blocks: float | None = None
    scatter_factor: float | None = None


class Worst(Record):
    """The worst point of a model or of a region."""

    critical_point: int
    critical_place: Place | None = None
    static_failure: bool = False
    max_damage: float | None = None
    max_usage: float | None = None
    material: str
    factors: dict[str, float] = Field(default_factory=dict)
    points: int

    @property
    def critical_label(self) -> str:
        return self.critical_place.label if self.critical_place else str(self.critical_point)

    def highest(self, quantity: str) -> float:
        """The `damage` or the `usage`."""
        value: float = getattr(self, f"max_{quantity}")
        return value


class RegionResult(Worst):
    name: str
    verdict: str


class DepthPath(Place):
    """From a point of the surface into the material. With a `reach` of 0 there is none."""

    direction: list[float]
    critical_distance: float | None
    reach: float
    node_spacing: float
    too_coarse: bool
    surface_range: float
    effective_range: float


class DepthProfile(DepthPath):
    depth: list[float]
    range: list[float]


class DistanceResult(Record):
    """The first of the `paths` is that of the critical point."""

    method: str
    title: str
    at: str
    symmetry: list[str]
    points_with_surface_stress: int
    paths: list[DepthPath]


class FieldSummary(Worst, Summary):
    location: str
    points_above_limit: int
    static_failures: int = 0
    min_load_factor: float | None = None
    load_factor_point: int | None = None
    load_factor_place: Place | None = None
    declared_units: list[str]
    left_out: list[Omission] = Field(default_factory=list)
    regions: list[RegionResult] = Field(default_factory=list)
    hot_spot_radius: float | None
    distance: DistanceResult | None = None
    plasticity: str | None = None
    multiaxial: OrNull[str] = None
