"""Whether the invariant method fails a part that the run's own rule passes.

The main pass leaves a bound at every point. Only the points whose bound could be the worst, or
could fail a part that passes, are then judged in full.
"""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from fatigue_cli.analyses.damage.cross_checker import BOUND, COMPRESSIVE_MEAN, CrossChecker
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.screen import count_in_full
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.hot_spots import highest_rows
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import DAMAGE_LIMIT
from fatigue_cli.model.rules import RULES_THAT_DROP_COMPRESSION
from fatigue_cli.model.summaries.damage import CrossCheck

CROSS_CHECK = "cross-check"
_FAILS_ABOVE = 3
"""Times the rule's damage."""
_CLEARLY_MISSED, _MISSED = 1.5, 1.02
"""Times the rule's damage, like for like. The second counts only where that fails the point too."""
_FIRST_TRIED, _THEN_TRIED = 2, 32
_ROWS_AT_ONCE = 2**18
_MOST_EXPLAINED = 20
_RULE_OF_KIND = {"cycle": "pair_rule", "sequence": "scalar", "history": "scalar"}
_NOT_REPEATED = ("method", "pair_rule", "scalar", "mean_stress", "explain", "fail_on")


def cross_check(outcome: Outcome, engine: Engine) -> "Checked | None":
    """It is None for a judge with no blind spots."""
    if BOUND not in outcome.values:
        return None
    search = _Search(outcome, engine)
    search.judge(_FIRST_TRIED)
    if _any_checker(outcome).has_long_events:
        search.narrow()
    for most in (_FIRST_TRIED, _THEN_TRIED, len(outcome.points)):
        search.judge(most)
    order = np.argsort(search.rows)
    count_in_full(outcome, search.rows[order], engine)
    damage, like_for_like = search.damages[:, order]
    return Checked(outcome, search.rows[order], damage, like_for_like, search.passes)


class _Search:
    """`damages` (2, rows) are those by the invariant method, and those like for like."""

    def __init__(self, outcome: Outcome, engine: Engine) -> None:
        self._judging, self._engine = outcome.judging, engine
        self._bounds = outcome.values[BOUND].copy()
        self.passes = bool(outcome.values[outcome.lead.key].max() <= DAMAGE_LIMIT)
        self.rows, self.damages = np.empty(0, np.int64), np.empty((2, 0))

    def judge(self, most: int) -> None:
        """Those of the highest bounds. Each may rule out more of the others."""
        parts = [highest_rows(self._bounds, rows, most) for rows in self._waiting()]
        if len(rows := highest_rows(self._bounds, np.concatenate(parts), most)):
            self.rows, self._bounds[rows] = np.append(self.rows, rows), 0
            self.damages = np.hstack([self.damages, self._highest("damages", rows)])

    def narrow(self) -> None:
        if len(rows := np.concatenate(list(self._waiting()))) > _THEN_TRIED:
            estimates = self._highest("estimates", rows)[0]
            self._bounds[rows] = np.minimum(self._bounds[rows], estimates)

    def _waiting(self) -> Iterator[Integers]:
        """The rows that could still matter, in parts that need little memory."""
        worst = self.damages[0].max(initial=0)
        least = min(worst, DAMAGE_LIMIT) if self.passes else worst
        for first in range(0, len(self._bounds), _ROWS_AT_ONCE):
            bounds = self._bounds[first : first + _ROWS_AT_ONCE].astype(float)
            yield first + np.flatnonzero(bounds >= least if least else bounds)

    def _highest(self, quantity: Literal["damages", "estimates"], rows: Integers) -> Floats:
        """(2, rows), on the worse side of each point. A single quantity fills both."""

        def of_block(block: slice) -> Floats:
            highest = np.zeros((2, len(rows[block])))
            for judge, inside, steps in self._judging.readings_at(rows[block]):
                if not judge.zone.weld:
                    values = getattr(_checker(judge), quantity)(steps)
                    highest[:, inside] = np.maximum(highest[:, inside], values)
            return highest

        size = self._judging.bytes_per_point
        blocks = self._engine.map("Cross-checking", of_block, len(rows), size)
        return np.hstack([values for _, values in blocks])


def _checker(judge: Any) -> CrossChecker:
    checker: CrossChecker = judge.cross_checker
    return checker


def _any_checker(outcome: Outcome) -> CrossChecker:
    """A weld has none, since its code says which stress counts."""
    return next(filter(None, map(_checker, outcome.judging.judges)))


