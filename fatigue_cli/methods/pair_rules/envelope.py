"""The rule of Catalucci, Papalini and Erbetta: the higher S1, and S3 of the other case."""

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.superposition import Cases
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Floats, Integers

READS_TENSORS, READINGS = False, 1


@inlined
def envelope(s1_a: float, s3_a: float, s1_b: float, s3_b: float) -> tuple[float, float]:
    """Smax and Smin. Where the cases tie on S1, Smin is the lower S3."""
    maximum, lowest = max(s1_a, s1_b), min(s3_a, s3_b)
    of_the_other = s3_b if s1_a > s1_b else s3_a
    tied = abs(s1_a - s1_b) <= ROUNDING * max(maximum, -lowest)
    return maximum, lowest if tied else of_the_other


@kernel
def reduce(cases: Cases, pairs: Integers, maximum: Floats, minimum: Floats) -> None:
    s1, s3 = cases.s1, cases.s3
    for cycle in range(len(pairs)):
        s1_a, s3_a = s1[pairs[cycle, 0]], s3[pairs[cycle, 0]]
        s1_b, s3_b = s1[pairs[cycle, 1]], s3[pairs[cycle, 1]]
        high, low = maximum[0, cycle], minimum[0, cycle]
        for i in range(len(s1_a)):
            high[i], low[i] = envelope(s1_a[i], s3_a[i], s1_b[i], s3_b[i])
