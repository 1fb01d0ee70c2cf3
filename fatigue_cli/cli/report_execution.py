"""Run `fatigue report`. It stands apart, so that other commands need not load what it does."""

import os
from contextlib import closing
from pathlib import Path

from fatigue_cli.analyses.runner import Resources, Runner
from fatigue_cli.cli.execution import Shell, command_line, tell_outcome
from fatigue_cli.cli.progress_bar import ProgressBar
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Json
from fatigue_cli.report import outputs as report_outputs
from fatigue_cli.report.assembly import ReportJob, assemble, summary_of


def run_report(options: Json) -> int:
    shell, job = Shell("report", options), ReportJob.of(options)
    if len(job.inputs) > 1 and not job.sum:
        report_outputs.require_room_for_several(shell.names)
    runner = Runner(job, Resources(), shell.outputs.paths, shell.outputs.keep_provenance)
    with runner, closing(ProgressBar()) as progress:
        report = assemble(job, runner.sources, command_line())
        if job.figures is not None:
            _make_folder(job.figures)
            report_outputs.add_figures(shell.outputs, report, Path(job.figures))
        runner.sources.require_unchanged()
        shell.deliver(report, summary_of(report), progress)
    return tell_outcome(report)


def _make_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(folder, f"cannot make it: {error.strerror}", "Check the path.") from None
