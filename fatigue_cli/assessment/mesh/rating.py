"""What is said of the mesh at one point, and why."""

from math import isfinite
from typing import NamedTuple

from fatigue_cli.methods.mesh.stress_error import Estimate
from fatigue_cli.model.rules import RESOLVED_UP_TO
from fatigue_cli.model.summaries.field import MESH_RATINGS

_REASONS = {
    "corner": "it lies at a sharp re-entrant corner",
    "held": "it lies at a support or a point load, and not in a notch",
    "gradient": "the stress changes too much within one linear element",
    "equilibrium": "the stresses of its elements are not in equilibrium",
    "distortion": "an element there is distorted",
    "midside": "a midside node has a higher stress than the corners beside it",
    "radius": "the elements are too large for the radius",
    "facets": "straight element edges stand for the radius",
    "traction": "the surface has a stress across it that no even pressure explains",
    "place": "its stress is that of one element, and not that of the surface",
    "distance": "the nodes are too far apart for the critical distance",
}


class Rating(NamedTuple):
    """`error` is a share of the stress. `cause` is a key of the reasons, or else a reason."""

    mesh: str
    error: float | None
    cause: str | None = None

    @property
    def reason(self) -> str | None:
        return None if self.cause is None else _REASONS.get(self.cause, self.cause)

    @property
    def order(self) -> tuple[int, float]:
        """The worse of two has the higher."""
        return MESH_RATINGS.index(self.mesh), self.error or 0.0


def unknown(reason: str) -> Rating:
    return Rating("unknown", None, reason)


def rating_of(estimate: Estimate) -> Rating:
    if estimate.is_held:
        return Rating("singular", None, "held")
    if not isfinite(estimate.error):
        return unknown("an element there has no size")
    error = round(estimate.error, 4)
    if error > RESOLVED_UP_TO:
        return Rating("coarse", error, estimate.sign)
    if estimate.is_thin:
        return unknown("one element spans the wall, so bending may be missing")
    return Rating("resolved", error)
