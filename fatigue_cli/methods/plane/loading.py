"""How the stress at every point varies in time: channels that scale solved steps.

`solved` is always an array (points, solved steps, 6) in float64.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.model.arrays import Floats

_TOWARD_FURTHEST = 1e-7
"""Where variances tie, a trace of the furthest sample decides, and not the axes of the export."""
_VALUES_OF_A_PIECE = 2**17
_FEW_SAMPLES, _MANY_CORNERS = 64, 1000


@dataclass(frozen=True)
class Loading:
    """`channels` (samples, solved steps) give the stress in MPa.

    One-dimensional channels are a factor for each solved step, and those steps are the samples.
    A loading that `repeats` closes its residue in a rainflow count. `number` is its place among
    the events of a spectrum. One that is `part_of` a longer one has the moments of that.
    """

    name: str
    channels: Floats
    occurrences: float = 1.0
    repeats: bool = True
    number: int = 1
    part_of: "Loading | None" = None

    def __len__(self) -> int:
        return len(self.channels)

    @property
    def factors(self) -> Floats:
        """(samples, solved steps), whichever form the channels have."""
        return self.channels if self.channels.ndim == 2 else np.diag(self.channels)

    def history(self, solved: Floats) -> Floats:
        """(points, 6, samples)."""
        return self._combined(solved.transpose(0, 2, 1), self.channels)

    def outline(self, solved: Floats) -> Floats:
        """The history without samples that can be no extreme of any stress, and in no order."""
        return self._combined(solved.transpose(0, 2, 1), self.corners)

    def rough_outline(self, solved: Floats) -> Floats:
        """The outline or, if that is long, only the samples that lie furthest out."""
        return self._combined(solved.transpose(0, 2, 1), self._outermost)

    def resolved(self, solved: Floats, resolvers: Floats) -> Floats:
        """The signals d . s (points, signals, samples), for resolvers (points, signals, 6)."""
        return self._combined(resolvers @ solved.transpose(0, 2, 1), self.channels)

    def moments(self, solved: Floats) -> tuple[Floats, Floats]:
        """Means (points, 6) and covariances (points, 6, 6), at no cost for each sample."""
        if self.channels.ndim == 2:
            mean, root = self.channel_moments
            spread = root @ solved
            return mean @ solved, spread.transpose(0, 2, 1) @ spread
        history = self.history(solved)
        means = history.mean(axis=2)
        history -= means[:, :, None]
        far = history[np.arange(len(means)), :, ((DEVIATOR @ history) ** 2).sum(axis=1).argmax(1)]
        covariances = history @ history.transpose(0, 2, 1) / len(self)
        return means, covariances + _TOWARD_FURTHEST * far[:, :, None] * far[:, None, :]

    @cached_property
    def corners(self) -> Floats:
        """The corners of the channels' convex hull, where that is quick to find."""
        if self.channels.ndim == 1 or len(self) <= _FEW_SAMPLES:
            return self.channels
        if self.rank > 3:
            return self.channels
        whitened = self.whitened(self.channels)
        if self.rank < 2:
            along = whitened.sum(axis=1)
            return self.channels[[along.argmin(), along.argmax()]]
        from scipy.spatial import ConvexHull, QhullError

        try:
            return self.channels[np.sort(ConvexHull(whitened).vertices)]
        except QhullError:
            return self.channels

    @cached_property
    def _outermost(self) -> Floats:
        """By the channels' own spread, so that a rare excursion in any direction is among them."""
        if self.channels.ndim == 1 or len(self.corners) <= _MANY_CORNERS:
            return self.corners
        furthest = np.argsort(self.remoteness)[-_MANY_CORNERS:]
        ends = self.channels.argmin(axis=0), self.channels.argmax(axis=0)
        return self.channels[np.unique(np.concatenate([furthest, *ends]))]

    @cached_property
    def stand_ins(self) -> dict[object, list["Loading"]]:
        """Where `thinning` keeps those that it has made."""
        return {}

    @property
    def rank(self) -> int:
        """How many independent ways the samples vary in."""
        return self.whitening.shape[1]

    @cached_property
    def whitening(self) -> Floats:
        """(steps, rank): to coordinates that are uncorrelated, and whose squares each sum to 1."""
        spans = np.ptp(self.channels, axis=0)
        per_span = np.divide(1, spans, np.zeros(len(spans)), where=spans > 0)
        _, sizes, ways = np.linalg.svd(self._root * per_span, full_matrices=False)
        kept = sizes > 1e-10 * sizes.max(initial=0)
        return per_span[:, None] * ways[kept].T / sizes[kept]

    def whitened(self, samples: Floats) -> Floats:
        """Some of its samples, in those coordinates."""
        return (samples - self._mean) @ self.whitening

    @cached_property
    def remoteness(self) -> Floats:
        """The square of each sample's distance from the mean, in those coordinates."""
        return np.concatenate([(self.whitened(one) ** 2).sum(axis=1) for one in self.pieces()])

    def pieces(self) -> Iterator[Floats]:
        """Its samples, so few at a time that to copy them takes little memory."""
        size = max(_VALUES_OF_A_PIECE // max(self.channels.shape[1], 1), 2)
        return (self.channels[first : first + size] for first in range(0, len(self), size))

    @cached_property
    def _mean(self) -> Floats:
        start = self.channels[0]
        return start + sum((piece - start).sum(axis=0) for piece in self.pieces()) / len(self)

    @cached_property
    def _root(self) -> Floats:
        """A matrix R for which R'R is the sum of the squares about the mean."""
        root = np.empty((0, self.channels.shape[1]))
        for piece in self.pieces():
            root = np.asarray(np.linalg.qr(np.vstack([root, piece - self._mean]), mode="r"))
        return root

    @cached_property
    def channel_moments(self) -> tuple[Floats, Floats]:
        """The mean, and a matrix R for which R'R is the covariance."""
        if self.part_of is not None:
            return self.part_of.channel_moments
        far = self.channels[self.remoteness.round(12).argmax()] - self._mean
        rows = np.vstack([self._root / np.sqrt(len(self)), np.sqrt(_TOWARD_FURTHEST) * far])
        return self._mean, np.asarray(np.linalg.qr(rows, mode="r"))

    @staticmethod
    def _combined(per_step: Floats, channels: Floats) -> Floats:
        if channels.ndim == 1:
            return np.ascontiguousarray(per_step * channels)
        flat = per_step.reshape(-1, per_step.shape[2]) @ channels.T
        return flat.reshape(*per_step.shape[:2], len(channels))
