"""The damage of a loading along one direction of one plane at each point."""

import numpy as np

from fatigue_cli.methods.plane.blended_curve import mwcm_cap, stress_ratio
from fatigue_cli.methods.plane.counting.interface import ShearCurve
from fatigue_cli.methods.plane.counting.signals import count
from fatigue_cli.methods.plane.counting.typical import noise_of, typical_cycle
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.vectors import resolvers, upright
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats, Integers

_MORE_DAMAGE = 1 + 1e-3
"""A search does not find a plane more exactly than this."""


def damage_along(
    solved: Floats, loading: Loading, normals: Floats, directions: Floats, curve: ShearCurve
) -> Values:
    """One rho holds for the whole loading: that of its typical cycle.

    The conjugate plane has the same shear, and is taken if it has more normal stress.
    """
    along, moments = resolvers(normals, directions)[:, None], loading.moments(solved)
    cycles, noise = count(loading.resolved(solved, along), loading.repeats), noise_of(*moments)
    both = np.stack([normals, directions], axis=1)
    typical = typical_cycle(cycles, curve.law.b, along, resolvers(both, both), *moments)
    peaks = typical.other_means + typical.other_amplitudes
    points, worse = np.arange(len(solved)), (peaks[:, 1] > peaks[:, 0] + noise).astype(int)
    values = {
        "normal": upright(both[points, worse]),
        "shear_direction": upright(both[points, 1 - worse]),
        "shear_amplitude": typical.amplitude,
        "shear_mean": typical.mean,
        "normal_max": peaks[points, worse],
        "normal_amplitude": typical.other_amplitudes[points, worse],
        "normal_mean": typical.other_means[points, worse],
    }
    if blended := curve.blended:
        cap = mwcm_cap(blended.reference)
        values["rho"] = rho = stress_ratio(values["normal_max"], typical.amplitude, noise, cap)
        strength = cycles.spread(blended.mwcm_strength(rho))
        per_cycle = blended.damage(cycles.amplitudes, strength, cycles.spread(rho))
    else:
        per_cycle = damage_per_cycle(cycles.amplitudes, curve.law)
    damage = loading.occurrences * cycles.total(per_cycle)
    return {"damage": np.where(typical.amplitude > noise, damage, 0.0), **values}


def keep_worse(values: Values, rows: Integers, other: Values) -> None:
    """At those of the `rows` where another plane has more damage, take its values."""
    is_worse = other["damage"] > _MORE_DAMAGE * values["damage"][rows]
    for key, column in other.items():
        values[key][rows[is_worse]] = column[is_worse]
