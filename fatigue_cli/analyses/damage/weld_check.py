"""The hand check of one point of a weld: each range, its factors, its life and its damage."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fatigue_cli.analyses.damage.judge import Lines, cycle_lines, event_line, principal_values
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.hand_check import life_line, share_of
from fatigue_cli.methods.cycle_statistics import exceedance
from fatigue_cli.methods.rainflow import Counted, rainflow
from fatigue_cli.methods.superposition import superpose
from fatigue_cli.methods.weld.damage import Judged, Sums
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import WELD_RULES, CountedEvent, Pair, StressCycle

Parts = Sequence[tuple[Judged, Sums]]
"""The direct stress, the shear or both, with their sums at this point."""


def weld_check(loads: SpectrumLoads, steps: Array, parts: Parts, total: float, most: int) -> Lines:
    solved, cases = loads.solved(steps)[0], superpose(steps, range(1), loads.cases.weights)
    pairs, counted = [], []
    for row, event in enumerate(loads.events):
        damage = float(sum(sums.damage[row, 0] for _, sums in parts))
        by_part = [
            _lines(event, _cycles(loads, row, solved, *part), part, total, most) for part in parts
        ]
        lines = [line for part in by_part for line in part["cycles"]]
        if row < len(loads.pairs):
            first, second = loads.pairs[row]
            stated = {"cycle": event.number, "name": event.stated.title, "count": None}
            stated |= {"between": list(event.stated.uses().values()), **share_of(damage, total)}
            stated |= principal_values(cases, first, "first_") | principal_values(
                cases, second, "second_"
            )
            pairs.append(Pair(**lines[0].as_json() | stated, shear=lines[1] if lines[1:] else None))
        else:
            rest: Json = {
                key: sum(part[key] for part in by_part) for key in ("other_cycles", "other_damage")
            }
            lines.sort(key=lambda line: -line.damage)
            counted.append(
                CountedEvent(**event_line(event, damage, False, total), cycles=lines, **rest)
            )
    return pairs, counted


def weld_exceedance(loads: SpectrumLoads, steps: Array, parts: Parts) -> Json | None:
    """Ranges of the first part, falling, and how many cycles have each or more over the life."""
    solved, ranges, totals = loads.solved(steps)[0], [], []
    for row, event in enumerate(loads.events):
        cycles = _cycles(loads, row, solved, *parts[0])
        ranges.append(cycles.maxima - cycles.minima)
        totals.append(event.occurrences * cycles.counts)
    if len(loads.pairs) == len(loads.events) or not sum(map(len, ranges)):
        return None
    levels, so_far = exceedance(np.concatenate(ranges), np.concatenate(totals))
    return {"ranges": levels.tolist(), "totals": so_far.tolist()}


def _cycles(loads: SpectrumLoads, row: int, solved: Floats, judged: Judged, sums: Sums) -> Counted:
    event = loads.events[row]
    states = event.channels @ solved
    if row >= len(loads.pairs):
        return rainflow(states @ sums.resolvers[row - len(loads.pairs)][0], event.repeats)
    ends = states @ judged.stress.resolver_for(states[0] - states[1])
    return Counted(ends.max(keepdims=True), ends.min(keepdims=True), np.ones(1))


def _lines(
    event: BoundEvent, cycles: Counted, part: tuple[Judged, Sums], total: float, most: int
) -> Json:
    judged, sums = part
    per_cycle = judged.per_cycle(cycles.maxima - cycles.minima) * sums.total.any()
    line_of = partial(_line, cycles, per_cycle, judged, total)
    return cycle_lines(event, (*cycles, per_cycle), line_of, most)


def _line(
    cycles: Counted,
    per_cycle: Floats,
    judged: Judged,
    total: float,
    row: int,
    count: float,
    occurrences: float,
) -> StressCycle:
    high, low = float(cycles.maxima[row]), float(cycles.minima[row])
    return StressCycle(
        count=count,
        occurrences=occurrences,
        maximum=high,
        minimum=low,
        mean=(high + low) / 2,
        amplitude=(high - low) / 2,
        ratio=None,
        rule=WELD_RULES[judged.curve.stated.kind == "shear"],
        equivalent=judged.curve.factor * (high - low),
        **life_line(per_cycle[row], occurrences, total),
    )
