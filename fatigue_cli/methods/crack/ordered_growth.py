"""Grow a crack under cycles that are known one by one, and repeat."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.methods.crack.path import Growth, Path, integrate
from fatigue_cli.methods.crack.rate import NONE, Law, Retardation, mean_growth
from fatigue_cli.methods.crack.stepping import Block, Crack
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.progress import Progress

MOST_STEPS = 2e9
"""Cycles, or runs of equal cycles. This many take about a minute."""
_STEPS_AT_ONCE = 2**21
_FEW_REPEATS = 1000
"""Integration does not know where in its last repeat a life ends."""
_ENDLESS = 1e15


@dataclass(frozen=True)
class OrderedGrowth:
    """The cycles of `first` come once, and then those of `block` until the end."""

    first: Block
    block: Block
    path: Path
    law: Law
    where: str
    progress: Progress

    @cached_property
    def integrated(self) -> Growth:
        """Of the block alone, with no retardation."""
        highs, lows, counts = self.block
        shares = counts[:, None] / counts.sum()
        rates = mean_growth(highs, lows, shares, self.path.intensities, self.law)
        return integrate(self.path, rates[:, 0])

    def needs_order(self, retardation: Retardation) -> bool:
        return retardation.model != NONE or len(self.first.counts) > 0

    def best_method(self, retardation: Retardation) -> str:
        levels, life = len(self.block.counts), self.integrated.life
        few = levels > 1 and life is not None and life < _FEW_REPEATS * self.block.counts.sum()
        affordable = self._steps(self.block) < MOST_STEPS / 2
        stepped = self.needs_order(retardation) or (few and affordable)
        return "cycle-by-cycle" if stepped else "integration"

    def cycle_by_cycle(self, retardation: Retardation) -> Growth:
        if self.integrated.life is None and not len(self.first.counts):
            return self.integrated
        block = self.block
        if len(block.counts) == 1:
            block = block._replace(counts=np.array([_ENDLESS]))
        crack, levels = Crack(self.path, self.law, retardation), max(len(block.counts), 1)
        crack.load(self.first)
        expected, repeats = self._steps(block), range(0)
        while not crack.ended and not (repeats and crack.still):
            if max(expected, repeats.stop * levels) > MOST_STEPS:
                raise InputError(
                    self.where,
                    f"the life is over {MOST_STEPS:.0e} cycles, too long to follow one by one",
                    "Leave out retardation and first, and --method, to integrate it.",
                )
            self.progress("Growing the crack", *crack.way)
            repeats = range(repeats.stop, repeats.stop + _STEPS_AT_ONCE // levels + 1)
            crack.load(block, repeats)
        return crack.outcome()

    def _steps(self, block: Block) -> float:
        cycles = float(self.integrated.cycles[-1])
        return cycles and cycles * len(block.counts) / float(block.counts.sum())
