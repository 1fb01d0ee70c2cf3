"""What the subcommands of `fatigue material` are asked."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from fatigue_cli.analyses.registry import DAMAGE_METHODS
from fatigue_cli.assessment.job import (
    ExportJob,
    Job,
    MeanStressRule,
    Positive,
    Several,
    Size,
    StepNumber,
    Text,
    split_at_commas,
)
from fatigue_cli.methods.estimates import shigley
from fatigue_cli.methods.plane.counting import METHODS
from fatigue_cli.model.curves.parts import Knee, Measure
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.metal_groups import METAL_GROUPS
from fatigue_cli.model.rules import ESTIMATES, FITTED_CURVES, STRAIN_LIFE_ESTIMATES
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


class EstimateJob(Job):
    """Its strengths and its modulus are in `unit`. The `hardness` is Brinell's."""

    command = "material estimate"
    takes = (0, 0)

    method: Annotated[str, *one_of(ESTIMATES, "method")]
    ultimate_strength: Positive | None = None
    hardness: Positive | None = None
    yield_strength: Positive | None = None
    youngs_modulus: Positive | None = None
    unit: StressUnit = "MPa"
    group: Annotated[str, *one_of(METAL_GROUPS, "group of metals")] = "steel"
    finish: Annotated[str, *one_of(shigley.FINISHES, "finish")] | None = None
    roughness: Annotated[float, Field(gt=0, le=200)] | None = None
    load: Annotated[str, *one_of(shigley.LOADS, "kind of load")] = "axial"
    diameter: Positive | None = None
    not_rotating: bool = False
    temperature: float | None = None
    reliability: Annotated[float, Field(ge=0.5, le=0.999999)] | None = None
    strain_life: Annotated[str, *one_of((*STRAIN_LIFE_ESTIMATES, "none"), "estimate")] | None = None
    knee: Knee = "haibach"
    name: Text | None = None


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
