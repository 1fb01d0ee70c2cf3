"""The groups of metals of the FKM guideline (6th edition), and their constants.

The constants are from public implementations, and were not compared with the printed guideline.
"""

from typing import NamedTuple

HIGHEST_ESTIMATE = 0.35
"""Of M. In Zhao and Jiang's tests on 7075, the guideline's 0.52 gives compression too much credit.

This limit was chosen on those tests. It can only shorten a life.
"""
ALUMINIUM_MODULUS = 65e3, 80e3
"""In MPa. No other structural metal has a Young's modulus between these."""


class MetalGroup(NamedTuple):
    """M = `per_strength` Su/1000 + `at_no_strength`, with Su in MPa.

    The others are the guideline's fw, ft, aR and least Su, and a usual Young's modulus.
    """

    per_strength: float
    at_no_strength: float
    fatigue_ratio: float
    shear_ratio: float
    roughness_constant: float
    least_strength: float
    youngs_modulus: float

    def sensitivity(self, ultimate_strength: float) -> float:
        return max(self.per_strength * ultimate_strength / 1000 + self.at_no_strength, 0.0)


METAL_GROUPS = {
    "steel": MetalGroup(0.35, -0.10, 0.45, 0.577, 0.22, 400, 210e3),
    "stainless-steel": MetalGroup(0.35, -0.10, 0.40, 0.577, 0.22, 400, 210e3),
    "cast-steel": MetalGroup(0.35, 0.05, 0.34, 0.577, 0.20, 400, 210e3),
    "nodular-iron": MetalGroup(0.35, 0.08, 0.34, 0.65, 0.16, 400, 170e3),
    "malleable-iron": MetalGroup(0.35, 0.13, 0.30, 0.75, 0.12, 350, 180e3),
    "grey-iron": MetalGroup(0.0, 0.50, 0.34, 1.0, 0.06, 100, 100e3),
    "wrought-aluminium": MetalGroup(1.0, -0.04, 0.30, 0.577, 0.22, 133, 70e3),
    "cast-aluminium": MetalGroup(1.0, 0.20, 0.30, 0.75, 0.20, 133, 70e3),
}
