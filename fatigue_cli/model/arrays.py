"""Array types, and the one order of tensor components."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

COMPONENTS = ("sxx", "syy", "szz", "sxy", "syz", "sxz")
IMAGINARY = tuple(f"{name}_imaginary" for name in COMPONENTS)
STRAINS = ("exx", "eyy", "ezz", "exy", "eyz", "exz")
"""Of the tensor: a shear component is half of the engineering strain."""
