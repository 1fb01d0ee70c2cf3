"""What a page says of its welds: the code, the detail, the factors, and the worst toe."""

from collections.abc import Iterator, Sequence

import numpy as np

from fatigue_cli.model.summaries.welds import ToeReading, WeldCurveUsed, WeldResult
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import GREY, RED, Axis, Chart, Dots, Layer, Line
from fatigue_cli.report.content import Alarm, Block, Facts, Table
from fatigue_cli.report.numbers import NO_VALUE, fixed

_NOT_COMPARED = "not compared with the printed standard"
_MOST_IN_FULL = 10
Welds = Sequence[WeldResult] | None


def lines(welds: Welds) -> Iterator[str]:
    """Of the worst."""
    for weld in _worst_first(welds)[:1]:
        unverified = ", and partly unverified" if weld.unverified else ""
        yield f"Weld: {_main(weld).title}, by {weld.stress} stress; {_NOT_COMPARED}{unverified}"


def against_its_limit(welds: Welds, usage: float) -> str:
    """For a headline whose `usage` is not the plain Miner sum."""
    for weld in _worst_first(welds)[:1]:
        if weld.usage and np.isclose(weld.usage, usage):
            has_shear = weld.direct and weld.direct.damage and weld.shear and weld.shear.damage
            damage = f"a damage of {numbers.damage(weld.damage or 0)}"
            allows = f"where the code allows {weld.allowable_sum:g}"
            return f": {damage}, {allows}" + (
                " and weighs direct stress with shear" if has_shear else ""
            )
    return ""


def blocks(welds: Welds, full: bool) -> Iterator[Block]:
    ranked = _worst_first(welds)
    if ranked and ranked[0].worst:
        yield _table(ranked)
    if not full:
        return
    for weld in [weld for weld in ranked if weld.toe][:1]:
        assert weld.toe is not None
        assert weld.worst is not None
        yield _extrapolation(weld.toe, weld.worst.label)
    for weld in ranked[:_MOST_IN_FULL]:
        yield Facts(f"Weld: {weld.region}" if weld.region else "Weld", list(_facts(weld)))


def _worst_first(welds: Welds) -> list[WeldResult]:
    return sorted(welds or (), key=lambda weld: -(weld.usage or 0))


def _main(weld: WeldResult) -> WeldCurveUsed:
    curve = weld.direct or weld.shear
    assert curve is not None
    return curve


def _table(welds: Sequence[WeldResult]) -> Table:
    rows = [
        (
            weld.region or "elsewhere",
            _main(weld).title,
            weld.stress,
            weld.worst.label if weld.worst else NO_VALUE,
            *(numbers.damage(one.damage) if one else NO_VALUE for one in (weld.direct, weld.shear)),
            f"{weld.allowable_sum:g}",
            (Alarm if (weld.usage or 0) > 1 else str)(numbers.damage(weld.usage or 0)),
        )
        for weld in welds
    ]
    headers = ("Weld", "Curve", "Stress", "Worst at", "Direct", "Shear", "Allowed", "Usage")
    caption = "Direct and Shear are Miner sums. The usage is the share of the allowed life."
    return Table("Welds", headers, rows, caption)


def _facts(weld: WeldResult) -> Iterator[tuple[str, str]]:
    yield "Code", f"{weld.edition}; its constants were {_NOT_COMPARED}"
    yield "Stress", f"{weld.stress}, by its whole range, whatever the mean"
    for name, curve in (("Direct stress", weld.direct), ("Shear", weld.shear)):
        if curve:
            yield name, f"class {curve.detail}; {_factors(curve)}"
    yield "Judged by", weld.combination
    yield "Allowable damage sum", f"{weld.allowable_sum:g}"
    if toe := weld.toe:
        terms = " ".join(
            f"{w:+.4g} \N{MULTIPLICATION SIGN} {fixed(s)}"
            for w, s in zip(toe.weights, toe.ranges, strict=True)
        )
        places = ", ".join(f"{distance:g}" for distance in toe.distances)
        yield (
            "Extrapolation",
            f"{toe.rule}, from {places} mm; the plate is {toe.thickness:g} mm thick",
        )
        yield (
            "Widest hot-spot range",
            f"{terms.removeprefix('+')} = {fixed(toe.hot_spot_range)} MPa",
        )
        yield (
            "Elements",
            f"{toe.element_length:.3g} mm long; the rule allows {toe.longest_element:.3g} mm",
        )
    if weld.unverified:
        yield "Unverified", "; ".join(weld.unverified)


def _factors(curve: WeldCurveUsed) -> str:
    size = "no size effect"
    if curve.thickness_factor > 1:
        size = f"size effect ({curve.thickness:g}/25)^{curve.thickness_exponent:g}"
        size += f" = {curve.thickness_factor:.4g}"
    return f"partial factor {curve.partial_factor:g}; {size}"


def _extrapolation(toe: ToeReading, point: str) -> Chart:
    along = np.linspace(0, toe.distances[-1], 30)
    fitted = np.polyval(np.polyfit(toe.distances, toe.ranges, len(toe.distances) - 1), along)
    if len(toe.distances) == 1:
        fitted = np.linspace(toe.hot_spot_range, toe.ranges[0], len(along))
    layers: list[Layer] = [
        Line(toe.path_distances, toe.path_ranges, "the solver's, along the surface", GREY),
        Line(along, fitted, f"rule {toe.rule}", 0, dashed=True),
        Dots(toe.distances, toe.ranges, "read here", 0, labels=[fixed(s) for s in toe.ranges]),
        Dots([0], [toe.hot_spot_range], "hot-spot range", RED, labels=[fixed(toe.hot_spot_range)]),
    ]
    direction = " ".join(fixed(component, 2) for component in toe.direction)
    return Chart(
        f"Extrapolation to the toe at point {point}",
        Axis("Distance from the toe, mm", low=-0.04 * toe.distances[-1]),
        Axis("Range of the stress across the toe, MPa"),
        layers,
        f"In the widest cycle, along the direction {direction}. The solver's own stress at a toe "
        "depends on the mesh, and is not used.",
    )
