"""The spectra of random loads: from tables of PSDs, or from a measured signal."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats import random_stress
from fatigue_cli.formats.psd_table import PsdTable, read_psds
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.spectrum_file import open_named, unit_factor
from fatigue_cli.formats.yaml_document import Document
from fatigue_cli.methods.spectral.response import Coherency, Response
from fatigue_cli.methods.spectral.welch import default_segment, spectra_of_signals
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import warning
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.schema import Place
from fatigue_cli.model.vibration import RandomExcitation

_ROUNDING_OF_PRINT = 5e-3


class LoadSpectra(NamedTuple):
    """One PSD for each load, and the unit of that load if it is known."""

    psds: list[Psd]
    units: list[str | None]
    coherencies: list[Coherency]


@dataclass(frozen=True)
class SpectraReader:
    """For an excitation at a `place` in its document. Warnings go to the document's.

    `units` are those that its loads are wanted in. The last three win over its own keys.
    """

    excitation: RandomExcitation
    document: Document
    place: Place
    sources: Sources
    units: list[str | None]
    interpolation: str | None = None
    rate: float | None = None
    segment: int | None = None

    def read(self) -> LoadSpectra:
        spectra = self._measured() if self.excitation.signal else self._tabled()
        if self.excitation.cross_spectra:
            _require_possible(spectra, self.document.where((*self.place, "cross_spectra")))
        return spectra

    def _open(self, typed: str, below: Place) -> Source:
        where = self.document.where((*self.place, *below))
        return open_named(self.document.source.beside(typed), where, self.sources)

    def _tabled(self) -> LoadSpectra:
        excitation, warnings, tables = (
            self.excitation,
            self.document.warnings,
            dict[str, PsdTable](),
        )
        used: dict[PsdTable, set[int]] = defaultdict(set)

        def table_of(typed: str | None, place: Place) -> PsdTable:
            typed, place = (typed, place) if typed else (excitation.psd or "", ("psd",))
            if typed not in tables:
                tables[typed] = read_psds(self._open(typed, place))
            return tables[typed]

        interpolation, loads = self.interpolation or excitation.interpolation, excitation.drives
        psds, factors, units = [], [], []
        for (name, load), wanted in zip(loads.items(), self.units, strict=True):
            table = table_of(load.psd, ("loads", name, "psd"))
            alone = len(table.columns) == 1 and (load.psd or len(loads) == 1)
            column = table.find(load.channel or (None if alone or not excitation.loads else name))
            used[table].add(column)
            psds.append(random_stress.tabled_psd(table, column, interpolation, warnings))
            unit, where = table.unit(column), table.table.name
            factors.append(unit_factor(table.label(column), unit, wanted, where, warnings))
            units.append(wanted or unit)
        coherencies = []
        for cross in excitation.cross_spectra:
            a, b = (list(loads).index(name) for name in cross.between)
            if cross.coherence is not None:
                value = np.sqrt(cross.coherence) * np.exp(1j * np.radians(cross.phase or 0.0))
                coherencies.append(Coherency(a, b, np.zeros(1), np.array([value])))
            else:
                table = table_of(None, ())
                parts = ((cross.real, 1 + 0j), (cross.imaginary, 1j))
                values = sum(k * table.table.numbers(table.find(part)) for part, k in parts if part)
                coherencies += _coherency(psds, a, b, table.frequencies, np.asarray(values))
                used[table].update(table.find(part) for part, _ in parts if part)
        for table, columns in used.items():
            table.name_unused(columns)
        psds = [psd.times(factor) for psd, factor in zip(psds, factors, strict=True)]
        return LoadSpectra(psds, units, coherencies)

    def _measured(self) -> LoadSpectra:
        excitation, warnings = self.excitation, self.document.warnings
        source = self._open(excitation.signal or "", ("signal",))
        names = [load.channel or name for name, load in excitation.drives.items()]
        signals = read_signals(source, names if excitation.loads or excitation.channel else [])
        warnings += signals.warnings
        channels = list(zip(signals.names, signals.units, self.units, strict=True))
        factors = [unit_factor(*channel, source.name, warnings) for channel in channels]
        rate = random_stress.sample_rate(signals, self.rate or excitation.rate, source.name)
        values = signals.values.T * np.array(factors)[:, None]
        lines = (self.segment or default_segment(values.shape[1])) // 2
        limits.CROSS_SPECTRA.require(lines * len(names) ** 2, source.name)
        frequencies, spectra = spectra_of_signals(values, rate, self.segment, source.name, warnings)
        if (np.abs(values.mean(axis=1)) > 0.5 * values.std(axis=1)).any():
            message = (
                f"A channel of {source.name} has a large mean, which a spectral map leaves out."
            )
            warnings.append(warning("mean-ignored", message))
        psds = [Psd(frequencies, spectra[:, row, row].real) for row in range(len(names))]
        pairs = combinations(range(len(names)), 2)
        by_pair = (_coherency(psds, a, b, frequencies, spectra[:, a, b]) for a, b in pairs)
        units = [wanted or unit for _, unit, wanted in channels]
        return LoadSpectra(psds, units, [coherency for some in by_pair for coherency in some])


def _coherency(
    psds: list[Psd], a: int, b: int, frequencies: Floats, cross: Array
) -> list[Coherency]:
    """None for two loads that share no frequency."""
    roots = np.sqrt(psds[a].at(frequencies) * psds[b].at(frequencies))
    shared = roots > 0
    values = cross[shared] / roots[shared]
    return [Coherency(a, b, frequencies[shared], values)] if shared.any() else []


def _require_possible(spectra: LoadSpectra, where: str) -> None:
    """Otherwise some sum of the loads would have a negative variance."""
    no_steps = np.empty((0, len(spectra.psds))), np.empty(0), np.empty(0)
    response = Response(spectra.psds, spectra.coherencies, *no_steps)
    frequencies = response.knots
    limits.CROSS_SPECTRA.require(len(frequencies) * len(spectra.psds) ** 2, where)
    acting = np.array([load.at(frequencies) > 0 for load in response.loads]).T
    matrices = response.coherency(frequencies) * acting[:, :, None] * acting[:, None, :]
    if len(wrong := np.flatnonzero(np.linalg.eigvalsh(matrices)[:, 0] < -_ROUNDING_OF_PRINT)):
        cause = f"no loads can have these cross-spectra at {frequencies[wrong[0]]:.6g} Hz"
        remedy = "A coherence is at most 1, and loads that follow a third also follow each other."
        raise InputError(where, cause, remedy)
