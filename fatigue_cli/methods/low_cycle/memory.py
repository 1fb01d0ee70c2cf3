"""Material memory: which branch of its hysteresis each sample of a load lies on.

First loading follows the cyclic curve. After a reversal the metal follows that curve doubled
(Masing). When a loop closes it forgets the loop, and goes on along the branch that it had left.
"""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.low_cycle.notch_rule import first_loading
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.cyclic import Deformation


class Branches(NamedTuple):
    """Loading begins from rest with each point's sample `starts`, and goes round from there.

    `origins` (points, samples) are the reversals where the branches begin, or -1 for first
    loading. `reach` is the load on the cyclic curve: from zero, or half the way from the origin.
    """

    starts: Integers
    origins: Integers
    reach: Floats

    def followed(self, on_curve: Floats) -> Floats:
        """The history of a stress or a strain, from its values on the cyclic curve at `reach`.

        It may take their place in memory.
        """
        history = np.ascontiguousarray(on_curve)
        _add_origins(self.starts, self.origins, history)
        return history


def branches(loads: Floats, repeats: bool) -> Branches:
    """Of loads (points, samples). One that repeats has been at its largest before."""
    starts = abs(loads).argmax(axis=1) if repeats else np.zeros(len(loads), np.int64)
    branches = Branches(starts, np.empty(loads.shape, np.int64), np.empty(loads.shape))
    _trace(np.ascontiguousarray(loads), np.empty(loads.shape[1], np.int64), *branches)
    return branches


def local_history(elastic: Floats, repeats: bool, metal: Deformation) -> tuple[Floats, Floats]:
    """Stress and total strain at a notch, from its elastic stress (points, samples)."""
    path = branches(elastic, repeats)
    stress, strain = first_loading(path.reach, metal)
    strain += stress / metal.youngs_modulus
    return path.followed(stress), path.followed(strain)


@kernel
def _trace(
    loads: Floats, stack: Integers, starts: Integers, origins: Integers, reach: Floats
) -> None:
    samples = loads.shape[1]
    for point in range(len(loads)):
        load, depth, last, before, base = loads[point], 0, 0, 0.0, 0.0
        for step in range(starts[point], starts[point] + samples):
            now = step if step < samples else step - samples
            value = load[now]
            stack[depth] = last
            depth += (value - before) * (before - base) < 0
            while depth >= 2:
                closing = load[stack[depth - 2]]
                if (value - closing) * (closing - load[stack[depth - 1]]) < 0:
                    break
                depth -= 2
            if depth == 1 and abs(value) >= abs(load[stack[0]]):
                depth = 0
            origin = stack[depth - 1] if depth else -1
            last, before, base = now, value, load[origin] if depth else 0.0
            origins[point, now], reach[point, now] = origin, (value - base) / 2 if depth else value


@kernel
def _add_origins(starts: Integers, origins: Integers, history: Floats) -> None:
    samples = history.shape[1]
    for point in range(len(history)):
        for step in range(starts[point], starts[point] + samples):
            now = step if step < samples else step - samples
            if origins[point, now] >= 0:
                history[point, now] = 2 * history[point, now] + history[point, origins[point, now]]
