"""Every map and chart of a report as a PNG file of its own."""

import re
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import BinaryIO, NamedTuple

from fatigue_cli.report.charts import Chart
from fatigue_cli.report.content import Block, HotSpots, Map
from fatigue_cli.report.document import Part, Report
from fatigue_cli.report.png import write_figure

_OF_THIS_RUN = re.compile(r",? (with the cycles )?at (point|node|element) \S*\d.*")


class Figure(NamedTuple):
    part: Part
    block: Map | Chart


def write(figure: Figure, file: BinaryIO) -> None:
    write_figure(*figure, file)


def figures_by_name(report: Report) -> dict[str, Figure]:
    """A name leaves out the worst point, so that it is the same from run to run."""
    named: dict[str, Figure] = {}
    for part in report.parts:
        for block in _figures(part.page.blocks):
            whose = f"{Path(part.name).stem[:60]} " if report.several else ""
            title = _OF_THIS_RUN.sub("", block.title)[:60] + (
                " map" if isinstance(block, Map) else ""
            )
            stem = "-".join(re.findall(r"[a-z0-9]+", (whose + title).lower())) or "figure"
            names = (f"{stem}-{turn}.png" if turn > 1 else f"{stem}.png" for turn in count(1))
            named[next(name for name in names if name not in named)] = Figure(part, block)
    return named


def _figures(blocks: Iterable[Block]) -> Iterator[Map | Chart]:
    for block in blocks:
        if isinstance(block, Map | Chart):
            yield block
        elif isinstance(block, HotSpots):
            for check in block.checks:
                yield from _figures(check)
