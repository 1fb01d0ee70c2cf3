"""Stored damage maps of one mesh, added up."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.added import AddedSummary
from fatigue_cli.report import field, numbers, requirement
from fatigue_cli.report.content import Block, KeyFigure, Measure, Page, Share, Table

_COLUMNS = ("rank", "point", "x", "y", "z", "damage", "usage", "static_failure", "place")


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(AddedSummary)
    quantity, where = summary.quantity, f"{summary.location} {summary.critical_label}"
    worst, headline = summary.highest(quantity), numbers.verdict_line(summary)
    if summary.max_usage and not summary.static_failure:
        headline = f"worst usage {numbers.damage(worst)} at {where} (limit 1)"
    return Page(
        "Sum of fatigue damage",
        headline,
        _blocks(result, full),
        summary.verdict,
        [" + ".join(f"{part.weight:g} x {part.result}" for part in summary.parts)],
        [KeyFigure(f"Worst {quantity}", field.judged_cell(worst, summary.static_failure), where)]
        if full
        else (),
        Measure(quantity, worst, False, quantity, summary.static_failure),
    )


def records(result: Result) -> list[Json]:
    summary = result.summary_as(AddedSummary)
    rows = [
        {key: value for key, value in spot.as_json().items() if key in _COLUMNS}
        | {f"damage_{number}": damage for number, damage in enumerate(spot.damages, 1)}
        for spot in summary.hot_spots
    ]
    return rows or [{"rank": 1, "point": summary.critical_point, "damage": 0.0}]


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary = result.summary_as(AddedSummary)
    spots, quantity = summary.hot_spots, summary.quantity
    if full:
        yield field.main_map(result, quantity.capitalize(), quantity, log=True)
    if spots:
        columns = {"Damage": [field.judged_cell(s.damage, s.static_failure) for s in spots]}
        for k in range(len(summary.parts)):
            columns[f"Of {k + 1}"] = [numbers.damage(spot.damages[k]) for spot in spots]
        yield field.hot_spots(spots, columns)
    yield Table(
        f"Damage by result at point {summary.critical_label}",
        ("#", "Result", "Its own worst", "Weight", "Damage", "Share"),
        [
            (
                number,
                f"{part.result}: {part.name}" if part.name else part.result,
                numbers.damage(part.max_damage),
                f"{part.weight:g}",
                numbers.damage(part.damage),
                Share(part.share),
            )
            for number, part in enumerate(summary.parts, 1)
        ],
    )
    if full:
        required = "At every point: a summed damage of at most 1, and no static failure."
        margin = requirement.damage_margin(
            summary.highest(quantity), summary.static_failure, quantity
        )
        yield requirement.with_verdict(summary, required, margin)
        runs = [(run["result"], run["command"]) for run in result.details["runs"]]
        caption = "The report of each has its hand checks, its loads and its material."
        yield Table("The runs that are added", ("Result", "Command"), runs, caption)
