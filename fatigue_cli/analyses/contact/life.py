"""Fretting life by one or several methods, from stored laws or by cross-validation."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf, isnan

from fatigue_cli.analyses.contact import worked_numbers
from fatigue_cli.analyses.contact.jobs import LifeJob
from fatigue_cli.analyses.contact.lives import (
    LEAST_TESTS,
    WHY_NO_LIFE,
    Life,
    lives_of,
    score,
    warnings_of,
    withheld,
)
from fatigue_cli.analyses.contact.opening import open_study
from fatigue_cli.analyses.contact.pictures import picture_of
from fatigue_cli.analyses.contact.predictors import PREDICTORS, Predictor, Tests
from fatigue_cli.analyses.contact.specimen import Specimen, Study
from fatigue_cli.assessment.required_life import with_verdict
from fatigue_cli.assessment.run import Run
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import note, warning
from fatigue_cli.model.fretting_laws import Law
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.contact import ContactLifeSummary, FrettingLife, MethodScores

_RECONSTRUCTED = (
    "The fretting index of the method gradient is a reconstruction, and the published constants "
    "do not give the published scores with it. Refit them with fatigue contact calibrate."
)
_NOT_INDEPENDENT = (
    "A score flatters a law that was fitted to the same tests, as those of the library were to "
    "the published ones. --cross-validate gives a fair one."
)
_ONLY_STRESS = (
    "An export states no contact size, pressure or bulk stress, so only its stress was compared "
    "with the calibration of the law. Check the rest with fatigue material show."
)


def run_life(job: LifeJob, run: Run) -> Result:
    if job.stated(["path"]) and "point" not in job.methods:
        raise job.refusal("path", "it is for --method point")
    study = open_study(job, run.sources)
    by_method = {name: predict(study, name, job) for name in job.methods}
    by_test = {name: {x.test: x for lives in by_method[name] for x in lives} for name in by_method}
    main, several = by_test[job.methods[0]], len(by_method) > 1
    tests = []
    for test in study.specimens:
        compared = {f"predicted_cycles_{name}": of[test].predicted for name, of in by_test.items()}
        record = main[test].record() | (compared if several else {})
        tests.append(FrettingLife.model_validate(record))
    methods = [MethodScores(method=name, **scores_of(lives)) for name, lives in by_method.items()]
    for name, lives in by_test.items():
        study.findings += warnings_of(list(lives.values()), name)
    if "gradient" in by_method and not job.cross_validate:
        applied = (life.test for life in by_test["gradient"].values() if life.facts)
        laws = (law for test in applied for law in test.properties.laws("gradient").values())
        if not all(law.calibration for law in laws):
            study.findings.append(warning("reconstructed-law", _RECONSTRUCTED))
    if not job.cross_validate and set(job.methods) != {"point"}:
        if methods[0].scored_tests:
            study.findings.append(note("method", _NOT_INDEPENDENT))
        if study.specimens[0].solution is None:
            study.findings.append(note("method", _ONLY_STRESS))
    summary = ContactLifeSummary(
        **methods[0].as_json(),
        path=job.path if "point" in by_method else None,
        cross_validated=job.cross_validate,
        tests=tests,
        methods=methods,
        findings=study.all_findings(),
    )
    worst = min(main.values(), key=lambda life: life.cycles if life.facts else inf)
    if job.required_cycles and (lacking := [x for x in main.values() if isnan(x.cycles)]):
        cause = f"the method {job.methods[0]} gives it no life to judge by --required-cycles"
        raise InputError(lacking[0].test.where, cause, "Leave out the case, or use another method.")
    summary = with_verdict(summary, job, worst.cycles)
    details = picture_of(worst.test) | {"working": worked_numbers.of_life(study, worst)}
    return run.result(
        "contact_life", study.accepting(job), summary, details, materials=study.materials()
    )


def predict(study: Study, method: str, job: LifeJob) -> list[list[Life]]:
    """By campaign."""
    predictor = PREDICTORS[method](method, job.path)
    by_campaign = [
        _of_campaign(tests, predictor, job.cross_validate) for tests in study.campaigns()
    ]
    lives = [life for campaign in by_campaign for life in campaign]
    if method == job.methods[0] and not any(life.facts for life in lives):
        reason = WHY_NO_LIFE[lives[0].why_none or ""].format(method=f"the method {method}")
        cause, _, remedy = reason.removesuffix(".").partition(". ")
        raise InputError(lives[0].test.where, cause, f"{remedy or 'Use another method or tests'}.")
    return by_campaign


def scores_of(campaigns: Sequence[Sequence[Life]]) -> Json:
    named = ("campaign", "material", "geometry")
    by_campaign = [
        {key: lives[0].test.record[key] for key in named}
        | {"law": law.model_dump(mode="json", exclude_none=True) if (law := lives[0].law) else None}
        | score([lives])
        for lives in campaigns
    ]
    return score(campaigns) | {"campaigns": by_campaign}


def left_out_in_turn(tests: Tests, predictor: Predictor) -> list[Life]:
    lives = []
    for test in tests:
        others = [other for other in tests if other is not test and other.life]
        if len(others) < LEAST_TESTS:
            lives += withheld([test], "too_few_tests")
        else:
            law = predictor.fit(others)
            (life,) = lives_of([test], predictor.predict([test], law))
            lives.append(replace(life, refitted=law))
    return lives


def _of_campaign(tests: Tests, predictor: Predictor, cross_validate: bool) -> list[Life]:
    if predictor.name == "point":
        return lives_of(tests, predictor.predict(tests, None))
    if predictor.name == "gradient" and tests[0].geometry == "sphere":
        return withheld(tests, "not_applicable")
    if cross_validate:
        return left_out_in_turn(tests, predictor)
    geometry, law = _stored_law(tests[0], predictor.name)
    if law.reproduced is False:
        return withheld(tests, "not_reproduced")
    lives = lives_of(tests, predictor.predict(tests, law), law)
    if tests[0].geometry in (geometry, None):
        return lives
    return [replace(life, outside=("geometry", *life.outside)) for life in lives]


def _stored_law(test: Specimen, method: str) -> tuple[str, Law]:
    """That for the shape of the pad, or else the only one."""
    laws = test.properties.laws(method)
    if test.geometry in laws:
        return test.geometry, laws[test.geometry]
    if len(laws) > 1:
        cause = (
            "the material has a law for each shape of pad, and a solid model does not tell which"
        )
        raise InputError(test.where, cause, "Give --geometry cylinder or --geometry sphere.")
    return laws.popitem()
