"""Cattaneo and Mindlin's shear traction, with Nowell and Hills's offset for a bulk stress.

It is a sum of ellipses. Each is mu p0 (w/a) H(w, x0), with H of unit peak and half width w.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from fatigue_cli.methods.contact.solution import Solution
from fatigue_cli.model.arrays import Floats

_NARROWEST = 1e-9
"""Stands for a stick zone that has shrunk to a point."""


class ClosedForm(Solution):
    def at(self, step: int) -> Self:
        return replace(self, instants=self.instants[step : step + 1])

    @cached_property
    def _ellipses(self) -> tuple[Floats, Floats, Floats]:
        """Their half widths and centres, and how often each counts at each instant."""
        contact, offset = self.contact, self.contact.offset
        counts: dict[tuple[float, float], Floats] = defaultdict(
            lambda: np.zeros(len(self.instants))
        )
        for step, instant in enumerate(self.instants % 360):
            sense = 1 if instant < 180 else -1
            undone = (1 - np.cos(np.radians(instant % 180))) / 2
            counts[1.0, 0.0][step] -= sense
            counts[contact.stick(undone), undone * offset][step] += 2 * sense
            counts[contact.stick(), offset][step] -= sense
        widths, centres = np.array(list(counts)).T[:, :, None]
        return np.maximum(widths, _NARROWEST), centres, np.array(list(counts.values())).T

    def _summed(self, field: Callable[..., Floats], power: int, x: Floats, *rest: Floats) -> Floats:
        """A field of the unit ellipse, which grows as a power of its width, over all ellipses."""
        widths, centres, counts = self._ellipses
        of_terms = field((x - centres) / widths, *(length / widths for length in rest))
        return (counts * widths.T**power) @ of_terms

    def _traction(self, x: Floats, y: Floats) -> Floats:
        return self._summed(self.shape.traction, 1, x, y)

    def _slip(self, x: Floats, y: Floats) -> Floats:
        """Under all the ellipses the parabolas cancel the bulk strain, which leaves the lags."""

        def of_both(x: Floats, y: Floats) -> Floats:
            return self.shape.lag(x, y, self.contact.flat) + self.shape.lag(x, y, self.contact.pad)

        return -self._summed(of_both, 2, x, y)

    def _under_traction(self, x: Floats, y: Floats, z: Floats) -> Floats:
        def field(x: Floats, y: Floats, z: Floats) -> Floats:
            return self.shape.under_shear(x, y, z, self.contact.flat.poisson)

        return self._summed(field, 1, x, y, z).swapaxes(0, 1)
