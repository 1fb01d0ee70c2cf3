"""The fatigue strength of a smooth part, by the constants of the FKM guideline, 6th edition.

This is no FKM assessment, which also has factors for size, temperature, gradient and safety.
"""

from math import log10

from fatigue_cli.methods.estimates.steps import Line, Steps
from fatigue_cli.model.metal_groups import MetalGroup

SOURCE = "The material constants of the FKM guideline, 6th edition; this is no FKM assessment"
SLOPE, SHEAR_SLOPE = 5.0, 8.0


def curves(
    ultimate: float, group: MetalGroup, roughness: float | None, steps: Steps
) -> tuple[Line, Line]:
    """In normal stress and in shear. `roughness` is Rz in micrometres, or None if polished."""
    fw = steps.add("Fatigue strength over Su", "fw", group.fatigue_ratio, "of the group")
    polished = steps.add("Limit of a polished bar", "Sw", fw * ultimate, "fw Su")
    ft = steps.add("Shear over normal stress", "ft", group.shear_ratio, "of the group")
    loss = max(log10(roughness or 1), 0) * max(log10(2 * ultimate / group.least_strength), 0)
    loss *= group.roughness_constant
    basis = f"1 - {group.roughness_constant:g} log10(Rz) log10(2 Su / {group.least_strength:g})"
    rz = f", with Rz = {roughness:g} µm" if roughness else ""
    rough = steps.add("Roughness", "KR", 1 - loss, basis + rz if roughness else "polished")
    limit = steps.add("Limit at 1e6 cycles", "Se", rough * polished, "KR Sw")
    steps.add("Slope", "k", SLOPE, "the guideline's, meant for notched parts")
    in_shear = steps.add("Roughness, in shear", "KRt", 1 - ft * loss, "1 - ft (1 - KR)")
    shear_limit = steps.add("Limit in shear", "Te", in_shear * ft * polished, "KRt ft Sw")
    steps.add("Slope in shear", "kt", SHEAR_SLOPE, "the guideline's; unverified")
    return Line(limit, SLOPE), Line(shear_limit, SHEAR_SLOPE)
