"""fatigue for notebooks and scripts. This module is public, and all the others are private.

A call does what the command of its name does. Its options are that command's flags: `pair_rule=`
is `--pair-rule`, True is a flag with no value, and a list repeats one.
"""

import json
import os
import shlex
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatigue_cli.analyses.runner import Resources, Runner, job_of
from fatigue_cli.formats import result_file
from fatigue_cli.formats.outputs import Outputs
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods import rainflow as counting
from fatigue_cli.model import result as stored
from fatigue_cli.model.errors import FatigueError, InputError
from fatigue_cli.report import outputs as report_outputs
from fatigue_cli.report.assembly import ReportJob, assemble
from fatigue_cli.report.document import Part, Report, name_for

__all__ = [
    "Cycles",
    "FatigueError",
    "FatigueWarning",
    "InputError",
    "Result",
    "damage",
    "plane",
    "rainflow",
    "read_result",
    "run",
    "stress",
]

File = str | os.PathLike[str]
Option = File | float | bool | Sequence[File | float] | Mapping[str, Any] | None

_OF_THE_SHELL = ("output", "format", "fail_above", "min_load_factor", "help")
_WITH_COMMAS = ("components", "grid", "polynomial", "toward")
"""Flags that take a list as one word."""


class FatigueWarning(UserWarning):
    """What a command prints as a warning."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a command worked out, held in memory. Stresses are in MPa and lengths in mm."""

    _content: stored.Result
    _inputs: tuple[Path, ...] = ()
    _command: str = ""

    def __repr__(self) -> str:
        page = Part("", self._content).brief
        return f"<{self.kind} result: {page.headline}>"

    @property
    def kind(self) -> str:
        """Such as `damage` or `stress`."""
        return self._content.kind

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The command's JSON."""
        return self._content.summary.as_json()

    @property
    def provenance(self) -> dict[str, Any]:
        """The version, the command line that repeats the run, and each input's digest."""
        return self._content.provenance

    @property
    def ids(self) -> NDArray[np.int64]:
        """Each point's id, as the column `point` has it."""
        return self._content.points.ids

    @property
    def positions(self) -> NDArray[np.float64] | None:
        """(points, 3), or None with no mesh."""
        return self._content.points.positions

    def values(self, step: int | None = None) -> dict[str, NDArray[Any]]:
        """Each value by name, one row a point. Stresses in several steps need a `step`."""
        frames = [frame for frame in self._content.frames if step in (None, frame.step)]
        if len(frames) != 1:
            steps = [frame.step for frame in self._content.frames if frame.step]
            remedy = f"Its steps are {steps}." if steps else "See its summary."
            raise InputError("values", "the result has no one set of values for this step", remedy)
        return dict(frames[0].load())

    def write(self, *files: File) -> None:
        """As `-o` does: the extension picks the format, and all appear whole or not at all."""
        writers = report_outputs.writers_for(self._command)
        outputs = Outputs([os.fspath(file) for file in files], writers)
        for path in outputs.paths:
            if path.exists() and any(
                os.path.exists(one) and one.samefile(path) for one in self._inputs
            ):
                raise InputError(str(path), "it is an input of this result", "Choose another name.")
        report_outputs.write(outputs, Report([Part(name_for(self._content), self._content)]))


class Cycles(NamedTuple):
    """A count is 1, or 0.5 for a half cycle."""

    ranges: NDArray[np.float64]
    means: NDArray[np.float64]
    counts: NDArray[np.float64]


