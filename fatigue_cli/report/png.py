"""A page as one PNG: its map under its verdict, or else a sheet of its charts."""

from collections.abc import Sequence
from math import ceil
from textwrap import fill
from typing import BinaryIO

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fatigue_cli.formats.text import printable
from fatigue_cli.model.errors import InputError
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import Chart
from fatigue_cli.report.columns import numeric_columns
from fatigue_cli.report.content import HotSpots, Map
from fatigue_cli.report.document import Part, Report
from fatigue_cli.report.pictures import colours
from fatigue_cli.report.pictures.colours import GREEN, GREY, INK, RED
from fatigue_cli.report.pictures.map_views import MOST_LABELS, draw_views
from fatigue_cli.report.pictures.painted import Painted
from fatigue_cli.report.pictures.plot import draw_chart, label_dots
from fatigue_cli.report.pictures.style import house_style, short

_WIDTH, _MAP_HEIGHT, _CHART_HEIGHT, _HEADING, _DPI = 12.0, 6.6, 4.4, 0.95, 130
_PLACE_COLUMNS = 3
"""Of a table of hot spots: the rank, the point and its position."""


def write(report: Report, file: BinaryIO) -> None:
    (part,) = report.parts
    maps = [block for block in part.page.blocks if isinstance(block, Map)]
    charts = [block for block in part.page.blocks if isinstance(block, Chart)]
    if not maps and not charts:
        raise InputError(part.name, "it has no mesh and no chart to draw", "Write .html or .md.")
    with house_style():
        figure = _map_sheet(part, maps[0]) if maps else _chart_sheet(part, charts)
        figure.savefig(file, format="png")


def write_figure(part: Part, block: Map | Chart, file: BinaryIO) -> None:
    with house_style():
        if isinstance(block, Map):
            figure = _map_sheet(part, block)
        else:
            figure = _charts([block], (10.0 if block.wide else 7.0, 4.8), 1.0)
        figure.savefig(file, format="png")


def _chart_sheet(part: Part, charts: Sequence[Chart]) -> Figure:
    height = _HEADING + (6.0 if len(charts) == 1 else _CHART_HEIGHT * ceil(len(charts) / 2))
    figure = _charts(charts, (_WIDTH, height), 1 - _HEADING / height)
    _heading(figure, part)
    return figure


def _charts(charts: Sequence[Chart], inches: tuple[float, float], top: float) -> Figure:
    figure = Figure(inches, _DPI, facecolor="white", layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=[1 - top + 1e-6, top], hspace=0)
    across = min(len(charts), 2)
    panels = figure.add_subfigure(grid[1]).subfigures(ceil(len(charts) / across), across, False)
    figure.get_layout_engine().set(w_pad=0.15, h_pad=0.08)  # type: ignore[union-attr, call-arg]
    drawn = []
    for panel, chart in zip(panels.flat, charts, strict=False):
        panel.suptitle(short(chart.title, 64), x=0.03, ha="left", weight="bold", size=11.5)
        if chart.caption:
            caption = fill(printable(chart.caption), int(14 * inches[0] / across))
            panel.supxlabel(caption, x=0.03, ha="left", size=8.5, c=GREY)
        drawn.append(draw_chart(panel, chart))
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for axes, chart in zip(drawn, charts, strict=True):
        label_dots(axes, chart)
    return figure


def _map_sheet(part: Part, block: Map) -> Figure:
    figure = Figure((_WIDTH, _MAP_HEIGHT), _DPI, facecolor="white")
    painted = Painted(part.result, block)
    draw_views(figure, painted, (0.01, 0.13, 0.64, 0.72), (0.675, 0.385, 0.305, 0.44))
    _heading(figure, part)
    _ranking(figure, part, painted)
    _key(figure, painted)
    return figure


def _heading(figure: Figure, part: Part) -> None:
    page, inch = part.page, 1 / figure.get_figheight()
    left = 0.105 if page.verdict else 0.02
    if page.verdict:
        badge = {"boxstyle": "round,pad=0.35", "color": GREEN if page.verdict == "pass" else RED}
        word = page.verdict.upper()
        figure.text(0.025, 1 - 0.46 * inch, word, size=17, weight="bold", c="white", bbox=badge)
    headline = short(numbers.sentence(page.headline), 100)
    size = 15 if len(headline) < 62 else 11
    figure.text(left, 1 - 0.36 * inch, headline, size=size, weight="bold")
    figure.text(left, 1 - 0.64 * inch, short(".  ".join(page.lines), 135), c=GREY, size=10)
    if part.warnings:
        warned = f"Warnings in the report: {len(part.warnings)}"
        figure.text(0.98, 1 - 0.2 * inch, warned, ha="right", c=RED)


def _ranking(figure: Figure, part: Part, painted: Painted) -> None:
    """Each spot's value, and the first column of its table that says more of it in words."""
    block, blocks = painted.block, part.page.blocks
    words = [""] * (1 + len(block.spots))
    if block is next(candidate for candidate in blocks if isinstance(candidate, Map)):
        for table in blocks:
            if isinstance(table, HotSpots):
                in_words = [k for k, numeric in enumerate(numeric_columns(table)) if not numeric]
                if column := next((k for k in in_words if k >= _PLACE_COLUMNS), None):
                    words = [table.headers[column], *(str(row[column]) for row in table.rows)]
    rows = [("#", "Point", short(block.key.replace("_", " ").capitalize(), 9), words[0])]
    spots = zip(block.spots[:MOST_LABELS], painted.spot_values, words[1:], strict=False)
    for rank, (spot, value, word) in enumerate(spots, start=1):
        rows.append((str(rank), short(spot.label, 9), value, word))
    for line, row in enumerate(rows if block.spots else ()):
        for left, cell in zip((0.677, 0.697, 0.762, 0.83), row, strict=True):
            figure.text(left, 0.325 - 0.047 * line, short(cell, 24), c=INK if line else GREY)


def _key(figure: Figure, painted: Painted) -> None:
    labels, axes = painted.labels, figure.add_axes((0.05, 0.06, 0.46, 0.025), yticks=[])
    axes.imshow(np.linspace(0, 1, 256)[None], colours.HEAT, aspect="auto", extent=(0, 1, 0, 1))
    axes.set_xticks(np.linspace(0, 1, len(labels)), labels)
    axes.text(0, 1.6, short(painted.block.title, 44))
    if (limit := painted.limit_level) is not None:
        axes.plot([limit] * 2, [0, 1.5], c=INK, lw=2, clip_on=False, scalex=False, scaley=False)
        axes.text(limit, 1.7, "limit", ha="center", weight="bold")
    marks = [Patch(color=colour, label=label) for label, colour in painted.marks.items()]
    if marks:
        figure.legend(handles=marks, loc=(0.53, 0.03))
