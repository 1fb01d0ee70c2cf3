"""What every analysis of a weld shares: what its code forbids, and what a result says of it."""

from collections.abc import Iterator, Sequence

from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import Job
from fatigue_cli.model import weld_codes
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.welds import WeldCurveUsed, WeldResult
from fatigue_cli.model.verdict import failed_by, verdict_of
from fatigue_cli.model.weld import DesignCurve, Weld

BY_RANGE = "a weld is judged by its whole stress range, on its code's design curve"
ABOVE_PARENT_METAL = (
    "IIW's curve of parent metal gives so wide a range a shorter life than the weld's class does, "
    "and is not applied."
)
DAMAGES = ("_direct_damage", "_shear_damage")
"""The values that a judge of welds adds."""
_HOT_SPOT_CLASSES = {
    ("en1993", "steel"): (112, 100, 90),
    ("iiw", "steel"): (100, 90),
    ("iiw", "aluminium"): (40, 36),
    ("dnv", "steel"): ("D",),
}


def require_allowed(job: Job, zones: Sequence[Zone], forbidden: Sequence[str]) -> None:
    """The `forbidden` options are for parent metal, so they are refused where there is none."""
    if all(zone.weld for zone in zones):
        for option in job.stated(forbidden):
            if getattr(job, option) not in ("none", "principal"):
                raise job.refusal(option, BY_RANGE)


def require_one_curve(weld: Weld, origin: str) -> None:
    if weld.direct and weld.shear:
        cause = "it has a curve and a shear_curve, and there is only one stress"
        raise InputError(origin, cause, "Keep the curve that this stress is for.")


def of_one_stress(
    weld: Weld, damage: float | None, widest: float, is_broken: bool, findings: list[Finding]
) -> Json:
    """The fields of a summary, from a signal or a PSD. With no `damage` there is no verdict."""
    if widest > (most := weld.widest_allowed(is_shear=weld.direct is None)):
        message = f"A range of {widest:.4g} MPa is beyond the {most:.4g} MPa that the code allows."
        findings.append(Finding("weld-range", "failure", message))
    elif weld.main.factor * widest > weld.widest_on_its_slope:
        findings.append(warning("weld-range", f"A range is {widest:.4g} MPa. {ABOVE_PARENT_METAL}"))
    usage = None if damage is None else damage / weld.allowed_damage
    parts = (damage or 0.0, 0.0) if weld.direct else (0.0, damage or 0.0)
    fields: Json = {"welds": [record_of(weld, *parts, usage)]}
    if damage is None or usage is None:
        return fields
    highest = {"damage": damage} if weld.allowed_damage == 1 else {"usage": usage, "damage": damage}
    fields |= {f"max_{quantity}": value for quantity, value in highest.items()}
    return fields | {
        "verdict": verdict_of(highest, is_broken),
        "failed_by": failed_by(highest, is_broken),
    }


def record_of(weld: Weld, direct: float, shear: float, usage: float | None) -> WeldResult:
    """From the two damages at its worst point. With no `usage`, no life is required."""
    return WeldResult(
        code=weld.code,
        edition=weld_codes.EDITIONS[weld.code],
        stress=weld.stress,
        combination=_combination(weld),
        allowable_sum=weld.allowed_damage,
        damage=None if usage is None else direct + shear,
        usage=usage,
        direct=_used(weld.direct, direct) if weld.direct else None,
        shear=_used(weld.shear, shear) if weld.shear else None,
        unverified=list(weld.unverified()),
    )


def _used(curve: DesignCurve, damage: float) -> WeldCurveUsed:
    return WeldCurveUsed(
        title=curve.stated.title,
        detail=curve.stated.detail,
        partial_factor=curve.stated.partial_factor or 1.0,
        thickness=curve.thickness,
        thickness_exponent=curve.exponent,
        thickness_factor=curve.thickness_factor,
        damage=damage,
    )


def _combination(weld: Weld) -> str:
    if not weld.has_axes:
        direct, shear = "the largest principal range", "the largest shear range"
        if weld.direct and weld.shear:
            return f"the worse of {direct} and {shear}"
        return direct if weld.direct else shear
    if weld.direct is None:
        return "the shear along the weld"
    return {
        "en1993": "the damage of the stress across the weld, plus that of the shear along it",
        "iiw": "(Dn/A)^(2/3) + (Dt/A)^(2/5) <= CV, of the stress across the weld and the shear "
        "along it; CV is 1 in phase, and else 0.5",
        "dnv": "max(sqrt(dSn^2 + 0.81 dT^2), 0.9 |dS1|, 0.9 |dS2|), in the plate's surface",
    }[weld.code]


def of_a_weld(weld: Weld) -> Iterator[Finding]:
    """What holds whatever its stresses are."""
    curve = weld.main.stated
    message = f"{curve.title}: no constant was compared with the printed standard."
    if unverified := list(weld.unverified()):
        message += f" Unverified, with no source found: {'; '.join(unverified)}."
    yield note("weld-code", message)
    if weld.stress == "effective-notch":
        yield note(
            "method",
            "Effective notch stress needs a radius of 1 mm at each toe and root. That stress is "
            "not real, so static strength is not checked there.",
        )
    if weld.toe is None:
        return
    yield note("method", "Hot-spot stress covers neither cracks from the root nor misalignment.")
    classes = _HOT_SPOT_CLASSES[curve.code, curve.metal]
    if weld.direct and curve.detail not in classes:
        yield warning(
            "weld-class",
            f"{curve.title} is no class for hot-spot stress, which has "
            f"{' or '.join(map(str, classes))}. A higher class is unsafe. A lower one, from the "
            "tables of nominal stress, counts the detail's shape twice.",
        )
    if weld.main.thickness is None and weld.toe.thickness > weld_codes.REFERENCE_THICKNESS:
        message = (
            f"The plate is {weld.toe.thickness:g} mm thick, and no size effect is applied. If the "
            "detail has one, as a transverse butt weld does, state thickness in its curve."
        )
        yield warning("weld-class", message)
