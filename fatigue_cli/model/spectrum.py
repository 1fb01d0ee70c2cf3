"""A load spectrum: named load cases, the events made of them, and how often they occur."""

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from math import isclose
from typing import Any, Self

from pydantic import Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.duty import Duty
from fatigue_cli.model.errors import suggest
from fatigue_cli.model.events import (
    EVENT_LISTS,
    Cycle,
    Event,
    History,
    Rotation,
    Sequence,
    count_of,
)
from fatigue_cli.model.load_case import ZERO, CaseOrZero, LoadCase, Solved
from fatigue_cli.model.schema import (
    Mistake,
    Place,
    Positive,
    Section,
)
from fatigue_cli.model.shaking import Dwell, Random, Shaking, Sweep

MOST_OCCURRENCES = 1e30


class Life(Section):
    sub_blocks: Positive = 1.0
    blocks: Positive = 1.0
    scatter_factor: Positive = 1.0


class Spectrum(Duty):
    """The last four keys are accepted, and dropped, so that the JSON of `loads` reads back."""

    life: Life = Field(default_factory=Life)
    load_cases: dict[str, CaseOrZero] = Field(default_factory=dict)
    cycles: list[Cycle] = Field(default_factory=list)
    sequences: list[Sequence] | None = None
    histories: list[History] | None = None
    rotations: list[Rotation] | None = None
    dwells: list[Dwell] | None = None
    sweeps: list[Sweep] | None = None
    random: list[Random] | None = None
    failed_by: list[str] = Field(default_factory=list, exclude=True)
    findings: list[Any] = Field(default_factory=list, exclude=True)
    notes: list[str] = Field(default_factory=list, exclude=True)
    warnings: list[str] = Field(default_factory=list, exclude=True)

    def events(self) -> list[Event]:
        """In the order in which they are numbered, from 1."""
        return [event for key in EVENT_LISTS for event in getattr(self, key) or ()]

    def place_of(self, event: Event) -> Place:
        """In the file."""
        listed = ((key, enumerate(getattr(self, key) or ())) for key in EVENT_LISTS)
        return next((key, row) for key, rows in listed for row, one in rows if one is event)

    def occurrences(self, event: Event) -> float:
        life = self.life
        return count_of(event) * life.sub_blocks * life.blocks * life.scatter_factor

    def factors(self) -> dict[str, dict[Solved, float]]:
        """Every load case as a sum of factors times solved steps."""
        sums: dict[str, dict[Solved, float]] = {ZERO: {}}
        terms = 0
        for name in self._parts_first():
            case = self.load_cases.get(name)
            total: dict[Solved, float] = defaultdict(float)
            if isinstance(case, LoadCase):
                if case.combine is None:
                    total[case.solved] = 1.0
                for part, load in (case.combine or {}).items():
                    limits.COMBINED_TERMS.require(terms := terms + len(sums[part]), "the spectrum")
                    its_load = self.load_of(part)
                    for solved, factor in sums[part].items():
                        total[solved] += factor * load / its_load
            sums[name] = dict(total)
        return sums

    def unused_cases(self) -> list[str]:
        """Load cases that no event reaches, directly or through a combination."""
        used = {name for event in self.events() for name in event.uses().values()}
        for name in reversed(self._parts_first()):
            if name in used:
                used.update(self._parts_of(name))
        return [name for name in self.load_cases if name not in used]

    def load_of(self, name: str) -> float:
        case = self.load_cases.get(name)
        return case.load if isinstance(case, LoadCase) else 1.0

    def unit_of(self, name: str) -> str | None:
        case = self.load_cases.get(name)
        return case.unit if isinstance(case, LoadCase) else None

    def _parts_of(self, name: str) -> list[str]:
        case = self.load_cases.get(name)
        return list(case.combine or ()) if isinstance(case, LoadCase) else []

    def _parts_first(self) -> list[str]:
        parts = {name: self._parts_of(name) for name in self.load_cases}
        return list(TopologicalSorter(parts).static_order())

    def _require_case(self, name: str, user: str, at: Place) -> None:
        if name not in self.load_cases and name != ZERO:
            cause = f'{user} uses load case "{name}", which is not defined'
            raise Mistake(cause, suggest(name, self.load_cases), at)

    @model_validator(mode="before")
    @classmethod
    def _is_no_file_of_random_loads(cls, typed: Any) -> Any:
        for key in ("psd", "signal", "loads") if isinstance(typed, dict) else ():
            if key in typed:
                remedy = "Give this file to fatigue spectral, or make it an event under random."
                raise Mistake(f'unknown key "{key}"', remedy, (key,))
        return typed

    @model_validator(mode="after")
    def _is_within_limits(self) -> Self:
        limits.LOAD_CASES.validate(len(self.load_cases), ("load_cases",))
        limits.EVENTS.validate(len(self.events()))
        limits.HISTORIES.validate(len(self.histories or ()), ("histories",))
        limits.SHAKINGS.validate(sum(isinstance(one, Shaking | Rotation) for one in self.events()))
        for row, history in enumerate(self.histories or ()):
            limits.CHANNELS.validate(len(history.channels), ("histories", row, "channels"))
        return self

    @model_validator(mode="after")
    def _cases_resolve(self) -> Self:
        for name in self.load_cases:
            for part in self._parts_of(name):
                self._require_case(part, f'"{name}"', ("load_cases", name, "combine", part))
        try:
            self._parts_first()
        except CycleError as error:
            loop = error.args[1][::-1]
            raise Mistake(
                f"load cases are combined in a loop: {' -> '.join(loop)}",
                "Build each one from solved steps.",
                ("load_cases", loop[0]),
            ) from None
        return self

    @model_validator(mode="after")
    def _events_resolve(self) -> Self:
        for key in EVENT_LISTS:
            for row, event in enumerate(getattr(self, key) or ()):
                self._check_event(event, f"{event.kind} {row + 1}", (key, row))
        if not any(self.occurrences(event) for event in self.events()):
            remedy = "Give cycles or other events, and one of them a count above 0."
            raise Mistake("no cycle ever occurs", remedy, ("cycles",))
        return self

    def _check_event(self, event: Event, which: str, at: Place) -> None:
        for place, name in event.uses().items():
            self._require_case(name, which, (*at, *place))
        occurrences = self.occurrences(event)
        if not occurrences <= MOST_OCCURRENCES:
            cause = f"{which} occurs more than {MOST_OCCURRENCES:g} times"
            raise Mistake(cause, "Check its count, and life.", (*at, "count"))
        if event.occurrences is not None and not isclose(event.occurrences, occurrences):
            raise Mistake(
                f"{which} states {event.occurrences:.12g} occurrences, "
                f"but its count and the life give {occurrences:.12g}",
                "Remove occurrences: it is derived.",
                (*at, "occurrences"),
            )
