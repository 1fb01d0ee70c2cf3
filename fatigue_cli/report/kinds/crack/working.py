"""A crack's life by hand: its rate of growth at one size, and the sum over all its sizes."""

from collections.abc import Iterator
from math import log, pi, sqrt

from fatigue_cli.model.crack.growth import INTENSITY_UNITS, RATE_UNITS
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.crack import CrackSummary, InspectionPlan
from fatigue_cli.model.units import LENGTH_UNITS
from fatigue_cli.report.content import Block, Text
from fatigue_cli.report.kinds.crack import geometries
from fatigue_cli.report.kinds.crack.basis import counts_compression
from fatigue_cli.report.working import NOT_STORED, Steps, Working, shown

_INTENSITY = "MPa√mm"
_CLOSE = 0.02
"""The error that a sum over a few stretches may have."""


def worked_point(result: Result) -> Iterator[Block]:
    summary, job = result.summary_as(CrackSummary), result.provenance["job"]
    if (numbers := result.details.get("working")) is None:
        yield NOT_STORED
        return
    if numbers["cycle"] is None:
        yield Text("The load that repeats has no cycle, so there is no growth to work out.")
        return
    working, stretches = Working(), numbers["stretches"]
    if stretches:
        working.given("First stretch of growth: from", "a1", stretches[0]["start"], "mm")
        working.given("To", "a2", stretches[0]["end"], "mm")
        working.step("Its middle", "a = sqrt(a1 * a2)", "mm")
    else:
        working.given("Last size of the crack", "a", numbers["size"], "mm")
    geometries.steps(working, job["geometry"], LENGTH_UNITS[job["units"]["length"]], numbers["y"])
    _one_cycle(working, job["growth"], numbers)
    which = "the cycle that grows the crack most" if numbers["levels"] else "the widest cycle"
    yield working.table(f"Worked point: {which}", _about_threshold(working))
    if stretches and "forman" in numbers:
        _by_forman(working, job["growth"], numbers)
        yield working.table("Worked point: the growth in that cycle, by Forman's law")
    elif stretches:
        if len(numbers["levels"]) > 1:
            yield _levels(numbers, job["growth"]["m"], summary)
        _first_stretch(working, job["growth"], numbers)
        yield working.table("Worked point: the first stretch, with no retardation")
    if stretches:
        yield from _all_stretches(summary, numbers, job)
    if summary.ending == "limit stress":
        yield _fracture(summary.limit_stress or 0.0, result.details["curve"], job["growth"])
    elif summary.ending == "fracture" and summary.load != "psd":
        peak = numbers["peak"] if stretches else summary.maximum
        yield _fracture(peak, result.details["curve"], job["growth"])
    if summary.inspection and summary.inspection.detectable_cycles is not None:
        yield _interval(summary, summary.inspection)


def _by_forman(working: Working, growth: Json, numbers: Json) -> None:
    working.given("Exponent of the law", "m", growth["m"])
    working.given(f"Coefficient, for mm and {_INTENSITY}", "C", numbers["c"])
    working.given("Forman's toughness", "Kf", numbers["forman"], _INTENSITY)
    working.step("Stress ratio", "R = max(Smin, 0) / Smax")
    working.step("Growth in this cycle", "rate = C * dK^m / ((1 - R) * Kf - dK)", "mm")


def _interval(summary: CrackSummary, plan: InspectionPlan) -> Steps:
    working = Working()
    span = f"Cycles from the detectable {plan.detectable:g} mm to the end"
    working.given(span, "Nd", plan.detectable_cycles or 0.0, "cycles")
    working.given("Factor", "F", plan.factor)
    working.step("Inspection interval", "I = Nd / F", "cycles", summary.inspection_interval)
    working.given("Life from the initial size", "N", summary.cycles or 0.0, "cycles")
    working.step("First inspection", "I1 = N / F", "cycles", plan.first_inspection)
    return working.table("Worked point: the inspections")


def _one_cycle(working: Working, growth: Json, numbers: Json) -> None:
    high, low, driving_range = numbers["cycle"]
    working.given("Highest stress of the cycle", "Smax", high, "MPa")
    working.given("Its lowest stress", "Smin", low, "MPa")
    formula = "Smax - Smin" if counts_compression(growth) else "max(Smax, 0) - max(Smin, 0)"
    if "walker_exponent" in growth:
        working.given("Walker's exponent", "g", growth["walker_exponent"])
        formula = f"max(Smax, 0)^(1 - g) * ({formula})^g"
    working.step("Range that drives the crack", f"dS = {formula}", "MPa", driving_range)
    working.step("Range of stress intensity", "dK = Y * dS * sqrt(pi * a)", _INTENSITY)
    working.given("Threshold", "dKth", numbers["threshold"], _INTENSITY)


def _about_threshold(working: Working) -> str:
    if working.values["dK"] > working.values["dKth"]:
        return "A cycle grows the crack only where dK is above the threshold."
    return "dK is not above the threshold, so no cycle that repeats grows the crack."


