"""The files that one run writes. They appear together and whole, or not at all."""

import os
import shutil
import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import BinaryIO

from fatigue_cli.formats.locks import folders_locked
from fatigue_cli.formats.scratch import scratch_file
from fatigue_cli.formats.sources import STANDARD_STREAM
from fatigue_cli.model.errors import InputError, OutputError
from fatigue_cli.model.progress import Progress, silent
from fatigue_cli.model.result import Result


@dataclass(frozen=True)
class Writer:
    """`module` has `write(result, file)`. With a companion file, it has `write(result, file,
    companion, name of the companion)`; that name is the output's own plus this ending.
    One that is `of_report` takes the report in place of the result.
    """

    module: str
    needs_mesh: bool = True
    companion: str = ""
    of_report: bool = False


_RESULT_FILE = Writer("fatigue_cli.formats.result_file", needs_mesh=False)
POINT_ROWS = Writer("fatigue_cli.formats.csv_writer", needs_mesh=False)
WRITERS = {
    ".h5": _RESULT_FILE,
    ".hdf5": _RESULT_FILE,
    ".hdf": _RESULT_FILE,
    ".vtkhdf": _RESULT_FILE,
    ".vtu": Writer("fatigue_cli.formats.vtu_writer"),
    ".vtk": Writer("fatigue_cli.formats.vtk_writer"),
    ".xdmf": Writer("fatigue_cli.formats.xdmf_writer", companion=".h5"),
    ".csv": POINT_ROWS,
}


class Outputs:
    """Checks the names when it is made, so that no long run ends on a mistyped one."""

    def __init__(self, names: Sequence[str], writers: Mapping[str, Writer] = WRITERS) -> None:
        self.streams = STANDARD_STREAM in names
        self.names: list[str] = []
        self.paths: list[Path] = []
        self._writers: dict[str, Writer] = {}
        self._subjects: dict[str, object] = {}
        for name in names:
            if name != STANDARD_STREAM:
                self.add(name, _writer_of(name, writers))
        self.keep_provenance = self.streams or any(
            writer == _RESULT_FILE or writer.of_report for writer in self._writers.values()
        )

    def add(self, name: str, writer: Writer, subject: object = None) -> None:
        """The writer gets `subject`, if there is one, in place of the result."""
        self.names.append(name)
        self._writers[name] = writer
        if subject is not None:
            self._subjects[name] = subject
        for path in self._files(name):
            if path in self.paths:
                raise InputError(name, "two outputs would write one file", "Rename one.")
            self.paths.append(path)

    def exchange(self, old: Writer, new: Writer) -> None:
        self._writers = {name: new if each == old else each for name, each in self._writers.items()}

    def write(
        self,
        result: Result,
        progress: Progress = silent,
        send: Callable[[BinaryIO], None] | None = None,
        report: object = None,
    ) -> None:
        """Store the files; then, for `-`, hand the result file to `send`."""
        for name, writer in self._writers.items():
            if writer.needs_mesh and result.points.mesh is None:
                remedy = "With no mesh, there are still a verdict, .h5, .csv and a report."
                raise InputError(name, "a map needs a mesh, and this result has none", remedy)
        with ExitStack() as scratch:
            staged: dict[Path, Path] = {}
            for done, name in enumerate(self.names):
                progress(f"Writing {name}", done, len(self.names))
                subject = report if self._writers[name].of_report else result
                with _storing(name):
                    staged |= self._stage(name, self._subjects.get(name, subject), scratch)
            if self.streams:
                with _storing("the temporary copy of standard output"):
                    streamed = scratch.enter_context(scratch_file())
                    with streamed.open("r+b") as file:
                        import_module(_RESULT_FILE.module).write(result, file)
            with folders_locked(path.parent for path in staged), _interrupts_held():
                for path, draft in staged.items():
                    with _storing(str(path), "Outputs before it on the command line are new."):
                        draft.replace(path)
            if self.streams and send:
                with streamed.open("rb") as file:
                    send(file)

    def _files(self, name: str) -> list[Path]:
        """The companion comes first, so that it is in place when the output appears."""
        companion = self._writers[name].companion
        return [_writable(file) for file in ([name + companion, name] if companion else [name])]

    def _stage(self, name: str, subject: object, scratch: ExitStack) -> dict[Path, Path]:
        writer = self._writers[name]
        drafts = {
            path: scratch.enter_context(scratch_file(path.parent)) for path in self._files(name)
        }
        with ExitStack() as opened:
            files = [opened.enter_context(draft.open("r+b")) for draft in drafts.values()]
            companion = (files[0], Path(name).name + writer.companion) if writer.companion else ()
            import_module(writer.module).write(subject, files[-1], *companion)
            for file in files:
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            if path.exists():
                shutil.copymode(path, draft)
        return drafts


def is_result_file(name: str) -> bool:
    return WRITERS.get(Path(name).suffix.lower()) == _RESULT_FILE


def _writer_of(name: str, writers: Mapping[str, Writer]) -> Writer:
    writer = writers.get(Path(name).suffix.lower())
    if writer is None:
        remedy = f"End it in one of: {', '.join(writers)}."
        raise InputError(name, "its extension names no format that this command writes", remedy)
    if writer.companion and ":" in Path(name).name:
        raise InputError(name, "XDMF cannot refer to a file with a colon in its name", "Rename it.")
    return writer


def _writable(name: str) -> Path:
    path = Path(os.path.realpath(name))
    try:
        if not path.parent.is_dir():
            raise InputError(name, "its folder does not exist", "Make the folder first.")
        if path.exists() and not path.is_file():
            raise InputError(name, "it exists and is no ordinary file", "Choose another name.")
        if not all(os.access(each, os.W_OK) for each in (path.parent, path) if each.exists()):
            raise InputError(name, "it or its folder is read-only", "Choose another place.")
    except OSError as error:
        raise InputError(name, f"cannot write it: {error.strerror}", "Check the path.") from None
    return path


@contextmanager
def _storing(name: str, state: str = "No output was changed.") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        remedy = f"{state} Make room on the disk, or write elsewhere."
        raise OutputError(name, f"cannot write it: {reason}", remedy) from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C waits, so that it cannot leave a new map beside an old result."""
    arrived: list[int] = []
    try:
        usual = {
            number: signal.signal(number, lambda number, _: arrived.append(number))
            for number in (signal.SIGINT, signal.SIGTERM)
        }
    except ValueError:  # Not the main thread, which alone is interrupted.
        usual = {}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])
