"""A result of `fatigue stress`, as an export; or the mesh of any result."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from fatigue_cli.formats import hdf5, result_file
from fatigue_cli.formats.guarded import verify_in_slices
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.findings import UNCODED, Finding
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.result import Result
from fatigue_cli.model.step_kind import StepKind
from fatigue_cli.model.summaries.base import Omission, Record


class _ListedStep(Record):
    step: int
    label: str
    kind: str = "unknown"

    @property
    def stated_kind(self) -> StepKind:
        return StepKind(**self.model_dump(include=set(StepKind._fields)))


class _Contents(Record):
    """What an export needs of the summary of any result that holds tensors."""

    steps: list[_ListedStep]
    declared_units: list[str]
    left_out: tuple[Omission, ...] = ()


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    root, name, steps = hdf5.open_file(source, sources), source.name, []
    with hdf5.reading(name):
        result = result_file.result_in(root, name)
        if not result.holds_tensors:
            remedy = "Give the solver's export, or a file written by fatigue stress."
            cause = f"it is a {result.kind} result and holds no stress tensors"
            raise InputError(name, cause, remedy)
        summary = _Contents.model_validate(result.summary.as_json())
        for listed in summary.steps:
            dataset = root.get(f"{result_file.GROUP}/steps/{listed.step}/{choice.quantity}")
            if dataset is None:
                flag = ", with --strain" if choice.quantity == "strain" else ""
                remedy = f"Convert the export again{flag}."
                raise InputError(name, f"it holds no {choice.quantity}", remedy)
            step = replace(_step(dataset, listed.label, name, sources), kind=listed.stated_kind)
            dataset = root.get(f"{result_file.GROUP}/steps/{listed.step}/imaginary_stress")
            if dataset is not None and listed.kind == "harmonic":
                step = replace(step, imaginary=_step(dataset, listed.label, name, sources))
            steps.append(step)
        return StressField(
            result.points,
            tuple(steps),
            tuple(result.details.get("export_notes", ())),
            _export_warnings(result),
            frozenset(summary.declared_units),
            summary.left_out,
            "tensor",
        )


def _step(dataset: Any, label: str, name: str, sources: Sources) -> Step:
    verify = partial(verify_in_slices, dataset, name)
    verify_once = (lambda: None) if sources.checked else cache(verify)
    return Step(name, label, partial(_rows, dataset, name, verify_once), sliceable=True)


def _export_warnings(result: Result) -> tuple[Finding, ...]:
    """Those about the export that was converted, which hold for every later use of it."""
    codes = {finding.message: finding.code for finding in result.summary.findings}
    messages = result.details["export_warnings"]
    return tuple(Finding(codes.get(message, UNCODED), "warning", message) for message in messages)


def read_mesh(source: Source, sources: Sources) -> Mesh:
    result = result_file.read_result(source, sources)
    if result.points.mesh is None:
        raise InputError(source.name, "it has no mesh", "Give the solver's deck.")
    return replace(
        result.points.mesh, in_mm="mm" in getattr(result.summary, "declared_units", ["mm"])
    )


def _rows(dataset: Any, name: str, verify_once: Callable[[], None], rows: slice) -> Array:
    with hdf5.reading(name):
        verify_once()
    return hdf5.read_rows(dataset, name, (), rows)
