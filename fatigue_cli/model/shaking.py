"""The events of a spectrum that vibrate: a sine dwell, a sine sweep, and a random load."""

import re
from itertools import pairwise
from math import log
from os.path import basename
from typing import Annotated, ClassVar, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.excitation import Excitation, Number
from fatigue_cli.model.load_units import ACCELERATIONS
from fatigue_cli.model.schema import Mistake, NotNegative, Place, Section, listed
from fatigue_cli.model.vibration import RandomExcitation

DERIVED = "Derived from count and life. It is accepted so that the JSON of loads reads back."
SECONDS_AN_HOUR = 3600.0
_RATE = re.compile(r"([\d.]+(?:e[-+]?\d+)?) *(oct|dec|hz)(?:aves?|ades?)? */ *(s|sec|min)")
_SPANS = {"oct": log(2), "dec": log(10), "hz": 1.0}

Frequency = Annotated[float, Field(ge=1e-6, le=1e9)]
Amplitude = Annotated[float, Field(gt=0, le=1e30)]
Duration = Annotated[float, Field(gt=0, le=1e15)]


class Shaking(Excitation):
    """It occurs `count` times in a sub-block."""

    name: str | None = None
    count: NotNegative = 1.0
    occurrences: NotNegative | None = Field(default=None, description=DERIVED)

    def uses(self) -> dict[Place, str]:
        cases = ((self.place_of(name), drive.case) for name, drive in self.drives.items())
        return {(*place, "case"): case for place, case in cases if case}


class Lasting(Section):
    hours: Duration | None = None
    seconds: Duration | None = None

    @property
    def duration(self) -> float:
        """In seconds."""
        return self.seconds or SECONDS_AN_HOUR * (self.hours or 0.0)

    @model_validator(mode="after")
    def _has_a_duration(self) -> Self:
        if (self.hours is None) == (self.seconds is None):
            raise Mistake("it needs one duration", "Give either hours or seconds.")
        return self


class Sine(Shaking):
    """Its amplitude is in its `unit`."""

    steady: str | None = Field(default=None, description="A load case that acts throughout.")

    def uses(self) -> dict[Place, str]:
        return super().uses() | ({} if self.steady is None else {("steady",): self.steady})

    @model_validator(mode="after")
    def _has_a_unit(self) -> Self:
        if self.base and self.unit is None:
            remedy = f"Add unit, one of: {', '.join(ACCELERATIONS)}."
            raise Mistake("the amplitude of the base has no unit", remedy, ("amplitude",))
        return self


class Dwell(Sine, Lasting):
    """A sine wave of one `frequency` in Hz, or at the natural frequency of a `mode`."""

    kind: ClassVar = "dwell"
    frequency: Frequency | None = None
    mode: Number | None = None
    amplitude: Amplitude

    @property
    def title(self) -> str:
        at = f"mode {self.mode}" if self.mode else f"{self.frequency:g} Hz"
        return self.name or f"Dwell at {at}"

    @model_validator(mode="after")
    def _has_one_frequency(self) -> Self:
        if (self.frequency is None) == (self.mode is None):
            raise Mistake("a dwell needs one frequency", "Give either frequency, in Hz, or mode.")
        if self.mode and self.ways not in ([], ["base"]):
            raise Mistake("this load drives no modes", "Give the frequency.", ("mode",))
        return self


class SweepRate(NamedTuple):
    """How far it moves in a second: in Hz, or if it `is_logarithmic` in the natural log of that."""

    a_second: float
    is_logarithmic: bool


def sweep_rate(typed: str) -> SweepRate:
    match = _RATE.fullmatch(typed.strip().lower())
    if not match or match[1].count(".") > 1 or not 1e-12 < float(f"0{match[1]}") < 1e12:
        remedy = "Write it as in 1 octave/min, 0.5 decade/min or 2 Hz/s."
        raise Mistake(f'"{typed}" is no rate of a sweep', remedy)
    seconds = 60 if match[3] == "min" else 1
    return SweepRate(float(f"0{match[1]}") * _SPANS[match[2]] / seconds, match[2] != "hz")


def _checked_rate(typed: str) -> str:
    sweep_rate(typed)
    return typed


class Sweep(Sine):
    """One pass through the `frequencies`, in Hz. Up and down again is a count of 2.

    The `amplitude` is one for all, or one for each frequency, joined on log-log axes.
    """

    kind: ClassVar = "sweep"
    frequencies: list[Frequency] = Field(
        min_length=2, description="Give its two ends in Hz: frequencies: [40, 160]."
    )
    amplitude: Annotated[list[Amplitude], BeforeValidator(listed), Field(min_length=1)]
    rate: Annotated[str, AfterValidator(_checked_rate)] = Field(
        description="Give it with its unit: 1 octave/min, or 2 Hz/s."
    )

    @property
    def title(self) -> str:
        return self.name or f"Sweep from {self.frequencies[0]:g} to {self.frequencies[-1]:g} Hz"

    @property
    def profile(self) -> list[tuple[float, float]]:
        """Each frequency with its amplitude, rising."""
        amplitudes = self.amplitude * (len(self.frequencies) // len(self.amplitude))
        return sorted(zip(self.frequencies, amplitudes, strict=True))

    @model_validator(mode="after")
    def _goes_one_way(self) -> Self:
        limits.BREAKPOINTS.validate(len(self.frequencies), ("frequencies",))
        steps = [after - before for before, after in pairwise(self.frequencies)]
        if min(steps) <= 0 <= max(steps):
            remedy = "List them in one direction. For a sweep up and down, give count: 2."
            raise Mistake("the frequencies neither rise nor fall", remedy, ("frequencies",))
        if len(self.amplitude) not in (1, len(self.frequencies)):
            cause = (
                f"it has {len(self.amplitude)} amplitudes for {len(self.frequencies)} frequencies"
            )
            raise Mistake(cause, "Give one for all, or one for each.", ("amplitude",))
        return self


class Random(RandomExcitation, Shaking, Lasting):
    """A stationary, Gaussian load."""

    kind: ClassVar = "random"

    @property
    def title(self) -> str:
        files = (self.psd, self.signal, *(load.psd for load in self.drives.values()))
        return self.name or basename(next(filter(None, files)))
