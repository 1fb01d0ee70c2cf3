"""Rate the mesh at each hot spot, and find what its error does to the damage."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.mesh.corners import corners_of, loaded_corners
from fatigue_cli.assessment.mesh.ranges import Ranges
from fatigue_cli.assessment.mesh.rating import Rating, unknown
from fatigue_cli.assessment.mesh.spot import Spot
from fatigue_cli.assessment.mesh.surroundings import Surroundings
from fatigue_cli.model.allowance import allowance
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.summaries.field import DepthPath


class Doubt(NamedTuple):
    """The value of the leading limit at both ends of a stress error, and whether each end fails."""

    low: float
    high: float
    low_fails: bool
    high_fails: bool


class MeshCheck(NamedTuple):
    """`ratings` and `doubts` are by the rows of hot spots. `corners` are rows too."""

    ratings: dict[int, Rating]
    doubts: dict[int, Doubt]
    corners: Sequence[int]

    def of_spot(self, row: int, quantity: str) -> Json:
        rating, doubt = self.ratings[row], self.doubts.get(row)
        keys: Json = {
            "mesh": rating.mesh,
            "stress_error": rating.error,
            "mesh_reason": rating.reason,
        }
        return keys if doubt is None else keys | {f"{quantity}_range": [doubt.low, doubt.high]}


def check_mesh(outcome: Outcome, loads: Loads) -> MeshCheck:
    mesh, rows = outcome.points.mesh, outcome.hot_spots
    if mesh is None or mesh.is_cloud:
        return MeshCheck(dict.fromkeys(rows, unknown("there is no mesh")), {}, ())
    if loads.has_plastic_strains:
        reason = "the check is for elastic stresses, and these are the solver's plastic strains"
        return MeshCheck(dict.fromkeys(rows, unknown(reason)), {}, ())
    ranges = Ranges.of(loads.extreme_states())
    if distance := outcome.account.distance:
        paths = {path.label: path for path in distance.paths}
        ratings = {
            row: _at_depth(rating, paths[outcome.points.name_of(row)])
            for row, rating in _ratings(outcome, loads, ranges).items()
        }
        return MeshCheck(ratings, _doubts(outcome, ratings), ())
    with ThreadPoolExecutor(1) as beside:
        search = beside.submit(corners_of, mesh)
        if allowance().usable_threads == 1:
            search.result()
        ratings = _ratings(outcome, loads, ranges)
        corners = loaded_corners(outcome, ranges, *search.result())
    return MeshCheck(ratings, _doubts(outcome, ratings), corners)


def _ratings(outcome: Outcome, loads: Loads, ranges: Ranges) -> dict[int, Rating]:
    """In the order of the hot spots. A locator rates those whose stress is not their own."""
    ratings = {row: outcome.judging.locator.rating(row) for row in outcome.hot_spots}
    others = _by_own_stress([row for row in ratings if not ratings[row]], outcome, loads, ranges)
    return {row: rating or others[row] for row, rating in ratings.items()}


def _by_own_stress(
    rows: list[int], outcome: Outcome, loads: Loads, ranges: Ranges
) -> dict[int, Rating]:
    points = outcome.points
    if not rows:
        return {}
    assert points.places is not None
    near = Surroundings.of(loads.cases.unselected(), points.places[rows])
    spots = [Spot(near, near.number_of(points, row)) for row in rows]
    needed = np.unique(np.concatenate([spot.needed for spot in spots]))
    steps, ratings = near.read(needed), {}
    for row, spot in zip(rows, spots, strict=True):
        governing = outcome.judge_at(row).governing_event(outcome.values, row, outcome.lead)
        at_spot, beside = (steps[:, np.searchsorted(needed, n)] for n in (spot.number, spot.needed))
        combinations = ranges.that_matter(at_spot, governing)
        ratings[row] = spot.rating([np.tensordot(one, beside, 1) for one in combinations])
    return ratings


def _at_depth(surface: Rating, path: DepthPath) -> Rating:
    """Below the surface the stress is finite, and is found more exactly than the peak is."""
    if path.too_coarse:
        return Rating("coarse", surface.error, "distance")
    if surface.mesh in ("resolved", "unknown") or not path.reach or surface.cause == "held":
        return surface
    return unknown("the mesh is fine enough for the distance, but the error there is not estimated")


def _doubts(outcome: Outcome, ratings: dict[int, Rating]) -> dict[int, Doubt]:
    errors = {row: one.error for row, one in sorted(ratings.items()) if one.error is not None}
    if not errors:
        return {}
    rows, error = np.array(list(errors)), np.array(list(errors.values()))
    ends = [outcome.judged_again(rows, factor) for factor in (np.maximum(1 - error, 0), 1 + error)]
    values = np.array(
        [*(end[outcome.lead.key] for end in ends), outcome.values[outcome.lead.key][rows]]
    )
    low_fails, high_fails = (outcome.judging.rank(end) > DAMAGE_LIMIT for end in ends)
    columns = values.min(axis=0), values.max(axis=0), low_fails, high_fails
    return dict(zip(errors, map(Doubt, *(column.tolist() for column in columns)), strict=True))
