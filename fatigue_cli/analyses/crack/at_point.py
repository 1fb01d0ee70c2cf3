"""The stress that opens a crack at one point of the exports."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.assessment.bind.zones import Zone, Zones
from fatigue_cli.assessment.check import OVERLOADED, Peaks
from fatigue_cli.methods.crack.orientation import History, severity, worst_plane
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.summaries.crack import CrackPlace

_ON_EVERY_PLANE = np.array([1.0, 1, 1, 0, 0, 0])

Event = tuple[Floats, float]
"""Factors (samples, steps) that give MPa, and how often the event occurs."""


class Opening(NamedTuple):
    """`per_step` is each step's stress across the crack's plane, before the zone's factors."""

    per_step: Floats
    place: CrackPlace
    zone: Zone
    findings: list[Finding]


def opening_at_point(
    job: CrackJob, file: CrackFile, cases: LoadCases, zones: Zones, events: Sequence[Event]
) -> Opening:
    """Of the points that share a name, and of the regions that meet at one, the worst.

    The plane is chosen with Kf and the residual stress, since they decide what is tensile.
    """
    load, points = file.content.load, cases.field.points
    if (name := job.point or load.point) is None:
        remedy = "Add point to the load, or give --point: a hot spot of fatigue damage, say."
        raise InputError(file.where("load"), "nothing says where the crack is", remedy)
    rows = points.rows_named(name, job.where("point") if job.point else file.where("load", "point"))
    candidates = []
    for row in rows.tolist():
        tensors = cases.read_finite(slice(row, row + 1))[:, 0].astype(float) * (load.scale or 1.0)
        for zone in zones.sides_at(row):
            if zone.toe:
                cause = f"point {name} is at a weld toe, where the solver's stress is singular"
                remedy = "Give its hot-spot stress as the load, with the geometry factor of a weld."
                raise InputError(file.where("load"), cause, remedy)
            residual = (zone.factors.residual_stress or 0.0) * _ON_EVERY_PLANE
            histories = [History(zone.kf * f @ tensors + residual, count) for f, count in events]
            normal = np.array(load.normal) if load.normal else worst_plane(histories, file.law)
            normal = normal / np.linalg.norm(normal)
            candidates.append((severity(histories, normal, file.law), row, zone, tensors, normal))
    _, row, zone, tensors, normal = max(candidates, key=lambda candidate: candidate[0])
    findings = [
        *cases.field.findings,
        *material_doubts(zone.material),
        note(
            "method", "The stress at the point is taken to act over the whole depth of the crack."
        ),
        *_of_strength(np.vstack([factors for factors, _ in events]) @ tensors, zone),
    ]
    if points.own_axes is not None and points.own_axes[row]:
        message = "The stress is in its element's own axes, and so is the crack's normal."
        findings.append(note("input", message))
    place = CrackPlace(**points.describe(row), nx=normal[0], ny=normal[1], nz=normal[2])
    return Opening(tensors @ resolvers(normal, normal), place, zone, findings)


def _of_strength(states: Floats, zone: Zone) -> Iterator[Finding]:
    """Only a spectrum's material has an ultimate strength."""
    if zone.material.ultimate_strength is not None:
        s1, _, _, mises = principals_of(states.T[None]).max(axis=2)
        peak = np.maximum(s1, mises)
        peaks = Peaks(peak, breaks(peak, zone.ultimate_strength), Zones([zone]))
        yield from peaks.of_breaking(OVERLOADED)
