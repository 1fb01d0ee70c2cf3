"""A life under random stress: at one place, or at the worst point of a map."""

from collections.abc import Iterator
from importlib import import_module

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.spectral import (
    Rate,
    SpectralMapSummary,
    SpectralSpot,
    SpectralSummary,
)
from fatigue_cli.report import field, mesh_trust, notch, numbers, welds
from fatigue_cli.report.content import Block, Facts, HotSpots, KeyFigure, Map, Measure, Page, Table
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.kinds.spectral import basis
from fatigue_cli.report.kinds.spectral.charts import CHECKS, methods_chart
from fatigue_cli.report.numbers import significant
from fatigue_cli.report.psd_chart import psd_chart

_WORKING = f"{__name__}.working"
"""By its name, so that a terminal does not wait for the compiler."""
_SPOT_COLUMNS = ("rank", "point", "x", "y", "z", "damage", "life_seconds", "rms", "crossing_rate")


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(SpectralSummary)
    mapped = summary if isinstance(summary, SpectralMapSummary) else None
    headline = f"Life {duration(summary.life_seconds)} by {summary.method}"
    if summary.correction != "none":
        headline += f" with the correction {summary.correction}"
    lines = [f"{summary.material}{factors_line(summary.factors)}"]
    measure = Measure("life", summary.life_seconds, True, None, summary.static_failure)
    lines += welds.lines(summary.welds)
    quantity = _quantity(summary)
    if summary.max_damage is not None:
        lines.insert(0, headline)
        highest = summary.max_damage if summary.max_usage is None else summary.max_usage
        headline = f"{quantity} {numbers.damage(highest)} (limit 1)"
        if mapped:
            headline = f"worst {headline} at {mapped.location} {mapped.critical_label}"
            lines += [
                *field.load_factor_lines(mapped),
                *mesh_trust.lines(mapped),
                *notch.lines(mapped),
            ]
        headline += f" in {duration(summary.duration)}"
        if summary.max_usage:
            headline += welds.against_its_limit(summary.welds, summary.max_usage)
        key = quantity if mapped else None
        measure = Measure(quantity, highest, False, key, summary.static_failure)
    return Page(
        "Fatigue under random load",
        f"static failure; {headline}" if summary.static_failure else headline,
        _blocks(result, full),
        summary.verdict,
        lines,
        _figures(summary) if full else (),
        measure,
        field.region_cases(mapped, quantity) if mapped else (),
    )


def records(result: Result) -> list[Json]:
    """A map's hot spots if it has any, else the methods."""
    summary = result.summary_as(SpectralSummary)
    if isinstance(summary, SpectralMapSummary) and summary.hot_spots:
        last = [key for key in field.LAST_COLUMNS if key in summary.hot_spots[0].as_json()]
        columns = (*_SPOT_COLUMNS, *last)
        return [{key: getattr(spot, key) for key in columns} for spot in summary.hot_spots]
    return to_json(summary.methods)


def duration(seconds: float | None) -> str:
    if seconds is None:
        return "unlimited"
    hours = f" ({significant(seconds / 3600, 3)} h)" if seconds >= 3600 else ""
    return f"{significant(seconds)} s{hours}"


def _quantity(summary: SpectralSummary) -> str:
    return "damage" if summary.max_usage is None else "usage"


