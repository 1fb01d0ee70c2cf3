"""Where the stresses at a weld are not of the kind that its curves are for."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.welds import ABOVE_PARENT_METAL
from fatigue_cli.methods.weld.stresses import ACROSS, SHEAR_ALONG, SHEAR_TWICE
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding, warning

WIDEST, BEYOND, ALONG, TURNING = "_widest_range", "_beyond_range", "_along_damage", "_turning"
"""The values that a judge of welds may give for these checks."""
_USAGE_THAT_MATTERS = 0.2
"""Of the limit. A class along a weld, or a stress out of phase, can cost a factor of 4 or 5."""
_SECOND_SHAPE = 0.15
_NO_AXES = (
    "the principal axes turn, so the code counts the stress across the weld and the shear along it "
    "apart, which may give more damage. Give the region a toe or weld_axes."
)
_OUT_OF_PHASE = (
    "the stress across the weld and the shear are out of phase. The effective range is that of "
    "their worst blend. Their own ranges, taken together, could give one up to 41% wider."
)


def is_turning(covariance: Floats) -> Array:
    """Whether a stress varies in a second shape too, by over 15% of the first."""
    variances = np.linalg.eigvalsh(covariance * np.outer(SHEAR_TWICE, SHEAR_TWICE))
    return variances[:, -2] > _SECOND_SHAPE**2 * variances[:, -1]


def is_out_of_phase(covariance: Floats) -> Array:
    """The same, of only the stress across a weld and the shear along it."""
    kept = np.isin(np.arange(6), [ACROSS.number, SHEAR_ALONG.number])
    return is_turning(covariance * np.outer(kept, kept))


def of_stresses(outcome: Outcome) -> Iterator[Finding]:
    zones = outcome.judging.zones
    for number, zone in enumerate(zones.listed):
        if zone.weld:
            yield from _of_a_zone(outcome, zone, zones.inside(number))


def _of_a_zone(outcome: Outcome, zone: Zone, inside: Array) -> Iterator[Finding]:
    assert zone.weld is not None
    weld, values, nothing = zone.weld, outcome.values, np.zeros(len(outcome.points))
    matters = _USAGE_THAT_MATTERS * weld.allowed_damage
    widest, along = values.get(WIDEST, nothing), values.get(ALONG, nothing)

    def at_worst(chosen: Array, by: Floats, code: str, message: str) -> Iterator[Finding]:
        if (chosen := chosen & inside).any():
            row = int(np.where(chosen, by, -1).argmax())
            where = f"At point {outcome.points.name_of(row)} "
            yield outcome.points.pinned(warning(code, where + message.format(by[row])), row)

    yield from at_worst(
        values.get(BEYOND, nothing) > 0,
        widest,
        "weld-range",
        f"a range is beyond what its code allows: {weld.widest_allowed(False):.4g} MPa, which is "
        f"1.5 times the yield strength, or {weld.widest_allowed(True):.4g} MPa in shear.",
    )
    yield from at_worst(
        weld.main.factor * widest > weld.widest_on_its_slope,
        widest,
        "weld-range",
        "a range is {:.4g} MPa. " + ABOVE_PARENT_METAL,
    )
    yield from at_worst(
        along > np.maximum(matters, values["damage"]),
        along,
        "weld-along",
        "the stress along the weld is not judged, and would do a damage of {:.3g} on this curve. "
        "Check it on the class of a longitudinal weld, with weld_axes whose across is that way.",
    )
    yield from at_worst(
        (values.get(TURNING, nothing) > 0) & (values["damage"] > matters),
        values["damage"],
        "weld-direction",
        _OUT_OF_PHASE if weld.has_axes else _NO_AXES,
    )
