"""Run a function of a block of points over all points, on every core, in bounded memory."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, TypeVar

from fatigue_cli.engine.journal import Journal
from fatigue_cli.engine.memory import bytes_in, require_fit
from fatigue_cli.model.allowance import allowance
from fatigue_cli.model.progress import Progress, silent

T = TypeVar("T")

BLOCK_BYTES = 24 * 2**20
MOST_BLOCK_POINTS = 2**16
_FEWEST_BLOCK_POINTS, _SECONDS_A_BLOCK = 64, 3.0
_SHARE_FOR_BLOCKS = 0.04
"""Of --memory, for the stresses of all running blocks. Each needs a few copies of its own."""
_COPIES_OF_A_BLOCK = 2


Elsewhere = Callable[[Sequence[slice]], Iterator[Any]]
"""Gives the results of blocks from other machines, which build the block's function themselves."""


@dataclass(frozen=True)
class Engine:
    """Block functions release the GIL in their kernels, so threads run them side by side.

    With no `threads`, the run's allowance decides.
    """

    threads: int | None = None
    block_points: int | None = None
    progress: Progress = silent
    journal: Journal | None = None
    elsewhere: Elsewhere | None = None

    def alone(self) -> "Engine":
        """For any work but a run's one long pass over its points: no journal, and no cluster."""
        return Engine(self.threads, self.block_points, self.progress)

    @property
    def usable_threads(self) -> int:
        return self.threads or allowance().usable_threads

    def for_slow_points(self, seconds_a_point: float) -> "Engine":
        """With blocks so small that threads share them, and progress and the journal keep up."""
        size = max(int(_SECONDS_A_BLOCK / seconds_a_point), 1)
        is_slow = size < _FEWEST_BLOCK_POINTS and not self.block_points
        return replace(self, block_points=size) if is_slow else self

    def blocks(self, points: int, bytes_per_point: int, first: int = 0) -> list[slice]:
        fitting = min(
            max(self._block_bytes() // max(bytes_per_point, 1), _FEWEST_BLOCK_POINTS),
            MOST_BLOCK_POINTS,
        )
        size = self.block_points or fitting
        return [slice(start, min(start + size, points)) for start in range(first, points, size)]

    def map(
        self, stage: str, function: Callable[[slice], T], points: int, bytes_per_point: int
    ) -> Iterator[tuple[slice, T]]:
        """Each block's rows and result, in order, so the first bad point is the one reported.

        The function must change nothing but return it all: a block may be worked out on another
        machine, or have been by an earlier run.
        """
        first, journal = 0, self.journal
        self.progress(stage, 0, points)
        for rows, result in journal.finished() if journal else ():
            yield rows, result
            first = rows.stop
        blocks = self.blocks(points, bytes_per_point, first)
        results = self.elsewhere(blocks) if self.elsewhere else self._here(function, blocks, points)
        for rows, result in zip(blocks, results, strict=True):
            if journal and (first or len(blocks) > 1):
                journal.add(rows, result)
            yield rows, result
            self.progress(stage, rows.stop, points)

    def run(
        self, stage: str, function: Callable[[slice], None], points: int, bytes_per_point: int
    ) -> None:
        """For a function that stores its own results, and so runs here."""
        blocks = self.blocks(points, bytes_per_point)
        self.progress(stage, 0, points)
        for rows, _ in zip(blocks, self._in_threads(function, blocks), strict=True):
            self.progress(stage, rows.stop, points)

    def _block_bytes(self) -> int:
        return allowance().share(_SHARE_FOR_BLOCKS / self.usable_threads, BLOCK_BYTES)

    def _here(
        self, function: Callable[[slice], T], blocks: list[slice], points: int
    ) -> Iterator[T]:
        """Under --memory, the first block shows what all of them will need."""
        if (memory := allowance().memory) is None or not blocks:
            return self._in_threads(function, blocks)
        first, others = function(blocks[0]), min(self.usable_threads, len(blocks)) - 1
        results = bytes_in(first) * points / (blocks[0].stop - blocks[0].start)
        require_fit(memory, results, others * _COPIES_OF_A_BLOCK * self._block_bytes())
        return chain([first], self._in_threads(function, blocks[1:]))

    def _in_threads(self, function: Callable[[slice], T], blocks: list[slice]) -> Iterator[T]:
        threads, waiting = self.usable_threads, iter(blocks)
        running: deque[Future[T]] = deque()
        pool = ThreadPoolExecutor(threads)
        try:
            while True:
                running += (
                    pool.submit(function, rows)
                    for rows in islice(waiting, 2 * threads - len(running))
                )
                if not running:
                    return
                yield running.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)
