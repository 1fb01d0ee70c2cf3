"""Tie load cases to the steps of the exports, and read those steps by blocks."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.assessment.bind import step_doubts
from fatigue_cli.assessment.open.exports import in_scope, read_exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.formats.spool import Spool
from fatigue_cli.methods.loose_steps import LooseSteps
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.model.arrays import Array, Integers
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT, Step, StressField, require_finite
from fatigue_cli.model.load_case import LoadCase, Solved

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


def bind_steps(
    field: StressField, named_at: Mapping[int, str], run: Run, modes: Collection[int] = ()
) -> LoadCases:
    """One load case for each step number, in order. `named_at` has its place, for an error.

    `modes` are the numbers that stand for the modes of a response.
    """
    for number, where in named_at.items():
        if number > len(field.steps):
            held = counted(len(field.steps), "step")
            cause = f"it names step {number}, but the exports hold {held}"
            raise InputError(where, cause, "List them with fatigue stress.")
    loads = [field.steps[number - 1] for number in named_at if number not in modes]
    field = field.taking(loads, [field.steps[number - 1] for number in modes])
    steps = sliceable([field.steps[number - 1] for number in named_at], run)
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


def bind_load_cases(
    names: Sequence[str],
    file: SpectrumFile,
    exports: Sequence[str],
    options: ExportOptions,
    run: Run,
) -> LoadCases:
    """A spectrum's cases of these names. Steps that none of them needs are not read."""
    field, located = _locate(file, exports, options, run)
    factors = file.duty.factors()
    used = sorted({located[solved] for name in names for solved in factors[name]})
    column_of = {position: column for column, (position, _) in enumerate(used)}
    cases = []
    for name in names:
        case: dict[int, float] = {}
        for solved, factor in factors[name].items():
            position = located[solved][0]
            column = column_of[position]
            case[column] = case.get(column, 0.0) + factor * field.steps[position].to_mpa
        cases.append(case)
    loads = [field.steps[position] for position, _ in used]
    field, steps = field.taking(loads), sliceable(loads, run)
    precision = np.result_type(np.float32, *{step.read(slice(0, 1)).dtype for step in steps})
    numbers = tuple(number for _, number in used)
    return LoadCases(field, steps, numbers, Weights.of(cases), precision)


def _locate(
    file: SpectrumFile, exports: Sequence[str], options: ExportOptions, run: Run
) -> tuple[StressField, dict[Solved, tuple[int, int]]]:
    """All steps in one field, and each solved case's position in it and its step number."""
    sources, progress = run.sources, run.engine.progress
    field = read_exports(exports, options, sources, progress) if exports else None
    held: dict[tuple[str | None, str | None], range] = {
        (None, None): range(len(field.steps) if field else 0)
    }
    located, numbers_in = {}, defaultdict[range, dict[str, int]](dict)
    for name, case in file.duty.load_cases.items():
        if not isinstance(case, LoadCase) or case.combine is not None:
            continue
        where = file.document.where(("load_cases", name))
        if case.file is not None and (case.file, case.field) not in held:
            if not os.path.isfile(case.file):
                cause = f'load case "{name}" needs {case.file}, which does not exist'
                raise InputError(where, cause, "Give its path relative to the spectrum.")
            before = len(field.steps) if field else 0
            for_case = replace(options, fields=(case.field,)) if case.field else options
            field = read_exports([case.file], for_case, sources, progress, field)
            held[case.file, case.field] = range(before, len(field.steps))
        span = held[case.file, case.field]
        number = _step_number(name, case, len(span), where)
        located[Solved(case.step, case.file, case.field)] = span[number - 1], number
        numbers_in[span][name] = number
    if field is None:
        remedy = "Name one before the options, or give a load case a file."
        raise InputError(file.document.source.name, "there is no export to read", remedy)
    for span, numbers in numbers_in.items():
        doubts = step_doubts.of_increments(field.steps[span.start : span.stop], numbers)
        field = field.warning("early-increment", *doubts)
    return in_scope(field, options, sources), located


def _step_number(name: str, case: LoadCase, steps: int, where: str) -> int:
    holder = f"{case.file} holds" if case.file else "the exports hold"
    if case.step is None and steps > 1:
        cause = f'load case "{name}" names no step, and {holder} {steps}'
        raise InputError(where, cause, "Add its step.")
    if (case.step or 1) > steps:
        cause = f'load case "{name}" is step {case.step}, but {holder} {counted(steps, "step")}'
        remedy = "List them with fatigue stress." if steps else "Name one on the command line."
        raise InputError(where, cause, remedy)
    return case.step or 1
