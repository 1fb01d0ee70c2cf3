"""What an analysis gives: values at points, a summary, and how to repeat the run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.points import Points
from fatigue_cli.model.summaries.base import Summary

Json = dict[str, Any]
KindOfSummary = TypeVar("KindOfSummary", bound=Summary)

DAMAGE_LIMIT = 1.0
"""A part passes with this damage or less."""
_EXTREMES = {"s1": 1, "s3": -1, "peak_stress": 1, "static_failure": 1}
"""Values whose map has their own highest, or lowest, of each place."""


@dataclass(frozen=True)
class Frame:
    """Named values, one row a point. They load on demand, so that one step is held at a time."""

    load: Callable[[], dict[str, Array]]
    step: int | None = None

    def map_name(self, name: str) -> str:
        return name if self.step is None else f"{name}_{self.step}"


@dataclass(frozen=True)
class Result:
    """`summary` gives the command's JSON. `details` holds what only a report needs."""

    kind: str
    points: Points
    frames: tuple[Frame, ...]
    summary: Summary
    provenance: Json
    details: Json = field(default_factory=dict)

    def summary_as(self, kind: type[KindOfSummary]) -> KindOfSummary:
        if not isinstance(self.summary, kind):
            cause = "its summary is not one that fatigue writes"
            raise InputError(f"the {self.kind} result", cause, "Run the analysis again.")
        return self.summary

    @property
    def holds_tensors(self) -> bool:
        """Whether its frames are steps of stress, so that it serves as an export."""
        return self.kind.endswith("stress")

    @property
    def main_map(self) -> str:
        """The one that a viewer should colour by at first."""
        frame = self.frames[0]
        return frame.map_name("mises" if self.holds_tensors else next(iter(frame.load())))

    def maps(self) -> Iterator[tuple[str, Array]]:
        """Every value on the nodes or cells of the mesh, then the solver's ids if it gave any."""
        for frame in self.frames:
            for name, values in self.mapped(frame.load()):
                yield frame.map_name(name), values
        yield from self.id_map()

    def mapped(self, by_name: dict[str, Array]) -> Iterator[tuple[str, Array]]:
        """Where a place has several points, it shows the one whose first scalar is highest."""
        points = self.points
        leading = by_name.get(
            "mises", next(column for column in by_name.values() if column.ndim == 1)
        )
        rows = points.worst_rows(leading)
        for name, values in by_name.items():
            worst = points.worst_rows(_EXTREMES[name] * values) if name in _EXTREMES else rows
            yield name, points.on_mesh(values, worst)

    def id_map(self) -> Iterator[tuple[str, Array]]:
        if self.points.numbered:
            name = "element_id" if self.points.on_cells else f"{self.points.location}_id"
            yield name, self.points.on_mesh(self.points.ids)
