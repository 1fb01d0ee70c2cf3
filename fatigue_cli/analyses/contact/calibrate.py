"""Fit a law of life to the tests of each campaign, and put it into their material."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf

from fatigue_cli.analyses.contact import worked_numbers
from fatigue_cli.analyses.contact.cases import study_of_cases
from fatigue_cli.analyses.contact.jobs import CalibrateJob
from fatigue_cli.analyses.contact.life import left_out_in_turn, scores_of
from fatigue_cli.analyses.contact.lives import LEAST_TESTS, Life, lives_of, score, warnings_of
from fatigue_cli.analyses.contact.predictors import PREDICTORS, Predictor, Tests
from fatigue_cli.analyses.contact.specimen import about
from fatigue_cli.assessment.run import Run
from fatigue_cli.model.errors import InputError, counted, suggest
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.fretting_laws import Calibration, Law
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.contact import CalibrationSummary, FrettingLife, Scores

_FEW_TESTS = 8


@dataclass(frozen=True)
class Fitted:
    """`lives` are of all tests of the campaign, and `checks` of those in the fit, each left out."""

    law: Law
    used: Tests
    lives: list[Life]
    checks: list[Life]

    def record(self, method: str) -> Json:
        named = {key: self.used[0].record[key] for key in ("campaign", "material", "geometry")}
        return named | {"method": method} | self.law.model_dump(mode="json", exclude_none=True)


def calibrate(job: CalibrateJob, run: Run) -> Result:
    study, method, series = study_of_cases(job, run.sources), job.method, job.series
    saved_as = next(
        (name for name in run.outputs if name.lower().endswith((".yaml", ".yml"))), None
    )
    there = dict.fromkeys(test.record["series"] for test in study.specimens)
    if unknown := [name for name in series if name not in there]:
        raise InputError(
            "--series", f'there is no series "{unknown[0]}"', suggest(unknown[0], there)
        )
    campaigns, predictor = study.campaigns(), PREDICTORS[method](method, "down")
    if saved_as and len(campaigns) > 1:
        cause = f"a material takes the law of one campaign, and there are {len(campaigns)}"
        raise InputError(saved_as, cause, "Choose one material and shape of pad, with --campaign.")
    fits = [_fitted(tests, predictor, series) for tests in campaigns]
    by_test = {life.test: (life, life.test in fit.used) for fit in fits for life in fit.lives}
    study.findings += [*warnings_of([life for life, _ in by_test.values()], method), *_doubts(fits)]
    of_other_series = [[x for x in fit.lives if x.test not in fit.used] for fit in fits]
    summary = CalibrationSummary(
        method=method,
        laws=[fit.record(method) for fit in fits],
        **scores_of([fit.lives for fit in fits]),
        left_out_in_turn=Scores(**score([fit.checks for fit in fits])),
        other_series=Scores(**score(of_other_series)),
        tests=[
            FrettingLife(**by_test[t][0].record(), fitted=by_test[t][1]) for t in study.specimens
        ],
        material=_with_law(study.materials()[0], fits[0], method) if len(fits) == 1 else None,
        findings=study.all_findings(),
    )
    shortest = min((x for x in fits[0].lives if x.test in fits[0].used), key=lambda x: x.cycles)
    working = worked_numbers.of_life(study, shortest)
    working["fitted"] = [study.specimens.index(test) for test in fits[0].used]
    return run.result(
        "contact_calibration", job, summary, {"working": working}, materials=study.materials()
    )


def _fitted(tests: Tests, predictor: Predictor, series: Sequence[str]) -> Fitted:
    used = [test for test in tests if test.life and (not series or test.record["series"] in series)]
    where, campaign = tests[0].where, tests[0].record["campaign"]
    if predictor.name == "gradient" and tests[0].geometry == "sphere":
        raise InputError(where, "the method gradient is for cylinders only", "Use another.")
    if len(used) < LEAST_TESTS:
        cause = f"its campaign has {counted(len(used), 'failure')} to fit"
        raise InputError(where, cause, f"Give the cycles of at least {LEAST_TESTS}.")
    law = predictor.fit(used)
    assert law is not None
    slope = law.model_dump()["slope"]
    if predictor.name != "gradient" and (slope if predictor.name == "recommended" else -slope) <= 0:
        cause = "the lives of its campaign do not fall as the stress rises, so they give no law"
        raise InputError(where, cause, "Add tests over a wider range of load.")
    known = [
        t.record | facts for t, (_, facts) in zip(used, predictor.predict(used, law), strict=True)
    ]
    keys = [key for key in Calibration.model_fields if key in known[0]]
    spans = {
        key: [float(f"{end(k[key] for k in known):.6g}") for end in (min, max)] for key in keys
    }
    source = f"Fitted to {len(used)} tests" + (f" of {campaign}" if campaign else "")
    calibration = Calibration.model_validate({"tests": len(used), **spans})
    law = law.model_copy(update={"source": source, "calibration": calibration})
    lives = lives_of(tests, predictor.predict(tests, law), law)
    return Fitted(law, used, lives, left_out_in_turn(used, predictor))


def _with_law(material: Json, fit: Fitted, method: str) -> Json:
    laws = material.setdefault("fretting", {}).setdefault(fit.used[0].geometry, {})
    laws[method] = fit.law.model_dump(mode="json", exclude_none=True)
    return material


def _doubts(fits: Sequence[Fitted]) -> Iterator[Finding]:
    runouts = (life.test for fit in fits for life in fit.lives if life.test.measured["runout"])
    message = "a run-out has no life, so it is left out of the fit and of the scores."
    yield from about(runouts, warning("run-outs", message))
    for fit in fits:
        law = f"law of {name}" if (name := fit.used[0].record["campaign"]) else "law"
        if len(fit.used) < _FEW_TESTS:
            yield warning("few-tests", f"The {law} rests on only {len(fit.used)} tests.")
        scores = score([fit.checks])
        if scores["scored_tests"] and (scores["t_rms"] or inf) > scores["no_mechanics"]["t_rms"]:
            message = f"With each test left out in turn, the {law} does worse than their mean life."
            yield warning("weak-fit", message)
