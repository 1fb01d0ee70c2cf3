"""A whole material from a tensile strength or a hardness."""

from fatigue_cli.analyses.materials.jobs import EstimateJob
from fatigue_cli.assessment.job import Job
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.validation import validate_options
from fatigue_cli.methods.estimates import fkm, shigley, strain_life
from fatigue_cli.methods.estimates.steps import KNEE_CYCLES, Line, Steps
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import note, warning
from fatigue_cli.model.material import Material
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.material_notes import material_notes
from fatigue_cli.model.metal_groups import METAL_GROUPS
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.schema import Mistake
from fatigue_cli.model.summaries.materials import EstimateStep, MaterialSummary
from fatigue_cli.model.units import STRESS_UNITS

_STRENGTHS = {
    "steel": (250, 2400),
    "stainless-steel": (350, 1500),
    "cast-steel": (300, 1400),
    "nodular-iron": (300, 1400),
    "malleable-iron": (250, 900),
    "grey-iron": (100, 450),
    "wrought-aluminium": (60, 700),
    "cast-aluminium": (100, 500),
}
"""Our own bounds on Su in MPa, around the grades of each group. They also catch a wrong unit."""
_STRONGEST_USUAL_STEEL = 1400
_LOW_YIELD = {"stainless-steel": 0.4, "wrought-aluminium": 0.5, "cast-aluminium": 0.5}
_USUAL_LOW_YIELD = 0.6
"""Of Su. Our own guess, on the low side of most grades."""
_STILL_BAR = 0.37
_OF_SHIGLEY = ("load", "diameter", "not_rotating", "temperature", "reliability")


def estimate_material(job: EstimateJob, run: Run) -> Result:
    steps, group = Steps(), METAL_GROUPS[job.group]
    ultimate = _ultimate_strength(job, steps)
    if job.finish is None and job.roughness is None:
        steps.doubts.append("No surface is stated, so it is taken as polished. Few parts are.")
    normal, shear = (_by_shigley if job.method == "shigley" else _by_fkm)(job, ultimate, steps)
    sensitivity = group.sensitivity(ultimate)
    basis = f"FKM: {group.per_strength:g} Su/1000 {group.at_no_strength:+g}, at least 0"
    steps.add("Mean-stress sensitivity", "M", sensitivity, basis)
    low_yield = _LOW_YIELD.get(job.group, _USUAL_LOW_YIELD)
    content: Json = {
        "group": job.group,
        "ultimate_strength": ultimate,
        "yield_strength": _stated_or(job, "yield_strength", low_yield * ultimate, steps),
        "youngs_modulus": _stated_or(job, "youngs_modulus", group.youngs_modulus, steps),
        "poisson_ratio": 0.33 if "aluminium" in job.group else 0.3,
        "curve": _curve(normal, job),
        "shear_curve": _curve(shear, job),
        "fatigue_limit": {"normal": normal.limit, "shear": shear.limit},
        "mean_stress_sensitivity": sensitivity,
    }
    method = _strain_life_method(job)
    if method is not None:
        content |= _strain_life(job, method, content, steps)
    material = validate_options(
        Material, _described(job, method, content, steps) | _rounded(content)
    )
    summary = MaterialSummary(
        material=material.model_dump(mode="json", exclude_none=True),
        estimate=[EstimateStep(**step._asdict()) for step in steps.listed],
        findings=[
            *(note("material", message) for message in material_notes(material)),
            *material_doubts(material),
            *(warning("estimate-range", doubt) for doubt in steps.doubts),
        ],
    )
    options = job.values_of(EstimateJob.model_fields.keys() - Job.model_fields.keys())
    return run.result("material", job, summary, options=options)


def _ultimate_strength(job: EstimateJob, steps: Steps) -> float:
    option = "ultimate_strength" if job.ultimate_strength else "hardness"
    if job.ultimate_strength:
        ultimate, basis = job.ultimate_strength * STRESS_UNITS[job.unit], "as stated"
    elif job.hardness is None:
        remedy = "Give --ultimate-strength, or for steel --hardness."
        raise InputError("material estimate", "there is nothing to estimate from", remedy)
    elif job.group != "steel":
        raise job.refusal(
            option, "it gives the strength of steel alone", "Give --ultimate-strength."
        )
    else:
        ultimate = strain_life.STRENGTH_PER_BRINELL * job.hardness
        basis = f"3.4 HB, with HB = {job.hardness:g}"
    least, most = _STRENGTHS[job.group]
    if not least <= ultimate <= most:
        cause = f"the estimates for {job.group} go from {least} to {most} MPa, not {ultimate:.4g}"
        raise job.refusal(option, cause, "Check it, and --unit and --group.")
    return steps.add("Ultimate strength", "Su", ultimate, basis)


