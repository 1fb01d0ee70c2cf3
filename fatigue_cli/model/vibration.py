"""Random loads on a model: their spectra, and the steps or modes that they drive."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.duty import Duty
from fatigue_cli.model.excitation import THE_ONE_LOAD, Drive, Excitation
from fatigue_cli.model.psd import INTERPOLATIONS
from fatigue_cli.model.schema import Mistake, Positive, Section, one_of

_OF_ONE_LOAD = (*Drive.model_fields, "channel")


class RandomLoad(Drive):
    """Its `channel` has the load's own name unless it is given. `psd` is a file of its own."""

    load: float = 1.0
    channel: str | None = None
    psd: str | None = None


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


class RandomExcitation(Excitation):
    """Several loads stand under `loads`. The keys of a single one may stand here."""

    psd: str | None = None
    signal: str | None = None
    channel: str | None = None
    rate: Positive | None = Field(default=None, description="Of a signal with no time, in Hz.")
    interpolation: Annotated[str, *one_of(INTERPOLATIONS, "interpolation")] | None = None
    loads: Annotated[dict[str, RandomLoad], Field(min_length=1)] | None = None
    cross_spectra: list[CrossSpectrum] = Field(default_factory=list)

    @property
    def drives(self) -> dict[str, RandomLoad]:
        if self.loads is not None:
            return self.loads
        stated = {key: value for key in _OF_ONE_LOAD if (value := getattr(self, key)) is not None}
        return {THE_ONE_LOAD: RandomLoad.model_construct(**stated)}

    def place_of(self, name: str) -> tuple[str, ...]:
        return () if self.loads is None else ("loads", name)

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        limits.RANDOM_LOADS.validate(len(self.drives), ("loads",))
        for key in _OF_ONE_LOAD if self.loads else ():
            if key not in ("file", "solver_step") and getattr(self, key) is not None:
                raise Mistake(f"{key} is for one load", "State it on each of the loads.", (key,))
        if self.rate and not self.signal:
            raise Mistake("rate is for a signal", "Remove it.", ("rate",))
        return self

    @model_validator(mode="after")
    def _loads_have_spectra(self) -> Self:
        has_psd = [load.psd is not None for load in self.drives.values()]
        if self.signal is None and self.psd is None and not all(has_psd):
            raise Mistake("a load has no spectrum", "Name a file as psd, or as signal.", ("loads",))
        if self.signal and (self.psd or any(has_psd) or self.cross_spectra or self.interpolation):
            remedy = "Remove psd, interpolation and cross_spectra."
            raise Mistake("a signal gives all spectra and cross-spectra", remedy, ("signal",))
        pairs: set[frozenset[str]] = set()
        for row, cross in enumerate(self.cross_spectra):
            at = ("cross_spectra", row, "between")
            for name in cross.between:
                self.require_load(name, at)
            if len(pair := frozenset(cross.between)) < 2 or pair in pairs:
                raise Mistake("this is no new pair of loads", "Give each pair once.", at)
            if cross.real is not None and self.psd is None:
                raise Mistake("there is no psd file to hold these columns", "Name one.", at)
            pairs.add(pair)
        return self


class Vibration(RandomExcitation, Duty):
    """A file of random loads alone. `duration` is in seconds, with any scatter factor in it."""

    duration: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _is_no_spectrum(cls, typed: Any) -> Any:
        for key in ("load_cases", "random", "sweeps", "dwells") if isinstance(typed, dict) else ():
            if key in typed:
                remedy = "This is a spectrum: give it to fatigue damage."
                raise Mistake(f'unknown key "{key}"', remedy, (key,))
        return typed

    @model_validator(mode="after")
    def _has_no_load_cases(self) -> Self:
        for name, load in self.drives.items():
            if load.case:
                remedy = "Give its step, or make this an event of a spectrum."
                raise Mistake("this file has no load cases", remedy, (*self.place_of(name), "case"))
        return self
