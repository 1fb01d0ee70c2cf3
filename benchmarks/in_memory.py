"""Judge tensors that are in no file, by the commands' own pipeline."""

import numpy as np

from fatigue_cli.analyses.registry import JUDGES, load
from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.pipeline import Assessment
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.material import Material
from fatigue_cli.model.points import Points


def cases_of(stress: Array) -> LoadCases:
    """A load case for each step of (steps, points, 6)."""
    steps = tuple(Step("memory", "", tensors.__getitem__, True) for tensors in stress)
    field = StressField(Points("point", np.arange(stress.shape[1])), steps)
    weights = Weights.of([{case: 1.0} for case in range(len(steps))])
    return LoadCases(field, steps, tuple(range(1, len(steps) + 1)), weights, stress.dtype)


def judged(job: FieldJob, judge: str, material: Material, loads: Loads, engine: Engine) -> Values:
    zone, options = Zone(material, job, "the benchmark"), job.export_options()
    judge_type = load(JUDGES[judge].judge)
    assessment = Assessment.prepare(job, judge_type, zone, options, lambda _: loads, [], {})
    return assessment.outcome(engine).values
