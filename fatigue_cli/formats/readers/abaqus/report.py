"""Abaqus field output reports: frames, each with a table for every part or region."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fatigue_cli.formats.components import OUR_ORDER, Layout, order_of
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.named_arrays import Choice, choose_names
from fatigue_cli.formats.readers.abaqus.frames import kind_of_frame
from fatigue_cli.formats.readers.abaqus.headers import Column, columns_of, layer_name
from fatigue_cli.formats.readers.keyed import KeyedStep, Values, held, keyed_field
from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.scanning import SPACES, TEXT, scan, scan_pieces
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.points import Location, Points

_RULE = re.compile(rb"-+[ \r]*\n")
_LONG_RULE = b"\n" + b"-" * 12
_AFTER_ROWS = re.compile(
    r"\s*(Minimum|Maximum|Total|Field Output|Source|Step:|Frame:|Loc \d|\*{8}|Element|Node)"
)
_NO_VALUE = -1.2e250
"""Stands for the words No Value, which are not a NaN of the solver's."""


@dataclass(frozen=True)
class _Table:
    """`per_line` has more than one count where a page width folds each row."""

    frame: str
    region: str
    layers: dict[str, str]
    location: Location
    columns: tuple[Column, ...]
    per_line: tuple[int, ...]
    start: int
    end: int = 0


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    listing, name = Listing(source), source.name
    listing.require_last_line_end()
    tables = list(_tables(listing))
    before = listing.read(0, tables[0].start)
    after = listing.read(max(tables[-1].start, listing.size - 4096), listing.size)
    if (scan(before).counts > 1).any() or re.search(rb"Field Output|\*{8}", after):
        raise InputError(name, "its first or its last table is incomplete", EXPORT_AGAIN)
    columns = [column for table in tables for column in table.columns]
    fields = dict.fromkeys(column.field for column in columns if column.field)
    others = dict.fromkeys(column.component for column in columns)
    steps: list[KeyedStep] = []
    notes = []
    for field in choose_names(fields, choice, name, others, "Report S, with all its components."):
        by_frame = defaultdict(list)
        for table in tables:
            if any(column.field == field for column in table.columns):
                by_frame[table.frame].append(table)
        steps += [
            (frame, partial(_values, listing, frame_tables, field))
            for frame, frame_tables in by_frame.items()
        ]
        order = tuple(
            dict.fromkeys(column.component for column in columns if column.field == field)
        )
        notes.append(Layout(order, f'{name}, field "{field}"').note("as the file names them"))
    stress_field = replace(
        keyed_field(name, steps, may_repeat=True), notes=tuple(notes), shear="engineering"
    )
    if not re.search(rb"\n\s*\n|imum|Total", after):
        stress_field = stress_field.warning(
            "cut-file", f"{name} does not end in an empty line, as Abaqus ends it. Is it whole?"
        )
    return stress_field.with_kinds(kind_of_frame(frame) for frame, _ in steps)


def _tables(listing: Listing) -> Iterator[_Table]:
    """A long rule ends a header. The rows follow, then any footer, then the next table's titles."""
    with listing.searching() as text:
        rules, at = [], 0
        while (at := text.find(_LONG_RULE, at) + 1) and (rule := _RULE.match(text, at)):
            rules.append((at, rule.end()))
    table, headings = None, {"Step": "", "Frame": "", "ODB": ""}
    for rule, after in rules:
        first = max(table.start if table else 0, rule - 2**16)
        above = decode(listing.read(first, rule))
        header = re.search(r"(?:(?:\A|\n).*[A-Za-z@].*){1,2}\n\Z", above[-8192:])
        lines = [line for line in (header[0] if header else "").split("\n") if line.strip()]
        lines = lines if "@Loc" in "".join(lines[1:]) else lines[-1:]
        try:
            location, columns = columns_of(lines)
        except ValueError as fault:
            raise listing.fault(rule, f"the header above is not understood: {fault}") from None
        if table and location is None and above.count("\n") <= 2:
            folded = (*table.per_line, len(columns))
            table = replace(table, columns=(*table.columns, *columns), per_line=folded, start=after)
            continue
        if location is None or re.search(r"(?m)^Source [2-9]", above):
            remedy = "Report one frame at a time, as field output with its labels."
            raise listing.fault(rule, "the table has no labels, or several sources", remedy)
        if table:
            yield replace(table, end=rule)
        headings |= {
            key: " ".join(text.split())
            for key, text in re.findall(r"(?m)^ *(Step|Frame|ODB): *(.*)", above)
        }
        locs = re.findall(r"(?m)^Loc (\d+) : (.*)", above)
        layers = {loc: layer_name(text) if " : " in text else "" for loc, text in locs}
        regions = re.findall(r"Field Output reported .* for (?:part|region): *(.*\S)", above)
        table = _Table(
            ", ".join(
                filter(
                    None,
                    [re.split(r"[/\\]", headings["ODB"])[-1], headings["Step"], headings["Frame"]],
                )
            )
            or "the report",
            regions[-1] if regions else table.region if table else "",
            layers or (table.layers if table else {}),
            location,
            tuple(columns),
            (len(columns) + 1 + ("-" in location),),
            after,
        )
    if table is None:
        raise InputError(listing.name, "it has no table", "It may be cut short: report it again.")
    yield replace(table, end=listing.size)


