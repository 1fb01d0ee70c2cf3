"""One contact by hand: its size, its stick zone, and the peak stress at its trailing edge."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.contact import ContactSite
from fatigue_cli.model.units import STRESS_UNITS
from fatigue_cli.report.content import Block
from fatigue_cli.report.working import NOT_STORED, Steps, Working

_NO_STICK = 1e-6
"""c/a. The stick zone of a sphere adds nothing once it is this small."""


def worked_stress(tests: Sequence[ContactSite], numbers: Json | None) -> Iterator[Block]:
    yield NOT_STORED if numbers is None else contact_steps(tests[numbers["row"]], numbers)


def title_of(test: ContactSite, subject: str) -> str:
    name = f" {test.label}" if test.campaign or test.test else ""
    return f"Worked case{name}: {subject}"


def contact_steps(test: ContactSite, numbers: Json) -> Steps:
    """Of a stated case."""
    working, is_sphere = Working(), test.geometry == "sphere"
    _givens(working, test, numbers)
    working.step("Contact modulus", "Ec = 1 / ((1 - nu1^2) / E1 + (1 - nu2^2) / E2)", "MPa")
    if is_sphere:
        size, pressure = "(3 * P * R / (4 * Ec))^(1 / 3)", "3 * P / (2 * pi * a^2)"
        stick = "max(1 - Q / (mu * P), 0)^(1 / 3)"
        bodies = (f"(4 - 3 * nu{k}) * (1 + nu{k}) / E{k}" for k in (1, 2))
        working.step("Tangential compliance", f"C = pi / 8 * ({' + '.join(bodies)})", "1/MPa")
    else:
        size, pressure = "sqrt(4 * P * R / (pi * Ec))", "2 * P / (pi * a)"
        stick = "sqrt(max(1 - Q / (mu * P), 0))"
        working.step("Tangential compliance", "C = 2 / Ec", "1/MPa")
    working.step("Half width", f"a = {size}", "mm", test.half_width)
    working.step("Peak pressure", f"p0 = {pressure}", "MPa", test.peak_pressure)
    working.step("Half width of the stick zone", f"c = a * {stick}", "mm", test.stick_half_width)
    offset = "e = a * Sb * (1 - nu1^2) / (E1 * mu * p0 * C)"
    working.step("Offset of the stick zone", offset, "mm", test.stick_offset)
    caption = ""
    if test.tractions == "closed-form":
        formula = _at_edge_of_sphere(working) if is_sphere else _at_edge_of_cylinder()
        working.step("Peak sxx at the edge", f"Se = Sm + Sb + {formula}", "MPa", test.hot_spot_max)
    else:
        working.given("Peak sxx at the edge, by the solver", "Se", test.hot_spot_max, "MPa")
        caption = "The tractions are numerical, so no formula gives this last stress."
    return working.table(title_of(test, "the contact"), caption)


def _givens(working: Working, test: ContactSite, numbers: Json) -> None:
    for k, body in enumerate(("flat", "pad"), start=1):
        material = numbers[body]
        modulus = material["youngs_modulus"] * STRESS_UNITS[material["unit"]]
        working.given(f"Young's modulus of the {body}", f"E{k}", modulus, "MPa")
        working.given("Its Poisson's ratio", f"nu{k}", material["poisson_ratio"])
    unit = "N" if test.geometry == "sphere" else "N/mm"
    working.given("Radius of the pad", "R", test.radius or 0.0, "mm")
    working.given("Normal load", "P", test.normal_load or 0.0, unit)
    working.given("Amplitude of the tangential load", "Q", test.tangential_load or 0.0, unit)
    working.given("Friction", "mu", test.friction or 0.0)
    working.given("Amplitude of the bulk stress", "Sb", test.bulk_amplitude or 0.0, "MPa")
    working.given("Its mean", "Sm", test.bulk_mean or 0.0, "MPa")


def _at_edge_of_cylinder() -> str:
    return "2 * mu * p0 * (sqrt((a + e)^2 - c^2) - e) / a"


def _at_edge_of_sphere(working: Working) -> str:
    """Hamilton's stress on the surface: of the pressure, of full slip, and of the stick zone."""
    pressure, slip = "p0 * (1 - 2 * nu1) / 3", "pi * (4 + nu1) / 8"
    if working.values["c"] < _NO_STICK * working.values["a"]:
        return f"{pressure} + mu * p0 * {slip}"
    working.step("Distance from the stick zone's middle, over c", "r = (a + e) / c")
    working.step("Hamilton's root", "s = sqrt(r^2 - 1)")
    working.step("Hamilton's angle", "q = asin(1 / r) * pi / 180", "rad")
    relief = "g = (r^2 * (r^2 * q - s) + nu1 * (r^4 * q + r^2 * s - 2 * s^3) / 4) / r^3"
    working.step("Relief by the stick zone", relief)
    return f"{pressure} + mu * p0 * ({slip} - g * c / a)"
