"""Every step from stress to damage at one point."""

from collections.abc import Iterator

from fatigue_cli.model.errors import some
from fatigue_cli.model.summaries.damage import CountedEvent, HandCheck, Loop
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Table, Text
from fatigue_cli.report.kinds.damage.invariant_check import invariant_check
from fatigue_cli.report.kinds.damage.tables import (
    STRESS_HEADERS,
    count_cells,
    count_headers,
    cycles_in_words,
    stress_cells,
    worst_counted,
    worst_pairs,
)
from fatigue_cli.report.kinds.damage.vibration import random_events
from fatigue_cli.report.kinds.damage.weld_check import is_of_a_weld, weld_check
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.kinds.material.formulas import rule_formulas
from fatigue_cli.report.notch.hand_check import strain_check
from fatigue_cli.report.numbers import fixed, significant

_COUNTED_OF_A_SPOT, _COUNTED_EXPLAINED = 12, 30
_OF_A_SEQUENCE = ("Load case", "S1", "S2", "S3", "Counted")
_OF_A_WAVE = ("State", "S1", "S2", "S3")


def hand_check(check: HandCheck, most: int | None = None) -> Iterator[Block]:
    """Of more than `most` cycles, those that do least are given as one sum."""
    most_counted = _COUNTED_OF_A_SPOT if most else _COUNTED_EXPLAINED
    is_of_strain = any(isinstance(line, Loop) for line in check.lines)
    is_invariant = any(getattr(line, "shear_weight", None) for line in check.lines)
    at_random = [event for event in check.counted_events if event.random]
    counted = [event for event in check.counted_events if not event.random]
    check = check.with_values(counted_events=counted)
    if is_of_strain:
        yield from strain_check(check, most_counted)
    elif check.events and not check.lines:
        rows = [
            (e.event, e.name, significant(e.occurrences), numbers.damage(e.damage))
            for e in check.events
        ]
        yield Table(
            f"Events at {numbers.place(check)}", ("#", "Name", "Occurrences", "Damage"), rows
        )
    elif is_of_a_weld(check):
        yield from weld_check(check, most, most_counted)
    elif is_invariant:
        yield from invariant_check(check, most, most_counted)
    elif check.lines:
        yield from _pairs(check, most) if check.cycles else ()
        for event in check.counted_events:
            yield from _counted(event, numbers.place(check), most_counted)
        yield Text(rule_formulas(line.rule for line in check.lines), quiet=True)
    if at_random:
        yield random_events(at_random, numbers.place(check))
    by_opposite = [pair.cycle for pair in check.cycles if pair.by_opposite_stress]
    by_opposite += [event.event for event in check.counted_events if event.by_opposite_stress]
    if by_opposite:
        yield Text(
            "These events are counted by the principal stress whose sign is opposite to that of "
            f"the largest, since it does more damage: {some(by_opposite)}.",
            quiet=True,
        )
    if check.material is not None:
        line = f"Material: {check.material}{factors_line(check.factors)}"
        if check.factors.keys() & {"kf", "residual_stress"} and check.lines and not is_of_strain:
            stresses = "Sa and Sm" if is_invariant else "Smax and Smin"
            line += f". {stresses} include Kf and the residual stress"
        yield Text(line)
    yield Text(f"Miner sum: {numbers.damage(check.damage)}", strong=True)


def _pairs(check: HandCheck, most: int | None) -> Iterator[Table]:
    (pairs, caption), rows = worst_pairs(check, most), list[tuple[object, ...]]()
    for pair in pairs:
        first = map(fixed, (pair.first_s1, pair.first_s2, pair.first_s3))
        second = map(fixed, (pair.second_s1, pair.second_s2, pair.second_s3))
        rows.append((pair.cycle, pair.name, significant(pair.occurrences), pair.between[0], *first))
        rows.append(("", "", "", pair.between[1], *second))
    yield Table(
        f"Hand check at {numbers.place(check)}: principal stresses, MPa",
        ("#", "Name", "Occurrences", "Load case", "S1", "S2", "S3"),
        rows,
    )
    yield Table(
        "From stress to damage, MPa",
        ("#", *STRESS_HEADERS),
        [(pair.cycle, *stress_cells(pair)) for pair in pairs],
        caption,
    )


def _counted(event: CountedEvent, place: str, most: int) -> Iterator[Table]:
    title = f"{event.event}. {event.name}"
    if cases := event.load_cases:
        headers = _OF_A_SEQUENCE if event.kind == "sequence" else _OF_A_WAVE
        rows = [
            (case.name, *map(fixed, (case.s1, case.s2, case.s3, case.stress)))[: len(headers)]
            for case in cases
        ]
        yield Table(f"{title}: stresses at {place}, MPa", headers, rows)
    cycles, caption = worst_counted(event, most)
    if event.kind in ("rotation", "dwell", "sweep"):
        caption += " Smax and Smin are the normal stress on the plane of the widest range."
    yield Table(
        f"{title}: {cycles_in_words(event)}{'' if cases else f' at {place}'}, MPa",
        (*count_headers(event), *STRESS_HEADERS),
        [(*count_cells(cycle), *stress_cells(cycle)) for cycle in cycles],
        caption,
    )
