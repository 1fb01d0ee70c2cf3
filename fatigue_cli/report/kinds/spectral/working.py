"""A random stress at one place, from the moments of its PSD to its damage."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

import numpy as np

from fatigue_cli.methods.mean_stress import BRANCHES, equivalent_stress, local_cycle
from fatigue_cli.methods.spectral.random_curve import RandomCurve
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.spectral import SpectralSummary
from fatigue_cli.model.toes import Toe
from fatigue_cli.model.weld import Weld
from fatigue_cli.report import curve_steps
from fatigue_cli.report.content import Block, Text
from fatigue_cli.report.kinds.spectral.formulas import METHODS, Formula, Term
from fatigue_cli.report.working import DIGITS, NOT_STORED, Steps, Working, shown

_NARROW, _ONE_LINE = 0.99, 1 - 1e-7
"""Irregularities. Above the first, the formulas need more digits. Above the second they are 0/0."""
_MOMENT_UNITS = {"m0": "MPa²", "m1": "MPa² Hz", "m2": "MPa² Hz²", "m4": "MPa² Hz⁴"}
_AMPLITUDES = np.geomspace(1e-3, 1e2, 40_001)
"""Over the RMS stress."""
_BANDS, _LEFT_OUT = 10, 1e-5
_INTEGRATION = 5e-3
"""How closely the analysis integrates over a curve that is not straight."""


def worked_point(result: Result, at: str) -> Iterator[Block]:
    summary, numbers = result.summary_as(SpectralSummary), result.details.get("working")
    if numbers is None:
        yield NOT_STORED
        return
    working = Working(12 if summary.irregularity > _NARROW else DIGITS)
    formula, caption = _formula(summary)
    _moments(working, summary, numbers)
    if summary.method == "wirsching-light":
        working.given("Slope of the curve at this RMS", "b", numbers["slope"])
    for step in formula.steps:
        working.step(*step)
    for k, term in enumerate(formula.terms, start=1):
        working.step(f"{term.name}: cycles a second", f"r{k} = {term.rate}", "1/s")
        working.step(f"{term.name}: scale of amplitude", f"h{k} = {term.scale}", "MPa")
    yield working.table(f"Worked point: the amplitudes{at}, by {summary.method}", caption)
    curve = _Curve(summary, numbers)
    at_a_weld = Material.model_validate(numbers["material"]).weld_curves
    rate = numbers["own_rate"] if at_a_weld else summary.damage_per_second
    if numbers["is_straight"]:
        _on_straight_curve(working, formula.terms, curve, rate)
    else:
        yield from _in_bands(working, formula.terms, curve, rate)
    (_outcome_at_a_weld if at_a_weld else _outcome)(working, summary)
    yield working.table("Worked point: damage and life")
    if summary.static_failure:
        yield Text("The 3-sigma stress is a static failure, whatever this life is.", strong=True)


def _formula(summary: SpectralSummary) -> tuple[Formula, str]:
    caption = "A share exp(-(S/h)^shape) of each kind of cycle has an amplitude above S."
    in_range = all(row.in_range for row in summary.methods if row.method == summary.method)
    if in_range and summary.irregularity <= _ONE_LINE:
        return METHODS[summary.method], caption
    return METHODS["narrow-band"], f"At this irregularity the method is narrow-band. {caption}"


def _moments(working: Working, summary: SpectralSummary, numbers: Json) -> None:
    for symbol, unit in _MOMENT_UNITS.items():
        quantity = f"Moment: the integral of f^{symbol[1]} G df"
        working.given(quantity, symbol, summary.moments[symbol], unit)
    if summary.correction == "none":
        working.step("RMS stress", "s = sqrt(m0)", "MPa", summary.rms)
    elif numbers["is_straight"]:
        gamma = next(
            c.gamma for c in summary.corrections or () if c.correction == summary.correction
        )
        working.given(f"Factor on damage, by {summary.correction}", "g", gamma or 1.0)
        working.given("Slope of the curve", "b", numbers["slope"])
        quantity = "RMS of a Gaussian stress that is as damaging"
        working.step(quantity, "s = sqrt(m0) * g^(1 / b)", "MPa", numbers["equivalent_rms"])
    else:
        quantity = f"RMS of a Gaussian stress that is as damaging, by {summary.correction}"
        working.given(quantity, "s", numbers["equivalent_rms"], "MPa")
    working.step("Up-crossings a second", "n0 = sqrt(m2 / m0)", "1/s", summary.crossing_rate)
    working.step("Peaks a second", "np = sqrt(m4 / m2)", "1/s", summary.peak_rate)
    working.step("Irregularity", "a2 = n0 / np", "", summary.irregularity)


class _Curve:
    """The material's curve for amplitudes about the mean of this stress."""

    def __init__(self, summary: SpectralSummary, numbers: Json) -> None:
        material, in_shear = Material.model_validate(numbers["material"]), numbers["in_shear"]
        factors = Factors(**summary.factors)
        toe = Toe.model_validate(numbers["toe"]) if "toe" in numbers else None
        if weld := Weld.of(material, toe):
            resistance, self._kf = weld.main.resistance(), "Partial factor times size effect"
        else:
            resistance = material.resistance("the result", summary.mean_stress, factors, in_shear)
            self._kf = "Fatigue notch factor"
        self.resistance = resistance._replace(yields_at=numbers["yields_at"] or inf)
        self.mean, self.slope = summary.mean or 0.0, numbers["slope"]
        self.per_cycle = RandomCurve(self.resistance, self.mean).per_cycle
        self._steps = curve_steps.CurveSteps(resistance.law, material, in_shear)

    def life(self, working: Working, amplitude: str, reported: float | None = None) -> None:
        """The steps to N from the amplitude that has this symbol."""
        resistance, size = self.resistance, working.values[amplitude]
        ends = np.array([self.mean + size]), np.array([self.mean - size])
        high, low = (float(end[0]) for end in local_cycle(*ends, resistance))
        if resistance.kf != 1:
            working.given(self._kf, "Kf", resistance.kf)
            amplitude = f"Kf * {amplitude}"
        working.step("Local amplitude", f"Sa = {amplitude}", "MPa")
        if not resistance.rule.ignores_mean:
            working.given("Local mean, with Kf and residual stress", "Sm", (high + low) / 2, "MPa")
            working.step("Highest stress", "Smax = Sm + Sa", "MPa")
            working.step("Lowest stress", "Smin = Sm - Sa", "MPa")
        stress, branch = equivalent_stress(*ends, resistance)
        curve_steps.equivalent_stress(working, BRANCHES[branch[0]], resistance, float(stress[0]))
        self._steps.life(working, "Seq", "N", reported)


