"""Loads at a notch that has yielded, for the judges that work on tensors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.vectors import tiles
from fatigue_cli.methods.shakedown import residual_stress
from fatigue_cli.model.arrays import Array, Floats


@dataclass(frozen=True)
class ShakenDown(OrderedLoads):
    """Each `elastic` loading gets one more step: the residual stress that its own yielding leaves.

    `yields_at` is the yield strength over Kf.
    """

    elastic: OrderedLoads
    yields_at: float

    @cached_property
    def loadings(self) -> Sequence[Loading]:
        loadings = self.elastic.loadings
        return [
            replace(
                loading, channels=np.hstack([loading.factors, np.tile(step, (len(loading), 1))])
            )
            for loading, step in zip(loadings, np.eye(len(loadings)), strict=True)
        ]

    def solved(self, steps: Array) -> Floats:
        solved = self.elastic.solved(steps)
        residuals = np.empty((len(solved), len(self.loadings), 6))
        for rows in tiles(len(solved), self.tile_points):
            for k, loading in enumerate(self.elastic.loadings):
                residuals[rows, k] = residual_stress(loading.outline(solved[rows]), self.yields_at)
        return np.concatenate([solved, residuals], axis=1)

    def peak_stress(self, steps: Array) -> Floats:
        return self.elastic.peak_stress(steps)
