"""Tell cases from exports, and open either."""

from importlib import import_module

from fatigue_cli.analyses.contact.cases import study_of_cases
from fatigue_cli.analyses.contact.jobs import CasesJob, SpotJob
from fatigue_cli.analyses.contact.specimen import Study
from fatigue_cli.formats.exports import TABLE, reader_of
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.errors import InputError

_READER_OF_EXPORTS = "fatigue_cli.analyses.contact.export"
"""By its name, since it loads the compiler, which stated cases do not need."""


def open_study(job: SpotJob, sources: Sources) -> Study:
    """A table of stresses has no cells, so it can be an export only with a mesh beside it."""
    source = sources.open(job.inputs[0])
    if reader_of(source) in (None, TABLE) and not job.mesh:
        if len(job.inputs) > 1:
            raise InputError(job.inputs[1], "cases come from one file", "Join them in one table.")
        of_exports = (name for name in SpotJob.model_fields if name not in CasesJob.model_fields)
        job.refuse_changed(of_exports, f"it does not apply, since {source.name} holds cases")
        return study_of_cases(job, sources)
    cause = f"it does not apply, since {source.name} is an export"
    job.refuse_changed(("tractions", "campaign", "test"), cause)
    return import_module(_READER_OF_EXPORTS).study_of_exports(job, sources)
