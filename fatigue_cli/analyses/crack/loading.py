"""A crack's load of any kind, as cycles in MPa or as a random stress.

As in `damage`, a stress S counts as Kf S + the residual stress. Findings go to the document's.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.analyses.crack import of_spectrum
from fatigue_cli.analyses.crack.at_point import Opening, opening_at_point
from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.analyses.file_options import with_spectrum
from fatigue_cli.assessment.bind.events import bind_events
from fatigue_cli.assessment.bind.load_cases import bind_steps
from fatigue_cli.assessment.bind.zones import Materials, Zone, Zones
from fatigue_cli.assessment.job import EXPORT_OPTIONS
from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats import random_stress
from fatigue_cli.formats.psd_table import read_psds
from fatigue_cli.formats.signals import read_signals
from fatigue_cli.formats.spectrum_file import unit_factor
from fatigue_cli.methods.crack.counting import ordered_cycles
from fatigue_cli.methods.crack.plane_cycles import Event, History
from fatigue_cli.methods.crack.stepping import Block
from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.transform import GAUSSIAN, THREE_SIGMA, RandomStress
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.crack.job import Level
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import warning
from fatigue_cli.model.load_units import known_unit
from fatigue_cli.model.material import Material
from fatigue_cli.model.psd import Psd
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.crack import CrackPlace
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS


class Local(NamedTuple):
    """From a value of the load to the stress at the crack, in MPa."""

    per_unit: float
    factors: Factors
    place: CrackPlace | None = None

    @property
    def gain(self) -> float:
        return self.per_unit * (self.factors.kf or 1.0)

    def stress(self, values: Floats) -> Floats:
        return self.gain * values + (self.factors.residual_stress or 0.0)

    def cycles(self, levels: Block) -> Block:
        ends = self.stress(levels.highs), self.stress(levels.lows)
        return Block(np.maximum(*ends), np.minimum(*ends), levels.counts)


@dataclass(frozen=True)
class Ordered:
    """`first` comes once, and `block` repeats. One repeat lasts for `seconds`, if that is known.

    `spectrum` is the one that gave the cycles, as it was read, with so many `events`. `options`
    are those of its exports.
    """

    local: Local
    first: Block
    block: Block
    seconds: float | None = None
    spectrum: Json | None = None
    options: ExportOptions | None = None
    events: int = 1

    @property
    def extremes(self) -> Floats:
        cycles = Block.joined([self.first, self.block])
        return np.array(
            [cycles.lows.min(), cycles.highs.max()] if len(cycles.highs) else [0.0, 0.0]
        )


@dataclass(frozen=True)
class Random:
    local: Local
    psd: Psd
    stress: RandomStress

    @property
    def extremes(self) -> Floats:
        return self.stress.at(THREE_SIGMA)


def read_load(job: CrackJob, file: CrackFile, run: Run) -> tuple[CrackJob, Ordered | Random]:
    """The job gains the options of a spectrum, if the load is one."""
    load = file.content.load
    if not load.at_a_point:
        _require_no_exports(job, file)
    if load.spectrum is not None:
        return _of_spectrum(job, file, run)
    if load.psd is not None:
        return job, _random(job, file, run)
    block, seconds = _levels(load.block), None
    if load.maximum is not None and load.minimum is not None:
        block = _levels([Level(maximum=load.maximum, minimum=load.minimum)])
    values = np.append(block.highs, block.lows)
    if load.signal is not None:
        values, seconds = _signal(job, file, load.signal)
    local = _local(job, file, run, np.array([values.min(), values.max()]))
    block = (
        ordered_cycles(local.stress(values), job.counting) if load.signal else local.cycles(block)
    )
    return job, Ordered(local, local.cycles(_levels(load.first)), block, seconds)


def _require_no_exports(job: CrackJob, file: CrackFile) -> None:
    """--stress-unit still holds for a signal or a PSD. The crack's own numbers have its units."""
    load, units = file.content.load, file.content.units
    if job.exports or job.point:
        remedy = "Give it a step or a spectrum, or leave out the export and --point."
        raise InputError(file.where("load"), "this load takes no stress from an export", remedy)
    cause, remedy = "there is no export for it to apply to", "State the unit under units."
    if job.length_unit and LENGTH_UNITS[job.length_unit] != LENGTH_UNITS[units.length]:
        raise job.refusal("length_unit", cause, remedy)
    is_typed = load.signal is None and load.psd is None
    if is_typed and job.stress_unit and STRESS_UNITS[job.stress_unit] != file.to_mpa:
        raise job.refusal("stress_unit", cause, remedy)
    idle = [option for option in EXPORT_OPTIONS if not option.endswith("_unit")]
    file.document.warnings += job.unused(idle, "this load takes no stress from an export")


def _exports(job: CrackJob, file: CrackFile) -> list[str]:
    typed = file.content.load.exports or []
    return list(job.exports) or [file.open(name, "load", "exports").name for name in typed]


