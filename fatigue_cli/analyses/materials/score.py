"""Predict the lives of a table of tests by any judge, and say how near they are."""

import shlex
from math import inf

import numpy as np

from fatigue_cli.analyses.materials.choosing_tests import chosen_specimens
from fatigue_cli.analyses.materials.jobs import ScoreJob
from fatigue_cli.analyses.materials.predicting import Predictor
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.table import read_table
from fatigue_cli.methods.scores import scores, unsafe_share
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import counted, some
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.materials import GroupScore, ScoredTest, ScoreSummary


def score_tests(job: ScoreJob, run: Run) -> Result:
    file, findings = read_material(job.material, run.sources), list[Finding]()
    tests = chosen_specimens(read_table(run.sources.open(job.inputs[0])), job, findings)
    predictor = Predictor.of(job, file, tests)
    (predicted, static), failed = predictor.lives(tests, findings), np.asarray(tests.failed)
    if static.any():
        message = (
            f"The judge finds a static failure in {counted(int(static.sum()), 'test')} "
            f"({some(tests.names[static].tolist())}), and so gives half a cycle. The material's "
            "strength may be too low for these specimens."
        )
        findings.append(warning("short-life", message))
    if runouts := int((~failed).sum()):
        message = f"The scores leave out {counted(runouts, 'run-out')}."
        findings.append(note("run-outs", message))
    groups = {name: failed & (tests.groups == name) for name in tests.groups.tolist() if name}
    rows = zip(tests.names, tests.groups, tests.cycles, failed, predicted, static, strict=True)
    summary = ScoreSummary(
        material=file.material.name,
        judge=shlex.join(predictor.words()),
        **_scores(tests.cycles[failed], predicted[failed]),
        groups=[
            GroupScore(group=name, **_scores(tests.cycles[kept], predicted[kept]))
            for name, kept in groups.items()
        ],
        tests=[
            ScoredTest(
                name=str(name),
                group=str(group),
                cycles=cycles,
                runout=not broke,
                predicted_cycles=None if life == inf else life,
                infinite_life=bool(life == inf),
                static_failure=bool(is_static),
                ratio=None if life == inf else life / cycles,
            )
            for name, group, cycles, broke, life, is_static in rows
        ],
        findings=[*file.warnings, *findings],
    )
    return run.result("score", job, summary, material=file.resolved())


def _scores(tested: Floats, predicted: Floats) -> Json:
    return scores(tested, predicted)._asdict() | {"unsafe": unsafe_share(tested, predicted)}
