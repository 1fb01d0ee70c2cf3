"""Miner's sum of stored results on one mesh, point by point, as a result of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fatigue_cli.assessment.job import Job
from fatigue_cli.assessment.run import Run
from fatigue_cli.methods.hot_spots import hot_spots, search_radius
from fatigue_cli.methods.miner import STATIC_LIFE
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import some
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import DAMAGE_LIMIT, Frame, Json, Result
from fatigue_cli.model.summaries.added import AddedResult, AddedSpot, AddedSummary
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.field import MESH_RATINGS, FieldSummary
from fatigue_cli.model.verdict import failed_by, verdict_of
from fatigue_cli.report import numbers
from fatigue_cli.report.aligning import aligned
from fatigue_cli.report.document import Part

_HOT_SPOTS = 10
_CLEARLY_MORE = 1.5


def added(parts: Sequence[Part], weights: Sequence[float], job: Job, run: Run) -> Result:
    """A weight says how many times the duty of its result occurs."""
    points, maps = aligned(parts)
    summaries = [part.result.summary_as(FieldSummary) for part in parts]
    damages = np.array([w * values["damage"] for w, values in zip(weights, maps, strict=True)])
    values = _summed(maps, weights, damages)
    severity, broken = values.get("usage", values["damage"]), values["static_failure"] > 0
    radius = search_radius(points, summaries[0].hot_spot_radius)
    rows = hot_spots(severity, points, radius, _HOT_SPOTS).tolist()
    critical = int((severity if severity.any() else values["peak_stress"]).argmax())
    highest: Json = {key: float(values[key].max()) for key in ("damage", "usage") if key in values}
    place, total = Place(**points.describe(critical)), damages[:, critical].sum()
    spots = [_spot(k, row, points, values, damages, summaries) for k, row in enumerate(rows, 1)]
    summary = AddedSummary(
        **{f"max_{quantity}": value for quantity, value in highest.items()},
        critical_point=place.point,
        critical_place=place if place.place else None,
        verdict=verdict_of(highest, bool(broken.any())),
        failed_by=failed_by(highest, bool(broken.any())),
        static_failure=bool(broken.any()),
        static_failures=int(broken.sum()),
        material=" and ".join(dict.fromkeys(one.material for one in summaries)),
        location=points.location,
        points=len(points),
        points_above_limit=int((severity > DAMAGE_LIMIT).sum()),
        declared_units=sorted({unit for one in summaries for unit in one.declared_units}),
        hot_spot_radius=radius,
        parts=[
            AddedResult(
                result=part.name,
                kind=part.result.kind,
                name=_duty_of(part).get("name"),
                weight=weight,
                max_damage=part.result.summary_as(FieldSummary).highest("damage"),
                damage=damage,
                share=damage / total if total else 0.0,
            )
            for part, weight, damage in zip(parts, weights, damages[:, critical], strict=True)
        ],
        hot_spots=spots,
        findings=[
            *_findings(parts),
            *_of_cross_checks(summaries, weights, highest["damage"]),
            *_of_the_mesh(spots, highest["damage"]),
        ],
    )
    values |= {f"damage_{number}": damage for number, damage in enumerate(damages, 1)}
    runs = [{"result": part.name, "command": part.result.provenance["command"]} for part in parts]
    return run.result("sum", job, summary, {"runs": runs}, points, (Frame(lambda: values),))


def _summed(
    maps: Sequence[dict[str, Array]], weights: Sequence[float], damages: Floats
) -> dict[str, Array]:
    """A point that breaks under any one of the duties fails, however rare that duty is."""
    nothing = np.zeros(damages.shape[1])
    broken = np.max([values.get("static_failure", nothing) for values in maps], axis=0) > 0
    summed: dict[str, Array] = {"damage": np.maximum(damages.sum(axis=0), broken / STATIC_LIFE)}
    if any("usage" in values for values in maps):
        usages = [values.get("usage", values["damage"]) for values in maps]
        summed["usage"] = np.maximum(np.array(weights) @ np.array(usages), summed["damage"])
    return summed | {
        "governing_result": np.where(damages.any(axis=0), damages.argmax(axis=0) + 1, 0),
        "static_failure": broken.astype(np.int8),
        "peak_stress": np.max([values.get("peak_stress", nothing) for values in maps], axis=0),
    }


def _spot(
    rank: int,
    row: int,
    points: Points,
    values: dict[str, Array],
    damages: Floats,
    summaries: Sequence[FieldSummary],
) -> AddedSpot:
    """Its mesh has the worst rating, and the widest range, that any of the results gave it."""
    name, mesh = points.name_of(row), Json()
    rated = [
        spot for one in summaries for spot in one.hot_spots if spot.label == name and spot.mesh
    ]
    if rated:
        worst = max(rated, key=lambda spot: MESH_RATINGS.index(spot.mesh or ""))
        mesh = worst.model_dump(include={"mesh", "stress_error", "mesh_reason"})
    here = {key: column[row].item() for key, column in values.items()}
    ranges = [(one.damage_range, getattr(one, "damage", 0)) for one in rated if one.damage_range]
    if shares := [end / damage for ends, damage in ranges for end in ends if damage]:
        mesh["damage_range"] = [here["damage"] * min(shares), here["damage"] * max(shares)]
    return AddedSpot(
        rank=rank, **points.describe(row), **here, damages=damages[:, row].tolist(), **mesh
    )


def _duty_of(part: Part) -> Json:
    record = part.result.provenance
    return record.get("spectrum") or record.get("vibration") or {}


def _findings(parts: Sequence[Part]) -> Iterator[Finding]:
    yield note(
        "method",
        "The damages are added point by point. A range from the peak of one duty to the valley "
        "of another is in no result, and so is not in the sum.",
    )
    materials = [_duty_of(part).get("material") for part in parts]
    stated = [part.name for part, material in zip(parts, materials, strict=True) if material]
    if any(material not in (None, next(filter(None, materials), None)) for material in materials):
        yield warning("unlike-results", f"The material is not the same in {some(stated)}.")
    for part in parts:
        for finding in part.result.summary.findings:
            if finding.level != "note" or finding.accepted:
                yield replace(finding, message=f"{part.name}: {finding.message}")


def _of_cross_checks(
    summaries: Sequence[FieldSummary], weights: Sequence[float], total: float
) -> Iterator[Finding]:
    """Each was cross-checked against a damage of 1, and not against its share of the sum."""
    checks = [getattr(summary, "cross_check", None) for summary in summaries]
    hidden = sum(
        weight * (check.max_damage - check.rule_damage)
        for weight, check in zip(weights, checks, strict=True)
        if check and check.max_damage > _CLEARLY_MORE * check.rule_damage
    )
    if total <= DAMAGE_LIMIT < total + hidden:
        yield warning(
            "cross-check",
            f"By the results' own cross-checks, the sum may reach "
            f"{numbers.damage(total + hidden)}. Run them with --method invariant, and add those.",
        )


def _of_the_mesh(spots: Sequence[AddedSpot], total: float) -> Iterator[Finding]:
    highs = [(spot.damage_range[1], spot.label) for spot in spots if spot.damage_range]
    if highs and total <= DAMAGE_LIMIT < max(highs)[0]:
        high, point = max(highs)
        yield warning(
            "verdict-in-doubt",
            f"Within the error of the mesh, the sum at point {point} may reach "
            f"{numbers.damage(high)}. Refine the mesh there.",
        )
