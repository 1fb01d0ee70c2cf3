"""A multiaxial check: the verdict, the criteria side by side, and the critical plane."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.field import SafeLife
from fatigue_cli.model.summaries.plane import PlaneCheck, PlaneSummary
from fatigue_cli.report import field, mesh_trust, notch, numbers
from fatigue_cli.report.content import Alarm, Block, KeyFigure, Measure, Page
from fatigue_cli.report.kinds.plane import basis, drawings, tables
from fatigue_cli.report.kinds.plane.working import worked_point

_VECTORS = {"normal": ("nx", "ny", "nz"), "shear_direction": ("mx", "my", "mz")}
_NOT_COLUMNS = ("mesh_reason", "damage_range", "usage_range")


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(PlaneSummary)
    quantity = summary.judged_by
    lines = [*_life_lines(summary), *field.load_factor_lines(summary), *mesh_trust.lines(summary)]
    return Page(
        "Multiaxial fatigue",
        _headline(summary),
        _blocks(result, full),
        summary.verdict,
        [*lines, tables.basis_line(summary), *notch.lines(summary)],
        _figures(summary) if full else (),
        Measure(quantity, summary.highest(quantity), False, quantity, summary.static_failure),
        field.region_cases(summary, quantity),
    )


def records(result: Result) -> list[Json]:
    """Each criterion where several are compared or a point is explained, else the hot spots."""
    summary = result.summary_as(PlaneSummary)
    if check := summary.explain:
        rows = [{"point": check.point} | values.as_json() for values in check.compared]
    elif len(summary.compared) > 1:
        rows = [{"name": one.name} | one.critical.as_json() for one in summary.compared]
    else:
        rows = to_json(summary.hot_spots) or [{"rank": 1} | summary.critical.as_json()]
    flat = [dict(_flat(row)) for row in rows]
    columns = dict.fromkeys(key for row in flat for key in row)
    is_mapped = result.provenance.get("options", {}).get("load_factor")
    last = [key for key in field.LAST_COLUMNS if key in columns]
    last = [key for key in last if key != "load_factor" or not is_mapped]
    first = [key for key in columns if key not in (*last, *_NOT_COLUMNS)]
    return [{key: row.get(key) for key in (*first, *last)} for row in flat]


def _flat(row: Json) -> Iterator[tuple[str, object]]:
    for key, value in row.items():
        yield from zip(_VECTORS[key], value, strict=True) if key in _VECTORS else [(key, value)]


def _blocks(result: Result, full: bool) -> Iterator[Block]:
    summary = result.summary_as(PlaneSummary)
    point = PlaneCheck.model_validate(result.details["point"])
    quantity, several, is_explained = summary.judged_by, summary.points > 1, bool(summary.explain)
    if full:
        title = f"{quantity.capitalize()}, by {summary.lead.title}"
        yield field.main_map(result, title, quantity)
    if several and summary.hot_spots and (full or not is_explained):
        yield tables.hot_spots(summary)
    if full:
        yield basis.asked(result)
        yield from mesh_trust.tables(summary)
    yield from field.region_tables(summary, quantity)
    if several and len(summary.compared) > 1:
        yield tables.compared(summary)
    if full or is_explained or not several:
        yield tables.at_point(point, summary, full or is_explained)
    if len(point.events) > 1:
        yield tables.events(point, summary)
    if full:
        yield from worked_point(result, point)
    yield from notch.blocks(result, full)
    if full:
        yield from drawings.charts(summary, point, result.details["drawings"])
        yield from basis.blocks(result)


def _headline(summary: PlaneSummary) -> str:
    if summary.static_failure:
        return numbers.verdict_line(summary)
    if summary.goes_by_margin:
        return f"{numbers.verdict_line(summary)}, by {summary.lead.title}"
    worst = f"{summary.judged_by} {numbers.damage(summary.highest(summary.judged_by))}"
    if summary.points > 1:
        worst = f"worst {worst} at {summary.location} {summary.critical_label}"
    return f"{worst} (limit 1), by {summary.lead.title}"


def _life_lines(summary: PlaneSummary) -> list[str]:
    if (life := summary.life) is None:
        return []
    return [numbers.life_line(life) if life.required_blocks else f"Shortest life {_life(life)}"]


def _life(life: SafeLife) -> str:
    if life.infinite:
        return "unlimited"
    spans = {"blocks": life.blocks, "cycles": life.cycles, "times this loading": life.lives}
    return next(f"{tables.cycles(span)} {unit}" for unit, span in spans.items() if span is not None)


def _figures(summary: PlaneSummary) -> list[KeyFigure]:
    quantity, critical = summary.judged_by, summary.critical
    mark = str if summary.verdict == "pass" else Alarm
    worst = mark(numbers.damage(summary.highest(quantity)))
    figures = [KeyFigure(f"Worst {quantity}", worst, summary.lead.title)]
    figures += field.load_factor_figures(summary)
    if summary.goes_by_margin:
        figures.reverse()
    if summary.life:
        figures.append(KeyFigure("Life", mark(_life(summary.life))))
    if critical.normal:
        angles = f"theta {critical.theta:.1f}, phi {critical.phi:.1f}"
        figures.append(
            KeyFigure("Critical plane", angles, f"normal {tables.vector(critical.normal)}")
        )
    if summary.points > 1:
        above = mark(summary.points_above_limit)
        figures.append(KeyFigure("Above the limit", above, f"of {summary.points} points"))
    return figures
