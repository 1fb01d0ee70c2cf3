"""Qylafku's quarter ellipse: (Ta / t)^2 + (SH,max / h)^2 <= 1, with h from the limit in tension.

Ta is the largest shear amplitude. A hydrostatic stress that is never tensile counts as zero.
"""

import numpy as np

from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values

RATIOS = 0.5, 1.0


def assess(cycle: Cycle, strength: Strength) -> Values:
    f, t, _ = strength.limits.within(*RATIOS)
    plane, hydrostatic = cycle.plane_of_most_shear, cycle.hydrostatic.max(axis=1)
    per_h = 3 / f * np.sqrt(max(1 - (f / (2 * t)) ** 2, 0))
    usage = np.hypot(plane.shear_amplitude / t, per_h * np.maximum(hydrostatic, 0))
    return {"usage": usage, **plane.values(), "hydrostatic": hydrostatic}


CRITERION = Criterion(
    "Qylafku", assess, RATIOS, "below 0.5 no ellipse goes through both limits", takes_measure=True
)
