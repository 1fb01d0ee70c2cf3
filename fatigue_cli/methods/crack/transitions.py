"""What a realisation says of a process: which valley goes with a peak, and how peaks bunch.

Levels are in standard deviations. How often a peak has each level is known exactly (Rice), so only
the transition from a peak to its valley is estimated, and rare peaks get their due weight.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, log, sqrt
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr

from fatigue_cli.model.arrays import Floats

HIGHEST_LEVEL = 7.0
"""One wave in 4e10 goes higher."""
_PEAK_EDGES = np.linspace(-5, HIGHEST_LEVEL, 121)
_RANGE_STEP, _RANGE_BINS = 0.2, 70
_RATIO_STEP = 0.1
_FEWEST_IN_ROW = 100
_HIGH_PEAK = 2.5
_PASSAGES_A_RECORD = 30
_GROUPS = 16


class Tally(NamedTuple):
    """Of one record. `cells` (3, peak bins, range bins) sums ones, peaks and valleys.

    `waits` has the number, the sum and the sum of squares of the gaps between high peaks.
    """

    cells: Floats
    waits: Floats

    @classmethod
    def of(cls, peaks: Floats, valleys: Floats, in_order: Floats, level: float) -> Self:
        """From a record's cycles, and its peaks in their order. High ones are above `level`."""
        rows, step = len(_PEAK_EDGES) - 1, _PEAK_EDGES[1] - _PEAK_EDGES[0]
        row = ((peaks - _PEAK_EDGES[0]) / step).astype(np.int64).clip(0, rows - 1)
        column = ((peaks - valleys) / _RANGE_STEP).astype(np.int64).clip(0, _RANGE_BINS - 1)
        cell = row * _RANGE_BINS + column
        cells = [
            np.bincount(cell, weights, rows * _RANGE_BINS) for weights in (None, peaks, valleys)
        ]
        passing = np.flatnonzero(in_order > level)
        gaps = np.diff(passing, append=passing[:1] + len(in_order))
        waits = np.array([len(gaps), gaps.sum(), gaps @ gaps], np.float64)
        return cls(np.reshape(cells, (3, rows, _RANGE_BINS)), waits)


@dataclass(frozen=True, eq=False)
class Transitions:
    """Cycles from `peaks` to `valleys`, and their `shares` (cycles, estimates).

    The first estimate uses all records. Each other leaves a group out, for the jackknife.
    """

    peaks: Floats
    valleys: Floats
    shares: Floats
    irregularity: float
    bunching: Floats

    @classmethod
    def of(cls, tallies: Iterable[Tally], irregularity: float, level: float) -> Self:
        cells = np.zeros((_GROUPS, 3, len(_PEAK_EDGES) - 1, _RANGE_BINS))
        waits = np.zeros((_GROUPS, 3))
        for record, tally in enumerate(tallies):
            cells[record % _GROUPS] += tally.cells
            waits[record % _GROUPS] += tally.waits
        (count, peaks, valleys), counts = cells.sum(axis=0), _estimates(cells[:, 0])
        chance = -np.diff(peaks_above(_PEAK_EDGES, irregularity))
        totals = count.sum(axis=1)
        tail = np.flatnonzero(totals >= min(_FEWEST_IN_ROW, totals.max()))[-1] + 1
        rows, columns = np.nonzero(count)
        peaks, valleys = (sums[rows, columns] / count[rows, columns] for sums in (peaks, valleys))
        in_row = np.maximum(counts.sum(axis=2), 1)
        shares = (counts[:, rows, columns] * (chance / in_row)[:, rows]).T
        seen, high = rows < tail, rows >= tail - 3
        rare = _rare(valleys[high] / peaks[high], counts[:, rows, columns].T[high], chance, tail)
        cycles = zip((peaks[seen], valleys[seen], shares[seen]), rare, strict=True)
        peaks, valleys, shares = map(np.concatenate, cycles)
        return cls(
            peaks, valleys, shares, irregularity, _bunching(_estimates(waits), irregularity, level)
        )

    @property
    def valley_ratio(self) -> float:
        """A high peak's valley over the peak, for the cycles that do most of the growing."""
        weights = self.shares[:, 0] * (self.peaks > _HIGH_PEAK) * (self.peaks - self.valleys) ** 3
        return float(weights @ self.valleys / (weights @ self.peaks))

    def first_passage(self, levels: Floats) -> Floats:
        """(levels, estimates): the chance that a peak is the first of its bunch above a level.

        This is Vanmarcke's form, with its constant taken from the realisation.
        """
        u = np.clip(levels, 1.0, HIGHEST_LEVEL)[:, None]
        chance = self.irregularity * -np.expm1(-self.bunching * u) / np.expm1(u**2 / 2)
        return np.where(levels[:, None] < HIGHEST_LEVEL, np.minimum(chance, 1.0), 0.0)


def bunching_level(crossings_a_record: float) -> float:
    """The highest level that a record passes often enough to show how its peaks bunch."""
    return sqrt(2 * log(max(crossings_a_record / _PASSAGES_A_RECORD, 3)))


def peaks_above(levels: Floats, irregularity: float) -> Floats:
    """Rice's share of the peaks that are above each level."""
    width = max(sqrt(1 - irregularity**2), 1e-9)
    crossings = irregularity * np.exp(-(levels**2) / 2) * ndtr(irregularity * levels / width)
    return ndtr(-levels / width) + crossings


def jackknife_error(estimates: Floats) -> float:
    """The standard error of the first, from the scatter of the others."""
    return float(estimates[1:].std() * sqrt(len(estimates) - 2))


def _estimates(groups: Floats) -> Floats:
    total = groups.sum(axis=0, keepdims=True)
    return np.concatenate([total, total - groups])


def _rare(ratios: Floats, counts: Floats, chance: Floats, tail: int) -> tuple[Floats, ...]:
    """Peaks too high for the sample, with valleys in the same ratios as the highest that it has."""
    _, kind = np.unique(np.floor(ratios / _RATIO_STEP), return_inverse=True)
    of_kind = np.zeros((kind.max() + 1, counts.shape[1]))
    np.add.at(of_kind, kind, counts)
    ratios = np.bincount(kind, ratios * counts[:, 0]) / of_kind[:, 0]
    peaks = (_PEAK_EDGES[tail:-1] + _PEAK_EDGES[tail + 1 :]) / 2
    shares = chance[tail:, None, None] * of_kind / np.maximum(of_kind.sum(axis=0), 1)
    valleys = np.outer(peaks, ratios).ravel()
    return peaks.repeat(len(ratios)), valleys, shares.reshape(-1, counts.shape[1])


def _bunching(waits: Floats, irregularity: float, u: float) -> Floats:
    """k of the first passage, from the mean wait for a peak above the level u."""
    passing, gaps, squares = np.maximum(waits, 1).T
    # The wait is scaled to the exact number of such peaks, which takes out most of its scatter.
    wait = (squares / (2 * gaps) + 0.5) * (passing / gaps) / peaks_above(np.array(u), irregularity)
    first_of_bunch = (exp(u**2 / 2) - 1) / (irregularity * wait)
    return -np.log1p(-np.minimum(first_of_bunch, 0.99)) / u
