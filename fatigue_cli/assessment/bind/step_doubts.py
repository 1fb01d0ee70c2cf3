"""Where what a user has typed of a step disagrees with what the export says of it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import some
from fatigue_cli.model.events import Cycle, Event, History
from fatigue_cli.model.events import Sequence as EventSequence
from fatigue_cli.model.field import Step
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.levels import A_LITTLE_BEYOND
from fatigue_cli.model.shaking import Sine


def of_increments(steps: Sequence[Step], numbers: Mapping[str, int]) -> Iterator[str]:
    """`numbers` has each load case's place among the `steps` of one export, from 1.

    If all of them could be the solver's own steps, one that ends no such step is suspect.
    """
    ends = {(step.file, step.kind.solver_step): k for k, step in enumerate(steps, 1)}
    if not all((steps[number - 1].file, number) in ends for number in numbers.values()):
        return
    for name, number in numbers.items():
        step = steps[number - 1]
        if step.kind.kind == "increment" and ends[step.file, step.kind.solver_step] != number:
            yield (
                f'The load case "{name}" is step {number}, which is only an increment on the way: '
                f"{step.file}, {step.label}. For the end of the solver's step {number}, write "
                f"solver_step: {number} in its place, or give step: {ends[step.file, number]}."
            )


def of_nonlinear(
    steps: Sequence[Step],
    cases: Mapping[str, Mapping[Any, float]],
    events: Mapping[int, Event],
    measured: Mapping[int, Sequence[Floats]],
) -> Iterator[Finding]:
    """`cases` has each load case's factors by column, and `measured` each history's on its cases.

    A solver needs several increments where its model is not linear. Then no multiple of a state,
    and no sum of two, is a state of the part.
    """
    is_increment = [step.kind.kind == "increment" for step in steps]
    nonlinear = {
        name
        for name, factors in (cases.items() if any(is_increment) else ())
        if any(factor and is_increment[column.position] for column, factor in factors.items())
    }
    if nonlinear:
        yield from _of_sums(nonlinear, cases, list(events.values()))
    for number, stretches in measured.items() if nonlinear else ():
        factors = np.max([one.max(axis=1) for one in stretches], axis=0)
        for (place, name), most in zip(events[number].uses().items(), factors, strict=True):
            if place[-1] in ("positive", "negative") and len(place) == 3 and name in nonlinear:
                yield _of_one_sign(name, float(most))


def _of_one_sign(name: str, most: float) -> Finding:
    if most > 1 + A_LITTLE_BEYOND:
        return warning(
            "beyond-levels",
            f'A channel reaches {most:.3g} times the load of "{name}", which is a state of a '
            "non-linear run. Its stress is carried on in a straight line. Solve a higher load.",
        )
    return note("method", f'The stress is taken to be linear between no load and "{name}".')


def _of_sums(
    nonlinear: set[str], cases: Mapping[str, Mapping[Any, float]], events: Sequence[Event]
) -> Iterator[Finding]:
    used = dict.fromkeys(name for event in events for name in event.uses().values())
    combined = (name for name in used if list(filter(None, cases[name].values())) != [1])
    users = [f'the load case "{name}"' for name in combined if name in nonlinear]
    users += [f'the event "{one.title}"' for one in events if nonlinear & _scaled_or_added(one)]
    if users:
        yield warning(
            "non-linear-sum",
            f"Increments of a non-linear run are scaled or added up in {some(users, 4)}. That "
            "holds only if the part is linear. Solve each state that is needed, or give a channel "
            "levels, or a load case for each sign.",
        )


def _scaled_or_added(event: Event) -> set[str]:
    """Its load cases that never act alone and as they were solved, nor between solved levels."""
    if isinstance(event, Cycle | EventSequence):
        return set()
    if isinstance(event, History) and event.steady is None:
        only, *others = event.channels.values()
        if not others and not isinstance(only, str):
            return set()
    # Modes and harmonic steps are small changes about the steady state, so they may be added to it.
    is_about_steady = isinstance(event, Sine) and event.case is None
    return set() if is_about_steady else set(event.uses().values())
