"""Every step of the invariant method at one point."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.summaries.damage import CountedEvent, HandCheck, StressCycle
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.kinds.damage import tables
from fatigue_cli.report.kinds.material.formulas import rules_in_words
from fatigue_cli.report.numbers import fixed, significant

_HEADERS = ("A", "Ia", "W", "Sa", "Sm", "Rule", "Seq", "N", "Damage")
_MOST_AXES_IN_A_CELL = 3
_OF_A_CYCLE = (
    "For a pair, A is the von Mises stress of half the difference of the two cases, and Ia is the "
    "size of its trace. Sm is the trace of their average or, if that is higher, their mean normal "
    "stress along the amplitude. W = (f/t)^2/3, from the strengths in tension and in torsion. "
    "Sa = Kf sqrt(W A^2 + (1 - W) Ia^2), and Smax = Sm + Sa."
)
_OF_A_COUNT = (
    "Each axis is counted by rainflow, and so is the trace. The n-th largest cycles of all make "
    "one cycle: A^2 is the sum of weight times amplitude^2 over the axes, and Ia is the trace's "
    "amplitude. Each axis carries its part of that cycle's count, at its own Sm."
)


def invariant_check(check: HandCheck, most: int | None, most_counted: int) -> Iterator[Block]:
    if check.cycles:
        yield from _pairs(check, most)
    for event in check.counted_events:
        yield from _counted(event, numbers.place(check), most_counted)
    explained = [_OF_A_CYCLE, _OF_A_COUNT] if check.counted_events else [_OF_A_CYCLE]
    yield Text(
        " ".join([*explained, rules_in_words(line.rule for line in check.lines)]), quiet=True
    )


def _pairs(check: HandCheck, most: int | None) -> Iterator[Table]:
    pairs, caption = tables.worst_pairs(check, most)
    rows: list[Sequence[object]] = []
    for pair in pairs:
        first, second = (map(fixed, t or ()) for t in (pair.first_tensor, pair.second_tensor))
        rows.append((pair.cycle, pair.name, significant(pair.occurrences), pair.between[0], *first))
        rows.append(("", "", "", pair.between[1], *second))
    yield Table(
        f"Hand check at {numbers.place(check)}: stresses, MPa",
        ("#", "Name", "Occurrences", "Load case", *COMPONENTS),
        rows,
    )
    rows = [(pair.cycle, *_cells(pair)) for pair in pairs]
    yield Table("From stress to damage, MPa", ("#", *_HEADERS), rows, caption)


def _counted(event: CountedEvent, place: str, most: int) -> Iterator[Table]:
    title, axes = f"{event.event}. {event.name}", event.axes or []
    if cases := event.load_cases:
        states = [(case.name, *map(fixed, case.tensor or ())) for case in cases]
        yield Table(f"{title}: stresses at {place}, MPa", ("Load case", *COMPONENTS), states)
    if event.kind != "sweep":
        yield Table(
            f"{title}: the axes that are counted{'' if cases else f' at {place}'}",
            ("Axis", *COMPONENTS, "Weight", "Cycles"),
            [
                (
                    k,
                    *(fixed(factor, 3) for factor in axis.factors),
                    fixed(axis.weight, 3),
                    f"{axis.cycles:.12g}",
                )
                for k, axis in enumerate(axes, 1)
            ],
            "An axis's signal is the sum of the stresses times its factors.",
        )
    cycles, caption = tables.worst_counted(event, most)
    if len(axes) > _MOST_AXES_IN_A_CELL:
        caption += f" The JSON has the amplitudes on all {len(axes)} axes."
    rows = [(*tables.count_cells(c, 4), _on_axes(c), *_cells(c)) for c in cycles]
    yield Table(
        f"{title}: cycles, MPa",
        (*tables.count_headers(event), "On the axes", *_HEADERS),
        rows,
        caption,
    )


def _on_axes(cycle: StressCycle) -> str:
    amplitudes = cycle.on_axes or []
    shown = ", ".join(map(fixed, amplitudes[:_MOST_AXES_IN_A_CELL]))
    return f"{shown}, ..." if len(amplitudes) > _MOST_AXES_IN_A_CELL else shown


def _cells(cycle: StressCycle) -> list[str]:
    """Under _HEADERS."""
    invariants = fixed(cycle.mises_amplitude), fixed(cycle.trace_amplitude)
    stresses = fixed(cycle.shear_weight, 3), fixed(cycle.amplitude), fixed(cycle.mean)
    return [*invariants, *stresses, *tables.life_cells(cycle)]
