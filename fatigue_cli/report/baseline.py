"""What got worse since an earlier result."""

from math import inf, isfinite

import numpy as np

from fatigue_cli.methods.hot_spots import hot_spots, search_radius
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.baseline import Change, MarginChange

NOTICEABLE = 1.001
"""A smaller ratio is not counted as a change, though a gate still sees it."""
_MOVED, _NEAR_THE_LOWEST = 1e-6, 2.0


def ratio_of(new: float, old: float) -> float:
    """Of two values that are not negative. Zero against zero is no change."""
    return 1.0 if new == old else new / old if old else inf


def finite(value: float) -> float | None:
    return float(value) if isfinite(value) else None


def mismatch(new: Points, old: Points) -> str | None:
    """Why two results cannot be compared point by point, if they cannot."""
    if (new.mesh is None) != (old.mesh is None):
        return "only one of the results has a mesh"
    if new.mesh is not None and old.mesh is not None:
        ours, theirs = new.mesh.nodes, old.mesh.nodes
        if (
            ours.shape != theirs.shape
            or np.abs(ours - theirs).max() > _MOVED * np.ptp(ours)
            or not np.array_equal(new.mesh.connectivity, old.mesh.connectivity)
        ):
            return "the meshes differ"
    columns = zip(new.key_columns(old), old.key_columns(), strict=True)
    same = new.location == old.location and all(np.array_equal(a, b) for a, b in columns)
    if same and new.places is not None and old.places is not None:
        same = np.array_equal(new.places, old.places)
    return None if same else "the results hold different points"


def point_values(result: Result, key: str) -> Floats:
    """Infinite at a static failure, whose stored damage has no meaning as a number.

    A criterion can be negative under compression. That is no usage, and must not turn a ratio.
    """
    values = result.frames[0].load()
    return np.where(values.get("static_failure", 0), inf, np.fmax(values[key], 0.0, dtype=float))


def rise_of(new: Floats, old: Floats) -> Floats:
    """By how much each point got noticeably worse, else 0."""
    return np.subtract(new, old, out=np.zeros(len(new)), where=new > NOTICEABLE * old)


def compare_points(points: Points, new: Floats, old: Floats, floor: float, most: int) -> Json:
    """The fields of a BaselineSummary for the points that reach `floor`."""

    def place(row: int) -> Change:
        values = {"value": new[row], "baseline": old[row], "ratio": ratio_of(new[row], old[row])}
        numbers = {key: finite(value) for key, value in values.items()}
        return Change.model_validate(points.describe(row) | numbers)

    matters = (new >= floor) & (new > 0)
    rise = np.where(matters, rise_of(new, old), 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(matters, np.where(new == old, 1, new / old), -1)
    radius = search_radius(points)
    rows = hot_spots(rise, points, radius, most).tolist() if rise.any() else []
    highest = np.flatnonzero(ratios == ratios.max())
    return {
        "ignore_below": floor,
        "points_worse": int(np.count_nonzero(rise)),
        "points_better": int(((old >= floor) & (old > NOTICEABLE * new)).sum()),
        "highest_ratio": place(int(highest[new[highest].argmax()])) if matters.any() else None,
        "worse": [place(row) for row in rows],
    }


def compare_margins(new: Result, old: Result) -> MarginChange | None:
    """None unless both have a load factor."""
    now, before = (getattr(result.summary, "min_load_factor", None) for result in (new, old))
    if now is None or before is None:
        return None
    ratio, place = ratio_of(before, now), _furthest_fall(new, old)
    if place:
        ratio = max(ratio, place.ratio or inf)
    return MarginChange(value=now, baseline=before, ratio=finite(ratio), highest_ratio=place)


def _furthest_fall(new: Result, old: Result) -> Change | None:
    """Among the points whose factor is near the lowest. None unless both have a map of it."""
    if not new.frames:
        return None
    now, before = (result.frames[0].load().get("load_factor") for result in (new, old))
    if now is None or before is None or mismatch(new.points, old.points) or not now.all():
        return None
    ratios = np.where(now <= _NEAR_THE_LOWEST * now.min(), before / now, 0)
    # Of points that fall alike, as all do under a higher load, the weakest is named.
    falling = np.flatnonzero(ratios >= ratios.max() / NOTICEABLE)
    row = int(falling[now[falling].argmin()])
    values = {"value": now[row], "baseline": before[row], "ratio": ratios.max()}
    return Change.model_validate(
        new.points.describe(row) | {k: float(v) for k, v in values.items()}
    )
