"""SEQA: (Sa / sqrt 2) sqrt(1 + 3K^2/4 + sqrt(1 + 1.5 K^2 cos 2d + 9K^4/16)) <= f, K = 2 Ta/Sa.

Sa is taken inside the roots, so that pure torsion needs no division by zero.
"""

import numpy as np

from fatigue_cli.methods.plane.bending_torsion import amplitudes
from fatigue_cli.methods.plane.cycle import Criterion, Cycle, Strength, Values


def assess(cycle: Cycle, strength: Strength) -> Values:
    nominal = amplitudes(cycle)
    sigma, tau = nominal["bending_amplitude"], nominal["torsion_amplitude"]
    bending, torsion = sigma**2, 3 * tau**2
    swing = np.abs(bending + torsion * np.exp(2j * np.radians(nominal["phase"])))
    equivalent = np.sqrt((bending + torsion + swing) / 2)
    return {"usage": equivalent / strength.limits.normal, **nominal}


CRITERION = Criterion("SEQA", assess, needs=("normal",), nominal=True)