def _with_stand_ins(text: bytes) -> bytes:
    """No line changes its length."""
    if b"N" not in text:
        return text
    return text.replace(b"No Value", b"NoValue ").replace(b"NoValue", b"-12e249")


def _rows(listing: Listing, table: _Table) -> Array:
    scanned = scan_pieces(map(_with_stand_ins, listing.pieces(table.start, table.end)), SPACES)
    others = np.flatnonzero(scanned.counts == TEXT)
    last = int(others[0]) if len(others) else len(scanned.counts)
    line = listing.line(table.start + int(scanned.starts[last])) if len(others) else b""
    if line and (
        not _AFTER_ROWS.match(line.decode("latin-1")) or (scanned.counts[last:] > 0).any()
    ):
        raise listing.not_numbers(table.start + int(scanned.starts[last]))
    filled = np.flatnonzero(scanned.counts > 0)
    wrong = np.flatnonzero(
        scanned.counts[filled] != np.tile(table.per_line, len(filled))[: len(filled)]
    )
    if len(wrong) or len(filled) % len(table.per_line) or not len(filled):
        at = table.start + int(scanned.starts[filled[wrong[0]] if len(wrong) else last])
        raise listing.fault(
            at, f"this row does not have the {sum(table.per_line)} numbers of its header"
        )
    return scanned.values.reshape(-1, sum(table.per_line))


def _values(listing: Listing, tables: list[_Table], field: str) -> list[Values]:
    """A report may have a table for each variable, and has a column for each layer of it."""
    gathered: dict[tuple[str, str], tuple[_Table, Array, list[str], list[Array]]] = {}
    for table in tables:
        rows, by_layer = _rows(listing, table), defaultdict(list)
        labels = listing.ids(rows[:, : -len(table.columns)].copy(), table.start)
        for place, column in enumerate(table.columns, labels.shape[1]):
            if column.field == field:
                by_layer[table.layers.get(column.loc) or column.loc].append(
                    (place, column.component)
                )
        for layer, columns in by_layer.items():
            _, known, names, parts = gathered.setdefault(
                (table.region, layer), (table, labels, [], [])
            )
            columns.sort(key=lambda candidate: " ".join(OUR_ORDER).find(candidate[1]))
            names += [name for _, name in columns]
            if len(set(names)) < len(names) or not np.array_equal(known, labels):
                remedy = (
                    "Report each frame once, in one order: Abaqus appends to a file by default."
                )
                cause = f"{table.frame} is reported again, or differently"
                raise listing.fault(table.start, cause, remedy)
            parts.append(rows.take([place for place, _ in columns], axis=1))
    return [_of_layer(listing, key[1], *candidate, field) for key, candidate in gathered.items()]


def _of_layer(
    listing: Listing,
    layer: str,
    table: _Table,
    labels: Array,
    components: list[str],
    parts: list[Array],
    field: str,
) -> Values:
    if not order_of(components):
        cause = f"{field} has only {' '.join(components)}"
        raise listing.fault(table.start, cause, "Report all of its components.")
    stored = np.hstack(parts) if len(parts) > 1 else parts[0]
    if (absent := stored == _NO_VALUE).any():
        labels, stored = (
            labels[~absent.all(axis=1)],
            np.where(absent, 0, stored)[~absent.all(axis=1)],
        )
    is_shell = not layer.isdigit() or len({column.loc for column in table.columns}) > 1
    layer = f"Loc{layer}" if layer.isdigit() else layer
    points = Points(
        table.location,
        labels[:, 0],
        True,
        within=labels[:, 1] if labels.shape[1] > 1 else None,
        layers=Labels.repeated([layer], [len(labels)]) if is_shell else None,
        parts=Labels.repeated([table.region.partition(".")[0]], [len(labels)])
        if table.region
        else None,
        own_axes=np.full(len(labels), is_shell),
    )
    return held(points, Layout(tuple(components), listing.name).tensors(stored))
