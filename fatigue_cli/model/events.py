"""What happens to a part: cycles between two load cases, sequences of them, and measured loads."""

from os.path import basename
from typing import Annotated, ClassVar

from pydantic import Field

from fatigue_cli.model.rules import GAP_RULES, RESIDUES
from fatigue_cli.model.schema import NotNegative, Place, Section, one_of

Residue = Annotated[str, *one_of(RESIDUES, "treatment of the residue")]
GapRule = Annotated[str, *one_of(GAP_RULES, "treatment of gaps")]
Channels = Annotated[dict[str, str], Field(min_length=1)]
_COUNT = "Say how often it occurs in a sub-block."
_DERIVED = "Derived from count and life. It is accepted so that the JSON of loads reads back."


class Cycle(Section):
    """From one load case to another, and back."""

    kind: ClassVar = "cycle"
    name: str | None = None
    between: tuple[str, str] = Field(description="Name two load cases: between: [a, b].")
    count: NotNegative = Field(description=_COUNT)
    occurrences: NotNegative | None = Field(default=None, description=_DERIVED)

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
    occurrences: NotNegative | None = Field(default=None, description=_DERIVED)

    @property
    def title(self) -> str:
        shown = [*self.steps[:3], "..."] if len(self.steps) > 3 else self.steps
        return self.name or " / ".join(shown)

    def uses(self) -> dict[Place, str]:
        return {("steps", row): name for row, name in enumerate(self.steps)}


class History(Section):
    """Measured channels that scale load cases. It is counted by rainflow at every point."""

    kind: ClassVar = "history"
    name: str | None = None
    file: str = Field(description="Name a table or an RPC III file, relative to the spectrum.")
    channels: Channels = Field(description="Give each channel its load case: {Fz: vertical}.")
    steady: str | None = Field(default=None, description="A load case that acts throughout.")
    gaps: GapRule | None = Field(
        default=None, description="With split, each stretch between gaps is counted by itself."
    )
    count: NotNegative = Field(description=_COUNT)
    residue: Residue = "repeat"
    occurrences: NotNegative | None = Field(default=None, description=_DERIVED)

    @property
    def title(self) -> str:
        return self.name or basename(self.file)

    def uses(self) -> dict[Place, str]:
        uses: dict[Place, str] = {("channels", key): name for key, name in self.channels.items()}
        return uses | ({} if self.steady is None else {("steady",): self.steady})


Event = Cycle | Sequence | History
EVENT_LISTS = ("cycles", "sequences", "histories")
"""The keys of a spectrum that hold events, in the order in which events are numbered."""
