"""What an analysis gives: values at points, a summary, and how to repeat the run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from fatigue_cli.model.arrays import Array
from fatigue_cli.model.points import Points

Json = dict[str, Any]

DAMAGE_LIMIT = 1.0
"""A part passes with this damage or less."""


@dataclass(frozen=True)
class Frame:
    """Named values, one row a point. They load on demand, so that one step is held at a time."""

    load: Callable[[], dict[str, Array]]
    step: int | None = None

    def map_name(self, name: str) -> str:
        return name if self.step is None else f"{name}_{self.step}"


@dataclass(frozen=True)
class Result:
    """`summary` is the command's JSON. `details` holds what only a report needs."""

    kind: str
    points: Points
    frames: tuple[Frame, ...]
    summary: Json
    provenance: Json
    details: Json = field(default_factory=dict)

    @property
    def main_map(self) -> str:
        """The one that a viewer should colour by at first."""
        return self.frames[0].map_name("mises" if self.kind == "stress" else self.kind)

    def maps(self) -> Iterator[tuple[str, Array]]:
        """Every value on the nodes or cells of the mesh, then the solver's ids if it gave any."""
        for frame in self.frames:
            for name, values in frame.load().items():
                yield frame.map_name(name), self.points.on_mesh(values)
        if self.points.numbered:
            yield f"{self.points.location}_id", self.points.on_mesh(self.points.ids)
