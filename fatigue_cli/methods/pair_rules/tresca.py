"""The criterion that Catalucci, Papalini and Erbetta state: S1 - S3 of the difference of two cases.

That is the range. The criterion names no mean, so it is the mean stress along the amplitude.
"""

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.principal import invariants, roots
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.tensors import amplitude_and_mean, mean_along, tensor_at
from fatigue_cli.model.arrays import Floats, Integers

READS_TENSORS, READINGS = True, 1


@kernel
def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    for cycle in range(len(pairs)):
        a, b = cases.tensors[pairs[cycle, 0]], cases.tensors[pairs[cycle, 1]]
        high, low = maximum[0, cycle], minimum[0, cycle]
        for i in range(len(high)):
            amplitude, mean = amplitude_and_mean(tensor_at(a, i), tensor_at(b, i))
            s1, s3 = roots(*invariants(amplitude))
            middle = mean_along(amplitude, mean)
            high[i], low[i] = middle + (s1 - s3), middle - (s1 - s3)
