"""The colours of damage: a log scale that darkens steadily, and so reads without colour vision."""

from dataclasses import dataclass
from math import ceil, log10
from typing import Self

import numpy as np
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgb

from fatigue_cli.model.arrays import Array, Floats

DAMAGE = LinearSegmentedColormap.from_list(
    "damage", ["#e9edf1", "#fbe7a1", "#f9b248", "#ea5f27", "#b3152e", "#4d0423"]
)
STATIC_FAILURE = "#1565ff"
NO_VALUE = "#5f7d7a"
_DECADES = 6
_HIGHEST_DECADE = 2


@dataclass(frozen=True)
class Scale:
    """From 10^low to 10^high."""

    low: int
    high: int

    @classmethod
    def reaching(cls, damage: float) -> Self:
        """Ends at the limit if the damage comes anywhere near it, and stays around it above."""
        high = min(ceil(log10(damage)), _HIGHEST_DECADE) if damage else 0
        high = 0 if -3 < high < 0 else high
        return cls(high - _DECADES, high)

    @property
    def norm(self) -> LogNorm:
        return LogNorm(10.0**self.low, 10.0**self.high)

    def levels(self, damage: Floats) -> Floats:
        """0 to 1 along the scale, and beyond: clipping before interpolation would shift colours."""
        logarithm = np.log10(np.maximum(damage, 10.0 ** (self.low - _DECADES)))
        return (logarithm - self.low) / (self.high - self.low)


def paint(levels: Floats, static_failure: Array) -> Floats:
    """Red, green and blue, (places, 3). A level of NaN is a place with no value."""
    colours = DAMAGE(np.nan_to_num(levels).clip(0, 1))[:, :3]
    colours[np.isnan(levels)] = to_rgb(NO_VALUE)
    colours[static_failure] = to_rgb(STATIC_FAILURE)
    return colours
