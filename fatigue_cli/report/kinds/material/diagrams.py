"""A material's curves, drawn by the code that sums the damage."""

from collections.abc import Iterator
from math import inf

import numpy as np

from fatigue_cli.methods.cycle_damage import amplitude_at_mean, amplitude_at_ratio
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.materials import MaterialSummary
from fatigue_cli.model.weld import DesignCurve, Weld
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import RED, Axis, Chart, Layer, Level, Line
from fatigue_cli.report.kinds.material.fits import fit_chart

_LIVES = np.logspace(3, 8, 101)
_WELD_LIVES = np.logspace(4, 9, 201)
_RATIOS = (-1.0, -0.5, 0.0, 0.5)
_HAIGH_LIVES = (1e4, 1e5, 1e6, 1e7)


def diagrams(summary: MaterialSummary) -> Iterator[Chart]:
    material, rule = Material.model_validate(summary.material), summary.mean_stress
    if summary.fitted:
        yield from (fit_chart(material, fitted) for fitted in summary.fitted)
        return
    if weld := Weld.of(material):
        yield _design_curves(weld)
        return
    if material.curve and (rule or material.yield_strength):
        resistance = material.resistance("the result", rule or "handbook")
        yield _sn_curves(material, resistance, rule or "handbook")
        yield _haigh(resistance, rule or "handbook")
    elif material.curve:
        yield _as_stated(material, shear=False)
    if material.shear_curve:
        yield _as_stated(material, shear=True)


def curve_points(summary: MaterialSummary) -> list[Json]:
    material = Material.model_validate(summary.material)
    if weld := Weld.of(material):
        return [
            {"stress": curve.stated.kind, "cycles": life, "range": stress}
            for curve in filter(None, (weld.direct, weld.shear))
            for life, stress in np.c_[_WELD_LIVES, _allowed_ranges(curve)].tolist()
        ]
    resistance = material.resistance("the result", summary.mean_stress or "handbook")
    return [
        {"ratio": ratio, "cycles": life, "amplitude": stress, "maximum": 2 * stress / (1 - ratio)}
        for ratio in _ratios(material)
        for life, stress in np.c_[_LIVES, amplitude_at_ratio(_LIVES, ratio, resistance)].tolist()
    ]


def equal_lives(means: Floats, resistance: Resistance) -> tuple[list[Layer], float]:
    """The lines of a Haigh diagram, and their highest amplitude."""
    curves = [amplitude_at_mean(life, means, resistance) for life in _HAIGH_LIVES]
    layers: list[Layer] = [
        Line(means, curve, f"N = {numbers.power(life)}", colour)
        for life, curve, colour in zip(_HAIGH_LIVES, curves, (1, 4, 2, 5), strict=True)
    ]
    if (sy := resistance.yield_strength) < inf:
        layers.append(Line([-sy, 0, sy], [0, sy, 0], "Yield", RED, dashed=True))
    return layers, max(curve.max() for curve in curves)


def _ratios(material: Material) -> list[float]:
    """The usual ones, or those of a table."""
    tested_ratios = [line.ratio for line in getattr(material.curve, "lines", ())]
    tested_ratios += (
        [ratio] if (ratio := getattr(material.curve, "ratio", None)) is not None else []
    )
    return sorted(tested_ratios) if len(tested_ratios) > 1 else sorted({*_RATIOS, *tested_ratios})


def _sn_curves(material: Material, resistance: Resistance, rule: str) -> Chart:
    layers: list[Layer] = [
        Line(_LIVES, amplitude_at_ratio(_LIVES, r, resistance) * 2 / (1 - r), f"R = {r:g}")
        for r in _ratios(material)
    ]
    if resistance.yield_strength < inf:
        layers.append(Level("y", resistance.yield_strength, "yield"))
    caption = f"Under the mean-stress rule {rule}. Static failure cuts a curve off at the top."
    axes = Axis("Cycles", log=True), Axis("Maximum stress, MPa", low=0)
    return Chart("S-N curves", *axes, layers, caption)


def _haigh(resistance: Resistance, rule: str) -> Chart:
    strengths = [s for s in (resistance.yield_strength, resistance.ultimate_strength) if s < inf]
    reach = max(strengths, default=2 * resistance.law.stress_at(_HAIGH_LIVES[0]))
    means = np.linspace(-0.25 * reach, reach, 250)
    layers, highest = equal_lives(means, resistance)
    return Chart(
        "Haigh diagram",
        Axis("Mean stress Sm, MPa", low=means[0], high=means[-1]),
        Axis("Amplitude Sa, MPa", low=0, high=1.12 * highest),
        layers,
        f"Lines of equal life under the rule {rule}. They step where the rule changes.",
    )


def _as_stated(material: Material, shear: bool) -> Chart:
    law = material.resistance("the result", "none", shear=shear).law
    line = Line(_LIVES, law.stresses_at(_LIVES))
    axes = Axis("Cycles", log=True), Axis("Stress as the curve states it, MPa", low=0)
    return Chart("S-N curve in shear" if shear else "S-N curve", *axes, [line])


def _allowed_ranges(curve: DesignCurve) -> Floats:
    return curve.law.stresses_at(_WELD_LIVES) / curve.factor


def _design_curves(weld: Weld) -> Chart:
    curves = filter(None, (weld.direct, weld.shear))
    layers = [
        Line(_WELD_LIVES, _allowed_ranges(one), f"{one.stated.kind} stress") for one in curves
    ]
    axes = Axis("Cycles", log=True), Axis("Stress range, MPa", log=True)
    caption = f"With its factors. The allowable damage sum is {weld.allowed_damage:g}."
    return Chart(weld.main.stated.title, *axes, layers, caption)
