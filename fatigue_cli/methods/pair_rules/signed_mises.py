"""Von Mises stress of each case, with the sign of its principal stress of largest size.

That sign alone gives reversed shear no range, since both cases have the same principal stresses.
So where the tensors oppose each other (a : b < 0), the smaller takes the sign that the larger
does not have.
"""

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import either
from fatigue_cli.methods.opposite_principal import opposite_share
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.tensors import ROUNDING, inner, tensor_at
from fatigue_cli.model.arrays import Floats, Integers

READS_TENSORS, READINGS = True, 2


@inlined
def _signed(mises: float, s1: float, s3: float) -> float:
    """Pure shear counts as tension."""
    return mises if s1 + s3 >= -ROUNDING * mises else -mises


@inlined
def _with_reversal(a: float, b: float, alignment: float) -> tuple[float, float]:
    """Two signed stresses, set right by the inner product of their tensors."""
    opposed = (alignment < -ROUNDING * abs(a * b)) & (a * b > 0)
    a_is_larger = abs(a) >= abs(b)
    return either(opposed & (not a_is_larger), -a, a), either(opposed & a_is_larger, -b, b)


@kernel
def _reduce(
    tensors: Floats,
    signed: Floats,
    shares: Floats,
    pairs: Integers,
    maximum: Floats,
    minimum: Floats,
) -> None:
    for cycle in range(len(pairs)):
        a, b = pairs[cycle, 0], pairs[cycle, 1]
        tensors_a, signed_a, share_a = tensors[a], signed[a], shares[a]
        tensors_b, signed_b, share_b = tensors[b], signed[b], shares[b]
        high, low = maximum[0, cycle], minimum[0, cycle]
        opposite_high, opposite_low = maximum[1, cycle], minimum[1, cycle]
        for i in range(len(high)):
            high[i] = inner(tensor_at(tensors_a, i), tensor_at(tensors_b, i))
        for i in range(len(high)):
            first, second = _with_reversal(signed_a[i], signed_b[i], high[i])
            third, fourth = -first * share_a[i], -second * share_b[i]
            hides_tension = max(third, fourth) > 0
            third, fourth = (
                either(hides_tension, third, first),
                either(hides_tension, fourth, second),
            )
            high[i], low[i] = max(first, second), min(first, second)
            opposite_high[i], opposite_low[i] = max(third, fourth), min(third, fourth)


@kernel
def _of_each_case(s1: Floats, s3: Floats, mises: Floats, signed: Floats, shares: Floats) -> None:
    for i in range(len(mises)):
        signed[i], shares[i] = _signed(mises[i], s1[i], s3[i]), opposite_share(s1[i], s3[i])


def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    signed, shares = np.empty((2, *cases.mises.shape))
    _of_each_case(*(values.ravel() for values in (cases.s1, cases.s3, cases.mises, signed, shares)))
    _reduce(cases.tensors, signed, shares, pairs, maximum, minimum)
