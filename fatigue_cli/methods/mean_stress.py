"""The equivalent stress of a cycle with a mean, by the handbook's formula or by Soderberg."""

from math import inf

import numpy as np

from fatigue_cli.methods.compiled import inlined, kernel
from fatigue_cli.methods.elementary import either, exp2, log2
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.material import Resistance

BRANCHES = ("no tension", "handbook", "soderberg", "compressive mean", "static failure")
NO_TENSION, HANDBOOK, SODERBERG, COMPRESSIVE_MEAN, STATIC_FAILURE = range(len(BRANCHES))


@inlined
def soderberg(amplitude: float, mean: float, yield_strength: float) -> float:
    """Fully reversed amplitude that does the same damage: Sa Sy / (Sy - Sm).

    Holds for 0 <= mean < yield_strength.
    """
    return amplitude * yield_strength / (yield_strength - mean)


@kernel
def _equivalent(
    maximum: Floats,
    minimum: Floats,
    constants: tuple[float, float, float, float, float],
    equivalent: Floats,
    branches: Array,
) -> None:
    exponent, lowest_ratio, highest_ratio, yield_strength, ultimate_strength = constants
    of_reversed = 2.0**exponent
    for i in range(len(maximum)):
        equivalent[i] = log2(1 - minimum[i] / maximum[i])
    for i in range(len(maximum)):
        equivalent[i] = maximum[i] * exp2(exponent * equivalent[i])
    for i in range(len(maximum)):
        high, low, by_handbook = maximum[i], minimum[i], equivalent[i]
        mean, amplitude = (high + low) / 2, (high - low) / 2
        by_soderberg = soderberg(amplitude, mean, yield_strength)
        tested = (low >= lowest_ratio * high) & (low <= highest_ratio * high)
        tensile_mean = mean >= -ROUNDING * high
        in_tension = high > ROUNDING * abs(low)
        yields = (mean >= (1 - ROUNDING) * yield_strength) & (not tested)
        breaks = yields | (high > ultimate_strength)
        stress = either(tensile_mean, by_soderberg, high) * of_reversed
        stress = either(in_tension, either(tested, by_handbook, stress), 0.0)
        branch = either(tested, HANDBOOK, either(tensile_mean, SODERBERG, COMPRESSIVE_MEAN))
        equivalent[i] = either(breaks, inf, stress)
        branches[i] = either(breaks, STATIC_FAILURE, either(in_tension, branch, NO_TENSION))


def equivalent_stress(
    maximum: Floats, minimum: Floats, resistance: Resistance, rule: str
) -> tuple[Floats, Array]:
    """Seq in MPa, infinite for a static failure, and which of BRANCHES gave it.

    Rule `handbook` uses Smax (1 - R)^exponent within the curve's range of R. Rule `soderberg`
    uses it only there and with a compressive mean. Otherwise a tensile mean goes through
    Soderberg, and a compressive one counts as fully reversed between -Smax and Smax.
    """
    law = resistance.law
    lowest, highest = law.stress_ratios or (inf, -inf)
    lowest, highest = lowest - ROUNDING, highest + ROUNDING
    if rule == "soderberg":
        highest = min(highest, -1 - 2 * ROUNDING)
    strengths = resistance.yield_strength, resistance.ultimate_strength
    equivalent, branches = np.empty(maximum.shape), np.empty(maximum.shape, np.int8)
    constants = (law.exponent, lowest, highest, *strengths)
    _equivalent(maximum.ravel(), minimum.ravel(), constants, equivalent.ravel(), branches.ravel())
    return equivalent, branches
