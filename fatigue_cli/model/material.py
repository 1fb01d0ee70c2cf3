"""A material as its file states it, and the resistance that a damage sum takes from it."""

from math import inf, log2
from statistics import NormalDist
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fatigue_cli.model.curves import Curve
from fatigue_cli.model.curves.weld import WeldCurve
from fatigue_cli.model.cyclic import CyclicCurve, EnergyLife, StrainLife, WorkLife
from fatigue_cli.model.distances import GradientDistance, LifeDistance
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.fretting_laws import FrettingLaws
from fatigue_cli.model.metal_groups import ALUMINIUM_MODULUS, HIGHEST_ESTIMATE, METAL_GROUPS
from fatigue_cli.model.resistance import LifeLaw, MeanRule, Resistance
from fatigue_cli.model.rules import RULES_ON_TESTED_RATIOS
from fatigue_cli.model.schema import (
    Mistake,
    NotNegative,
    Positive,
    Section,
    StressUnit,
    one_of,
    plain_key,
)
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA

STRENGTHS = ("yield_strength", "ultimate_strength", "true_fracture_strength")
STRESSES = (*STRENGTHS, "youngs_modulus")
"""The plain numbers that are in the material's unit."""
CYCLIC = ("strain_life", "shear_strain_life", "cyclic_curve", "plastic_work", "total_energy")
"""The sections of low-cycle fatigue, whose stresses are in that unit too."""
_CONSTANTS = {
    "handbook": "yield_strength",
    "soderberg": "yield_strength",
    "goodman": "ultimate_strength",
    "gerber": "ultimate_strength",
    "morrow": "true_fracture_strength",
    "walker": "walker_exponent",
    "fkm": "mean_stress_sensitivity",
}


class FatigueLimit(Section):
    """Fully reversed amplitudes."""

    normal: Positive | None = None
    shear: Positive | None = None


