"""The worst fibre of a pin, from the forces of its worst cycle to the Miner sum."""

from collections.abc import Iterator

from fatigue_cli.model.factors import Factors
from fatigue_cli.model.load_units import FORCE_UNITS
from fatigue_cli.model.material import Material
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import PinSummary, StressCycle
from fatigue_cli.model.units import LENGTH_UNITS
from fatigue_cli.report.content import Block
from fatigue_cli.report.curve_steps import CurveSteps, equivalent_stress
from fatigue_cli.report.working import Working


def worked_point(summary: PinSummary, job: Json) -> Iterator[Block]:
    cycles, working = summary.methods[-1].cycles, Working()
    worst = max(cycles, key=lambda cycle: (cycle.damage, cycle.equivalent or 0.0))
    _section(working, job, summary.stress_per_newton)
    _stresses(working, job, summary, worst)
    yield working.table(f"Worked point: the worst fibre under cycle {worst.cycle}, {worst.name}")
    _damage(working, job, summary, worst)
    damages = [cycle.damage for cycle in cycles]
    working.sum("Damage of all cycles at this fibre", "D", damages, summary.max_damage)
    yield working.table("Worked point: from stress to damage")


def _section(working: Working, job: Json, stress_per_newton: float) -> None:
    pin, to_mm = job["pin"], LENGTH_UNITS[job["units"]["length"]]
    working.given("Diameter", "do", pin["diameter"] * to_mm, "mm")
    working.given("Bore", "di", pin["bore"] * to_mm, "mm")
    working.step("Section modulus", "W = pi * (do^4 - di^4) / (32 * do)", "mm³")
    if pin["scheme"] == "cantilever":
        working.given("Arm", "L", pin["arm"] * to_mm, "mm")
    else:
        working.given("Span", "span", pin["span"] * to_mm, "mm")
        working.given("Width of the force", "width", pin.get("width", 0) * to_mm, "mm")
        working.step("Moment over force", "L = span / 4 - width / 8", "mm")
    working.given("Peak over nominal stress", "factor", pin["factor"])
    working.step("Stress for each N", "s = factor * L / W", "MPa/N", stress_per_newton)


def _stresses(working: Working, job: Json, summary: PinSummary, cycle: StressCycle) -> None:
    working.given("Angle of the fibre", "angle", summary.critical_angle, "degrees")
    sign = "-" if job["pin"]["scheme"] == "cantilever" else ""
    for mark, case in zip("AB", job["cycles"][(cycle.cycle or 1) - 1]["between"], strict=True):
        force, to_newtons = job["load_cases"].get(case, (0, 0)), FORCE_UNITS[job["units"]["force"]]
        working.given(f"{case}: first component", f"F1{mark}", force[0] * to_newtons, "N")
        working.given(f"{case}: second component", f"F2{mark}", force[1] * to_newtons, "N")
        formula = f"{sign}s * (F1{mark} * cos(angle) + F2{mark} * sin(angle))"
        working.step(f"{case}: stress at the fibre", f"S{mark} = {formula}", "MPa")
    local = "{}"
    if "kf" in summary.factors:
        working.given("Fatigue notch factor", "Kf", summary.factors["kf"])
        local = f"Kf * {local}"
    if "residual_stress" in summary.factors:
        working.given("Residual stress", "Sr", summary.factors["residual_stress"], "MPa")
        local += " + Sr"
    working.step("Highest stress", f"Smax = {local.format('max(SA, SB)')}", "MPa", cycle.maximum)
    working.step("Lowest stress", f"Smin = {local.format('min(SA, SB)')}", "MPa", cycle.minimum)


def _damage(working: Working, job: Json, summary: PinSummary, cycle: StressCycle) -> None:
    working.step("Amplitude", "Sa = (Smax - Smin) / 2", "MPa", cycle.amplitude)
    working.step("Mean", "Sm = (Smax + Smin) / 2", "MPa", cycle.mean)
    if cycle.rule == "static failure":
        working.given("Damage that stands for a static failure", "Dc", cycle.damage)
        return
    material = Material.model_validate(job["material"])
    resistance = material.resistance("the result", summary.mean_stress, Factors(**summary.factors))
    equivalent_stress(working, cycle.rule, resistance, cycle.equivalent or 0.0)
    CurveSteps(resistance.law, material).life(working, "Seq", "N", cycle.cycles_to_failure)
    working.given("Occurrences, with the scatter factor", "n", cycle.occurrences or 0.0)
    working.step("Damage of this cycle", "Dc = n / N", "", cycle.damage)
