"""The one rule of static strength, for every analysis of elastic stress."""

from fatigue_cli.model.arrays import Array, Floats


def breaks(peak_stress: Floats, ultimate_strength: float) -> Array:
    """Whether the first loading breaks the part.

    The peak stress is the higher of S1 and the von Mises stress, so that tension, shear and
    compression all count. It is taken before Kf and the residual stress, which yielding evens out.
    """
    return peak_stress > ultimate_strength
