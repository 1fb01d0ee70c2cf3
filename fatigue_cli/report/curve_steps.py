"""The steps of a worked point from a cycle of stress to its life on an S-N curve."""

from math import inf, log2, log10

from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import POWER, TABLE, LifeLaw, Resistance
from fatigue_cli.report.working import Working

_USUAL_LIFE = 1e6
_REVERSED_AMPLITUDE = {
    "soderberg": ("Sa * Sy / (Sy - Sm)", "Sy", "Yield strength"),
    "goodman": ("Sa / (1 - max(Sm, 0) / Su)", "Su", "Ultimate strength"),
    "gerber": ("Sa / (1 - (max(Sm, 0) / Su)^2)", "Su", "Ultimate strength"),
    "morrow": ("Sa / (1 - Sm / Sf)", "Sf", "True fracture strength"),
    "walker": ("Smax^(1 - g) * Sa^g", "g", "Walker's exponent"),
    "swt": ("sqrt(Smax * Sa)", "", ""),
    "none": ("Sa", "", ""),
    "compressive mean": ("Smax", "", ""),
}
"""By branch: Sa0, and the symbol and name of the rule's constant."""


def equivalent_stress(working: Working, branch: str, resistance: Resistance, stress: float) -> None:
    """Seq from Smax, Smin, Sa and Sm. `stress` is the Seq that the analysis gave."""
    tested, name = resistance.tested, f"Stress on the curve, by the rule {branch}"
    if branch == "handbook" and tested.form == POWER:
        working.given("Exponent of the curve's stress", "p", tested.k)
        working.step(name, "Seq = Smax * (1 - Smin / Smax)^p", "MPa", stress)
    elif branch == "handbook" and tested.form != TABLE:
        working.given("The curve's weight of the mean", "w", tested.k)
        working.given("The curve's stress over an amplitude", "q", tested.per_amplitude)
        working.step(name, "Seq = q * (Sa + w * Sm)", "MPa", stress)
    elif branch in (*_REVERSED_AMPLITUDE, "fkm") and not tested.base and tested.form != TABLE:
        formula = _reversed_amplitude(working, branch, resistance.rule.constant)
        if tested.per_amplitude != 1:
            working.given("The curve's stress over a reversed amplitude", "q", tested.per_amplitude)
            formula = f"q * ({formula})"
        working.step(name, f"Seq = {formula}", "MPa", stress)
    else:
        working.given(name, "Seq", stress, "MPa")


def _reversed_amplitude(working: Working, branch: str, constant: float) -> str:
    if branch == "fkm":
        working.given("Sensitivity to mean stress", "M", constant)
        mean, amplitude = working.values["Sm"], working.values["Sa"]
        if mean <= amplitude:
            return "Sa + M * max(Sm, -Sa)"
        return "(1 + M) * (Sa + M / 3 * min(Sm, 3 * Sa)) / (1 + M / 3)"
    formula, symbol, name = _REVERSED_AMPLITUDE[branch]
    if symbol:
        working.given(name, symbol, constant, "MPa" if symbol.startswith("S") else "")
    return formula


class CurveSteps:
    """One curve, in MPa and with its factors. `mark` tells its symbols from another curve's."""

    def __init__(self, law: LifeLaw, material: Material, shear: bool = False, mark: str = ""):
        stated = getattr(material.shear_curve if shear else material.curve, "cycles", None)
        self._law, self._mark = law, mark
        self._cycles = stated if isinstance(stated, float) else _USUAL_LIFE
        self._name = "shear curve" if shear else "S-N curve"

    def life(
        self, working: Working, stress: str, life: str, reported: float | None = None
    ) -> float:
        """The step that gives the symbol `life` from the symbol `stress`."""
        law, mark, value = self._law, self._mark, working.values[stress]
        if value <= law.limit:
            working.given(f"The {self._name} has no damage up to", f"Se{mark}", law.limit, "MPa")
            return working.given(f"Life, since {stress} is not above that", life, inf, "cycles")
        self._line(working, value)
        above = f"({stress} - Sc{mark})" if law.c else stress
        equation = f"{life} = N0{mark} * (S0{mark} / {above})^k{mark}"
        return working.step(f"Life on the {self._name}", equation, "cycles", reported)

    def strength(self, working: Working, life: str, stress: str) -> float:
        """The step that gives the symbol `stress` from the symbol `life`."""
        law, mark = self._law, self._mark
        value, name = law.stress_at(working.values[life]), f"Amplitude of the {self._name} at N"
        if value <= law.limit:
            return working.given(f"{name}: its cut-off", stress, value, "MPa")
        self._line(working, value)
        formula = f"S0{mark} * (N0{mark} / {life})^(1 / k{mark})"
        if law.c:
            formula += f" + Sc{mark}"
        return working.step(name, f"{stress} = {formula}", "MPa")

    def _line(self, working: Working, stress: float) -> None:
        """The straight part of the curve on which this stress lies, carried on to N0."""
        law, mark = self._law, self._mark
        passed = [(knee, change) for knee, change in law.knees if log2(stress - law.c) < knee]
        slope = law.b * (1 + sum(change for _, change in passed))
        level = law.a + law.b * log10(2) * sum(knee * change for knee, change in passed)
        part = f"The {self._name}" + (", on this side of its knee" if len(law.knees) else "")
        working.given(f"{part}: a life", f"N0{mark}", self._cycles, "cycles")
        at_that_life = 10 ** ((level - log10(self._cycles)) / slope)
        name = "Its stress at that life" + (f", above Sc{mark}" if law.c else "")
        working.given(name, f"S0{mark}", at_that_life, "MPa")
        working.given("Its slope", f"k{mark}", slope)
        if law.c:
            working.given("Its offset", f"Sc{mark}", law.c, "MPa")