def _figures(summary: SpectralSummary) -> list[KeyFigure]:
    return [
        KeyFigure("Life", duration(summary.life_seconds), summary.method),
        KeyFigure("Damage per second", significant(summary.damage_per_second)),
        KeyFigure("RMS stress", f"{significant(summary.rms)} MPa"),
        KeyFigure("Irregularity", f"{summary.irregularity:.3f}", "1 is a narrow band"),
    ]


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary, at = result.summary_as(SpectralSummary), ""
    if isinstance(summary, SpectralMapSummary):
        at = f" at point {summary.critical_label}"
        failed = "static_failure" if summary.static_failures else None
        yield Map(
            _quantity(summary).capitalize(),
            _quantity(summary),
            spots=summary.hot_spots,
            failed=failed,
        )
        if summary.hot_spots:
            yield _hot_spots(summary.hot_spots)
    if full:
        yield basis.asked(summary, duration(summary.life_seconds), duration(summary.duration))
    if isinstance(summary, SpectralMapSummary):
        yield from mesh_trust.tables(summary) if full else ()
        yield from field.region_tables(summary, _quantity(summary))
        yield from notch.blocks(result, full)
    yield from welds.blocks(summary.welds, full)
    if full:
        yield psd_chart(f"Stress PSD{at}", result.details["psd"], summary.crossing_rate)
        if chart := methods_chart(summary):
            yield chart
    yield _methods(summary, at)
    if summary.corrections:
        yield _corrections(summary)
    if len(channels := summary.channels or []) > 1:
        rows = [(row.channel, significant(row.rms), _life(row)) for row in channels]
        yield Table("PSDs", ("Channel", "RMS, MPa", "Life, s"), rows)
    yield Facts(f"The stress{at}", list(_facts(summary)))
    if full:
        yield from import_module(_WORKING).worked_point(result, at)
        yield from basis.blocks(result)


def _hot_spots(spots: list[SpectralSpot]) -> HotSpots:
    columns = {
        "Damage": [field.judged_cell(spot.damage, spot.static_failure) for spot in spots],
        "Life, s": [_life(spot) for spot in spots],
        "RMS, MPa": [significant(spot.rms) for spot in spots],
        "Crossings, Hz": [significant(spot.crossing_rate) for spot in spots],
    }
    if spots[0].usage is not None:
        columns["Usage"] = [field.judged_cell(spot.usage or 0.0) for spot in spots]
    return field.hot_spots(spots, columns)


def _methods(summary: SpectralSummary, at: str) -> Table:
    listed: list[tuple[str, Rate, str]] = [
        (row.method, row, "" if row.in_range else "out of range") for row in summary.methods
    ]
    if simulated := summary.simulation:
        error = (simulated.standard_error or 0) / (simulated.damage_per_second or 1)
        listed.append((CHECKS["simulation"], simulated, f"±{error:.1%}, {simulated.cycles} cycles"))
    if counted := summary.rainflow:
        listed.append((CHECKS["rainflow"], counted, f"{counted.cycles} cycles"))
    rows = [
        (
            name,
            significant(row.damage_per_second),
            _life(row),
            numbers.fixed(getattr(row, "delta", None), 3),
            remark,
        )
        for name, row, remark in listed
    ]
    headers = ("Method", "Damage/s", "Life, s", "δ", "")
    return Table(f"Methods{at}", headers, rows, "δ is the life over the narrow-band life.")


def _corrections(summary: SpectralSummary) -> Table:
    rows = [
        (row.correction, numbers.fixed(row.gamma, 3), _life(row), row.why_not or "")
        for row in summary.corrections or ()
    ]
    gamma = "\N{GREEK SMALL LETTER GAMMA}"
    caption = f"{gamma} is the damage over that of a Gaussian stress with the same PSD."
    title = f"Non-Gaussian corrections to {summary.method}"
    return Table(title, ("Correction", gamma, "Life, s", ""), rows, caption)


def _facts(summary: SpectralSummary) -> Iterator[tuple[str, object]]:
    if isinstance(summary, SpectralMapSummary):
        yield "Reduction", summary.reduction
    yield "RMS", f"{significant(summary.rms)} MPa"
    if summary.mean:
        yield "Mean", f"{significant(summary.mean)} MPa, by the rule {summary.mean_stress}"
    yield "Up-crossings", f"{significant(summary.crossing_rate)} a second"
    yield "Peaks", f"{significant(summary.peak_rate)} a second"
    yield "Irregularity", f"{summary.irregularity:.4f}"
    if shape := summary.distribution:
        yield "Skewness, kurtosis", f"{shape.skewness:z.3f}, {shape.kurtosis:.3f}"


def _life(row: Rate) -> str:
    endless = row.life_seconds is None and row.damage_per_second is not None
    return "unlimited" if endless else significant(row.life_seconds)
