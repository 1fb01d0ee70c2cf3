"""A material: its properties, its diagrams, and the tests that it was fitted to."""

from collections.abc import Iterator
from importlib import import_module

from fatigue_cli.model.material import CYCLIC
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.materials import CurveFit, MaterialSummary
from fatigue_cli.report.content import Block, Facts, Page, Table
from fatigue_cli.report.kinds.material.formulas import curve_formula
from fatigue_cli.report.numbers import significant, stated

_DIAGRAMS = f"{__name__}.diagrams"
"""By its name, so that a terminal does not wait for the compiler."""
_OWN_UNITS = {"critical_distance": " mm", "control_radius": " mm", "crack_threshold": " MPa√m"}


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(MaterialSummary)
    return Page("Material", summary.material["name"], _blocks(summary, full))


def records(result: Result) -> list[Json]:
    """The tests of a fit, the points of a plot, or else the properties."""
    summary = result.summary_as(MaterialSummary)
    if summary.tests:
        return to_json(summary.tests)
    if summary.estimate:
        return to_json(summary.estimate)
    if summary.mean_stress:
        return import_module(_DIAGRAMS).curve_points(summary)
    return [{"property": key, "value": stated(value)} for key, value in summary.material.items()]


def properties(material: Json, title: str = "Material") -> Facts:
    """As its file states it. Its source and assumptions are among the notes."""
    pairs = []
    for key, value in material.items():
        if key not in ("source", "assumptions", "unit"):
            unit = f" {material['unit']}" if key.endswith(("strength", "modulus", "limit")) else ""
            unit = (
                f" (stresses in {material['unit']})" if key.endswith(("curve", *CYCLIC)) else unit
            )
            is_weld = isinstance(value, dict) and value.get("type") == "weld"
            unit = "" if is_weld else _OWN_UNITS.get(key, unit)
            pairs.append((key.replace("_", " ").capitalize(), stated(value) + unit))
        if key == "curve":
            pairs.append(("As an equation", curve_formula(material)))
    return Facts(title, pairs)


def _blocks(summary: MaterialSummary, full: bool) -> Iterator[Block]:
    if full:
        yield from import_module(_DIAGRAMS).diagrams(summary)
    if summary.estimate:
        rows = [(s.quantity, s.symbol, significant(s.value), s.basis) for s in summary.estimate]
        yield Table("The estimate, with stresses in MPa", ("Quantity", "", "Value", "From"), rows)
    yield properties(summary.material, "Properties")
    for fitted in summary.fitted:
        title = "Fit" if fitted.key == "curve" else f"Fit of the {fitted.key}"
        if fitted.fit:
            yield Facts(title, list(_fit(fitted.fit)))
        elif fitted.scatter is not None:
            scatter = significant(fitted.scatter, 3)
            yield Facts(title, [("Tests", len(fitted.tests)), ("Scatter of log10 N", scatter)])


def _fit(fit: CurveFit) -> Iterator[tuple[str, object]]:
    yield "Failures", fit.failures
    yield "Run-outs", fit.runouts
    interval = fit.slope_interval
    within = f", from {interval[0]:.3g} to {interval[1]:.3g} at about 95%" if interval else ""
    yield "Slope", significant(fit.slope) + within
    yield "Scatter of log10 N", significant(fit.scatter, 3)
    if fit.fatigue_limit:
        yield "Median fatigue limit", f"{significant(fit.fatigue_limit)} MPa"
        yield "Scatter of its log10", significant(fit.limit_scatter, 3)
