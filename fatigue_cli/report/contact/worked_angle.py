"""The angle of one fretting crack, by hand."""

from collections.abc import Iterator

from fatigue_cli.model.material import Material
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.contact import CrackAngle
from fatigue_cli.report.contact.worked_stress import contact_steps, title_of
from fatigue_cli.report.content import Block
from fatigue_cli.report.working import NOT_STORED, Steps, Working, shown


def worked_angle(test: CrackAngle, details: Json) -> Iterator[Block]:
    if (numbers := details.get("working")) is None:
        yield NOT_STORED
        return
    if test.point is None:
        yield contact_steps(test, numbers)
    if "fan" in details:
        yield _summit(test, details["fan"])
        return
    places, material = numbers["places"], Material.model_validate(numbers["flat"])
    working = Working()
    _at_a_place(working, material, places[0], test.angle if len(places) == 1 else None)
    caption = "x runs from the hot spot under the pad, and z down. The stresses are of the field."
    yield working.table(title_of(test, "the critical plane"), caption)
    if len(places) > 1:
        angles = [_at_a_place(Working(), material, place) for place in places]
        rows = [[*map(shown, (*place, angle))] for place, angle in zip(places, angles, strict=True)]
        headers = ("x, mm", "z, mm", "sxx, MPa", "szz, MPa", "sxz, MPa", "Angle, degrees")
        yield Steps(title_of(test, "each step of the path"), headers, rows)
        working.sum("Sum of the angles", "total", angles)
        working.step("Angle of the crack", f"mean = total / {len(angles)}", "degrees", test.angle)
        yield working.table(title_of(test, "the mean of the steps"))


def _at_a_place(
    working: Working, material: Material, place: list[float], reported: float | None = None
) -> float:
    limits = material.fatigue_limit
    assert limits is not None
    working.given("Fatigue limit in tension", "f", material.in_mpa(limits.normal), "MPa")
    working.given("Fatigue limit in torsion", "t", material.in_mpa(limits.shear), "MPa")
    working.step("Turn of the plane", "delta = 67.5 * (1 - (t / f)^2)", "degrees")
    working.given("Depth", "z", place[1], "mm")
    for symbol, stress in zip(("sxx", "szz", "sxz"), place[2:], strict=True):
        working.given("Stress when S1 peaks", symbol, stress, "MPa")
    working.step("Plane of S1", "theta = atan2(-2 * sxz, sxx - szz) / 2", "degrees")
    turned = working.values["theta"] - working.values["delta"]
    formula = "abs(theta - delta)" if turned >= -90 else "theta - delta + 180"
    return working.step("Angle from the normal", f"angle = {formula}", "degrees", reported)


def _summit(test: CrackAngle, fan: Json) -> Steps:
    """The rays are one degree apart."""
    working, amplitudes = Working(digits=9), fan["amplitudes"]
    top = amplitudes.index(max(amplitudes))
    working.given("Ray with the largest amplitude", "ray", fan["angles"][top], "degrees")
    working.given("Its equivalent amplitude", "S2", amplitudes[top], "MPa")
    formula = "ray"
    if 0 < top < len(amplitudes) - 1:
        working.given("That of the ray one degree before", "S1", amplitudes[top - 1], "MPa")
        working.given("That of the ray one degree after", "S3", amplitudes[top + 1], "MPa")
        formula = "ray + (S3 - S1) / (2 * (2 * S2 - S1 - S3))"
    working.step("Summit of the parabola", f"angle = {formula}", "degrees", test.angle)
    caption = "The amplitudes are taken from the field, and are not worked here."
    return working.table(title_of(test, "the worst ray"), caption)
