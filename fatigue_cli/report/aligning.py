"""The damage maps of several stored results, on the points that they share."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.joining import connector_nodes, displaced, matching
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import EVENT_LISTS
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import DAMAGE_LIMIT
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.document import Part

_ONE_MESH = "Add up only results of one mesh, with the same points selected."


class Aligned(NamedTuple):
    """`maps` has each result's values, row by row as `points`."""

    points: Points
    maps: list[dict[str, Array]]


def aligned(parts: Sequence[Part]) -> Aligned:
    maps = [_maps_of(part) for part in parts]
    fewest = min(parts, key=lambda part: len(part.result.points))
    ours = fewest.result.points
    for k, part in enumerate(parts):
        theirs, spare = part.result.points, connector_nodes(part.result.points, ours)
        rows = np.flatnonzero(~spare | (maps[k]["damage"] > 0))
        if len(rows) < len(theirs):
            theirs = theirs[rows]
        try:
            order = matching(ours, theirs, part.name, fewest.name)
        except InputError as refusal:
            raise InputError(refusal.where, refusal.cause, _ONE_MESH) from None
        if ours.positions is not None and theirs.positions is not None:
            moved = displaced(
                ours.positions, theirs.positions[slice(None) if order is None else order]
            )
            if moved.any():
                cause = (
                    f"it is another mesh: {moved.sum()} points lie elsewhere than in {fewest.name}"
                )
                raise InputError(part.name, cause, _ONE_MESH)
        rows = rows if order is None else rows[order]
        maps[k] = {name: column[rows] for name, column in maps[k].items()}
    return Aligned(ours, maps)


def _maps_of(part: Part) -> dict[str, Array]:
    """A `usage` is kept only where it is that of a weld, and so a damage over its limit."""
    summary, measure = part.result.summary, part.brief.measure
    is_by_damage = getattr(summary, "judged_by", "damage") == "damage"
    maps = part.result.frames[0].load() if isinstance(summary, FieldSummary) else {}
    if measure is None or not is_by_damage or "damage" not in maps:
        cause = f"this {part.result.kind} result has no map of damage to add up"
        raise InputError(part.name, cause, "Leave it out.")
    kept = ["damage", "static_failure", "peak_stress"]
    if part.result.kind != "plane":
        kept.append("usage")
    return {name: maps[name] for name in kept if name in maps}


def of_a_missed_sum(parts: Sequence[Part]) -> Iterator[Finding]:
    """For results of one mesh under different loads, which each pass, but not together."""
    damages = [getattr(part.result.summary, "max_damage", None) or 0.0 for part in parts]
    passing = [
        part for part, damage in zip(parts, damages, strict=True) if 0 < damage <= DAMAGE_LIMIT
    ]
    by_loads = {
        _loads_of(part): part for part in passing if isinstance(part.result.summary, FieldSummary)
    }
    if len(by_loads) < 2 or sum(damages) <= DAMAGE_LIMIT:
        return
    try:
        points, maps = aligned(list(by_loads.values()))
    except InputError:
        return
    if (total := np.sum([values["damage"] for values in maps], axis=0)).max() > DAMAGE_LIMIT:
        names, row = " and ".join(part.name for part in by_loads.values()), int(total.argmax())
        yield warning(
            "not-added",
            f"{names} are of one mesh under different loads. If one part bears them all, its "
            f"damage is {numbers.damage(total[row])} at point {points.name_of(row)}. "
            "Give --sum to judge that.",
        )


def _loads_of(part: Part) -> str:
    """Results that differ only in their material or their rules are alternatives."""
    record = part.result.provenance
    duty = record.get("spectrum") or record.get("vibration") or {}
    return repr({key: duty[key] for key in duty if key in (*EVENT_LISTS, "loads", "psd", "base")})
