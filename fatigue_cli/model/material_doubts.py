"""Values that no material has together. Such files have always been read, so they only warn."""

from collections.abc import Iterator
from math import inf

from fatigue_cli.model.curves import Curve
from fatigue_cli.model.curves.basquin import BasquinCurve
from fatigue_cli.model.findings import ESTIMATED, Finding, warning
from fatigue_cli.model.material import FatigueLimit, Material
from fatigue_cli.model.metal_groups import ALUMINIUM_MODULUS
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA

_LONG_LIFE = 1e6
_MODULI = 1e3, 7e5
"""In MPa, from a plastic to tungsten carbide."""
_IRON_MODULI = 6e4, 2.4e5
_HOT_ALUMINIUM = 0.7
"""Of its modulus when cold."""
_LEAST_MODULUS_PER_STRENGTH = 15
_LEAST_YIELD, _LEAST_CURVE = 0.1, 0.01
"""Of the ultimate strength."""
_ROUNDING = 1.02


def material_doubts(material: Material) -> Iterator[Finding]:
    yield from of_an_estimate(material)
    of_curves = () if material.weld_curves else _of_curves(material)
    for doubt in (*_of_strengths(material), *of_curves, *_of_elasticity(material)):
        message = (
            f'The material "{material.name}" cannot exist: {doubt}. '
            f"Check that every stress is in {material.unit}, and is under its own key."
        )
        yield warning("impossible-material", message)


def of_an_estimate(material: Material) -> Iterator[Finding]:
    if material.estimated is None:
        return
    message = (
        f'The curves of "{material.name}" are estimated ({material.estimated}), and not from '
        "tests. A life may be off by a factor of 10 or more, so use them only for screening."
    )
    if material.estimated.lower().startswith("fkm"):
        message += (
            " Its slope is meant for notched parts, and overstates short lives of smooth ones."
        )
    yield warning(ESTIMATED, message)


def of_a_typed_weld_curve(material: Material, mean_stress: str) -> Iterator[Finding]:
    """A line of slope 3 through a range at two million cycles is how the codes state a class."""
    curve = material.curve
    is_a_class = isinstance(curve, BasquinCurve) and (curve.measure, curve.cycles) == ("range", 2e6)
    if is_a_class and getattr(curve, "slope", 0) == 3 and mean_stress != "none":
        message = (
            f'The curve of "{material.name}" looks like that of a weld. A weld counts its whole '
            f"range, even in compression, and the mean-stress rule {mean_stress} does not. "
            "Give it as {type: weld, code: ..., detail: ...}."
        )
        yield warning("weld-class", message)


def _of_strengths(material: Material) -> Iterator[str]:
    ultimate, limits = material.ultimate_strength, material.fatigue_limit or FatigueLimit()
    for key, limit in limits:
        if limit and ultimate and limit > ultimate:
            yield f"fatigue_limit.{key}, {limit:g}, is above its ultimate_strength of {ultimate:g}"
    if (limits.shear or 0) > _ROUNDING * (limits.normal or inf):
        yield "its fatigue limit in shear is above that in tension"
    if ultimate and (material.yield_strength or inf) < _LEAST_YIELD * ultimate:
        yield f"its yield_strength is below {_LEAST_YIELD:.0%} of its ultimate_strength"
    if ultimate and _ROUNDING * (material.true_fracture_strength or inf) < ultimate:
        yield "its true_fracture_strength is below its ultimate_strength"


def _of_curves(material: Material) -> Iterator[str]:
    curves = {"curve": material.curve, "shear_curve": material.shear_curve}
    amplitudes = {key: _long_life_amplitude(curve) for key, curve in curves.items() if curve}
    ultimate = material.ultimate_strength or 0
    for key, amplitude in amplitudes.items():
        allows = f"its {key} allows an amplitude of {amplitude:.4g} for a million cycles"
        if ultimate and not _LEAST_CURVE * ultimate <= amplitude <= ultimate:
            yield f"{allows}, and its ultimate_strength is {ultimate:g}"
        elif amplitude * STRESS_UNITS[material.unit] > STRONGEST_MPA:
            yield allows
    is_reversed = all(curve and not curve.resolve(False, 0.0)[1].base for curve in curves.values())
    if is_reversed and amplitudes["shear_curve"] > _ROUNDING * amplitudes["curve"]:
        yield "its shear_curve lies above its curve at a million cycles"
    if (slope := getattr(material.curve, "b", inf)) < 1:
        yield f"its curve has b = {slope:g}, where b is the slope of log N over log S"


def _long_life_amplitude(curve: Curve) -> float:
    law, tested = curve.resolve(False, 0.0)
    return law.stress_at(_LONG_LIFE) / tested.per_amplitude


def _of_elasticity(material: Material) -> Iterator[str]:
    if (material.poisson_ratio or 0) < 0:
        yield "its poisson_ratio is negative"
    if (modulus := material.youngs_modulus) is None:
        return
    low, high = _MODULI
    if material.group and "aluminium" in material.group:
        low, high = _HOT_ALUMINIUM * ALUMINIUM_MODULUS[0], ALUMINIUM_MODULUS[1] / _HOT_ALUMINIUM
    elif material.group:
        low, high = _IRON_MODULI
    is_too_soft = modulus < _LEAST_MODULUS_PER_STRENGTH * (material.ultimate_strength or 0)
    if is_too_soft or not low <= material.in_mpa(modulus) <= high:
        yield f"its youngs_modulus is {modulus:g} {material.unit}"
