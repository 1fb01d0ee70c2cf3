"""Dang Van: at every step, mesoscopic Tresca shear + (3t/f - 3/2) SH <= t.

The mesoscopic deviator is measured from the centre of the smallest hypersphere around its path.
"""

import numpy as np

from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values
from fatigue_cli.methods.plane.deviator import DEVIATOR, FROM_DEVIATOR
from fatigue_cli.methods.plane.hypersphere import smallest_hypersphere
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.vectors import upright
from fatigue_cli.model.arrays import AS_MATRIX


def assess(cycle: Cycle, strength: Strength) -> Values:
    """The plane, the shear and the hydrostatic stress are those of the worst step."""
    f, t, _ = strength.limits.within(0.5, 1.0)
    path = DEVIATOR @ cycle.history
    mesoscopic = FROM_DEVIATOR @ (path - smallest_hypersphere(path)[0][:, :, None])
    s1, _, s3, _ = principals_of(mesoscopic)
    shear = (s1 - s3) / 2
    usage = (shear + (3 * t / f - 1.5) * cycle.hydrostatic) / t
    points, worst = np.arange(len(usage)), usage.argmax(axis=1)
    axes = np.linalg.eigh(mesoscopic[points, :, worst][:, AS_MATRIX])[1] / np.sqrt(2)
    return {
        "usage": usage[points, worst],
        "normal": upright(axes[:, :, 2] + axes[:, :, 0]),
        "shear_direction": upright(axes[:, :, 2] - axes[:, :, 0]),
        "shear_amplitude": shear[points, worst],
        "hydrostatic": cycle.hydrostatic[points, worst],
    }


CRITERION = Criterion(
    "Dang Van",
    assess,
    (0.5, 1.0),
    "below 0.5 hydrostatic tension would count as a benefit, and no metal has t above f",
)
