"""A result beside an earlier one. A value or a ratio with no bound is None."""

from typing import Any

from fatigue_cli.model.summaries.base import OrNull, Place, Record


class Change(Place):
    value: float | None
    baseline: float | None
    ratio: float | None


class ChangedInput(Record):
    what: str
    baseline: Any
    value: Any


class MarginChange(Record):
    """Of the lowest load factor. A `ratio` is the baseline's factor over the new one.

    Where both results map the factor, it is that at `highest_ratio`, if that is higher.
    """

    value: float
    baseline: float
    ratio: float | None
    highest_ratio: Change | None = None


class BaselineSummary(Record):
    """Those from `ignore_below` to `worse` are there only if `compared` is `points`."""

    result: str
    measure: str
    value: float | None
    baseline: float | None
    worst_ratio: float | None
    compared: str
    reason: str | None
    ignore_below: float | None = None
    points_worse: int | None = None
    points_better: int | None = None
    highest_ratio: OrNull[Change] = None
    worse: list[Change] | None = None
    load_factor: MarginChange | None = None
    ratio: float | None
    unbounded: bool
    changes: list[ChangedInput]
