"""A cylinder's steady cycle, also with reverse slip or a phase lag."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Self

import numpy as np

from fatigue_cli.methods.contact.cylinder import plane_strain
from fatigue_cli.methods.contact.elements import Elements
from fatigue_cli.methods.contact.hertz import Contact
from fatigue_cli.methods.contact.solution import Solution, instants_of
from fatigue_cli.methods.contact.stick_slip import Load, State, march, step
from fatigue_cli.model.arrays import Floats

_COARSE = Elements.graded(127)
_RAMP_STEPS, _CYCLE_STEPS, _SETTLING_CYCLES = 8, 32, 1
_DIVISIONS, _SHORTEST = 5, 4e-5
"""At each end of the stick zone the traction has a cusp, whose error is the root of a length."""


@dataclass(frozen=True, eq=False)
class Numerical(Solution):
    states: Sequence[State]

    @classmethod
    def solve(cls, contact: Contact, instants: Floats, sharp: bool = False) -> Self:
        """The pad is clamped, both loads rise together to the instant 0, and then they cycle.

        `sharp` resolves the cusps, on which the stresses at and below the edge hardly depend.
        """
        cycle = instants_of(_CYCLE_STEPS)
        last, wanted = np.unique(np.append(instants % 360, cycle), return_inverse=True)
        loads = _loads(contact, np.concatenate([*[cycle] * _SETTLING_CYCLES, last]))
        states = march(_COARSE, loads)
        for _ in range(_DIVISIONS * sharp):
            ever_slips = np.any([state.senses for state in states[-len(last) :]], axis=0)
            states = march(states[0].elements.divided(ever_slips, _SHORTEST), loads)
        steps = len(states) - len(last) + wanted[: len(instants)]
        return cls(
            contact, instants, [_sharp(states[: k + 1]) if sharp else states[k] for k in steps]
        )

    def at(self, step: int) -> Self:
        one = slice(step, step + 1)
        return replace(self, instants=self.instants[one], states=self.states[one])

    def _traction(self, x: Floats, y: Floats) -> Floats:
        return np.array([state.elements.traction(state.traction, x) for state in self.states])

    def _slip(self, x: Floats, y: Floats) -> Floats:
        return 2 * self.contact.compliance * np.array([state.slip(x) for state in self.states])

    def _under_traction(self, x: Floats, y: Floats, z: Floats) -> Floats:
        stresses_by_part = [
            elements.stresses(np.column_stack([state.traction for state in states]), x, z)
            for elements, states in groupby(self.states, lambda state: state.elements)
        ]
        sxx, szz, sxz = np.concatenate(stresses_by_part, axis=1)
        return plane_strain(sxx, szz, sxz, self.contact.flat.poisson).swapaxes(0, 1)


def _loads(contact: Contact, cycles: Floats) -> list[Load]:
    path = np.append(np.zeros(_RAMP_STEPS - 1), cycles)
    ramp = np.minimum(np.arange(1, len(path) + 1) / _RAMP_STEPS, 1)
    tangential = ramp * contact.sliding_share * np.cos(np.radians(path))
    return list(map(Load, tangential, ramp * contact.offset * contact.bulk_wave(path)))


def _sharp(states: Sequence[State]) -> State:
    """The last state again, on finer elements. While slip only spreads, one step is exact."""
    state = states[-1]
    start = next(
        (
            earlier
            for earlier in states[::-1]
            if (earlier.senses * (earlier.senses != state.senses)).any()
        ),
        states[0],
    )
    for _ in range(_DIVISIONS):
        state = step(start, state.load, state.elements.divided(state.senses, _SHORTEST), state)
    return state
