"""Markdown, for a CI job's summary or a merge request. The long tables are folded away."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO
from urllib.parse import quote

from fatigue_cli.formats.text import printable
from fatigue_cli.report.charts import Bars, Chart
from fatigue_cli.report.columns import numeric_columns
from fatigue_cli.report.content import Alarm, Block, Facts, HotSpots, Map, Page, Share, Table, Text
from fatigue_cli.report.document import Part, Report
from fatigue_cli.report.numbers import acceptance, sentence, significant
from fatigue_cli.report.provenance import provenance
from fatigue_cli.report.working import Steps

_BADGES = {"pass": "✅ PASS: ", "fail": "❌ FAIL: ", None: ""}
_MARKUP = re.compile(r"[\\`*\[\]|~$#!@]|(?<![^\W_])_|_(?![^\W_])|:(?=\S)|(?<=www)\.")
_LIST_START = re.compile(r"^(\d*)([-+=.)])(?= |[-=]*$)")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_BAR_WIDTH, _LONGEST_OPEN_TABLE = 12, 15


def write(report: Report, file: BinaryIO) -> None:
    paragraphs = [f"# {_text(report.title)}"]
    if report.several:
        paragraphs += [*_opening(report.overview), *_blocks(report.overview.blocks, report)]
    for part in report.parts:
        paragraphs += [f"## {_text(part.name)}", *_part(part, report)]
    paragraphs += _sign_off(report)
    file.write(("\n\n".join(paragraphs) + "\n").encode())


def _part(part: Part, report: Report) -> Iterator[str]:
    yield from _opening(part.page)
    if part.comparison:
        yield _text(part.comparison.line)
    for gate in part.gates:
        yield f"{'✅' if gate.passed else '❌'} **Gate** {_text(f'{gate.name}: {gate.message}')}"
    for finding in part.warnings:
        yield f"> ⚠️ **{finding.level.capitalize()}:** {_text(finding.message)} `{finding.code}`"
    for finding in part.accepted:
        yield f"> {_text(acceptance(finding))}"
    yield from _blocks(part.page.blocks, report)
    closing = [*(Text(note) for note in part.notes), *provenance(part)]
    yield from _folded("Notes and provenance", _blocks(closing, report))


def _sign_off(report: Report) -> Iterator[str]:
    accepted = [
        (finding.code, f"{part.name}: {finding.message}", finding.accepted)
        for part in report.parts
        for finding in part.accepted
    ]
    if accepted:
        table = Table("Accepted findings", ("Code", "Finding", "Reason"), accepted)
        yield from _table(table, report, fold=False)
    rows = [(role, "", "", "") for role in ("Prepared", "Checked", "Approved")]
    yield "#### Sign-off"
    yield _grid(("Role", "Name", "Signature", "Date"), [False] * 4, rows)


def _opening(page: Page) -> Iterator[str]:
    yield f"### {_BADGES[page.verdict]}{_text(sentence(page.headline))}"
    yield from map(_text, page.lines)
    if figures := page.figures:
        cells = [
            f"**{_text(f.value)}**" + (f" ({_text(f.note)})" if f.note else "") for f in figures
        ]
        yield _grid([_text(figure.name) for figure in figures], [False] * len(cells), [cells])


def _blocks(blocks: Iterable[Block], report: Report, fold: bool = True) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Text):
            yield f"**{_text(block.text)}**" if block.strong else _text(block.text)
        elif isinstance(block, Facts):
            yield f"#### {_text(block.title)}"
            yield "\n".join(f"- **{_text(name)}:** {_cell(value)}" for name, value in block.pairs)
        elif isinstance(block, Table):
            yield from _table(block, report, fold)
        else:
            yield from _figure(block, report)


def _figure(block: Chart | Map, report: Report) -> Iterator[str]:
    """Its picture, if one was written. A bar chart also reads well as a table."""
    if link := report.links.get(id(block)):
        yield f"![{_text(block.title)}]({quote(link)})"
    elif isinstance(block, Chart):
        for bars in (layer for layer in block.layers if isinstance(layer, Bars)):
            values = bars.labels or [significant(value) for value in bars.values]
            rows = list(zip(bars.categories, values, strict=True))
            title = ": ".join(filter(None, (block.title, bars.name)))
            yield from _table(Table(title, (block.y.label, block.x.label), rows), report)


def _table(table: Table, report: Report, fold: bool = True) -> Iterator[str]:
    rows = [[_cell(cell) for cell in row] for row in table.rows]
    body = [_grid([_text(header) for header in table.headers], numeric_columns(table), rows)]
    body += [_text(table.caption)] if table.caption else []
    if fold and len(rows) > _LONGEST_OPEN_TABLE and not isinstance(table, HotSpots | Steps):
        yield from _folded(table.title, body)
    else:
        yield from (f"#### {_text(table.title)}", *body)
    if isinstance(table, HotSpots):
        # A job's summary may be 1 MiB at most, so each of several results has only its worst.
        for rank, check in enumerate(table.checks[: 1 if report.several else None], start=1):
            yield from _folded(f"Hot spot {rank} in full", _blocks(check, report, fold=False))


def _grid(headers: Sequence[str], numeric: Sequence[bool], rows: Iterable[Sequence[str]]) -> str:
    rule = ["--:" if right else ":--" for right in numeric]
    return "\n".join(f"| {' | '.join(row)} |" for row in (headers, rule, *rows))


def _folded(title: str, paragraphs: Iterable[str]) -> Iterator[str]:
    if inside := list(paragraphs):
        summary = printable(title).translate(_ENTITIES)
        yield from (f"<details><summary>{summary}</summary>", *inside, "</details>")


def _cell(cell: object) -> str:
    if isinstance(cell, Share):
        return f"{'█' * round(_BAR_WIDTH * cell.fraction)} {cell}".strip()
    return f"**{_text(cell)}**" if isinstance(cell, Alarm) else _text(cell)


def _text(text: object) -> str:
    """With nothing left that Markdown or HTML would act on."""
    escaped = _MARKUP.sub(r"\\\g<0>", printable(str(text)).strip()).translate(_ENTITIES)
    return escaped if escaped == "-" else _LIST_START.sub(r"\1\\\2", escaped)