def _on_straight_curve(working: Working, terms: Sequence[Term], curve: _Curve, rate: float) -> None:
    curve.life(working, "s")
    working.given("Slope of life against amplitude", "b", curve.slope)
    for k, term in enumerate(terms, start=1):
        formula = f"(h{k} / s)^b * Gamma(1 + b / {term.shape}) / N"
        working.step(f"{term.name}: mean damage of a cycle", f"d{k} = {formula}")
    products = " + ".join(f"r{k} * d{k}" for k in range(1, len(terms) + 1))
    working.step("Damage a second", f"d = {products}", "1/s", rate)


def _in_bands(
    working: Working, terms: Sequence[Term], curve: _Curve, rate: float
) -> Iterator[Block]:
    """With no closed form, the amplitudes are summed in the bands that do the damage."""
    bands = _bands(working, terms, curve) if rate else []
    if not bands:
        yield Text("No amplitude that occurs reaches the stress at which the curve gives a life.")
        working.given("Damage a second", "d", rate, "1/s")
        return
    rows = [[shown(cell) for cell in (*band, band[2] / band[4])] for band in bands]
    headers = ("From, MPa", "To, MPa", "Cycles/s", "Amplitude, MPa", "Life N, cycles", "Damage/s")
    caption = (
        "The curve is not one straight line, so the amplitudes are summed in bands. "
        "The amplitude of a band is that which has the mean damage of its cycles."
    )
    yield Steps("Worked point: bands of amplitude", headers, rows, caption)
    start, end, cycles, amplitude, life = max(bands, key=lambda band: band[2] / band[4])
    working.given("The worst band: from", "S1", start, "MPa")
    working.given("To", "S2", end, "MPa")
    shares = (
        f"r{k} * (exp(-(S1 / h{k})^{term.shape}) - exp(-(S2 / h{k})^{term.shape}))"
        for k, term in enumerate(terms, start=1)
        if working.values[f"h{k}"] > 0
    )
    working.step("Its cycles a second", f"r = {' + '.join(shares)}", "1/s", cycles)
    working.given("Its amplitude", "Sb", amplitude, "MPa")
    curve.life(working, "Sb", life)
    working.step("Its damage a second", "db = r / N", "1/s")
    damages = [band[2] / band[4] for band in bands]
    working.sum("Damage a second, of all bands", "d", damages, rate, _INTEGRATION)


def _bands(working: Working, terms: Sequence[Term], curve: _Curve) -> list[list[float]]:
    """Each has its two ends, its cycles a second, its amplitude and the life at that."""
    edges = working.values["s"] * _AMPLITUDES
    middles = np.sqrt(edges[1:] * edges[:-1])
    cycles, once = -np.diff(_exceeding(working, terms, edges)), curve.per_cycle(middles)
    summed = np.cumsum(cycles * once)
    if not summed[-1] > 0:
        return []
    first, last = np.searchsorted(summed, summed[-1] * np.array([_LEFT_OUT, 1 - _LEFT_OUT]))
    borders = np.searchsorted(edges, np.linspace(edges[first], edges[last + 1], _BANDS + 1))
    bands = []
    for start, end in pairwise(np.unique(borders).tolist()):
        inside = slice(start, end)
        if (damage := cycles[inside] @ once[inside]) > 0:
            mean_once = damage / cycles[inside].sum()
            amplitude = np.interp(mean_once, once[inside], middles[inside])
            bands.append([edges[start], edges[end], cycles[inside].sum(), amplitude, 1 / mean_once])
    return np.array(bands).tolist()


def _exceeding(working: Working, terms: Sequence[Term], amplitudes: Floats) -> Floats:
    """The cycles a second above each amplitude."""
    values, cycles = working.values, np.zeros(len(amplitudes))
    for k, term in enumerate(terms, start=1):
        if values[f"h{k}"] > 0:
            shape = values[term.shape] if term.shape in values else float(term.shape)
            cycles += values[f"r{k}"] * np.exp(-((amplitudes / values[f"h{k}"]) ** shape))
    return cycles


def _outcome(working: Working, summary: SpectralSummary) -> None:
    if summary.life_seconds is None:
        working.given("Life", "life", inf, "s")
    else:
        working.step("Life", "life = 1 / d", "s", summary.life_seconds)
    if summary.duration is not None:
        working.given("Duration", "T", summary.duration, "s")
        reported = None if summary.static_failure else summary.max_damage
        working.step("Damage", "D = d * T", "", reported)


def _outcome_at_a_weld(working: Working, summary: SpectralSummary) -> None:
    """The table of the welds has the shear, and how the code weighs it with this damage."""
    if summary.duration is not None:
        working.given("Duration", "T", summary.duration, "s")
        working.step("Damage of this stress", "D = d * T")
    working.given(
        "Life, up to the damage that the code allows", "life", summary.life_seconds or inf, "s"
    )
