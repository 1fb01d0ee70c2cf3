"""The numbers that a report needs to work one event at one point by hand, in MPa."""

from math import inf

import numpy as np

from fatigue_cli.analyses.plane.judge import LIFE, PlaneJudge
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.methods.plane.blended_curve import BlendedCurve
from fatigue_cli.methods.plane.counting import method
from fatigue_cli.methods.plane.counting.interface import ShearCurve
from fatigue_cli.methods.plane.counting.signals import count
from fatigue_cli.methods.plane.criteria import criterion
from fatigue_cli.methods.plane.cycle import Cycle, Strength
from fatigue_cli.methods.plane.deviator import DEVIATOR
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.result import Json

MOST_LISTED = 12
"""Of the steps of an event, and of its counted cycles."""
_HOLD_THEIR_RATIO = ("matake", "findley", "crossland", "papadopoulos", "dang-van", "qylafku")
"""These lower f or t, where that keeps t/f within their range."""
_NO_SHARE = 1e-12


def states(stresses: Floats, loading: Loading, here: Json) -> list[Json]:
    """Every step of a short event. Of a long one, those with the extremes."""
    history, on_plane = loading.history(stresses)[0], np.empty((0, len(loading)))
    if "normal" in here:
        n, m = np.array(here["normal"]), np.array(here["shear_direction"])
        on_plane = resolvers(n[None], np.array([n, m, np.cross(n, m)])) @ history
    steps = np.arange(len(loading))
    if len(steps) > MOST_LISTED:
        signals = on_plane if len(on_plane) else history
        varying = signals[np.ptp(signals, axis=1) >= 1e-6 * np.ptp(signals, axis=1).max()]
        steps = np.union1d(varying.argmax(axis=1), varying.argmin(axis=1))
    return [
        {"step": k + 1, "stress": history[:, k].tolist(), "on_plane": on_plane[:, k].tolist()}
        for k in steps.tolist()
    ]


def of_criterion(
    judge: PlaneJudge, name: str, stresses: Floats, loading: Loading, here: Json
) -> Json:
    """Its limits and, where it gives a life, what that follows from. `stresses` include Kf."""
    rule = criterion(name)
    strength = Properties(judge.zone, judge.notch).strength(rule, with_life=LIFE in here)
    limits = strength.limits
    if name in _HOLD_THEIR_RATIO and rule.ratios:
        limits = limits.within(*rule.ratios)
    numbers: Json = {
        "limits": {key: float(value) for key, value in limits._asdict().items() if value < inf},
        "measure": (judge.job.amplitude or rule.measure) if rule.takes_measure else None,
    }
    if name == "mwcm" and strength.blended:
        numbers["blended"] = _of_blended(judge, strength.blended)
    if name == "findley" and strength.curves and here[LIFE]:
        at_life = Strength(strength.curves.at(np.array(here[LIFE])))
        plane = rule.assess(Cycle(loading.history(stresses), judge.job.amplitude), at_life)
        keys = ("normal", "shear_amplitude", "normal_max")
        numbers["plane_of_life"] = {key: plane[key][0].tolist() for key in keys}
    return numbers


def of_method(judge: PlaneJudge, name: str, stresses: Floats, loading: Loading, here: Json) -> Json:
    """The cycles that it counted: in one signal, or along each main axis of the deviator."""
    properties = Properties(judge.zone, judge.notch)
    curve = properties.shear_curve(method(name), judge.job.curve != "shear")
    if "normal" in here:
        axes = resolvers(np.array([here["normal"]]), np.array([here["shear_direction"]]))
        shares = np.ones(1)
    else:
        variances, ways = np.linalg.eigh(DEVIATOR @ loading.moments(stresses)[1][0] @ DEVIATOR.T)
        used = np.flatnonzero(variances >= _NO_SHARE * variances.max())[::-1]
        axes, shares = ways.T[used] @ DEVIATOR, variances[used] + 1e-300
    signals = [
        _counted(signal, share, loading.repeats, curve, here)
        for signal, share in zip(
            loading.resolved(stresses, axes[None])[0], shares / shares.sum(), strict=True
        )
    ]
    blended = _of_blended(judge, curve.blended) if curve.blended else None
    return {"signals": signals, "blended": blended, "shear_slope": curve.law.b}


def _counted(signal: Floats, share: float, repeats: bool, curve: ShearCurve, here: Json) -> Json:
    """Equal cycles are joined. `once` is 1/N."""
    cycles = count(signal, repeats)
    amplitudes, rows = np.unique(cycles.amplitudes.round(9), return_inverse=True)
    counts, at_full_size = np.bincount(rows, cycles.counts), amplitudes / np.sqrt(share)
    if blended := curve.blended:
        rho = np.full(len(amplitudes), here["rho"])
        strength = blended.mwcm_strength if "normal" in here else blended.crossland_strength
        once = blended.damage(at_full_size, strength(rho), rho)
    else:
        once = damage_per_cycle(at_full_size, curve.law)
    order = np.lexsort((-amplitudes, -counts * once))
    listed, others = order[:MOST_LISTED], order[MOST_LISTED:]
    return {
        "share": float(share),
        "cycles": [
            {"amplitude": float(amplitudes[k]), "count": float(counts[k]), "once": float(once[k])}
            for k in listed
        ],
        "other_cycles": float(counts[others].sum()),
        "other_damage": float(counts[others] @ once[others]),
    }


def _of_blended(judge: PlaneJudge, curve: BlendedCurve) -> Json:
    return {
        "life": Properties(judge.zone, judge.notch).reference_life,
        "normal": curve.reference.normal,
        "shear": curve.reference.shear,
        "tension_slope": curve.tension_slope,
        "torsion_slope": curve.torsion_slope,
    }
