"""What a result says of its critical distances: paths, profiles and findings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.assessment.check import STRESS_THAT_MATTERS
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.locate.distance.paths import Paths
from fatigue_cli.assessment.locate.distance.rules import RULES, Rule
from fatigue_cli.assessment.locate.locator import Account
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.points import Points
from fatigue_cli.model.summaries.field import DepthPath, DepthProfile, DistanceResult

_MOST_PROFILES = 5
_PROFILE = np.linspace(0, 1, 61)
_SIDEWAYS = 0.5
"""The cosine between two paths, below which one runs beside the other's surface."""


@dataclass(frozen=True)
class Depths:
    """`values` are those that the locator gave at each of the `points`."""

    job: FieldJob
    paths: Paths
    points: Points
    values: Values

    @property
    def rule(self) -> Rule:
        return RULES[self.job.distance or ""]

    def account(self, critical: int, shown: Sequence[int]) -> Account:
        paths = {row: self._path(row) for row in (critical, *shown)}
        distance = DistanceResult(
            method=self.job.distance or "",
            title=self.rule.title,
            at=self.job.distance_at or "surface",
            symmetry=list(self.job.symmetry),
            points_with_surface_stress=int((self.values["reach"] == 0).sum()),
            paths=list(paths.values()),
        )
        drawn = list(dict.fromkeys([*shown[:1], critical, *shown]))[:_MOST_PROFILES]
        findings = [
            *self._of_surface_stress(critical),
            *self._of_the_mesh(paths, critical),
            *self._of_side_faces(paths[critical], critical),
        ]
        return Account(findings, distance, [self._profile(paths[row], row) for row in drawn])

    def _at(self, row: int) -> Paths:
        return replace(self.paths, rows=self.paths.rows[row : row + 1])

    def _path(self, row: int) -> DepthPath:
        inward, length, reach = (self.values[key][row] for key in ("_inward", "_length", "reach"))
        spacing = self._at(row).spacing_along(inward[None])[0]
        return DepthPath(
            **self.points.describe(row),
            direction=(inward.round(9) + 0.0).tolist(),
            critical_distance=length if np.isfinite(length) else None,
            reach=reach,
            node_spacing=spacing,
            too_coarse=bool(0 < self.rule.fine * reach < spacing),
            surface_range=self.values["surface_range"][row],
            effective_range=self.values["effective_range"][row],
        )

    def _profile(self, path: DepthPath, row: int) -> DepthProfile:
        deepest = max(1.5 * path.reach, 3 * (path.critical_distance or 0)) or 10 * path.node_spacing
        tensors, inside = self._at(row).profile(_PROFILE, np.array([deepest]))
        kept = np.logical_and.accumulate(inside[0])
        ranges, depths = self._at(row).range_of(tensors)[0, kept], deepest * _PROFILE[kept]
        return DepthProfile(**path.as_json(), depth=depths.tolist(), range=ranges.round(4).tolist())

    def _of_surface_stress(self, critical: int) -> Iterator[Finding]:
        kept = self.values["reach"] == 0
        shape = "half disc" if self.job.distance == "area" else "path"
        cause = f"the {shape} leaves the body"
        advice = "If the model is cut there, give --symmetry."
        if self.job.distance in ("pluvinage", "qylafku"):
            cause = "the relative gradient has no minimum below the surface"
            advice = "That is usual in an elastic model: the method is for a plastic zone."
        elif kept.all():
            remedy = "Check that the distance is in mm, and --length-unit. A cut needs --symmetry."
            raise InputError(f"--distance {self.job.distance}", f"{cause} at every point", remedy)
        if kept.any():
            where = f"At {counted(int(kept.sum()), 'point')} ({self.points.examples(kept)})"
            where += ", the critical point too," if kept[critical] else ""
            message = f"{where} {cause}, so the stress at the surface stands. {advice}"
            yield warning("surface-stress-kept", message)

    def _of_the_mesh(self, paths: dict[int, DepthPath], critical: int) -> Iterator[Finding]:
        least = STRESS_THAT_MATTERS * paths[critical].effective_range
        coarse = [
            row
            for row, path in paths.items()
            if path.too_coarse and (row == critical or path.surface_range >= least)
        ]
        if coarse:
            path = paths[coarse[0]]
            message = (
                f"The mesh is too coarse for the {self.rule.title} at "
                f"{counted(len(coarse), 'hot spot')}. At point {path.label} the nodes are "
                f"{path.node_spacing:.3g} mm apart, and {self.rule.fine * path.reach:.3g} mm or "
                "less is needed. Refine it there."
            )
            yield self.points.pinned(warning("coarse-mesh", message), coarse[0])

    def _of_side_faces(self, path: DepthPath, row: int) -> Iterator[Finding]:
        """A notch's root is a point near by with a higher stress, whose path goes another way."""
        inward, surface = self.values["_inward"], self.values["surface_range"]
        apart = np.linalg.norm(self.paths.origins - self.paths.origins[row], axis=1)
        near = apart <= max(path.reach, 2 * path.node_spacing)
        roots = near & (surface > surface[row]) & (inward @ inward[row] < _SIDEWAYS)
        if roots.any():
            root = self.points.name_of(int(np.where(roots, surface, -1).argmax()))
            message = (
                f"The critical point {path.label} lies on a side face or a cut, beside the notch "
                f"at point {root}. Its path runs along that notch, and so gives a high stress. "
                "Give --symmetry for a cut, or --distance-at hot-spots."
            )
            yield self.points.pinned(warning("path-along-notch", message), row)
