"""A result beside its baseline: the figures, and how a report shows them."""

from collections.abc import Iterator
from math import inf

import numpy as np

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.summaries.baseline import BaselineSummary
from fatigue_cli.report import baseline, numbers
from fatigue_cli.report.baseline import finite, ratio_of
from fatigue_cli.report.changed_inputs import changed_inputs
from fatigue_cli.report.content import Alarm, Block, Facts, HotSpots, Map, Measure, Table
from fatigue_cli.report.document import Comparison, Part
from fatigue_cli.report.numbers import significant, stated

_DAMAGE_FLOOR, _STRESS_FLOOR = 0.01, 0.5
"""Of the worst value. On a usual curve, half the stress does about a hundredth of the damage."""
_MOST_CHANGES = 20


def compare(new: Part, old: Part, floor: float | None, most: int) -> Comparison:
    """Points whose value is below `floor` do not count. `most` places are listed."""
    measure, before = _measures(new, old)
    worst, was = _size(measure), _size(before)
    ratio = ratio_of(was, worst) if measure.is_life else ratio_of(worst, was)
    by_point = measure.key and measure.key == before.key and not measure.is_life
    reason = baseline.mismatch(new.result.points, old.result.points) if by_point else None
    fields: Json = {
        "result": old.name,
        "measure": measure.name,
        "value": finite(worst),
        "baseline": finite(was),
        "worst_ratio": finite(ratio),
        "compared": "points" if by_point and not reason else "worst values",
        "reason": reason,
    }
    maps = []
    if measure.key and fields["compared"] == "points":
        now, then = (baseline.point_values(part.result, measure.key) for part in (new, old))
        if floor is None:
            floor = _floor(measure.key, np.concatenate([now, then]))
        fields |= baseline.compare_points(new.result.points, now, then, floor, most)
        if place := fields["highest_ratio"]:
            ratio = max(ratio, inf if place.ratio is None else place.ratio)
        if fields["worse"]:
            rise = baseline.rise_of(now, then)
            failed = "static_failure" if measure.static_failure else None
            title, log = f"Rise in {measure.name} since the baseline", "damage" in measure.key
            maps = [Map(title, "rise", log, None, fields["worse"], failed, values=rise)]
    if margin := baseline.compare_margins(new.result, old.result):
        fields["load_factor"] = margin
        fall = inf if margin.ratio is None else margin.ratio
        if worst == was == 0:
            ratio = fall
        elif fall > baseline.NOTICEABLE:
            ratio = max(ratio, fall)
    changes = changed_inputs(new.result.provenance, old.result.provenance)
    summary = BaselineSummary(
        **fields, ratio=finite(ratio), unbounded=ratio == inf, changes=changes
    )
    blocks = [_facts(summary, measure, old), *maps, *_tables(summary, measure)]
    return Comparison(summary, ratio, _line(summary, measure), blocks)


def _measures(new: Part, old: Part) -> tuple[Measure, Measure]:
    ours, theirs = new.brief.measure, old.brief.measure
    remedy = "Give an earlier result of the same analysis."
    if new.result.kind != old.result.kind:
        cause = f"it is a {old.result.kind} result, and {new.name} is a {new.result.kind} result"
        raise InputError(old.name, cause, remedy)
    if ours is None or theirs is None:
        cause = f"this {new.result.kind} result has no damage, usage or life to compare"
        raise InputError((old if ours else new).name, cause, "Leave out --baseline.")
    if ours.name != theirs.name:
        raise InputError(old.name, f"it gives {theirs.name}, and {new.name} {ours.name}", remedy)
    return ours, theirs


def _floor(key: str, values: Floats) -> float:
    """From the limit at most, so that one singular point cannot hide all the others."""
    worst = min(float(values.max()), DAMAGE_LIMIT)
    return worst * (_DAMAGE_FLOOR if "damage" in key else _STRESS_FLOOR)


