"""How a stress departs from the Gaussian: as stated, or as measured."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from fatigue_cli.methods.spectral import corrections
from fatigue_cli.methods.spectral.mean_damage import MeanDamage
from fatigue_cli.methods.spectral.transform import (
    RISES_WITHIN,
    Shape,
    Transform,
    from_moments,
    from_polynomial,
    from_samples,
    shape_of,
)
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError

_OF_KURTOSIS = "Kurtosis is 3 for a Gaussian stress: add 3 to an excess kurtosis."


@dataclass(frozen=True)
class Distribution:
    """`origin` is `hermite`, `polynomial` or `signal`."""

    origin: str
    shape: Shape
    transform: Transform

    @classmethod
    def measured(cls, signal: Floats) -> Self:
        return cls("signal", shape_of(signal), from_samples(signal))

    @classmethod
    def stated(
        cls,
        skewness: float | None,
        kurtosis: float | None,
        polynomial: Sequence[float] | None,
        where: str,
    ) -> Self | None:
        """None if nothing is stated."""
        if polynomial is not None:
            if (skewness, kurtosis) != (None, None):
                raise InputError(
                    where, "a polynomial has moments of its own", "Give one of the two."
                )
            if (transform := from_polynomial(polynomial)) is None:
                cause = (
                    f"the polynomial does not rise from x = -{RISES_WITHIN:g} to {RISES_WITHIN:g}"
                )
                raise InputError(
                    where, cause, "List c1, c2, ... of c1 x + c2 x^2 + ..., with no c0."
                )
            return cls("polynomial", transform.shape, transform)
        if (skewness, kurtosis) == (None, None):
            return None
        skewness, kurtosis = skewness or 0.0, 3.0 if kurtosis is None else kurtosis
        moments = f"a skewness of {skewness:g} with a kurtosis of {kurtosis:g}"
        if kurtosis < 1 + skewness * skewness:
            raise InputError(where, f"no stress has {moments}", _OF_KURTOSIS)
        if kurtosis > 100 or (transform := from_moments(skewness, kurtosis)) is None:
            remedy = f"Give a polynomial or the signal itself. {_OF_KURTOSIS}"
            raise InputError(where, f"{moments} is outside the Hermite model's range", remedy)
        return cls("hermite", Shape(skewness, kurtosis, transform.shape.lambda22), transform)

    def times(self, factor: float) -> Self:
        """That of the stress times a factor. A negative one turns its skewness."""
        if factor >= 0:
            return self
        shape = self.shape._replace(skewness=-self.shape.skewness)
        return replace(self, shape=shape, transform=self.transform.mirrored())

    def objection(self, correction: str) -> str | None:
        """Why a correction does not hold, if it does not."""
        if correction in corrections.KURTOSIS_RANGES:
            (low, high), kurtosis = corrections.KURTOSIS_RANGES[correction], self.shape.kurtosis
            if not low <= kurtosis <= high:
                return f"a kurtosis of {kurtosis:.4g} is outside its range, {low:g} to {high:g}"
        return None

    def require(self, correction: str) -> None:
        if objection := self.objection(correction):
            remedy = f"Use sarkani or lutes. {_OF_KURTOSIS}"
            raise InputError(f"--correction {correction}", objection, remedy)

    def equivalent_rms(self, correction: str, rms: Floats, curve: MeanDamage) -> Floats:
        """Of the Gaussian stress that does as much damage. Lutes's needs a simulation instead."""
        if correction in corrections.LOG_GAMMAS:
            return corrections.by_formula(correction, rms, self.shape, curve)
        return corrections.sarkani(rms, self.transform, curve)
