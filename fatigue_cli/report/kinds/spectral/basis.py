"""What a check under random load was asked, and what it rests on."""

from collections.abc import Iterator

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.spectral import SpectralMapSummary, SpectralSummary
from fatigue_cli.report import basis, excitation, requirement
from fatigue_cli.report.content import Block, Facts, Table
from fatigue_cli.report.kinds.loads import factors_line, region_table
from fatigue_cli.report.kinds.spectral import formulas
from fatigue_cli.report.numbers import NO_VALUE, significant, stated


def asked(summary: SpectralSummary, life: str, duration: str) -> Facts:
    if summary.max_damage is None:
        return requirement.without_verdict(
            summary,
            "The mean life under this random stress.",
            "A static failure: the 3-sigma stress is above the ultimate strength."
            if summary.static_failure
            else f"The life is {life}, with no scatter factor.",
            "No required life is stated: --duration gives one.",
        )
    where = " at every point" if isinstance(summary, SpectralMapSummary) else ""
    allowed = "1" if summary.max_usage is None else "1, or what a weld's code allows,"
    required = (
        f"A damage of at most {allowed}{where} in {duration}, and no static failure at the 3-sigma "
        "stress. No scatter factor is applied, beyond any that is in this duration."
    )
    margin = requirement.damage_margin(summary.max_damage, summary.static_failure)
    if summary.max_usage is not None:
        margin = requirement.damage_margin(summary.max_usage, summary.static_failure, "usage")
    return requirement.with_verdict(summary, required, margin)


def blocks(result: Result) -> Iterator[Block]:
    record, outlines = result.provenance, result.details.get("loads", [])
    if vibration := record.get("vibration"):
        yield from _random_loads(vibration, outlines)
        if outline := result.details.get("dynamics"):
            yield from excitation.dynamics("Structure", outline)
        elif modes := vibration.get("modes"):
            keys = ("step", "frequency", "damping", "forces")
            headers = ("Step", "Frequency, Hz", "Damping, of critical", "Modal forces")
            yield Table("Modes", headers, [[stated(mode[key]) for key in keys] for mode in modes])
        yield from region_table(vibration)
        yield from basis.materials(basis.materials_of(vibration))
    else:
        yield Facts("Load", list(_one_stress(result)))
        if outlines and (rows := outlines[0]["rows"]):
            cells = [[significant(number, 6) for number in row] for row in rows]
            caption = "With any scale and unit applied. It is zero outside these frequencies."
            yield Table("Rows of the stress PSD", ("Frequency, Hz", "MPa²/Hz"), cells, caption)
        yield from basis.materials([record["material"]])
    yield Facts("Method and assumptions", list(_assumptions(result)))


def _one_stress(result: Result) -> basis.Pairs:
    summary, record = result.summary_as(SpectralSummary), result.provenance
    names = record.get("run", {}).get("inputs") or [record["inputs"][0]["name"]]
    origin = f'"{summary.channel}" of {names[0]}'
    if signal := summary.rainflow:
        yield "Signal", f"{origin}, {significant(signal.seconds)} s long; its PSD is Welch's"
    else:
        yield "PSD", f"{origin}, one-sided"
        yield (
            "Between its rows",
            f"straight on {record['options'].get('interpolation') or 'linear'} axes",
        )
    for outline in result.details.get("loads", []):
        yield "Band", _band(outline) + " Hz"
    yield "Stress", f"{significant(summary.rms)} MPa RMS about {significant(summary.mean or 0)} MPa"


def _random_loads(vibration: Json, outlines: list[Json]) -> Iterator[Table]:
    rows = []
    for k, (name, load) in enumerate((vibration.get("loads") or {"load": vibration}).items()):
        rows.append(
            (
                name,
                excitation.spectrum_of(load, vibration),
                f"{significant(outlines[k]['rms'])} {load.get('unit', '')}"
                if outlines
                else NO_VALUE,
                _band(outlines[k]) if outlines else NO_VALUE,
                excitation.driven_by(load),
            )
        )
    title = ": ".join(filter(None, ("Random loads", vibration.get("name"))))
    yield Table(title, ("Load", "From", "RMS", "Band, Hz", "Drives"), rows)
    if crosses := vibration.get("cross_spectra"):
        pairs = [(" / ".join(cross["between"]), _cross_spectrum(cross)) for cross in crosses]
        yield Table("Cross-spectra", ("Between", "Given as"), pairs)


def _band(outline: Json) -> str:
    return " to ".join(map(significant, outline["band"]))


def _cross_spectrum(cross: Json) -> str:
    if "coherence" in cross:
        return f"coherence {cross['coherence']:g}, phase {cross.get('phase', 0):g} degrees"
    return "the columns " + " and ".join(cross[k] for k in ("real", "imaginary") if k in cross)


def _assumptions(result: Result) -> basis.Pairs:
    summary, record = result.summary_as(SpectralSummary), result.provenance
    yield "Method", f"{summary.method}: {formulas.METHODS[summary.method].words}"
    yield "Damage sum", "Miner's, linear: cycles a second, times the mean of 1/N, times the time"
    if summary.correction != "none":
        yield "Not Gaussian", f"{summary.correction}: {formulas.CORRECTIONS[summary.correction]}"
    else:
        yield "Distribution", "taken as Gaussian"
    yield "Assumed", "a stationary stress, and a curve that goes on past the ultimate strength"
    yield "Mean-stress rule", summary.mean_stress
    if factors := factors_line(summary.factors):
        yield "Factors", factors.removeprefix("; ")
    if scale := record["options"].get("scale"):
        yield "Scale", f"the input is multiplied by {stated(scale)}"
    if isinstance(summary, SpectralMapSummary):
        yield "Reduction", f"{summary.reduction}: {formulas.REDUCTIONS[summary.reduction]}"
        outline = result.details.get("dynamics") or record["vibration"]
        by = "its listed modes" if outline.get("modes") else "its harmonic steps"
        is_dynamic = outline.get("modes") or outline.get("lines")
        yield "Structure", f"linear, by {by}" if is_dynamic else "linear and quasi-static"
        yield from basis.model_assumptions(summary, record["exports"])
