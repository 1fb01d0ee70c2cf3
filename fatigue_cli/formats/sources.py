"""The files that one run reads: opened in one place, digested, and kept from being overwritten."""

import io
import os
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO

import xxhash

from fatigue_cli.formats.scratch import copying, scratch_file
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import Json

STANDARD_STREAM = "-"
_IS_BOTH = "it is both an input and an output"
_MOST_DIGESTED_BYTES = 2**25


@dataclass(frozen=True)
class Source:
    """`name` is for people. `path` can be sought in. Files that it names are in `folder`.

    `part` is the sheet of a workbook that was named as in `loads.xlsx#Taxi`. Its readers add to
    `findings`, which become those of the run.
    """

    name: str
    path: Path
    folder: Path
    part: str | None = None
    findings: list[Finding] = field(default_factory=list, compare=False)

    def head(self, size: int = 512) -> bytes:
        with self.path.open("rb") as file:
            return file.read(size)

    def beside(self, typed: str) -> str:
        """A path that this file gives, perhaps with Windows separators."""
        return str(self.folder / os.path.expanduser(typed.replace("\\", "/")))


class Sources(ExitStack):
    """Whatever is opened through this stays readable until the `with` block ends."""

    def __init__(
        self, outputs: Iterable[Path] = (), digests: bool = True, checked: bool = False
    ) -> None:
        """Files are `checked` if another process has verified them, as a cluster's client has."""
        super().__init__()
        self.checked, self._folder = checked, os.getcwd()
        self._copies: list[str] = []
        self._given: list[str] = []
        self._protected: list[Path] = []
        self._outputs = [path for path in outputs if path.exists()]
        self._opened: dict[str, Source] = {}
        self._states: dict[Source, tuple[int, int]] = {}
        self._digests: dict[Source, Future[str]] = {}
        self._digester = ThreadPoolExecutor(1) if digests else None
        self._closed = self._has_taken_stream = False
        self.callback(self._stop_digesting)

    def open(self, name: str) -> Source:
        """A file, a pipe, or `-` for standard input."""
        if name == STANDARD_STREAM and self._has_taken_stream:
            raise InputError("standard input", "two inputs are -", "Give one of them as a file.")
        self._has_taken_stream |= name == STANDARD_STREAM
        return self.peek(name)

    def peek(self, name: str) -> Source:
        """To see what an input holds, before one reader takes it with `open`."""
        if name not in self._opened:
            self._add(name, self._standard_input() if name == STANDARD_STREAM else self._file(name))
        return self._opened[name]

    def stream(self) -> tuple[Source, BinaryIO]:
        """Standard input, to be read once as it comes. It has no path, and no digest."""
        if sys.stdin is None:
            raise InputError("standard input", "it is closed", "Pipe a file in, or name one.")
        self._opened[STANDARD_STREAM] = Source("standard input", Path(), Path())
        return self._opened[STANDARD_STREAM], sys.stdin.buffer

    def give(self, name: str, content: bytes) -> None:
        """An input that is in no file. `open` then finds it by this name."""
        self._add(name, self._copy(name, io.BytesIO(content)))
        self._given.append(name)

    def is_given(self, name: str) -> bool:
        return name in self._given

    def open_beside(self, source: Source, typed: str) -> Source:
        """A file that another one names. It must be an ordinary file: a pipe might never end."""
        if not os.path.isfile(os.path.join(self._folder, name := source.beside(typed))):
            remedy = "Keep the files together, and name this one: a pipe has no folder."
            raise InputError(source.name, f'it needs the file "{name}", which is not there', remedy)
        return self.open(os.path.join(".", name) if name == STANDARD_STREAM else name)

    def open_included(self, including: Sequence[Source], typed: str) -> Source:
        """Beside the file that names it, or else beside the main deck, where a solver looks."""
        try:
            return self.open_beside(including[-1], typed)
        except InputError:
            return self.open_beside(including[0], typed)

    @property
    def would_overwrite(self) -> bool:
        """Whether any output exists already."""
        return bool(self._outputs)

    def protect(self, names: Iterable[str], named_by: str) -> None:
        """Files that an input names. Whether or not this run reads them, none may be an output."""
        for name in names:
            book = name.rpartition("#")[0]
            path = Path(self._folder, book if os.path.isfile(book) else name)
            self._protected.append(path)
            self._refuse_output(name, path.stat, f"{named_by} refers to it, and it is an output")

    def open_early(self, names: Iterable[str]) -> None:
        """So that a mistyped name fails at once, and files are digested during the start-up."""
        for name in names:
            if name != STANDARD_STREAM:
                self.open(name)

    def require_unchanged(self) -> None:
        for source, state in self._states.items():
            if _state(source) != state:
                remedy = "Run again once the program that writes it has ended."
                raise InputError(source.name, "it changed while it was being read", remedy)

    def records(self) -> list[Json]:
        """Each input's name, size and digest."""
        self.require_unchanged()
        return [
            {"name": source.name, "bytes": self._states[source][0], "xxh3_128": digest.result()}
            for source, digest in self._digests.items()
        ]

    def opened(self) -> list[Source]:
        return list(self._states)

    def digest_of(self, source: Source) -> str:
        return self._digests[source].result() if self._digester else self._digest(source.path)

    def findings(self) -> list[Finding]:
        return [finding for source in self._opened.values() for finding in source.findings]

    def paths(self) -> tuple[Path, ...]:
        """Of all that must not be overwritten."""
        return (*(source.path for source in self._states), *self._protected)

    def copies(self) -> list[str]:
        """The inputs that were pipes, and that no other process can open."""
        return [name for name in self._copies if name not in self._given]

    def fingerprints(self) -> dict[str, str]:
        """For each input, a text that changes with it: a digest, or for a large file its times."""
        self.require_unchanged()
        return {source.name: self._fingerprint(source) for source in self._states}

    def _add(self, name: str, source: Source) -> None:
        self._opened[name], self._states[source] = source, _state(source)
        if not self._states[source][0]:
            raise InputError(source.name, "it is empty", "Check the program that made it.")
        if self._digester:
            self._digests[source] = self._digester.submit(self._digest, source.path)

    def _fingerprint(self, source: Source) -> str:
        status = source.path.stat()
        if status.st_size <= _MOST_DIGESTED_BYTES or source.name in self._copies:
            return self._digest(source.path)
        return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"

    def _standard_input(self) -> Source:
        if sys.stdin is None:
            raise InputError("standard input", "it is closed", "Pipe a file in, or name one.")
        self._refuse_output("standard input", lambda: os.fstat(sys.stdin.fileno()))
        return self._copy("standard input", sys.stdin.buffer)

    def _file(self, name: str) -> Source:
        book, _, sheet = name.rpartition("#")
        if os.path.isfile(book) and not os.path.exists(name):
            return replace(self._file(book), name=name, part=sheet)
        self._refuse_output(name, lambda: os.stat(name))
        try:
            with (path := Path(self._folder, name)).open("rb") as file:
                if stat.S_ISREG(os.fstat(file.fileno()).st_mode):
                    return Source(name, path, Path(name).parent)
                return self._copy(name, file)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or str(error)
            raise InputError(name, f"cannot read it: {reason.lower()}", "Check the path.") from None

    def _copy(self, name: str, stream: BinaryIO) -> Source:
        with copying(name):
            path = self.enter_context(scratch_file())
            with path.open("wb") as copy:
                shutil.copyfileobj(stream, copy, 2**20)
        self._copies.append(name)
        return Source(name, path, Path())

    def _refuse_output(
        self, name: str, status: Callable[[], os.stat_result], cause: str = _IS_BOTH
    ) -> None:
        for output in self._outputs:
            with suppress(OSError, ValueError):
                if os.path.samestat(status(), output.stat()):
                    raise InputError(name, cause, "Give the output another name.")

    def _digest(self, path: Path) -> str:
        digest, buffer = xxhash.xxh3_128(), memoryview(bytearray(2**22))
        with path.open("rb", buffering=0) as file:
            while not self._closed and (size := file.readinto(buffer)):
                digest.update(buffer[:size])
        return digest.hexdigest()

    def _stop_digesting(self) -> None:
        self._closed = True
        if self._digester:
            self._digester.shutdown(cancel_futures=True)


def bytes_left(file: BinaryIO) -> int:
    position = file.tell()
    left = file.seek(0, os.SEEK_END) - position
    file.seek(position)
    return left


def _state(source: Source) -> tuple[int, int]:
    try:
        status = source.path.stat()
    except OSError:
        return -1, -1
    return status.st_size, status.st_mtime_ns
