"""Give each step of stress its strain, as a tensor whatever the solver's convention."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter

import numpy as np

from fatigue_cli.formats.joining import matching
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Shear, Step, StressField

_TO_TENSOR = {"tensor": np.ones(6), "engineering": np.array([1, 1, 1, 0.5, 0.5, 0.5])}


def with_strain(
    stress: StressField, strains: Sequence[StressField], declared: Shear | None
) -> StressField:
    """The strain is the sum of `strains`. What the format says of shear wins over `declared`."""
    name, terms, notes = stress.steps[0].file, [], []
    if any(step.imaginary for step in stress.steps):
        raise InputError(name, "the strain of a harmonic response is not read", "Leave it out.")
    for strain in strains:
        shear = strain.shear or declared
        if shear is None:
            cause = "it does not say whether its shear strains are engineering strains"
            raise InputError(name, cause, "Give --shear-strain engineering, or tensor.")
        if len(strain.steps) != len(stress.steps):
            cause = f"it has stress in {len(stress.steps)} steps, and strain in {len(strain.steps)}"
            raise InputError(name, cause, "Export both at every step.")
        order = matching(stress.points, strain.points, f"the strain of {name}", "its stress")
        steps = [
            step if order is None else step.through(itemgetter(order)) for step in strain.steps
        ]
        terms.append([(step, _TO_TENSOR[shear]) for step in steps])
        reason = "as the format has them" if strain.shear else "as --shear-strain says"
        notes += [*strain.notes, f"{name}: the shear strains are {shear} strains, {reason}."]
    summed = []
    for step, *own in zip(stress.steps, *terms, strict=True):
        sliceable = all(term.sliceable for term, _ in own)
        strain_step = Step(name, f"{step.label}, strain", partial(_sum, own), sliceable)
        summed.append(replace(step, strain=strain_step))
    return replace(stress, steps=tuple(summed), notes=tuple(dict.fromkeys([*stress.notes, *notes])))


def _sum(terms: Sequence[tuple[Step, Array]], rows: slice) -> Array:
    return np.sum([step.read(rows) * factors for step, factors in terms], axis=0)
