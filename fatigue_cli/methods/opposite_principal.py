"""Where S1 > 0 > S3, a signed stress follows one of them, and may hide the other.

From zero to (S1, S3) = (399, -401) it counts 0 to -401, which does no damage, though the plane of
S1 sees 0 to 399. So such a load is read a second time, with each state at its opposite principal
stress, and the reading that does more damage counts.
"""

from fatigue_cli.compiled import inlined
from fatigue_cli.methods.elementary import either

LEAST_OPPOSITE = 0.05
"""Of the larger principal stress. A smaller opposite one is noise in a uniaxial stress."""


@inlined
def opposite_share(s1: float, s3: float) -> float:
    """The size of the smaller of S1 and -S3 over that of the larger: 1 in pure shear, else less."""
    smaller, larger = min(s1, -s3), max(s1, -s3)
    return either(smaller > LEAST_OPPOSITE * larger, smaller / larger, 0.0)
