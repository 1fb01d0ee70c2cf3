"""The cycles of a measured signal."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.inputs import RainflowSummary
from fatigue_cli.report.charts import Axis, Chart, Field, Line
from fatigue_cli.report.content import Block, KeyFigure, Page, Table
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
    return Page("Rainflow count", headline, blocks, lines=lines, figures=figures)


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
