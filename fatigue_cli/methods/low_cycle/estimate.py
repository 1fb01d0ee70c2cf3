"""Elastic-plastic histories from elastic ones, by the method that suits each point."""

import numpy as np

from fatigue_cli.methods.low_cycle.hoffmann_seeger import along_one_line, hoffmann_seeger
from fatigue_cli.methods.low_cycle.states import Local
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.cyclic import Deformation

PROPORTIONAL = 0.02
"""A history is proportional if it leaves its line by no more than this share of its range."""


def is_proportional(elastic: Floats) -> Array:
    return along_one_line(elastic)[2] <= PROPORTIONAL


def estimate(elastic: Floats, repeats: bool, metal: Deformation, method: str | None) -> Local:
    """With no method, Hoffmann and Seeger's where it holds, and the incremental one elsewhere."""
    simple = np.full(len(elastic), method != "incremental") if method else is_proportional(elastic)
    local = Local(np.empty(elastic.shape), np.empty(elastic.shape), np.empty(len(elastic)))
    parts = [(simple, hoffmann_seeger(elastic[simple], repeats, metal))] if simple.any() else []
    if not simple.all():
        from fatigue_cli.methods.low_cycle.pseudo_stress import pseudo_stress

        parts.append((~simple, pseudo_stress(elastic[~simple], repeats, metal)))
    for rows, part in parts:
        for whole, values in zip(local, part, strict=True):
            whole[rows] = values
    return local
