"""The largest principal value of the tensor difference, with the mean along its direction.

Where several directions have that range, the one with the highest mean counts. The second reading
is along the direction whose range has the opposite sign.
"""

from math import sqrt

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.opposite_principal import LEAST_OPPOSITE
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.tensors import (
    ROUNDING,
    Tensor,
    inner,
    shifted,
    squared,
    tensor_at,
    trace,
    weighted_sum,
)
from fatigue_cli.model.arrays import Floats, Integers

READS_TENSORS, READINGS = True, 2


@inlined
def _means_along_ends(
    deviator: Tensor, lone: float, mean: Tensor, noise: float
) -> tuple[float, float]:
    """The mean stress along the two extreme principal directions of a deviator.

    `lone` is the root furthest from the other two, and its direction comes first. Its projector
    P is always well conditioned. The other direction is found within the plane normal to it.
    """
    gaps = 3 * lone * lone - inner(deviator, deviator) / 2
    adjugate = shifted(weighted_sum(1.0, squared(deviator), lone, deviator), gaps - 2 * lone * lone)
    along_lone = inner(adjugate, mean) / gaps
    centre = (trace(mean) - along_lone) / 2
    in_plane = shifted(weighted_sum(1.0, deviator, -1.5 * lone / gaps, adjugate), lone / 2)
    half_gap = sqrt(inner(in_plane, in_plane) / 2)
    towards_other_end = inner(in_plane, mean) / (-2 * half_gap if lone > 0 else 2 * half_gap)
    # Two equal roots leave the direction free: take the top of the mean's Mohr circle.
    centred = shifted(mean, -centre)
    squares = inner(centred, centred) - 2 * inner(adjugate, squared(centred)) / gaps
    radius = sqrt(max(squares + (along_lone - centre) ** 2, 0.0) / 2)
    return along_lone, centre + (towards_other_end if half_gap > noise else radius)


@inlined
def principal_range(a: Tensor, b: Tensor) -> tuple[float, float, float, float]:
    """Smax and Smin of the first reading, and then of the second."""
    amplitude, mean = weighted_sum(0.5, a, -0.5, b), weighted_sum(0.5, a, 0.5, b)
    hydrostatic, twice_r, mises = invariants(amplitude)
    s1, s3 = roots(hydrostatic, twice_r, mises)
    largest = max(s1, -s3)
    noise = ROUNDING * (largest + sqrt(inner(mean, mean)))

    lone_is_s1 = twice_r >= 0
    lone, other = (s1, s3) if lone_is_s1 else (s3, s1)
    deviator = shifted(amplitude, -hydrostatic)
    along_lone, along_other = _means_along_ends(deviator, lone - hydrostatic, mean, noise)
    lone_leads = along_lone > along_other if abs(s1 + s3) <= noise else abs(lone) > abs(other)
    middle = along_lone if lone_leads else along_other
    if mises <= noise:  # Every direction has the same range.
        middle = roots(*invariants(mean))[0]

    opposite = min(s1, -s3)
    if opposite > max(LEAST_OPPOSITE * largest, noise):
        its_middle = along_other if lone_leads else along_lone
    else:
        opposite, its_middle = largest, middle
    return middle + largest, middle - largest, its_middle + opposite, its_middle - opposite


@kernel
def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    for cycle in range(len(pairs)):
        a, b = cases.tensors[pairs[cycle, 0]], cases.tensors[pairs[cycle, 1]]
        high, low = maximum[0, cycle], minimum[0, cycle]
        opposite_high, opposite_low = maximum[1, cycle], minimum[1, cycle]
        for i in range(len(high)):
            high[i], low[i], opposite_high[i], opposite_low[i] = principal_range(
                tensor_at(a, i), tensor_at(b, i)
            )
