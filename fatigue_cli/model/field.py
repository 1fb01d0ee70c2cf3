"""Stress tensors at a set of points, step by step, read only when they are needed."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fatigue_cli.model.arrays import COMPONENTS, Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.points import Points

EVERY_POINT = slice(None)


@dataclass(frozen=True)
class Step:
    """One solved state. `read(rows)` gives (rows, 6) tensors, and any thread may call it.

    They keep the file's unit and precision, so that a block is not copied only to be scaled:
    multiply by `to_mpa`. Unless the step is `sliceable`, each call reads all of it.
    """

    file: str
    label: str
    read: Callable[[slice], Array]
    sliceable: bool = False
    to_mpa: float = 1.0


@dataclass(frozen=True)
class StressField:
    """`notes` say how the files were understood.

    `known_units` has "MPa" or "mm" once someone has declared that unit. A file that we write
    keeps them, so that a declaration is never applied twice, nor ignored the first time.
    """

    points: Points
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    known_units: frozenset[str] = frozenset()


def require_finite(tensors: Array, ids: Array, step: Step, number: int) -> None:
    """Refuse a NaN or an infinity among the tensors of step `number`, naming its point."""
    bad = np.argwhere(~np.isfinite(tensors))
    if len(bad):
        row, component = bad[0]
        value = "NaN" if np.isnan(tensors[row, component]) else "infinite"
        raise InputError(
            f"{step.file}, step {number} ({step.label}), point {ids[row]}",
            f"{COMPONENTS[component]} is {value}",
            "Check that the solver converged, and export the step again.",
        )
