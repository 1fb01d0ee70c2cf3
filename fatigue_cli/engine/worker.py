"""On a Dask worker: build the function of a block from the client's job, and keep it."""

import ctypes
import os
import socket
import time
from collections.abc import Callable
from contextlib import ExitStack, chdir, suppress
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple

from fatigue_cli.engine.identity import Identity
from fatigue_cli.model.errors import FatigueError, InputError

_IDLE_SECONDS = 1800
"""After this, a run is taken to have lost its client."""
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_SHARED = "Workers need the same fatigue, and the same files under the same paths."


BlockFunction = Callable[[slice], Any]


class Recipe(NamedTuple):
    """`set_up(job, files)` opens a job's inputs within `files`, from the client's `folder`.

    The job is JSON, and `set_up` goes by its name, so no code is sent to a worker.
    """

    set_up: Callable[[str, ExitStack], tuple[BlockFunction, Identity]]
    job: str
    folder: str


@dataclass
class _Ready:
    function: BlockFunction
    files: ExitStack
    last_used: float = 0.0


_lock = Lock()
_runs: dict[str, _Ready] = {}


@dataclass(frozen=True)
class Task:
    run: str
    recipe: Recipe
    identity: Identity

    def __call__(self, start: int, stop: int) -> Any:
        with _lock:
            if self.run not in _runs:
                for run, idle in list(_runs.items()):
                    if time.monotonic() - idle.last_used > _IDLE_SECONDS:
                        _runs.pop(run).files.close()
                _runs[self.run] = self._set_up()
            ready = _runs[self.run]
            ready.last_used = time.monotonic()
        return ready.function(slice(start, stop))

    def _set_up(self) -> _Ready:
        _keep_freed_memory()
        with ExitStack() as files:
            try:
                with chdir(self.recipe.folder):
                    function, identity = self.recipe.set_up(self.recipe.job, files)
            except FatigueError as error:
                cause = f"{error.where}: {error.cause}"
            except OSError as error:
                cause = str(error)
            else:
                if not (difference := self.identity.difference(identity)):
                    return _Ready(function, files.pop_all())
                cause = f"{difference} is not as it is here"
        raise InputError(f"worker {os.getpid()} on {socket.gethostname()}", cause, _SHARED)


def _keep_freed_memory() -> None:
    """Dask's nanny has glibc give back every array at once, and page faults then double the time.

    These are the highest thresholds that glibc would choose by itself.
    """
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).mallopt(_MMAP_THRESHOLD, 2**25)
        ctypes.CDLL(None).mallopt(_TRIM_THRESHOLD, 2**26)


def release(run: str) -> None:
    with _lock:
        if ready := _runs.pop(run, None):
            ready.files.close()
