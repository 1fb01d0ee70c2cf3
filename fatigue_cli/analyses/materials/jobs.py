"""What the subcommands of `fatigue material` are asked."""

from fatigue_cli.assessment.job import (
    ExportJob,
    Job,
    MeanStressRule,
    Several,
    Size,
    StepNumber,
    Text,
)
from fatigue_cli.model.curves.parts import Knee, Measure
from fatigue_cli.model.schema import StressUnit


class ListJob(Job):
    """Its inputs are the words that an entry must have."""

    command = "material list"
    takes = (0, float("inf"))


class ShowJob(Job):
    command = "material show"


class PlotJob(ShowJob):
    command = "material plot"

    mean_stress: MeanStressRule = "handbook"


class FitJob(Job):
    """What is None is taken from the table, where that has it."""

    command = "material fit"

    measure: Measure | None = None
    ratio: float | None = None
    unit: StressUnit | None = None
    runout: Size | None = None
    knee: Knee | None = None
    name: Text | None = None
    yield_strength: Size | None = None
    ultimate_strength: Size | None = None


class DistanceJob(ExportJob):
    """`nominal` is the export's load, in MPa, as the notched curve measures it."""

    command = "material distance"
    takes = (1, 1)

    material: Text
    notched: Text
    nominal: float
    cycles: tuple[float, float] = (1e4, 1e6)
    step: StepNumber | None = None
    symmetry: Several[Text] = ()
