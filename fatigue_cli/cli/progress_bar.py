"""On standard error: a progress bar on a terminal, and in a log how long a long run will take."""

import sys
import time
from threading import Lock, Timer
from typing import Any

from fatigue_cli.cli.messages import tell
from fatigue_cli.formats.text import printable

PATIENCE_SECONDS = 0.7
LONG_SECONDS = 20.0
_MEASURED_SECONDS = 3.0
_WORTH_TELLING_AGAIN = 2.0


class ProgressBar:
    """A `Progress`. It may be closed more than once."""

    def __init__(self) -> None:
        self._state = ("Starting", 0, 1)
        self._bar: Any = None
        self._lock = Lock()
        self._timer = Timer(PATIENCE_SECONDS, self._appear)
        self._timer.daemon = True
        self._first_done: tuple[float, int] | None = None
        self._end = self._told = 0.0
        self._is_terminal = sys.stderr is not None and sys.stderr.isatty()
        if self._is_terminal:
            self._timer.start()

    def __call__(self, stage: str, done: int, total: int) -> None:
        with self._lock:
            if printable(stage) != self._state[0] or done < self._state[1]:
                self._first_done, self._end = None, 0.0
            self._state = printable(stage), done, total
            self._measure(done, total)
            self._refresh()

    def expect(self, stage: str, seconds: float) -> None:
        with self._lock:
            self._state, self._first_done = (printable(stage), 0, 1), None
            self._foresee(seconds)
            self._refresh()

    def advise(self, advice: str) -> None:
        with self._lock:
            tell("time", advice)

    def close(self) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def _measure(self, done: int, total: int) -> None:
        """From the end of the first step, which may have waited for the compiler."""
        if self._first_done is None:
            self._first_done = (time.monotonic(), done) if done else None
            return
        spent, since = time.monotonic() - self._first_done[0], done - self._first_done[1]
        if spent >= _MEASURED_SECONDS and since > 0:
            self._foresee(spent / since * (total - done))

    def _foresee(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds
        if not self._is_terminal and seconds > max(LONG_SECONDS, _WORTH_TELLING_AGAIN * self._told):
            self._told = seconds
            tell("time", f"{self._state[0]} will take about {in_words(seconds)}.")

    def _appear(self) -> None:
        from rich import progress
        from rich.console import Console

        bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=Console(file=sys.__stderr__),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        bar.add_task("")
        with self._lock:
            self._bar = bar
            self._refresh()
            bar.start()

    def _refresh(self) -> None:
        if self._bar is not None:
            stage, done, total = self._state
            if (left := self._end - time.monotonic()) > LONG_SECONDS:
                stage += f", about {in_words(left)} more"
            # Short of the total, since a finished task would stop the spinner and the clock.
            completed = min(done / total, 0.999)
            self._bar.update(self._bar.task_ids[0], description=stage, completed=completed, total=1)


def in_words(seconds: float) -> str:
    for unit, size in (("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{round(seconds, -1):.0f} seconds"
