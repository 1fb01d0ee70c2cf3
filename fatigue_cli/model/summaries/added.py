"""Stored damage maps of one mesh, added up."""

from fatigue_cli.model.summaries.base import Record
from fatigue_cli.model.summaries.field import FieldSummary, Spot


class AddedResult(Record):
    """`max_damage` is its own. `damage` and `share` are at the sum's critical point, weighted."""

    result: str
    kind: str
    name: str | None
    weight: float
    max_damage: float
    damage: float
    share: float


class AddedSpot(Spot):
    """`damages` are the weighted ones of each result in turn."""

    rank: int
    damage: float
    usage: float | None = None
    static_failure: bool
    damages: list[float]


class AddedSummary(FieldSummary):
    max_damage: float
    parts: list[AddedResult]
    hot_spots: list[AddedSpot]

    @property
    def quantity(self) -> str:
        return "damage" if self.max_usage is None else "usage"
