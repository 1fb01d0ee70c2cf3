"""Random loads on a model: their spectra, and the steps or modes that they drive."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.duty import Duty
from fatigue_cli.model.errors import suggest
from fatigue_cli.model.psd import INTERPOLATIONS
from fatigue_cli.model.schema import Mistake, Place, Positive, Section, one_of


class RandomLoad(Section):
    """`load` is the load that its step was solved for, or that its modal forces stand for.

    Its `channel` has the load's own name unless it is given. `psd` is a file of its own.
    """

    step: Annotated[int, Field(ge=1)] | None = None
    load: float = 1.0
    unit: str | None = None
    channel: str | None = None
    psd: str | None = None

    @model_validator(mode="after")
    def _is_a_load(self) -> Self:
        if self.load == 0:
            raise Mistake("load cannot be 0", "Give the load that was solved for.", ("load",))
        return self


class CrossSpectrum(Section):
    """One `coherence` and `phase` at all frequencies, or the columns of E[conj(A) B]."""

    between: tuple[str, str]
    coherence: Annotated[float, Field(ge=0, le=1)] | None = None
    phase: float | None = None
    real: str | None = None
    imaginary: str | None = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        constant = self.coherence is not None and self.real is None and self.imaginary is None
        tabled = self.real is not None and self.coherence is None and self.phase is None
        if not (constant or tabled):
            remedy = "Give coherence and perhaps phase, or the columns real and perhaps imaginary."
            raise Mistake("a cross-spectrum must have exactly one form", remedy)
        return self


class Mode(Section):
    """`forces` is its modal force under each load, with a modal mass of 1."""

    step: Annotated[int, Field(ge=1)]
    frequency: Annotated[float, Field(gt=0, le=1e9)]
    damping: float = Field(description="Give a share of critical damping, such as 0.02.")
    forces: Annotated[dict[str, float], Field(min_length=1)]

    @model_validator(mode="after")
    def _is_damped(self) -> Self:
        if not 1e-5 <= self.damping < 1:
            remedy = "It is a share of critical damping, from 1e-5 to below 1: 0.02 for 2%."
            raise Mistake(f"the damping is {self.damping:g}", remedy, ("damping",))
        return self


class Vibration(Duty):
    """`duration` is in seconds, with any scatter factor in it."""

    duration: Positive | None = None
    psd: str | None = None
    signal: str | None = None
    interpolation: Annotated[str, *one_of(INTERPOLATIONS, "interpolation")] | None = None
    loads: Annotated[dict[str, RandomLoad], Field(min_length=1)]
    cross_spectra: list[CrossSpectrum] = Field(default_factory=list)
    modes: list[Mode] = Field(default_factory=list)

    def _require_load(self, name: str, at: Place) -> None:
        if name not in self.loads:
            raise Mistake(f'the load "{name}" is not defined', suggest(name, self.loads), at)

    @model_validator(mode="after")
    def _is_within_limits(self) -> Self:
        limits.RANDOM_LOADS.validate(len(self.loads), ("loads",))
        limits.MODES.validate(len(self.modes), ("modes",))
        return self

    @model_validator(mode="after")
    def _loads_have_spectra(self) -> Self:
        has_psd = [load.psd is not None for load in self.loads.values()]
        if self.signal is None and self.psd is None and not all(has_psd):
            raise Mistake("a load has no spectrum", "Name a file as psd, or as signal.", ("loads",))
        if self.signal and (self.psd or any(has_psd) or self.cross_spectra or self.interpolation):
            remedy = "Remove psd, interpolation and cross_spectra."
            raise Mistake("a signal gives all spectra and cross-spectra", remedy, ("signal",))
        pairs: set[frozenset[str]] = set()
        for row, cross in enumerate(self.cross_spectra):
            at = ("cross_spectra", row, "between")
            for name in cross.between:
                self._require_load(name, at)
            if len(pair := frozenset(cross.between)) < 2 or pair in pairs:
                raise Mistake("this is no new pair of loads", "Give each pair once.", at)
            if cross.real is not None and self.psd is None:
                raise Mistake("there is no psd file to hold these columns", "Name one.", at)
            pairs.add(pair)
        return self

    @model_validator(mode="after")
    def _loads_drive_steps(self) -> Self:
        taken = {load.step for load in self.loads.values()}
        for row, mode in enumerate(self.modes):
            for name in mode.forces:
                self._require_load(name, ("modes", row, "forces", name))
            if mode.step in taken:
                cause = f"step {mode.step} is already a load case or a mode"
                raise Mistake(cause, "Each mode has a step of its own.", ("modes", row, "step"))
            taken.add(mode.step)
        for name, load in self.loads.items():
            if (load.step is None) != any(name in mode.forces for mode in self.modes):
                remedy = "Give it a step, or forces on modes, but not both."
                cause = f'the load "{name}" must drive either a step or modes'
                raise Mistake(cause, remedy, ("loads", name))
        return self
