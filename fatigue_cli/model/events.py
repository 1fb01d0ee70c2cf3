"""What happens to a part: cycles, sequences, measured loads and loads that turn."""

from os.path import basename
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from fatigue_cli.model.rules import GAP_RULES, RESIDUES
from fatigue_cli.model.schema import Mistake, NotNegative, Place, Positive, Section, one_of
from fatigue_cli.model.shaking import DERIVED, Dwell, Random, Sweep

Residue = Annotated[str, *one_of(RESIDUES, "treatment of the residue")]
GapRule = Annotated[str, *one_of(GAP_RULES, "treatment of gaps")]
Channels = Annotated[dict[str, str], Field(min_length=1)]
_COUNT = "Say how often it occurs in a sub-block."


class Cycle(Section):
    """From one load case to another, and back."""

    kind: ClassVar = "cycle"
    name: str | None = None
    between: tuple[str, str] = Field(description="Name two load cases: between: [a, b].")
    count: NotNegative = Field(description=_COUNT)
    occurrences: NotNegative | None = Field(default=None, description=DERIVED)

    @property
    def title(self) -> str:
        return self.name or " / ".join(self.between)

    def uses(self) -> dict[Place, str]:
        """Its load cases, by where they are named."""
        return {("between", side): name for side, name in enumerate(self.between)}


class Sequence(Section):
    """Load cases in order, such as a flight. It is counted by rainflow at every point."""

    kind: ClassVar = "sequence"
    name: str | None = None
    steps: list[str] = Field(min_length=2, description="List load cases in order: steps: [a, b].")
    count: NotNegative = Field(description=_COUNT)
    residue: Residue = "repeat"
    occurrences: NotNegative | None = Field(default=None, description=DERIVED)

    @property
    def title(self) -> str:
        shown = [*self.steps[:3], "..."] if len(self.steps) > 3 else self.steps
        return self.name or " / ".join(shown)

    def uses(self) -> dict[Place, str]:
        return {("steps", row): name for row, name in enumerate(self.steps)}


class Piecewise(Section):
    """For a part whose stress is not in proportion to a channel, as where a gap closes.

    Either each sign scales a load case of its own, or the stress is interpolated between `levels`:
    the load case at each of several values.
    """

    positive: str | None = None
    negative: str | None = None
    levels: Annotated[dict[float, str], Field(min_length=2)] | None = None

    def uses(self) -> dict[Place, str]:
        if self.levels:
            return {("levels", str(value)): self.levels[value] for value in sorted(self.levels)}
        return {("negative",): self.negative or "", ("positive",): self.positive or ""}

    @field_validator("levels", mode="wrap")
    @classmethod
    def _levels_differ(cls, typed: Any, validate: Any) -> Any:
        if len(levels := validate(typed)) < len(typed):
            raise Mistake("a level is given twice", "Keep one.")
        return levels

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        signs = [case is not None for case in (self.positive, self.negative)]
        if signs != [self.levels is None] * 2:
            remedy = "Give both positive and negative, of which one may be zero; or give levels."
            raise Mistake("a channel must have exactly one form", remedy)
        return self


def _case_or_piecewise(typed: Any) -> Any:
    if isinstance(typed, list):
        remedy = "For one case to each sign, write {positive: pull, negative: push}."
        raise Mistake("a channel takes no list of load cases", remedy)
    return Piecewise.model_validate(typed) if isinstance(typed, dict) else typed


class History(Section):
    """Measured channels that scale load cases. It is counted by rainflow at every point."""

    kind: ClassVar = "history"
    name: str | None = None
    file: str = Field(description="Name a table or an RPC III file, relative to the spectrum.")
    channels: dict[str, Annotated[str | Piecewise, BeforeValidator(_case_or_piecewise)]] = Field(
        min_length=1, description="Give each channel its load case: {Fz: vertical}."
    )
    through_levels: bool | None = Field(
        default=None, description="Whether to add a sample wherever a channel passes a level."
    )
    steady: str | None = Field(default=None, description="A load case that acts throughout.")
    gaps: GapRule | None = Field(
        default=None, description="With split, each stretch between gaps is counted by itself."
    )
    count: NotNegative = Field(description=_COUNT)
    residue: Residue = "repeat"
    occurrences: NotNegative | None = Field(default=None, description=DERIVED)

    @property
    def title(self) -> str:
        return self.name or basename(self.file)

    def uses(self) -> dict[Place, str]:
        uses: dict[Place, str] = {}
        for channel, scaled in self.channels.items():
            cases = {(): scaled} if isinstance(scaled, str) else scaled.uses()
            uses |= {("channels", channel, *place): case for place, case in cases.items()}
        return uses | ({} if self.steady is None else {("steady",): self.steady})

    @model_validator(mode="after")
    def _has_levels(self) -> Self:
        if self.through_levels and all(isinstance(one, str) for one in self.channels.values()):
            cause = "no channel has levels, or a case for each sign"
            raise Mistake(cause, "Remove through_levels.", ("through_levels",))
        return self


class Rotation(Section):
    """A load that turns against the part, as bending does in a shaft.

    `cosine` and `sine` are that load at 0 and at 90 degrees. `count` is in revolutions.
    """

    kind: ClassVar = "rotation"
    name: str | None = None
    cosine: str = Field(description="Name the load case of the turning load at 0 degrees.")
    sine: str = Field(description="Name the load case of the turning load at 90 degrees.")
    amplitude: Positive | None = Field(
        default=None, description="The size of the turning load, if not that of its load cases."
    )
    steady: str | None = Field(default=None, description="A load case that acts throughout.")
    count: NotNegative | None = None
    rpm: Positive | None = None
    hours: NotNegative | None = None
    occurrences: NotNegative | None = Field(default=None, description=DERIVED)

    @property
    def title(self) -> str:
        return self.name or f"{self.cosine} / {self.sine}, turning"

    def uses(self) -> dict[Place, str]:
        uses: dict[Place, str] = {("cosine",): self.cosine, ("sine",): self.sine}
        return uses | ({} if self.steady is None else {("steady",): self.steady})

    @model_validator(mode="before")
    @classmethod
    def _speed_has_a_unit(cls, typed: Any) -> Any:
        if isinstance(typed, dict) and "speed" in typed:
            raise Mistake("speed has no unit", "Give it as rpm, beside hours.", ("speed",))
        return typed

    @model_validator(mode="after")
    def _turns(self) -> Self:
        if [self.rpm is None, self.hours is None] != [self.count is not None] * 2:
            remedy = "Give either count, in revolutions, or both rpm and hours."
            raise Mistake("a rotation needs one number of revolutions", remedy)
        if self.cosine == self.sine:
            remedy = "Solve the same load again, a quarter turn on."
            raise Mistake("cosine and sine are one load case, so nothing turns", remedy, ("sine",))
        return self


Event = Cycle | Sequence | History | Rotation | Dwell | Sweep | Random
EVENT_LISTS = ("cycles", "sequences", "histories", "rotations", "dwells", "sweeps", "random")
"""The keys of a spectrum that hold events, in the order in which events are numbered."""


def count_of(event: Event) -> float:
    """How often it occurs in a sub-block."""
    if isinstance(event, Rotation) and event.count is None:
        return 60 * (event.rpm or 0.0) * (event.hours or 0.0)
    return event.count or 0.0
