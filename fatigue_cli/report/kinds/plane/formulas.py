"""Each criterion and method of `plane`, as a page states it. Each usage has a limit of 1."""

from collections.abc import Mapping
from typing import NamedTuple


class Formula(NamedTuple):
    """`takes` says where its stresses come from. `steps` are quantity, equation and unit."""

    takes: str
    usage: str
    steps: tuple[tuple[str, str, str], ...] = ()


_NOMINAL = "the nominal amplitudes of bending and torsion; mean stresses are ignored"
_MOST_SHEAR = "the stresses on the plane of largest shear amplitude"
CRITERIA = {
    "mises": Formula(_NOMINAL, "sqrt(Sa^2 + 3 * Ta^2) / f"),
    "gough": Formula(_NOMINAL, "(Ta / t)^2 + (Sa / f)^2 * (f / t - 1) + Sa / f * (2 - f / t)"),
    "gough-ellipse": Formula(_NOMINAL, "sqrt((Sa / f)^2 + (Ta / t)^2)"),
    "guest": Formula(_NOMINAL, "(sqrt(Sa^2 + 4 * Ta^2) + (2 * t / f - 1) * Sa) / (2 * t)"),
    "seqa": Formula(
        _NOMINAL,
        "sqrt((Sa^2 + 3 * Ta^2 + P) / 2) / f",
        (
            (
                "Part that follows the phase",
                "P = sqrt(abs(Sa^4 + 6 * Sa^2 * Ta^2 * cos(2 * phase) + 9 * Ta^4))",
                "MPa²",
            ),
        ),
    ),
    "mcdiarmid": Formula(_MOST_SHEAR, "Ta / t + Sn_max / (2 * Su)"),
    "matake": Formula(_MOST_SHEAR, "(Ta + (2 * t / f - 1) * Sn_max) / t"),
    "mwcm": Formula(
        f"{_MOST_SHEAR}, and rho = Sn,max/Ta, held within ±t/(2t - f)",
        "(Ta + max(t - f / 2, 0) * rho) / t",
    ),
    "findley": Formula(
        "the stresses on the plane where Ta + kF Sn,max is largest",
        "(Ta + kF * Sn_max) / F",
        (
            ("Weight of the normal stress", "kF = (2 - f / t) / (2 * sqrt(f / t - 1))", ""),
            ("Findley's limit", "F = f / (2 * sqrt(f / t - 1))", "MPa"),
        ),
    ),
    "crossland": Formula(
        "as Ta the amplitude of √J2: the radius of the smallest sphere round the deviator's path; "
        "and as SH the peak hydrostatic stress",
        "(Ta + (3 * t / f - sqrt(3)) * SH) / t",
    ),
    "dang-van": Formula(
        "as Ta the Tresca shear from the centre of the deviator's path, and as SH the hydrostatic "
        "stress, both at the worst step",
        "(Ta + (3 * t / f - 1.5) * SH) / t",
    ),
    "papadopoulos": Formula(
        "as Ta the root of 5 times the mean square shear amplitude over all planes and directions; "
        "and as SH the peak hydrostatic stress",
        "(Ta + (3 * t / f - sqrt(3)) * SH) / t",
    ),
    "carpinteri": Formula(
        "the stresses on a plane turned by 67.5 (1 - (t/f)²) degrees from that of the peak S1",
        "sqrt(Neq^2 + (f / t)^2 * Ta^2) / f",
        (("Equivalent normal stress", "Neq = Sn_a + f * Sn_m / Su", "MPa"),),
    ),
    "qylafku": Formula(
        "the largest shear amplitude Ta, and the peak hydrostatic stress SH",
        "sqrt((Ta / t)^2 + (3 * max(SH, 0) / f)^2 * max(1 - (f / (2 * t))^2, 0))",
    ),
}

METHODS = {
    "variance": "the shear in the direction where it varies most, or on the plane of a widest "
    "range if that does more damage",
    "chord": "the shear along the longest chord of its path on any plane",
    "exact": "the shear in the direction that does most damage, with all events on one plane",
    "crossland": "the deviator along each main axis of its covariance, and adds the damages of "
    "the axes in quadrature",
}

MEASURES = {
    "circle": "the radius of the smallest circle round the path of the shear",
    "chord": "half the longest chord of the path of the shear",
    "projection": "half the longest projection of the path of the shear",
    "hull": "the largest half diagonal of a rectangle round the path of the shear",
    "variance": "half the range of the shear along the main axis of its covariance",
}


class StrainFormula(NamedTuple):
    """The life N is that at which the curve `of_life` equals the `parameter` of the load."""

    takes: str
    parameter: str
    of_life: str


_ELASTIC, _PLASTIC = "Sf / E * (2 * N)^b", "ef * (2 * N)^c"
_IN_SHEAR = f"(1 + nu) * {_ELASTIC} + 1.5 * {_PLASTIC}"
_MASING = "4 * (c - b) / (c + b) * Sf * ef * (2 * N)^(b + c)"
_SHEAR_PLANE = "each loop on the plane of largest shear strain"
STRAIN_CRITERIA = {
    "principal-strain": StrainFormula(
        "each loop on the plane of largest normal strain", "En_a", f"{_ELASTIC} + {_PLASTIC}"
    ),
    "shear-strain": StrainFormula(_SHEAR_PLANE, "Ga", _IN_SHEAR),
    "brown-miller": StrainFormula(
        _SHEAR_PLANE,
        "Ga + 2 * S * En_a",
        f"(1 + nu + (1 - nu) * S) * (1 - 2 * Sn_m / Sf0) * {_ELASTIC} "
        f"+ (1.5 + 0.5 * S) * {_PLASTIC}",
    ),
    "fatemi-socie": StrainFormula(
        _SHEAR_PLANE,
        "Ga * (1 + S * Sn_max / Sy)",
        f"({_IN_SHEAR}) * (1 + S * Sf * (2 * N)^b / (2 * Sy))",
    ),
    "swt": StrainFormula(
        "each loop on the plane where the peak normal stress times the normal strain is largest",
        "Sn_max * En_a",
        "Sf^2 / E * (2 * N)^(2 * b) + Sf * ef * (2 * N)^(b + c)",
    ),
    "garud": StrainFormula("the plastic work of one round of the event", "Wp", _MASING),
    "ellyin": StrainFormula(
        "the plastic work and the tensile elastic energy of one round of the event",
        "Wp / rho + We",
        f"{_MASING} + Sf^2 / (2 * E) * (2 * N)^(2 * b)",
    ),
}
OWN_CURVES = {
    "fatemi-socie": ("shear_curve", "Tf / G * (2 * N)^bs + gf * (2 * N)^cs"),
    "garud": ("plastic_work", "A * N^d + W0"),
    "ellyin": ("total_energy", "A * N^d + W0"),
}
"""By criterion: the constants that a material may state for it, and `of_life` in that case."""


def strain_formula(name: str, constants: Mapping[str, object]) -> StrainFormula:
    key, of_life = OWN_CURVES.get(name, ("", ""))
    formula = STRAIN_CRITERIA[name]
    return formula._replace(of_life=of_life) if constants.get(key) else formula
