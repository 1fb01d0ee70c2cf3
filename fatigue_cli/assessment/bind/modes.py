"""The modes that answer a load: their steps, their frequencies, and how a base drives them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fatigue_cli.formats.participation import (
    Participation,
    prints_participation,
    read_participation,
)
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.excitation import AXES
from fatigue_cli.model.field import Step
from fatigue_cli.model.findings import Finding, warning

ROUNDED_FREQUENCY = 0.01
_ROUNDED_FORCE = 0.02
"""Of a mode's own force, beside a tenth as much of the largest."""
_NAME_THE_FILE = "Name the file that holds them as participation, or give each mode its forces."


@dataclass(frozen=True)
class Printed:
    """What the file called `name` says of some modes: a row for each, along x, y and z."""

    name: str
    frequencies: Floats
    factors: Floats
    masses: Floats

    def along(self, direction: Sequence[float], where: str) -> tuple[Floats, Floats]:
        """Each mode's participation factor, and its share of the mass."""
        axes = np.flatnonzero(direction)
        if len(unknown := axes[np.isnan(self.factors[:, axes]).any(axis=0)]):
            cause = f"{self.name} has no participation factors along {AXES[unknown[0]]}"
            raise InputError(where, cause, "Have the solver print them.")
        parts = np.array(direction)[axes]
        roots = np.sign(self.factors[:, axes]) * np.sqrt(self.masses[:, axes])
        return self.factors[:, axes] @ parts, (roots @ parts) ** 2


def printed_beside(steps: Sequence[Step], sources: Sources) -> Source | None:
    """The .dat of the export, if that holds participation factors."""
    export = sources.peek(steps[0].file) if steps[0].file != "standard input" else None
    if export is None or export.name in sources.copies():
        return None
    name = Path(export.name).with_suffix(".dat")
    return (
        sources.open(str(name)) if prints_participation(export.path.with_suffix(".dat")) else None
    )


def printed_of(steps: Sequence[Step], source: Source | None, where: str) -> Printed:
    """From the analysis in the file whose frequencies are those of the steps."""
    if source is None:
        cause = f"no .dat beside {steps[0].file} holds participation factors"
        raise InputError(where, cause, _NAME_THE_FILE)
    numbers = [step.kind.mode or order for order, step in enumerate(steps, 1)]
    analyses = read_participation(source)
    faults = [_fault(one, steps, numbers) for one in analyses]
    fitting = [one for one, fault in zip(analyses, faults, strict=True) if fault is None]
    if not fitting:
        raise InputError(source.name, faults[-1] or "", "Give the file of the same solver run.")
    if any(not np.array_equal(one.factors, fitting[0].factors, True) for one in fitting):
        cause = f"it holds {len(fitting)} modal analyses that could be the one"
        raise InputError(source.name, cause, "Give a table of the factors as participation.")
    modes, *columns = fitting[0]
    rows = [modes.index(number) for number in numbers]
    return Printed(source.name, *(column[rows] for column in columns))


def _fault(analysis: Participation, steps: Sequence[Step], numbers: Sequence[int]) -> str | None:
    if missing := [number for number in numbers if number not in analysis.modes]:
        return f"it has no participation factor for mode {some(missing)}"
    for step, number in zip(steps, numbers, strict=True):
        printed, solved = analysis.frequencies[analysis.modes.index(number)], step.kind.frequency
        if solved is not None and abs(printed - solved) > 1e-4 * solved:
            return f"its mode {number} has {printed:.6g} Hz, and {step.file} has {solved:.6g} Hz"
    return None


def of_typed_forces(
    load: str, typed: Floats, numbers: Sequence[int], printed: Printed, acceleration: float | None
) -> Iterator[Finding]:
    """`typed` are those of the steps with these `numbers`, for one unit of the load.

    That unit is this `acceleration` in the solver's units, if it is known to be one. If it is not,
    the forces are taken for those of a base only where most of them agree with that.
    """
    factors, directions = np.nan_to_num(printed.factors), list(np.eye(3))
    if acceleration and np.count_nonzero(typed) > 3:  # Fewer would fit some slanted direction.
        slanted = np.linalg.lstsq(factors, typed, rcond=None)[0]
        directions.append(slanted / (np.linalg.norm(slanted) or 1))
    candidates = [
        sign * scale * factors @ direction
        for direction in directions
        for scale in ([acceleration] if acceleration else _ratios(typed, factors @ direction))
        for sign in (1, -1)
    ]
    if not candidates:
        return

    def is_off(due: Floats) -> Array:
        return np.abs(typed - due) > _ROUNDED_FORCE * (np.abs(due) + 0.1 * np.abs(due).max())

    due = min(candidates, key=lambda due: (is_off(due).sum(), np.abs(typed - due).sum()))
    agreeing = np.count_nonzero(typed[~is_off(due)])
    is_of_a_base = acceleration or agreeing >= max(2, np.count_nonzero(typed) / 2)
    if is_of_a_base and is_off(due).any():
        row = int((np.abs(typed - due) * is_off(due)).argmax())
        yield warning(
            "modal-force",
            f"The mode of step {numbers[row]} is given a force of {typed[row]:.6g} under {load}. "
            f"For a base acceleration, {printed.name} gives {due[row]:.6g}. The given one is "
            "used. Give the load a base, and no force need be typed.",
        )


def _ratios(typed: Floats, factors: Floats) -> list[float]:
    is_driven = (typed != 0) & (np.abs(factors) > 0.01 * np.abs(factors).max())
    return (typed[is_driven] / factors[is_driven]).tolist()[:10]
