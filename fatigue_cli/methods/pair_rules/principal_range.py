"""The largest principal value of the tensor difference, with the mean along its direction.

Where several directions have that range, the one with the highest mean counts. The second reading
is along the direction whose range has the opposite sign.
"""

from math import isnan, nan, sqrt

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import highest_size
from fatigue_cli.methods.opposite_principal import LEAST_OPPOSITE
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.tensors import (
    ROUNDING,
    Tensor,
    amplitude_and_mean,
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
def principal_range(
    amplitude: Tensor, mean: Tensor, s1: float, s3: float
) -> tuple[float, float, float, float]:
    """Smax and Smin of the first reading, and then of the second. S1 and S3 are the amplitude's."""
    hydrostatic, largest = trace(amplitude) / 3, max(s1, -s3)
    noise = ROUNDING * (largest + sqrt(inner(mean, mean)))
    lone_is_s1 = s1 - hydrostatic >= hydrostatic - s3
    lone, other = (s1, s3) if lone_is_s1 else (s3, s1)
    deviator = shifted(amplitude, -hydrostatic)
    along_lone, along_other = _means_along_ends(deviator, lone - hydrostatic, mean, noise)
    lone_leads = along_lone > along_other if abs(s1 + s3) <= noise else abs(lone) > abs(other)
    middle = along_lone if lone_leads else along_other
    if s1 - s3 <= noise:  # Every direction has the same range: see `_with_no_direction`.
        middle = nan

    opposite = min(s1, -s3)
    if opposite > max(LEAST_OPPOSITE * largest, noise):
        its_middle = along_other if lone_leads else along_lone
    else:
        opposite, its_middle = largest, middle
    return middle + largest, middle - largest, its_middle + opposite, its_middle - opposite


@inlined
def _amplitude_and_mean(a: Floats, b: Floats, i: int) -> tuple[Tensor, Tensor]:
    return amplitude_and_mean(tensor_at(a, i), tensor_at(b, i))


@inlined
def _with_no_direction(amplitude: Tensor, mean: Tensor) -> tuple[float, float]:
    """Smax and Smin of a hydrostatic range, about the highest mean."""
    middle, size = roots(*invariants(mean))[0], abs(trace(amplitude)) / 3
    return middle + size, middle - size


@kernel
def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    for cycle in range(len(pairs)):
        a, b = cases.tensors[pairs[cycle, 0]], cases.tensors[pairs[cycle, 1]]
        high, low = maximum[0, cycle], minimum[0, cycle]
        opposite_high, opposite_low = maximum[1, cycle], minimum[1, cycle]
        # Short loops overlap their square roots. Until the last, the results hold what is between.
        for i in range(len(high)):
            high[i], low[i], opposite_high[i] = invariants(_amplitude_and_mean(a, b, i)[0])
        for i in range(len(high)):
            high[i], low[i] = roots(high[i], low[i], opposite_high[i])
        for i in range(len(high)):
            amplitude, mean = _amplitude_and_mean(a, b, i)
            high[i], low[i], opposite_high[i], opposite_low[i] = principal_range(
                amplitude, mean, high[i], low[i]
            )
        for i in range(len(high) if isnan(highest_size(high)) else 0):
            if isnan(high[i]):
                high[i], low[i] = _with_no_direction(*_amplitude_and_mean(a, b, i))
                opposite_high[i], opposite_low[i] = high[i], low[i]
