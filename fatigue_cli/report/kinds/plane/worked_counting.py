"""A counting method at one point: from the rainflow cycles of one event to the Miner sum."""

from collections.abc import Iterator
from math import inf

from fatigue_cli.model.result import Json
from fatigue_cli.report.content import Block
from fatigue_cli.report.kinds.plane.worked_event import WorkedEvent
from fatigue_cli.report.working import Steps, Working, shown


def blocks(worked: WorkedEvent, title: str) -> Iterator[Block]:
    working, signals = Working(), worked.numbers["signals"]
    caption = _life_of_a_cycle(working, worked, signals[0])
    yield working.table(f"{title}: life of its worst cycle", caption)
    yield _cycles(signals, title)
    for axis, signal in enumerate(signals, start=1):
        damages = [cycle["count"] * cycle["once"] for cycle in signal["cycles"]]
        if signal["other_cycles"]:
            damages.append(signal["other_damage"])
        if len(signals) == 1:
            working.sum("Damage of one occurrence", "d", damages)
        else:
            working.sum(f"Axis {axis}: damage of one occurrence", f"d{axis}", damages)
            working.given(f"Axis {axis}: share of the variance", f"s{axis}", signal["share"])
    if len(signals) > 1:
        if not worked.numbers["blended"]:
            working.given("First slope of the shear curve", "k", worked.numbers["shear_slope"])
        terms = " + ".join(f"s{axis} * d{axis}^(2 / k)" for axis in range(1, len(signals) + 1))
        working.step("Damage of one occurrence", f"d = ({terms})^(k / 2)")
    working.given("Occurrences", "n", worked.event.occurrences)
    working.step("Damage of this event", "De = n * d", "", worked.event.damage)
    worked.total(working)
    yield working.table(f"{title}: damage")


def _life_of_a_cycle(working: Working, worked: WorkedEvent, signal: Json) -> str:
    """It gives the caption of its steps."""
    values, cycle, caption = worked.values, signal["cycles"][0], "The curves include any factors."
    if worked.numbers["blended"]:
        working.given("Typical cycle: shear amplitude", "Ta", values["shear_amplitude"], "MPa")
        if worked.event.normal:
            working.given("Its peak normal stress", "Sn_max", values["normal_max"], "MPa")
        else:
            working.given("Its peak hydrostatic stress", "SH", values["hydrostatic"], "MPa")
        worked.blended_curve(working, values["rho"])
        caption += " The typical cycle is the mean of the counted ones, weighted by their damage."
    if len(worked.numbers["signals"]) == 1:
        working.given("Worst counted cycle: amplitude", "T", cycle["amplitude"], "MPa")
    else:
        working.given("Worst cycle along axis 1: amplitude", "T1", cycle["amplitude"], "MPa")
        working.given("Axis 1: share of the variance", "s1", signal["share"])
        working.step("Enlarged to the size of the whole", "T = T1 / sqrt(s1)", "MPa")
    if worked.numbers["blended"]:
        worked.blended_life(working, "T", _life(cycle))
    else:
        worked.curve(shear=True).life(working, "T", "N", _life(cycle))
    return caption


def _cycles(signals: list[Json], title: str) -> Steps:
    rows = []
    for axis, signal in enumerate(signals, start=1):
        for cycle in signal["cycles"]:
            cells = cycle["count"], cycle["amplitude"], _life(cycle), cycle["count"] * cycle["once"]
            rows.append((str(axis), *map(shown, cells)))
        if others := signal["other_cycles"]:
            rows.append((str(axis), shown(others), "all others", "", shown(signal["other_damage"])))
    headers = ("Axis", "Count", "Amplitude, MPa", "Life N, cycles", "Count/N")
    first = 0 if len(signals) > 1 else 1
    caption = "Each life follows from its amplitude as above."
    cells_shown = [row[first:] for row in rows]
    return Steps(
        f"{title}: rainflow cycles of one occurrence", headers[first:], cells_shown, caption
    )


def _life(cycle: Json) -> float:
    return 1 / cycle["once"] if cycle["once"] else inf