def _levels(numbers: Json, exponent: float, summary: CrackSummary) -> Steps:
    levels = numbers["levels"]
    in_bands = "band" in levels[0]
    rows = [
        [
            shown(cell)
            for cell in (
                *(level["band"] if in_bands else (level["high"], level["low"])),
                level["count"],
                level["range"],
                level["count"] * level["range"] ** exponent,
            )
        ]
        for level in levels
    ]
    ends = ("dS from, MPa", "dS to, MPa") if in_bands else ("Smax, MPa", "Smin, MPa")
    count = "Share of the cycles, n" if summary.load == "psd" else "Count n in a repeat"
    caption = "Cycles that are below the threshold at this size are not listed."
    if in_bands:
        caption += " The dS of a band is the m-th root of the mean of dS^m in it."
    headers = (*ends, count, "dS, MPa", "n dS^m")
    return Steps("Worked point: the cycles that grow the crack", headers, rows, caption)


def _first_stretch(working: Working, growth: Json, numbers: Json) -> None:
    units = growth["units"]
    working.given("Exponent of the law", "m", growth["m"])
    to_mm, to_intensity = RATE_UNITS[units["rate"]], INTENSITY_UNITS[units["intensity"]]
    if to_mm == to_intensity == 1:
        working.given(f"Coefficient, for mm and {_INTENSITY}", "C", numbers["c"])
    else:
        working.given("Coefficient, in its stated units", "c", growth["c"])
        equation = f"C = c * {to_mm:g} / {to_intensity:.7g}^m"
        working.step(f"The same, for mm and {_INTENSITY}", equation, "", numbers["c"])
    powers = [level["count"] * level["range"] ** growth["m"] for level in numbers["levels"]]
    if len(powers) == 1 and "band" not in numbers["levels"][0]:
        working.given("Count of this cycle", "n", numbers["levels"][0]["count"])
        working.step("Its weight", "P = n * dS^m")
    else:
        working.sum("Sum of n dS^m", "P", powers)
    working.given("All cycles, growing or not", "nall", numbers["count"])
    reported = numbers["stretches"][0]["range"]
    working.step("Range of equal mean growth", "dSe = (P / nall)^(1 / m)", "MPa", reported)
    working.step("Mean growth in a cycle", "rate = C * (Y * dSe * sqrt(pi * a))^m", "mm")
    working.step("Cycles in this stretch", "N1 = a * ln(a2 / a1) / rate", "cycles")


def _all_stretches(summary: CrackSummary, numbers: Json, job: Json) -> Iterator[Block]:
    rows, by_hand, by_analysis = [], 0.0, 0.0
    for stretch in numbers["stretches"]:
        start, end, factor, stress = (stretch[key] for key in ("start", "end", "y", "range"))
        size = sqrt(start * end)
        rate = numbers["c"] * (factor * stress * sqrt(pi * size)) ** job["growth"]["m"]
        rate = stretch.get("rate", rate)
        cycles = size * log(end / start) / rate if rate else float("inf")
        rows.append([*map(shown, (start, end, factor, stress, rate, cycles, stretch["cycles"]))])
        by_hand, by_analysis = by_hand + cycles, by_analysis + stretch["cycles"]
    rows.append(["Sum", "", "", "", "", shown(by_hand), shown(by_analysis)])
    headers = ("a1, mm", "a2, mm", "Y", "dSe, MPa", "Rate, mm", "Cycles by hand", "By the analysis")
    difference = by_hand / by_analysis - 1
    about_the_rows = (
        "Each rate is the mean over all cycles"
        if "forman" in numbers
        else "Each row is worked as the first"
    )
    caption = f"{about_the_rows}. The sum by hand differs by {difference:+z.2%}."
    if not abs(difference) <= _CLOSE:
        caption += f" It leaves out {_left_out(summary, job)}."
    yield Steps("Worked point: the life, with no retardation", headers, rows, caption)
    if summary.retardation != "none":
        life = f"{shown(summary.cycles)} cycles" if summary.cycles else "unlimited"
        gain = f", which is {summary.cycles / by_analysis:.4g} times this" if summary.cycles else ""
        yield Text(
            f"With retardation ({summary.retardation}) the life is {life}{gain}. That gain follows "
            "from the order of the cycles, and cannot be checked with a calculator.",
            strong=True,
        )


def _left_out(summary: CrackSummary, job: Json) -> str:
    effects = ["how Y and the cycles above the threshold change within a stretch"]
    if "first" in job["load"]:
        effects.append("the cycles that come first")
    if summary.method == "cycle-by-cycle":
        effects.append("the order of the cycles")
    if summary.fracture_probability:
        effects.append("the chance that a rare peak breaks the part early")
    return "; ".join(effects)


def _fracture(peak: float, curve: Json, growth: Json) -> Steps:
    working, unit = Working(), growth["units"]["intensity"]
    working.given("Last size", "a", curve["size"][-1], "mm")
    working.given("Geometry factor there", "Y", curve["y"][-1])
    working.given("Highest stress", "Smax", peak, "MPa")
    working.step("Stress intensity", "Kmax = Y * Smax * sqrt(pi * a)", _INTENSITY)
    toughness = min(growth[key] for key in ("toughness", "forman_toughness") if key in growth)
    working.given("Toughness", "Kc", toughness * INTENSITY_UNITS[unit], _INTENSITY)
    caption = "The life ends at the first cycle whose own peak gives a Kmax of Kc or more."
    return working.table("Worked point: the critical size", caption)
