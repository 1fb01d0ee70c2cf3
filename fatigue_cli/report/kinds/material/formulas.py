"""The formulas of a hand check in words, so that a checker needs no manual."""

from collections.abc import Iterable

from fatigue_cli.model.curves.basquin import BasquinCurve
from fatigue_cli.model.curves.handbook import HandbookCurve
from fatigue_cli.model.curves.weld import WeldCurve
from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import LifeLaw
from fatigue_cli.model.result import Json

_RULES = {
    "handbook": "Seq is the curve's own",
    "soderberg": "Sa0 = Sa Sy/(Sy - Sm)",
    "goodman": "Sa0 = Sa/(1 - Sm/Su), or Sa if Sm < 0",
    "gerber": "Sa0 = Sa/(1 - (Sm/Su)^2), or Sa if Sm < 0",
    "morrow": "Sa0 = Sa/(1 - Sm/Sf), with the true fracture strength Sf",
    "swt": "Sa0 = sqrt(Smax Sa)",
    "walker": "Sa0 = Smax^(1 - g) Sa^g, with Walker's exponent g",
    "fkm": "Sa0 = Sa + M Sm up to R = 0, then the slope M/3 up to R = 0.5; else level",
    "swt-fkm": "Smax Sa is kept up to the nearest R of the curve, whose own Seq then holds",
    "none": "Sa0 = Sa",
    "compressive mean": "Sa0 = Smax",
    "lower mean": "Sa counts as at the curve's own R",
    "no tension": "no damage",
    "static failure": "N = 0.5",
}
_KNEES = {"original": "does no damage", "haibach": "has the slope 2k - 1"}


def rule_formulas(rules: Iterable[str]) -> str:
    """Of those that a hand check used."""
    return f"Sm = (Smax + Smin)/2, Sa = (Smax - Smin)/2, R = Smin/Smax. {rules_in_words(rules)}"


def rules_in_words(rules: Iterable[str]) -> str:
    """From Sa and Sm on."""
    used = "; ".join(f"{rule}: {_RULES[rule]}" for rule in dict.fromkeys(rules) if rule in _RULES)
    return (
        f"By rule, {used}. Sa0 is a fully reversed amplitude. Seq and N follow from the material's "
        "curve, and damage = occurrences/N."
    )


def curve_formula(content: Json) -> str:
    """`content` is a material with a curve."""
    material = Material.model_validate(content)
    curve, unit = material.curve, material.unit
    assert curve is not None
    if isinstance(curve, WeldCurve):
        return f"{curve.title}: {_weld_law(curve.law)}"
    if isinstance(curve, HandbookCurve):
        life = f"log10 N = {curve.a:g} - {curve.b:g} log10(Seq - {curve.c:g}), in {unit}"
        if curve.exponent is not None:
            return f"{life}; Seq = Smax (1 - R)^{curve.exponent:g}, or Sa0 2^{curve.exponent:g}"
        if curve.mean_factor is not None:
            return f"{life}; Seq = Sa + {curve.mean_factor:g} Sm, or Sa0"
        return f"{life}; Seq is Smax at R = {curve.ratio:g}"
    below = f"; below its knee it {_KNEES[curve.knee]}" if curve.knee in _KNEES else ""
    if isinstance(curve, BasquinCurve):
        life = f"N = {curve.cycles:g} (Seq/{curve.stress:g} {unit})^-{curve.slope:g}"
        ratio = -1 if curve.ratio is None else curve.ratio
        return f"{life}; Seq is the {curve.measure} at R = {ratio:g}{below}"
    return f"Straight between its points in logarithmic axes; Seq is the {curve.measure}{below}"


def _weld_law(law: LifeLaw) -> str:
    text = f"log10 N = {law.a:.3f} - {law.b:g} log10(range in MPa)"
    for knee, change in law.knees:
        text += f"; slope {law.b * (1 + change):g} below {2**knee:.4g} MPa"
    return text + (f"; no damage below {law.limit:.4g} MPa" if law.limit else "")
