"""What every result says of the material that it used."""

from fatigue_cli.model.curves.handbook import ASSUMED_STRESS_RATIOS, HandbookCurve
from fatigue_cli.model.curves.table import TableCurve
from fatigue_cli.model.material import Material
from fatigue_cli.model.rules import RULES_ON_TESTED_RATIOS


def material_notes(material: Material, rule: str = "handbook") -> list[str]:
    """Its source and its assumptions, under a mean-stress rule."""
    notes = [f"Source of {material.name}: {material.source}"] if material.source else []
    notes += material.assumptions or []
    curve, on_tested_ratios = material.curve, rule in RULES_ON_TESTED_RATIOS
    if rule == "swt-fkm":
        sensitivity, basis = material.sensitivity()
        notes.append(f"A compressive mean earns credit by M = {sensitivity:.3g}, {basis}.")
    if isinstance(curve, HandbookCurve) and curve.ratio is None:
        if curve.stress_ratios is None and on_tested_ratios:
            low, high = ASSUMED_STRESS_RATIOS
            notes.append(
                f"The curve states no stress_ratios, so R from {low:g} to {high:g} is assumed."
            )
        if rule == "walker" and material.walker_exponent is None:
            notes.append(f"Walker's exponent is that of the curve, {curve.exponent:g}.")
    if isinstance(curve, TableCurve) and len(curve.lines) > 1:
        ratio = curve.stated_in(on_tested_ratios).ratio
        notes.append(
            f"Seq is the {curve.measure} of equal life at R = {ratio:g}."
            if on_tested_ratios
            else f"The rule {rule} uses only the curve's line at R = {ratio:g}."
        )
    return notes
