"""Where what a user has typed of a step disagrees with what the export says of it."""

from collections.abc import Iterator, Mapping, Sequence

from fatigue_cli.model.field import Step
from fatigue_cli.model.vibration import Mode

_ROUNDED_FREQUENCY = 0.01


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
                f"{step.file}, {step.label}. For the end of the solver's step {number}, give "
                f"step: {ends[step.file, number]}."
            )


def of_frequencies(steps: Sequence[Step], modes: Sequence[Mode]) -> Iterator[str]:
    """The typed frequency is used all the same, since it may have been tuned to a test."""
    for mode in modes:
        step = steps[mode.step - 1]
        solved = step.kind.frequency
        if solved is not None and abs(mode.frequency - solved) > _ROUNDED_FREQUENCY * solved:
            yield (
                f"The mode of step {mode.step} is given {mode.frequency:.6g} Hz, and {step.file} "
                f"has {solved:.6g} Hz. The given one is used. Check it, and the step."
            )
