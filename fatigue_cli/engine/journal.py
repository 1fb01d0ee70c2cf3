"""The finished blocks of a run, kept on disk so that --resume can go on after a kill."""

import os
import pickle
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

import xxhash

from fatigue_cli.engine.identity import Identity
from fatigue_cli.formats.locks import try_lock
from fatigue_cli.model.errors import InputError

KEPT_DAYS = 14
_FRAME = struct.Struct("<QQ")
"""A record's size and digest. A kill may leave the last record torn."""
_START_ANEW = "Run it without --resume to start anew."


def journal_folder() -> Path:
    """The user's alone, since a journal is pickled."""
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return Path(os.environ.get("FATIGUE_JOURNALS") or Path(state, "fatigue"))


class Journal:
    """`key` names a run. Writing is a courtesy: if it fails, the run goes on with no journal."""

    def __init__(self, key: str, identify: Callable[[], Identity], resume: bool) -> None:
        self._path = journal_folder() / f"{xxhash.xxh3_64_hexdigest(os.fsencode(key))}.journal"
        self._identify, self._resume = identify, resume
        self._file: BinaryIO | None = None
        self._given_up = False
        self.resumed_points = 0

    def finished(self) -> Iterator[tuple[slice, Any]]:
        """The blocks that an earlier run finished: its first ones, in order."""
        if self._resume:
            self._take_over()
        while self._file:
            start, record = self._file.tell(), self._next(self._file)
            if record is None or record[0].start != self.resumed_points:
                self._file.seek(start)
                return
            rows, result = record
            self.resumed_points += rows.stop - rows.start
            yield rows, result

    def add(self, rows: slice, result: object) -> None:
        if self._given_up:
            return
        try:
            if self._file is None:
                self._begin()
            self._write((rows, result))
        except OSError:
            self.close(keep=False)
            self._given_up = True

    def close(self, keep: bool) -> None:
        if self._file is not None:
            with suppress(OSError):
                if not keep:
                    self._path.unlink()
            with suppress(OSError):
                self._file.close()
            self._file = None

    def _take_over(self) -> None:
        try:
            file = self._opened(0)
        except BlockingIOError:
            cause = "the run that it would go on from has not ended"
            raise InputError("--resume", cause, "Wait for it, or end it.") from None
        except OSError:
            return
        if (earlier := self._next(file)) is None:
            file.close()
        elif difference := self._identify().difference(Identity(*earlier)):
            file.close()
            cause = f"{difference} is not as it was in the run that was stopped"
            raise InputError("--resume", cause, _START_ANEW)
        else:
            self._file = file

    def _begin(self) -> None:
        self._path.parent.mkdir(0o700, parents=True, exist_ok=True)
        for other in self._path.parent.glob("*.journal"):
            with suppress(OSError):
                if time.time() - other.stat().st_mtime > KEPT_DAYS * 86400:
                    other.unlink()
        self._file = self._opened(os.O_CREAT)
        self._write(tuple(self._identify()))

    def _opened(self, flags: int) -> BinaryIO:
        flags |= os.O_RDWR | getattr(os, "O_BINARY", 0)
        file = os.fdopen(os.open(self._path, flags, 0o600), "r+b")
        is_ours = not hasattr(os, "getuid") or os.fstat(file.fileno()).st_uid == os.getuid()
        if not is_ours or not try_lock(file.fileno()):
            file.close()
            raise BlockingIOError if is_ours else PermissionError
        return file

    def _write(self, record: object) -> None:
        """Whatever followed this place is of an earlier run, or torn."""
        assert self._file is not None
        content = pickle.dumps(record, pickle.HIGHEST_PROTOCOL)
        self._file.write(_FRAME.pack(len(content), xxhash.xxh3_64_intdigest(content)))
        self._file.write(content)
        self._file.truncate()

    def _next(self, file: BinaryIO) -> Any:
        if len(frame := file.read(_FRAME.size)) < _FRAME.size:
            return None
        size, digest = _FRAME.unpack(frame)
        content = file.read(min(size, os.fstat(file.fileno()).st_size))
        return pickle.loads(content) if xxhash.xxh3_64_intdigest(content) == digest else None
