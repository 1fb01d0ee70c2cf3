"""What `fatigue pin` is asked."""

from fatigue_cli.assessment.job import Job, MeanStressRule, Text
from fatigue_cli.model.factors import Factors


class PinJob(Job, Factors):
    """Its material and its factors stand in for those of the file."""

    command = "pin"

    material: Text | None = None
    mean_stress: MeanStressRule = "soderberg"
