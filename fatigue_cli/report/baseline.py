"""What got worse since an earlier result, and what changed in the inputs."""

from collections.abc import Iterator
from math import inf, isfinite

import numpy as np

from fatigue_cli.methods.hot_spots import hot_spots, search_radius
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.baseline import Change, ChangedInput

NOTICEABLE = 1.001
"""A smaller ratio is not counted as a change, though a gate still sees it."""
_MOVED = 1e-6
_OF_THE_RUN = ("command", "created", "inputs", "program", "run")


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


def changed_inputs(new: Json, old: Json) -> list[ChangedInput]:
    """The differences between two provenances. A file counts by its content, not by its name."""
    changes = []
    digests = [
        {entry["xxh3_128"]: entry["name"] for entry in run.get("inputs", ())} for run in (new, old)
    ]
    now, before = (
        [name for digest, name in ours.items() if digest not in theirs]
        for ours, theirs in (digests, digests[::-1])
    )
    if now or before:
        changes.append(ChangedInput(what="files whose content differs", baseline=before, value=now))
    ours, theirs = (
        dict(_leaves({key: run[key] for key in run if key not in _OF_THE_RUN}, ""))
        for run in (new, old)
    )
    return changes + [
        ChangedInput(what=path, baseline=theirs.get(path), value=ours.get(path))
        for path in ours | theirs
        if ours.get(path) != theirs.get(path) and (ours.get(path) or theirs.get(path))
    ]


def _leaves(value: object, path: str) -> Iterator[tuple[str, object]]:
    """Each setting by its path. `occurrences` and a file's `analysis` only repeat others."""
    if isinstance(value, list) and value and all(isinstance(entry, dict) for entry in value):
        names = [entry.get("name") for entry in value]
        by_name = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
        value = dict(zip(names if by_name else range(1, len(value) + 1), value, strict=True))
    if isinstance(value, dict):
        for key, entry in value.items():
            if key not in ("occurrences", "analysis"):
                yield from _leaves(entry, f"{path}: {key}" if path else str(key))
    else:
        yield path, value
