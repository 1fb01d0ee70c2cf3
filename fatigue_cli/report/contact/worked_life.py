"""A fretting life by hand, and the least squares that give a law its constants."""

from collections.abc import Iterator, Sequence
from math import fsum, inf, log

from fatigue_cli.model.material import Material
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.contact import FrettingLife
from fatigue_cli.report.contact.worked_stress import contact_steps, title_of
from fatigue_cli.report.content import Block
from fatigue_cli.report.curve_steps import CurveSteps
from fatigue_cli.report.working import NOT_STORED, Steps, Working, shown


def worked_life(
    method: str, tests: Sequence[FrettingLife], numbers: Json | None
) -> Iterator[Block]:
    if numbers is None:
        yield NOT_STORED
        return
    test, working = tests[numbers["row"]], Working()
    if test.point is None:
        yield contact_steps(test, numbers)
    if method == "recommended":
        _by_opening_stress(working, test, numbers)
    elif method in ("line", "area"):
        working.given(f"Mean of Neq over the {method}", "S", test.stress or 0.0, "MPa")
        _straight_law(working, numbers["law"], "cycles/MPa", "cycles")
        working.step("Life", "N = A * S + B", "cycles", test.predicted_cycles)
    else:
        _by_criterion(working, test, numbers)
    caption = "The stresses below the surface are taken from the field, and are not worked here."
    yield working.table(title_of(test, f"its life by the method {method}"), caption)


def _straight_law(working: Working, law: Json, slope_unit: str, unit: str) -> None:
    working.given("The law's slope", "A", law["slope"], slope_unit)
    working.given("The law's intercept", "B", law["intercept"], unit)


def _by_opening_stress(working: Working, test: FrettingLife, numbers: Json) -> None:
    law, (highest, lowest) = numbers["law"], numbers["mean_sxx"]
    working.given("The law's distance", "d", law["distance"], "mm")
    working.given("Mean sxx down to d: its highest", "Smax", highest, "MPa")
    working.given("Its lowest", "Smin", lowest, "MPa")
    working.step("Opening stress", "S = sqrt(max(Smax, 0) * (Smax - Smin) / 2)", "MPa", test.stress)
    if test.no_life == "infinite":
        working.given("Life, with no opening", "N", inf, "cycles")
        return
    working.given("The law's life", "N0", law["cycles"], "cycles")
    working.given("Its stress at that life", "S0", law["stress"], "MPa")
    working.given("Its slope", "k", law["slope"])
    working.step("Life", "N = N0 * (S0 / S)^k", "cycles", test.predicted_cycles)


def _by_criterion(working: Working, test: FrettingLife, numbers: Json) -> None:
    material, values = Material.model_validate(numbers["flat"]), test.as_json()
    if "law" in numbers:
        working.given("Critical distance", "L", material.critical_distance or 0.0, "mm")
        working.given("Fretting index", "FI", values["fretting_index"])
        _straight_law(working, numbers["law"], "", "mm")
        working.step("Depth of the point", "z = max(L / 2, A * FI + B)", "mm", values["depth"])
    else:
        working.given("Depth of the point", "z", values["depth"], "mm")
    working.given(
        "On the critical plane: normal amplitude", "Na", values["normal_amplitude"], "MPa"
    )
    working.given("Mean normal stress", "Nm", values["normal_mean"], "MPa")
    working.given("Shear amplitude", "Ca", values["shear_amplitude"], "MPa")
    working.given("Ultimate strength", "Su", material.in_mpa(material.ultimate_strength), "MPa")
    life = working.given("Life, found by trial", "N", test.predicted_cycles or inf, "cycles")
    if life == inf:
        return
    for shear, mark, symbol in ((False, "n", "f"), (True, "s", "t")):
        law = material.reversed_law("the result", "A report", None, shear)
        CurveSteps(law, material, shear, mark).strength(working, "N", symbol)
    working.step("Equivalent normal stress", "Neq = Na + f * Nm / Su", "MPa")
    usage = "U = sqrt(Neq^2 + (f / t)^2 * Ca^2) / f"
    working.step("Usage at this life", usage, "", 1.0 if life > 1 else None)


def worked_fit(method: str, tests: Sequence[FrettingLife], numbers: Json) -> Iterator[Block]:
    """Of the first law. That of `gradient` is fitted to depths, which a result does not hold."""
    if method == "gradient":
        return
    law, working, in_logs = numbers["law"], Working(), method == "recommended"
    fitted = [tests[row] for row in numbers["fitted"]]
    pairs = [(test.stress or 0.0, test.cycles or 0.0) for test in fitted]
    places = [(log(stress), log(life)) for stress, life in pairs] if in_logs else pairs
    rows = [
        (test.label, *map(shown, (*pair, *(place if in_logs else ()))))
        for test, pair, place in zip(fitted, pairs, places, strict=True)
    ]
    headers = (
        ("S, MPa", "N, cycles", "x = ln S", "y = ln N") if in_logs else ("x, MPa", "y, cycles")
    )
    yield Steps("Worked fit: the failures of the first law", ("Case", *headers), rows)
    mean_x, mean_y = (fsum(column) / len(places) for column in zip(*places, strict=True))
    working.given("Mean of x", "xm", mean_x)
    working.given("Mean of y", "ym", mean_y)
    working.given("Sum of (x - xm)²", "Sxx", fsum((x - mean_x) ** 2 for x, _ in places))
    products = fsum((x - mean_x) * (y - mean_y) for x, y in places)
    working.given("Sum of (x - xm) (y - ym)", "Sxy", products)
    if in_logs:
        working.step("Slope", "k = -Sxy / Sxx", "", law["slope"])
        working.step("The law's stress", "S0 = exp(xm)", "MPa", law["stress"])
        working.step("The law's life", "N0 = exp(ym)", "cycles", law["cycles"])
    else:
        working.step("Slope", "A = Sxy / Sxx", "cycles/MPa", law["slope"])
        working.step("Intercept", "B = ym - A * xm", "cycles", law["intercept"])
    caption = "S is taken over the distance that fits best." if in_logs else ""
    yield working.table("Worked fit: least squares", caption)