def run(command: str, *inputs: File, **options: Option) -> Result:
    """Any analysis, such as `run("contact life", "tests.csv", method="line")`.

    A mapping stands for a YAML file. Paths in it are relative to the current folder.
    """
    words, options = _split(command, options)
    for key in _OF_THE_SHELL:
        if key in options:
            raise InputError(
                key, "it is an option of the shell", "Use the result's write or summary."
            )
    names, stated = [os.fspath(file) for file in inputs], _stated(options)
    command_line = shlex.join(["fatigue", *words, *_flags(stated), "--", *names])
    name, stated["inputs"] = " ".join(words), names
    job, resources = (
        (ReportJob.of(stated), Resources()) if name == "report" else job_of(name, stated)
    )
    with Runner(job, resources) as runner:
        if isinstance(job, ReportJob):
            content = assemble(job, runner.sources, command_line).parts[0].result
        else:
            content = runner.run(command_line)
        result = Result(_in_memory(content), runner.sources.paths(), name)
    for finding in content.summary.findings:
        if finding.level != "note":
            warnings.warn(finding.message, FatigueWarning, stacklevel=2)
    return result


def stress(*exports: File, **options: Option) -> Result:
    """The tensors and principal stresses of every step, or of those in `step=[...]`."""
    return run("stress", *exports, **options)


def damage(*exports: File, spectrum: File | Mapping[str, Any], **options: Option) -> Result:
    """The damage of a spectrum at every point."""
    return run("damage", *exports, spectrum=spectrum, **options)


def plane(*exports: File, **options: Option) -> Result:
    """Multiaxial criteria and critical planes at every point."""
    return run("plane", *exports, **options)


def read_result(file: File) -> Result:
    """A result file of this or any earlier release."""
    with Sources(digests=False) as sources:
        return Result(_in_memory(result_file.read_result(sources.open(os.fspath(file)), sources)))


def rainflow(signal: ArrayLike, repeats: bool = False) -> Cycles:
    """By ASTM E1049, on exact values. A signal that `repeats` closes its residue."""
    values = np.asarray(signal, np.float64)
    if values.ndim != 1:
        raise InputError("signal", f"it has the shape {values.shape}", "Give one channel.")
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        raise InputError(f"signal[{bad[0]}]", f"it is {values[bad[0]]}", "Correct or remove it.")
    maxima, minima, counts = counting.rainflow(values, repeats)
    return Cycles(maxima - minima, (maxima + minima) / 2, counts)


def _split(command: str, options: Mapping[str, Option]) -> tuple[list[str], dict[str, Option]]:
    """The command's words, and its options with any flags among them, as in `loads --rainflow`."""
    words, *flags = f" {command}".split(" --")
    in_command: dict[str, Option] = {}
    for flag in flags:
        key, _, value = flag.strip().replace("=", " ", 1).partition(" ")
        in_command[key.replace("-", "_")] = value.strip() or True
    return words.split(), in_command | dict(options)


def _stated(options: Mapping[str, Option]) -> dict[str, Any]:
    """As a job takes them. A mapping becomes a document, whose name the option then has."""
    stated, documents = dict[str, Any](), {}
    for key, value in options.items():
        if isinstance(value, Mapping) and key != "accept":
            stated[key], documents[f"<{key}>"] = f"<{key}>", json.dumps(value, default=_plain)
        elif (plain := _plain(value)) is not None and plain != []:
            stated[key.replace("-", "_")] = plain
    return stated | {"documents": documents} if documents else stated


def _flags(stated: Mapping[str, Any]) -> Iterator[str]:
    for key, value in stated.items():
        flag = f"--{key.replace('_', '-')}"
        if value is True:
            yield flag
        elif key == "cycles":
            yield from (flag, *map(str, value))
        elif value is not False and not isinstance(value, dict):
            for one in value if isinstance(value, list) and key not in _WITH_COMMAS else [value]:
                yield f"{flag}={','.join(map(str, one)) if isinstance(one, list) else one}"


def _plain(value: Any) -> Any:
    """numpy's numbers and arrays, paths and sequences, as JSON has them."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence) and not isinstance(value, str):
        return [_plain(part) for part in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _in_memory(result: stored.Result) -> stored.Result:
    """With nothing left to read, so that its files can be closed."""
    frames = tuple(replace(frame, load=frame.load().copy) for frame in result.frames)
    points = result.points
    if points.mesh is not None:
        groups = list(points.mesh.groups()) if result.holds_tensors else []
        points = replace(points, mesh=replace(points.mesh, groups=groups.copy))
    return replace(result, frames=frames, points=points)
