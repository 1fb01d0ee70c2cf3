"""Von Mises on the amplitudes, whatever their phase: sqrt(Sa^2 + 3 Ta^2) <= f."""

import numpy as np

from fatigue_cli.methods.plane.bending_torsion import amplitudes
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values


def assess(cycle: Cycle, strength: Strength) -> Values:
    nominal = amplitudes(cycle)
    sigma, tau = nominal["bending_amplitude"], nominal["torsion_amplitude"]
    equivalent = np.sqrt(sigma**2 + 3 * tau**2)
    return {"usage": equivalent / strength.limits.normal, **nominal}


CRITERION = Criterion("von Mises", assess, needs=("normal",), nominal=True)
