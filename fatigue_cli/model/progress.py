"""How long work tells its caller where it is, and how long it will take."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

Progress = Callable[[str, int, int], None]
"""Called with the name of a stage, the work done and the work in all."""


@runtime_checkable
class Forecast(Protocol):
    """A `Progress` that also wants to know what is ahead."""

    def expect(self, stage: str, seconds: float) -> None: ...


def silent(stage: str, done: int, total: int) -> None:
    """The progress of a caller that is not watching."""


def expect(progress: Progress, stage: str, seconds: float) -> None:
    """For work whose first step is too long to wait for. `seconds` is a rough guess."""
    if isinstance(progress, Forecast):
        progress.expect(stage, seconds)


@runtime_checkable
class Listener(Protocol):
    """A `Progress` that passes on advice."""

    def advise(self, advice: str) -> None: ...


def advise(progress: Progress, advice: str) -> None:
    """For what is of use only before long work, such as a quicker way."""
    if isinstance(progress, Listener):
        progress.advise(advice)