def _local(job: CrackJob, file: CrackFile, run: Run, extremes: Floats) -> Local:
    """With a step, on the plane that is worst for a load between `extremes`."""
    load, where = file.content.load, file.where("load", "step")
    if load.step is None:
        return Local(file.to_mpa * (load.scale or 1.0), job.factors)
    if not (exports := _exports(job, file)):
        remedy = "Name it after the job, or in the job as exports."
        raise InputError(where, "there is no export to read", remedy)
    options = job.export_options(file.content.units)
    field = open_exports(exports, options, run.sources, run.engine.progress)
    cases = bind_steps(field, {load.step: where}, run)
    zones = Zones([Zone(Material(), job.factors, "")])
    to_mpa = cases.steps[0].to_mpa / (load.solved_for or 1.0)

    def events_of(tensors: Floats, steady: Floats) -> list[Event]:
        return [History(to_mpa * extremes[:, None] @ tensors + steady, 1.0)]

    opening = opening_at_point(job, file, cases, zones, events_of)
    return _at(opening, to_mpa * float(opening.per_step[0]), file)


def _at(opening: Opening, per_unit: float, file: CrackFile) -> Local:
    file.document.warnings += opening.findings
    return Local(per_unit, opening.zone.factors, opening.place)


def _to_load_unit(
    job: CrackJob, file: CrackFile, channel: str, unit: str | None, name: str
) -> float:
    """For a file's values. Its header wins over --stress-unit, and that over the job's unit."""
    load, warnings = file.content.load, file.document.warnings
    if load.step is not None:
        return unit_factor(channel, unit, load.unit, name, warnings)
    declared = STRESS_UNITS[job.stress_unit] if job.stress_unit else file.to_mpa
    if unit and (known := known_unit(unit)) and known[0] == "MPa":
        if job.stress_unit and known[1] != declared:
            message = f"{name} states its own unit, so {job.stress_unit} does not apply."
            warnings.append(warning("own-unit", message))
        return known[1] / file.to_mpa
    scale = None if load.scale is None else 1.0
    return random_stress.to_mpa(unit, None, scale, name) * declared / file.to_mpa


def _levels(levels: list[Level] | None) -> Block:
    rows = [(level.maximum, level.minimum, level.count) for level in levels or []]
    return Block(*np.reshape(rows, (-1, 3)).T.copy())


def _signal(job: CrackJob, file: CrackFile, typed: str) -> tuple[Floats, float | None]:
    """Its values, and how many seconds they last."""
    load, source = file.content.load, file.open(typed, "load", "signal")
    signals = read_signals(source, [load.channel] if load.channel else [])
    file.document.warnings += signals.warnings
    factor = _to_load_unit(job, file, signals.names[0], signals.units[0], source.name)
    values = signals.values[:, 0] * factor
    if signals.time_step is None and load.rate is None:
        return values, None
    return values, len(values) / random_stress.sample_rate(signals, load.rate, source.name)


def _of_spectrum(job: CrackJob, file: CrackFile, run: Run) -> tuple[CrackJob, Ordered]:
    """The counts are those of one sub-block. A unit that the spectrum omits is the job's."""
    load, stored, sources = file.content.load, file.stored, run.sources
    before, where = len(sources.opened()), file.where("load", "spectrum")
    name = (
        stored.spectrum(sources)
        if stored
        else file.open(load.spectrum or "", "load", "spectrum").name
    )
    job, spectrum = with_spectrum(job, name, sources)
    run_job = stored.as_run(job) if stored else job
    units = file.content.units.model_copy(update=spectrum.duty.units.model_dump(exclude_unset=True))
    options = run_job.export_options(units)
    loads = bind_events(spectrum, _exports(run_job, file), options, run)
    if stored:
        stored.require_the_same(sources.opened()[before:], sources)
    zones = Materials(spectrum, run_job.factors, fallback=Material()).zones(loads.cases.field)
    events_of = partial(of_spectrum.events_of, loads)
    opening = opening_at_point(run_job, file, loads.cases, zones, events_of, loads.checks)
    file.document.warnings += [*of_spectrum.remarks(loads, name), *spectrum.document.warnings]
    file.document.warnings += stored.findings_at(opening.place.point) if stored else ()
    local = _at(opening, 1.0, file)
    block = of_spectrum.in_order(opening, job.counting, file.content.retardation is not None, where)
    first = local._replace(per_unit=file.to_mpa * (load.scale or 1.0)).cycles(_levels(load.first))
    return job, Ordered(
        local, first, block, None, spectrum.resolved(), options, len(opening.events)
    )


def _random(job: CrackJob, file: CrackFile, run: Run) -> Random:
    load, where = file.content.load, file.where("load")
    table = read_psds(file.open(load.psd or "", "load", "psd"))
    column, name = table.find(load.channel), table.table.name
    psd = random_stress.tabled_psd(table, column, load.interpolation, file.document.warnings)
    psd = psd.times(_to_load_unit(job, file, table.label(column), table.unit(column), name))
    if not min(psd.moments) > 0:
        raise InputError(name, "the stress does not vary", "Check that it is the right file.")
    stated = Distribution.stated(load.skewness, load.kurtosis, load.polynomial, where)
    shape, rms = stated.transform if stated else GAUSSIAN, float(psd.moments.rms[0])
    # The scale will multiply every value, and is meant for the PSD alone.
    mean = np.array((load.mean or 0.0) / (load.scale or 1.0))
    local = _local(job, file, run, mean + rms * shape(THREE_SIGMA))
    if not local.gain:
        raise InputError(where, "its step does not stress this point", "Check both.")
    shape = stated.times(local.gain).transform if stated else GAUSSIAN
    stress = RandomStress(float(local.stress(mean)), rms * abs(local.gain), shape)
    return Random(local, psd.times(local.gain), stress)
