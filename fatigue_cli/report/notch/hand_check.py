"""Every step from elastic stress to strain-life damage at one point."""

from collections.abc import Iterator

from fatigue_cli.model.summaries.damage import HandCheck, Loop
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.numbers import fixed, significant

_STRESSES = ("elastic_maximum", "elastic_minimum", "maximum", "minimum", "mean")
_FORMULAS = {
    "swt": "Smax Ea = Sf^2/E (2N)^2b + Sf ef (2N)^(b+c)",
    "morrow": "Ea = (Sf - Sm)/E (2N)^b + ef (2N)^c",
    "none": "Ea = Sf/E (2N)^b + ef (2N)^c",
}


def strain_check(check: HandCheck, most: int) -> Iterator[Block]:
    """With `most` loops of each event."""
    events = check.counted_events
    loops = [(e, loop) for e in events for loop in e.cycles[:most] if isinstance(loop, Loop)]
    rest = sum(e.other_damage for e in events)
    rest += sum(loop.damage for e in events for loop in e.cycles[most:])
    yield Table(
        f"Hand check at {numbers.place(check)}: hysteresis loops, MPa",
        (
            "#",
            "Occurrences",
            "Elastic max",
            "Elastic min",
            "Smax",
            "Smin",
            "Sm",
            "Ea, %",
            "N",
            "Damage",
        ),
        [
            (
                event.event,
                significant(loop.occurrences),
                *(fixed(getattr(loop, key)) for key in _STRESSES),
                fixed(100 * loop.strain_amplitude, 4),
                "infinite" if loop.infinite_life else significant(loop.cycles_to_failure),
                numbers.damage(loop.damage),
            )
            for event, loop in loops
        ],
        f"Other loops: {numbers.damage(rest)}." if rest else "",
    )
    yield Text("; ".join(f"{event.event}: {event.name}" for event in events), quiet=True)
    if loops:
        yield Text(f"{_FORMULAS[loops[0][1].rule]}, and damage = occurrences / N.", quiet=True)
