"""The hot spots, and each event's share."""

from collections.abc import Sequence

from fatigue_cli.model.errors import counted
from fatigue_cli.model.summaries.damage import DamageSummary, StressCycle
from fatigue_cli.report import field, numbers
from fatigue_cli.report.content import Block, HotSpots, Share, Table
from fatigue_cli.report.numbers import NO_VALUE, fixed, percent, significant

STRESS_HEADERS = ("Smax", "Smin", "Sm", "Sa", "R", "Rule", "Seq", "N", "Damage")
_MOST_SHARES = 12


def stress_cells(cycle: StressCycle) -> list[str]:
    """Under STRESS_HEADERS."""
    return [
        *map(fixed, (cycle.maximum, cycle.minimum, cycle.mean, cycle.amplitude)),
        fixed(cycle.ratio, 2),
        cycle.rule,
        fixed(cycle.equivalent),
        "infinite" if cycle.infinite_life else significant(cycle.cycles_to_failure),
        numbers.damage(cycle.damage),
    ]


def hot_spots(summary: DamageSummary, checks: Sequence[Sequence[Block]] = ()) -> HotSpots:
    spots, names = summary.hot_spots, {event.event: event.name for event in summary.events}
    columns: dict[str, Sequence[object]] = {
        "Damage": [field.judged_cell(spot.damage, spot.static_failure) for spot in spots],
        "Life, blocks": [significant(spot.life_blocks) for spot in spots],
    }
    if spots[0].governing_cycle is not None:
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
