"""Cycles that lie just beyond the ratios of a curve, on the side where the damage has dropped."""

from collections.abc import Iterable, Iterator
from math import isfinite

import numpy as np

from fatigue_cli.analyses.damage.judge import DamageJudge
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.methods.cycle_damage import cycle_damage
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import DAMAGE_LIMIT
from fatigue_cli.model.rules import RULES_THAT_DROP_COMPRESSION
from fatigue_cli.model.summaries.damage import StressCycle

_NEAR = 0.05
"""In R."""
_EITHER_SIDE = 1e-5
_STEP_THAT_MATTERS = 1.5
"""Of the damage at the point."""
_MOST_CYCLES = 1000


def of_ratio_steps(outcome: Outcome, rows: Iterable[int]) -> Iterator[Finding]:
    """At the one of these rows where a step could hide most."""
    steps = [step for row in set(rows) if (step := _step_at(outcome, row))]
    if not steps:
        return
    without_step, edge, row = max(steps)
    damage = outcome.values["damage"][row]
    message = (
        f"At point {outcome.points.name_of(row)} a governing cycle lies within {_NEAR:g} of "
        f"R = {edge:g}, where the curve's tested ratios end and the damage steps. Here it is "
        f"{damage:.3g}, and on the other side it would be {without_step:.3g}. "
        "--mean-stress swt-fkm has no step."
    )
    could_fail = damage <= DAMAGE_LIMIT < without_step
    yield outcome.points.pinned((warning if could_fail else note)("ratio-step", message), row)


def _step_at(outcome: Outcome, row: int) -> tuple[float, float, int] | None:
    """The damage as if there were no step, the R of the step that matters most, and the row."""
    judge, total = outcome.judge_at(row), float(outcome.values["damage"][row])
    assert isinstance(judge, DamageJudge)
    if (
        judge.mean_stress not in RULES_THAT_DROP_COMPRESSION
        or outcome.values["static_failure"][row]
    ):
        return None
    # The stresses of a hand check already have Kf and the residual stress.
    resistance = judge.zone.resistance(judge.mean_stress)._replace(kf=1.0, residual_stress=0.0)
    edges = {resistance.tested.lowest_ratio, resistance.tested.highest_ratio}
    if not all(map(isfinite, edges)):
        return None
    pairs, events = judge.hand_check(outcome.judging.stresses_at(row), total, _MOST_CYCLES)
    lines = [*pairs, *(line for event in events for line in event.cycles)]
    cycles = [line for line in lines if isinstance(line, StressCycle) and line.ratio is not None]
    hidden = {edge: _hidden_damage(cycles, edge, resistance) for edge in edges}
    without_step = total + sum(hidden.values())
    if without_step <= _STEP_THAT_MATTERS * total:
        return None
    return without_step, max(hidden, key=hidden.__getitem__), row


def _hidden_damage(cycles: list[StressCycle], edge: float, resistance: Resistance) -> float:
    """How much more the cycles near an edge would do, if it had no step down to their side."""
    near = [(c.maximum, c.ratio or 0.0, c.occurrences, c.damage) for c in cycles]
    near = [cycle for cycle in near if abs(cycle[1] - edge) <= _NEAR]
    if not near:
        return 0.0
    maximum, ratio, occurrences, damage = np.array(near).T
    below, above = (
        cycle_damage(maximum, maximum * (edge + side), resistance)
        for side in (-_EITHER_SIDE, _EITHER_SIDE)
    )
    # A cycle at the edge itself is among the tested ones.
    is_lowest = edge < resistance.tested.highest_ratio
    is_above = ratio >= edge - ROUNDING if is_lowest else ratio > edge + ROUNDING
    here, across = np.where(is_above, above, below), np.where(is_above, below, above)
    with np.errstate(all="ignore"):
        without_step = np.where(here > 0, damage * across / here, occurrences * across)
    return float(np.nan_to_num(np.maximum(without_step - damage, 0), posinf=0).sum())
