"""What any result rests on: its spectrum, its materials, and how its exports were read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.field import FieldSummary
from fatigue_cli.report.content import Facts, Table
from fatigue_cli.report.kinds.loads import event_tables, region_table
from fatigue_cli.report.kinds.material import properties
from fatigue_cli.report.numbers import significant

NO_SOURCE = "None is stated."
Pairs = Iterator[tuple[str, str]]


def spectrum_tables(spectrum: Json) -> Iterator[Table]:
    """Its events, its load cases and its regions."""
    first, *others = event_tables(spectrum)
    yield replace(first, title=": ".join(filter(None, ("Spectrum", spectrum.get("name")))))
    yield from others
    cases = [(name, _origin(case)) for name, case in spectrum["load_cases"].items()]
    if cases:
        yield Table("Load cases", ("Load case", "Made of"), cases)
    yield from region_table(spectrum)


def materials(used: Iterable[Json]) -> Iterator[Facts]:
    """Each once, with its source."""
    listed: list[Json] = []
    for material in used:
        if material not in listed:
            listed.append(material)
            name, *others = properties(material).pairs
            yield Facts("Material", [name, ("Source", material.get("source", NO_SOURCE)), *others])


def materials_of(duty: Json) -> list[Json]:
    """That of a file of loads, and those of its regions."""
    holders = (duty, *duty.get("regions", ()))
    return [holder["material"] for holder in holders if "material" in holder]


def required_life(life: Json) -> Pairs:
    yield "Required life", _blocks_of(life)
    yield "Scatter factor", f"{life['scatter_factor']:g}, on the number of cycles"


def life_in_words(life: Json) -> str:
    return f"{_blocks_of(life)}, with a scatter factor of {life['scatter_factor']:g} on the cycles"


def model_assumptions(summary: FieldSummary, exports: Json) -> Pairs:
    yield "Exports read in", f"{exports['stress_unit']} and {exports['length_unit']}"
    for omission in summary.left_out:
        yield "Left out", f"{counted(omission.count, omission.what)} {omission.reason}"
    if radius := summary.hot_spot_radius:
        yield "A hot spot", f"is the worst point within {significant(radius, 3)} mm"


def _blocks_of(life: Json) -> str:
    blocks, sub_blocks = life["blocks"], life["sub_blocks"]
    return (
        f"{blocks:g} {'block' if blocks == 1 else 'blocks'} of "
        f"{sub_blocks:g} {'sub-block' if sub_blocks == 1 else 'sub-blocks'}"
    )


def _origin(case: Json | str) -> str:
    if isinstance(case, str):
        return "no load"
    if "combine" in case:
        origin = ", ".join(f"{name} {load:.12g}" for name, load in case["combine"].items())
    else:
        keys = ("file", "field", "step", "solver_step", "increment", "time", "name")
        origin = ", ".join(f"{key.replace('_', ' ')} {case[key]}" for key in keys if key in case)
    load = f"{case['load']:.12g} {case.get('unit', '')}".strip()
    return origin + (f"; stands for a load of {load}" if load != "1" else "")
