"""What the page of every analysis of a whole model shows: regions, the load factor, hot spots."""

from collections.abc import Iterator, Mapping, Sequence

from fatigue_cli.model.result import DAMAGE_LIMIT
from fatigue_cli.model.rules import LOAD_FACTORS
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Alarm, Block, Case, HotSpots, Table


def judged_cell(value: float, static_failure: bool = False) -> str:
    """A damage or a usage."""
    shown = "static" if static_failure else numbers.damage(value)
    return Alarm(shown) if value > DAMAGE_LIMIT or static_failure else shown


def load_factor_lines(summary: FieldSummary) -> Iterator[str]:
    if summary.min_load_factor is None:
        return
    factor, place = numbers.against(summary.min_load_factor, 1), summary.load_factor_place
    if summary.min_load_factor >= LOAD_FACTORS[1]:
        yield f"No point reaches the limit at {factor} times the loads"
    else:
        point = place.label if place else summary.load_factor_point
        yield f"The limit is first reached at {factor} times the loads, at point {point}"


def hot_spots(
    spots: Sequence[Place],
    columns: Mapping[str, Sequence[object]],
    caption: str = "",
    checks: Sequence[Sequence[Block]] = (),
) -> HotSpots:
    """`columns` are those of the analysis, by their headers."""
    every: dict[str, Sequence[object]] = {
        "#": range(1, len(spots) + 1),
        "Point": [spot.label for spot in spots],
        "x, y, z, mm": [numbers.position(spot) for spot in spots],
        **columns,
    }
    factors = [getattr(spot, "load_factor", None) for spot in spots]
    if None not in factors:
        every["Load factor"] = [numbers.against(factor or 0.0, 1) for factor in factors]
    rows = list(zip(*every.values(), strict=True))
    return HotSpots("Hot spots", tuple(every), rows, caption, checks)


def region_tables(summary: FieldSummary, quantity: str = "damage") -> Iterator[Table]:
    rows = [
        (
            region.name,
            region.material,
            region.points,
            judged_cell(region.highest(quantity), region.static_failure),
            region.critical_label,
            "pass" if region.verdict == "pass" else Alarm("fail"),
        )
        for region in summary.regions
    ]
    if rows:
        yield Table(
            "Regions", ("Region", "Material", "Points", f"Worst {quantity}", "at", "Verdict"), rows
        )


def region_cases(summary: FieldSummary, quantity: str = "damage") -> list[Case]:
    return [
        Case(
            f"region {region.name}",
            region.verdict == "pass",
            f"worst {quantity} {numbers.damage(region.highest(quantity))} "
            f"at point {region.critical_label}",
        )
        for region in summary.regions
    ]
