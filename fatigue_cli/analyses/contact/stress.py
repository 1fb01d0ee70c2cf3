"""The sizes of each contact and, for one, its tractions, slip and stresses through the cycle."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from math import prod

import numpy as np

from fatigue_cli.analyses.contact import worked_numbers
from fatigue_cli.analyses.contact.cases import study_of_cases
from fatigue_cli.analyses.contact.jobs import StressJob
from fatigue_cli.analyses.contact.pictures import field_of, picture_of, surface_of
from fatigue_cli.analyses.contact.specimen import Specimen, about
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.contact.grid import grid_of
from fatigue_cli.methods.contact.numerical import Numerical
from fatigue_cli.methods.contact.solution import Solution, instants_of
from fatigue_cli.model import limits
from fatigue_cli.model.arrays import COMPONENTS, Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Json, Result
from fatigue_cli.model.summaries.contact import (
    ContactPoint,
    ContactSite,
    ContactStressSummary,
    Instant,
)

_REPORTS = (".html", ".htm", ".md", ".png", ".xml")
_PRINCIPALS = "fatigue_cli.assessment.open.principals"
"""By its name, since it loads the compiler, which only a field needs."""
_SURFACE = ("pressure", "shear_traction", "slip")
_FARTHEST = 1e4
"""In half widths. Beyond it, the ellipses cancel to fewer digits than a double has."""


def run_stress(job: StressJob, run: Run) -> Result:
    study = study_of_cases(job, run.sources)
    instants = np.array(job.instant) % 360 if job.instant else instants_of(job.steps)
    first, count = study.specimens[0], len(study.specimens)
    without_field = (*_REPORTS, ".csv") if count > 1 or job.at else _REPORTS
    field_for = next(
        (name for name in run.outputs if not name.lower().endswith(without_field)), None
    )
    if field_for and count > 1:
        cause = f"it holds the field of one case, and there are {count}"
        raise InputError(field_for, cause, "Choose one with --campaign and --test.")
    if field_for:
        limits.CONTACT_TENSORS.require(prod(job.grid) * len(instants), field_for)
    limits.CONTACT_ROWS.require(count * len(job.at) * len(instants), "--at")
    shown = study.specimens if job.at else [first]
    solutions = [_at_instants(one, instants, bool(job.at) or count == 1) for one in shown]
    study.findings += _between_extremes(shown, instants)
    if job.instant:
        study.findings += job.unused(["steps"], "--instant takes its place")
    if not field_for:
        study.findings += job.unused(("grid", "reach"), "no output holds the field")
    at_points = [
        row
        for pair in zip(shown, solutions, strict=True)
        if job.at
        for row in _at_points(*pair, job)
    ]
    summary = ContactStressSummary(
        tests=[ContactSite(**specimen.record) for specimen in study.specimens],
        steps=[Instant(**step) for step in _steps(solutions[0])] if count == 1 else [],
        at_points=[ContactPoint(**row) for row in at_points] or None,
        declared_units=["MPa", "mm"],
        findings=study.all_findings(),
    )
    a = first.record["half_width"]
    whole = field_of(first.site, a * np.linspace(-0.5, 2.5, 61), a * np.linspace(0, 1, 19) ** 2)
    details = picture_of(first) | {"surface": surface_of(solutions[0]), "whole": whole}
    details["export_notes"] = [one.message for one in study.findings if one.level == "note"]
    details["export_warnings"] = [one.message for one in study.findings if one.level != "note"]
    worst = max(study.specimens, key=lambda specimen: specimen.record["hot_spot_max"])
    details["working"] = worked_numbers.of_case(study, worst)
    result = run.result(
        "contact_stress", study.accepting(job), summary, details, materials=study.materials()
    )
    return _with_field(result, first, solutions[0], job) if field_for else result


def _at_instants(specimen: Specimen, instants: Floats, sharp: bool) -> Solution:
    assert specimen.solution is not None
    if isinstance(specimen.solution, Numerical):
        return Numerical.solve(specimen.solution.contact, instants, sharp)
    return replace(specimen.solution, instants=instants)


def _between_extremes(specimens: list[Specimen], instants: Floats) -> list[Finding]:
    early = (
        specimen
        for specimen in specimens
        if specimen.solution
        and specimen.record["tractions"] == "closed-form"
        and (instants % 180).any()
        if specimen.solution.contact.has_closed_form
        and specimen.solution.contact.slips_back_at_first
    )
    message = (
        "just after each reversal the leading edge slips backward, which the closed form misses. "
        "It is exact at the two extremes."
    )
    return about(early, note("method", message))


def _steps(solution: Solution) -> list[Json]:
    contact, instants = solution.contact, solution.instants
    columns = {
        "instant": instants,
        "tangential_load": contact.tangential_load * np.cos(np.radians(instants)).round(15) + 0.0,
        "bulk_stress": contact.bulk_stress(instants),
        "hot_spot_stress": solution.near_edge(np.zeros(1), np.zeros(1))[0, 0],
    }
    edges = solution.on_surface(np.outer([-contact.half_width], [1, 0, 0]))
    columns["hot_spot_slip"] = edges["slip"][:, 0]
    return [
        {"step": k + 1, "label": f"{instant:g} degrees"}
        | {key: float(values[k]) for key, values in columns.items()}
        for k, instant in enumerate(instants)
    ]


def _at_points(specimen: Specimen, solution: Solution, job: StressJob) -> list[Json]:
    a = solution.contact.half_width
    positions = np.array([(at[0], at[1] if len(at) == 3 else 0, at[-1]) for at in job.at]) + 0.0
    positions *= a if job.relative else 1
    if positions[:, 2].min() < 0 or np.abs(positions).max() > _FARTHEST * a:
        remedy = f"z is the depth, from 0. Stay within {_FARTHEST:g} half widths."
        raise InputError("--at", "a point lies above the surface, or too far away", remedy)
    stresses, surface = solution.stresses(positions), solution.on_surface(positions)
    return [
        {key: specimen.record[key] for key in ("campaign", "test")}
        | {"step": step + 1, "instant": instant, **dict(zip("xyz", position, strict=True))}
        | dict(zip(COMPONENTS, (stresses[row, :, step] + 0.0).tolist(), strict=True))
        | {key: float(surface[key][step, row]) for key in _SURFACE}
        for row, position in enumerate(positions.tolist())
        for step, instant in enumerate(solution.instants.tolist())
    ]


def _with_field(result: Result, specimen: Specimen, solution: Solution, job: StressJob) -> Result:
    a, distance = solution.contact.half_width, specimen.properties.material.critical_distance
    reach = (job.reach or 0) * (a if job.relative else 1) or max(a, 3 * (distance or 0))
    if not 1 / _FARTHEST <= reach / a <= _FARTHEST:
        raise InputError("--reach", f"it is {reach / a:.3g} half widths", "Give a few at most.")
    mesh = grid_of(job.grid, a, reach)
    frames = tuple(
        Frame(partial(_values, solution.at(step), mesh.nodes), step + 1)
        for step in range(len(solution.instants))
    )
    return replace(
        result, points=Points("node", np.arange(len(mesh.nodes)), mesh=mesh), frames=frames
    )


def _values(solution: Solution, nodes: Floats) -> dict[str, Array]:
    tensors = np.ascontiguousarray(solution.stresses(nodes)[:, :, 0])
    module = import_module(_PRINCIPALS)
    principals = dict(zip(module.PRINCIPALS, module.principals_of(tensors, Engine()), strict=True))
    return {"stress": tensors, **principals} | {
        k: v[0] for k, v in solution.on_surface(nodes).items()
    }
