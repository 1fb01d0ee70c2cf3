"""What the page of every analysis of a whole model shows: regions, the load factor, hot spots."""

from collections.abc import Iterator, Mapping, Sequence

from fatigue_cli.model.result import DAMAGE_LIMIT, Result
from fatigue_cli.model.rules import LOAD_FACTORS
from fatigue_cli.model.summaries.field import FieldSummary, Spot
from fatigue_cli.report import mesh_trust, numbers
from fatigue_cli.report.content import Alarm, Block, Case, HotSpots, KeyFigure, Map, Table

LAST_COLUMNS = ("load_factor", "mesh", "stress_error")
"""Of a CSV table of hot spots. They follow all others, since a script may count columns."""


def judged_cell(value: float, static_failure: bool = False) -> str:
    """A damage or a usage."""
    shown = "static" if static_failure else numbers.damage(value)
    return Alarm(shown) if value > DAMAGE_LIMIT or static_failure else shown


def load_factor_lines(summary: FieldSummary) -> Iterator[str]:
    if summary.min_load_factor is None:
        return
    factor = numbers.against(summary.min_load_factor, 1)
    if summary.min_load_factor >= LOAD_FACTORS[1]:
        yield f"No point reaches the limit at {factor} times the loads"
    elif not summary.goes_by_margin:  # Else the headline has it.
        where = f", at point {summary.load_factor_label}" if summary.points > 1 else ""
        yield f"The limit is first reached at {factor} times the loads{where}"


def load_factor_figures(summary: FieldSummary) -> Iterator[KeyFigure]:
    if (factor := summary.min_load_factor) is not None:
        shown = numbers.against(factor, 1) if factor < LOAD_FACTORS[1] else f"over {factor:g}"
        where = f"lowest, at {summary.location} {summary.load_factor_label}"
        where = where if summary.points > 1 else "that reaches the limit"
        yield KeyFigure("Load factor", Alarm(shown) if factor < 1 else shown, where)


def main_map(result: Result, title: str, key: str, log: bool = False) -> Map:
    """Of the damage or the usage. With no damage anywhere, it is of the margin."""
    summary = result.summary_as(FieldSummary)
    if summary.goes_by_margin:
        used = 1 / result.frames[0].load()["load_factor"]
        return Map(
            "Load used: 1 / load factor", "load_used", False, 1.0, summary.hot_spots, values=used
        )
    return Map(title, key, log or key == "damage", 1.0, summary.hot_spots, "static_failure")


def hot_spots(
    spots: Sequence[Spot],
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
    factors = [spot.load_factor for spot in spots]
    if None not in factors:
        every["Load factor"] = [numbers.against(factor or 0.0, 1) for factor in factors]
    if mesh_trust.are_rated(spots):
        every["Mesh"] = [mesh_trust.cell(spot) for spot in spots]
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
