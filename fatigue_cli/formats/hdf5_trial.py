"""Read an HDF5 file's structure in another process first, since damage can hang or crash HDF5.

One wrong bit in the size of a text sends the library into a loop that no signal ends.
"""

import faulthandler
import os
import signal
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NoReturn

import h5py

_CPU_SECONDS_AN_OBJECT = 2.0
_WAITING_SECONDS_AN_OBJECT = 60.0


def how_it_fails(path: Path) -> str | None:
    """None if HDF5 gets through the file, if need be with errors that it reports."""
    status = path.stat()
    state = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return _outcome(str(path), state) if hasattr(os, "fork") else None


@lru_cache(maxsize=64)
def _outcome(path: str, state: tuple[int, ...]) -> str | None:
    try:
        # No other thread may be within HDF5 while the process is copied.
        with warnings.catch_warnings(), h5py._objects.phil:
            warnings.simplefilter("ignore", DeprecationWarning)
            if (child := os.fork()) == 0:
                _walk_and_end(path)
        ending = -os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except OSError:
        return None
    if ending == signal.SIGPROF:
        return "its structure never ends"
    crashes = signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT, signal.SIGFPE, signal.SIGILL
    return "its structure crashes the reader" if ending in crashes else None


def _walk_and_end(path: str) -> NoReturn:
    try:
        import resource  # Only where there is a fork.

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        faulthandler.disable()
        signal.set_wakeup_fd(-1)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGPROF, signal.SIGALRM):
            signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        _allow_time()
        _walk(h5py.File(path, "r", locking=False))
    finally:
        os._exit(0)


def _walk(root: Any) -> None:
    waiting, seen = [root], set()
    while waiting:
        member = waiting.pop()
        with suppress(Exception):
            _try(member)
        if isinstance(member, h5py.Group):
            with suppress(Exception):
                for name in member:
                    _allow_time()
                    with suppress(Exception):
                        is_here = isinstance(member.get(name, getlink=True), h5py.HardLink)
                        if is_here and (inner := member[name]).id not in seen:
                            if isinstance(inner, h5py.Group):
                                seen.add(inner.id)
                                waiting.append(inner)
                            else:
                                _try(inner)


def _try(member: Any) -> None:
    """All that is not plain numbers: attributes, texts and the index of the chunks."""
    _allow_time()
    with suppress(Exception):
        for name in member.attrs:
            with suppress(Exception):
                member.attrs[name]
    if isinstance(member, h5py.Dataset):
        _allow_time(1 + member.id.get_storage_size() / 1e7)
        if member.chunks:
            member.id.get_num_chunks()
        if member.dtype.hasobject and member.size <= member.id.get_storage_size():
            member[()]


def _allow_time(times: float = 1.0) -> None:
    """A process that only waits, as for a slow disk, is ended too, but the file is not blamed."""
    signal.setitimer(signal.ITIMER_PROF, _CPU_SECONDS_AN_OBJECT * min(times, 1000))
    signal.setitimer(signal.ITIMER_REAL, _WAITING_SECONDS_AN_OBJECT * min(times, 1000))
