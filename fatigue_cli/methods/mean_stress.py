"""The equivalent stress Seq of a cycle with a mean: the stress with which to enter the curve."""

from math import inf
from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.elementary import either, exp2, log2
from fatigue_cli.methods.haigh_table import amplitude_by_table
from fatigue_cli.methods.mean_stress_rules import (
    amplitude_at_base,
    reversed_amplitude,
    straight_line,
)
from fatigue_cli.methods.swt_fkm import fill_equivalents
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.resistance import POWER, TABLE, MeanRule, Resistance, Tested
from fatigue_cli.model.rules import HANDBOOK, MEAN_STRESS_RULES, SODERBERG, SWT, SWT_FKM, WALKER

BRANCHES = (*MEAN_STRESS_RULES, "no tension", "compressive mean", "lower mean", "static failure")
NO_TENSION, COMPRESSIVE_MEAN, LOWER_MEAN, STATIC_FAILURE = range(len(BRANCHES))[-4:]


class _Ratios(NamedTuple):
    """Where the rules `handbook` and `soderberg` use the curve's own formula."""

    lowest: float
    highest: float


class _Curve(NamedTuple):
    """The numbers of `Tested` without its table, which would keep a loop from vectorising."""

    k: float
    per_amplitude: float
    base: float


@inlined
def _by_handbook(high: float, low: float, ratios: _Ratios, rule: MeanRule) -> tuple[float, int]:
    """Sa0 outside the ratios, and which branch of the rules `handbook` and `soderberg` holds."""
    mean, amplitude, yield_strength = (high + low) / 2, (high - low) / 2, rule.constant
    is_tested = (low >= ratios.lowest * high) & (low <= ratios.highest * high)
    tensile_mean = mean >= -ROUNDING * high
    yields = (mean >= (1 - ROUNDING) * yield_strength) & (not is_tested)
    branch = either(is_tested, HANDBOOK, either(tensile_mean, SODERBERG, COMPRESSIVE_MEAN))
    branch = either(high > ROUNDING * abs(low), branch, NO_TENSION)
    at_zero_mean = either(tensile_mean, straight_line(amplitude, mean, yield_strength), high)
    return at_zero_mean, either(yields, STATIC_FAILURE, branch)


@inlined
def _settled(stress: float, branch: int) -> float:
    return either(branch == STATIC_FAILURE, inf, either(branch == NO_TENSION, 0.0, stress))


@inlined
def _on_curve(
    high: float, low: float, ratios: _Ratios, rule: MeanRule, curve: Tested
) -> tuple[float, int]:
    """The rules `handbook` and `soderberg`, for a curve of any form."""
    at_zero_mean, branch = _by_handbook(high, low, ratios, rule)
    mean, amplitude, base = (high + low) / 2, (high - low) / 2, curve.base
    if branch == HANDBOOK:
        if curve.form == POWER:
            return high * exp2(curve.k * log2(1 - low / high)), branch
        base, amplitude = mean / amplitude, max(amplitude + curve.k * mean, 0.0)
    else:
        if curve.form == TABLE:
            nearest_row = len(curve.table) - 2 if low > curve.highest_ratio * high else 0
            base = curve.table[nearest_row, 0]
        # Soderberg is safe towards a higher mean. Towards a lower one, it would promise too much.
        if mean < base * amplitude and base > 0:
            amplitude = min(amplitude, high)
            branch = either(branch == SODERBERG, LOWER_MEAN, branch)
        else:
            amplitude = amplitude_at_base(at_zero_mean, base, rule)
    if curve.form == TABLE:
        amplitude = amplitude_by_table(amplitude, base, curve.table, curve.ends_flat)
    return curve.per_amplitude * amplitude, branch


@inlined
def _by_rule(high: float, low: float, rule: MeanRule, curve: _Curve) -> tuple[float, int]:
    mean, amplitude = (high + low) / 2, (high - low) / 2
    stress = amplitude_at_base(reversed_amplitude(amplitude, mean, rule), curve.base, rule)
    needs_tension = (rule.number == SWT) | (rule.number == WALKER)
    branch = either(needs_tension & (high <= ROUNDING * abs(low)), NO_TENSION, rule.number)
    at_its_limit = rule.has_strength_limit & (mean >= (1 - ROUNDING) * rule.constant)
    return curve.per_amplitude * stress, either(at_its_limit, STATIC_FAILURE, branch)


