"""Check a spectrum, and list its events and their occurrences."""

from importlib import import_module

from fatigue_cli.analyses.file_options import with_spectrum
from fatigue_cli.analyses.loads.job import LoadsJob
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.histories import history_loads
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.inputs import LoadsSummary

_SHAKING = "fatigue_cli.assessment.bind.shaking"
"""By its name, since it loads the compiler."""


def list_loads(job: LoadsJob, run: Run) -> Result:
    _, file = with_spectrum(job, job.inputs[0], run.sources, job.material)
    histories = (history_loads(one, file, run.sources) for one in file.duty.histories or ())
    samples = [sum(stretch.shape[1] for stretch in stretches) for stretches in histories]
    for event in file.duty.random or ():
        import_module(_SHAKING).spectra_of(event, file, run.sources)
    summary = LoadsSummary(spectrum=file.resolved(), findings=file.document.warnings)
    raised = {finding.code for finding in summary.findings}
    accepted = {code: why for code, why in (file.duty.accept or {}).items() if code in raised}
    return run.result(
        "loads", job.model_copy(update={"accept": accepted}), summary, {"samples": samples}
    )
