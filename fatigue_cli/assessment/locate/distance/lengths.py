"""What each method takes from a material, or why it cannot."""

from collections.abc import Sequence
from math import nan, pi
from typing import NamedTuple

from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.methods.distance.strain_energy import control_radius
from fatigue_cli.model.distances import LifeDistance
from fatigue_cli.model.errors import InputError


class Lengths(NamedTuple):
    """Those of one material. Each method has only what it needs.

    `length` is L, or the control radius, in mm. `depths` go with Fouvry's `gradients`.
    """

    length: float = nan
    poisson_ratio: float = nan
    law: LifeDistance | None = None
    gradients: Sequence[float] = ()
    depths: Sequence[float] = ()


def lengths_of(zone: Zone, job: FieldJob) -> Lengths:
    material, user = zone.material, f"--distance {job.distance}"
    match job.distance:
        case "pluvinage" | "qylafku":
            return Lengths()
        case "susmel":
            if material.life_distance is None:
                cause = f'the material "{material.name}" has no life_distance'
                remedy = f"{user} needs it: see fatigue material distance."
                raise InputError(zone.origin, cause, remedy)
            return Lengths(law=material.life_distance)
        case "fouvry":
            if (law := material.gradient_distance) is None:
                raise material.lacks("gradient_distance", user, zone.origin)
            if law.depths and job.critical_distance:
                cause = f'the gradient_distance of "{material.name}" has its own depths'
                raise job.refusal("critical_distance", cause)
            depths = law.depths or [share * _length(zone, job) for share in (0.5, 2)]
            return Lengths(gradients=law.gradients, depths=depths)
        case "energy":
            if (poisson := material.poisson_ratio) is None:
                raise material.lacks("poisson_ratio", user, zone.origin)
            radius = job.critical_distance or material.control_radius
            return Lengths(radius or control_radius(_length(zone, job), poisson), poisson)
    return Lengths(_length(zone, job))


def _length(zone: Zone, job: FieldJob) -> float:
    """Where none is stated, El Haddad's."""
    material = zone.material
    if stated := job.critical_distance or material.critical_distance:
        return stated
    if material.crack_threshold and material.fatigue_limit and material.fatigue_limit.normal:
        plain_range = 2 * material.in_mpa(material.fatigue_limit.normal)
        return 1000 * (material.crack_threshold / plain_range) ** 2 / pi
    raise InputError(
        zone.origin,
        f'the material "{material.name}" has no critical_distance, '
        f"which --distance {job.distance} needs",
        "State it, or crack_threshold with fatigue_limit.normal, or give --critical-distance.",
    )