@kernel
def _other_rules(
    high: Floats, low: Floats, rule: MeanRule, curve: _Curve, equivalent: Floats, branches: Array
) -> None:
    for i in range(len(high)):
        stress, branches[i] = _by_rule(high[i], low[i], rule, curve)
        equivalent[i] = _settled(stress, branches[i])


@kernel
def _any_form(
    high: Floats,
    low: Floats,
    ratios: _Ratios,
    rule: MeanRule,
    curve: Tested,
    equivalent: Floats,
    branches: Array,
) -> None:
    for i in range(len(high)):
        stress, branches[i] = _on_curve(high[i], low[i], ratios, rule, curve)
        equivalent[i] = _settled(stress, branches[i])


@kernel
def _power_form(
    high: Floats,
    low: Floats,
    ratios: _Ratios,
    rule: MeanRule,
    curve: _Curve,
    equivalent: Floats,
    branches: Array,
) -> None:
    """The usual case of `_on_curve`, Smax (1 - R)^k, in short loops that vectorise."""
    if ratios.lowest <= ratios.highest:
        for i in range(len(high)):
            equivalent[i] = log2(1 - low[i] / high[i])
        for i in range(len(high)):
            equivalent[i] = high[i] * exp2(curve.k * equivalent[i])
    for i in range(len(high)):
        at_zero_mean, branch = _by_handbook(high[i], low[i], ratios, rule)
        stress = either(branch == HANDBOOK, equivalent[i], at_zero_mean * curve.per_amplitude)
        equivalent[i], branches[i] = _settled(stress, branch), branch


def _ratios_of(resistance: Resistance) -> _Ratios:
    """Rule `soderberg` uses the curve's own ratios only with a compressive mean."""
    highest = resistance.tested.highest_ratio + ROUNDING
    if resistance.rule.number == SODERBERG:
        highest = min(highest, -1 - 2 * ROUNDING)
    return _Ratios(resistance.tested.lowest_ratio - ROUNDING, highest)


def local_cycle(maximum: Floats, minimum: Floats, resistance: Resistance) -> tuple[Floats, Floats]:
    """Kf S + the residual stress, at both ends of a cycle.

    Where the metal yields, the cycle keeps its range. Its mean moves toward zero until neither end
    passes the yield strength.
    """
    if resistance.kf != 1 or resistance.residual_stress != 0:
        maximum = resistance.kf * maximum + resistance.residual_stress
        minimum = resistance.kf * minimum + resistance.residual_stress
    if resistance.yields_at == inf:
        return maximum, minimum
    mean, amplitude = (maximum + minimum) / 2, (maximum - minimum) / 2
    # A mean of exactly Sy would be a static failure under Soderberg.
    room = np.maximum((1 - 2 * ROUNDING) * resistance.yields_at - amplitude, 0)
    relief = mean - np.clip(mean, -room, room)
    return maximum - relief, minimum - relief


def equivalent_stress(
    maximum: Floats, minimum: Floats, resistance: Resistance
) -> tuple[Floats, Array]:
    """Seq in MPa, and which of BRANCHES gave it.

    Rule `handbook` uses the curve's own formula within its range of R. Rule `soderberg` uses it
    only there and with a compressive mean. Otherwise, under both, a tensile mean goes through
    Soderberg, and a compressive one counts as fully reversed between -Smax and Smax. A mean that
    reaches the strength in its rule is a static failure, with an infinite Seq.
    """
    equivalent, branches = np.empty(maximum.shape), np.empty(maximum.shape, np.int8)
    high, low = local_cycle(maximum.ravel(), minimum.ravel(), resistance)
    results = equivalent.ravel(), branches.ravel()
    rule, tested = resistance.rule, resistance.tested
    curve = _Curve(tested.k, tested.per_amplitude, tested.base)
    if rule.number == SWT_FKM:
        fill_equivalents(high, low, rule.constant, tested, *results)
    elif not rule.uses_tested_ratios:
        _other_rules(high, low, rule, curve, *results)
    elif tested.form == POWER or tested.lowest_ratio > tested.highest_ratio:
        _power_form(high, low, _ratios_of(resistance), rule, curve, *results)
    else:
        _any_form(high, low, _ratios_of(resistance), rule, tested, *results)
    return equivalent, branches
