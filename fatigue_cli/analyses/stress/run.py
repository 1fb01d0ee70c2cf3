"""Principal and von Mises stresses of each step of an export."""

from dataclasses import asdict
from functools import partial

import numpy as np

from fatigue_cli.analyses.stress.job import StressJob
from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.assessment.open.principals import PRINCIPALS, principals_of
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.model.arrays import COMPONENTS, IMAGINARY, STRAINS, Array
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import EVERY_POINT, Step, StressField, require_finite
from fatigue_cli.model.findings import warning
from fatigue_cli.model.result import Frame, Json, Result
from fatigue_cli.model.step_kind import SHAPES_WITH_NO_SCALE
from fatigue_cli.model.summaries.inputs import StepExtremes, StressAtPoint, StressSummary
from fatigue_cli.model.units import STRONGEST_MPA

LARGEST_STRESS = 1e90
"""The cube of a larger one could overflow."""
_PHASES = 90
"""In half a period. A peak between two of them is missed by 0.02% at most."""


def run_stress(job: StressJob, run: Run) -> Result:
    """Every step's extremes, or those that were chosen, and the tensors at a point."""
    options, engine = job.export_options(), run.engine
    field = open_exports(job.inputs, options, run.sources, engine.progress)
    numbers = sorted(set(job.step)) or range(1, len(field.steps) + 1)
    if numbers[-1] > len(field.steps):
        remedy = f"The exports hold {counted(len(field.steps), 'step')}."
        raise InputError("--step", f"there is no step {numbers[-1]}", remedy)
    rows = [] if job.point is None else field.points.rows_named(job.point, "--point").tolist()
    quiet = Engine(engine.threads, engine.block_points)
    values_of = partial(_values, field, any(step.imaginary for step in field.steps), quiet)
    frames = tuple(Frame(partial(values_of, number), number) for number in numbers)
    extremes, at_point = [], []
    for done, (number, frame) in enumerate(zip(numbers, frames, strict=True)):
        engine.progress("Principal stresses", done, len(frames))
        values = frame.load()
        extremes.append(_extremes(field, number, values))
        for row in rows:
            at_point.append(
                StressAtPoint(step=number, **field.points.describe(row), **_at(values, row))
            )
    findings = field.findings
    to_scale = (step.max_mises for step in extremes if step.kind not in SHAPES_WITH_NO_SCALE)
    if (highest := max(to_scale, default=0)) > STRONGEST_MPA:
        message = (
            f"The stress reaches {highest:.4g} MPa. If the export is in Pa, give --stress-unit Pa."
        )
        findings.append(warning("high-stress", message))
    if not (job.strain or job.strain_field):
        findings += job.unused(["shear_strain"], "no strain is read without --strain")
    summary = StressSummary(
        points=len(field.points),
        location=field.points.location,
        cells=0 if field.points.mesh is None else len(field.points.mesh.types),
        declared_units=sorted(field.known_units),
        steps=extremes,
        at_point=at_point or None,
        left_out=list(field.left_out),
        findings=findings,
    )
    warnings = [finding.message for finding in field.warnings]
    details = {"export_warnings": warnings, "export_notes": list(field.notes)}
    return run.result(
        "stress", job, summary, details, field.points, frames, exports=asdict(options)
    )


def _values(
    field: StressField, has_harmonics: bool, engine: Engine, number: int
) -> dict[str, Array]:
    step = field.steps[number - 1]
    tensors = step.read(EVERY_POINT)
    if step.to_mpa != 1:
        tensors = np.multiply(tensors, step.to_mpa, dtype=np.float64)
    principals = principals_of(tensors, engine)
    if not (largest := principals[3].max()) < LARGEST_STRESS:
        require_finite(tensors, field.points.ids, step, number)
        raise _too_high(step, number, max(np.abs(tensors).max(), largest))
    values = {"stress": tensors, **dict(zip(PRINCIPALS, principals, strict=True))}
    if step.imaginary:
        imaginary = np.multiply(step.imaginary.read(EVERY_POINT), step.to_mpa, dtype=np.float64)
        if not (largest := np.abs(imaginary).max()) < LARGEST_STRESS:
            require_finite(imaginary, field.points.ids, step, number)
            raise _too_high(step, number, largest)
        values |= _over_a_period(tensors, imaginary, engine) | {"imaginary_stress": imaginary}
    elif has_harmonics:  # Every step has the same arrays.
        values["imaginary_stress"] = np.zeros_like(tensors)
    if step.strain:
        values["strain"] = step.strain.read(EVERY_POINT)
        require_finite(values["strain"], field.points.ids, step.strain, number, STRAINS)
    return values


def _too_high(step: Step, number: int, stress: float) -> InputError:
    cause = f"its stresses reach {stress:.3g}"
    return InputError(f"{step.file}, step {number}", cause, "Check that the solver converged.")


def _over_a_period(real: Array, imaginary: Array, engine: Engine) -> dict[str, Array]:
    """The highest S1, S2 and von Mises stress of real cos - imaginary sin, and the lowest S3."""
    highest = np.zeros((len(PRINCIPALS), len(real)))
    for phase in np.linspace(0, np.pi, _PHASES, endpoint=False):
        principals = principals_of(real * np.cos(phase) - imaginary * np.sin(phase), engine)
        np.maximum(highest, np.abs(principals), out=highest)
    # Half a period later, every stress is reversed.
    s1 = np.maximum(highest[0], highest[2])
    return dict(zip(PRINCIPALS, (s1, highest[1], -s1, highest[3]), strict=True))


def _at(values: dict[str, Array], row: int) -> Json:
    here = dict(zip(COMPONENTS, values["stress"][row].tolist(), strict=True))
    here |= {name: float(values[name][row]) for name in PRINCIPALS}
    if "imaginary_stress" in values:
        here |= zip(IMAGINARY, values["imaginary_stress"][row].tolist(), strict=True)
    strain = values["strain"][row].tolist() if "strain" in values else ()
    return here | dict(zip(STRAINS, strain, strict=False))


def _extremes(field: StressField, number: int, values: dict[str, Array]) -> StepExtremes:
    step = field.steps[number - 1]
    listed: Json = {"step": number, "file": step.file, "label": step.label}
    listed |= step.kind._asdict()
    for key, name, find in (
        ("max_mises", "mises", np.argmax),
        ("max_principal", "s1", np.argmax),
        ("min_principal", "s3", np.argmin),
    ):
        row = int(find(values[name]))
        listed |= {key: float(values[name][row]), f"{key}_point": int(field.points.ids[row])}
        if place := field.points.describe(row).get("place"):
            listed[f"{key}_place"] = place
    if "strain" in values:
        listed["max_principal_strain"] = float(principals_of(values["strain"], Engine(1))[0].max())
    return StepExtremes(**listed)
