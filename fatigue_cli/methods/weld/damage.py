"""The Miner sum of a weld: whole stress ranges on its code's curves, whatever their means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from fatigue_cli.methods.plane.counting.signals import count
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.weld import stresses
from fatigue_cli.methods.weld.stresses import WeldStress
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.weld import DesignCurve, Weld

IIW_NEGLIGIBLE_SHEAR = 0.15
"""Of the direct range."""
IIW_OUT_OF_PHASE = 0.5
"""The comparison value CV. In phase it is 1."""
_IN_PHASE = 0.98
"""The least correlation of the direct stress and the shear: about 11 degrees between sines."""
_HALVINGS = 50


class Judged(NamedTuple):
    """A stress of a weld, and the curve that its ranges meet."""

    stress: WeldStress
    curve: DesignCurve

    @classmethod
    def of(cls, weld: Weld) -> tuple[Self | None, Self | None]:
        """The direct stress and the shear, as far as the weld has curves for them."""
        direct: WeldStress = stresses.LargestPrincipal()
        shear: WeldStress = stresses.LargestShear()
        if weld.has_axes:
            direct = stresses.DnvEffective() if weld.code == "dnv" else stresses.ACROSS
            shear = stresses.SHEAR_ALONG
        return (
            cls(direct, weld.direct) if weld.direct else None,
            cls(shear, weld.shear) if weld.shear else None,
        )

    def per_cycle(self, ranges: Floats) -> Floats:
        return damage_per_cycle(np.ascontiguousarray(self.curve.factor * ranges), self.curve.law)


class Sums(NamedTuple):
    """`damage` is (events, points). `widest` is each point's largest range, before any factor.

    `resolvers` (points, 6) are those by which each sequence or history was counted.
    """

    damage: Floats
    widest: Floats
    resolvers: Sequence[Floats] = ()

    @property
    def total(self) -> Floats:
        return self.damage.sum(axis=0)

    def where(self, counts: Array) -> "Sums":
        return self._replace(damage=self.damage * counts)


@dataclass(frozen=True)
class Duty:
    """`changes` (pairs, steps) lead from one load case of each pair to the other.

    Its events are the pairs, and then the `counted` ones. `solved` is (points, steps, 6).
    """

    changes: Floats
    occurrences: Floats
    counted: Sequence[Loading]

    def sums(self, solved: Floats, judged: Judged | None) -> Sums:
        events = len(self.changes) + len(self.counted)
        if judged is None:
            return Sums(np.zeros((events, len(solved))), np.zeros(len(solved)))
        ranges = judged.stress.ranges_of(self.changes @ solved).T
        damage, widest = [judged.per_cycle(ranges) * self.occurrences[:, None]], [ranges]
        resolvers = []
        for loading in self.counted:
            once, its_widest, resolver = _counted(solved, loading, judged)
            damage.append(loading.occurrences * once[None])
            widest.append(its_widest[None])
            resolvers.append(resolver)
        sums = Sums(np.vstack(damage), np.vstack(widest).max(axis=0), resolvers)
        return sums.where(judged.curve.factor * sums.widest > judged.curve.harmless_up_to)

    def covariance(self, solved: Floats) -> Floats:
        """(points, 6, 6), of all events together, each counting once."""
        halves = self.changes @ solved / 2
        of_pairs = halves.swapaxes(1, 2) @ halves
        return sum((loading.moments(solved)[1] for loading in self.counted), of_pairs)


def _counted(solved: Floats, loading: Loading, judged: Judged) -> tuple[Floats, Floats, Floats]:
    """The damage of one pass, its widest range, and the resolver that does most."""
    points, stress = np.arange(len(solved)), judged.stress
    if isinstance(stress, stresses.Component) or loading.rank < 2:
        candidates = _toward_widest(solved, loading, stress)
    else:
        around = stress.candidates(loading.moments(solved)[1])
        candidates = np.hstack([_toward_widest(solved, loading, stress), around])
    cycles = count(loading.resolved(solved, candidates), loading.repeats)
    damage = cycles.total(judged.per_cycle(2 * cycles.amplitudes)).reshape(len(solved), -1)
    widest = 2 * cycles.largest.reshape(len(solved), -1)
    best = np.where(damage.any(axis=1), damage.argmax(axis=1), widest.argmax(axis=1))
    return damage[points, best], widest.max(axis=1), candidates[points, best]


def _toward_widest(solved: Floats, loading: Loading, stress: WeldStress) -> Floats:
    """(points, 1, 6). A rare large cycle has little variance, so it is sought by itself."""
    if isinstance(stress, stresses.Component):
        return stress.resolver_for(solved[:, :1])
    states, points = loading.rough_outline(solved).swapaxes(1, 2), np.arange(len(solved))
    end = states.mean(axis=1)
    for _ in range(3):
        start, end = end, states[points, stress.ranges_of(states - end[:, None]).argmax(axis=1)]
    return stress.resolver_for((end - start)[:, None])


def is_in_phase(covariance: Floats) -> Array:
    """Whether the stress across a weld and the shear along it keep their ratio."""
    across, shear = stresses.ACROSS.number, stresses.SHEAR_ALONG.number
    both = covariance[:, across, across] * covariance[:, shear, shear]
    return covariance[:, across, shear] ** 2 >= _IN_PHASE**2 * both


class Combined(NamedTuple):
    """`usage` is the share of its allowed life that a point uses up."""

    direct: Floats
    shear: Floats
    usage: Floats


def combined(
    weld: Weld, direct: Floats, shear: Floats, shear_share: Floats, in_phase: Array
) -> Combined:
    """From the two damages, by the weld's code. `shear_share` is its range over the direct one.

    With no axes, the largest principal range holds the shear already, so the worse of them counts.
    """
    allowed = weld.allowed_damage
    if not weld.has_axes:
        direct, shear = direct * (direct >= shear), shear * (shear > direct)
    elif weld.code == "iiw":
        shear = shear * (shear_share >= IIW_NEGLIGIBLE_SHEAR)
        limit = np.where(in_phase | (direct * shear == 0), 1.0, IIW_OUT_OF_PHASE)
        return Combined(direct, shear, _by_gough_pollard(direct / allowed, shear / allowed, limit))
    return Combined(direct, shear, (direct + shear) / allowed)


def _by_gough_pollard(direct: Floats, shear: Floats, limit: Floats) -> Floats:
    """The u at which (direct / u)^(2/3) + (shear / u)^(2/5) is the limit."""
    low = direct + shear
    high = low * (2 / limit) ** 2.5
    with np.errstate(invalid="ignore"):
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_over = (direct / middle) ** (2 / 3) + (shear / middle) ** (2 / 5) > limit
            low, high = np.where(is_over, middle, low), np.where(is_over, high, middle)
    return np.where(direct * shear > 0, high, direct + shear)
