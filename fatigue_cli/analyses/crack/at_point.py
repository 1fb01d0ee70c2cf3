"""The stress that opens a crack at one point of the exports."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from fatigue_cli.analyses.crack.crack_file import CrackFile
from fatigue_cli.analyses.crack.job import CrackJob
from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.assessment.bind.loads import Check
from fatigue_cli.assessment.bind.zones import Zone, Zones
from fatigue_cli.assessment.check import OVERLOADED, Peaks
from fatigue_cli.methods.crack.orientation import life_used, severity, shortest_lived_plane
from fatigue_cli.methods.crack.plane_cycles import Event
from fatigue_cli.methods.plane.principals import principals_of
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.summaries.crack import CrackPlace

_ON_EVERY_PLANE = np.array([1.0, 1, 1, 0, 0, 0])

_SIZES_TO_COMPARE = 128

EventsOf = Callable[[Floats, Floats], list[Event]]
"""From the tensors (steps, 6) as they are stored, and a steady tensor that is added to all."""


class Opening(NamedTuple):
    """`events` have the zone's factors in them. `per_step` is before those, across the plane."""

    events: list[Event]
    normal: Floats
    per_step: Floats
    place: CrackPlace
    zone: Zone
    findings: list[Finding]


def opening_at_point(
    job: CrackJob,
    file: CrackFile,
    cases: LoadCases,
    zones: Zones,
    events_of: EventsOf,
    checks: Sequence[Check] = (),
) -> Opening:
    """Of the points that share a name, and of the regions that meet at one, the worst.

    The plane is chosen with Kf and the residual stress, since they decide what is tensile.
    """
    load, points, law = file.content.load, cases.field.points, file.law
    if (name := job.point or load.point) is None:
        remedy = "Add point to the load, give --point, or give a result of fatigue damage."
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
            events = events_of(zone.kf * tensors, residual)
            path_for = partial(replace(file, factors=zone.factors).path, count=_SIZES_TO_COMPARE)
            normal = np.array(load.normal or shortest_lived_plane(events, law, path_for))
            normal = normal / np.linalg.norm(normal)
            rank = life_used(events, normal, law, path_for), severity(events, normal, law)
            candidates.append((rank, row, zone, tensors, normal, events))
    _, row, zone, tensors, normal, events = max(candidates, key=lambda candidate: candidate[0])
    states = np.vstack([event.tensors for event in events_of(tensors, np.zeros(6))])
    findings = [
        *cases.field.findings,
        *material_doubts(zone.material),
        note(
            "method", "The stress at the point is taken to act over the whole depth of the crack."
        ),
        *_of_strength(states, zone),
        *(finding for check in checks for finding in check(tensors, points.name_of(row))),
    ]
    if points.own_axes is not None and points.own_axes[row]:
        message = "The stress is in its element's own axes, and so is the crack's normal."
        findings.append(note("input", message))
    place = CrackPlace(**points.describe(row), nx=normal[0], ny=normal[1], nz=normal[2])
    return Opening(events, normal, tensors @ resolvers(normal, normal), place, zone, findings)


def _of_strength(states: Floats, zone: Zone) -> Iterator[Finding]:
    """Only a spectrum's material has an ultimate strength."""
    if zone.material.ultimate_strength is not None:
        s1, _, _, mises = principals_of(states.T[None]).max(axis=2)
        peak = np.maximum(s1, mises)
        peaks = Peaks(peak, breaks(peak, zone.ultimate_strength), Zones([zone]))
        yield from peaks.of_breaking(OVERLOADED)
