"""Strain and energy criteria: the damage of one round of an elastic-plastic history.

A strain criterion counts the shear or the normal strain on its plane by rainflow, and reads the
other quantities over each cycle. An energy criterion takes the whole round as one cycle.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.low_cycle import energy, lives
from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.methods.low_cycle.states import Local
from fatigue_cli.methods.low_cycle.strain_planes import TIE, Seek, critical_plane
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.cyclic import Deformation, Endurance, EnergyLaw

Values = dict[str, Array]


class Constants(NamedTuple):
    """In MPa. Where a curve is None, it is what `curve` gives under reversed tension."""

    metal: Deformation
    curve: Endurance
    shear_curve: Endurance | None = None
    brown_miller: float = 0.0
    fatemi_socie: float = 0.0
    yield_strength: float = inf
    plastic_work: EnergyLaw | None = None
    total_energy: EnergyLaw | None = None
    tie: float = TIE


class OnPlane(NamedTuple):
    """Of each cycle. The strains are amplitudes, and the shear strain is the angle."""

    shear_strain: Floats
    normal_strain: Floats
    shear_amplitude: Floats
    normal_max: Floats
    normal_mean: Floats


@dataclass(frozen=True)
class StrainCriterion:
    """`assess(local, repeats, constants)` gives `damage` first. `needs` are keys of a material."""

    title: str
    assess: Callable[[Local, bool, Constants], Values]
    needs: tuple[str, ...] = ()


def resolved(local: Local, normals: Floats, directions: Floats) -> Floats:
    """Shear stress, normal stress, shear strain and normal strain, each (points, samples)."""
    resolving = resolvers(normals[:, None], np.stack([directions, normals], axis=1))
    strains = resolving * np.array([[2], [1]]) @ local.strain
    return np.concatenate([resolving @ local.stress, strains], axis=1).swapaxes(0, 1)


def _on_a_plane(
    seek: Seek,
    rule: Callable[[OnPlane, Constants], Floats],
    local: Local,
    repeats: bool,
    constants: Constants,
) -> Values:
    normals, directions = critical_plane(local, seek, constants.tie)
    histories = resolved(local, normals, directions)
    cycles = loops(histories[2 if seek == "shear" else 3], repeats)
    highest, lowest = np.stack([cycles.extremes(history) for history in histories], axis=1)
    damage = rule(_quantities(highest, lowest), constants)
    whole = _quantities(histories.max(axis=2), histories.min(axis=2))
    summed = np.bincount(cycles.points, cycles.counts * damage, len(normals)).astype(float)
    broken = np.bincount(cycles.points, damage >= lives.BROKEN, len(normals)) > 0
    planes = {"normal": normals, "shear_direction": directions}
    return {"damage": summed, **planes, **whole._asdict(), "static_failure": broken}


def _quantities(highest: Floats, lowest: Floats) -> OnPlane:
    shear, _, shear_strain, normal_strain = np.subtract(highest, lowest) / 2
    return OnPlane(shear_strain, normal_strain, shear, highest[1], (highest[1] + lowest[1]) / 2)


def _principal_strain(plane: OnPlane, constants: Constants) -> Floats:
    return lives.morrow(plane.normal_strain, 0.0, constants.curve)


def _shear_strain(plane: OnPlane, constants: Constants) -> Floats:
    factors = 1 + constants.metal.poisson_ratio, 1 + lives.PLASTIC_POISSON
    return lives.morrow(plane.shear_strain, 0.0, constants.curve, *factors)


def _brown_miller(plane: OnPlane, constants: Constants) -> Floats:
    others = constants.curve, constants.metal.poisson_ratio, constants.brown_miller
    return lives.brown_miller(
        plane.shear_strain, 2 * plane.normal_strain, plane.normal_mean, *others
    )


def _fatemi_socie(plane: OnPlane, constants: Constants) -> Floats:
    sensitivity = constants.fatemi_socie / constants.yield_strength
    parameter = plane.shear_strain * (1 + sensitivity * plane.normal_max)
    if constants.shear_curve:
        return lives.morrow(parameter, 0.0, constants.shear_curve)
    poisson = constants.metal.poisson_ratio
    return lives.fatemi_socie_in_tension(parameter, constants.curve, poisson, sensitivity)


def _smith_watson_topper(plane: OnPlane, constants: Constants) -> Floats:
    return lives.smith_watson_topper(plane.normal_strain, plane.normal_max, constants.curve)


def _garud(local: Local, repeats: bool, constants: Constants) -> Values:
    law = constants.plastic_work or lives.masing_work(constants.curve)
    return {"damage": lives.by_energy(local.work, law), "plastic_work": local.work}


def _ellyin(local: Local, repeats: bool, constants: Constants) -> Values:
    rho, elastic = energy.constraint(local, constants.metal), energy.tensile(local, constants.metal)
    total = local.work / rho + elastic
    if constants.total_energy:
        damage = lives.by_energy(total, constants.total_energy)
    else:
        damage = lives.by_total_energy(total, constants.curve)
    return {"damage": damage, "plastic_work": local.work, "elastic_energy": elastic, "rho": rho}


CRITERIA = {
    "principal-strain": StrainCriterion(
        "Principal strain", partial(_on_a_plane, "normal", _principal_strain)
    ),
    "shear-strain": StrainCriterion("Shear strain", partial(_on_a_plane, "shear", _shear_strain)),
    "brown-miller": StrainCriterion(
        "Brown-Miller", partial(_on_a_plane, "shear", _brown_miller), ("brown_miller_constant",)
    ),
    "fatemi-socie": StrainCriterion("Fatemi-Socie", partial(_on_a_plane, "shear", _fatemi_socie)),
    "swt": StrainCriterion(
        "Smith-Watson-Topper", partial(_on_a_plane, "product", _smith_watson_topper)
    ),
    "garud": StrainCriterion("Garud", _garud),
    "ellyin": StrainCriterion("Ellyin", _ellyin),
}
