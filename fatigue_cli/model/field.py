"""Stress tensors at a set of points, step by step, read only when they are needed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple, Self

import numpy as np

from fatigue_cli.model.arrays import COMPONENTS, Array, Integers
from fatigue_cli.model.errors import InputError, counted, some
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.points import Points
from fatigue_cli.model.step_kind import SHAPES_WITH_NO_SCALE, StepKind
from fatigue_cli.model.summaries.base import Omission

EVERY_POINT = slice(None)
_ROWS_AT_ONCE = 2**16
_UNKNOWN = StepKind()

Shear = Literal["engineering", "tensor"]
"""Whether a file's shear strain is the angle, or the tensor's component, which is half of it."""


@dataclass(frozen=True)
class Step:
    """One solved state. `read(rows)` gives (rows, 6) tensors, and any thread may call it.

    They keep the file's unit and precision, so that a block is not copied only to be scaled:
    multiply by `to_mpa`. Unless the step is `sliceable`, each call reads all of it. `strain`, if
    it was asked for, reads strain tensors at the same points. A step that the user has narrowed
    is `chosen_from` another one, at some of its rows. Of a harmonic step, `read` gives the real
    part, and there is an `imaginary` one.
    """

    file: str
    label: str
    read: Callable[[slice], Array]
    sliceable: bool = False
    to_mpa: float = 1.0
    strain: "Step | None" = None
    chosen_from: "tuple[Step, Integers] | None" = None
    kind: StepKind = _UNKNOWN
    imaginary: "Step | None" = None

    def through(self, change: Callable[[Array], Array]) -> Self:
        """This step after a change that needs all of its tensors, such as another order."""
        step = self._with_its_parts(lambda part: part.through(change))
        return replace(step, read=partial(_changed, self, change), sliceable=False)

    def at(self, kept: Integers) -> Self:
        """At some rows only, which rise."""
        step = self._with_its_parts(lambda part: part.at(kept))
        return replace(step, read=partial(_kept, self, kept))

    def _with_its_parts(self, change: Callable[["Step"], "Step"]) -> Self:
        strain, imaginary = (part and change(part) for part in (self.strain, self.imaginary))
        return replace(self, strain=strain, imaginary=imaginary, chosen_from=None)

    def selected(self, kept: Integers) -> Self:
        """The same, with a way back to the rows that are left out."""
        whole, rows = self.chosen_from or (self, None)
        return replace(self.at(kept), chosen_from=(whole, kept if rows is None else rows[kept]))


class LeftOut(NamedTuple):
    """Some of the model that no result is given for. `what` is a noun in the singular."""

    number: int
    what: str
    reason: str
    examples: tuple[str, ...]

    @classmethod
    def of(cls, what: str, reason: str, ids: Array, name: Callable[[int], str] = str) -> Self:
        return cls(len(ids), what, reason, tuple(map(name, ids[:5])))

    def __str__(self) -> str:
        more = ", ..." if self.number > len(self.examples) else ""
        named = f"{counted(self.number, self.what)} ({some(self.examples)}{more})"
        return f"Left out: {named}, {self.reason}."

    def record(self) -> Omission:
        examples = list(self.examples)
        return Omission(count=self.number, what=self.what, reason=self.reason, examples=examples)


@dataclass(frozen=True)
class StressField:
    """`notes` say how the files were understood.

    `known_units` has "MPa" or "mm" once someone has declared that unit. A file that we write
    keeps them, so that a declaration is never applied twice, nor ignored the first time. A reader
    that is asked for strain gives it in this form too, with its `shear` if the format settles it.
    `all_points` are those from which the user has selected these. `load_steps` are those that an
    analysis takes as load cases, once that is known.
    """

    points: Points
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[Finding, ...] = ()
    known_units: frozenset[str] = frozenset()
    left_out: tuple[Omission, ...] = ()
    shear: Shear | None = None
    all_points: Points | None = None
    load_steps: tuple[Step, ...] | None = None

    def with_kinds(self, kinds: Iterable[StepKind]) -> Self:
        pairs = zip(self.steps, kinds, strict=True)
        return replace(self, steps=tuple(replace(step, kind=kind) for step, kind in pairs))

    def taking(self, loads: Sequence[Step]) -> Self:
        """With some of its steps as load cases."""
        for step in loads:
            if step.kind.kind == "harmonic":
                raise InputError(
                    f"{step.file}, {step.label}",
                    "it is a harmonic response, whose real part alone is no load case",
                    "Give a spectrum a dwell, a sweep or a random event with harmonic: true.",
                )
        return replace(self, load_steps=tuple(loads))

    def at(self, chosen: Array) -> Self:
        """At the points of a mask only."""
        if chosen.all():
            return self
        rows = np.flatnonzero(chosen)
        return replace(self, points=self.points[rows], steps=tuple(s.at(rows) for s in self.steps))

    def selected(self, chosen: Array) -> Self:
        """The same, for the user's selection. The mesh check still needs the other points."""
        if chosen.all():
            return self
        rows, all_points = np.flatnonzero(chosen), self.all_points or self.points
        steps = tuple(step.selected(rows) for step in self.steps)
        return replace(self, points=self.points[rows], steps=steps, all_points=all_points)

    def noting(self, *notes: str) -> Self:
        return replace(self, notes=(*self.notes, *notes))

    def warning(self, code: str, *messages: str) -> Self:
        return replace(self, warnings=(*self.warnings, *(warning(code, one) for one in messages)))

    def without(self, omissions: Iterable[LeftOut], expected: bool = False) -> Self:
        """With a record of each omission, and a warning of it unless it is `expected`."""
        real = [omission for omission in omissions if omission.number]
        messages = map(str, real)
        field = self.noting(*messages) if expected else self.warning("left-out", *messages)
        return replace(field, left_out=(*self.left_out, *(one.record() for one in real)))

    @property
    def findings(self) -> list[Finding]:
        notes = (note("input", message) for message in self.notes)
        return [*notes, *self.warnings, *self._of_shapes()]

    def _of_shapes(self) -> Iterator[Finding]:
        steps = self.steps if self.load_steps is None else self.load_steps
        for kind, shapes in SHAPES_WITH_NO_SCALE.items():
            if labels := [f"{s.file}, {s.label}" for s in steps if s.kind.kind == kind]:
                more = f", and {len(labels) - 1} more" if len(labels) > 1 else ""
                which = "Some steps" if self.load_steps is None else "Some load cases"
                message = f"{which} are {shapes}, whose stresses have no true scale"
                yield warning("mode-shapes", f"{message}: {labels[0]}{more}.")


def _changed(step: Step, change: Callable[[Array], Array], rows: slice) -> Array:
    return change(step.read(EVERY_POINT))[rows]


def _kept(step: Step, kept: Integers, rows: slice) -> Array:
    wanted = kept[rows]
    if not step.sliceable or not len(wanted):
        return step.read(EVERY_POINT)[wanted]
    runs = np.split(wanted, np.flatnonzero(np.diff(wanted // _ROWS_AT_ONCE)) + 1)
    return np.concatenate([step.read(slice(run[0], run[-1] + 1))[run - run[0]] for run in runs])


def require_finite(
    tensors: Array, ids: Array, step: Step, number: int, names: tuple[str, ...] = COMPONENTS
) -> None:
    """Refuse a NaN or an infinity among the tensors of step `number`, naming its point."""
    bad = np.argwhere(~np.isfinite(tensors))
    if len(bad):
        row, component = bad[0]
        value = "NaN" if np.isnan(tensors[row, component]) else "infinite"
        raise InputError(
            f"{step.file}, step {number} ({step.label}), point {ids[row]}",
            f"{names[component]} is {value}",
            "Check that the solver converged, and export the step again.",
        )
