"""What the invariant method takes from a zone and a spectrum."""

from math import sqrt

import numpy as np

from fatigue_cli.assessment.bind.events import SpectrumLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.methods.invariant.bound import DamageBound, Groups
from fatigue_cli.methods.invariant.duty import InvariantDuty
from fatigue_cli.methods.invariant.history_bound import History
from fatigue_cli.methods.invariant.lives import ShearCurve, Strength
from fatigue_cli.model.material import FatigueLimit

_LIFE_OF_A_LONE_LIMIT = 1e6
"""Where a shear limit has no limit in tension beside it, f is the curve's at this life."""


def strength_of(zone: Zone, mean_stress: str) -> Strength:
    return Strength(zone.resistance(mean_stress), shear_of(zone)[0])


def duty_of(loads: SpectrumLoads, strength: Strength) -> InvariantDuty:
    pairs, occurrences = loads.pairs, np.array([event.occurrences for event in loads.events])
    counted = [event.path for event in loads.events[len(pairs) :]]
    return InvariantDuty(loads.cases.weights, pairs, counted, occurrences, strength)


def bound_of(loads: SpectrumLoads, strength: Strength) -> DamageBound:
    pairs = np.array([event.occurrences for event in loads.events[: len(loads.pairs)]])
    sequences = [
        (list(event.cases.values()), event.occurrences * event.loading.samples / 2)
        for event in loads.events
        if event.stated.kind == "sequence"
    ]
    histories = [
        History.of(event.path)
        if event.wave is None
        else History.of_wave(event.wave, event.occurrences)
        for event in loads.events
        if event.stated.kind not in ("cycle", "sequence")
    ]
    groups = Groups.of(loads.pairs, pairs, sequences)
    return DamageBound(loads.cases.weights, groups, histories, strength)


def shear_of(zone: Zone) -> tuple[ShearCurve | float, str]:
    """What gives W, and that in words."""
    material, limits = zone.material, zone.material.fatigue_limit or FatigueLimit()
    _, tested, *_ = in_tension = zone.resistance("swt")
    tension = in_tension.law.scaled(sqrt(1 + tested.base) / tested.per_amplitude)
    lack = "has no shear_curve or shear limit"
    if material.shear_curve:
        if not zone.resistance("none", shear=True).tested.base:
            torsion = material.reversed_law(zone.origin, "", zone.factors, shear=True)
            return ShearCurve(
                torsion, tension
            ), f"Shear is weighed by the shear_curve of {material.name}."
        lack = "has no shear_curve for fully reversed load"
    if limits.shear is None:
        return 1.0, f"{material.name} {lack}, so shear counts as by von Mises."
    normal = tension.stress_at(_LIFE_OF_A_LONE_LIMIT) / (zone.factors.surface_factor or 1)
    if limits.normal:
        normal = material.in_mpa(limits.normal)
    ratio = normal / material.in_mpa(limits.shear)
    return (
        ratio**2 / 3,
        f"Shear is weighed by the fatigue limits of {material.name}, with f/t = {ratio:.3g}.",
    )
