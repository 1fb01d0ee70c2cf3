"""A welded detail as its code judges it: its curves with their factors, and its limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import inf, sqrt
from typing import Self

from fatigue_cli.model import weld_codes as codes
from fatigue_cli.model.curves.weld import WeldCurve
from fatigue_cli.model.material import Material
from fatigue_cli.model.resistance import LifeLaw, MeanRule, Resistance, Tested
from fatigue_cli.model.toes import Toe

_EN_RANGE_OVER_YIELD = 1.5


@dataclass(frozen=True)
class DesignCurve:
    """A stress range times `factor` enters the `law`."""

    stated: WeldCurve
    thickness: float | None
    exponent: float

    @classmethod
    def of(cls, curve: WeldCurve, toe: Toe | None) -> Self:
        """EN 1993-1-9 has a size effect only for some details, so its curve must ask for it."""
        of_toe = toe.thickness if toe and curve.code != "en1993" else None
        exponent = curve.exponent(toe is not None and toe.extrapolation.on_an_edge)
        return cls(curve, curve.thickness or of_toe, exponent)

    @property
    def thickness_factor(self) -> float:
        """A thin plate earns nothing."""
        return max((self.thickness or 0) / codes.REFERENCE_THICKNESS, 1.0) ** self.exponent

    @property
    def factor(self) -> float:
        return (self.stated.partial_factor or 1.0) * self.thickness_factor

    @cached_property
    def law(self) -> LifeLaw:
        return self.stated.law

    @property
    def harmless_up_to(self) -> float:
        """If no range at a point exceeds this, after the factors, none of them does damage."""
        if (self.stated.code, self.stated.kind) != ("en1993", "direct"):
            return 0.0
        return codes.en_constant_amplitude_limit(float(self.stated.detail))

    def resistance(self) -> Resistance:
        """For amplitudes about any mean. Its `kf` is the factor."""
        tested, no_rule = Tested.at_one_ratio(-1.0, "range"), MeanRule.named("none", 0.0)
        return Resistance(self.law, tested, no_rule, inf, inf, self.factor)


@dataclass(frozen=True)
class Weld:
    """It has a curve for `direct` stress, one for `shear`, or both.

    If it `has_axes`, its stresses come with x across the weld and y along it.
    """

    direct: DesignCurve | None
    shear: DesignCurve | None
    has_axes: bool
    toe: Toe | None
    yield_strength: float

    @classmethod
    def of(cls, material: Material, toe: Toe | None = None, has_axes: bool = False) -> Self | None:
        """None for parent metal. Shear along a known weld is never left out for want of a class."""
        curves = {curve.kind == "shear": curve for curve in material.weld_curves}
        if not curves:
            return None
        has_axes = has_axes or toe is not None
        if has_axes and True not in curves and curves[False].code != "dnv":
            curves[True] = curves[False].in_shear()
        direct, shear = (
            DesignCurve.of(curves[is_shear], toe) if is_shear in curves else None
            for is_shear in (False, True)
        )
        return cls(direct, shear, has_axes, toe, material.in_mpa(material.yield_strength))

    @property
    def main(self) -> DesignCurve:
        curve = self.direct or self.shear
        assert curve is not None
        return curve

    @property
    def code(self) -> str:
        return self.main.stated.code

    @property
    def allowed_damage(self) -> float:
        return min(curve.stated.allowed_damage for curve in (self.direct, self.shear) if curve)

    @property
    def stress(self) -> str:
        """Which stress it is judged by."""
        if self.main.stated.kind == "notch":
            return "effective-notch"
        return "hot-spot" if self.toe else "nominal"

    def widest_allowed(self, is_shear: bool) -> float:
        """The range beyond which its code no longer applies, before any factor."""
        if self.code != "en1993":
            return inf
        return _EN_RANGE_OVER_YIELD * self.yield_strength / (sqrt(3) if is_shear else 1)

    @property
    def widest_on_its_slope(self) -> float:
        """Above this factored range, IIW's curve of parent metal lies below that of the class."""
        curve = self.main.stated
        if (curve.code, curve.kind) != ("iiw", "direct") or curve.is_of_parent_metal:
            return inf
        parent = codes.CLASSES["iiw", curve.metal, "direct"][0]
        return sqrt(parent**5 / float(curve.detail) ** 3)

    def unverified(self) -> Iterator[str]:
        """What it uses that no public source was found for."""
        if self.code == "iiw" and self.direct and self.shear and self.has_axes:
            yield "that shear below 15% of the direct range is ignored"
        if self.shear and self.shear.stated.metal == "aluminium":
            yield "the classes of aluminium in shear"
        if self.code == "dnv" and self.has_axes:
            yield "the effective range"
        if self.toe and self.toe.rule.startswith("dnv"):
            yield f"the rule {self.toe.rule}"
        if self.stress == "effective-notch":
            yield "that notch stress takes no thickness factor"
