"""What was asked of a crack, and what its life rests on."""

from collections.abc import Iterator
from dataclasses import replace

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.crack import CrackSummary
from fatigue_cli.report import basis, requirement
from fatigue_cli.report.content import Block, Facts, Table
from fatigue_cli.report.kinds.crack import geometries
from fatigue_cli.report.numbers import significant, stated

_METHODS = {
    "integration": "the life is the integral of da over the mean growth in a cycle",
    "cycle-by-cycle": "the crack is grown by each cycle in its order",
    "markov": "the mean life, from the statistics of simulated cycles, by Colombi's method",
}
_LAWS = {"paris": "dK^m", "walker": "(Kmax^(1 - g) dK^g)^m", "forman": "dK^m/((1 - R) Kf - dK)"}
_RETARDATION = {
    "wheeler": "growth inside the plastic zone of an earlier peak is multiplied by a factor",
    "willenborg": "inside the plastic zone of an earlier peak, both ends of a cycle are lowered",
    "reset-stress": "the crack opens only above a share of the stress that made its plastic zone",
}
_OF_A_FILE = {
    "channel": "Channel",
    "rate": "Samples a second",
    "interpolation": "Between its rows",
    "scale": "Scale",
    "mean": "Mean",
    "skewness": "Skewness",
    "kurtosis": "Kurtosis",
    "polynomial": "Polynomial of its shape",
}


def asked(result: Result, answer: str) -> Facts:
    summary, job = result.summary_as(CrackSummary), result.provenance["job"]
    ends = []
    if "final" in job["crack"]:
        ends.append(f"reaches {stated(job['crack']['final'])} {job['units']['length']}")
    if job["growth"].keys() & {"toughness", "forman_toughness"}:
        under = " under the limit stress" if summary.ending == "limit stress" else ""
        ends.append(f"reaches the toughness{under}")
    until = " or ".join(ends) or "leaves the range of its geometry"
    question = f"The cycles until a crack of {significant(summary.initial_size)} mm {until}."
    if summary.inspection and summary.max_damage is None:
        required = f"A crack of {summary.inspection.detectable:g} mm is found before the end."
        judged = requirement.with_verdict(summary, required, "No life is required.")
        return replace(judged, pairs=[("Asked", question), ("Answer", f"{answer}."), *judged.pairs])
    return requirement.of_a_life(summary, question, f"{answer}.")


def counts_compression(growth: Json) -> bool:
    return growth["compression"] == "counts" and growth.get("law") != "forman"


def blocks(result: Result) -> Iterator[Block]:
    summary, job = result.summary_as(CrackSummary), result.provenance["job"]
    load, units = job["load"], job["units"]
    unit = load.get("unit", "of load") if "step" in load else units["stress"]
    yield Facts("Load, as stated", list(_load(load, unit)))
    for key, title in (("first", "Cycles that come once, first"), ("block", "Block that repeats")):
        rows = [[stated(x[k]) for k in ("maximum", "minimum", "count")] for x in load.get(key, ())]
        if rows:
            yield Table(title, (f"Maximum, {unit}", f"Minimum, {unit}", "Count"), rows)
    if spectrum := result.provenance.get("spectrum"):
        yield from basis.spectrum_tables(spectrum)
    if points := job["geometry"].get("points"):
        rows = [[stated(number) for number in point] for point in points]
        yield Table("Geometry factor", (f"Size, {units['length']}", "Y"), rows)
    yield Facts("Material", list(_material(job)))
    yield Facts("Method and assumptions", list(_assumptions(summary, job)))


def _load(load: Json, unit: str) -> basis.Pairs:
    if "maximum" in load:
        yield "Each cycle", f"from {stated(load['minimum'])} to {stated(load['maximum'])} {unit}"
    elif "block" in load:
        yield "Block", "the cycles below, in their order, again and again"
    elif "spectrum" in load:
        yield "Spectrum", f"{load['spectrum']}, one sub-block after another, by its counts alone"
    elif "signal" in load:
        yield "Signal", f"{load['signal']}, again and again"
    else:
        yield "PSD", load["psd"]
    for key, name in _OF_A_FILE.items():
        if key in load:
            yield name, stated(load[key]) + (f" {unit}" if key == "mean" else "")
    if "step" in load:
        solved_for = stated(load.get("solved_for", 1))
        yield "Its stress", f"that of step {load['step']}, solved for a load of {solved_for}"


def _material(job: Json) -> basis.Pairs:
    growth = job["growth"]
    rate, intensity = growth["units"]["rate"], growth["units"]["intensity"]
    yield "Source", growth.get("source", basis.NO_SOURCE)
    yield "Coefficient c", f"{stated(growth['c'])} {rate}, for K in {intensity}"
    yield "Exponent m", stated(growth["m"])
    if growth.get("effective_range"):
        yield "These constants", "are for the effective range, over which the crack is open"
    if "walker_exponent" in growth:
        yield "Walker's exponent g", stated(growth["walker_exponent"])
    if "forman_toughness" in growth:
        yield "Forman's Kf", f"{stated(growth['forman_toughness'])} {intensity}"
    for key in ("threshold", "toughness"):
        yield key.capitalize(), f"{stated(growth[key])} {intensity}" if growth.get(key) else "none"
    if "yield_strength" in job:
        yield "Yield strength", f"{stated(job['yield_strength'])} {job['units']['stress']}"


def _assumptions(summary: CrackSummary, job: Json) -> basis.Pairs:
    growth = job["growth"]
    driving = _LAWS[summary.law]
    yield "Growth law", f"{summary.law.capitalize()}: da/dN = c {driving}, with K = Y S √(π a)"
    counts = counts_compression(growth)
    yield "Compression", "is part of the range" if counts else "is no part of the range"
    yield "Geometry", geometries.in_words(job["geometry"], job["units"]["length"])
    yield "Life", f"{summary.method}: {_METHODS[summary.method]}"
    if retardation := job.get("retardation"):
        constants = {key: value for key, value in retardation.items() if key != "model"}
        words = _RETARDATION[summary.retardation]
        yield "Retardation", f"{summary.retardation}: {words}; {stated(constants)}"
    yield "Assumed", "linear elastic fracture mechanics, and a crack that opens in tension"
