"""What a multiaxial check was asked, and what it rests on."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.plane import PlaneSummary
from fatigue_cli.report import basis, notch, requirement
from fatigue_cli.report.content import Block, Facts
from fatigue_cli.report.kinds.loads import factors_line
from fatigue_cli.report.kinds.plane import formulas
from fatigue_cli.report.numbers import stated
from fatigue_cli.report.working import printed


def asked(result: Result) -> Facts:
    summary = result.summary_as(PlaneSummary)
    limits = []
    if summary.max_damage is not None:
        limits.append(f"a damage of at most 1 in {_required_life(result.provenance)}")
    quantities = {one.judged_by or summary.judged_by for one in summary.compared}
    if "usage" in quantities or (summary.max_usage is not None and _has_long_events(result)):
        limits.append("a usage of the fatigue limit of at most 1, which stands for unlimited life")
    by_whom = summary.lead.title
    if len(summary.compared) > 1:
        by_whom = f"each of the {len(summary.compared)} that are compared"
    where = "At every point" if summary.points > 1 else "At this point"
    required = f"{where}, by {by_whom}: {'; '.join(limits)}; and no static failure."
    margin = requirement.usage_margin if summary.judged_by == "usage" else requirement.damage_margin
    worst = summary.highest(summary.judged_by)
    return requirement.with_verdict(summary, required, margin(worst, summary.static_failure))


def blocks(result: Result) -> Iterator[Block]:
    spectrum = result.provenance.get("spectrum")
    if spectrum:
        yield from basis.spectrum_tables(spectrum)
    else:
        yield Facts("Loads", list(_loads(result)))
    yield from basis.materials([result.details["material"], *basis.materials_of(spectrum or {})])
    yield Facts("Method and assumptions", list(_assumptions(result)))


def _has_long_events(result: Result) -> bool:
    """A criterion's life counts only their largest cycle, so its usage must hold too."""
    spectrum = result.provenance.get("spectrum", {})
    return bool(spectrum.get("sequences") or spectrum.get("histories"))


def _required_life(record: Json) -> str:
    if "spectrum" in record:
        return basis.life_in_words(record["spectrum"]["life"])
    if repeats := record["options"].get("repeats"):
        return f"{stated(repeats)} repeats of the loading, with no scatter factor"
    return "one pass through the loading, since --repeats is not given"


def _loads(result: Result) -> basis.Pairs:
    record = result.provenance
    if nominal := record["options"].get("nominal"):
        unit = record["exports"]["stress_unit"] or "MPa"
        for name, component in (("bending", "sxx"), ("torsion", "sxy")):
            mean, amplitude = (stated(nominal.get(key, 0)) for key in (f"{name}_mean", name))
            yield name.capitalize(), f"{mean} ± {amplitude} {unit}, a sine wave in {component}"
        yield "Phase", f"the torsion lags by {stated(nominal.get('phase', 0))} degrees"
    else:
        steps = result.details["drawings"][0]["shear_path"]["samples"]
        yield "One cycle", f"{steps} steps in turn, and back to the first"
        if names := record.get("run", {}).get("inputs"):
            yield "From", ", ".join(names)
    if repeats := record["options"].get("repeats"):
        yield "Repeats", stated(repeats)


def _assumptions(result: Result) -> basis.Pairs:
    summary, record = result.summary_as(PlaneSummary), result.provenance
    working = result.details.get("working", {})
    for one in summary.compared:
        yield one.title, _in_words(summary, one.name, working.get("constants", {}))
    if summary.plasticity:
        yield "Stresses", "elastic and plastic; the symbols are those of the worked point"
    else:
        yield "Stresses", "elastic; f and t are the reversed strengths in tension and torsion"
    yield from (("At the notch", line) for line in notch.lines(summary))
    if measure := working.get("measure") or summary.amplitude:
        yield "Shear amplitude Ta", f"{measure}: {formulas.MEASURES[measure]}"
    if summary.curve == "shear":
        yield "Curve", "that in shear alone; the normal stress plays no part"
    elif summary.curve:
        yield "Curve", "between those in torsion and in tension, by each event's stress ratio rho"
    if summary.max_damage is not None:
        yield "Damage sum", "Miner's, linear"
    if factors := factors_line(summary.factors):
        yield "At the worst point", factors.removeprefix("; ")
    if "kf_torsion" in summary.factors:
        yield "Kf in torsion", f"{summary.factors['kf_torsion']:g}"
    if "spectrum" in record:
        yield from basis.required_life(record["spectrum"]["life"])
    if summary.points > 1:
        yield from basis.model_assumptions(summary, record["exports"])


def _in_words(summary: PlaneSummary, name: str, constants: Json) -> str:
    if summary.methods and name in formulas.METHODS:
        return f"Rainflow counts {formulas.METHODS[name]}."
    if summary.plasticity and name in formulas.STRAIN_CRITERIA:
        takes, parameter, of_life = formulas.strain_formula(name, constants)
        return f"It takes {takes}. The life N solves {printed(f'{parameter} = {of_life}')}."
    if formula := formulas.CRITERIA.get(name):
        equations = (f"Usage = {formula.usage}", *(equation for _, equation, _ in formula.steps))
        return f"It takes {formula.takes}. {printed('; '.join(equations))}."
    return "Its formula is not known to this report."
