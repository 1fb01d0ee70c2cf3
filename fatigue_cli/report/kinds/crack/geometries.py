"""The geometry factor Y of a crack, in words and as the steps of a worked point."""

from bisect import bisect_left

from fatigue_cli.model.result import Json
from fatigue_cli.report.numbers import stated
from fatigue_cli.report.working import Working

_WORDS = {
    "constant": "the same Y at every size",
    "table": "Y is straight between the points of a table",
    "exponential": "Y falls from a notch as far + excess exp(-decay a^power)",
    "centre": "a through crack of length 2a in the middle of a strip, by Feddersen's secant",
    "edge": "a through crack of depth a at the edge of a strip that may bend, by Tada's fit",
    "hole": "through cracks of length a at an open hole, by a fit to Bowie's solution",
}
_LENGTHS = ("width", "radius")
_BOWIE = {
    1: "0.707 - 0.18 * z + 6.55 * z^2 - 10.54 * z^3 + 6.85 * z^4",
    2: "(1 + z / 2) * (1 + 1.243 * z^3)",
}
_OPENED = {1: "(2 * r + a) / (W - a)", 2: "2 * (r + a) / W"}
_NAME = "Geometry factor"


def in_words(geometry: Json, unit: str) -> str:
    values = (
        f"{key} {stated(value)}" + (f" {unit}" if key in _LENGTHS else "")
        for key, value in geometry.items()
        if key not in ("type", "points")
    )
    return "; ".join(filter(None, (_WORDS[geometry["type"]], ", ".join(values))))


def steps(working: Working, geometry: Json, to_mm: float, reported: float) -> None:
    """Y from the size a, in mm."""
    kind = geometry["type"]
    if "width" in geometry:
        working.given("Width of the strip", "W", geometry["width"] * to_mm, "mm")
    if kind == "centre":
        working.step(_NAME, "Y = 1 / sqrt(cos(180 * a / W))", "", reported)
    elif kind == "edge":
        working.step("Angle of the fit", "q = 90 * a / W", "degrees")
        fit = "(0.752 + 2.02 * a / W + 0.37 * (1 - sin(q))^3)"
        working.step(_NAME, f"Y = sqrt(tan(q) / (q * pi / 180)) * {fit} / cos(q)", "", reported)
    elif kind == "hole":
        _at_a_hole(working, geometry, to_mm, reported)
    elif kind == "exponential":
        for key in ("far", "excess", "decay", "power"):
            working.given("Constant of the geometry", key, geometry[key])
        size = "a" if to_mm == 1 else f"(a / {to_mm:g})"
        working.step(_NAME, f"Y = far + excess * exp(-decay * {size}^power)", "", reported)
    elif kind == "table":
        points = [(size * to_mm, factor) for size, factor in geometry["points"]]
        after = min(max(bisect_left(points, (working.values["a"],)), 1), len(points) - 1)
        for mark, (size, factor) in zip("LU", points[after - 1 : after + 1], strict=True):
            working.given("Size in the table", f"a{mark}", size, "mm")
            working.given("Its factor", f"Y{mark}", factor)
        working.step(_NAME, "Y = YL + (YU - YL) * (a - aL) / (aU - aL)", "", reported)
    else:
        working.given(_NAME, "Y", reported)


def _at_a_hole(working: Working, geometry: Json, to_mm: float, reported: float) -> None:
    working.given("Radius of the hole", "r", geometry["radius"] * to_mm, "mm")
    working.step("Nearness to the hole", "z = r / (r + a)")
    working.step("Bowie's factor", f"B = {_BOWIE[geometry['cracks']]}")
    formula = "B"
    if "width" in geometry:
        formula = f"B / sqrt(cos(180 * r / W) * cos(90 * {_OPENED[geometry['cracks']]}))"
    working.step(_NAME, f"Y = {formula}", "", reported)
