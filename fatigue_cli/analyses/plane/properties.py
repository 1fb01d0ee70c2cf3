"""What a criterion or a method takes from a material, or why it cannot."""

from dataclasses import dataclass
from math import inf

from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.methods.plane.blended_curve import BlendedCurve
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
from fatigue_cli.methods.plane.cycle import Criterion, Strength
from fatigue_cli.methods.plane.strengths import Curves, Limits
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.material import FatigueLimit, Material
from fatigue_cli.model.resistance import LifeLaw
from fatigue_cli.model.units import STRONGEST_MPA

USUAL_REFERENCE_LIFE = 2e6
_KEYS = {
    "normal": "fatigue_limit: normal",
    "shear": "fatigue_limit: shear",
    "ultimate": "ultimate_strength",
}
_TYPED_RATIO = 1e-3
"""t = 0.577 f is meant to be f / sqrt 3."""


@dataclass(frozen=True)
class Properties:
    """A zone's material under its factors, in MPa. `notch` is Kf in tension and in torsion."""

    zone: Zone
    notch: tuple[float, float]

    @property
    def material(self) -> Material:
        return self.zone.material

    @property
    def origin(self) -> str:
        return self.zone.origin

    @property
    def limits(self) -> Limits:
        """Infinite where the material states none."""
        stated = self.material.fatigue_limit or FatigueLimit()
        surface = self.zone.factors.surface_factor or 1.0
        f, t = (surface * self.material.in_mpa(limit) for limit in (stated.normal, stated.shear))
        return Limits(f, t, self.zone.ultimate_strength)

    @property
    def reference_life(self) -> float:
        """Where the blended curve takes its strengths: at the shear curve's knee or own point."""
        curve = self.material.shear_curve
        stated = getattr(curve, "knee_cycles", None) or getattr(curve, "cycles", None)
        return stated if isinstance(stated, float) else USUAL_REFERENCE_LIFE

    def strength(self, criterion: Criterion, with_life: bool) -> Strength:
        limits, user = self.limits, f"The criterion {criterion.title}"
        for key in criterion.needs:
            if getattr(limits, key) == inf:
                raise self._lacks(_KEYS[key], user)
            if getattr(limits, key) > STRONGEST_MPA:
                cause = f"{_KEYS[key]} is {getattr(limits, key):g} MPa, beyond any material"
                raise InputError(self.origin, cause, "State its unit, as in unit: Pa.")
        if criterion.nominal:
            limits = Limits(limits.normal / self.notch[0], limits.shear / self.notch[1])
        if criterion.ratios:
            self._require_ratio(limits, criterion.ratios, criterion.why, user, "fatigue limits")
        if not with_life:
            return Strength(limits)
        torsion, tension = self._law(True, user), self._law(False, user)
        curves = Curves(tension.stresses_at, torsion.stresses_at, limits.ultimate)
        return Strength(limits, curves, self._blended(criterion.ratios, criterion.why, user))

    def shear_curve(self, method: Method, blended: bool) -> ShearCurve:
        law = self._law(True, f"The method {method.title}")
        if not blended:
            return ShearCurve(law)
        user = "Unless --curve shear ignores the normal stress, this method"
        return ShearCurve(law, self._blended(method.ratios, method.why, user))

    def _blended(self, ratios: tuple[float, float] | None, why: str, user: str) -> BlendedCurve:
        life = self.reference_life
        curve = BlendedCurve.of(self._law(True, user), self._law(False, user), life)
        if max(curve.torsion_slope, curve.tension_slope) == inf:
            cause = f"a curve is level from {life / 100:g} to {life:g} cycles, so it has no slope"
            raise InputError(self.origin, cause, "State shear_curve at a life above both knees.")
        if ratios:
            self._require_ratio(curve.reference, ratios, why, user, f"curves at {life:g} cycles")
        return curve

    def _law(self, shear: bool, user: str) -> LifeLaw:
        return self.material.reversed_law(self.origin, user, self.zone.factors, shear)

    def _require_ratio(
        self, limits: Limits, ratios: tuple[float, float], why: str, user: str, of: str
    ) -> None:
        ratio, (low, high) = limits.shear / limits.normal, ratios
        if not low - _TYPED_RATIO <= ratio <= high + 1e-12:
            span = f"from {low:.3g} to {high:.3g}" if low else f"up to {high:.3g}"
            raise InputError(
                self.origin,
                f'the {of} of "{self.material.name}" have t/f = {limits.shear:.4g}/'
                f"{limits.normal:.4g} = {ratio:.3f}",
                f"{user} holds for t/f {span}: {why}.",
            )

    def _lacks(self, key: str, user: str) -> InputError:
        if key == "ultimate_strength":
            return self.material.lacks(key, user, self.origin)
        cause = f'the material "{self.material.name}" has no {key.replace(": ", ".")}'
        remedy = f"{user} needs it. Add fatigue_limit: {{normal: f, shear: t}}, as amplitudes."
        return InputError(self.origin, cause, remedy)
