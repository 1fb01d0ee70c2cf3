"""A spectrum's events as loads on the steps of the exports."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from typing import ClassVar, NamedTuple

import numpy as np

from fatigue_cli.assessment.bind import step_doubts
from fatigue_cli.assessment.bind.load_cases import LoadCases, Sum, bind_columns, locate_cases
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.states import Exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.histories import history_loads
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.methods.long_signed_stress import Channels
from fatigue_cli.methods.plane import loading as plane
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import Cycle, Event, History, Rotation
from fatigue_cli.model.events import Sequence as EventSequence
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.result import Json
from fatigue_cli.model.shaking import Random, Shaking, Sweep
from fatigue_cli.model.spectrum import Life, Spectrum

_SHAKING = "fatigue_cli.assessment.bind.shaking"
"""By its name, since it loads scipy."""
SAMPLES_A_TURN = 360


class SineWave(NamedTuple):
    """The stress steady + cosine cos(a) + sine sin(a), for so many `turns` in one occurrence."""

    cosine: Sum
    sine: Sum
    steady: Sum
    turns: float = 1.0
    frequency: float | None = None


@dataclass(frozen=True)
class BoundEvent:
    """An event that occurs. `number` counts through all the spectrum's lists of events.

    Each stretch of a history with gaps is an event. `cases` are the rows of LoadCases.weights that
    it uses, by name. With `repeats`, it starts again where it ends, as a cycle always does.
    A rotation or a dwell is one turn of a `wave`: the factors (3, bound steps) of its cosine, its
    sine and its steady stress.
    """

    number: int
    stated: Event
    occurrences: float
    repeats: bool
    cases: dict[str, int]
    loading: Loading = field(repr=False)
    bound_steps: int
    wave: Floats | None = field(default=None, repr=False)
    frequency: float | None = None
    part_of: plane.Loading | None = field(default=None, repr=False)

    @classmethod
    def of_wave(
        cls,
        number: int,
        stated: Event,
        occurrences: float,
        cases: LoadCases,
        first: int,
        samples: int = SAMPLES_A_TURN,
    ) -> "BoundEvent":
        """Its cosine, sine and steady stress are three rows of the weights, from the `first`."""
        rows, angles = range(first, first + 3), np.arange(samples) * (2 * np.pi / samples)
        channels = np.array([np.cos(angles), np.sin(angles), np.ones(samples)])
        loading, wave = (
            Loading.of_channels(cases.weights, rows, channels),
            np.zeros((3, len(cases.steps))),
        )
        wave[:, loading.steps] = cases.weights.matrix(rows)[1].T
        return cls(number, stated, occurrences, True, {}, loading, len(cases.steps), wave)

    @property
    def channels(self) -> Floats:
        """(samples, bound steps). Times LoadCases.read(rows), they give the stress in MPa."""
        if len(self.loading.steps) == self.bound_steps:  # A long history is then not copied.
            return self.loading.in_order(self.loading.loads).T
        channels = np.zeros((self.loading.samples, self.bound_steps))
        channels[:, self.loading.steps] = self.loading.in_order(self.loading.loads).T
        return channels

    @cached_property
    def single_channels(self) -> Channels:
        """In single precision, for all zones to share."""
        return Channels.of(self.loading)

    @cached_property
    def path(self) -> plane.Loading:
        """As the multiaxial methods take it."""
        return plane.Loading(
            self.stated.title,
            self.channels,
            self.occurrences,
            self.repeats,
            self.number,
            self.part_of,
        )


@dataclass(frozen=True)
class SpectrumLoads(OrderedLoads):
    """Every event with a count above 0. The load cases of the cycles have the first rows."""

    events: Sequence[BoundEvent]
    life: Life
    dynamics: Json = field(default_factory=dict, kw_only=True)
    """For a report: the modes or the harmonic lines of each event that has any, by its number."""
    has_only_samples: ClassVar[bool] = True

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


def require_samples(file: SpectrumFile, user: str, remedy: str) -> None:
    """For a method that follows the stress sample by sample."""
    for event in file.duty.events():
        if isinstance(event, Sweep | Random) and file.duty.occurrences(event):
            what = "a sweep" if isinstance(event, Sweep) else "a random load"
            where = file.document.where(file.duty.place_of(event))
            raise InputError(where, f"{user} cannot judge {what}", remedy)


def bind_events(
    file: SpectrumFile, names: Sequence[str], options: ExportOptions, run: Run
) -> SpectrumLoads:
    """On the exports of these `names`, and those that the spectrum names itself."""
    spectrum = file.duty
    events = {n: e for n, e in enumerate(spectrum.events(), 1) if spectrum.occurrences(e)}
    measured = {
        n: history_loads(e, file, run.sources) for n, e in events.items() if isinstance(e, History)
    }
    exports = Exports(names, options, run)
    sums = locate_cases(file, exports)
    file.document.warnings += step_doubts.of_nonlinear(exports.steps, sums, events, measured)
    waves = {n: _turning(e, spectrum, sums) for n, e in events.items() if isinstance(e, Rotation)}
    counted = {n: e for n, e in events.items() if not isinstance(e, Rotation | Shaking)}
    shaking, shaken = {n: e for n, e in events.items() if isinstance(e, Shaking)}, None
    if shaking:
        shaken = import_module(_SHAKING).Shaken(shaking, file, exports, sums)
        waves |= shaken.dwells

    used = list(dict.fromkeys(name for e in counted.values() for name in e.uses().values()))
    wanted = [*(sums[name] for name in used), *(part for one in waves.values() for part in one[:3])]
    first_columns = sorted({column for one in wanted for column in one})
    columns = list(dict.fromkeys([*first_columns, *(shaken.columns if shaken else ())]))
    as_cases = {
        column for e in events.values() for name in e.uses().values() for column in sums[name]
    }
    dynamic = shaken.dynamic - as_cases if shaken else ()
    cases = bind_columns(exports, columns, dynamic, wanted, file.document.source.name)

    ordered = cases.first(len(first_columns))
    bound = list(_counted(counted, measured, used, ordered, spectrum))
    added = len(bound) - len(counted)
    for k, (number, wave) in enumerate(waves.items()):
        occurrences = wave.turns * spectrum.occurrences(events[number])
        event = BoundEvent.of_wave(
            number + added, events[number], occurrences, ordered, len(used) + 3 * k
        )
        bound.append(replace(event, frequency=wave.frequency))
    loads = SpectrumLoads(ordered, bound, spectrum.life)
    return shaken.beside(loads, cases, columns, added) if shaken else loads


def _turning(rotation: Rotation, spectrum: Spectrum, sums: Mapping[str, Sum]) -> SineWave:
    def sized(name: str) -> Sum:
        size = 1.0 if rotation.amplitude is None else rotation.amplitude / spectrum.load_of(name)
        return {column: size * factor for column, factor in sums[name].items()}

    steady = {} if rotation.steady is None else sums[rotation.steady]
    return SineWave(sized(rotation.cosine), sized(rotation.sine), steady)


def _counted(
    events: Mapping[int, Cycle | EventSequence | History],
    measured: dict[int, list[Floats]],
    names: Sequence[str],
    cases: LoadCases,
    spectrum: Spectrum,
) -> Iterator[BoundEvent]:
    """The load cases of these `names` are the first rows of the weights."""
    row_of, added = {name: row for row, name in enumerate(names)}, 0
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
            yield BoundEvent(number + added + k, stated, occurrences, repeats, used, loading, steps)
        added += len(loadings) - 1
