"""Gough's ellipse arc: (Ta/t)^2 + (Sa/f)^2 (f/t - 1) + (Sa/f)(2 - f/t) <= 1."""

from fatigue_cli.methods.plane.bending_torsion import amplitudes
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values


def assess(cycle: Cycle, strength: Strength) -> Values:
    nominal = amplitudes(cycle)
    sigma, tau = nominal["bending_amplitude"], nominal["torsion_amplitude"]
    f, t = strength.limits.normal, strength.limits.shear
    usage = (tau / t) ** 2 + (sigma / f) ** 2 * (f / t - 1) + sigma / f * (2 - f / t)
    return {"usage": usage, **nominal}


CRITERION = Criterion(
    "Gough", assess, (0.5, 1.0), "one of its two bending terms would be negative", nominal=True
)
