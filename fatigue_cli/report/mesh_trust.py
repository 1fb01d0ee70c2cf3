"""What a page says of the mesh at the hot spots."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.rules import RESOLVED_UP_TO
from fatigue_cli.model.summaries.field import FieldSummary, Spot
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Alarm, Table
from fatigue_cli.report.numbers import NO_VALUE, percent

_CAPTION = (
    "The error is an estimate from this one mesh, and not a bound. The range is what a stress so "
    f"much lower or higher gives. Up to {RESOLVED_UP_TO:.0%}, a hot spot is resolved."
)


def are_rated(spots: Sequence[Spot]) -> bool:
    """A result of an earlier release has no ratings, and one with no mesh has none to show."""
    return any(spot.mesh and spot.x is not None for spot in spots)


def cell(spot: Spot) -> str:
    rating = spot.mesh or NO_VALUE
    return Alarm(rating) if rating in ("coarse", "singular") else rating


def lines(summary: FieldSummary) -> Iterator[str]:
    """Of the worst hot spot."""
    if not are_rated(summary.hot_spots):
        return
    spot = summary.hot_spots[0]
    opening = f"The mesh at point {spot.label} is {spot.mesh}"
    if spot.mesh == "unknown":
        yield f"The mesh at point {spot.label} is not rated: {spot.mesh_reason}"
    elif spot.stress_error is None:
        yield f"{opening}: {spot.mesh_reason}"
    else:
        quantity, shown = range_of(spot, summary)
        yield f"{opening}: stress ±{percent(spot.stress_error)}, so {quantity} {shown}"


def range_of(spot: Spot, summary: FieldSummary) -> tuple[str, str]:
    """The quantity by which the hot spots go, and its range within the stress error."""
    if summary.goes_by_margin and spot.load_factor and spot.stress_error is not None:
        lowest = numbers.against(spot.load_factor / (1 + spot.stress_error), 1)
        if spot.stress_error >= 1:
            return "load factor", f"{lowest} or more"
        highest = numbers.against(spot.load_factor / (1 - spot.stress_error), 1)
        return "load factor", f"{lowest} to {highest}"
    ends = spot.usage_range or spot.damage_range
    shown = " to ".join(map(numbers.damage, ends)) if ends else NO_VALUE
    return "usage" if spot.usage_range else "damage", shown


def tables(summary: FieldSummary) -> Iterator[Table]:
    if not are_rated(spots := summary.hot_spots):
        return
    ranges = [range_of(spot, summary) for spot in spots]
    quantity = next((name for name, shown in ranges if shown != NO_VALUE), "value")
    rows: list[tuple[object, ...]] = [
        (
            *(rank, spot.label, cell(spot)),
            NO_VALUE if spot.stress_error is None else f"±{percent(spot.stress_error)}",
            shown,
            numbers.sentence(spot.mesh_reason or ""),
        )
        for rank, (spot, (_, shown)) in enumerate(zip(spots, ranges, strict=True), start=1)
    ]
    headers: tuple[str, ...] = (
        "#",
        "Point",
        "Mesh",
        "Stress error",
        f"Range of the {quantity}",
        "Why",
    )
    if not any(spot.mesh_reason for spot in spots):
        headers, rows = headers[:-1], [row[:-1] for row in rows]
    yield Table("The mesh at the hot spots", headers, rows, _CAPTION)
