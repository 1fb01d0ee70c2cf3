"""What the shell adds to a job: its outputs, its progress bar, its gates and what it prints."""

import shlex
import sys
from contextlib import closing
from typing import BinaryIO

import click

from fatigue_cli.analyses.file_options import spectrum_options_schema
from fatigue_cli.analyses.runner import Runner, job_of
from fatigue_cli.cli import printing
from fatigue_cli.cli.messages import tell
from fatigue_cli.cli.progress_bar import ProgressBar
from fatigue_cli.formats.json_schemas import schema_text
from fatigue_cli.formats.outputs import Outputs
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json
from fatigue_cli.report import outputs as report_outputs
from fatigue_cli.report.document import Part, Report, name_for
from fatigue_cli.report.gates import findings_gate, limit_gate, margin_gate

GATE_FAILED = 1


class Shell:
    """It takes its own options out of a command's, and checks them before any work is done."""

    def __init__(self, command: str, options: Json, has_outputs: bool = True) -> None:
        self.form, self.names = options.pop("form", None), options.pop("outputs", ())
        self.outputs = Outputs(self.names, report_outputs.writers_for(command))
        self.has_outputs = has_outputs
        if self.outputs.streams and self.form:
            raise InputError("--format", "-o - takes standard output", "Leave one of them out.")
        if self.outputs.streams and sys.stdout is not None and sys.stdout.isatty():
            raise InputError("-o -", "a terminal cannot show HDF5", "Pipe it, or name a file.")

    def deliver(self, report: Report, document: Json, progress: ProgressBar) -> None:
        """`document` is the JSON for standard output."""

        def send(file: BinaryIO) -> None:
            progress.close()
            printing.send(file)

        report_outputs.write(self.outputs, report, progress, send)
        progress.close()
        if not self.outputs.streams:
            written = {"outputs": self.outputs.names} if self.has_outputs else {}
            printing.present(report, document | written, self.form, self.outputs.names)


def command_line() -> str:
    return shlex.join(["fatigue", *click.get_current_context().obj])


def run_command(command: str, options: Json, has_outputs: bool) -> int:
    shell, fail_above = Shell(command, options, has_outputs), options.pop("fail_above", None)
    least_factor = options.pop("min_load_factor", None)
    job, resources = job_of(command, options)
    runner = Runner(job, resources, shell.outputs.paths, shell.outputs.keep_provenance)
    with runner, closing(ProgressBar()) as progress:
        result = runner.run(command_line(), shell.names, progress)
        part = Part(name_for(result), result)
        if fail_above is not None:
            part.gates.append(limit_gate(part, fail_above))
        if least_factor is not None:
            part.gates.append(margin_gate(part, least_factor))
        if fail_on := result.provenance["run"].get("fail_on"):
            part.gates.append(findings_gate(part, fail_on))
        shell.deliver(report := Report([part]), result.summary.as_json(), progress)
        for kind, remark in runner.remarks():
            tell(kind, remark)
    return tell_outcome(report)


def print_schema(kind: str) -> None:
    options = spectrum_options_schema() if kind == "spectrum" else None
    click.echo(schema_text(kind, options), nl=False)


def tell_outcome(report: Report) -> int:
    for part in report.parts:
        whose = f"{part.name}: " if report.several else ""
        for finding in part.warnings:
            tell("warning", f"{whose}{finding.message} [{finding.code}]")
        for gate in part.failed_gates:
            tell("gate", whose + gate.message)
    return GATE_FAILED if any(part.failed_gates for part in report.parts) else 0
