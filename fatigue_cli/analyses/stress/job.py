"""What `fatigue stress` is asked."""

from fatigue_cli.assessment.job import ExportJob, Several, StepNumber, StrainOptions, Text


class StressJob(ExportJob, StrainOptions):
    command = "stress"
    takes = (1, float("inf"))

    step: Several[StepNumber] = ()
    point: Text | None = None
    strain: bool = False
