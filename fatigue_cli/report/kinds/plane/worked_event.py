"""The event of a worked point, and the steps that criteria and methods share."""

from dataclasses import dataclass
from math import inf

from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import LifeLaw
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.plane import EventValues, PlaneCheck
from fatigue_cli.report.curve_steps import CurveSteps
from fatigue_cli.report.working import Working

_STEEPEST_SLOPE = 3
_SAME_RHO = 1e-3
_LEAST_SHEAR = 1e-5
"""Of the normal stress. Below it, rho is a ratio of rounding errors."""
_MOST_TERMS = 12


@dataclass(frozen=True)
class WorkedEvent:
    """`numbers` are those that the analysis stored for the criterion or method called `name`."""

    name: str
    point: PlaneCheck
    numbers: Json

    @property
    def event(self) -> EventValues:
        return next(event for event in self.point.events if event.event == self.numbers["event"])

    @property
    def values(self) -> Json:
        return self.event.as_json()

    def law(self, shear: bool) -> LifeLaw:
        factors = Factors(**self.numbers["factors"])
        return self._material.reversed_law("the result", "A report", factors, shear)

    def curve(self, shear: bool) -> CurveSteps:
        return CurveSteps(self.law(shear), self._material, shear, "s" if shear else "n")

    def total(self, working: Working) -> None:
        """The last step, after the event's own damage."""
        damages = sorted((event.damage or 0.0 for event in self.point.events), reverse=True)
        if len(damages) > _MOST_TERMS:
            damages[_MOST_TERMS:] = [sum(damages[_MOST_TERMS:])]
        if len(damages) > 1:
            whole = next(one.damage for one in self.point.compared if one.name == self.name)
            working.sum("Damage of all events", "D", damages, whole)

    def stress_ratio(self, working: Working, f: str, t: str, reported: float | None) -> None:
        """rho from Ta and Sn,max, under the strengths that have these symbols."""
        values, formula = working.values, "Sn_max / Ta"
        if values["Ta"] <= _LEAST_SHEAR * abs(values["Sn_max"]):
            working.given("Stress ratio, with no shear", "rho", self.values["rho"])
            return
        if abs(values["Sn_max"]) * (2 * values[t] - values[f]) > values[t] * values["Ta"]:
            working.step("Largest size of rho", f"cap = {t} / (2 * {t} - {f})")
            formula = f"max(min({formula}, cap), -cap)"
        working.step("Stress ratio", f"rho = {formula}", "", reported)

    def blended_curve(self, working: Working, reported_rho: float | None) -> None:
        """The strength Tref and the slope k of the curve between torsion and tension."""
        curve = self.numbers["blended"]
        working.given("Reference life", "Nref", curve["life"], "cycles")
        working.given("Strength in tension at that life", "f0", curve["normal"], "MPa")
        working.given("Strength in torsion at that life", "t0", curve["shear"], "MPa")
        working.given("Slope in tension", "k1", curve["tension_slope"])
        working.given("Slope in torsion", "k0", curve["torsion_slope"])
        if self.event.normal:
            self.stress_ratio(working, "f0", "t0", reported_rho)
            strength = "t0 - max(t0 - f0 / 2, 0) * rho"
        else:
            if working.values["Ta"] > _LEAST_SHEAR * abs(working.values["SH"]):
                working.step("Stress ratio", "rho = sqrt(3) * SH / Ta", "", reported_rho)
            else:
                working.given("Stress ratio, with no shear", "rho", self.values["rho"])
            strength = "t0 / min(max(1 + max(sqrt(3) * t0 / f0 - 1, 0) * rho, 2 / 3), 2)"
        working.step("Shear strength at this rho", f"Tref = {strength}", "MPa")
        slopes, slope = (working.values["k0"], working.values["k1"]), "k0 + max(rho, 0) * (k1 - k0)"
        linear = slopes[0] + max(working.values["rho"], 0) * (slopes[1] - slopes[0])
        if not min(_STEEPEST_SLOPE, *slopes) <= linear <= max(slopes):
            slope = f"min(max({slope}, min({_STEEPEST_SLOPE}, k0, k1)), max(k0, k1))"
        working.step("Slope at this rho", f"k = {slope}")

    def blended_life(self, working: Working, amplitude: str, reported: float) -> None:
        """N of the shear amplitude that has this symbol."""
        if not working.values[amplitude]:
            working.given("Life, with no shear amplitude", "N", inf, "cycles")
        elif self.law(True).is_power_law and self.law(False).is_power_law:
            working.step("Life", f"N = Nref * (Tref / {amplitude})^k", "cycles", reported)
        else:
            relative = f"({amplitude} / Tref)"
            working.step(
                "Amplitude of equal life in torsion", f"Tt = t0 * {relative}^(k / k0)", "MPa"
            )
            self.curve(shear=True).life(working, "Tt", "Nt")
            working.step(
                "Amplitude of equal life in tension", f"Sf = f0 * {relative}^(k / k1)", "MPa"
            )
            self.curve(shear=False).life(working, "Sf", "Nf")
            weight = min(max(working.values["rho"], 0), 1)
            weight = round(weight) if abs(weight - round(weight)) < _SAME_RHO else weight
            working.given("Weight of tension: rho, held from 0 to 1", "w", weight)
            working.step("Life", "N = 1 / ((1 - w) / Nt + w / Nf)", "cycles", reported)

    @property
    def _material(self) -> Material:
        return Material.model_validate(self.numbers["material"])
