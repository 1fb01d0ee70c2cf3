"""A strain or energy criterion at one point: from the loops of one event to the Miner sum."""

import re
from collections.abc import Iterator, Mapping
from math import inf, sqrt

from fatigue_cli.model.result import Json
from fatigue_cli.report.arithmetic import evaluate
from fatigue_cli.report.content import Block, Text
from fatigue_cli.report.kinds.plane.formulas import OWN_CURVES, StrainFormula, strain_formula
from fatigue_cli.report.kinds.plane.worked_event import WorkedEvent
from fatigue_cli.report.working import Steps, Working, printed, shown

_OF_A_LOOP = {
    "Ga": ("shear_strain", "Shear strain amplitude", ""),
    "En_a": ("normal_strain", "Normal strain amplitude", ""),
    "Sn_max": ("normal_max", "Peak normal stress", "MPa"),
    "Sn_m": ("normal_mean", "Mean normal stress", "MPa"),
    "Wp": ("plastic_work", "Plastic work", "MPa"),
    "We": ("elastic_energy", "Tensile elastic energy", "MPa"),
    "rho": ("rho", "Ellyin's constraint factor", ""),
}
_LIVES = 0.5, 1e30
_HALVINGS = 48
Constant = tuple[str, str, float, str]
"""Its quantity, symbol, value and unit."""


def blocks(worked: WorkedEvent, title: str) -> Iterator[Block]:
    event, working = worked.event, Working()
    formula = strain_formula(worked.name, worked.numbers["constants"])
    symbols = re.findall(r"\w+", f"{formula.parameter} {formula.of_life}")
    loops = worked.numbers.get("loops", [worked.values | {"count": 1.0}])
    if event.static_failure or not loops:
        broken = "The strain breaks the part on first loading, so the event has no fatigue life."
        yield Text(broken if event.static_failure else "The strain does not vary: no damage.")
        return
    for quantity, symbol, value, unit in _constants(worked.name, worked.numbers["constants"]):
        if symbol in symbols:
            working.given(quantity, symbol, value, unit)
    taken = {symbol: names for symbol, names in _OF_A_LOOP.items() if symbol in symbols}
    of_loops = [{symbol: loop[key] for symbol, (key, _, _) in taken.items()} for loop in loops]
    lives = [_life(formula, working.values | of_loop) for of_loop in of_loops]
    for symbol, (_, quantity, unit) in taken.items():
        working.given(quantity, symbol, of_loops[0][symbol], unit)
    parameter = working.step("Damage parameter", f"P = {formula.parameter}")
    if working.given("Life, found by trial", "N", lives[0], "cycles") < inf:
        working.step(
            "The curve at this life, which equals P", f"Pc = {formula.of_life}", "", parameter
        )
    caption = "The constants include any factors. Strains are fractions, and not percentages."
    yield working.table(f"{title}: life of its largest loop", caption)

    damages = [loop["count"] / life for loop, life in zip(loops, lives, strict=True)]
    if len(loops) > 1:
        units = (", ".join(filter(None, (printed(s), unit))) for s, (_, _, unit) in taken.items())
        rows = [
            [shown(cell) for cell in (loop["count"], *of_loop.values(), life, damage)]
            for loop, of_loop, life, damage in zip(loops, of_loops, lives, damages, strict=True)
        ]
        headers = ("Count", *units, "Life N, cycles", "Count/N")
        yield Steps(f"{title}: loops of one occurrence", headers, rows)
    caption = ""
    if others := worked.numbers.get("other_loops"):
        damages.append(max((event.damage or 0.0) / event.occurrences - sum(damages), 0.0))
        caption = (
            f"The last term of d1 is what the analysis leaves for {shown(others)} smaller loops."
        )
    working.sum("Damage of one occurrence: count/N", "d1", damages)
    working.given("Occurrences", "n", event.occurrences)
    working.step("Damage of this event", "De = n * d1", "", event.damage)
    worked.total(working)
    yield working.table(f"{title}: damage", caption)


def _life(formula: StrainFormula, values: Mapping[str, float]) -> float:
    """By halving the span of log N. The curve falls as N rises."""
    parameter, (short, long) = evaluate(formula.parameter, values), _LIVES
    if not parameter > evaluate(formula.of_life, {**values, "N": long}):
        return inf
    for _ in range(_HALVINGS):
        middle = sqrt(short * long)
        if evaluate(formula.of_life, {**values, "N": middle}) > parameter:
            short = middle
        else:
            long = middle
    return short


def _constants(name: str, constants: Json) -> Iterator[Constant]:
    curve = constants["curve"]
    yield "Young's modulus", "E", curve["modulus"], "MPa"
    yield "Poisson's ratio", "nu", constants["metal"]["poisson_ratio"], ""
    yield "Fatigue strength coefficient", "Sf", curve["strength"], "MPa"
    yield "The same, with no factors", "Sf0", curve["unscaled_strength"] or curve["strength"], "MPa"
    yield "Fatigue strength exponent", "b", curve["b"], ""
    yield "Fatigue ductility coefficient", "ef", curve["ductility"], ""
    yield "Fatigue ductility exponent", "c", curve["c"], ""
    yield "Yield strength", "Sy", constants["yield_strength"], "MPa"
    weight = constants["brown_miller" if name == "brown-miller" else "fatemi_socie"]
    yield "The criterion's constant", "S", weight, ""
    if name == "fatemi-socie" and (shear := constants["shear_curve"]):
        yield "Shear modulus", "G", shear["modulus"], "MPa"
        yield "Shear strength coefficient", "Tf", shear["strength"], "MPa"
        yield "Shear strength exponent", "bs", shear["b"], ""
        yield "Shear ductility coefficient", "gf", shear["ductility"], ""
        yield "Shear ductility exponent", "cs", shear["c"], ""
    elif name in OWN_CURVES and (energy := constants[OWN_CURVES[name][0]]):
        yield "Energy coefficient", "A", energy["coefficient"], "MPa"
        yield "Energy exponent", "d", energy["exponent"], ""
        yield "Energy that does no damage", "W0", energy["limit"], "MPa"