@dataclass(frozen=True)
class Checked:
    """The `rows` that were judged in full, and their damages. `passes` is the rule's verdict."""

    outcome: Outcome
    rows: Integers
    damage: Floats
    like_for_like: Floats
    passes: bool

    def record(self) -> CrossCheck:
        outcome, worst = self.outcome, float(self.damage.max(initial=0))
        row = int(self.rows[self.damage.argmax()]) if worst else outcome.critical
        return CrossCheck(
            method="invariant",
            mean_stress=(_checker(outcome.judge_at(row)) or _any_checker(outcome)).mean_stress,
            max_damage=worst,
            critical_point=int(outcome.points.ids[row]),
            critical_place=outcome.place_if_needed(row),
            rule_damage=float(outcome.values["damage"][row]),
        )

    def worst_rows(self) -> list[int]:
        """That of the highest damage, and that which a finding would name, if they fail."""
        ranked = [*np.argsort(-self.damage)[:1], *self._ranked_suspects[:1]]
        return [int(self.rows[k]) for k in ranked if self.damage[k] > DAMAGE_LIMIT]

    def failing_rows(self) -> Integers:
        return self.rows[self._is_far_above]

    def findings(self, job: DamageJob) -> Iterator[Finding]:
        for k in self._ranked_suspects[:_MOST_EXPLAINED] if self.passes else ():
            row = int(self.rows[k])
            if missed := self._missed_at(row, job):
                fails = self._is_far_above[k] and not _is_named(job, self.outcome, missed)
                finding = Finding(CROSS_CHECK, "warning", self._message(k, missed, job))
                yield self.outcome.points.pinned(
                    replace(finding, level="failure") if fails else finding, row
                )
                return

    @cached_property
    def _by_rule(self) -> Floats:
        return self.outcome.values["damage"][self.rows]

    @cached_property
    def _is_far_above(self) -> Array:
        is_missed = self.like_for_like > _CLEARLY_MISSED * self._by_rule
        return is_missed & (self.damage > np.maximum(DAMAGE_LIMIT, _FAILS_ABOVE * self._by_rule))

    @cached_property
    def _ranked_suspects(self) -> Integers:
        """Places in `rows`. A difference that the mean-stress rule explains is no blind spot."""
        factor = np.where(self.like_for_like > DAMAGE_LIMIT, _MISSED, _CLEARLY_MISSED)
        is_missed = self.like_for_like > factor * self._by_rule
        suspects = np.flatnonzero(is_missed & (self.damage > DAMAGE_LIMIT))
        return suspects[np.lexsort((-self.damage[suspects], ~self._is_far_above[suspects]))]

    def _missed_at(self, row: int, job: DamageJob) -> list[str]:
        readings = self.outcome.judging.readings_at(np.array([row]))
        sides = [(_checker(judge), steps) for judge, _, steps in readings if not judge.zone.weld]
        checker, steps = max(sides, key=lambda side: side[0].damages(side[1]).invariant[0])
        return checker.missed_at(steps, job.method == "principal")

    def _message(self, k: int, missed: list[str], job: DamageJob) -> str:
        listed = " and ".join(filter(None, (", ".join(missed[:-1]), missed[-1])))
        others = len(self._ranked_suspects) - 1
        return (
            f"At point {self.outcome.points.name_of(int(self.rows[k]))} the rule gives a damage of "
            f"{self._by_rule[k]:.3g}, and the invariant method {self.damage[k]:.3g}. "
            f"The rule misses {listed} there. "
            + (f"The method also fails {counted(others, 'other point')}. " if others else "")
            + f"Run `{_command(job)}` to judge the part."
        )


def _is_named(job: DamageJob, outcome: Outcome, missed: list[str]) -> bool:
    """Whether the user chose the rule that is blind."""
    kinds = {event.stated.kind for event in outcome.judging.judges[0].loads.events}
    options = ["method", *(_RULE_OF_KIND[kind] for kind in kinds if kind in _RULE_OF_KIND)]
    return bool(job.stated([*options, "mean_stress"] if missed == [COMPRESSIVE_MEAN] else options))


def _command(job: DamageJob) -> str:
    """This run, by the invariant method."""
    flags = job.flags(without=("spectrum", *_NOT_REPEATED))
    if job.mean_stress in RULES_THAT_DROP_COMPRESSION:
        flags += ["--mean-stress", "swt-fkm"]
    elif job.mean_stress:
        flags += ["--mean-stress", job.mean_stress]
    spectrum = "-s", job.spectrum_name()
    return shlex.join(
        ["fatigue", "damage", *job.inputs, *spectrum, *flags, "--method", "invariant"]
    )
