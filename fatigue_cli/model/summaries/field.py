"""What every analysis of a whole model says."""

from collections.abc import Sequence
from typing import Self

from pydantic import Field

from fatigue_cli.model.summaries.base import Json, Omission, OrNull, Place, Record, Summary
from fatigue_cli.model.summaries.welds import WeldResult

MESH_RATINGS = ("resolved", "unknown", "coarse", "singular")


class Spot(Place):
    """What every hot spot has. A range is that of its damage or usage, within the stress error."""

    load_factor: float | None = None
    mesh: str | None = None
    stress_error: OrNull[float] = None
    mesh_reason: str | None = None
    damage_range: list[float] | None = None
    usage_range: list[float] | None = None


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
    welds: list[WeldResult] | None = None
    hot_spots: Sequence[Spot]

    @property
    def goes_by_margin(self) -> bool:
        """With no damage anywhere, the load factor ranks the hot spots."""
        return self.max_damage == 0 and not self.max_usage and bool(self.hot_spots)

    @property
    def load_factor_label(self) -> str:
        place = self.load_factor_place
        return place.label if place else str(self.load_factor_point)

    def with_spots(self, more: Sequence[Json]) -> Self:
        """With `more` keys for each hot spot."""
        pairs = zip(self.hot_spots, more, strict=True)
        return self.with_values(hot_spots=[spot.with_values(**keys) for spot, keys in pairs])
