"""Lines of equal life in the Haigh diagram: what a cycle is worth at zero mean, Sa0."""

from math import sqrt

from fatigue_cli.compiled import inlined
from fatigue_cli.methods.elementary import either, exp2, log2
from fatigue_cli.model.resistance import MeanRule
from fatigue_cli.model.rules import FKM, GERBER, GOODMAN, MORROW, NONE


@inlined
def straight_line(amplitude: float, mean: float, strength: float) -> float:
    """Sa S / (S - Sm), for mean < strength. S is Sy for Soderberg, Su for Goodman."""
    return amplitude * strength / (strength - mean)


@inlined
def gerber(amplitude: float, mean: float, ultimate_strength: float) -> float:
    """Sa / (1 - (Sm/Su)^2), for 0 <= mean < ultimate_strength."""
    return amplitude / (1 - (mean / ultimate_strength) ** 2)


@inlined
def walker(amplitude: float, mean: float, exponent: float) -> float:
    """Smax^(1 - exponent) Sa^exponent, for Smax > 0. Smith, Watson and Topper have 0.5."""
    maximum = mean + amplitude
    return either(amplitude > 0, maximum * exp2(exponent * log2(amplitude / maximum)), 0.0)


@inlined
def fkm(amplitude: float, mean: float, sensitivity: float) -> float:
    """Level in pure compression, slope M up to R = 0, M/3 up to R = 0.5, and level above."""
    m, mean = sensitivity, min(max(mean, -amplitude), 3 * amplitude)
    pulsating = (1 + m) * (amplitude + m / 3 * mean) / (1 + m / 3)
    return either(mean <= amplitude, amplitude + m * mean, pulsating)


@inlined
def swt_fkm(amplitude: float, mean: float, sensitivity: float) -> float:
    """sqrt(Smax Sa) with a tensile mean, and the FKM line with a compressive one."""
    in_tension = sqrt(amplitude * (amplitude + max(mean, 0.0)))
    return in_tension + sensitivity * min(max(mean, -amplitude), 0.0)


@inlined
def reversed_amplitude(amplitude: float, mean: float, rule: MeanRule) -> float:
    """Sa0 by a rule that takes no tested ratios. Goodman and Gerber give compression no credit."""
    if rule.number == GOODMAN:
        return straight_line(amplitude, max(mean, 0.0), rule.constant)
    if rule.number == GERBER:
        return gerber(amplitude, max(mean, 0.0), rule.constant)
    if rule.number == MORROW:
        return straight_line(amplitude, mean, rule.constant)
    if rule.number == FKM:
        return fkm(amplitude, mean, rule.constant)
    if rule.number == NONE:
        return amplitude
    return walker(amplitude, mean, rule.constant)


@inlined
def amplitude_at_base(at_zero_mean: float, base: float, rule: MeanRule) -> float:
    """The way back from Sa0, along the same line, to the cycle with Sm = base Sa."""
    if base == 0:
        return at_zero_mean
    if rule.number == GERBER:
        return 2 * at_zero_mean / (1 + sqrt(1 + (2 * base * at_zero_mean / rule.constant) ** 2))
    if rule.has_strength_limit:
        return at_zero_mean / (1 + base * at_zero_mean / rule.constant)
    return at_zero_mean / reversed_amplitude(1.0, base, rule)
