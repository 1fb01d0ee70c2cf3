"""The variance form of Crossland: count along each main axis of the deviator's covariance.

The damages combine as amplitudes do, in quadrature: D = (sum of Di^(2/k))^(k/2). Each projection
meets the curve at the size of the whole, and then counts by its share of the variance. On a
straight curve that is the same, and with a knee it keeps a part from hiding below the knee.
"""

from collections.abc import Sequence

import numpy as np

from fatigue_cli.methods.plane.blended_curve import stress_ratio
from fatigue_cli.methods.plane.counting.interface import Method, ShearCurve
from fatigue_cli.methods.plane.counting.signals import count
from fatigue_cli.methods.plane.counting.typical import noise_of, typical_cycle
from fatigue_cli.methods.plane.criteria.crossland import RATIOS, WHY
from fatigue_cli.methods.plane.cycle import Values
from fatigue_cli.methods.plane.deviator import DEVIATOR, HYDROSTATIC
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats

_NO_SHARE = 1e-12


def assess(solved: Floats, loadings: Sequence[Loading], curve: ShearCurve) -> list[Values]:
    return [_damage(solved, loading, curve) for loading in loadings]


def _damage(solved: Floats, loading: Loading, curve: ShearCurve) -> Values:
    means, covariances = loading.moments(solved)
    variances, axes = np.linalg.eigh(DEVIATOR @ covariances @ DEVIATOR.T)
    whole = np.maximum(variances.sum(axis=1), 1e-300)
    shares = np.where(variances > _NO_SHARE * whole[:, None], variances / whole[:, None], 0.0)
    used = max(int((shares > 0).sum(axis=1).max()), 1)
    shares, axes = shares[:, -used:], axes[:, :, -used:].transpose(0, 2, 1) @ DEVIATOR
    cycles = count(loading.resolved(solved, axes), loading.repeats)
    noise = noise_of(means, covariances)
    mean_stress = np.broadcast_to(HYDROSTATIC, (len(means), 1, 6))
    typical = typical_cycle(cycles, curve.law.b, axes, mean_stress, means, covariances)
    amplitude = typical.amplitude
    hydrostatic = (typical.other_means + typical.other_amplitudes)[:, 0]
    enlarged = np.divide(1, np.sqrt(shares), out=np.zeros(shares.shape), where=shares > 0)
    amplitudes = cycles.amplitudes * cycles.spread(enlarged.ravel())
    values = {"shear_amplitude": amplitude, "hydrostatic": hydrostatic}
    if blended := curve.blended:
        values["rho"] = rho = stress_ratio(np.sqrt(3) * hydrostatic, amplitude, noise, np.inf)
        strength, slope = blended.crossland_strength(rho), blended.slope(rho)
        of_cycles = (cycles.spread(np.repeat(per_point, used)) for per_point in (strength, rho))
        per_cycle = blended.damage(amplitudes, *of_cycles)
    else:
        slope = np.full(len(means), curve.law.b)
        per_cycle = damage_per_cycle(amplitudes, curve.law)
    squares = cycles.total(per_cycle).reshape(-1, used) ** (2 / slope[:, None])
    damage = loading.occurrences * (shares * squares).sum(axis=1) ** (slope / 2)
    return {"damage": np.where(amplitude > noise, damage, 0.0), **values}


METHOD = Method("Crossland (variance)", assess, ratios=RATIOS, why=WHY)
