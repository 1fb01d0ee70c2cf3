"""A small example for a user who has no clone: a plate with a hole, its loads and its material."""

import io
import os
import shlex
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path

from fatigue_cli.analyses.example.plate import plate
from fatigue_cli.assessment.job import Job
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats import vtu_writer
from fatigue_cli.formats.scratch import scratch_file
from fatigue_cli.model.errors import InputError, OutputError
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.inputs import ExampleSummary

_AS_THEY_ARE = ("plate.pvd", "spectrum.yaml", "material.yaml")


class InitJob(Job):
    """Its input is the folder, which by default is this one."""

    command = "init"
    takes = (0, 1)


def write_example(job: InitJob, run: Run) -> Result:
    folder = job.inputs[0] if job.inputs else "."
    contents = {name: (files(__name__) / name).read_bytes() for name in _AS_THEY_ARE}
    for name, solved in plate().items():
        vtu_writer.write(solved, file := io.BytesIO())
        contents[f"{name}.vtu"] = file.getvalue()
    paths = {Path(folder, name): content for name, content in contents.items()}
    for path in paths:
        if os.path.lexists(path):
            raise InputError(
                str(path), "it exists already", "Name a new folder: fatigue init FOLDER"
            )
    _store(Path(folder), paths)
    commands = [
        *([] if Path(folder) == Path() else [f"cd {shlex.quote(folder)}"]),
        "fatigue stress plate.pvd",
        "fatigue damage plate.pvd -s spectrum.yaml -o damage.h5 -o report.html",
    ]
    return run.result("example", job, ExampleSummary(outputs=list(map(str, paths)), next=commands))


def _store(folder: Path, contents: dict[Path, bytes]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as scratch:
            drafts = {path: scratch.enter_context(scratch_file(folder)) for path in contents}
            for path, draft in drafts.items():
                draft.write_bytes(contents[path])
            for path, draft in drafts.items():
                draft.replace(path)
    except OSError as error:
        cause = f"cannot write in it: {str(error.strerror).lower()}"
        raise OutputError(str(folder), cause, "Choose another folder.") from None
