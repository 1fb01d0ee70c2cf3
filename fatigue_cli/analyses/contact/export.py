"""The edge of a contact in a finite-element result, whose steps are one cycle."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fatigue_cli.analyses.contact.jobs import SpotJob
from fatigue_cli.analyses.contact.properties import Properties
from fatigue_cli.analyses.contact.specimen import Specimen, Study
from fatigue_cli.assessment.open.exports import in_scope, read_exports
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.contact.edge import Edge, Surface
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import EVERY_POINT, StressField, require_finite
from fatigue_cli.model.findings import Finding, note, warning

_BEYOND_STRENGTH = 20
"""An elastic edge may be several times the strength. More points to a wrong unit."""


def study_of_exports(job: SpotJob, sources: Sources) -> Study:
    names, material, reading = job.inputs, job.material, job.export_options()
    read = read_exports(names, reading, sources)
    if material is None:
        raise InputError(names[0], "an export names no material", "Give -m.")
    file = read_material(material, sources)
    properties = Properties(file.material, file.origin)
    field = in_scope(read, replace(reading, include=(), exclude=(), surface=False), sources)
    field, history = _cycle(field, job.step, names[0])
    surface = Surface(Body(field, names[0]), history, names[0])
    if job.hot_spot is None:
        chosen = in_scope(read, reading, sources) if reading.include or reading.exclude else field
        node = surface.worst_node(_nodes(chosen))
    else:
        node = int(_nodes(field)[field.points.row_of(job.hot_spot, "--hot-spot")])
    edge = surface.edge_at(node, job.toward, properties.distance)
    specimen = _specimen(edge, field, properties, job)
    findings = [*field.findings, note("input", _how_placed(specimen, job)), *file.warnings]
    return Study([specimen], [*findings, *_doubts(edge, specimen)])


def _nodes(field: StressField) -> Integers:
    assert field.points.places is not None
    return field.points.places


def _cycle(field: StressField, steps: tuple[int, ...], name: str) -> tuple[StressField, Floats]:
    """The field with those steps as its loads, and their (points, 6, steps) in MPa."""
    numbers = sorted(set(steps)) or range(1, len(field.steps) + 1)
    if numbers[-1] > len(field.steps):
        remedy = f"The exports hold {counted(len(field.steps), 'step')}."
        raise InputError("--step", f"there is no step {numbers[-1]}", remedy)
    if len(numbers) < 2:
        raise InputError(name, "one step is no cycle", "Give at least its two extremes.")
    field = field.taking([field.steps[number - 1] for number in numbers])
    history = np.empty((len(field.points), 6, len(numbers)))
    for column, number in enumerate(numbers):
        step = field.steps[number - 1]
        require_finite(tensors := step.read(EVERY_POINT), field.points.ids, step, number)
        history[:, :, column] = step.to_mpa * tensors
    return field, history


def _specimen(edge: Edge, field: StressField, properties: Properties, job: SpotJob) -> Specimen:
    row = int(edge.surface.body.row_of_node[edge.node])
    at_edge = edge.stresses(np.zeros(1), np.zeros(1))[0, 0]
    name = f"node {field.points.name_of(row)}"
    if np.abs(at_edge).max() > _BEYOND_STRENGTH * properties.strength:
        cause = f"the stress at {name} reaches {np.abs(at_edge).max():.4g} MPa"
        raise InputError(edge.surface.name, cause, "Is this export in Pa? Give --stress-unit.")
    is_plane = edge.surface.body.locator.dimension == 2
    record = {
        **dict.fromkeys(("campaign", "series"), ""),
        "test": name,
        "geometry": job.geometry or ("cylinder" if is_plane else None),
        "material": properties.material.name,
        "radius": job.radius,
        "normal_load": job.normal_load,
        **field.points.describe(row),
        "toward": (edge.axes[0] + 0.0).tolist(),
        "inward": (edge.axes[2] + 0.0).tolist(),
        "steps": len(at_edge),
        "node_spacing": edge.spacing,
        "hot_spot_max": float(at_edge.max()),
        "hot_spot_min": float(at_edge.min()),
    }
    return Specimen(name, properties, edge.stresses, partial(edge.stresses, whole=False), record)


def _how_placed(specimen: Specimen, job: SpotJob) -> str:
    toward = ", ".join(f"{part:z.3f}" for part in specimen.record["toward"])
    spot = "given" if job.hot_spot else "found"
    return (
        f"The hot spot was {spot} at {specimen.name}, with the contact toward ({toward}). "
        f"{specimen.record['steps']} steps are taken as one cycle."
    )


def _doubts(edge: Edge, specimen: Specimen) -> Iterator[Finding]:
    if edge.spacing > (distance := specimen.properties.distance) / 2:
        yield warning(
            "coarse-mesh",
            f"The nodes at the hot spot are {edge.spacing:.3g} mm apart, too coarse for a critical "
            f"distance of {distance:g} mm: the life may be too long. "
            f"Refine to {distance / 2:g} mm.",
        )
    if edge.has_unloaded_step:
        yield warning(
            "pad-lifts",
            "In some step the pad does not press near the hot spot. "
            "If that step is not part of the cycle, choose the others with --step.",
        )
