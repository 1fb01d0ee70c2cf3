"""From stated cases to solved contacts, with a warning wherever the theory is stretched."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import isclose

import numpy as np

from fatigue_cli.analyses.contact.jobs import CasesJob
from fatigue_cli.analyses.contact.properties import Properties
from fatigue_cli.analyses.contact.specimen import Specimen, Study, about
from fatigue_cli.formats.exports import TABLE, reader_of
from fatigue_cli.formats.fretting_cases import StatedCase, read_cases
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.contact.closed_form import ClosedForm
from fatigue_cli.methods.contact.hertz import Contact, load_for
from fatigue_cli.methods.contact.numerical import Numerical
from fatigue_cli.methods.contact.solution import Solution, instants_of
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.findings import note, warning
from fatigue_cli.model.result import Json
from fatigue_cli.model.units import STRONGEST_MPA

_CYCLE, _LAGGING_CYCLE = instants_of(16), instants_of(96)
"""The stress at the edge has a sharp peak, which is at a known instant only if there is no lag."""
_UNITS = "Check the units: MPa, mm and N, or N/mm for a cylinder."
_WIDEST, _NARROWEST = 0.3, 1e-6
"""The half width over the radius. Hertz takes the pad for a parabola."""
_AGREEING = 0.02
_MISMATCH = 0.1


def study_of_cases(job: CasesJob, sources: Sources) -> Study:
    source = sources.open(job.inputs[0])
    if reader_of(source) not in (None, TABLE):
        remedy = "Of these commands, only life and angle take an export."
        raise InputError(source.name, "it is an export, and holds no cases", remedy)
    material = None if job.material is None else read_material(job.material, sources)
    stated, warnings = read_cases(source, sources, material)
    for key in ("campaign", "test"):
        stated = _chosen(stated, key, getattr(job, key))
    if job.tractions == "numerical" and all(s.case.geometry == "sphere" for s in stated):
        raise InputError("--tractions", "numerical is for cylinders only", "Leave it out.")
    specimens = [_specimen(one_case, job.tractions) for one_case in stated]
    warnings += [finding for case in stated for finding in case.material.warnings]
    study = Study(specimens, warnings)
    _remark(study, job.tractions)
    return study


def _chosen(stated: list[StatedCase], key: str, names: Sequence[str]) -> list[StatedCase]:
    there = dict.fromkeys(getattr(entry.case, key) for entry in stated)
    for name in names:
        if name not in there:
            raise InputError(f"--{key}", f'there is no {key} "{name}"', suggest(name, there))
    return [entry for entry in stated if not names or getattr(entry.case, key) in names]


def _specimen(stated: StatedCase, tractions: str | None) -> Specimen:
    case = stated.case
    name = f"{case.campaign or 'test'} {case.test}".strip() if case.test else case.campaign
    where = f"{stated.where} ({name})" if name else stated.where
    properties = Properties(stated.material.material, where)
    contact = _contact(stated, properties)
    solution = _solved(contact, tractions, where)
    record = {"campaign": case.campaign, "series": case.series, "test": case.test}
    record |= {"geometry": case.geometry, "material": properties.material.name}
    site = solution.near_edge
    measured = case.model_dump(exclude_none=True)
    record, pad = record | _sizes(solution), Properties(stated.pad_material.material, where)
    return Specimen(name or "this case", properties, site, site, record, solution, measured, pad)


def _contact(stated: StatedCase, properties: Properties) -> Contact:
    case, where = stated.case, properties.where
    flat, pad = properties.elastic, Properties(stated.pad_material.material, where).elastic
    is_sphere = case.geometry == "sphere"
    for key in ("peak_pressure", "bulk_amplitude", "bulk_mean"):
        if abs(getattr(case, key) or 0) > STRONGEST_MPA:
            raise InputError(where, f"{key} is {getattr(case, key):g} MPa", _UNITS)
    if not 1e-3 <= case.radius <= 1e6:
        raise InputError(where, f"the radius is {case.radius:g} mm", _UNITS)
    implied = case.peak_pressure and load_for(case.peak_pressure, case.radius, is_sphere, flat, pad)
    normal = _agreed(case.normal_load, implied, "normal_load", "peak_pressure", where)
    implied = None if case.tangential_ratio is None else case.tangential_ratio * normal
    tangential = _agreed(
        case.tangential_load, implied, "tangential_load", "tangential_ratio", where
    )
    bulk = case.bulk_amplitude, case.bulk_mean, case.phase
    contact = Contact(is_sphere, case.radius, normal, tangential, case.friction, flat, pad, *bulk)
    if not _NARROWEST < contact.half_width / case.radius < _WIDEST:
        cause = (
            f"the half width would be {contact.half_width:.3g} mm, on a radius of {case.radius:g}"
        )
        raise InputError(where, f"{cause}, which is beyond Hertz's theory", _UNITS)
    if contact.sliding_share > 1:
        cause = f"this is gross slip: Q/P is {tangential / normal:.6g}, above the friction"
        remedy = f"Only partial slip is covered, with Q/P up to {case.friction:g}."
        raise InputError(where, cause, remedy)
    return contact


def _agreed(load: float | None, implied: float | None, key: str, other: str, where: str) -> float:
    if load is not None and implied is not None and not isclose(load, implied, rel_tol=_AGREEING):
        cause = f"{key} is {load:g}, and {other} makes it {implied:.4g}"
        raise InputError(where, cause, "Give only one of the two.")
    return (implied or 0.0) if load is None else load


def _solved(contact: Contact, tractions: str | None, where: str) -> Solution:
    closed_only = contact.is_sphere or tractions == "closed-form"
    if contact.lags:
        if closed_only:
            remedy = "A phase needs numerical tractions, which are for cylinders."
            raise InputError(where, "the closed form is for loads in phase", remedy)
        return _with_worse_edge_trailing(contact)
    if closed_only or (contact.has_closed_form and tractions is None):
        return ClosedForm(contact, _CYCLE)
    return Numerical.solve(contact, _CYCLE)


def _with_worse_edge_trailing(contact: Contact) -> Numerical:
    """Under a lag either edge may be the worse. Reversing x shifts the lag by 180 degrees."""
    solution = Numerical.solve(contact, _LAGGING_CYCLE)
    sxx = solution.stresses(np.outer([-contact.half_width, contact.half_width], [1, 0, 0]))[:, 0]
    trailing, leading = np.ptp(sxx, axis=1)
    if leading <= trailing:
        return solution
    return Numerical.solve(replace(contact, phase=contact.phase % 360 - 180), _LAGGING_CYCLE)


def _sizes(solution: Solution) -> Json:
    contact, a = solution.contact, solution.contact.half_width
    at_edge = solution.near_edge(np.zeros(1), np.zeros(1))[0, 0]
    stated = ("friction", "radius", "normal_load", "tangential_load", "bulk_amplitude", "bulk_mean")
    return {key: getattr(contact, key) for key in (*stated, "phase")} | {
        "tangential_ratio": contact.tangential_load / contact.normal_load,
        "peak_pressure": contact.peak_pressure,
        "half_width": a,
        "stick_half_width": a * contact.stick(),
        "stick_offset": a * contact.offset,
        "closed_form_holds": contact.has_closed_form,
        "tractions": "numerical" if isinstance(solution, Numerical) else "closed-form",
        "hot_spot_max": float(at_edge.max()),
        "hot_spot_min": float(at_edge.min()),
    }


def _remark(study: Study, tractions: str | None) -> None:
    every = study.specimens
    beyond = [specimen for specimen in every if not specimen.record["closed_form_holds"]]
    spheres = [specimen for specimen in beyond if specimen.geometry == "sphere"]
    cylinders = [specimen for specimen in beyond if specimen.geometry == "cylinder"]
    fails = "the stick zone of the closed form leaves the contact (e + c > a)"
    findings, outside = study.findings, partial(warning, "closed-form-fails")
    findings += about(
        spheres, outside(f"{fails}. A sphere has no other solution here, so it is used.")
    )
    if tractions == "closed-form":
        findings += about(cylinders, outside(f"{fails}. It is used all the same, as asked."))
    else:
        message = "the closed form fails, so the tractions are numerical."
        findings += about(cylinders, note("method", message))
    if tractions == "numerical":
        message = "the pad is a sphere, which has only the closed form."
        findings += about(
            (s for s in every if s.geometry == "sphere"), warning("unused-option", message)
        )
    message = "the other edge is the worse, so x is reversed, and the phase differs by 180 degrees."
    reversed_ones = (s for s in every if s.record["phase"] != s.measured["phase"])
    findings += about(reversed_ones, note("method", message))
    message = "the pad and the flat differ enough for pressure to cause shear, which is left out."
    unlike = (s for s in every if s.solution and abs(s.solution.contact.mismatch) > _MISMATCH)
    findings += about(unlike, warning("elastic-mismatch", message))
    message = (
        "the elastic stress at the edge is above the ultimate strength, so the surface yields."
    )
    yielding = (s for s in every if _highest(s.record) > s.properties.strength)
    findings += about(yielding, warning("above-yield", message))


def _highest(record: Json) -> float:
    return max(record["hot_spot_max"], -record["hot_spot_min"])
