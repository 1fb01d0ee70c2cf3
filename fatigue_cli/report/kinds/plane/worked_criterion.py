"""A stress criterion at one point: its usage of the fatigue limit and, if it has one, its life."""

import re
from collections.abc import Iterator
from math import inf

from fatigue_cli.model.result import Json
from fatigue_cli.report.content import Block
from fatigue_cli.report.kinds.plane.formulas import CRITERIA, Formula
from fatigue_cli.report.kinds.plane.tables import vector
from fatigue_cli.report.kinds.plane.worked_event import WorkedEvent
from fatigue_cli.report.working import Working

_STRESSES = {
    "bending_amplitude": ("Amplitude of bending", "Sa", "MPa"),
    "torsion_amplitude": ("Amplitude of torsion", "Ta", "MPa"),
    "phase": ("Phase between them", "phase", "degrees"),
    "shear_amplitude": ("Shear amplitude", "Ta", "MPa"),
    "normal_max": ("Peak normal stress", "Sn_max", "MPa"),
    "normal_amplitude": ("Amplitude of the normal stress", "Sn_a", "MPa"),
    "normal_mean": ("Mean normal stress", "Sn_m", "MPa"),
    "hydrostatic": ("Hydrostatic stress", "SH", "MPa"),
}
_LIMITS = {
    "normal": ("Fatigue limit in tension", "f", "MPa"),
    "shear": ("Fatigue limit in torsion", "t", "MPa"),
    "ultimate": ("Ultimate strength", "Su", "MPa"),
}
_HIGHEST_RATIO = {"matake": 1.0, "findley": 0.99}
_SHORTEST_LIFE = 1.0


def blocks(worked: WorkedEvent, title: str) -> Iterator[Block]:
    formula, working, event = CRITERIA[worked.name], Working(), worked.event
    _givens(working, formula, _STRESSES, worked.values)
    _givens(working, formula, _LIMITS, worked.numbers["limits"])
    if worked.name == "mwcm":
        worked.stress_ratio(working, "f", "t", worked.values["rho"])
    _usage(working, formula, "Usage", event.usage)
    factors = "any surface factor"
    if "bending_amplitude" in worked.values:
        factors += ", and are divided by any Kf"
    yield working.table(f"{title}: usage", f"f and t include {factors}.")
    if event.infinite_life is None:
        return
    caption = _life(working, formula, worked)
    if event.damage is not None:
        working.given("Occurrences", "n", event.occurrences)
        working.step("Damage of this event", "De = n / N", "", event.damage)
        worked.total(working)
    yield working.table(f"{title}: life", caption)


def _givens(
    working: Working, formula: Formula, names: dict[str, tuple[str, str, str]], values: Json
) -> None:
    """Those that the formula takes."""
    equations = " ".join((formula.usage, *(equation for _, equation, _ in formula.steps)))
    symbols = re.findall(r"\w+", equations.replace("rho", "Sn_max"))
    for key, (quantity, symbol, unit) in names.items():
        if symbol in symbols and key in values:
            working.given(quantity, symbol, values[key], unit)


def _usage(working: Working, formula: Formula, quantity: str, reported: float | None) -> None:
    for step in formula.steps:
        working.step(*step)
    working.step(quantity, f"U = {formula.usage}", "", reported)


def _life(working: Working, formula: Formula, worked: WorkedEvent) -> str:
    """It gives the caption of its steps."""
    life = worked.event.cycles_to_failure
    if life is None:
        working.given("Life", "N", inf, "cycles")
        return "The stress does not vary, or the criterion stays below the curves at every life."
    if life <= _SHORTEST_LIFE:
        working.given("Life", "N", life, "cycles")
        return "The criterion is beyond the curves even at one cycle."
    if worked.name == "mwcm":
        worked.blended_curve(working, None)
        worked.blended_life(working, "Ta", life)
        return "The curves include any factors."
    working.given("Life, found by trial", "N", life, "cycles")
    worked.curve(shear=False).strength(working, "N", "f")
    worked.curve(shear=True).strength(working, "N", "t")
    if highest := _HIGHEST_RATIO.get(worked.name):
        if working.values["f"] > 2 * working.values["t"]:
            working.step("Lowered, to keep t/f in the criterion's range", "f = 2 * t", "MPa")
        elif working.values["t"] > highest * working.values["f"]:
            working.step(
                "Lowered, to keep t/f in the criterion's range", f"t = {highest} * f", "MPa"
            )
    caption = "The life is that at which the usage is 1, with the curves in place of the limits."
    if plane := worked.numbers.get("plane_of_life"):
        _givens(working, formula, _STRESSES, plane)
        caption += f" The plane moves with kF: its normal is now {vector(plane['normal'])}."
    _usage(working, formula, "Usage at this life", 1.0)
    return caption
