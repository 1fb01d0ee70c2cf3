"""Laws of fretting life, and the tests that they were fitted to."""

from collections.abc import Iterator

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.contact import CalibrationSummary, Scores
from fatigue_cli.report import requirement
from fatigue_cli.report.contact import basis
from fatigue_cli.report.contact.worked_life import worked_fit, worked_life
from fatigue_cli.report.content import Block, Page, Table
from fatigue_cli.report.kinds import contact_life

_SCORES = {"left_out_in_turn": "Each left out of the fit in turn", "other_series": "Other series"}


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(CalibrationSummary)
    fitted = counted(sum(bool(test.fitted) for test in summary.tests), "test")
    return Page(
        "Fretting calibration",
        f"the method {summary.method}, fitted to {fitted}",
        _blocks(result, full),
    )


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(CalibrationSummary).tests)


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary = result.summary_as(CalibrationSummary)
    if full:
        yield requirement.without_verdict(
            summary,
            f"The constants of the method {summary.method} that fit each campaign's failures.",
            _answer(summary),
            "A fit judges no part.",
        )
        yield from contact_life.against_measured(summary.tests, summary.method)
    yield contact_life.lives_table(summary.tests, [summary.method])
    yield from contact_life.laws_table([summary])
    scores: dict[str, Scores] = {"All, with those of the fit": summary}
    scores |= {title: getattr(summary, key) for key, title in _SCORES.items()}
    yield Table(
        "Scores",
        ("Of", *contact_life.SCORE_HEADERS),
        [(of, *contact_life.score_cells(one)) for of, one in scores.items() if one.scored_tests],
        contact_life.SCORE_CAPTION,
    )
    if full:
        numbers = result.details.get("working")
        if numbers:
            yield from worked_fit(summary.method, summary.tests, numbers)
        yield from worked_life(summary.method, summary.tests, numbers)
        yield from basis.blocks(result, summary.tests, basis.life_methods([summary.method]))


def _answer(summary: CalibrationSummary) -> str:
    laws, share = f"{counted(len(summary.laws), 'law')}.", summary.left_out_in_turn.within_2
    if share is None:
        return laws
    return f"{laws} With each test left out in turn, {share:.0%} lie within a factor of 2."
