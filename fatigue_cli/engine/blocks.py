"""Run a function of a block of points over all points, on every core, in bounded memory."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from fatigue_cli.model.progress import Progress, silent

T = TypeVar("T")

BLOCK_BYTES = 24 * 2**20
MOST_BLOCK_POINTS = 2**16
MOST_DEFAULT_THREADS = 16


def available_threads() -> int:
    """The cores that this process may use. Beyond 16, reading the file is the limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_DEFAULT_THREADS)


@dataclass(frozen=True)
class Engine:
    """Block functions release the GIL in their kernels, so threads run them side by side."""

    threads: int | None = None
    block_points: int | None = None
    progress: Progress = silent

    def blocks(self, points: int, bytes_per_point: int) -> list[slice]:
        fitting = min(max(BLOCK_BYTES // max(bytes_per_point, 1), 64), MOST_BLOCK_POINTS)
        size = self.block_points or fitting
        return [slice(start, min(start + size, points)) for start in range(0, points, size)]

    def map(
        self, stage: str, function: Callable[[slice], T], points: int, bytes_per_point: int
    ) -> Iterator[tuple[slice, T]]:
        """Each block's rows and result, in order, so the first bad point is the one reported."""
        threads = self.threads or available_threads()
        waiting = iter(self.blocks(points, bytes_per_point))
        running: deque[tuple[slice, Future[T]]] = deque()
        self.progress(stage, 0, points)
        pool = ThreadPoolExecutor(threads)
        try:
            while True:
                for rows in islice(waiting, 2 * threads - len(running)):
                    running.append((rows, pool.submit(function, rows)))
                if not running:
                    return
                rows, future = running.popleft()
                yield rows, future.result()
                self.progress(stage, rows.stop, points)
        finally:
            pool.shutdown(cancel_futures=True)

    def run(
        self, stage: str, function: Callable[[slice], None], points: int, bytes_per_point: int
    ) -> None:
        """For a function that stores its own results."""
        for _ in self.map(stage, function, points, bytes_per_point):
            pass
