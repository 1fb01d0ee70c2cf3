"""What the check of a pin was asked, and what it rests on."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.damage import PinSummary
from fatigue_cli.report import basis, requirement
from fatigue_cli.report.content import Block, Facts, Table
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.numbers import stated

_SCHEMES = {
    "cantilever": "a cantilever, with M = F arm",
    "double_shear": "in double shear, with M = F (span/4 - width/8)",
}
_LENGTHS = ("diameter", "bore", "arm", "span", "width")


def asked(summary: PinSummary, job: Json) -> Facts:
    required = (
        f"The pin lasts {basis.life_in_words(job['life'])}: a Miner sum of at most 1 at every "
        "fibre, and no static failure."
    )
    margin = requirement.damage_margin(summary.max_damage, summary.static_failure)
    return requirement.with_verdict(summary, required, margin)


def blocks(summary: PinSummary, job: Json) -> Iterator[Block]:
    occurrences = {cycle.cycle: cycle.occurrences for cycle in summary.methods[-1].cycles}
    cycles = [
        (
            number,
            cycle.get("name", ""),
            " / ".join(cycle["between"]),
            stated(cycle["count"]),
            stated(occurrences.get(number, 0)),
        )
        for number, cycle in enumerate(job["cycles"], start=1)
    ]
    caption = "The count is that of one sub-block."
    yield Table("Cycles", ("#", "Name", "Between", "Count", "Occurrences"), cycles, caption)
    forces = [(name, *map(stated, force)) for name, force in job["load_cases"].items()]
    caption = "The two components across the pin."
    yield Table(
        f"Forces, {job['units']['force']}", ("Load case", "First", "Second"), forces, caption
    )
    yield from basis.materials([job["material"]])
    yield Facts("Method and assumptions", list(_assumptions(summary, job)))


def _assumptions(summary: PinSummary, job: Json) -> basis.Pairs:
    pin, unit = job["pin"], job["units"]["length"]
    yield "Pin", ", ".join(f"{key} {stated(pin[key])} {unit}" for key in _LENGTHS if key in pin)
    yield "Held", _SCHEMES[pin["scheme"]]
    yield "Stress", f"{stated(pin['factor'])} M/W, as in a slender beam that does not rotate"
    yield "Damage sum", "Miner's, linear, at every tenth of a degree round the pin"
    yield "Mean-stress rule", summary.mean_stress
    if factors := factors_line(summary.factors):
        yield "Factors", factors.removeprefix("; ")
    yield from basis.required_life(job["life"])
    yield "Left out", "shear, contact pressure, ovalisation and fretting"
