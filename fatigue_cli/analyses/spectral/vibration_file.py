"""A vibration file, and the response that its loads, cross-spectra and modes describe."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from fatigue_cli.analyses.file_options import with_file
from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.formats import random_stress
from fatigue_cli.formats.psd_table import PsdTable, read_psds
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import (
    DutyFile,
    open_named,
    read_with_materials,
    slips_in,
    unit_factor,
)
from fatigue_cli.formats.validation import validate
from fatigue_cli.methods.spectral.response import Coherency, Response
from fatigue_cli.methods.spectral.welch import default_segment, spectra_of_signals
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import warning
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.schema import Place
from fatigue_cli.model.vibration import Vibration

_ROUNDING_OF_PRINT = 5e-3


@dataclass(frozen=True)
class VibrationFile(DutyFile):
    duty: Vibration

    @property
    def steps(self) -> dict[int, Place]:
        """The number of each step that is used, and where it is first named."""
        loads, modes = reversed(self.duty.loads.items()), enumerate(self.duty.modes)
        steps: dict[int, Place] = {v.step: ("loads", name) for name, v in loads if v.step}
        steps |= {mode.step: ("modes", row) for row, mode in modes}
        return dict(sorted(steps.items()))


def with_vibration(job: SpectralJob, sources: Sources) -> tuple[SpectralJob, VibrationFile]:
    document, content, origin = read_with_materials(job.spectrum or "", sources, job.material)
    job, vibration = with_file(job, validate(Vibration, content, document), document)
    document.warnings += slips_in(vibration)
    return job, VibrationFile(vibration, document, origin)


def response_of(file: VibrationFile, job: SpectralJob, sources: Sources) -> Response:
    """Its rows are `file.steps`. Warnings go to the document's."""
    vibration, steps = file.duty, list(file.steps)
    psds, coherencies = (_measured if vibration.signal else _tabled)(file, job, sources)
    gains, natural, damping = np.zeros((len(steps), len(psds))), *np.zeros((2, len(steps)))
    for column, (name, load) in enumerate(vibration.loads.items()):
        if load.step is not None:
            gains[steps.index(load.step), column] = 1 / load.load
        for mode in vibration.modes:
            row = steps.index(mode.step)
            gains[row, column] = mode.forces.get(name, 0.0) / load.load
            natural[row], damping[row] = mode.frequency, mode.damping
    response = Response(psds, coherencies, gains * (job.scale or 1.0), natural, damping)
    limits.CROSS_SPECTRA.require(len(response.knots) * len(psds) ** 2, file.document.source.name)
    if vibration.cross_spectra:
        _require_possible(response, file.document.where(("cross_spectra",)))
    return response


def _tabled(
    file: VibrationFile, job: SpectralJob, sources: Sources
) -> tuple[list[Psd], list[Coherency]]:
    job.refuse_changed(("rate", "segment"), "it is for a signal")
    vibration, document, tables = file.duty, file.document, dict[str, PsdTable]()

    used: dict[PsdTable, set[int]] = defaultdict(set)

    def table_of(typed: str | None, place: Place) -> PsdTable:
        typed, place = (typed, place) if typed else (vibration.psd or "", ("psd",))
        if typed not in tables:
            source = open_named(document.source.beside(typed), document.where(place), sources)
            tables[typed] = read_psds(source)
        return tables[typed]

    interpolation, psds, factors = job.interpolation or vibration.interpolation, [], []
    for name, load in vibration.loads.items():
        table = table_of(load.psd, ("loads", name, "psd"))
        alone = len(table.columns) == 1 and (load.psd or len(vibration.loads) == 1)
        column = table.find(load.channel or (None if alone else name))
        used[table].add(column)
        psds.append(random_stress.tabled_psd(table, column, interpolation, document.warnings))
        unit, where = table.unit(column), table.table.name
        factors.append(unit_factor(table.label(column), unit, load.unit, where, document.warnings))
    coherencies = []
    for cross in vibration.cross_spectra:
        a, b = (list(vibration.loads).index(name) for name in cross.between)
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
    return [psd.times(factor) for psd, factor in zip(psds, factors, strict=True)], coherencies


def _measured(
    file: VibrationFile, job: SpectralJob, sources: Sources
) -> tuple[list[Psd], list[Coherency]]:
    job.refuse_changed(("interpolation",), "it is for a PSD")
    loads, document, warnings = file.duty.loads, file.document, file.document.warnings
    path = document.source.beside(file.duty.signal or "")
    source = open_named(path, document.where(("signal",)), sources)
    signals = read_signals(source, [load.channel or name for name, load in loads.items()])
    warnings += signals.warnings
    channels = zip(signals.names, signals.units, loads.values(), strict=True)
    factors = [
        unit_factor(name, unit, to.unit, source.name, warnings) for name, unit, to in channels
    ]
    rate, values = random_stress.sample_rate(signals, job.rate, source.name), signals.values.T
    values = values * np.array(factors)[:, None]
    lines = (job.segment or default_segment(values.shape[1])) // 2
    limits.CROSS_SPECTRA.require(lines * len(loads) ** 2, source.name)
    frequencies, spectra = spectra_of_signals(values, rate, job.segment, source.name, warnings)
    if (np.abs(values.mean(axis=1)) > 0.5 * values.std(axis=1)).any():
        message = f"A channel of {source.name} has a large mean, which a spectral map leaves out."
        warnings.append(warning("mean-ignored", message))
    psds = [Psd(frequencies, spectra[:, row, row].real) for row in range(len(loads))]
    pairs = combinations(range(len(loads)), 2)
    by_pair = (_coherency(psds, a, b, frequencies, spectra[:, a, b]) for a, b in pairs)
    return psds, [coherency for some in by_pair for coherency in some]


def _coherency(
    psds: list[Psd], a: int, b: int, frequencies: Floats, cross: Array
) -> list[Coherency]:
    """None for two loads that share no frequency."""
    roots = np.sqrt(psds[a].at(frequencies) * psds[b].at(frequencies))
    shared = roots > 0
    values = cross[shared] / roots[shared]
    return [Coherency(a, b, frequencies[shared], values)] if shared.any() else []


def _require_possible(response: Response, where: str) -> None:
    """Otherwise some sum of the loads would have a negative variance."""
    frequencies = response.knots
    acting = np.array([load.at(frequencies) > 0 for load in response.loads]).T
    matrices = response.coherency(frequencies) * acting[:, :, None] * acting[:, None, :]
    if len(wrong := np.flatnonzero(np.linalg.eigvalsh(matrices)[:, 0] < -_ROUNDING_OF_PRINT)):
        cause = f"no loads can have these cross-spectra at {frequencies[wrong[0]]:.6g} Hz"
        remedy = "A coherence is at most 1, and loads that follow a third also follow each other."
        raise InputError(where, cause, remedy)
