"""A damage sum: the verdict, the hot spots, and what it takes to check them."""

from collections.abc import Iterator
from importlib import import_module

from fatigue_cli.model.result import DAMAGE_LIMIT, Json, Result
from fatigue_cli.model.summaries.damage import CrossCheck, DamageSummary
from fatigue_cli.report import field, mesh_trust, notch, numbers, welds
from fatigue_cli.report.content import Alarm, Block, KeyFigure, Measure, Page
from fatigue_cli.report.kinds.damage import tables
from fatigue_cli.report.kinds.damage.hand_check import hand_check
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.numbers import significant

_IN_FULL = f"{__name__}.in_full"
"""By its name, so that a terminal does not wait for the compiler."""
_COLUMNS = (
    "rank",
    "point",
    "x",
    "y",
    "z",
    "damage",
    "life_blocks",
    "governing_cycle",
    "static_failure",
    "peak_stress",
)


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(DamageSummary)
    quantity = summary.quantity
    return Page(
        "Fatigue damage",
        _headline(summary),
        import_module(_IN_FULL).blocks(result) if full else _in_brief(result),
        summary.verdict,
        list(_lines(summary)),
        _figures(summary) if full else (),
        cases=field.region_cases(summary, quantity),
        measure=Measure(
            quantity, summary.highest(quantity), False, quantity, summary.static_failure
        ),
    )


def records(result: Result) -> list[Json]:
    """The hand check if it was asked for, else the hot spots."""
    summary = result.summary_as(DamageSummary)
    if summary.explain:
        return [line.as_json() for line in summary.explain.lines]
    unharmed = {"rank": 1, "point": summary.critical_point, "damage": 0.0}
    spots = [spot.as_json() for spot in summary.hot_spots] or [unharmed]
    columns = [*_COLUMNS, *(key for key in ("place",) if key in spots[0])]
    is_mapped = result.provenance.get("options", {}).get("load_factor")
    if is_mapped:
        columns.append("load_factor")
    if summary.regions:
        columns.append("material")
    if summary.max_usage is not None:
        columns.append("usage")
    columns += [key for key in field.LAST_COLUMNS if key in spots[0] and key not in columns]
    return [{key: spot.get(key) for key in columns} for spot in spots]


def _headline(summary: DamageSummary) -> str:
    if not summary.max_usage or summary.static_failure:
        return numbers.verdict_line(summary)
    where = f"{summary.location} {summary.critical_label}"
    headline = f"worst usage {numbers.damage(summary.max_usage)} at {where} (limit 1)"
    return headline + welds.against_its_limit(summary.welds, summary.max_usage)


def _lines(summary: DamageSummary) -> Iterator[str]:
    if check := summary.cross_check:
        yield _cross_check_line(summary, check)
    life = numbers.life_line(summary.life)
    yield f"{life}, if the rule is trusted" if _is_doubted(summary) else life
    yield from field.load_factor_lines(summary)
    yield from mesh_trust.lines(summary)
    rules = ", ".join(summary.rules.values())
    yield from welds.lines(summary.welds)
    if summary.method != "weld":
        whose = "Parent metal" if summary.welds else summary.material
        yield f"{whose}; rules: {rules}{factors_line(summary.factors)}"
    yield from notch.lines(summary)


def _cross_check_line(summary: DamageSummary, check: CrossCheck) -> str:
    line = f"Cross-check by the {check.method} method: {numbers.damage(check.max_damage)}"
    if check.max_damage:
        line += f" at {summary.location} {check.critical_label}"
    if summary.max_damage <= DAMAGE_LIMIT < check.max_damage and not _is_doubted(summary):
        line += f", higher only by its mean-stress rule, {check.mean_stress}"
    return line


def _is_doubted(summary: DamageSummary) -> bool:
    return any(finding.code == "cross-check" for finding in summary.findings)


def _in_brief(result: Result) -> Iterator[Block]:
    summary = result.summary_as(DamageSummary)
    if summary.explain:
        yield from hand_check(summary.explain)
    elif summary.hot_spots:
        yield tables.hot_spots(summary)
        if summary.max_damage:
            yield tables.shares(summary)
    yield from field.region_tables(summary, summary.quantity)
    yield from welds.blocks(summary.welds, full=False)
    yield from notch.blocks(result, False)


def _figures(summary: DamageSummary) -> list[KeyFigure]:
    life, mark = summary.life, str if summary.verdict == "pass" else Alarm
    worst = field.judged_cell(summary.highest(summary.quantity), summary.static_failure)
    above = summary.points_above_limit
    figures = [
        KeyFigure(f"Worst {summary.quantity}", worst, _where_and_range(summary)),
        *field.load_factor_figures(summary),
        KeyFigure(
            "Safe life",
            mark("unlimited" if life.infinite else f"{significant(life.blocks)} blocks"),
            f"{significant(life.required_blocks)} required; scatter factor {life.scatter_factor:g}",
        ),
        KeyFigure(
            "Above the limit", (Alarm if above else str)(above), f"of {summary.points} points"
        ),
    ]
    if check := summary.cross_check:
        shown = (Alarm if _is_doubted(summary) else str)(numbers.damage(check.max_damage))
        where = f"{check.method} method, {summary.location} {check.critical_label}"
        figures.insert(1, KeyFigure("Cross-check", shown, where))
    if summary.goes_by_margin:
        figures.sort(key=lambda figure: figure.name != "Load factor")
    elif summary.hot_spots:
        event = max(summary.events, key=lambda event: event.damage)
        share = f"{numbers.percent(event.share)} of the worst damage"
        figures.append(KeyFigure("Governing cycle", event.name, share))
    return figures


def _where_and_range(summary: DamageSummary) -> str:
    if not summary.max_damage:
        return "at every point"
    where = f"{summary.location} {summary.critical_label}"
    if (
        summary.hot_spots
        and (summary.hot_spots[0].damage_range or summary.hot_spots[0].usage_range)
        and not summary.static_failure
    ):
        return f"{mesh_trust.range_of(summary.hot_spots[0], summary)[1]}, at {where}"
    return where
