"""The worst point's cycles: on the S-N curve, in the Haigh diagram, and as a spectrum."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, floor, inf, log10

import numpy as np

from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import WELD_RULES, EventShare, HandCheck, StressCycle
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import GREY, INK, Axis, Bars, Chart, Dots, Layer, Line
from fatigue_cli.report.kinds.material.diagrams import equal_lives
from fatigue_cli.report.numbers import fixed, percent, significant

_MOST_BARS, _MOST_LABELS = 9, 12
_LONGEST_DECADE = 10


def diagrams(
    check: HandCheck, resistance: Resistance | None, exceedance: Json | None = None
) -> Iterator[Chart]:
    """`check` is the hand check of the worst point. `exceedance` has the cycles that it omits."""
    lines = (line for line in check.lines if isinstance(line, StressCycle))
    cycles, at = sorted(lines, key=lambda cycle: -cycle.damage), f"at point {check.label}"
    if any(event.damage for event in check.events):
        yield _shares(sorted(check.events, key=lambda event: -event.damage), at)
    if not cycles or resistance is None:
        return
    cut = any(event.other_cycles for event in check.counted_events)
    if cycles[0].rule in WELD_RULES:  # It has no mean stress, and its shear another curve.
        if not (cycles := [cycle for cycle in cycles if cycle.rule == WELD_RULES[0]]):
            return
        ranges = Axis("Stress range with its factors, MPa", low=0)
        charts = [replace(_sn_curve(cycles, resistance, at), y=ranges)]
    else:
        charts = [_sn_curve(cycles, resistance, at), _haigh(cycles, resistance, at)]
    for chart in charts:
        more = " Of a long count, only the most damaging cycles are shown." if cut else ""
        yield replace(chart, caption=chart.caption + more)
    if not any(event.kind in ("sweep", "random") for event in check.counted_events):
        yield _exceedance(cycles, at, exceedance)


def _shares(cycles: Sequence[EventShare], at: str) -> Chart:
    """The cycles come by falling damage, here and below."""
    bars = [(f"{c.event}. {c.name}", c.share) for c in cycles]
    if len(bars) > _MOST_BARS:
        rest = bars[_MOST_BARS - 1 :]
        bars[_MOST_BARS - 1 :] = [(f"{len(rest)} others", sum(share for _, share in rest))]
    names, shares = zip(*bars, strict=True)
    return Chart(
        f"Share of the damage {at}",
        Axis("Share, %", low=0),
        Axis(""),
        [Bars(names, [100 * share for share in shares], labels=[percent(s) for s in shares])],
        "The numbers are those of the cycles in the spectrum, here and in the other charts.",
    )


def _sn_curve(cycles: Sequence[StressCycle], resistance: Resistance, at: str) -> Chart:
    stressed = [cycle for cycle in cycles if cycle.equivalent]
    harmful = [cycle for cycle in stressed if cycle.damage]
    occurrences = [cycle.occurrences for cycle in stressed]
    lives = [cycle.cycles_to_failure or inf for cycle in harmful]
    first = floor(log10(min([1e3, *lives, *(0.7 * count for count in occurrences)])))
    last = ceil(log10(max([1e8, *occurrences, min([10.0**_LONGEST_DECADE, *lives[:1]])])))
    along = np.logspace(max(min([3, *map(log10, lives)]), first), last, 200)
    layers: list[Layer] = [
        Line(along, resistance.law.stresses_at(along), "S-N curve", INK),
        Line(
            [n for c in harmful for n in (c.occurrences, c.cycles_to_failure, None)],
            [s for c in harmful for s in (c.equivalent, c.equivalent, None)],
            colour=GREY,
            dashed=True,
        ),
        _dots(stressed, "occurrences", "equivalent", "Occurrences n"),
        Dots(lives, [c.equivalent for c in harmful], "Life N", 0, True, tips=_tips(harmful)),
    ]
    caption = "A cycle's damage is n/N. A dot that reached the curve would alone use up the life."
    if left_out := len(cycles) - len(stressed):
        caption += f" Not shown, having no tension or a static failure: {left_out}."
    return Chart(
        f"S-N curve, with the cycles {at}",
        Axis("Cycles", log=True, low=10.0**first, high=10.0**last),
        Axis("Equivalent stress Seq, MPa", low=0),
        layers,
        caption,
    )


def _haigh(cycles: Sequence[StressCycle], resistance: Resistance, at: str) -> Chart:
    means = [cycle.mean for cycle in cycles]
    strength = min(resistance.yield_strength, resistance.ultimate_strength)
    reach = strength if strength < inf else 1.5 * max(cycle.maximum for cycle in cycles)
    along = np.linspace(min(-0.25 * reach, 1.15 * min(means)), max(reach, 1.1 * max(means)), 160)
    layers, highest = equal_lives(along, resistance)
    highest = max(highest, *(cycle.amplitude for cycle in cycles))
    return Chart(
        f"Haigh diagram {at}",
        Axis("Mean stress Sm, MPa", low=along[0], high=along[-1]),
        Axis("Amplitude Sa, MPa", low=0, high=1.12 * highest),
        [*layers, _dots(cycles, "mean", "amplitude")],
        "Lines of equal life under this run's mean-stress rule. They step where the rule changes.",
    )


def _exceedance(cycles: Sequence[StressCycle], at: str, of_all: Json | None) -> Chart:
    falling = sorted(cycles, key=lambda cycle: -cycle.amplitude)
    ranges = [2 * cycle.amplitude for cycle in falling]
    totals = np.cumsum([cycle.occurrences for cycle in falling]).tolist()
    ends = [
        c.with_values(total=n, range=2 * c.amplitude) for c, n in zip(falling, totals, strict=True)
    ]
    layers: list[Layer] = [_dots(sorted(ends, key=lambda c: -c.damage), "total", "range")]
    if of_all:
        ranges, totals, layers = of_all["ranges"], of_all["totals"], []
    start = 10.0 ** floor(log10(totals[0] / 2))
    return Chart(
        f"Stress spectrum {at}",
        Axis("Cycles with at least this range", log=True, low=start),
        Axis("Range Smax - Smin, MPa", low=0),
        [Line([start, *totals], [*ranges, 0], colour=INK, steps=True), *layers],
        "Over the whole required life, with the scatter factor.",
    )


def _dots(cycles: Sequence[StressCycle], x: str, y: str, name: str = "") -> Dots:
    """Of an event's many cycles, only the worst has its number."""
    events = [cycle.cycle for cycle in cycles]
    labels = [
        str(n) if turn < _MOST_LABELS and n not in events[:turn] else ""
        for turn, n in enumerate(events)
    ]
    return Dots(
        [getattr(c, x) for c in cycles],
        [getattr(c, y) for c in cycles],
        name,
        0,
        False,
        labels,
        _tips(cycles),
    )


def _tips(cycles: Sequence[StressCycle]) -> list[str]:
    return [
        f"{c.cycle}. {c.name}\n"
        f"Sm {fixed(c.mean)}, Sa {fixed(c.amplitude)}, Seq {fixed(c.equivalent)} MPa\n"
        f"n {significant(c.occurrences)}, N {significant(c.cycles_to_failure)}, "
        f"damage {numbers.damage(c.damage)}"
        for c in cycles
    ]
