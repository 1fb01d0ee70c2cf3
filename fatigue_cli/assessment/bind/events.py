"""A spectrum's events as loads on the steps of the exports."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from fatigue_cli.assessment.bind.load_cases import bind_load_cases
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.histories import history_loads
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.methods.plane import loading as plane
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.events import Cycle, Event, History
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.spectrum import Life


@dataclass(frozen=True)
class BoundEvent:
    """An event that occurs. `number` counts through the cycles, sequences and histories.

    Each stretch of a history with gaps is an event. `cases` are the rows of LoadCases.weights that
    it uses, by name. With `repeats`, it starts again where it ends, as a cycle always does.
    """

    number: int
    stated: Event
    occurrences: float
    repeats: bool
    cases: dict[str, int]
    loading: Loading = field(repr=False)
    bound_steps: int

    @property
    def channels(self) -> Floats:
        """(samples, bound steps). Times LoadCases.read(rows), they give the stress in MPa."""
        channels = np.zeros((self.loading.samples, self.bound_steps))
        channels[:, self.loading.steps] = self.loading.in_order(self.loading.loads).T
        return channels

    @cached_property
    def path(self) -> plane.Loading:
        """As the multiaxial methods take it."""
        return plane.Loading(
            self.stated.title, self.channels, self.occurrences, self.repeats, self.number
        )


@dataclass(frozen=True)
class SpectrumLoads(OrderedLoads):
    """Every event with a count above 0. The load cases of the cycles have the first rows."""

    events: Sequence[BoundEvent]
    life: Life

    @cached_property
    def pairs(self) -> Integers:
        """(cycles, 2): the rows of the two load cases of each cycle. Those events come first."""
        cycles = (event for event in self.events if isinstance(event.stated, Cycle))
        rows = [[event.cases[name] for name in event.stated.uses().values()] for event in cycles]
        return np.array(rows, np.int64).reshape(-1, 2)

    @property
    def samples(self) -> int:
        return sum(event.loading.samples for event in self.events)

    @property
    def most_cycles(self) -> float:
        return sum(event.occurrences * event.loading.samples / 2 for event in self.events)

    @cached_property
    def loadings(self) -> Sequence[plane.Loading]:
        return [event.path for event in self.events]


def bind_events(
    file: SpectrumFile, exports: Sequence[str], options: ExportOptions, run: Run
) -> SpectrumLoads:
    spectrum = file.duty
    events = {n: e for n, e in enumerate(spectrum.events(), 1) if spectrum.occurrences(e)}
    measured = {
        n: history_loads(e, file, run.sources) for n, e in events.items() if isinstance(e, History)
    }
    names = list(dict.fromkeys(name for e in events.values() for name in e.uses().values()))
    cases = bind_load_cases(names, file, exports, options, run)
    row_of, bound, added = {name: row for row, name in enumerate(names)}, [], 0
    for number, event in events.items():
        used = {name: row_of[name] for name in event.uses().values()}
        rows = [row_of[name] for name in event.uses().values()]
        samples = sum(one.shape[1] for one in measured.get(number, ())) or len(rows)
        limits.SIGNAL_VALUES.require(samples * len(cases.steps), f'the event "{event.title}"')
        if number in measured:
            stretches = measured.pop(number)
            loadings = [Loading.of_channels(cases.weights, rows, one) for one in stretches]
        else:
            loadings = [Loading.of_cases(cases.weights, rows)]
        repeats = isinstance(event, Cycle) or event.residue == "repeat"
        occurrences, steps = spectrum.occurrences(event), len(cases.steps)
        for k, loading in enumerate(loadings):
            stated = event
            if len(loadings) > 1:
                stated = event.model_copy(update={"name": f"{event.title}, stretch {k + 1}"})
            event_number = number + added + k
            bound.append(
                BoundEvent(event_number, stated, occurrences, repeats, used, loading, steps)
            )
        added += len(loadings) - 1
    return SpectrumLoads(cases, bound, spectrum.life)