def _by_shigley(job: EstimateJob, ultimate: float, steps: Steps) -> tuple[Line, Line]:
    if job.group != "steel":
        raise job.refusal("group", "Shigley's factors are for wrought steel", "Use --method fkm.")
    if job.roughness is not None:
        raise job.refusal("roughness", "Shigley goes by the finish", "Give --finish.")
    if job.diameter is None and (job.load != "axial" or job.not_rotating):
        raise job.refusal("diameter", "the size factor needs it", "Give it in mm.")
    diameter = job.diameter and job.diameter * (_STILL_BAR if job.not_rotating else 1)
    if diameter and diameter > shigley.LARGEST_DIAMETER:
        raise job.refusal("diameter", "the size factor ends at 254 mm", "Use test data.")
    if job.not_rotating and job.load != "bending":
        raise job.refusal("not_rotating", "it is for --load bending")
    coldest, hottest = shigley.TEMPERATURES
    if job.temperature is not None and not coldest <= job.temperature <= hottest:
        cause = f"the temperature factor is for {coldest:g} to {hottest:g} °C"
        raise job.refusal("temperature", cause, "Use test data.")
    part = shigley.Part(
        job.finish or "polished", job.load, diameter, job.temperature, job.reliability
    )
    return shigley.curves(ultimate, part, steps)


def _by_fkm(job: EstimateJob, ultimate: float, steps: Steps) -> tuple[Line, Line]:
    for option in job.stated(_OF_SHIGLEY):
        raise job.refusal(option, "it is for --method shigley")
    if job.finish is not None and (job.finish != "polished" or job.roughness):
        raise job.refusal("finish", "FKM goes by the roughness", "Give --roughness, as Rz in µm.")
    if job.group == "steel" and ultimate > _STRONGEST_USUAL_STEEL:
        steps.doubts.append("Above 1400 MPa, a steel's fatigue strength may stop rising with Su.")
    return fkm.curves(ultimate, METAL_GROUPS[job.group], job.roughness, steps)


def _stated_or(job: EstimateJob, option: str, usual: float, steps: Steps) -> float:
    if (stated := getattr(job, option)) is not None:
        return stated * STRESS_UNITS[job.unit]
    name, symbol = (
        ("Yield strength", "Sy") if option == "yield_strength" else ("Young's modulus", "E")
    )
    return steps.add(name, symbol, usual, "assumed, since none is stated")


def _curve(line: Line, job: EstimateJob) -> Json:
    at_the_knee = {"stress": line.limit, "cycles": KNEE_CYCLES}
    return {
        "type": "basquin",
        "measure": "amplitude",
        **at_the_knee,
        "slope": line.slope,
        "knee": job.knee,
    }


def _strain_life_method(job: EstimateJob) -> str | None:
    covering = [name for name, groups in strain_life.GROUPS.items() if job.group in groups]
    if job.strain_life not in (None, "none", *covering):
        remedy = f"Choose from: {', '.join([*covering, 'none'])}."
        raise job.refusal("strain_life", f"{job.strain_life} does not cover {job.group}", remedy)
    least, most = strain_life.HARDNESSES
    by_hardness = "hardness" in covering and least <= (job.hardness or 0) <= most
    method = job.strain_life or ("hardness" if by_hardness else next(iter(covering), "none"))
    if job.hardness and job.ultimate_strength and method != "hardness":
        raise job.refusal("hardness", "beside a strength, only --strain-life hardness uses it")
    return None if method == "none" else method


def _strain_life(job: EstimateJob, method: str, content: Json, steps: Steps) -> Json:
    ultimate, modulus = content["ultimate_strength"], content["youngs_modulus"]
    hardness = job.hardness or ultimate / strain_life.STRENGTH_PER_BRINELL
    try:
        constants = strain_life.constants(
            method, "aluminium" in job.group, ultimate, hardness, modulus, steps
        )
    except Mistake as mistake:
        raise job.refusal("strain_life", mistake.cause, mistake.remedy) from None
    curves: Json = {
        "strain_life": {key: v for key, v in constants._asdict().items() if key != "cyclic"}
    }
    if constants.cyclic:
        curves["cyclic_curve"] = dict(zip(("strength", "exponent"), constants.cyclic, strict=True))
    return curves


def _described(job: EstimateJob, method: str | None, content: Json, steps: Steps) -> Json:
    """So that every result shows what the material rests on."""
    is_shigley, ultimate = job.method == "shigley", content["ultimate_strength"]
    source = shigley.SOURCE if is_shigley else fkm.SOURCE
    factors = ", ".join(f"{step.symbol} {step.value:.4g}" for step in steps.listed)
    assumptions = [
        f"Estimated by: fatigue material estimate {' '.join(job.flags(['name', 'fail_on']))}"
    ]
    assumptions.append(f"Its factors, with stresses in MPa: {factors}.")
    if job.reliability:
        assumptions.append(f"Its S-N curves are for a reliability of {job.reliability:g} already.")
    if job.yield_strength is None:
        guess = content["yield_strength"]
        assumptions.append(
            f"Its yield strength of {guess:.4g} MPa is a low guess. State the real one."
        )
    if method is not None:
        source += f"; strain-life by {strain_life.SOURCES[method]}"
        assumptions.append("Its strain-life curve is a median for polished specimens.")
    return {
        "name": job.name or f"{job.group.replace('-', ' ')} of {ultimate:.4g} MPa",
        "source": f"{source}. No constant was compared with the printed source.",
        "assumptions": [*assumptions, *steps.doubts],
        "estimated": "Shigley" if is_shigley else "FKM",
    }


def _rounded(content: Json) -> Json:
    """To seven digits, for a file that people read."""

    def rounded(value: object) -> object:
        if isinstance(value, dict):
            return _rounded(value)
        return float(f"{value:.7g}") if isinstance(value, float) else value

    return {key: rounded(value) for key, value in content.items()}
