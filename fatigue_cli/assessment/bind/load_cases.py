"""Tie load cases to the steps of the exports, and read those steps by blocks."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fatigue_cli.assessment.bind import step_doubts
from fatigue_cli.assessment.bind.states import LIST_THEM, Exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.formats.spool import Spool
from fatigue_cli.methods.loose_steps import LooseSteps
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import EVERY_POINT, Step, StressField, require_finite
from fatigue_cli.model.findings import warning
from fatigue_cli.model.load_case import LoadCase

_WORTH_A_READ = 2000
"""To read through a gap of this many rows takes as long as to start another read."""


@dataclass(frozen=True)
class LoadCases:
    """`weights` give each wanted case, in MPa, from `steps`. Users know those by `numbers`."""

    field: StressField
    steps: tuple[Step, ...]
    numbers: tuple[int, ...]
    weights: Weights
    precision: np.dtype

    @property
    def bytes_per_point(self) -> int:
        return len(self.steps) * 6 * self.precision.itemsize

    @property
    def files(self) -> str:
        """The first few, for a message."""
        return ", ".join(list(dict.fromkeys(step.file for step in self.steps))[:3])

    def first(self, steps: int) -> "LoadCases":
        """With only so many steps, among which must be all that the weights use."""
        return replace(self, steps=self.steps[:steps], numbers=self.numbers[:steps])

    def unselected(self) -> "LoadCases":
        """With the points that the user's selection has left out."""
        if self.field.all_points is None:
            return self
        steps = tuple(step.chosen_from[0] if step.chosen_from else step for step in self.steps)
        return replace(self, field=StressField(self.field.all_points, steps), steps=steps)

    def read(self, rows: slice) -> Array:
        """(steps, rows, 6), as stored."""
        block = np.empty((len(self.steps), rows.stop - rows.start, 6), self.precision)
        for tensors, step in zip(block, self.steps, strict=True):
            tensors[:] = step.read(rows)
        return block

    def read_at(self, rows: Integers) -> Array:
        """(steps, rows, 6), at rising rows that may lie far apart."""
        runs = np.split(rows, np.flatnonzero(np.diff(rows) > _WORTH_A_READ) + 1)
        block, first = np.empty((len(self.steps), len(rows), 6), self.precision), 0
        for run in runs:
            for tensors, step in zip(block, self.steps, strict=True):
                tensors[first : first + len(run)] = step.at(run).read(EVERY_POINT)
            first += len(run)
        return block

    def read_finite(self, rows: slice) -> Array:
        block = self.read(rows)
        if not np.isfinite(block).all():
            self.require_finite(block, self.field.points.ids[rows])
        return block

    def read_loose(self, rows: slice) -> LooseSteps:
        steps = (step.read(rows) for step in self.steps)
        return LooseSteps(steps, rows.stop - rows.start, self.precision)

    def require_finite(self, block: Iterable[Array], ids: Array) -> None:
        for tensors, step, number in zip(block, self.steps, self.numbers, strict=True):
            require_finite(tensors, ids, step, number)


def bind_steps(field: StressField, named_at: Mapping[int, str], run: Run) -> LoadCases:
    """One load case for each step number, in order. `named_at` has its place, for an error."""
    for number, where in named_at.items():
        if number > len(field.steps):
            held = counted(len(field.steps), "step")
            cause = f"it names step {number}, but the exports hold {held}"
            raise InputError(where, cause, LIST_THEM)
    loads = [field.steps[number - 1] for number in named_at]
    field, steps = field.taking(loads), sliceable(loads, run)
    weights = Weights.of([{row: step.to_mpa} for row, step in enumerate(steps)])
    return LoadCases(field, steps, tuple(named_at), weights, np.dtype(np.float64))


def sliceable(steps: Sequence[Step], run: Run) -> tuple[Step, ...]:
    """Steps that a format can only read whole are read now, and kept."""
    spool, kept = run.sources.enter_context(Spool()), []
    for done, step in enumerate(steps):
        run.engine.progress("Reading steps", done, len(steps))
        if step.chosen_from and not step.sliceable:
            whole, rows = step.chosen_from
            step = spool.sliceable(whole).selected(rows)
        kept.append(spool.sliceable(step))
    return tuple(kept)


class Column(NamedTuple):
    """A step by its position among the exports, or the imaginary part of a harmonic one."""

    position: int
    is_imaginary: bool = False


Sum = dict[Column, float]
"""A stress, as factors on steps in their own units."""


def locate_cases(file: SpectrumFile, exports: Exports) -> dict[str, Sum]:
    """Every load case of a spectrum. Warnings go to the document's."""
    positions, numbered = {}, defaultdict[range, dict[str, int]](dict)
    for name, case in file.duty.load_cases.items():
        if isinstance(case, LoadCase) and case.combine is None:
            where, user = file.document.where(("load_cases", name)), f'load case "{name}"'
            positions[case.solved] = exports.position_of(case.solved, where, user)
            if not case.solved.by_the_solver:
                span = exports.span(case.file, case.field, where, user)
                numbered[span][name] = exports.number_of(positions[case.solved])
    for span, numbers in numbered.items():
        doubts = step_doubts.of_increments(exports.steps[span.start : span.stop], numbers)
        file.document.warnings += (warning("early-increment", doubt) for doubt in doubts)
    sums: dict[str, Sum] = {}
    for name, factors in file.duty.factors().items():
        sums[name] = case_sum = Sum()
        for solved, factor in factors.items():
            column = Column(positions[solved])
            case_sum[column] = case_sum.get(column, 0.0) + factor
    return sums


def bind_columns(
    exports: Exports,
    columns: Sequence[Column],
    dynamic: Collection[Column],
    sums: Sequence[Sum],
    where: str,
) -> LoadCases:
    """One load case for each sum. Steps that are not among the `columns` are not read.

    Those that are `dynamic` are modes or harmonic steps, and the others are loads as they stand.
    """
    field = exports.in_scope(where)
    field = field.taking([field.steps[one.position] for one in columns if one not in dynamic])
    steps = sliceable([_step_of(field, column) for column in columns], exports.run)
    row_of = {column: row for row, column in enumerate(columns)}
    by_row = ({row_of[column]: factor for column, factor in one.items()} for one in sums)
    weights = Weights.of([{k: f * steps[k].to_mpa for k, f in one.items()} for one in by_row])
    precision = np.result_type(np.float32, *{step.read(slice(0, 1)).dtype for step in steps})
    numbers = tuple(exports.number_of(column.position) for column in columns)
    return LoadCases(field, steps, numbers, weights, precision)


def _step_of(field: StressField, column: Column) -> Step:
    step = field.steps[column.position]
    if not column.is_imaginary:
        return step if step.imaginary is None else replace(step, imaginary=None)
    assert step.imaginary is not None
    if step.chosen_from is None:
        return replace(step.imaginary, to_mpa=step.to_mpa, kind=step.kind)
    whole, rows = step.chosen_from
    return _step_of(replace(field, steps=(whole,)), Column(0, True)).selected(rows)
