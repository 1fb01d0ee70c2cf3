"""The cycles of a measured signal."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.inputs import RainflowSummary
from fatigue_cli.report import basis, numbers, requirement, welds
from fatigue_cli.report.charts import Axis, Chart, Field, Line
from fatigue_cli.report.content import Block, KeyFigure, Measure, Page, Table
from fatigue_cli.report.numbers import significant

_MOST_ROWS = 20
_MOST_BINS_AS_TEXT = 16
_RESIDUES = {"half": "leaves half cycles", "repeat": "is closed, as in a block that repeats"}


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(RainflowSummary)
    unit = f" {summary.unit}" if summary.unit else ""
    lines = [f"{summary.samples} samples from {summary.minimum:.6g} to {summary.maximum:.6g}{unit}"]
    lines.append(f"The residue {_RESIDUES[summary.residue]}")
    if (summary.stretches or 0) > 1:
        lines.append(f"{summary.stretches} stretches between gaps are each counted by itself")
    if summary.gate:
        lines.append(
            f"A gate of {summary.gate:.6g}{unit} leaves out {summary.gated_cycles:.12g} cycles"
        )
    figures = [
        KeyFigure(
            f"Equivalent range, slope {load.slope:g}",
            significant(load.range, 5) + unit,
            f"for {load.cycles:g} cycles",
        )
        for load in summary.equivalent_loads
    ]
    blocks = _blocks(summary, f",{unit}" if unit else "", full) if summary.total_cycles else ()
    headline = f"{summary.channel}: {summary.total_cycles:.12g} cycles"
    if summary.max_damage is None:
        return Page("Rainflow count", headline, blocks, lines=lines, figures=figures)
    return _of_a_weld(
        result, Page("Rainflow count", headline, blocks, lines=lines, figures=figures), full
    )


def _of_a_weld(result: Result, count: Page, full: bool) -> Page:
    summary = result.summary_as(RainflowSummary)
    quantity, is_broken = (
        "damage" if summary.max_usage is None else "usage",
        bool(summary.static_failure),
    )
    highest = getattr(summary, f"max_{quantity}")
    headline = f"{quantity} {numbers.damage(highest)} (limit 1)"
    if summary.max_usage:
        headline += welds.against_its_limit(summary.welds, highest)
    times = "once" if summary.repeats == 1 else f"{summary.repeats:g} times"
    blocks = [*welds.blocks(summary.welds, full), *count.blocks]
    if full:
        required = f"No more damage than the weld's code allows, if the signal occurs {times}."
        margin = requirement.damage_margin(highest, is_broken, quantity)
        blocks = [requirement.with_verdict(summary, required, margin), *blocks]
        blocks += basis.materials([result.provenance["material"]])
    return replace(
        count,
        headline=f"static failure; {headline}" if is_broken else headline,
        blocks=blocks,
        verdict=summary.verdict,
        lines=[*welds.lines(summary.welds), f"{count.headline}, which occur {times}", *count.lines],
        measure=Measure(quantity, highest, static_failure=is_broken),
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(RainflowSummary).cycles)


def _blocks(summary: RainflowSummary, unit: str, full: bool) -> Iterator[Block]:
    matrix, levels, listed = summary.matrix, summary.exceedance, summary.cycles[:_MOST_ROWS]
    counts = np.array(matrix.counts)
    shown = np.where(counts > 0, counts, np.nan)
    field = Field(matrix.mean_edges, matrix.range_edges, shown, "Cycles", log=True)
    yield Chart("Range-mean matrix", Axis(f"Mean{unit}"), Axis(f"Range{unit}"), [field])
    totals, ranges = [level.count for level in levels], [level.range for level in levels]
    line = Line([totals[0] / 2, *totals], [*ranges, ranges[-1]], steps=True)
    axes = Axis("Cycles with this range or more", log=True), Axis(f"Range{unit}", low=0)
    yield Chart("Exceedance", *axes, [line])
    if listed:
        others = summary.total_cycles - sum(cycle.count for cycle in listed)
        yield Table(
            "The largest cycles" if others else "Cycles",
            (f"Range{unit}", f"Mean{unit}", "Count"),
            [(f"{c.range:.6g}", f"{c.mean:.6g}", f"{c.count:.12g}") for c in listed],
            f"And {others:.12g} more, which JSON and CSV can list." if others else "",
        )
    if summary.total_cycles > _MOST_ROWS and len(counts) <= _MOST_BINS_AS_TEXT:
        edges, totals = matrix.range_edges, counts.sum(axis=1)
        rows = [
            (
                significant(edges[k]),
                significant(edges[k + 1]),
                f"{totals[k]:.12g}",
                f"{totals[k:].sum():.12g}",
            )
            for k in reversed(range(len(totals)))
        ]
        yield Table(f"Cycles by range{unit}", ("From", "To", "Cycles", "With all above"), rows)
