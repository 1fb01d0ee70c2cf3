"""Marin's factors for wrought steel: Shigley's Mechanical Engineering Design, 11th edition."""

from math import log10
from statistics import NormalDist
from typing import NamedTuple

from fatigue_cli.methods.estimates.steps import Line, Steps

SOURCE = "Budynas and Nisbett, Shigley's Mechanical Engineering Design, 11th edition"
FINISHES = {
    "polished": (1.0, 0.0),
    "ground": (1.38, -0.067),
    "machined": (3.04, -0.217),
    "cold-drawn": (3.04, -0.217),
    "hot-rolled": (38.6, -0.650),
    "forged": (54.9, -0.758),
}
"""a and b of ka = a Su^b."""
LOADS = ("axial", "bending", "torsion")
LARGEST_DIAMETER = 254.0
TEMPERATURES = 20.0, 540.0
_STRONGEST_OF_THE_FIT = 1400.0


class Part(NamedTuple):
    """A `diameter` is that of a rotating bar. None leaves a factor at 1."""

    finish: str
    load: str
    diameter: float | None
    temperature: float | None
    reliability: float | None


def curves(ultimate: float, part: Part, steps: Steps) -> tuple[Line, Line]:
    """In normal stress and in shear. The factors lower only the long end of each."""
    a, b = FINISHES[part.finish]
    polished = steps.add(
        "Limit of a polished bar", "Se'", min(ultimate / 2, 700), "min(0.5 Su, 700)"
    )
    ka = steps.add(
        "Surface", "ka", min(a * ultimate**b, 1), f"{part.finish}: {a:g} Su^{b:g}, at most 1"
    )
    size, basis = _size_factor(part.diameter)
    is_axial = part.load == "axial"
    kb = steps.add(
        "Size", "kb", 1 if is_axial else size, "1 under axial load" if is_axial else basis
    )
    kc = steps.add("Load", "kc", 0.85 if is_axial else 1, "axial" if is_axial else "bending")
    kd = steps.add("Temperature", "kd", *_temperature_factor(part.temperature))
    ke = steps.add("Reliability", "ke", *_reliability_factor(part.reliability))
    limit = steps.add(
        "Limit at 1e6 cycles", "Se", ka * kb * kc * kd * ke * polished, "ka kb kc kd ke Se'"
    )
    f = steps.add("Share of Su at 1e3 cycles", "f", *_share_at_a_thousand(ultimate, steps))
    slope = steps.add("Slope", "k", 3 / log10(f * ultimate / limit), "3 / log10(f Su / Se)")
    steps.add("Size, in torsion", "kbt", size, basis)
    in_shear = ka * size * 0.59 * kd * ke * polished
    steps.add("Limit in shear", "Te", in_shear, "ka kbt 0.59 kd ke Se'")
    shear_slope = 3 / log10(f * 0.67 * ultimate / in_shear)
    steps.add("Slope in shear", "kt", shear_slope, "3 / log10(0.67 f Su / Te)")
    return Line(limit, slope), Line(in_shear, shear_slope)


def _size_factor(diameter: float | None) -> tuple[float, str]:
    if diameter is None or diameter < 7.62:
        return 1.0, "1 with no diameter, or below 7.62 mm"
    a, b = (1.24, -0.107) if diameter <= 51 else (1.51, -0.157)
    return a * diameter**b, f"{a:g} d^{b:g}, with d = {diameter:.4g} mm"


def _temperature_factor(celsius: float | None) -> tuple[float, str]:
    if celsius is None:
        return 1.0, "1 at the temperature at which Su was measured"
    return (
        0.99 + 5.9e-4 * celsius - 2.1e-6 * celsius**2,
        f"0.99 + 5.9e-4 T - 2.1e-6 T^2, at {celsius:g} °C",
    )


def _reliability_factor(reliability: float | None) -> tuple[float, str]:
    if reliability is None:
        return 1.0, "1 for the median"
    return 1 - 0.08 * NormalDist().inv_cdf(reliability), f"1 - 0.08 z, for {reliability:g}"


def _share_at_a_thousand(ultimate: float, steps: Steps) -> tuple[float, str]:
    if ultimate < 500:
        return 0.9, "0.9 below 500 MPa"
    if ultimate > _STRONGEST_OF_THE_FIT:
        steps.doubts.append("Shigley's f ends at 1400 MPa. Its last value, 0.78, is held.")
        return 0.78, "its value at 1400 MPa"
    return 1.06 - 4.1e-4 * ultimate + 1.5e-7 * ultimate**2, "1.06 - 4.1e-4 Su + 1.5e-7 Su^2"
