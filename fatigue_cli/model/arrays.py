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
AS_MATRIX = [[0, 3, 5], [3, 1, 4], [5, 4, 2]]
"""As an index, it lays the six components out as a symmetric matrix."""
