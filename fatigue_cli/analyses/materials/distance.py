"""Susmel's L = A N^B, from a plain curve, a notched curve and a model of the notched specimen.

At each of two lives, L/2 is the depth at which the notched specimen has the plain strength.
"""

from math import log

import numpy as np

from fatigue_cli.analyses.materials.jobs import DistanceJob
from fatigue_cli.assessment.bind.load_cases import bind_steps
from fatigue_cli.assessment.locate.distance.paths import Paths, principals
from fatigue_cli.assessment.locate.distance.probe import Probe, mirror
from fatigue_cli.assessment.locate.distance.surface import checked_surface, whole_body
from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.material_file import MaterialFile, read_material
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.field import StressField
from fatigue_cli.model.findings import warning
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.materials import CalibratedLife, DistanceCalibration, DistanceLaw

_DEPTHS = np.concatenate([[0], np.geomspace(1e-2, 1e3, 2000)])
"""In node spacings."""
_DRAWN = np.linspace(0, 1.5, 61)
_ASKED_BY = "fatigue material distance"


def calibrate(job: DistanceJob, run: Run) -> Result:
    plain, notched = (read_material(name, run.sources) for name in (job.material, job.notched))
    lives = np.array(sorted(job.cycles))
    if not 1 <= lives[0] < lives[1] <= 1e12:
        raise InputError("--cycles", "these are not two different lives", "For example: 1e4 1e6.")
    if not 0 < job.nominal < 1e6:
        raise InputError("--nominal", "it is no stress above 0", "Give it in MPa.")
    strengths, nominal = _strengths(plain, notched, lives)
    field = open_exports(job.inputs, whole_body(job.export_options()), run.sources)
    root = _root(field, job, run)
    spacing = root.spacing_along(root.inward)
    tensors, inside = root.profile(_DEPTHS, spacing)
    kept = np.logical_and.accumulate(inside[0])
    depth, ratio = spacing * _DEPTHS[kept], root.range_of(tensors)[0, kept] / job.nominal
    depths = [
        _depth_of(depth, ratio, *point) for point in zip(strengths / nominal, lives, strict=True)
    ]
    law = _law(2 * np.array(depths), lives, notched.origin)
    findings = [*plain.warnings, *notched.warnings, *field.findings]
    if spacing[0] > min(depths):
        message = (
            f"The mesh is too coarse: the nodes at the root are {spacing[0]:.3g} mm apart, and "
            f"{min(depths):.3g} mm or less is needed."
        )
        findings.append(warning("coarse-mesh", message))
    summary = DistanceCalibration(
        life_distance=law,
        **field.points.describe(int(root.rows[0])),
        kt=ratio[0],
        lives=[
            CalibratedLife(
                cycles=lives[k], plain=strengths[k], notched=nominal[k], critical_distance=2 * half
            )
            for k, half in enumerate(depths)
        ],
        material=plain.resolved() | {"life_distance": law.as_json()},
        findings=findings,
    )
    drawn = _DRAWN * min(max(depths), depth[-1] / _DRAWN[-1])
    details = {"depth": drawn.tolist(), "ratio": np.interp(drawn, depth, ratio).tolist()}
    return run.result("distance", job, summary, details)


def _strengths(plain: MaterialFile, notched: MaterialFile, lives: Floats) -> list[Floats]:
    """Amplitudes in MPa, at the stress ratio that both curves have."""
    both = [file.material.resistance(file.origin, "none") for file in (plain, notched)]
    if abs(both[0].tested.base - both[1].tested.base) > 1e-9:
        cause = f"its curve is for another stress ratio than that of {plain.origin}"
        raise InputError(notched.origin, cause, "Give two curves at one ratio.")
    return [file.law.stresses_at(lives) / file.tested.per_amplitude for file in both]


def _root(field: StressField, job: DistanceJob, run: Run) -> Paths:
    """From the point of the surface that has the largest principal stress."""
    count, number = len(field.steps), job.step or 1
    if number > count or (job.step is None and count > 1):
        cause = f"it holds {counted(count, 'step')}"
        raise InputError(field.steps[0].file, cause, "Choose one of them with --step.")
    body, cases = Body(field, _ASKED_BY), bind_steps(field, {number: "--step"}, run)
    probe = Probe(body, cases, [mirror(plane, body.mesh) for plane in job.symmetry])
    rows, step = checked_surface(probe, job.export_options(), _ASKED_BY)[1], cases.steps[0]
    s1, _, s3, _ = principals(probe.at_rows(rows))
    return Paths(probe, [np.array([[step.to_mpa], [0.0]])], rows[[np.maximum(s1, -s3).argmax()]])


def _depth_of(depth: Floats, ratio: Floats, kf: float, life: float) -> float:
    """Where the stress over the nominal one has fallen to the fatigue notch factor."""
    if not ratio.min() < kf < ratio[0]:
        cause = (
            f"at {life:g} cycles the plain strength is {kf:.3g} times the notched one, and the "
            f"model's stress falls from {ratio[0]:.3g} to {ratio.min():.3g} times the nominal"
        )
        raise InputError(_ASKED_BY, cause, "No depth gives that: check --nominal and --cycles.")
    after = int((ratio < kf).argmax())
    return float(np.interp(kf, ratio[[after, after - 1]], depth[[after, after - 1]]))


def _law(lengths: Floats, lives: Floats, origin: str) -> DistanceLaw:
    exponent = round(log(lengths[1] / lengths[0]) / log(lives[1] / lives[0]), 9)
    if not -1 <= exponent <= 0:
        cause = f"L goes from {lengths[0]:.3g} to {lengths[1]:.3g} mm, as N^{exponent:.3g}"
        raise InputError(origin, cause, "It should shorten as the life grows: check both curves.")
    coefficient = float(lengths[0] / lives[0] ** exponent)
    return DistanceLaw(coefficient=coefficient, exponent=exponent, cycles=lives.tolist())
