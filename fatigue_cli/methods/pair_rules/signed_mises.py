"""Von Mises stress of each case, with the sign of its principal stress of largest size.

That sign alone gives reversed shear no range, since both cases have the same principal stresses.
So where the tensors oppose each other (a : b < 0), the smaller takes the sign that the larger
does not have.
"""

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
def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    s1, s3, mises = cases.s1, cases.s3, cases.mises
    for cycle in range(len(pairs)):
        a, b = pairs[cycle, 0], pairs[cycle, 1]
        tensors_a, tensors_b = cases.tensors[a], cases.tensors[b]
        high, low = maximum[0, cycle], minimum[0, cycle]
        opposite_high, opposite_low = maximum[1, cycle], minimum[1, cycle]
        for i in range(len(high)):
            high[i] = inner(tensor_at(tensors_a, i), tensor_at(tensors_b, i))
        for i in range(len(high)):
            high[i], low[i] = _with_reversal(
                _signed(mises[a, i], s1[a, i], s3[a, i]),
                _signed(mises[b, i], s1[b, i], s3[b, i]),
                high[i],
            )
        for i in range(len(high)):
            opposite_high[i] = -high[i] * opposite_share(s1[a, i], s3[a, i])
        for i in range(len(high)):
            opposite_low[i] = -low[i] * opposite_share(s1[b, i], s3[b, i])
        for i in range(len(high)):
            first, second = high[i], low[i]
            hides_tension = max(opposite_high[i], opposite_low[i]) > 0
            third = either(hides_tension, opposite_high[i], first)
            fourth = either(hides_tension, opposite_low[i], second)
            high[i], low[i] = max(first, second), min(first, second)
            opposite_high[i], opposite_low[i] = max(third, fourth), min(third, fourth)
