"""What the subcommands of `fatigue material` are asked."""

from typing import Annotated

from pydantic import BeforeValidator

from fatigue_cli.analyses.registry import DAMAGE_METHODS
from fatigue_cli.assessment.job import (
    ExportJob,
    Job,
    MeanStressRule,
    Several,
    Size,
    StepNumber,
    Text,
    split_at_commas,
)
from fatigue_cli.methods.plane.counting import METHODS
from fatigue_cli.model.curves.parts import Knee, Measure
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.rules import FITTED_CURVES
from fatigue_cli.model.schema import StressUnit, one_of


class ListJob(Job):
    """Its inputs are the words that an entry must have."""

    command = "material list"
    takes = (0, float("inf"))


class ShowJob(Job):
    command = "material show"


class PlotJob(ShowJob):
    command = "material plot"

    mean_stress: MeanStressRule = "handbook"


class TestsJob(Job):
    """Of a command that reads a table of tests. What is None is taken from the table."""

    unit: StressUnit | None = None
    runout: Size | None = None
    only: Several[Text] = ()
    min_cycles: Size | None = None


class ScoreJob(TestsJob, Factors):
    """The options that choose its judge are checked by the job of `damage` or of `plane`."""

    command = "material score"

    material: Text
    method: Annotated[str, *one_of((*DAMAGE_METHODS, *METHODS), "method")] | None = None
    criterion: Text | None = None
    plasticity: Text | None = None
    mean_stress: Text | None = None
    pair_rule: Text | None = None
    scalar: Text | None = None
    amplitude: Text | None = None
    curve: Text | None = None
    multiaxial: Text | None = None


class FitJob(TestsJob):
    command = "material fit"

    curve: Annotated[
        tuple[Annotated[str, *one_of(FITTED_CURVES, "curve")], ...],
        BeforeValidator(split_at_commas),
    ] = ()
    material: Text | None = None
    measure: Measure | None = None
    ratio: float | None = None
    knee: Knee | None = None
    name: Text | None = None
    yield_strength: Size | None = None
    ultimate_strength: Size | None = None
    youngs_modulus: Size | None = None
    poisson_ratio: float | None = None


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
