"""The dwells, sweeps and random events of a spectrum, beside its other events.

A dwell is one cycle that repeats, and so is judged as those are. The others have no samples.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from fatigue_cli.assessment.bind import sweeps
from fatigue_cli.assessment.bind.dynamic_doubts import Excited, Watched
from fatigue_cli.assessment.bind.events import SineWave, SpectrumLoads
from fatigue_cli.assessment.bind.load_cases import Column, LoadCases, Sum
from fatigue_cli.assessment.bind.load_spectra import LoadSpectra, SpectraReader
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.random_loads import RandomLoads, bind_random
from fatigue_cli.assessment.bind.states import Exports
from fatigue_cli.assessment.bind.sweeps import SweepLoads
from fatigue_cli.assessment.bind.transfer import Binding, Transfer
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import SpectrumFile
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.result import Json
from fatigue_cli.model.shaking import Dwell, Random, Sweep

KindOfLoads = TypeVar("KindOfLoads", bound=Loads, covariant=True)


class Vibrating(NamedTuple, Generic[KindOfLoads]):
    """A sweep or a random event. The steps of its `loads` are these `rows` of the bound ones."""

    number: int
    stated: Sweep | Random
    occurrences: float
    rows: Integers
    loads: KindOfLoads


@dataclass(frozen=True)
class WholeLoads(SpectrumLoads):
    """With sweeps or random events. Its other `events` use only the first `ordered_steps`."""

    has_only_samples = False
    ordered_steps: int
    sweeps: Sequence[Vibrating[SweepLoads]]
    randoms: Sequence[Vibrating[RandomLoads]]

    @property
    def ordered(self) -> SpectrumLoads:
        return SpectrumLoads(self.cases.first(self.ordered_steps), self.events, self.life)

    @property
    def vibrating(self) -> list[Vibrating[Loads]]:
        return [*self.sweeps, *self.randoms]

    @property
    def samples(self) -> int:
        return sum(loads.samples for _, loads in self._parts())

    def place_of(self, number: int) -> int | None:
        numbers = [*(one.number for one in self.events), *(one.number for one in self.vibrating)]
        return numbers.index(number) if number in numbers else None

    def states(self) -> Sequence[Floats]:
        states = []
        for rows, loads in self._parts():
            for of_event in loads.states():
                states.append(np.zeros((len(of_event), len(self.cases.steps))))
                states[-1][:, rows] = of_event
        return states

    def cycles_of(self, stress_per_step: Floats) -> float:
        return sum(loads.cycles_of(stress_per_step[rows]) for rows, loads in self._parts())

    def peak_stress(self, steps: Array) -> Floats:
        return np.max([loads.peak_stress(steps[rows]) for rows, loads in self._parts()], axis=0)

    def _parts(self) -> Iterator[tuple[Integers, Loads]]:
        if self.events:
            yield np.arange(self.ordered_steps), self.ordered
        yield from ((one.rows, one.loads) for one in self.vibrating)


def spectra_of(event: Random, file: SpectrumFile, sources: Sources) -> LoadSpectra:
    place = file.duty.place_of(event)
    return SpectraReader(event, file.document, place, sources, _units(event, file)).read()


def _units(event: Dwell | Sweep | Random, file: SpectrumFile) -> list[str | None]:
    loads = event.drives.values()
    return [file.duty.unit_of(load.case) if load.case else load.unit for load in loads]


class Shaken:
    """These `events`, by their numbers. `sums` are the spectrum's load cases.

    They are first tied to steps of the exports, and once those are bound they give their loads.
    """

    def __init__(
        self,
        events: Mapping[int, Dwell | Sweep | Random],
        file: SpectrumFile,
        exports: Exports,
        sums: Mapping[str, Sum],
    ) -> None:
        self._events, self._file, self._exports, self._sums = events, file, exports, sums
        self._spectra = {
            number: spectra_of(event, file, exports.run.sources)
            for number, event in events.items()
            if isinstance(event, Random)
        }
        self._transfers = {number: self._transfer(number) for number in events}
        self._excited: dict[int, Excited] = {}
        self.dwells = {
            n: self._dwell(n, one) for n, one in events.items() if isinstance(one, Dwell)
        }

    @property
    def columns(self) -> list[Column]:
        return list(dict.fromkeys(column for n in self._events for column in self._columns_of(n)))

    @property
    def dynamic(self) -> set[Column]:
        return {column for transfer in self._transfers.values() for column in transfer.dynamic}

    def beside(
        self, ordered: SpectrumLoads, cases: LoadCases, columns: Sequence[Column], added: int
    ) -> SpectrumLoads:
        """`cases` has all the `columns`. Gaps have `added` so many events before these."""
        row_of, swept, randoms = {column: row for row, column in enumerate(columns)}, [], []
        watched, to_mpa = [], np.array([step.to_mpa for step in cases.steps])
        for number, event in self._events.items():
            rows = np.array([row_of[column] for column in self._columns_of(number)], np.int64)
            occurrences = self._file.duty.occurrences(event)
            its_cases = replace(cases, steps=tuple(cases.steps[row] for row in rows))
            if isinstance(event, Sweep):
                sweep = self._sweep(number, event, its_cases, occurrences)
                swept.append(Vibrating(number + added, event, occurrences, rows, sweep))
            elif isinstance(event, Random):
                random = self._random(number, event, its_cases, occurrences)
                randoms.append(Vibrating(number + added, event, occurrences, rows, random))
            rows = rows[: len(self._transfers[number].columns)]
            watched.append(Watched(self._excited[number], rows, to_mpa[rows]).doubts_at)
        outlines = {str(n + added): one.outline() for n, one in self._transfers.items()}
        more: Json = {"checks": watched, "dynamics": {n: one for n, one in outlines.items() if one}}
        if not swept and not randoms:
            return replace(ordered, **more)
        ordered_steps = len(ordered.cases.steps)
        return WholeLoads(
            cases, ordered.events, ordered.life, ordered_steps, swept, randoms, **more
        )

    def _where(self, number: int) -> str:
        return self._file.document.where(self._file.duty.place_of(self._events[number]))

    def _warn(self, findings: Iterator[Finding]) -> None:
        self._file.document.warnings += findings

    def _transfer(self, number: int) -> Transfer:
        event, file = self._events[number], self._file
        units = self._spectra[number].units if number in self._spectra else _units(event, file)
        a_unit = {
            name: {column: f / file.duty.load_of(name) for column, f in self._sums[name].items()}
            for name in event.uses().values()
        }
        place = file.duty.place_of(event)
        transfer = Binding(event, file.document, place, self._exports, units, a_unit).transfer()
        if not transfer.gains.any():
            remedy = "Check its load case, or its modes and their direction."
            raise InputError(self._where(number), "this load stresses nothing", remedy)
        return transfer

    def _steady(self, number: int) -> Sum:
        name = getattr(self._events[number], "steady", None)
        return {} if name is None else self._sums[name]

    def _columns_of(self, number: int) -> list[Column]:
        """Those of its transfer come first."""
        return list(dict.fromkeys([*self._transfers[number].columns, *self._steady(number)]))

    def _dwell(self, number: int, dwell: Dwell) -> SineWave:
        transfer, where = self._transfers[number], self._where(number)
        frequency = dwell.frequency or _natural_frequency(dwell.mode or 0, transfer, where)
        transfer.require_solved([frequency], where)
        transfer = self._transfers[number] = transfer.around(frequency)
        at = np.array([frequency])
        self._excited[number] = Excited(_title(dwell), transfer, "dwell", at, np.ones((1, 1)))
        self._warn(self._excited[number].of_the_modes(frequency))
        factors = dwell.amplitude * transfer.at(at)[0]
        cosine, sine = (
            dict(zip(transfer.columns, part.tolist(), strict=True))
            for part in (factors.real, -factors.imag)
        )
        return SineWave(cosine, sine, self._steady(number), frequency * dwell.duration, frequency)

    def _sweep(self, number: int, sweep: Sweep, cases: LoadCases, occurrences: float) -> SweepLoads:
        transfer, profile = self._transfers[number], sweeps.profile_of(sweep)
        transfer.require_solved(sweep.frequencies, self._where(number))
        lines = sweeps.lines_of(profile, transfer)
        self._excited[number] = sweeps.excited_by(profile, transfer, _title(sweep))
        self._warn(self._excited[number].of_the_modes(profile.frequencies[-1]))
        of_lines = lines.amplitudes[:, None] * transfer.at(lines.frequencies)
        factors = np.zeros((3, len(of_lines), len(cases.steps)))
        factors[:2, :, : len(transfer.columns)] = of_lines.real, -of_lines.imag
        factors[2] = [self._steady(number).get(column, 0.0) for column in self._columns_of(number)]
        factors *= [step.to_mpa for step in cases.steps]
        return SweepLoads(cases, lines, factors, occurrences, profile.seconds)

    def _random(
        self, number: int, event: Random, cases: LoadCases, occurrences: float
    ) -> RandomLoads:
        loads = bind_random(
            cases,
            self._spectra[number],
            self._transfers[number],
            occurrences * event.duration,
            _title(event),
            self._where(number),
            self._exports.run.engine.progress,
        )
        assert loads.excited is not None
        self._excited[number] = loads.excited
        self._warn(loads.remarks())
        return loads


def _title(event: Dwell | Sweep | Random) -> str:
    return f'The loads of "{event.title}"'


def _natural_frequency(mode: int, transfer: Transfer, where: str) -> float:
    numbers = [number or order for order, number in enumerate(transfer.mode_numbers, 1)]
    if mode not in numbers:
        raise InputError(where, f"there is no mode {mode}", f"Choose from: {some(numbers)}.")
    return float(transfer.natural[numbers.index(mode)])
