"""Put the hot-spot stress in the place of that at a weld's toe, for any judge.

Other points keep their own stress. Where a region states a weld's axes, it is turned into those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.locate.locator import Account, DamageOf, Located, Locator, Patch
from fatigue_cli.assessment.locate.toe.line import ToeLine, turned
from fatigue_cli.assessment.mesh.ranges import Ranges
from fatigue_cli.assessment.mesh.rating import Rating
from fatigue_cli.formats.spectrum_file import DutyFile
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import LeftOut, StressField
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.ids import packed
from fatigue_cli.model.points import Points
from fatigue_cli.model.summaries.welds import ToeReading

_DRAWN = 40
_TOO_LONG = "the elements ahead of the toe are too long for the rule"
_TAINTED = "a reading lies within the element at the toe, and takes in its singular stress"


class AtToes(Locator):
    def __init__(self, loads: Loads, file: DutyFile) -> None:
        self._loads, whole = loads, loads.cases.unselected()
        regions = list(enumerate(file.duty.regions or ()))
        self._lines = [
            ToeLine.of(region, whole, file.document.where(("regions", row, "toe")))
            for row, region in regions
            if region.toe
        ]
        self.has_two_readings = any(
            not getattr(region.material or file.duty.material, "weld_curves", ())
            for _, region in regions
            if region.toe
        )
        in_whole = _rows_in(whole.field.points, loads.cases.field.points)
        field, kept = self._judged(loads.cases.field, in_whole, whole.field.points)
        rows = np.flatnonzero(kept)
        steps = loads.cases.steps if kept.all() else tuple(s.at(rows) for s in loads.cases.steps)
        super().__init__(replace(loads.cases, field=field, steps=steps))
        self._row_of = (
            {whole_row: row for row, whole_row in enumerate(in_whole[kept].tolist())}
            if self._lines
            else {}
        )
        self._paths: dict[int, list[tuple[ToeLine, int]]] = {}
        for line in self._lines:
            for path in np.flatnonzero(line.has_value).tolist():
                if (row := self._row_of.get(int(line.rows[path]))) is not None:
                    self._paths.setdefault(row, []).append((line, path))
            _ = line.hot_spot_stresses  # Once, before the threads all want them.

    def require(self, zone: Zone) -> None:
        own_axes = self.field.points.own_axes
        if zone.axes and own_axes is not None and own_axes.any():
            cause = "weld_axes cannot turn stresses that are in their elements' own axes"
            raise InputError(zone.origin, cause, "Remove them, to judge the principal range.")

    def patch(self, rows: slice, in_place: bool = False) -> Patch:
        return _AtWelds(self, np.arange(rows.start, rows.stop), self.cases.read(rows))

    def patch_of(self, rows: Integers) -> Patch:
        return _AtWelds(self, rows, self.cases.read_at(rows))

    def hot_spot_stresses(self, rows: Integers) -> list[Floats]:
        """(steps, rows, 6) for each side of the toe. A node with fewer sides repeats its first."""
        paths = [self._paths[row] for row in rows.tolist()]
        sides = (
            [own[side if side < len(own) else 0] for own in paths]
            for side in range(max(map(len, paths)))
        )
        return [
            np.stack([line.hot_spot_stresses[:, k] for line, k in side], axis=1) for side in sides
        ]

    def rating(self, row: int) -> Rating | None:
        if (paths := self._paths.get(row)) is None:
            return None
        if any(line.is_too_long[path] for line, path in paths):
            return Rating("coarse", None, _TOO_LONG)
        if any(line.is_tainted[path] for line, path in paths):
            return Rating("coarse", None, _TAINTED)
        return Rating("resolved", None, f"its elements meet the rule {paths[0][0].toe.rule}")

    def toe_reading(self, row: int, steps: Array) -> ToeReading | None:
        if row not in self._paths:
            return None
        line, path = min(
            self._paths[row], key=lambda one: abs(one[0].hot_spot_stresses[:, one[1]] - steps).max()
        )
        rule, hot_spot = line.toe.extrapolation, line.hot_spot_stresses[:, path]
        widest = Ranges.of(self._loads.extreme_states()).widest(hot_spot * [1, 0, 0, 0, 0, 0])
        widest = widest * (np.sign(widest @ hot_spot[:, 0]) or 1)
        drawn, along = line.along_path(path, np.linspace(0, 1.3 * rule.distances[-1], _DRAWN))
        read = line.along_path(path, np.array(rule.distances))[1]
        return ToeReading(
            rule=line.toe.rule,
            thickness=line.toe.thickness,
            direction=(line.starts[path].away.round(9) + 0.0).tolist(),
            distances=list(rule.distances),
            weights=list(rule.weights),
            ranges=(widest @ read[..., 0]).tolist(),
            hot_spot_range=float(widest @ hot_spot[:, 0]),
            element_length=float(line.readings.lengths[path].max()),
            longest_element=rule.longest,
            path_distances=drawn.tolist(),
            path_ranges=(widest @ along[..., 0]).tolist(),
        )

    def account(self, values: Values, critical: int, shown: Sequence[int]) -> Account:
        return Account([finding for line in self._lines for finding in self._doubts(line)])

    def _doubts(self, line: ToeLine) -> Iterator[Finding]:
        points, rule = line.cases.field.points, line.toe.extrapolation
        is_judged = np.array([row in self._row_of for row in line.rows.tolist()])

        def at(paths: Array) -> str:
            return points.examples(np.isin(np.arange(len(points)), line.rows[paths & is_judged]))

        opening = f'At the toe "{line.title}"'
        if where := at(~line.has_value):
            message = f"{opening}, a second path leaves the plate at {where}, and is not judged."
            yield warning("toe-path", message)
        if where := at(line.has_value & line.is_too_long):
            longest = line.readings.lengths[line.has_value & is_judged].max()
            message = (
                f"{opening}, elements are up to {longest:.3g} mm long, and the rule "
                f"{line.toe.rule} allows {rule.longest:.3g} mm: at {where}. Refine the mesh, or "
                "choose a rule for coarse meshes."
            )
            yield warning("coarse-mesh", message)
        if where := at(line.has_value & line.is_tainted & ~line.is_too_long):
            message = f"{opening}, {_TAINTED}: at {where}. Use shorter or quadratic elements."
            yield warning("coarse-mesh", message)
        if line.has_one_face:
            message = (
                f"{opening}, the shells have one stress at each node. Bending makes their two "
                "faces differ: judge the top and the bottom, and never the middle."
            )
            yield warning("one-face", message)

    def _judged(
        self, field: StressField, in_whole: Integers, whole: Points
    ) -> tuple[StressField, Array]:
        """Without the toe nodes that have no value, and the points in a toe's singular zone."""
        from scipy.spatial import cKDTree

        is_toe, has_value, is_singular = np.zeros((3, len(whole)), bool)
        for line in self._lines:
            assert whole.positions is not None
            is_toe[line.toe_rows], has_value[line.rows[line.has_value]] = True, True
            # A hair less, so that the first place that is read stays among the points.
            reach = 0.999 * line.toe.extrapolation.distances[0]
            toe = cKDTree(whole.positions[line.rows[line.has_value]])
            is_singular |= np.isfinite(toe.query(whole.positions, distance_upper_bound=reach)[0])
        lost, beside = (is_toe & ~has_value)[in_whole], (is_singular & ~is_toe)[in_whole]
        reason = "beside a weld toe, whose hot-spot stress stands for them"
        near = LeftOut.of("point", reason, np.flatnonzero(beside), field.points.name_of)
        reason = "of a weld toe with no hot-spot stress, since no path stays on the plate"
        unread = LeftOut.of("point", reason, np.flatnonzero(lost), field.points.name_of)
        field = field.without([near], expected=True)
        if unread.number:
            field = replace(field, left_out=(*field.left_out, unread.record()))
            field = field.warning("toe-path", str(unread))
        if (lost | beside).all():
            raise InputError(self._loads.cases.files, "no point is left to judge", str(unread))
        return field.at(~lost & ~beside), ~lost & ~beside


