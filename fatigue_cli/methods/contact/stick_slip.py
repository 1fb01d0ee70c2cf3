"""Coulomb friction between two half planes, step by step: a node sticks, or slips at |q| = mu p.

Lengths are over a, tractions over mu p0, and slips over 2 mu p0 a / E*.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.contact.elements import Elements
from fatigue_cli.model.arrays import Floats

_SLIDING = 1 - 1e-7
"""At Q = mu P some node must still stick, or nothing would hold the pad."""
_TRACTION_SLACK, _SLIP_SLACK = 1e-7, 1e-10
_BOLD_ROUNDS, _MOST_ROUNDS = 30, 5000


class Load(NamedTuple):
    """Q / (mu P), and the bulk strain as the offset e/a that it would cause."""

    tangential: float
    offset: float


class State(NamedTuple):
    """`senses` are those of each node's slip in the step that led here, and 0 where it stuck."""

    elements: Elements
    load: Load
    traction: Floats
    shift: float
    senses: Floats

    @classmethod
    def clamped(cls, elements: Elements) -> "State":
        return cls(elements, Load(0.0, 0.0), 0 * elements.x, 0.0, 0 * elements.x)

    def slip(self, x: Floats) -> Floats:
        return self.elements.displacement(self.traction, x) + self.shift - self.load.offset * x


def march(elements: Elements, loads: Iterable[Load]) -> list[State]:
    """The state of the clamped pad, and then that under each load."""
    states = [State.clamped(elements)]
    for load in loads:
        states.append(step(states[-1], load, elements, states[-1]))
    return states


def step(start: State, load: Load, elements: Elements, guess: State) -> State:
    """Free the nodes beyond the limit, and hold those that slip against their traction."""
    x, limit = elements.x, elements.pressure
    if start.elements is elements:
        stuck_at = elements.compliance @ start.traction + start.shift - start.load.offset * x
    else:
        stuck_at = start.slip(x)
    stuck_at += load.offset * x
    senses = np.trunc(np.interp(x, guess.elements.x, guess.senses))
    force = load.tangential * _SLIDING
    for attempt in range(_MOST_ROUNDS):
        traction, shift = _solve(elements, stuck_at, force, senses)
        moved = elements.compliance @ traction + shift - stuck_at
        beyond = np.abs(traction) > limit + _TRACTION_SLACK
        revised = np.where(beyond, np.sign(traction), senses * (senses * moved >= -_SLIP_SLACK))
        changed = np.flatnonzero(revised != senses)
        if not len(changed):
            return State(elements, load, traction, shift, senses)
        # Changing one node at a time is slow, but cannot go round in circles.
        changed = changed if attempt < _BOLD_ROUNDS else changed[:1]
        senses[changed] = revised[changed]
        if senses.all():
            # The pad shifts until the slowest of the nodes that slip against the force stops.
            needed = np.sign(force - elements.resultant @ (senses * limit))
            senses[np.where(senses == needed, np.inf, np.abs(moved)).argmin()] = 0
    raise ArithmeticError("the stick zone did not settle")


def _solve(
    elements: Elements, stuck_at: Floats, force: float, senses: Floats
) -> tuple[Floats, float]:
    """The traction that holds the stuck nodes and carries the force, and the pad's shift."""
    stuck = np.flatnonzero(senses == 0)
    traction, resultant = senses * elements.pressure, elements.resultant
    rows, matrix = elements.compliance[stuck], np.zeros((len(stuck) + 1, len(stuck) + 1))
    matrix[:-1, :-1], matrix[:-1, -1], matrix[-1, :-1] = rows[:, stuck], 1, resultant[stuck]
    known = np.append(stuck_at[stuck] - rows @ traction, force - resultant @ traction)
    unknowns = np.linalg.solve(matrix, known)
    traction[stuck] = unknowns[:-1]
    return traction, unknowns[-1]
