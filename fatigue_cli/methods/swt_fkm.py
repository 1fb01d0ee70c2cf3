"""The mean-stress rule `swt-fkm`: the curve's own tests as far as they go, with no step beyond.

A tensile mean follows the line of Smith, Watson and Topper to the nearest ratio that the curve
covers. A compressive mean follows the FKM line to zero mean, and keeps its whole range.
"""

from math import isfinite, sqrt
from typing import NamedTuple

from fatigue_cli.compiled import kernel
from fatigue_cli.methods.elementary import either, exp2, log2
from fatigue_cli.methods.haigh_table import amplitude_by_table
from fatigue_cli.methods.mean_stress_rules import swt_fkm
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.resistance import POWER, TABLE, Tested, mean_over_amplitude
from fatigue_cli.model.rules import FKM, HANDBOOK, SWT, SWT_FKM


class _Slants(NamedTuple):
    """The lowest and the highest Sm/Sa that the curve covers."""

    lowest: float
    highest: float


def fill_equivalents(
    high: Floats, low: Floats, sensitivity: float, curve: Tested, stress: Floats, branches: Array
) -> None:
    """Seq of each cycle, and the rule that names its branch."""
    lowest = float(curve.table[0, 0]) if curve.form == TABLE else curve.base
    highest = mean_over_amplitude(curve.highest_ratio) if isfinite(curve.highest_ratio) else lowest
    slants = low.copy()
    _to_tested(high, slants, sensitivity, _Slants(lowest, max(highest, lowest)), stress, branches)
    if curve.form == TABLE:
        _by_table(stress, slants, curve)
    elif curve.form == POWER:
        _by_power(stress, slants, curve.k)
    else:
        stress *= curve.per_amplitude * (1 + curve.k * slants)


@kernel
def _to_tested(
    high: Floats, low: Floats, sensitivity: float, tested: _Slants, stress: Floats, branches: Array
) -> None:
    """The cycle of equal life at the nearest tested ratio: its Sa, and in `low` its Sm/Sa."""
    beyond = SWT_FKM if tested.highest > 0 else SWT
    for i in range(len(high)):
        mean, amplitude = (high[i] + low[i]) / 2, (high[i] - low[i]) / 2
        slant = mean / (amplitude + 1e-300)
        low[i] = nearest = min(max(slant, tested.lowest), tested.highest)
        stress[i] = swt_fkm(amplitude, mean, sensitivity) / sqrt(1 + nearest)
        is_tested = (abs(slant - nearest) <= ROUNDING) & (tested.highest > 0)
        branches[i] = either(slant < -ROUNDING, FKM, either(is_tested, HANDBOOK, beyond))


@kernel
def _by_power(amplitude: Floats, slants: Floats, exponent: float) -> None:
    """Smax (1 - R)^exponent, with Smax = Sa (1 + slant) and 1 - R = 2/(1 + slant)."""
    for i in range(len(amplitude)):
        amplitude[i] *= exp2(exponent + (1 - exponent) * log2(1 + slants[i]))


@kernel
def _by_table(amplitude: Floats, slants: Floats, curve: Tested) -> None:
    for i in range(len(amplitude)):
        on_main_line = amplitude_by_table(amplitude[i], slants[i], curve.table, curve.ends_flat)
        amplitude[i] = curve.per_amplitude * on_main_line
