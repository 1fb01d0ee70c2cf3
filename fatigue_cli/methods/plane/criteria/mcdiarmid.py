"""McDiarmid: Ta + t Sn,max / (2 Su) <= t, on the plane of largest shear amplitude."""

from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.on_plane import OnPlane
from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.model.arrays import Floats


def usage(plane: OnPlane, cycle: Cycle, limits: Limits) -> Floats:
    return plane.shear_amplitude / limits.shear + plane.normal_max / (2 * limits.ultimate)


def assess(cycle: Cycle, strength: Strength) -> Values:
    plane = cycle.plane_of_most_shear
    return {"usage": usage(plane, cycle, strength.limits), **plane.values()}


CRITERION = Criterion(
    "McDiarmid", assess, on_plane=usage, needs=("shear", "ultimate"), takes_measure=True
)
