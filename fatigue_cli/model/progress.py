"""How long work tells its caller where it is."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Called with the name of a stage, the work done and the work in all."""


def silent(stage: str, done: int, total: int) -> None:
    """The progress of a caller that is not watching."""
