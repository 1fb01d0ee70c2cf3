"""A map made ready to draw: its surface, its scale, its spots and the side to see it from."""

import numpy as np

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.result import Result
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Map
from fatigue_cli.report.pictures.colours import NO_VALUE, STATIC_FAILURE, Scale
from fatigue_cli.report.pictures.scene import Scene
from fatigue_cli.report.pictures.skin import Skin
from fatigue_cli.report.pictures.thinning import thin

MOST_TRIANGLES = 400_000
"""At about 27 bytes each, and a third more as text, they keep a page well under 25 MB."""


class Painted:
    def __init__(
        self, result: Result, block: Map, most: int = MOST_TRIANGLES, reach: float = 0.0
    ) -> None:
        """With at `most` so many triangles, and a scale that allows for a value of `reach`."""
        points = result.points
        assert points.positions is not None
        frame = next(
            candidate for candidate in result.frames if block.step in (None, candidate.step)
        ).load()
        values = frame[block.key] if block.values is None else block.values
        failed = frame[block.failed] if block.failed else np.zeros(len(points), bool)
        self.block, self.noun = block, "element" if points.on_cells else points.location
        self.places = np.array([[spot.x, spot.y, spot.z] for spot in block.spots]).reshape(-1, 3)
        self.skin = thin(Skin.of(points, values, failed), most, self.places)

        finite = values[np.isfinite(values)]
        lowest, highest = float(finite.min(initial=0)), float(finite.max(initial=reach))
        self.scale = (
            Scale.decades(highest, block.limit)
            if block.log
            else Scale.linear(lowest, highest, block.limit)
        )
        self.levels = self.scale.levels(self.skin.values)
        self.focus: Floats = (
            self.places[0] if block.spots else points.positions[np.nan_to_num(values).argmax()]
        )
        self.scene = Scene(self.skin.nodes, self.skin.triangles)
        self.view = self.scene.best_view(self.focus)
        self.spot_values = []
        for spot in block.spots:
            rows = points.rows_named(spot.label, "the result")
            shown = numbers.against(float(values[rows].max()), block.limit)
            self.spot_values.append("static" if failed[rows].any() else shown)

    @property
    def labels(self) -> list[str]:
        """Of the scale's ticks. The colour at either end also stands for what lies beyond it."""
        first, *middle, last = self.scale.labels
        first = f"≤ {first}" if self.scale.log else first
        return [first, *middle, f"≥ {last}" if (self.levels > 1).any() else last]

    @property
    def limit_level(self) -> float | None:
        """Where the limit lies along the scale, if it is on it."""
        if self.block.limit is None:
            return None
        level = float(self.scale.levels(np.array(self.block.limit)))
        return level if 0 <= level <= 1 + 1e-9 else None

    @property
    def caption(self) -> str:
        sentences = ["The scale is logarithmic."] if self.scale.log else []
        if (limit := self.limit_level) is None and self.block.limit is not None:
            sentences.append(f"The limit of {self.block.limit:g} lies far above it.")
        if limit is not None and len(self.skin.triangles) and (self.levels > limit).any():
            sentences.append("A white line encloses what is above the limit.")
        if self.block.spots:
            sentences.append("A dotted pointer marks a spot inside or behind the part.")
        if self.skin.thinned:
            sentences.append(
                "Away from the spots, the surface is thinned to each patch's worst value."
            )
        return " ".join(sentences)

    @property
    def marks(self) -> dict[str, str]:
        """The colours outside the scale that are in use, by what they mean."""
        marks = {"static failure": STATIC_FAILURE} if self.skin.failed.any() else {}
        return marks | ({"excluded or no value": NO_VALUE} if np.isnan(self.levels).any() else {})