def _size(measure: Measure) -> float:
    if measure.static_failure:
        return 0.0 if measure.is_life else inf
    return inf if measure.value is None else max(measure.value, 0.0)


def _shown(value: float | None, measure: Measure) -> str:
    if value is None:
        return "unlimited" if measure.is_life else "static"
    return significant(value) if measure.is_life else numbers.damage(value)


def _ratio(ratio: float | None) -> str:
    shown = "infinite" if ratio is None else numbers.against(ratio, 1)
    return Alarm(shown) if ratio is None or ratio > baseline.NOTICEABLE else shown


def _line(summary: BaselineSummary, measure: Measure) -> str:
    now, before = (_shown(value, measure) for value in (summary.value, summary.baseline))
    line = f"Against {summary.result}, the {_what(measure)} went from {before} to {now}"
    if margin := summary.load_factor:
        line += f", the lowest load factor from {_step(margin.baseline, margin.value)}"
    if summary.reason:
        return f"{line}. Only the worst values are compared, since {summary.reason}."
    if summary.compared == "points" and (summary.value != 0 or not margin):
        return f"{line}, and {counted(summary.points_worse or 0, 'point')} got worse."
    return f"{line}."


def _step(before: float | None, now: float | None) -> str:
    return f"{significant(before)} to {significant(now)}"


def _what(measure: Measure) -> str:
    return measure.name if measure.is_life else f"worst {measure.name}"


def _facts(summary: BaselineSummary, measure: Measure, old: Part) -> Facts:
    made = old.result.provenance.get("created")
    order = "baseline over new" if measure.is_life else "new over baseline"
    pairs = [
        ("Baseline", old.name + f", computed {numbers.moment(made)}" if made else old.name),
        (f"Ratio of the {_what(measure)}", f"{_ratio(summary.worst_ratio)} ({order})"),
    ]
    if summary.compared == "points" and (summary.value != 0 or summary.baseline != 0):
        floor = f"{measure.name} reaches {significant(summary.ignore_below, 3)}"
        counts = f"{summary.points_worse} worse, {summary.points_better} better"
        pairs.append(("Point by point", f"{counts}, of those whose {floor}"))
    if place := summary.highest_ratio:
        step = " to ".join(_shown(value, measure) for value in (place.baseline, place.value))
        pairs.append(("Highest ratio", f"{_ratio(place.ratio)} at {numbers.place(place)}: {step}"))
    if margin := summary.load_factor:
        pairs.append(("Lowest load factor", _step(margin.baseline, margin.value)))
        fall = f"{_ratio(margin.ratio)} (baseline over new)"
        if (place := margin.highest_ratio) and (place.ratio or 0) > baseline.NOTICEABLE:
            fall += f", at {numbers.place(place)}: {_step(place.baseline, place.value)}"
        pairs.append(("Ratio of load factors", fall))
    return Facts("Against the baseline", pairs)


def _tables(summary: BaselineSummary, measure: Measure) -> Iterator[Block]:
    if summary.worse:
        yield HotSpots(
            "Where it got worse, by the size of the rise",
            ("#", "Point", "x, y, z, mm", "Baseline", "Now", "Ratio"),
            [
                (
                    *(rank, place.label, numbers.position(place)),
                    *(_shown(value, measure) for value in (place.baseline, place.value)),
                    _ratio(place.ratio),
                )
                for rank, place in enumerate(summary.worse, start=1)
            ],
        )
    if changes := summary.changes:
        more = len(changes) - _MOST_CHANGES
        yield Table(
            "What changed in the inputs",
            ("What", "Baseline", "Now"),
            [(c.what, _cell(c.baseline), _cell(c.value)) for c in changes[:_MOST_CHANGES]],
            f"{counted(more, 'more change')} in the JSON." if more > 0 else "",
        )


def _cell(value: object) -> str:
    return ", ".join(map(stated, value)) if isinstance(value, list) else stated(value)
