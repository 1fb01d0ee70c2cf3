"""A file of random loads, and those loads on the steps of the exports."""

from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.analyses.file_options import with_file
from fatigue_cli.analyses.spectral.basis import distribution_of
from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.assessment.bind.load_cases import bind_columns
from fatigue_cli.assessment.bind.load_spectra import SpectraReader
from fatigue_cli.assessment.bind.random_loads import RandomLoads, bind_random
from fatigue_cli.assessment.bind.states import Exports
from fatigue_cli.assessment.bind.transfer import Binding
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import DutyFile, read_with_materials, slips_in
from fatigue_cli.formats.validation import validate
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.vibration import Vibration


@dataclass(frozen=True)
class VibrationFile(DutyFile):
    duty: Vibration


def with_vibration(job: SpectralJob, sources: Sources) -> tuple[SpectralJob, VibrationFile]:
    document, content, origin = read_with_materials(job.spectrum or "", sources, job.material)
    job, vibration = with_file(job, validate(Vibration, content, document), document)
    document.warnings += slips_in(vibration)
    return job, VibrationFile(vibration, document, origin)


def bind_vibration(
    job: SpectralJob, file: VibrationFile, run: Run, options: ExportOptions
) -> RandomLoads:
    vibration, document, name = file.duty, file.document, file.document.source.name
    if (duration := job.duration or vibration.duration) is None:
        raise InputError(name, "there is no duration", "Add it in seconds, or give --duration.")
    if vibration.signal:
        job.refuse_changed(("interpolation",), "it is for a PSD")
    else:
        job.refuse_changed(("rate", "segment"), "it is for a signal")
    distribution, units = distribution_of(job), [load.unit for load in vibration.drives.values()]
    flags = job.interpolation, job.rate, job.segment
    spectra = SpectraReader(vibration, document, (), run.sources, units, *flags).read()
    exports = Exports(job.inputs, options, run)
    transfer = Binding(vibration, document, (), exports, spectra.units).transfer()
    transfer = replace(transfer, gains=transfer.gains * (job.scale or 1.0))
    cases = bind_columns(exports, transfer.columns, set(transfer.dynamic), [], name)
    cases = replace(cases, precision=np.dtype(np.float64))
    loads = bind_random(cases, spectra, transfer, duration, "The loads", name, run.engine.progress)
    return replace(loads, distribution=distribution)
