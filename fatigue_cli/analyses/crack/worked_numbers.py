"""The numbers that a report needs to sum a crack's life by hand, with no retardation."""

from itertools import pairwise
from math import inf

import numpy as np

from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.methods.crack.path import Growth
from fatigue_cli.methods.crack.rate import Law, mean_growth
from fatigue_cli.methods.crack.stepping import Block
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.result import Json

_STRETCHES = 12
_MOST_LEVELS, _BANDS = 16, 10
_IN_EVEN_BANDS = 0.999
"""Of the growth. The last band has no upper end, and takes the rare cycles beyond."""


def worked_numbers(file: CrackFile, cycles: Block, growth: Growth) -> Json:
    """In MPa and mm. Each stretch of the crack's way is judged at its geometric middle.

    The `levels` are those of the first stretch or, where the crack stops, of its last size. The
    `cycle` is the one that does most there, or else the widest: its two ends and its range.
    """
    law, counts = file.law, cycles.counts
    ranges, stretches = _driving_ranges(cycles, law), []
    first, last = growth.sizes[[0, -1]].tolist()
    edges = np.geomspace(first, last, _STRETCHES + 1 if growth.life and last > first else 1)
    for start, end in pairwise(edges.tolist()):
        size = (start * end) ** 0.5
        growing = _grows(file, ranges, size)
        mean_power = counts[growing] @ ranges[growing] ** law.m / counts.sum()
        before, after = np.interp([start, end], growth.sizes, growth.cycles)
        stretch = {"start": start, "end": end, "y": float(file.factor(np.array([size]))[0])}
        stretch |= {"range": float(mean_power ** (1 / law.m)), "cycles": float(after - before)}
        if law.forman < inf:
            intensity, shares = (
                stretch["y"] * np.sqrt([np.pi * size]),
                counts[:, None] / counts.sum(),
            )
            stretch["rate"] = float(
                mean_growth(cycles.highs, cycles.lows, shares, intensity, law)[0, 0]
            )
        stretches.append(stretch)
    size = float(np.sqrt(edges[0] * edges[1])) if stretches else last
    growing = _grows(file, ranges, size)
    weights = counts[growing] * ranges[growing] ** law.m
    rows = growing[np.argsort(-weights)] if weights.any() else np.argsort(-ranges)
    columns = np.array([cycles.highs, cycles.lows, ranges])
    return {
        "c": law.c,
        "threshold": law.threshold,
        **({"forman": law.forman} if law.forman < inf else {}),
        "size": size,
        "y": float(file.factor(np.array([size]))[0]),
        "cycle": columns[:, rows[0]].tolist() if len(rows) else None,
        "peak": float(cycles.highs.max(initial=0)),
        "count": float(counts.sum()),
        "levels": _levels(cycles, ranges, growing, law.m),
        "stretches": stretches,
    }


def _driving_ranges(cycles: Block, law: Law) -> Floats:
    """Smax^(1 - walker) dS^walker."""
    spans = np.maximum(cycles.highs - np.maximum(cycles.lows, law.floor), 0)
    return np.maximum(cycles.highs, 0) ** (1 - law.walker) * spans**law.walker


def _grows(file: CrackFile, ranges: Floats, size: float) -> Integers:
    intensity = file.factor(np.array([size]))[0] * np.sqrt(np.pi * size)
    return np.flatnonzero(ranges * intensity > file.law.threshold)


def _levels(cycles: Block, ranges: Floats, growing: Integers, exponent: float) -> list[Json]:
    """The cycles that grow the crack, widest first. Many are joined into bands of range."""
    ranges, counts = ranges[growing], cycles.counts[growing]
    if len(growing) <= _MOST_LEVELS:
        columns = np.array([cycles.highs[growing], cycles.lows[growing], counts, ranges])
        rows = columns.T[np.argsort(-ranges, kind="stable")].tolist()
        return [dict(zip(("high", "low", "count", "range"), row, strict=True)) for row in rows]
    order = np.argsort(ranges)
    summed = np.cumsum((counts * ranges**exponent)[order])
    width = float(ranges[order][np.searchsorted(summed, _IN_EVEN_BANDS * summed[-1])]) / _BANDS
    bands = np.minimum(ranges // width, _BANDS - 1).astype(int)
    in_band = np.bincount(bands, counts).tolist()
    powers = np.bincount(bands, counts * ranges**exponent).tolist()
    return [
        {
            "band": [k * width, (k + 1) * width if k + 1 < _BANDS else None],
            "count": count,
            "range": (powers[k] / count) ** (1 / exponent),
        }
        for k, count in reversed(list(enumerate(in_band)))
        if count
    ]
