"""The remaining life of a crack."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.crack import CrackSummary
from fatigue_cli.report import numbers, requirement
from fatigue_cli.report.charts import GREY, RED, Axis, Chart, Layer, Level, Line
from fatigue_cli.report.content import Block, Facts, KeyFigure, Page, Table
from fatigue_cli.report.kinds.crack import basis
from fatigue_cli.report.kinds.crack.working import worked_point
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.kinds.spectral import duration
from fatigue_cli.report.numbers import significant
from fatigue_cli.report.psd_chart import psd_chart

_ENDINGS = {
    "fracture": "its critical size",
    "limit stress": "its critical size under the limit stress",
    "final size": "its final size",
    "end of geometry": "the end of its geometry",
}
_SHARES_OF_LIFE = (0, 0.25, 0.5, 0.75, 0.9, 1)


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(CrackSummary)
    return Page(
        "Crack growth",
        _headline(summary),
        _blocks(result, full),
        summary.verdict,
        lines=[
            *requirement.life_lines(summary),
            *_inspection_lines(summary),
            *filter(None, [summary.name]),
        ],
        figures=list(_figures(summary)),
        measure=requirement.life_measure(summary, summary.cycles),
    )


def records(result: Result) -> list[Json]:
    curve = result.details["curve"]
    return [dict(zip(curve, row, strict=True)) for row in zip(*curve.values(), strict=True)]


def _headline(summary: CrackSummary) -> str:
    first, last = (significant(size) for size in (summary.initial_size, summary.final_size))
    if summary.infinite_life:
        return "The crack never grows" if first == last else f"The crack arrests at {last} mm"
    life, ending = significant(summary.cycles), _ENDINGS[summary.ending]
    return f"The crack grows from {first} mm to {ending}, {last} mm, in {life} cycles"


def _inspection_lines(summary: CrackSummary) -> Iterator[str]:
    if (plan := summary.inspection) and summary.inspection_interval is not None:
        repeats = (
            f" ({significant(plan.interval_repeats)} repeats)" if plan.interval_repeats else ""
        )
        yield (
            f"Inspect for {plan.detectable:g} mm every {significant(summary.inspection_interval)} "
            f"cycles{repeats}, first after {significant(plan.first_inspection)}, "
            f"with a factor of {plan.factor:g}"
        )


def _figures(summary: CrackSummary) -> Iterator[KeyFigure]:
    cycles, error = summary.cycles, summary.standard_error
    if cycles is None:
        yield KeyFigure("Life", "unlimited")
    else:
        sampling = f"mean, with a sampling error of {error / cycles:.2%}" if error else ""
        yield KeyFigure("Life", f"{significant(cycles)} cycles", sampling)
    if summary.inspection_interval is not None:
        yield KeyFigure("Inspection interval", f"{significant(summary.inspection_interval)} cycles")
    if summary.repeats:
        yield KeyFigure("Repeats of the load", significant(summary.repeats))
    if summary.life_seconds:
        yield KeyFigure("Time", duration(summary.life_seconds))
    if unretarded := summary.unretarded_cycles:
        gain = f"retardation adds {cycles / unretarded - 1:z.0%}" if cycles else ""
        yield KeyFigure("With no retardation", f"{significant(unretarded)} cycles", gain)


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary, curve = result.summary_as(CrackSummary), result.details["curve"]
    if full:
        yield basis.asked(result, _headline(summary))
    if len(curve["size"]) > 1:
        if full:
            yield _growth_chart(result)
        yield _growth_table(records(result))
    if full and "psd" in result.details:
        yield psd_chart("Stress PSD", result.details["psd"])
    yield Facts("Basis", list(_facts(summary)))
    if full:
        yield from worked_point(result)
        yield from basis.blocks(result)


def _growth_chart(result: Result) -> Chart:
    summary = result.summary_as(CrackSummary)
    curve = result.details["curve"]
    other = result.details.get("unretarded")
    layers: list[Layer] = [
        Line(curve["cycles"], curve["size"], summary.retardation if other else "")
    ]
    if other:
        layers.append(Line(other["cycles"], other["size"], "no retardation", GREY, dashed=True))
    colour = GREY if summary.infinite_life else RED
    layers.append(Level("y", summary.final_size, summary.ending, colour))
    if summary.inspection:
        layers.append(Level("y", summary.inspection.detectable, "detectable", GREY))
    axes = Axis("Cycles", low=0), Axis("Crack size a, mm", low=0)
    return Chart("Crack size against cycles", *axes, layers)


def _growth_table(rows: list[Json]) -> Table:
    def nearest(share: float) -> int:
        cycles = share * rows[-1]["cycles"]
        return min(reversed(range(len(rows))), key=lambda row: abs(rows[row]["cycles"] - cycles))

    shown = [rows[row] for row in sorted({0, *map(nearest, _SHARES_OF_LIFE[1:])})]
    headers = ("Cycles", "Size, mm", "Y", "Kmax, MPa√mm")
    return Table(
        "Growth", headers, [[significant(value) for value in row.values()] for row in shown]
    )


def _facts(summary: CrackSummary) -> Iterator[tuple[str, object]]:
    if place := summary.at_point:
        normal = ", ".join(numbers.fixed(part, 3) for part in (place.nx, place.ny, place.nz))
        yield "Place", f"{numbers.place(place)}, across the normal {normal}"
    low, high = significant(summary.minimum), significant(summary.maximum)
    if summary.rms is not None:
        stress = f"{significant(summary.rms)} MPa RMS about {significant(summary.mean)} MPa"
        yield "Load", f"PSD, {stress}, kurtosis {summary.kurtosis:.3g}; a cycle is a peak"
        yield "Kmax", f"for {high} MPa, which one wave in 90 passes"
        if 0.001 < (summary.fracture_probability or 0) < 0.999:
            yield "Chance of fracture", f"{summary.fracture_probability:.1%}, before the end"
    else:
        yield "Load", f"{summary.load}, from {low} to {high} MPa"
    if summary.limit_stress:
        yield "Limit stress", f"{significant(summary.limit_stress)} MPa"
    if summary.factors:
        yield "In these stresses", factors_line(summary.factors).removeprefix("; ")
    yield "Law, geometry", f"{summary.law}, {summary.geometry}"
    yield "Retardation", summary.retardation
    counted = summary.load in ("signal", "psd", "spectrum")
    yield (
        "Method",
        f"{summary.method}, counting by {summary.counting}" if counted else summary.method,
    )
