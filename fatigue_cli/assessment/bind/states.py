"""Open the exports that a file of loads needs, and find the solved states that it names."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from math import isclose

from fatigue_cli.assessment.open.exports import in_scope, read_exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.model.errors import InputError, counted, some
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.load_case import Solved

LIST_THEM = "List them with fatigue stress."
_PRINTED_TIME = 1e-5
_NO_STATES = ("mode", "buckling", "harmonic")


class Exports:
    """Those of the command line, and then each other file once it is asked for.

    All their steps stand in one list. A step's place in it is its position.
    """

    def __init__(self, names: Sequence[str], options: ExportOptions, run: Run) -> None:
        self.options, self.run = options, run
        self._field = self._read(names, options) if names else None
        self._spans: dict[tuple[str | None, str | None], range] = {(None, None): self._from(0)}

    @property
    def steps(self) -> Sequence[Step]:
        return self._field.steps if self._field else ()

    def span(self, file: str | None, field: str | None, where: str, user: str) -> range:
        """The positions of the steps of a file, or with none of those of the command line."""
        if file is not None and (file, field) not in self._spans:
            if not os.path.isfile(file):
                cause = f"{user} needs {file}, which does not exist"
                raise InputError(where, cause, "Give its path relative to the spectrum.")
            before = len(self.steps)
            options = replace(self.options, fields=(field,)) if field else self.options
            self._field = self._read([file], options, self._field)
            self._spans[file, field] = self._from(before)
        return self._spans[file, field]

    def number_of(self, position: int) -> int:
        """That by which users know the step."""
        return next(position - span.start + 1 for span in self._spans.values() if position in span)

    def position_of(self, state: Solved, where: str, user: str) -> int:
        span = self.span(state.file, state.field, where, user)
        holder = f"{state.file} holds" if state.file else "the exports hold"
        if not span:
            cause = f"{user} is step {state.step or 1}, but {holder} 0 steps"
            raise InputError(where, cause, "Name one on the command line.")
        if state.by_the_solver:
            steps = self.steps[span.start : span.stop]
            return span[_by_the_solver(state, steps, where, f"{user} has", holder)]
        if state.step is None and len(span) > 1:
            cause = f"{user} names no step, and {holder} {len(span)}"
            raise InputError(where, cause, "Add its step.")
        if (state.step or 1) > len(span):
            cause = f"{user} is step {state.step}, but {holder} {counted(len(span), 'step')}"
            raise InputError(where, cause, LIST_THEM)
        return span[(state.step or 1) - 1]

    def in_scope(self, where: str) -> StressField:
        """Once all are open: their steps in one field, at the points that are to be checked."""
        if self._field is None:
            remedy = "Name one before the options, or give a load case a file."
            raise InputError(where, "there is no export to read", remedy)
        return in_scope(self._field, self.options, self.run.sources)

    def _from(self, first: int) -> range:
        return range(first, len(self.steps))

    def _read(
        self, names: Sequence[str], options: ExportOptions, field: StressField | None = None
    ) -> StressField:
        return read_exports(names, options, self.run.sources, self.run.engine.progress, field)


def _by_the_solver(state: Solved, steps: Sequence[Step], where: str, has: str, holds: str) -> int:
    """The one of the steps that fits every word. Of a whole step of the solver's, its end."""
    rows, words = list(range(len(steps))), state.by_the_solver
    stated = " and ".join(f"{key}: {value}" for key, value in words.items())
    for key, wanted in words.items():
        if not (fitting := _fitting(steps, rows, key, wanted)):
            held = (
                steps[row].label if key == "name" else getattr(steps[row].kind, key) for row in rows
            )
            known = [value for value in dict.fromkeys(held) if value is not None]
            remedy = f"Choose {key} from: {some(known, 20)}."
            raise InputError(
                where,
                f"{has} {stated}, but {holds} no such state",
                remedy if known else f"No {key} is stated there: give step. {LIST_THEM}",
            )
        rows = fitting
    rows = [row for row in rows if steps[row].kind.kind not in _NO_STATES] or rows
    kinds = [steps[row].kind for row in rows]
    runs = {(steps[row].file, kind.solver_step) for row, kind in zip(rows, kinds, strict=True)}
    is_in_time = all(kind.kind in ("increment", "transient", "unknown") for kind in kinds)
    marks = {(kind.increment, kind.time) for kind in kinds}
    is_one_run = len(runs) == 1 and is_in_time and len(marks) == len(rows)
    if len(rows) > 1 and not (is_one_run and kinds[0].solver_step is not None):
        cause = f"{has} {stated}, which fits the steps {some(row + 1 for row in rows)}"
        raise InputError(where, cause, f"Say more of it, or give step. {LIST_THEM}")
    return rows[-1]


def _fitting(steps: Sequence[Step], rows: list[int], key: str, wanted: object) -> list[int]:
    """A name is a step's whole label or, if none has that, some whole words of it."""
    if key == "name":
        name = str(wanted).strip()
        words = re.compile(rf"(?<![\w.-]){re.escape(name)}(?![\w.-])", re.IGNORECASE)
        whole = [row for row in rows if steps[row].label.lower() == name.lower()]
        return whole or [row for row in rows if name and words.search(steps[row].label)]
    values = {row: getattr(steps[row].kind, key) for row in rows}
    exact = [row for row, value in values.items() if value == wanted]
    if exact or not isinstance(wanted, float):
        return exact
    known = ((row, value) for row, value in values.items() if value is not None)
    return [row for row, time in known if isclose(time, wanted, rel_tol=_PRINTED_TIME)]
