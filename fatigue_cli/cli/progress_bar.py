"""A progress bar on a terminal's standard error, once work has lasted long enough to need one."""

import sys
from threading import Lock, Timer
from typing import Any

from fatigue_cli.formats.text import printable

PATIENCE_SECONDS = 0.7


class ProgressBar:
    """A `Progress`. It may be closed more than once."""

    def __init__(self) -> None:
        self._state = ("Starting", 0, 1)
        self._bar: Any = None
        self._lock = Lock()
        self._timer = Timer(PATIENCE_SECONDS, self._appear)
        self._timer.daemon = True
        if sys.stderr is not None and sys.stderr.isatty():
            self._timer.start()

    def __call__(self, stage: str, done: int, total: int) -> None:
        with self._lock:
            self._state = printable(stage), done, total
            self._refresh()

    def close(self) -> None:
        self._timer.cancel()
        if self._timer.is_alive():
            self._timer.join()
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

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
            # Short of the total, since a finished task would stop the spinner and the clock.
            completed = min(done / total, 0.999)
            self._bar.update(self._bar.task_ids[0], description=stage, completed=completed, total=1)
