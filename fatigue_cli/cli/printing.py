"""Standard output: a table, one strict JSON document, CSV, or the bytes of a result file."""

import csv
import io
import json
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO

from fatigue_cli.cli.messages import abandon
from fatigue_cli.formats.text import spreadsheet_text
from fatigue_cli.model.errors import OutputError
from fatigue_cli.model.result import Json


def show(summary: Json, form: str | None, page: str, records: Sequence[Json]) -> None:
    """`page` names a function of report.terminal. `records` are the rows of the CSV."""
    with _standard_output() as stream:
        form = form or ("table" if stream.isatty() else "json")
        if form == "table":
            text = _table(summary, page).encode(sys.stdout.encoding, errors="replace")
        elif form == "json":
            text = json.dumps(summary, indent=2, allow_nan=False).encode() + b"\n"
        else:
            text = _csv(records).encode()
        _write_all(stream, text)


def send(file: BinaryIO) -> None:
    with _standard_output() as stream:
        while piece := file.read(2**20):
            _write_all(stream, piece)


def _write_all(stream: BinaryIO, content: bytes) -> None:
    """With PYTHONUNBUFFERED, as in many containers, one call may write only a part."""
    left = memoryview(content)
    while left:
        left = left[stream.write(left) or 0 :]


def _table(summary: Json, page: str) -> str:
    from rich.console import Console

    from fatigue_cli.report import terminal

    width = None if sys.stdout.isatty() else shutil.get_terminal_size((120, 24)).columns
    console = Console(width=width, highlight=False)
    with console.capture() as captured:
        for part in getattr(terminal, page)(summary):
            console.print(part)
    return captured.get()


def _csv(records: Sequence[Json]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerows(records[:1])
    writer.writerows(map(_cell, record.values()) for record in records)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, list):
        value = " / ".join(value)
    if isinstance(value, str):
        return spreadsheet_text(value)
    return int(value) if isinstance(value, bool) else value


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    """A reader that has had enough, such as `head`, is no fault."""
    if sys.stdout is None:
        raise OutputError("standard output", "it is closed", "Send it to a file or a pipe.")
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        abandon(sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            cause = f"cannot write it: {str(error.strerror).lower()}"
            raise OutputError("standard output", cause, "Make room on the disk.") from None
