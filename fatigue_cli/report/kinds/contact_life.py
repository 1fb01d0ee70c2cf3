"""Fretting lives, and how they compare with tests."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.contact import (
    ContactLifeSummary,
    FrettingLife,
    MethodScores,
    Scores,
)
from fatigue_cli.report import requirement
from fatigue_cli.report.charts import Chart
from fatigue_cli.report.contact import basis
from fatigue_cli.report.contact.worked_life import worked_life
from fatigue_cli.report.content import Alarm, Block, Facts, KeyFigure, Page, Table
from fatigue_cli.report.kinds.contact_stress import loads
from fatigue_cli.report.kinds.contact_stress.drawings import drawings
from fatigue_cli.report.life_chart import Compared, life_chart
from fatigue_cli.report.numbers import NO_VALUE, fixed, sentence, significant

SCORE_HEADERS = ("Tests", "T_RMS", "Within 2", "Within 3", "No mechanics")
SCORE_CAPTION = (
    "No mechanics: the same three scores for the geometric mean life of the campaign's other "
    "tests. T_RMS has no value where a life is negative or infinite."
)


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(ContactLifeSummary)
    lives = [test.predicted_cycles for test in summary.tests if test.predicted_cycles]
    is_negative = any(test.no_life == "negative" for test in summary.tests)
    shortest = 0.0 if is_negative else min(lives, default=None)
    by_method = f"by the method {summary.method}" + (
        ", cross-validated" if summary.cross_validated else ""
    )
    share = summary.no_mechanics.within_2 if summary.no_mechanics else None
    baseline = [] if share is None else [f"With no mechanics: {share:.0%}"]
    return Page(
        "Fretting life",
        f"{_finding(summary)} {by_method}",
        _blocks(result, full),
        summary.verdict,
        lines=[*requirement.life_lines(summary), *baseline],
        figures=key_figures(summary) if full else (),
        measure=requirement.life_measure(summary, shortest),
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(ContactLifeSummary).tests)


def score_cells(scores: Scores) -> tuple[object, ...]:
    baseline = scores.no_mechanics
    beside = " / ".join(_three(baseline)) if baseline and baseline.scored_tests else NO_VALUE
    return scores.scored_tests, *_three(scores), beside


def key_figures(scores: Scores) -> list[KeyFigure]:
    if scores.scored_tests < 2 or scores.no_mechanics is None:
        return []
    pairs = zip(SCORE_HEADERS[1:], _three(scores), _three(scores.no_mechanics), strict=False)
    return [KeyFigure(name, score, f"no mechanics: {other}") for name, score, other in pairs]


def lives_table(tests: list[FrettingLife], methods: list[str]) -> Table:
    main, *others = methods
    columns: dict[str, list[str]] = {
        "Case": [test.label for test in tests],
        "Stress, MPa": [fixed(test.stress) for test in tests],
        "Measured": [("> " if test.runout else "") + significant(test.cycles) for test in tests],
        main if others else "Predicted": [_life(test) for test in tests],
        "Ratio": [_ratio(test.life_ratio) for test in tests],
        **{name: [significant(test.predicted_by(name)) for test in tests] for name in others},
        "Outside the calibration": [", ".join(t.outside_calibration) or NO_VALUE for t in tests],
    }
    shown = {name: cells for name, cells in columns.items() if set(cells) != {NO_VALUE}}
    return Table("Lives, in cycles", list(shown), list(zip(*shown.values(), strict=True)))


def laws_table(methods: Sequence[MethodScores]) -> list[Table]:
    """One table, or none if no stored law was used."""
    rows = [
        (method.method, campaign.material, _equation(method.method, law), law.get("source", ""))
        for method in methods
        for campaign in method.campaigns
        if (law := campaign.law)
    ]
    return (
        [Table("Laws, in MPa and mm", ("Method", "Material", "Law", "Source"), rows)]
        if rows
        else []
    )


def against_measured(tests: list[FrettingLife], method: str) -> list[Chart]:
    """One chart, or none if no test has both lives."""
    compared = [
        Compared(test.label, test.campaign, test.runout, test.cycles, test.predicted_by(method))
        for test in tests
        if test.cycles
    ]
    return life_chart(f"Predicted against measured: {method}", compared)


def _equation(method: str, law: Json) -> str:
    if method == "recommended":
        cycles, stress, slope, distance = (
            significant(law[key]) for key in ("cycles", "stress", "slope", "distance")
        )
        return f"N = {cycles} (S/{stress})^-{slope}, S over {distance}"
    predicted, given = ("depth", "FI") if method == "gradient" else ("N", "mean(Neq)")
    slope = "+-"[law["slope"] < 0] + f" {significant(abs(law['slope']))}"
    return f"{predicted} = {significant(law['intercept'])} {slope} {given}"


def _finding(summary: ContactLifeSummary) -> str:
    tests = summary.tests
    if len(tests) == 1:
        life = tests[0].predicted_cycles
        return f"{significant(life)} cycles" if life else f"no life ({_life(tests[0])})"
    if not summary.scored_tests:
        return f"lives of {counted(len(tests), 'case')}"
    scored = counted(summary.scored_tests, "test")
    return f"{summary.within_2:.0%} of {scored} within a factor of 2"


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary = result.summary_as(ContactLifeSummary)
    names = [method.method for method in summary.methods]
    if full:
        yield _asked(summary)
        yield from (chart for name in names for chart in against_measured(summary.tests, name))
        yield from drawings(result.details)
    if len(summary.tests) == 1:
        yield loads(summary.tests[0])
    yield lives_table(summary.tests, names)
    yield from laws_table(summary.methods)
    rows = []
    for method in summary.methods:
        named: list[tuple[str, Scores]] = [(c.campaign or c.material, c) for c in method.campaigns]
        if len(named) > 1:
            named.append(("all", method))
        rows += [(method.method, name, *score_cells(of)) for name, of in named if of.scored_tests]
    if rows and len(summary.tests) > 1:
        yield Table("Scores", ("Method", "Campaign", *SCORE_HEADERS), rows, SCORE_CAPTION)
    if full:
        yield from worked_life(summary.method, summary.tests, result.details.get("working"))
        yield from basis.blocks(result, summary.tests, basis.life_methods(names, summary.path))


def _asked(summary: ContactLifeSummary) -> Facts:
    asked = "The fretting life of each case, in cycles."
    if summary.cross_validated:
        asked += " Each is predicted by a law that is fitted to the other tests of its campaign."
    answer = f"{sentence(_finding(summary))}, by the method {summary.method}."
    if summary.verdict and len(summary.tests) > 1:
        answer += " The shortest life gives the verdict."
    return requirement.of_a_life(summary, asked, answer)


def _three(scores: Scores) -> tuple[str, ...]:
    shares = scores.within_2, scores.within_3
    return fixed(scores.t_rms, 2), *(
        NO_VALUE if share is None else f"{share:.0%}" for share in shares
    )


def _life(test: FrettingLife) -> str:
    why = (test.no_life or "").replace("_", " ")
    return Alarm(why) if why == "negative" else why or significant(test.predicted_cycles)


def _ratio(ratio: float | None) -> str:
    text = significant(ratio, 3)
    return Alarm(text) if ratio and not 1 / 3 <= ratio <= 3 else text
