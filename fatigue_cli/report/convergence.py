"""Find the results that are of one part on several meshes, and follow each hot spot over them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fatigue_cli.methods.mesh.convergence import REFINED_FROM, trend_of
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.summaries.convergence import Convergence, OnOneMesh, SpotTrend
from fatigue_cli.model.summaries.field import FieldSummary, Spot
from fatigue_cli.report import numbers
from fatigue_cli.report.changed_inputs import changed_inputs
from fatigue_cli.report.document import Part

_SAME_OUTLINE = 0.02
"""Of the model's diagonal. Flat facets cut a little off a round part."""
_MORE_NODES = 1.1
_NEIGHBOURS, _REACH = 8, 1.5
_NEAR_THE_WORST, _NEGLIGIBLE = 0.8, 0.1
"""Of the stress at the worst hot spot."""
_FREE_TO_DIFFER = ("file", "hot_spots", "hot_spot_radius", "load_factor")
"""Settings that do not change the value at a point."""


def same_part_on_several_meshes(parts: Sequence[Part]) -> list[list[Part]]:
    """Each group has the same analysis, loads and outline. Its finest mesh comes last."""
    groups: list[list[Part]] = []
    for part in sorted(filter(_can_be_followed, parts), key=lambda part: len(_nodes(part))):
        if group := next((group for group in groups if _are_alike(group[-1], part)), None):
            group.append(part)
        else:
            groups.append([part])
    return [meshes for group in groups if (meshes := _by_fineness(group))]


def convergence_of(meshes: Sequence[Part]) -> Convergence:
    finest, measure = meshes[-1].result.summary_as(FieldSummary), meshes[-1].brief.measure
    assert measure is not None
    maps = [part.result.frames[0].load() for part in meshes]
    trends: list[SpotTrend] = []
    for rank, spot in enumerate(finest.hot_spots, start=1):
        near = [
            _worst_near(spot, finest.hot_spot_radius or 0.0, part, values, measure.name)
            for part, values in zip(meshes, maps, strict=True)
        ]
        near[1:] = [
            one.with_values(change=1 - before.peak_stress / one.peak_stress)
            for before, one in pairwise(near)
            if one.peak_stress
        ]
        spacings, stresses = [one.node_spacing for one in near], [one.peak_stress for one in near]
        if trends and stresses[-1] < _NEGLIGIBLE * trends[0].meshes[0].peak_stress:
            continue
        state, error = trend_of(spacings, stresses, spot.mesh, spot.stress_error)
        place = spot.model_dump(include={"point", "x", "y", "z", "place"})
        trends.append(SpotTrend(rank=rank, **place, state=state, stress_error=error, meshes=near))
    return Convergence(
        results=[part.name for part in meshes],
        nodes=[len(_nodes(part)) for part in meshes],
        measure=measure.name,
        hot_spots=trends,
    )


def doubts_of(convergence: Convergence) -> Iterator[Finding]:
    """Of the first hot spot that has not settled, among those that could decide the verdict."""
    worst = convergence.hot_spots[0].meshes[-1].peak_stress
    for spot in convergence.hot_spots:
        *_, before, last = spot.meshes
        matters = last.value > DAMAGE_LIMIT or last.peak_stress >= _NEAR_THE_WORST * worst
        if spot.state == "converged" or not matters:
            continue
        moves = (
            f"was {before.peak_stress:.4g} MPa in {before.result}, and is {last.peak_stress:.4g}"
        )
        message = {
            "not refined": "is found on meshes that are about as fine there. Refine that place.",
            "not converged": f"has not settled: it {moves}. Refine the mesh there once more.",
            "diverging": f"rises without limit: it {moves}. Model the radius or the support, or "
            "use --distance, a weld's curve or --exclude.",
        }[spot.state]
        finding = warning("not-converged", f"The stress at {numbers.place(spot)} {message}")
        yield replace(finding, point=spot.point, place=spot.place)
        return


def _by_fineness(group: Sequence[Part]) -> list[Part]:
    """At the worst hot spot of the one with most nodes. Empty if the meshes are much alike."""
    spot = group[-1].result.summary_as(FieldSummary).hot_spots[0]
    spacings = np.array([_spacing(part, np.array([spot.x, spot.y, spot.z])) for part in group])
    if spacings.max() >= REFINED_FROM * spacings.min():
        return [group[number] for number in np.argsort(-spacings, kind="stable")]
    has_more_nodes = len(_nodes(group[-1])) >= _MORE_NODES * len(_nodes(group[0]))
    return list(group) if has_more_nodes else []


def _nodes(part: Part) -> Floats:
    assert part.result.points.mesh is not None
    return part.result.points.mesh.nodes


def _can_be_followed(part: Part) -> bool:
    summary, mesh = part.result.summary, part.result.points.mesh
    return isinstance(summary, FieldSummary) and bool(summary.hot_spots) and mesh is not None


def _are_alike(one: Part, other: Part) -> bool:
    measures = one.brief.measure, other.brief.measure
    if one.result.kind != other.result.kind or len({m and m.name for m in measures}) > 1:
        return False
    boxes = [np.array([_nodes(p).min(axis=0), _nodes(p).max(axis=0)]) for p in (one, other)]
    if abs(boxes[0] - boxes[1]).max() > _SAME_OUTLINE * np.linalg.norm(boxes[0][1] - boxes[0][0]):
        return False
    changes = changed_inputs(*(_settings(part.result.provenance) for part in (one, other)))
    return all(change.what.rpartition(": ")[2] in _FREE_TO_DIFFER for change in changes)


def _settings(provenance: Json) -> Json:
    """How the exports were read may differ with the mesh, as their names do."""
    return {
        key: entry
        for key, entry in provenance.items()
        if key not in ("inputs", "exports", "version")
    }


def _worst_near(spot: Spot, radius: float, part: Part, values: Json, measure: str) -> OnOneMesh:
    """Within the radius of a hot spot, or as far as it takes to reach a point of this mesh."""
    points, centre = part.result.points, np.array([spot.x, spot.y, spot.z])
    assert points.positions is not None
    away = np.linalg.norm(points.positions - centre, axis=1)
    rows = np.flatnonzero(away <= max(radius, away.min() + _REACH * _spacing(part, centre)))
    if any(spot is one for one in part.result.summary_as(FieldSummary).hot_spots):
        rows = points.rows_named(spot.label, part.name)
    row = int(rows[np.lexsort((values["peak_stress"][rows], values[measure][rows]))[-1]])
    return OnOneMesh(
        result=part.name,
        **points.describe(row),
        node_spacing=_spacing(part, points.positions[row]),
        peak_stress=float(values["peak_stress"][row]),
        change=None,
        value=float(values[measure][row]),
        static_failure=bool(values["static_failure"][row]),
    )


def _spacing(part: Part, position: Floats) -> float:
    """The mean distance to the nearest nodes."""
    away = np.linalg.norm(_nodes(part) - position, axis=1)
    return float(np.sort(away[away > 0])[:_NEIGHBOURS].mean())
