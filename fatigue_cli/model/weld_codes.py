"""The design curves of three codes for welded joints, as stress ranges in MPa.

The numbers are from public transcriptions, chiefly fatpack and ANYstructure. None was compared
with a printed standard. docs/welds.md says which have one source only, or none.
"""

from math import log10
from typing import NamedTuple

from fatigue_cli.model.resistance import LifeLaw

EDITIONS = {
    "en1993": "EN 1993-1-9:2005",
    "iiw": "IIW-1823-07 (2008)",
    "dnv": "DNVGL-RP-C203 (April 2016)",
}
METALS = ("steel", "aluminium")
STRESSES = ("direct", "shear", "notch")
ENVIRONMENTS = {
    "air": "in air",
    "cathodic": "with cathodic protection",
    "free": "in free corrosion",
}
REFERENCE_THICKNESS = 25.0
_CLASS_CYCLES = 2e6
_STEEL_CLASSES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
CLASSES = {
    ("en1993", "steel", "direct"): _STEEL_CLASSES,
    ("en1993", "steel", "shear"): (100, 80),
    ("iiw", "steel", "direct"): _STEEL_CLASSES,
    ("iiw", "steel", "shear"): (100, 80),
    ("iiw", "steel", "notch"): (225,),
    ("iiw", "aluminium", "direct"): (71, 50, 45, 40, 36, 32, 28, 25, 22, 20, 18, 16, 14, 12),
    ("iiw", "aluminium", "shear"): (36, 28),
    ("iiw", "aluminium", "notch"): (71,),
}
"""By code, metal and stress, falling: the range at two million cycles."""
_JUST_BELOW = 1 - 3e-7
"""A range at the cut-off itself does damage, however it was rounded."""


class DnvCurve(NamedTuple):
    """log10 N = log a - slope log10(range). Below the knee the slope is 5, with `log_a2`."""

    slope: int
    in_air: float
    protected: float
    log_a2: float
    corroding: float
    thickness_exponent: float
    corroding_exponent: float


DNV_CURVES = {
    "B1": DnvCurve(4, 15.117, 14.917, 17.146, 12.436, 0.0, 0.0),
    "B2": DnvCurve(4, 14.885, 14.685, 16.856, 12.262, 0.0, 0.0),
    "C": DnvCurve(3, 12.592, 12.192, 16.320, 12.115, 0.05, 0.15),
    "C1": DnvCurve(3, 12.449, 12.049, 16.081, 11.972, 0.10, 0.15),
    "C2": DnvCurve(3, 12.301, 11.901, 15.835, 11.824, 0.15, 0.15),
    "D": DnvCurve(3, 12.164, 11.764, 15.606, 11.687, 0.20, 0.20),
    "E": DnvCurve(3, 12.010, 11.610, 15.350, 11.533, 0.20, 0.20),
    "F": DnvCurve(3, 11.855, 11.455, 15.091, 11.378, 0.25, 0.25),
    "F1": DnvCurve(3, 11.699, 11.299, 14.832, 11.222, 0.25, 0.25),
    "F3": DnvCurve(3, 11.546, 11.146, 14.576, 11.068, 0.25, 0.25),
    "G": DnvCurve(3, 11.398, 10.998, 14.330, 10.921, 0.25, 0.25),
    "W1": DnvCurve(3, 11.261, 10.861, 14.101, 10.784, 0.25, 0.25),
    "W2": DnvCurve(3, 11.107, 10.707, 13.845, 10.630, 0.25, 0.25),
    "W3": DnvCurve(3, 10.970, 10.570, 13.617, 10.493, 0.25, 0.25),
}


def en_constant_amplitude_limit(category: float) -> float:
    """Of direct stress: the range at five million cycles."""
    return category * (_CLASS_CYCLES / 5e6) ** (1 / 3)


def en_law(category: float, is_shear: bool) -> LifeLaw:
    """Slope 3, then 5 from the constant-amplitude limit; or 5 for shear. It is cut off at 1e8."""
    if is_shear:
        law = LifeLaw.bent(_CLASS_CYCLES, [category], [5])
    else:
        law = LifeLaw.bent(_CLASS_CYCLES, [category, en_constant_amplitude_limit(category)], [3, 5])
    return law._replace(limit=law.stress_at(1e8) * _JUST_BELOW)


def iiw_law(fat: float, slope: float, knee_cycles: float) -> LifeLaw:
    """For variable amplitude: the slope 2m - 1 below the knee, and no cut-off."""
    at_knee = fat * (_CLASS_CYCLES / knee_cycles) ** (1 / slope)
    return LifeLaw.bent(_CLASS_CYCLES, [fat, at_knee], [slope, 2 * slope - 1])


def dnv_law(name: str, environment: str) -> LifeLaw:
    """The longer life of its two lines. They are printed apart, so the knee is where they cross."""
    curve = DNV_CURVES[name]
    if environment == "free":
        return LifeLaw.straight(curve.corroding, 3)
    log_a1 = curve.in_air if environment == "air" else curve.protected
    at_knee = 10 ** ((curve.log_a2 - log_a1) / (5 - curve.slope))
    cycles = 10 ** (log_a1 - curve.slope * log10(at_knee))
    return LifeLaw.bent(cycles, [at_knee, at_knee], [curve.slope, 5])
