"""The groups of metals of the FKM guideline (6th edition), and their sensitivity to a mean stress.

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
    """M = `per_strength` Su/1000 + `at_no_strength`, with Su in MPa."""

    per_strength: float
    at_no_strength: float

    def sensitivity(self, ultimate_strength: float) -> float:
        return max(self.per_strength * ultimate_strength / 1000 + self.at_no_strength, 0.0)


METAL_GROUPS = {
    "steel": MetalGroup(0.35, -0.10),
    "stainless-steel": MetalGroup(0.35, -0.10),
    "cast-steel": MetalGroup(0.35, 0.05),
    "nodular-iron": MetalGroup(0.35, 0.08),
    "malleable-iron": MetalGroup(0.35, 0.13),
    "grey-iron": MetalGroup(0.0, 0.50),
    "wrought-aluminium": MetalGroup(1.0, -0.04),
    "cast-aluminium": MetalGroup(1.0, 0.20),
}
