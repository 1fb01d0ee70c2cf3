"""Guest's criterion: [sqrt(Sa^2 + 4 Ta^2) + (2t/f - 1) Sa] / 2 <= t."""

import numpy as np

from fatigue_cli.methods.plane.bending_torsion import amplitudes
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values


def assess(cycle: Cycle, strength: Strength) -> Values:
    nominal = amplitudes(cycle)
    sigma, tau = nominal["bending_amplitude"], nominal["torsion_amplitude"]
    f, t = strength.limits.normal, strength.limits.shear
    shear = (np.hypot(sigma, 2 * tau) + (2 * t / f - 1) * sigma) / 2
    return {"usage": shear / t, **nominal}


CRITERION = Criterion(
    "Guest",
    assess,
    (0.5, 1.0),
    "it lies between the rules of largest shear and of largest principal stress",
    nominal=True,
)
