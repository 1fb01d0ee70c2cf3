"""The four constants of a strain-life curve. They are medians, of polished specimens."""

from typing import NamedTuple

from fatigue_cli.methods.estimates.steps import Steps
from fatigue_cli.model.schema import Mistake

SOURCES = {
    "uniform": "the uniform material law of Bäumel and Seeger (1990)",
    "hardness": "the hardness method of Roessle and Fatemi (2000)",
    "medians": "the medians of Meggiolaro and Castro (2004)",
}
GROUPS = {
    "uniform": ("steel", "wrought-aluminium"),
    "hardness": ("steel",),
    "medians": ("steel", "stainless-steel", "wrought-aluminium"),
}
"""Those that each method covers. The first method that covers a group is its default."""
HARDNESSES = 150.0, 700.0
STRENGTH_PER_BRINELL = 3.4
"""Of steel."""


class Constants(NamedTuple):
    """`cyclic` is K' and n', where the method gives its own."""

    strength: float
    strength_exponent: float
    ductility: float
    ductility_exponent: float
    cyclic: tuple[float, float] | None = None


def constants(
    method: str, is_aluminium: bool, ultimate: float, hardness: float, modulus: float, steps: Steps
) -> Constants:
    if method == "hardness":
        curve = _by_hardness(hardness, modulus)
    elif method == "uniform" and not is_aluminium:
        psi = steps.add(
            "Ductility factor", "psi", _psi(ultimate / modulus, steps), "min(1.375 - 125 Su/E, 1)"
        )
        curve = Constants(1.5 * ultimate, -0.087, 0.59 * psi, -0.58, (1.65 * ultimate, 0.15))
    elif method == "uniform":
        curve = Constants(1.67 * ultimate, -0.095, 0.35, -0.69, (1.61 * ultimate, 0.11))
    elif is_aluminium:
        curve = Constants(1.9 * ultimate, -0.11, 0.28, -0.66)
    else:
        curve = Constants(1.5 * ultimate, -0.09, 0.45, -0.59)
        if ultimate / modulus > 0.007:
            steps.doubts.append("The medians flatter so hard a steel at short lives.")
    names = "Fatigue strength", "Its exponent", "Fatigue ductility", "Its exponent"
    for name, symbol, value in zip(names, ("sf", "b", "ef", "c"), curve[:4], strict=True):
        steps.add(name, symbol, value, f"strain-life: {method}")
    return curve


def _psi(strain: float, steps: Steps) -> float:
    psi = min(1.375 - 125 * strain, 1.0)
    if psi < 1e-3:
        remedy = "Give --strain-life hardness, or none."
        raise Mistake(f"the uniform law leaves no ductility at Su/E = {strain:.3g}", remedy)
    if psi < 0.5:
        steps.doubts.append(f"The uniform law is near its end: its ductility factor is {psi:.2g}.")
    return psi


def _by_hardness(brinell: float, modulus: float) -> Constants:
    if not HARDNESSES[0] <= brinell <= HARDNESSES[1]:
        cause = f"the hardness method is for Brinell 150 to 700, and this is {brinell:.0f}"
        raise Mistake(cause, "Give --strain-life uniform.")
    ductility = (0.32 * brinell**2 - 487 * brinell + 191_000) / modulus
    return Constants(4.25 * brinell + 225, -0.09, ductility, -0.56)
