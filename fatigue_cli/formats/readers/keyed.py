"""Steps whose every value comes with its own ids, perhaps in another order from step to step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.joining import matching, twice_listed
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.ids import occurrence, packed
from fatigue_cli.model.labels import Labels
from fatigue_cli.model.points import Points


class Values(NamedTuple):
    """Points that are on no mesh yet, and what gives their tensors, (points, 6)."""

    points: Points
    tensors: Callable[[], Array]


KeyedStep = tuple[str, Callable[[], Sequence[Values]]]
"""A label, and what reads that step's groups of values."""


def held(points: Points, tensors: Array) -> Values:
    return Values(points, lambda: tensors)


def keyed_field(name: str, steps: Sequence[KeyedStep], may_repeat: bool = False) -> StressField:
    """On the points of the first step.

    With `may_repeat`, a node may have several values, as where two materials meet. Each is kept,
    the second in a layer called `#2`.
    """
    first_label, read_first = steps[0]
    unread = {0: _merged(read_first(), f"{name}, {first_label}", may_repeat)}
    points = unread[0].points

    def read(number: int, rows: slice) -> Array:
        where = f"{name}, {steps[number][0]}"
        values = unread.pop(number, None) or _merged(steps[number][1](), where, may_repeat)
        order = matching(points, values.points, where, first_label)
        return values.tensors()[rows if order is None else order[rows]]

    listed = (Step(name, label, partial(read, number)) for number, (label, _) in enumerate(steps))
    return StressField(points, tuple(listed))


def _merged(groups: Sequence[Values], where: str, may_repeat: bool) -> Values:
    groups = [group for group in groups if len(group.points)]
    if not groups:
        raise InputError(where, "it holds no values", "Export it again, with its stresses.")
    locations = {group.points.location for group in groups}
    if len(locations) > 1 and ("node" in locations or len(locations - {"element"}) > 1):
        cause = f"it mixes values at {'s and '.join(sorted(locations))}s"
        raise InputError(where, cause, "Export them at one kind of place.")
    points = Points.joined([group.points for group in groups])
    if (twice := twice_listed(points)) is not None:
        if not may_repeat:
            cause = f"point {points.name_of(twice)} is listed twice"
            raise InputError(where, cause, "Give each point once in each step.")
        points = _told_apart(points)
    if len(groups) == 1:
        return Values(points, groups[0].tensors)
    return Values(points, lambda: np.concatenate([group.tensors() for group in groups]))


def _told_apart(points: Points) -> Points:
    layers = points.layers or Labels.repeated([""], [len(points)])
    again = occurrence(packed(points.key_columns()))
    _, first, codes = np.unique(
        packed([layers.codes, again]), return_index=True, return_inverse=True
    )
    names = tuple(layers.at(row) + f"#{again[row] + 1}" * bool(again[row]) for row in first)
    return replace(points, layers=Labels(codes, names))


def within_cells(ids: Array, each: int, nodes: Array | None = None) -> Points:
    """`each` points to an element: at its `nodes`, layer after layer at each, or else inside it."""
    points = Points("element", np.repeat(ids, each).astype(np.int64), True)
    if nodes is None:
        numbers = np.tile(np.arange(1, each + 1), len(ids))
        return (
            points if each == 1 else replace(points, location="integration-point", within=numbers)
        )
    layers, spare = divmod(each, nodes.shape[1])
    if spare:
        raise ValueError(f"{each} values do not fit an element of {nodes.shape[1]} nodes")
    names = Labels(np.tile(np.arange(layers), nodes.size), tuple(str(k + 1) for k in range(layers)))
    within = np.repeat(nodes.ravel(), layers).astype(np.int64)
    return replace(
        points, location="element-node", within=within, layers=names if layers > 1 else None
    )