def _rows_in(whole: Points, selected: Points) -> Integers:
    """Where each of the points that the user has selected stands among all."""
    if selected is whole:
        return np.arange(len(whole))
    columns = zip(whole.key_columns(), selected.key_columns(whole), strict=True)
    keys = packed([np.concatenate(pair) for pair in columns])
    return np.flatnonzero(np.isin(keys[: len(whole)], keys[len(whole) :]))


@dataclass(frozen=True)
class _AtWelds:
    locator: AtToes
    rows: Integers
    steps: Array

    def only(self, rows: Integers) -> Patch:
        return _AtWelds(self.locator, self.rows[rows], self.steps.take(rows, axis=1))

    def locate(self, zone: Zone, damage_of: DamageOf, factor: Floats | None = None) -> Located:
        readings = [self.steps]
        if zone.toe:
            readings = self.locator.hot_spot_stresses(self.rows)
        elif zone.axes:
            across, along = zone.axes.directions
            readings = [turned(self.steps, np.array([across, along, np.cross(across, along)]))]
        if factor is not None:
            readings = [(steps * factor[:, None]).astype(steps.dtype) for steps in readings]
        return Located([np.ascontiguousarray(steps) for steps in readings], {})

    def section_stress(self) -> Floats:
        return np.full(len(self.rows), np.inf)
