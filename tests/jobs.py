"""Run a job on a chosen engine."""

from fatigue_cli.analyses.registry import COMMANDS, load
from fatigue_cli.analyses.runner import job_of
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.sources import Sources


def run_on(engine, command, *inputs, **options):
    job, _ = job_of(command, options | {"inputs": inputs})
    with Sources(digests=False) as sources:
        return load(COMMANDS[command].run)(job, Run(sources, engine))
