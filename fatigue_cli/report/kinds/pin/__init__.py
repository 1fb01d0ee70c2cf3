"""A pin: the three analyses side by side, and the hand check of each."""

from collections.abc import Iterator

from fatigue_cli.model.result import DAMAGE_LIMIT, Json, Result
from fatigue_cli.model.summaries.damage import PinSummary, StressCycle
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import RED, Axis, Chart, Dots, Level, Line
from fatigue_cli.report.content import Alarm, Block, KeyFigure, Measure, Page, Table, Text
from fatigue_cli.report.field import judged_cell
from fatigue_cli.report.kinds.damage.tables import STRESS_HEADERS, stress_cells
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.kinds.material.formulas import rule_formulas
from fatigue_cli.report.kinds.pin import basis
from fatigue_cli.report.kinds.pin.working import worked_point
from fatigue_cli.report.numbers import significant

_METHODS = {
    "traditional": ("Traditional", "the larger force, fully reversed"),
    "larger_force": ("Larger force", "each cycle at its own worst fibre"),
    "circumference": ("Circumference", "all cycles at the worst fibre"),
}


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(PinSummary)
    worst = f"worst damage {numbers.damage(summary.max_damage)}"
    headline = (
        f"{'static failure' if summary.static_failure else worst} at {summary.critical_angle:.1f}"
    )
    lines = [
        numbers.life_line(summary.life),
        f"Bending stress up to {significant(summary.peak_stress)} MPa, "
        f"at {significant(summary.stress_per_newton)} MPa for each N",
        f"{summary.material}; rule: {summary.mean_stress}{factors_line(summary.factors)}",
    ]
    return Page(
        summary.name or "Pin",
        f"{headline} degrees (limit {DAMAGE_LIMIT:g})",
        _blocks(result, full),
        summary.verdict,
        lines,
        _figures(summary) if full else (),
        measure=Measure("damage", summary.max_damage, static_failure=summary.static_failure),
    )


def records(result: Result) -> list[Json]:
    methods = result.summary_as(PinSummary).methods
    return [{"method": one.method} | cycle.as_json() for one in methods for cycle in one.cycles]


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary, job = result.summary_as(PinSummary), result.provenance["pin"]
    if full:
        yield basis.asked(summary, job)
    methods = summary.methods
    rows = [
        (
            *_METHODS[method.method],
            judged_cell(method.damage, method.static_failure),
            "pass" if method.verdict == "pass" else Alarm("fail"),
        )
        for method in methods
    ]
    headers = ("Analysis", "Takes", "Damage", "Verdict")
    yield Table("Three analyses", headers, rows, "The last one gives the verdict.")
    yield _round_the_pin(summary, result.details)
    rows_by_cycle = [
        (
            lines[0].cycle,
            lines[0].name,
            significant(lines[0].occurrences),
            *_damages(lines),
        )
        for lines in zip(*(method.cycles for method in methods), strict=True)
    ]
    names = [_METHODS[method.method][0] for method in methods]
    yield Table("Damage by cycle", ("#", "Cycle", "Occurrences", *names), rows_by_cycle)
    for method in methods if full else methods[-1:]:
        title = f"{_METHODS[method.method][0]}: from stress to damage, MPa"
        yield Table(
            title, ("#", *STRESS_HEADERS), [(c.cycle, *stress_cells(c)) for c in method.cycles]
        )
    if full:
        yield Text(rule_formulas(c.rule for method in methods for c in method.cycles), quiet=True)
        yield from worked_point(summary, job)
        yield from basis.blocks(summary, job)


def _figures(summary: PinSummary) -> list[KeyFigure]:
    life, mark = summary.life, str if summary.verdict == "pass" else Alarm
    worst = judged_cell(summary.max_damage, summary.static_failure)
    blocks = "unlimited" if life.infinite else f"{significant(life.blocks)} blocks"
    return [
        KeyFigure("Worst damage", worst, f"at {summary.critical_angle:.1f} degrees"),
        KeyFigure("Safe life", mark(blocks), f"{significant(life.required_blocks)} required"),
        KeyFigure("Peak bending stress", f"{significant(summary.peak_stress)} MPa", "before Kf"),
    ]


def _damages(lines: tuple[StressCycle, ...]) -> list[str]:
    return [judged_cell(line.damage, line.rule == "static failure") for line in lines]


def _round_the_pin(summary: PinSummary, details: Json) -> Chart:
    worst = summary.max_damage
    limit = [Level("y", DAMAGE_LIMIT, "limit", RED)] if worst > DAMAGE_LIMIT / 3 else []
    return Chart(
        "Damage round the circumference",
        Axis("Fibre, degrees from the first axis to the second", low=0, high=360),
        Axis("Damage", low=0),
        [
            Line(details["angles"], details["damage"]),
            Dots([summary.critical_angle], [worst]),
            *limit,
        ],
    )
