"""A page for a terminal. Users' names go in as text, never as markup."""

from collections.abc import Iterator, Sequence

import rich.table
import rich.text
from rich import box
from rich.console import RenderableType
from rich.rule import Rule

from fatigue_cli.formats.text import printable
from fatigue_cli.report.columns import numeric_columns
from fatigue_cli.report.content import Alarm, Block, Facts, Page, Share, Table, Text
from fatigue_cli.report.document import Report
from fatigue_cli.report.numbers import acceptance

Parts = Iterator[RenderableType]

_BAR_WIDTH = 16


def render(report: Report, outputs: Sequence[str]) -> Parts:
    if report.given_title:
        yield _line(report.given_title, "bold underline")
    for part in report.parts:
        if report.several:
            yield Rule(_line(part.name, "bold"), align="left", style="dim")
        yield from _page(part.brief)
        if part.comparison:
            facts, *others = part.comparison.blocks
            for block in (facts, Text(part.comparison.line, strong=True), *others):
                yield from _block(block)
        yield _line("")
        yield from (_line(acceptance(finding)) for finding in part.accepted)
        for note in part.notes:
            yield _line(note, "dim")
        if report.stored:
            record = part.result.provenance
            made = f"Computed {record['created']} by {record['program']} {record['version']}"
            yield _line(made, "dim")
            yield _line(f"  {record['command']}", "dim")
        if report.several:
            yield _line("")
    if report.several:
        yield Rule(style="dim")
        yield from _page(report.overview)
    if outputs:
        yield _line(f"Wrote {', '.join(outputs)}")


def _page(page: Page) -> Parts:
    headline = _line(page.headline, "bold")
    if page.verdict:
        colour = "green" if page.verdict == "pass" else "red"
        badge = (f" {page.verdict.upper()} ", f"bold reverse {colour}")
        headline = rich.text.Text.assemble(badge, " ", headline)
    yield headline
    yield from map(_line, page.lines)
    for figure in page.figures:
        note = f" ({figure.note})" if figure.note else ""
        yield _line(f"{figure.name}: {figure.value}{note}")
    for block in page.blocks:
        yield from _block(block)


def _block(block: Block) -> Parts:
    if isinstance(block, Text):
        yield _line(block.text, "dim" if block.quiet else "bold" if block.strong else "")
    elif isinstance(block, Facts):
        yield from _title(block.title)
        grid = rich.table.Table.grid(padding=(0, 2))
        grid.add_column(style="dim", overflow="fold")
        grid.add_column(overflow="fold")
        for pair in block.pairs:
            grid.add_row(*map(_cell, pair))
        yield grid
    elif isinstance(block, Table):
        yield from _title(block.title)
        yield _table(block)
        if block.caption:
            yield _line(block.caption, "dim")


def _title(title: str) -> Parts:
    yield _line("")
    if title:
        yield _line(title, "bold cyan")


def _table(table: Table) -> RenderableType:
    """Where room is short, words wrap first. A number may fold, but is never cut."""
    grid = rich.table.Table(
        box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False
    )
    barred = [
        any(isinstance(cell, Share) for cell in column) for column in zip(*table.rows, strict=True)
    ]
    for k, (header, numeric) in enumerate(zip(table.headers, numeric_columns(table), strict=True)):
        grid.add_column(_line(header), justify="right" if numeric else "left", overflow="fold")
        if table.rows and barred[k]:
            grid.add_column(max_width=_BAR_WIDTH, overflow="crop")
    for row in table.rows:
        pairs = zip(row, barred, strict=True)
        grid.add_row(*(text for cell, bar in pairs for text in [_cell(cell), *[_bar(cell)] * bar]))
    return grid


def _bar(cell: object) -> rich.text.Text:
    return _line("█" * round(_BAR_WIDTH * cell.fraction) if isinstance(cell, Share) else "")


def _cell(cell: object) -> rich.text.Text:
    return _line(str(cell), "bold red" if isinstance(cell, Alarm) else "")


def _line(text: str, style: str = "") -> rich.text.Text:
    return rich.text.Text(printable(text), style)
