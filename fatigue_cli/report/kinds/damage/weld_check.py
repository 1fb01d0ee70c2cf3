"""The hand check of a point of a weld."""

from collections.abc import Iterator

from fatigue_cli.model.summaries.damage import WELD_RULES, HandCheck, StressCycle
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.kinds.damage.tables import (
    count_cells,
    count_headers,
    cycles_in_words,
    worst_counted,
    worst_pairs,
)
from fatigue_cli.report.numbers import fixed, significant

_HEADERS = ("Stress", "From", "To", "Range", "With factors", "N", "Damage")
_FORMULA = (
    "The range times the partial factor and the size effect gives N on the code's curve, and "
    "damage = occurrences/N. The mean plays no part."
)


def is_of_a_weld(check: HandCheck) -> bool:
    return any(line.rule in WELD_RULES for line in check.lines)


def weld_check(check: HandCheck, most: int | None, most_counted: int) -> Iterator[Block]:
    pairs, caption = worst_pairs(check, most)
    rows: list[tuple[object, ...]] = []
    for pair in pairs:
        rows.append((pair.cycle, pair.name, significant(pair.occurrences), *_cells(pair)))
        if pair.shear:
            rows.append(("", "", "", *_cells(pair.shear)))
    if rows:
        title = f"Hand check at {numbers.place(check)}: ranges, MPa"
        yield Table(title, ("#", "Name", "Occurrences", *_HEADERS), rows, caption)
    for event in check.counted_events:
        cycles, caption = worst_counted(event, most_counted)
        title = (
            f"{event.event}. {event.name}: {cycles_in_words(event)} at {numbers.place(check)}, MPa"
        )
        rows = [(*count_cells(cycle), *_cells(cycle)) for cycle in cycles]
        yield Table(title, (*count_headers(event), *_HEADERS), rows, caption)
    yield Text(_FORMULA, quiet=True)


def _cells(cycle: StressCycle) -> list[str]:
    life = cycle.cycles_to_failure
    return [
        "direct" if cycle.rule == WELD_RULES[0] else "shear",
        *map(fixed, (cycle.minimum, cycle.maximum, 2 * cycle.amplitude, cycle.equivalent)),
        "infinite" if life is None else significant(life),
        numbers.damage(0.0 if life is None else cycle.occurrences / life),
    ]
