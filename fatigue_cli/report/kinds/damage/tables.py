"""The hot spots, and each event's share."""

from collections.abc import Sequence

from fatigue_cli.model.errors import counted
from fatigue_cli.model.summaries.damage import (
    CountedEvent,
    DamageSummary,
    HandCheck,
    Pair,
    StressCycle,
)
from fatigue_cli.report import field, numbers
from fatigue_cli.report.content import Block, HotSpots, Share, Table
from fatigue_cli.report.numbers import NO_VALUE, fixed, percent, significant

STRESS_HEADERS = ("Smax", "Smin", "Sm", "Sa", "R", "Rule", "Seq", "N", "Damage")
_MOST_SHARES = 12
_CYCLES_OF_KIND = {
    "rotation": "the cycle of one turn",
    "dwell": "the cycle of one period",
    "sweep": "the lines that do most",
}


def stress_cells(cycle: StressCycle) -> list[str]:
    """Under STRESS_HEADERS."""
    stresses = map(fixed, (cycle.maximum, cycle.minimum, cycle.mean, cycle.amplitude))
    return [*stresses, fixed(cycle.ratio, 2), *life_cells(cycle)]


def life_cells(cycle: StressCycle) -> list[str]:
    """The rule, Seq, N and the damage."""
    return [
        cycle.rule,
        fixed(cycle.equivalent),
        "infinite" if cycle.infinite_life else significant(cycle.cycles_to_failure),
        numbers.damage(cycle.damage),
    ]


def worst_pairs(check: HandCheck, most: int | None) -> tuple[list[Pair], str]:
    """The `most` that do most, in their own order, and a caption with the sum of the others."""
    ranked = sorted(check.cycles, key=lambda pair: -pair.damage)
    pairs = sorted(ranked[:most], key=lambda pair: pair.cycle)
    rest = [pair.damage for pair in ranked[len(pairs) :]]
    return (
        pairs,
        f"{counted(len(rest), 'other cycle')}: {numbers.damage(sum(rest))}" if rest else "",
    )


def worst_counted(event: CountedEvent, most: int) -> tuple[list[StressCycle], str]:
    """The `most` cycles that do most, and a caption with the others and the event's damage."""
    cycles = [cycle for cycle in event.cycles if isinstance(cycle, StressCycle)]
    others = event.other_cycles + sum(cycle.count or 0 for cycle in cycles[most:])
    damage = event.other_damage + sum(cycle.damage for cycle in cycles[most:])
    rest = (
        f"{round(others) if event.kind == 'sweep' else others:.9g} other cycles"
        if others >= 0.5
        else "Parts of cycles"
    )
    caption = f"{rest}: {numbers.damage(damage)}. " if others else ""
    caption += f"It occurs {significant(event.occurrences)} times, for a damage of "
    caption += numbers.damage(event.damage) + (", a static failure" if event.static_failure else "")
    return cycles[:most], f"{caption}."


def cycles_in_words(event: CountedEvent) -> str:
    """What an event's listed cycles are."""
    return _CYCLES_OF_KIND.get(event.kind, "rainflow cycles")


def count_headers(event: CountedEvent) -> list[str]:
    return ["Hz", "Cycles a sweep"] if event.kind == "sweep" else ["Count"]


def count_cells(cycle: StressCycle, digits: int = 12) -> list[str]:
    """Under `count_headers`."""
    if cycle.frequency is None:
        return [f"{cycle.count:.{digits}g}"]
    return [significant(cycle.frequency, 5), significant(cycle.count)]


def hot_spots(summary: DamageSummary, checks: Sequence[Sequence[Block]] = ()) -> HotSpots:
    spots, names = summary.hot_spots, {event.event: event.name for event in summary.events}
    columns: dict[str, Sequence[object]] = {
        "Damage": [field.judged_cell(spot.damage, spot.static_failure) for spot in spots]
    }
    if summary.max_usage is not None:
        columns["Usage"] = [field.judged_cell(spot.usage or 0.0) for spot in spots]
    if summary.goes_by_margin:
        columns["Peak, MPa"] = [fixed(spot.peak_stress) for spot in spots]
    else:
        columns["Life, blocks"] = [significant(spot.life_blocks) for spot in spots]
    if spots[0].governing_cycle is not None and not summary.goes_by_margin:
        columns["Governing cycle"] = [
            names.get(spot.governing_cycle or 0, NO_VALUE) for spot in spots
        ]
    if len({region.material for region in summary.regions}) > 1:
        columns["Material"] = [spot.material for spot in spots]
    return field.hot_spots(spots, columns, checks=checks)


def shares(summary: DamageSummary) -> Table:
    ranked = sorted((event for event in summary.events if event.damage), key=lambda e: -e.damage)
    shown, rest = ranked[:_MOST_SHARES], sum(event.share for event in ranked[_MOST_SHARES:])
    others = len(summary.events) - len(shown)
    return Table(
        f"Damage by cycle at point {summary.critical_label}",
        ("#", "Cycle", "Occurrences", "Damage", "Share"),
        [
            (e.event, e.name, significant(e.occurrences), numbers.damage(e.damage), Share(e.share))
            for e in shown
        ],
        f"{counted(others, 'other cycle')}: {percent(rest)}" if others else "",
    )
