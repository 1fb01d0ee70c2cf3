"""Fitted curves among their tests."""

from math import ceil, floor, log10

import numpy as np

from fatigue_cli.methods.low_cycle.notch_rule import cyclic_strain
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.summaries.materials import FatigueTest, FittedCurve
from fatigue_cli.report.charts import GREY, INK, Axis, Chart, Dots, Layer, Line

_CYCLES = Axis("Cycles", log=True)


def fit_chart(material: Material, fitted: FittedCurve) -> Chart:
    shear, cyclic = fitted.key.startswith("shear"), Cyclic(material, "the result", Factors(), "")
    if fitted.key == "cyclic_curve":
        return _cyclic(cyclic, fitted.tests)
    if fitted.fit is None:
        return _strain_life(cyclic, fitted.tests, shear)
    return _stress_life(
        material.model_copy(update={"scatter": fitted.scatter}), fitted.tests, shear
    )


def _stress_life(material: Material, tests: list[FatigueTest], shear: bool) -> Chart:
    lives, stresses = _lives(tests), [test.stress or 0.0 for test in tests]
    layers: list[Layer] = []
    for name, survival in (("Median", 0.5), ("90% survive", 0.9)):
        law = material.resistance("the result", "none", Factors(survival=survival), shear).law
        layers.append(Line(lives, law.stresses_at(lives), name, INK, survival > 0.5))
    measure = getattr(material.shear_curve if shear else material.curve, "measure", "stress")
    stress = Axis(f"{measure.capitalize()}, MPa", low=0.9 * min(stresses), high=1.1 * max(stresses))
    title = "Tests and fitted curve in shear" if shear else "Tests and fitted curve"
    return Chart(title, _CYCLES, stress, [*layers, *_dots(tests, "cycles", "stress")])


def _strain_life(cyclic: Cyclic, tests: list[FatigueTest], shear: bool) -> Chart:
    curve, lives = (cyclic.shear_curve if shear else None) or cyclic.curve, _lives(tests)
    elastic = curve.strength / curve.modulus * (2 * lives) ** curve.b
    plastic = curve.ductility * (2 * lives) ** curve.c
    layers = [
        Line(lives, elastic + plastic, "Median", INK),
        Line(lives, elastic, "Elastic part", GREY, dashed=True),
        Line(lives, plastic, "Plastic part", 2, dashed=True),
    ]
    strains = [test.strain or 0.0 for test in tests]
    name = "Shear strain" if shear else "Strain"
    strain = Axis(f"{name} amplitude", True, min(strains) / 3, 2 * max(strains))
    return Chart(
        f"{name}-life curve", _CYCLES, strain, [*layers, *_dots(tests, "cycles", "strain")]
    )


def _cyclic(cyclic: Cyclic, tests: list[FatigueTest]) -> Chart:
    stresses = np.linspace(0, 1.1 * max(test.stress or 0.0 for test in tests), 200)
    line = Line(cyclic_strain(stresses, cyclic.metal), stresses, "Fitted", INK)
    strain = Axis("Strain amplitude", low=0, high=1.1 * max(test.strain or 0.0 for test in tests))
    stress = Axis("Stress amplitude, MPa", low=0)
    return Chart("Cyclic curve", strain, stress, [line, *_dots(tests, "strain", "stress")])


def _lives(tests: list[FatigueTest]) -> Floats:
    cycles = [test.cycles for test in tests]
    return np.logspace(floor(log10(min(cycles))), ceil(log10(max(cycles)) + 0.01), 200)


def _dots(tests: list[FatigueTest], x: str, y: str) -> list[Dots]:
    dots = []
    for name, runout in (("Failure", False), ("Run-out", True)):
        if of_kind := [test for test in tests if test.runout == runout]:
            columns = ([getattr(test, key) for test in of_kind] for key in (x, y))
            dots.append(Dots(next(columns), next(columns), name, int(runout), runout))
    return dots
