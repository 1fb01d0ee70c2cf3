"""Matake: Ta + (2t/f - 1) Sn,max <= t, on the plane of largest shear amplitude."""

from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.life import life_at_limit
from fatigue_cli.methods.plane.on_plane import OnPlane
from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.model.arrays import Floats

RATIOS = 0.5, 1.0


def usage(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    f, t, _ = limits.within(*RATIOS)
    return (plane.shear_amplitude + (2 * t / f - 1) * plane.normal_max) / t


def assess(cycle: Cycle, strength: Strength) -> Values:
    plane = cycle.plane_of_most_shear
    values = {"usage": usage(plane, cycle, strength.limits)}
    if strength.curves:
        values["life"] = life_at_limit(
            lambda limits: usage(plane, cycle, limits), strength.curves, values["usage"].shape
        )
    return values | plane.values()


CRITERION = Criterion(
    "Matake",
    assess,
    RATIOS,
    "the weight of the normal stress, 2t/f - 1, must lie between 0 and 1",
    usage,
    has_life=True,
    takes_measure=True,
)
