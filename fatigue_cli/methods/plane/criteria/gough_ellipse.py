"""Gough's quarter ellipse, for plain ductile parts: sqrt((Sa/f)^2 + (Ta/t)^2) <= 1."""

import numpy as np

from fatigue_cli.methods.plane.bending_torsion import amplitudes
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values


def assess(cycle: Cycle, strength: Strength) -> Values:
    nominal, (f, t, _) = amplitudes(cycle), strength.limits
    usage = np.hypot(nominal["bending_amplitude"] / f, nominal["torsion_amplitude"] / t)
    return {"usage": usage, **nominal}


CRITERION = Criterion("Gough's ellipse", assess, nominal=True)