class Material(Section):
    """Every stress here is in `unit`, so that a report shows a curve as its source prints it."""

    name: str = "unnamed material"
    source: str | None = Field(default=None, description="Shown with every result.")
    assumptions: list[str] | None = Field(default=None, description="Shown with every result.")
    estimated: str | None = Field(
        default=None, description="The method, if its curves are estimated and not from tests."
    )
    unit: StressUnit = "MPa"
    group: Annotated[str, *one_of(METAL_GROUPS, "group of metals")] | None = None
    yield_strength: Positive | None = None
    ultimate_strength: Positive | None = None
    curve: Curve | None = None
    shear_curve: Curve | None = Field(default=None, description="The S-N curve in shear stress.")
    kt: Annotated[float, Field(ge=1)] | None = Field(
        default=None, description="Of the specimens. Above 1, the curve is in nominal stress."
    )
    scatter: Annotated[float, Field(ge=0, le=3)] | None = Field(
        default=None, description="The standard deviation of log10 N about the curve."
    )
    true_fracture_strength: Positive | None = Field(default=None, description="For Morrow's rule.")
    walker_exponent: Annotated[float, Field(gt=0, le=1)] | None = None
    mean_stress_sensitivity: Annotated[float, Field(ge=0, lt=1)] | None = Field(
        default=None, description="M of the FKM rule."
    )
    fatigue_limit: FatigueLimit | None = None
    youngs_modulus: Positive | None = None
    poisson_ratio: Annotated[float, Field(gt=-1, le=0.5)] | None = None
    critical_distance: Positive | None = Field(default=None, description="In mm.")
    fretting: FrettingLaws | None = Field(default=None, description="Always in MPa and mm.")
    crack_threshold: Positive | None = Field(
        default=None, description="The range of K at R = -1, always in MPa sqrt(m)."
    )
    life_distance: LifeDistance | None = None
    gradient_distance: GradientDistance | None = None
    control_radius: Positive | None = Field(default=None, description="For strain energy, in mm.")
    strain_life: StrainLife | None = None
    shear_strain_life: StrainLife | None = Field(default=None, description="For Fatemi-Socie.")
    cyclic_curve: CyclicCurve | None = None
    brown_miller_constant: NotNegative | None = None
    fatemi_socie_constant: NotNegative | None = None
    plastic_work: WorkLife | None = Field(default=None, description="For Garud's criterion.")
    total_energy: EnergyLife | None = Field(default=None, description="For Ellyin's criterion.")

    @model_validator(mode="after")
    def _strengths_are_possible(self) -> Self:
        for key in STRENGTHS:
            if (getattr(self, key) or 0) * STRESS_UNITS[self.unit] > STRONGEST_MPA:
                raise Mistake(
                    f"{key} is {getattr(self, key):g} {self.unit}, beyond any material",
                    "State the unit of this material's stresses, as in unit: Pa.",
                    (key,),
                )
        if (self.yield_strength or 0) > (self.ultimate_strength or inf):
            raise Mistake(
                "yield_strength is above ultimate_strength",
                "Check that they are not exchanged.",
                ("yield_strength",),
            )
        return self

    @model_validator(mode="before")
    @classmethod
    def _a_weld_s_shear_curve_is_for_shear(cls, typed: Any) -> Any:
        for key, curve in typed.items() if isinstance(typed, dict) else ():
            if plain_key(key) == "shear_curve" and isinstance(curve, dict):
                stated = {plain_key(name): str(value).lower() for name, value in curve.items()}
                if stated.get("type") == "weld" and "stress" not in stated:
                    return typed | {key: curve | {"stress": "shear"}}
        return typed

    @model_validator(mode="after")
    def _weld_curves_agree(self) -> Self:
        if not (welds := self.weld_curves):
            return self
        kinds = {(curve.code, curve.metal) for curve in welds}
        if len(kinds) > 1 or len(welds) < sum(map(bool, (self.curve, self.shear_curve))):
            cause = "the curve and the shear_curve are not of one code and metal"
            raise Mistake(cause, "Give both the type weld, alike.", ("shear_curve",))
        of_shear = [curve.kind == "shear" for curve in welds]
        if self.shear_curve and (not of_shear[-1] or (self.curve and of_shear[0])):
            remedy = "Give direct stress the curve, and shear stress the shear_curve."
            raise Mistake("the two curves are not for their stresses", remedy, ("shear_curve",))
        if (self.kt or 1) != 1:
            raise Mistake("a weld's class holds its notch already", "Remove kt.", ("kt",))
        return self

    @property
    def weld_curves(self) -> list[WeldCurve]:
        return [curve for curve in (self.curve, self.shear_curve) if isinstance(curve, WeldCurve)]

    def in_mpa(self, stress: float | None) -> float:
        """One of its strengths or limits. That is infinite if it is not stated."""
        return (stress or inf) * STRESS_UNITS[self.unit]

    @property
    def rough_strength(self) -> float:
        """In MPa: near enough to tell stresses in MPa from those in Pa."""
        limit = self.fatigue_limit or FatigueLimit()
        guesses = [
            self.ultimate_strength,
            self.yield_strength,
            3 * (limit.normal or 0),
            5 * (limit.shear or 0),
            self.strain_life.strength if self.strain_life else None,
        ]
        curves = (curve.resolve(False, 0.0)[0] for curve in (self.shear_curve, self.curve) if curve)
        stated = next(filter(None, guesses), None) or next(
            (2 * c.stress_at(1e3) for c in curves), 0
        )
        return self.in_mpa(stated) if stated else STRONGEST_MPA

    def resistance(
        self,
        origin: str,
        rule: str = "handbook",
        factors: Factors | None = None,
        shear: bool = False,
    ) -> Resistance:
        """What a damage sum needs under a mean-stress rule, from `curve` or from `shear_curve`.

        `origin` names this material's file in an error.
        """
        curve, factors = self.shear_curve if shear else self.curve, factors or Factors()
        self.require_no_weld(origin)
        if curve is None:
            raise self.lacks("shear_curve" if shear else "curve", "A damage sum", origin)
        to_mpa = STRESS_UNITS[self.unit]
        law, tested = curve.resolve(
            rule in RULES_ON_TESTED_RATIOS, self.life_shift(factors.survival, origin)
        )
        scale = to_mpa * (factors.surface_factor or 1.0)
        table = tested.table.copy()
        table[:, 1:] += log2(scale)
        return Resistance(
            law.scaled(scale),
            tested._replace(table=table),
            MeanRule.named(rule, self._constant(rule, curve, origin)),
            self.in_mpa(self.yield_strength),
            self.in_mpa(self.ultimate_strength),
            float(factors.kf or 1),
            float(factors.residual_stress or 0),
        )

    def reversed_law(self, origin: str, user: str, factors: Factors | None, shear: bool) -> LifeLaw:
        """In fully reversed amplitude, from a curve that is stated for that load."""
        key = "shear_curve" if shear else "curve"
        self.require_no_weld(origin)
        if getattr(self, key) is None:
            raise self.lacks(key, user, origin)
        resistance = self.resistance(origin, "none", factors, shear)
        if resistance.tested.base:
            cause = f'the {key} of "{self.name}" is not for fully reversed load'
            raise InputError(origin, cause, "Give one at R = -1.")
        return resistance.law.scaled(1 / resistance.tested.per_amplitude)

    def require_no_weld(self, origin: str) -> None:
        if self.weld_curves:
            cause = f'"{self.name}" has the curve of a weld, which this analysis cannot apply'
            remedy = "Judge a weld with fatigue damage, spectral or loads --rainflow."
            raise InputError(origin, cause, remedy)

    def lacks(self, key: str, user: str, origin: str) -> InputError:
        """The error for a property that `user` needs."""
        remedy = f"{user} needs it. To add it to a library material: {{base: NAME, {key}: ...}}."
        return InputError(origin, f'the material "{self.name}" has no {key}', remedy)

    def sensitivity(self) -> tuple[float, str]:
        """M for a compressive mean, and where it comes from. A lower M is on the safe side."""
        if self.mean_stress_sensitivity is not None and self.estimated:
            return min(self.mean_stress_sensitivity, HIGHEST_ESTIMATE), "as estimated"
        if self.mean_stress_sensitivity is not None:
            return self.mean_stress_sensitivity, "as the material states"
        if self.ultimate_strength is None:
            return 0.0, "since the material has no ultimate_strength to estimate it from"
        if self.group:
            group, basis = self.group, f"estimated for {self.group}"
        elif ALUMINIUM_MODULUS[0] <= self.in_mpa(self.youngs_modulus) <= ALUMINIUM_MODULUS[1]:
            group, basis = "wrought-aluminium", "estimated for aluminium, by its youngs_modulus"
        else:
            group, basis = "steel", "the lowest estimate of any group, since none is stated"
        estimate = METAL_GROUPS[group].sensitivity(self.in_mpa(self.ultimate_strength))
        return min(estimate, HIGHEST_ESTIMATE), basis

    def _constant(self, rule: str, curve: Curve, origin: str) -> float:
        if rule == "swt-fkm":
            return self.sensitivity()[0]
        if rule not in _CONSTANTS:
            return 0.5 if rule == "swt" else 0.0
        key = _CONSTANTS[rule]
        value: float | None = getattr(self, key)
        if value is None and rule == "walker":
            value = getattr(curve, "exponent", None)
        if value is None:
            raise self.lacks(key, f"The mean-stress rule {rule}", origin)
        return value * STRESS_UNITS[self.unit] if key in STRESSES else value

    def life_shift(self, survival: float | None, origin: str) -> float:
        """How far log10 N lies below its median, if lives are log-normal."""
        if survival is None or survival == 0.5:
            return 0.0
        if self.scatter is None:
            raise self.lacks("scatter", "A probability of survival", origin)
        return NormalDist().inv_cdf(survival) * self.scatter
