"""Blocks on a Dask cluster. Only rows go out, and only results come back."""

import logging
import os
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import Any

from fatigue_cli.engine import worker
from fatigue_cli.engine.identity import Identity
from fatigue_cli.model.errors import ClusterError, InputError, require_extra

CONNECT_SECONDS = 5
WORKER_SECONDS = 120
"""To wait for a worker, which a batch queue or a restart may hold up."""
_TASKS_FOR_A_THREAD = 4


class Cluster(ExitStack):
    """An `Elsewhere`. `recipe` lets a worker set up the same run from the same files."""

    def __init__(
        self, address: str, recipe: worker.Recipe, identify: Callable[[], Identity]
    ) -> None:
        super().__init__()
        require_extra("distributed", "cluster", "--scheduler")
        self._address, self._recipe, self._identify = address, recipe, identify
        self._run = os.urandom(8).hex()
        self._client = self._connected()
        self.callback(self._leave)

    def __call__(self, blocks: Sequence[slice]) -> Iterator[Any]:
        task, waiting = worker.Task(self._run, self._recipe, self._identify()), iter(blocks)
        running: deque[Any] = deque()
        with self._failures():
            room, counted = 0, 0.0
            while True:
                if time.monotonic() - counted > 2:
                    room, counted = _TASKS_FOR_A_THREAD * self._threads(), time.monotonic()
                for rows in islice(waiting, max(room - len(running), 0)):
                    key = f"fatigue-{self._run}-{rows.start}"
                    running.append(self._client.submit(task, rows.start, rows.stop, key=key))
                if not running:
                    return
                yield self._result(running.popleft())

    def _connected(self) -> Any:
        from distributed import Client

        logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return Client(self._address, timeout=CONNECT_SECONDS, set_as_default=False)
        except ValueError as error:
            cause = f'"{self._address}" is no address ({error})'
            raise InputError("--scheduler", cause, "Write it as in tcp://HOST:8786.") from None
        except (OSError, TimeoutError, RuntimeError, TypeError):
            cause = f"no scheduler answered within {CONNECT_SECONDS} s"
            raise ClusterError(
                self._address, cause, "Check the address, and that it runs."
            ) from None

    def _threads(self) -> int:
        """Of all workers, once there is one."""
        deadline = time.monotonic() + WORKER_SECONDS
        while not (threads := sum(self._client.nthreads().values())):
            if time.monotonic() > deadline:
                cause = f"it has had no worker for {WORKER_SECONDS} s"
                raise ClusterError(self._address, cause, "Start some, and run again with --resume.")
            time.sleep(0.2)
        return int(threads)

    def _result(self, future: Any) -> Any:
        """Dask gives the blocks of a worker that dies to the others."""
        while True:
            try:
                return future.result(timeout=2)
            except TimeoutError:
                self._threads()

    @contextmanager
    def _failures(self) -> Iterator[None]:
        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            cause = "one block ended several workers in turn"
            raise ClusterError(
                self._address, cause, "Give them more memory, and add --resume."
            ) from None
        except (OSError, CancelledError, RuntimeError) as error:
            cause = f"the cluster failed ({type(error).__name__}: {str(error)[:160]})"
            raise ClusterError(self._address, cause, "Run again with --resume.") from None

    def _leave(self) -> None:
        with suppress(Exception):
            self._client.run(worker.release, self._run, callback_timeout=CONNECT_SECONDS)
        with suppress(Exception):
            self._client.close(timeout=CONNECT_SECONDS)
