"""The units of a column of loads, against that of the load case which it scales."""

import re

from fatigue_cli.model.schema import Mistake
from fatigue_cli.model.unit_text import MULTIPLIER, is_of_a_load, is_unit, usual_spelling
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

_LBF = 4.4482216152605
FORCE_UNITS = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": 9.80665}
FORCE_UNITS |= {"lbf": _LBF, "lb": _LBF, "lbs": _LBF, "kip": 1e3 * _LBF, "kips": 1e3 * _LBF}
_FORCES = FORCE_UNITS | {"kp": FORCE_UNITS["kgf"], "klbf": 1e3 * _LBF, "klb": 1e3 * _LBF}
_MOMENTS = {
    spelt: newtons * millimetres
    for force, newtons in _FORCES.items()
    for length, millimetres in LENGTH_UNITS.items()
    for spelt in ([force + length, length + force] if length in ("in", "ft") else [force + length])
}
_FORCES_PER_AREA = {
    f"{force}/{length}2": newtons / millimetres**2
    for force, newtons in _FORCES.items()
    for length, millimetres in LENGTH_UNITS.items()
}
_STRESSES = _FORCES_PER_AREA | STRESS_UNITS | {"bar": 0.1, "hbar": 10.0, "kbar": 100.0}
_KNOWN = {
    unit.lower(): (base, factor)
    for base, units in (("N", _FORCES), ("N mm", _MOMENTS), ("MPa", _STRESSES))
    for unit, factor in units.items()
}

_GRAVITY = 9806.65
ACCELERATIONS = {"g": _GRAVITY} | {
    f"{length}/s2": LENGTH_UNITS[length] for length in ("m", "mm", "cm", "in", "ft")
}
"""In mm/s2."""


def acceleration_of(unit: str) -> float | None:
    """In mm/s2, if it is a unit of acceleration."""
    return ACCELERATIONS.get(_plain(unit).replace("sec", "s").replace("s/s", "s2"))


def known_unit(unit: str) -> tuple[str, float] | None:
    """Our unit of the same kind, and the factor to it. mN is not taken for MN."""
    return None if "mN" in unit else _KNOWN.get(_plain(unit))


def stress_factor(unit: str) -> float | None:
    """To MPa, if it is a unit of stress that we know."""
    known = known_unit(unit)
    return known[1] if known and known[0] == "MPa" else None


def are_the_same(unit: str, other: str) -> bool:
    known = known_unit(unit)
    return known == known_unit(other) and (known is not None or _plain(unit) == _plain(other))


def load_factor(unit: str | None, of_case: str | None) -> tuple[float, str | None]:
    """The factor from a column's unit to that of its load case, and the latter.

    A case that states none has its forces in N, its moments in N mm and its pressures in MPa.
    A value of another kind, such as an acceleration, scales it as it is.
    """
    if unit is None or unit == of_case:
        return 1.0, of_case
    known = known_unit(unit)
    if of_case is None:
        if known:
            return known[1], known[0]
        if is_of_a_load(unit) or re.match(MULTIPLIER, unit) or not _is_of_a_signal(unit):
            remedy = f"Correct it, or state it on the load case too, as in unit: {unit}."
            raise Mistake(f'its unit "{unit}" cannot be converted to N, N mm or MPa', remedy)
        return 1.0, None
    wanted = known_unit(of_case)
    if known and wanted and known[0] == wanted[0]:
        return known[1] / wanted[1], of_case
    if are_the_same(unit, of_case):
        return 1.0, of_case
    if (given := acceleration_of(unit)) and (due := acceleration_of(of_case)):
        return given / due, of_case
    raise Mistake(f"it is in {unit}, and its load case in {of_case}", "Give both the same unit.")


def _is_of_a_signal(unit: str) -> bool:
    return is_unit(unit) or unit.lower() in ("strain", "eps", "counts", "factor", "none", "g's")


def _plain(unit: str) -> str:
    return re.sub(r"[\s*.·-]", "", usual_spelling(unit).lower().replace("²", "2").replace("^", ""))
