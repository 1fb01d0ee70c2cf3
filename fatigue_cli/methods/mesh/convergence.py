"""Where a stress is heading as the mesh is refined, by Richardson's s = s0 + c h^p."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.rules import RESOLVED_UP_TO

REFINED_FROM = 1.2
"""The ratio of two node spacings. Below it, a change in stress says too little."""
_ORDERS = np.linspace(-1.995, 1.995, 400)
_ORDER_IF_UNKNOWN, _LEAST_ORDER = 1.0, 0.5
_TOO_COARSE_TO_AGREE = 0.3
"""Meshes with such an error agree only by luck."""


class Trend(NamedTuple):
    """`error` is what is likely left on the finest mesh, as a share of its stress."""

    state: str
    error: float | None


def trend_of(
    spacings: Sequence[float],
    stresses: Sequence[float],
    rating: str | None,
    own_error: float | None = None,
) -> Trend:
    """Of one place on several meshes, the finest last. The others are what that one alone shows."""
    is_singular = rating == "singular"
    chosen = [len(spacings) - 1]
    for number in reversed(range(len(spacings) - 1)):
        if spacings[number] >= REFINED_FROM * spacings[chosen[0]] and len(chosen) < 3:
            chosen.insert(0, number)
    if len(chosen) < 2:
        return Trend("not refined", None)
    h, s = np.take(spacings, chosen), np.take(stresses, chosen)
    change = (s[-1] - s[-2]) / s[-1]
    order = _ORDER_IF_UNKNOWN
    if len(chosen) == 3 and (s[1] - s[0]) * (s[2] - s[1]) > 0:
        shrinking = (h[2] ** _ORDERS - h[1] ** _ORDERS) / (h[1] ** _ORDERS - h[0] ** _ORDERS)
        order = _ORDERS[abs(shrinking - (s[2] - s[1]) / (s[1] - s[0])).argmin()]
    if change > RESOLVED_UP_TO and (is_singular or order < 0):
        return Trend("diverging", None)
    # An order above 1 may be luck, and is not relied on.
    order = min(max(order, _LEAST_ORDER), _ORDER_IF_UNKNOWN)
    error = float(abs(change) / ((h[-2] / h[-1]) ** order - 1))
    if rating == "resolved" and abs(change) <= RESOLVED_UP_TO / 2:
        error = min(error, RESOLVED_UP_TO)  # A small step in spacing magnifies any noise.
    if (own_error or 0.0) > _TOO_COARSE_TO_AGREE:
        return Trend("not converged", max(error, own_error or 0.0))
    is_settled = max(error, abs(change)) <= RESOLVED_UP_TO and not is_singular
    return Trend("converged" if is_settled else "not converged", error)
