"""How near a judge comes to a table of tests."""

from collections.abc import Iterator

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.materials import Score, ScoredTest, ScoreSummary
from fatigue_cli.report.content import Alarm, Block, KeyFigure, Page, Table
from fatigue_cli.report.life_chart import Compared, life_chart
from fatigue_cli.report.numbers import NO_VALUE, significant

_SHARES = ("Within a factor of 2", "Within a factor of 3", "Over 3 times too long")
_IN_A_TERMINAL = 12


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(ScoreSummary)
    _, within_3, unsafe = shares = _shares(summary)
    tests = counted(summary.scored_tests, "test")
    headline = f"{within_3} of {tests} within a factor of 3, and {unsafe} over 3 times too long"
    figures = [KeyFigure(*pair, f"of {tests}") for pair in zip(_SHARES, shares, strict=True)]
    return Page(
        "Score on fatigue tests",
        headline if summary.scored_tests else "no test failed, so there is no score",
        _blocks(summary, full),
        lines=[f"{summary.material}; by fatigue {summary.judge}"],
        figures=figures if full else (),
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(ScoreSummary).tests)


def _shares(score: Score) -> list[str]:
    shares = score.within_2, score.within_3, score.unsafe
    return [NO_VALUE if share is None else f"{share:.0%}" for share in shares]


def _blocks(summary: ScoreSummary, full: bool) -> Iterator[Block]:
    if full:
        tests = [
            Compared(
                t.name,
                t.group,
                t.runout,
                t.cycles,
                None if t.static_failure else t.predicted_cycles,
            )
            for t in summary.tests
        ]
        yield from life_chart("Predicted against measured life", tests)
    scored = [*((one.group, one) for one in summary.groups), ("all", summary)]
    rows = [(name, score.scored_tests, *_shares(score)) for name, score in scored]
    yield Table("Scores", ("Group", "Failures", *_SHARES), rows)
    title, listed = "Tests", summary.tests
    if not full and len(listed) > _IN_A_TERMINAL:
        failures = (test for test in listed if not test.runout)
        by_ratio = sorted(failures, key=lambda test: -(test.ratio or float("inf")))
        title, listed = "The least safe predictions", by_ratio[:_IN_A_TERMINAL]
    yield Table(title, ("Test", "Group", "Cycles", "Predicted", "Ratio"), list(map(_row, listed)))


def _row(test: ScoredTest) -> tuple[str, ...]:
    ratio = "infinite" if test.ratio is None else significant(test.ratio, 3)
    life = significant(test.predicted_cycles)
    is_unsafe = test.ratio is None or test.ratio > 3
    return (
        test.name,
        test.group or NO_VALUE,
        significant(test.cycles),
        "static" if test.static_failure else "infinite" if test.infinite_life else life,
        "run-out" if test.runout else Alarm(ratio) if is_unsafe else ratio,
    )
