"""What surrounds every analysis: its inputs, its outputs, its progress, and what it prints."""

import shlex
import sys
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import BinaryIO

import click

from fatigue_cli.cli import printing
from fatigue_cli.cli.messages import tell
from fatigue_cli.cli.progress_bar import ProgressBar
from fatigue_cli.formats.outputs import WRITERS, Outputs, Writer
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json, Result


class Job(ExitStack):
    def __init__(
        self, form: str | None, outputs: Sequence[str], writers: Mapping[str, Writer] = WRITERS
    ) -> None:
        super().__init__()
        self._form, self._outputs = form, Outputs(outputs, writers)
        if self._outputs.streams and form:
            raise InputError("--format", "-o - takes standard output", "Leave one of them out.")
        if self._outputs.streams and sys.stdout is not None and sys.stdout.isatty():
            raise InputError("-o -", "a terminal cannot show HDF5", "Pipe it, or name a file.")
        self.command = shlex.join(["fatigue", *click.get_current_context().obj])
        stored = self._outputs.keep_provenance
        self.sources = self.enter_context(Sources(self._outputs.paths, digests=stored))
        self.progress = ProgressBar()
        self.callback(self.progress.close)

    def deliver(self, result: Result, summary: Json, page: str, records: Sequence[Json]) -> None:
        """Write the outputs, then print the summary as `printing.show` does, then the warnings."""
        self.sources.require_unchanged()
        self._outputs.write(result, self.progress, self._send)
        self.progress.close()
        if not self._outputs.streams:
            printing.show(summary | {"outputs": self._outputs.names}, self._form, page, records)
        for warning in summary["warnings"]:
            tell("warning", warning)

    def _send(self, file: BinaryIO) -> None:
        self.progress.close()
        printing.send(file)
