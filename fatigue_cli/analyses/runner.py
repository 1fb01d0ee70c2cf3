"""Run a job. The command line, the API, --resume and a cluster's workers all come through here."""

import json
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fatigue_cli.analyses.registry import COMMANDS, PREPARE, load
from fatigue_cli.assessment.job import Job
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.engine.cluster import Cluster
from fatigue_cli.engine.identity import Identity, program
from fatigue_cli.engine.journal import Journal
from fatigue_cli.engine.memory import peak_bytes
from fatigue_cli.engine.worker import BlockFunction, Recipe
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.validation import flag_of, validate_options
from fatigue_cli.model.allowance import Allowance, allowing
from fatigue_cli.model.errors import InputError, counted, suggest
from fatigue_cli.model.progress import Progress, silent
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.schema import Mistake, Section


def _bytes(typed: object) -> int:
    """With its unit, since a bare number could be bytes or megabytes."""
    size = re.fullmatch(r"(\d{1,9}(?:\.\d*)?) *([kmgt])(i)?b?", str(typed).strip().lower())
    if not size or not float(size[1]):
        raise Mistake(f"{typed} is no size", "Write it as in 800MB, 1.5GB or 2GiB.")
    return int(float(size[1]) * (1024 if size[3] else 1000) ** (1 + "kmgt".index(size[2])))


class Resources(Section):
    """Where and how a job runs. None of this changes its result."""

    threads: Annotated[int, Field(ge=1, le=1024)] | None = None
    memory: Annotated[int, BeforeValidator(_bytes)] | None = None
    resume: bool = False
    scheduler: str | None = None


def job_of(command: str, options: Json) -> tuple[Job, Resources]:
    """From all the options of a call."""
    options = dict(options)
    if command == "loads" and options.pop("rainflow", False):
        command = "loads --rainflow"
    if command not in COMMANDS:
        raise InputError(
            command, "it is no command that gives a result", suggest(command, COMMANDS)
        )
    allowed = Resources.model_fields if command in PREPARE else ["threads"]
    resources = validate_options(Resources, {key: options.pop(key, None) for key in allowed})
    return load(COMMANDS[command].job).of(options), resources


def job_from_json(content: Json) -> Job:
    options = dict(content)
    return job_of(options.pop("command"), options)[0]


class Runner(ExitStack):
    """The job's files stay open until the `with` block ends. None may be among the `outputs`."""

    def __init__(
        self, job: Job, resources: Resources, outputs: Iterable[Path] = (), digests: bool = True
    ) -> None:
        super().__init__()
        self._job, self._resources, self._outputs = job, resources, list(outputs)
        self._journal: Journal | None = None
        self.enter_context(allowing(Allowance(resources.threads, resources.memory)))
        self.sources = self.enter_context(Sources(self._outputs, digests))

    def run(
        self, command_line: str = "", outputs: Sequence[str] = (), progress: Progress = silent
    ) -> Result:
        """`outputs` are the names as they were typed."""
        _open_inputs(self._job, self.sources)
        run = Run(self.sources, self._engine(progress), command_line, outputs)
        result: Result = load(COMMANDS[self._job.command].run)(self._job, run)
        self.sources.require_unchanged()
        return result

    def remarks(self) -> list[tuple[str, str]]:
        """Each with its kind. They are of the run, and not of its result."""
        remarks, memory = [], self._resources.memory
        if self._resources.resume and self._journal and self._journal.resumed_points:
            points = counted(self._journal.resumed_points, "point")
            remarks.append(("resume", f"went on after {points} of an earlier run."))
        elif self._resources.resume:
            remarks.append(("resume", "no earlier run was found, so all was done."))
        if memory and (peak := peak_bytes()) > memory:
            remarks.append(
                ("warning", f"The run took {peak / 1e6:.0f} MB, more than --memory allows.")
            )
        return remarks

    def _engine(self, progress: Progress) -> Engine:
        """A run's journal is known by its first output, or else by its folder and its job."""
        if self._job.command not in PREPARE:
            return Engine(progress=progress)
        key = str(self._outputs[0]) if self._outputs else repr((os.getcwd(), _options(self._job)))
        self._journal = Journal(key, self._identity, self._resources.resume)
        self.push(self._close_journal)
        cluster = None
        if self._resources.scheduler:
            recipe = Recipe(set_up_worker, json.dumps(self._job.as_json()), os.getcwd())
            cluster = Cluster(self._resources.scheduler, recipe, self._identity_for_workers)
            self.enter_context(cluster)
        return Engine(progress=progress, journal=self._journal, elsewhere=cluster)

    def _close_journal(self, kind: type[BaseException] | None, *_: Any) -> None:
        """A full disk or a lost cluster is a reason to resume. Bad input, at first, is none."""
        assert self._journal is not None
        is_final = kind is InputError and not self._journal.resumed_points
        self._journal.close(keep=kind is not None and not is_final)

    def _identity(self) -> Identity:
        return _identity(self._job, self.sources)

    def _identity_for_workers(self) -> Identity:
        if pipes := self.sources.copies():
            cause = f"workers cannot read {pipes[0]}"
            raise InputError("--scheduler", cause, "Save it where they can, and name the file.")
        return self._identity()


def set_up_worker(job_json: str, files: ExitStack) -> tuple[BlockFunction, Identity]:
    """The client has verified the files, so a worker need not."""
    job = job_from_json(json.loads(job_json))
    sources = files.enter_context(Sources(digests=False, checked=True))
    _open_inputs(job, sources)
    assessment = load(PREPARE[job.command])(job, Run(sources, Engine(threads=1)))
    return assessment.judging, _identity(job, sources)


def _open_inputs(job: Job, sources: Sources) -> None:
    for name, text in job.documents.items():
        sources.give(name, text.encode())
    sources.open_early(job.large_inputs)


def _identity(job: Job, sources: Sources) -> Identity:
    return Identity(program(), _options(job), sources.fingerprints())


def _options(job: Job) -> dict[str, str]:
    """All that a block may depend on, under names for a message. A gate is not among them."""
    options = job.model_dump(mode="json", exclude={"fail_on", "accept", "documents"})
    named = {"the command": job.command, "the list of inputs": repr(options.pop("inputs"))}
    return named | {flag_of(name): repr(value) for name, value in options.items()}
