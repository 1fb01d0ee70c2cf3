"""The invariant method beside another rule, for the points of one zone."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatigue_cli.analyses.damage.invariant_duty import bound_of, duty_of, strength_of
from fatigue_cli.assessment.bind.events import SpectrumLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.methods.invariant.blind_spots import blind_spots
from fatigue_cli.methods.invariant.duty import DutyCycles, InvariantDuty
from fatigue_cli.methods.invariant.lives import Lives, on_curve
from fatigue_cli.methods.loose_steps import LooseSteps
from fatigue_cli.methods.tensors import ROUNDING
from fatigue_cli.methods.thinning import MARGIN_ON_DAMAGE, is_long, margin_on_stress, stand_ins
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.rules import RULES_THAT_DROP_COMPRESSION

BOUND = "_cross_check_bound"
COMPRESSIVE_MEAN = "a compressive mean"
_FEW_POINTS = 16
"""To judge so many in full is quicker than to find their bounds."""
_MANY_POINTS, _SHARE_MADE_EXACT = 4096, 1 / 64
_NO_MEAN = 0.02
"""Of the amplitude. A compressive mean below this is noise."""
_SCATTER_OF_MEANS = 0.5
"""Of the amplitude. In a signal of no compressive mean, cycles have such means by chance."""


class Damages(NamedTuple):
    """At each point. `like_for_like` treats a tensile mean as the other rule does, if milder."""

    invariant: Floats
    like_for_like: Floats


class CrossChecker:
    """`rule` is the run's mean-stress rule. It serves here too, unless it drops compression."""

    def __init__(self, loads: SpectrumLoads, zone: Zone, rule: str) -> None:
        self.mean_stress = "swt-fkm" if rule in RULES_THAT_DROP_COMPRESSION else rule
        strength = strength_of(zone, self.mean_stress)
        self.loads, self.duty = loads, duty_of(loads, strength)
        is_small = len(loads.cases.field.points) <= _FEW_POINTS
        self._bound = None if is_small else bound_of(loads, strength)
        self._of_the_rule = None if rule == self.mean_stress else zone.resistance(rule)

    def bounds(self, steps: Array | LooseSteps) -> Array:
        """The most that the damage can be at each point of (steps, points, 6), unless it breaks.

        The highest few are made exact while their stresses are at hand, unless that takes long.
        """
        if self._bound is None:
            return np.full(steps.shape[1], np.inf, np.float32)
        with np.errstate(all="ignore"):  # A stress that is no number is refused later.
            bounds = self._bound(steps)
            if not self._bound.histories and len(bounds) > _MANY_POINTS:
                count = int(_SHARE_MADE_EXACT * len(bounds))
                rows = np.sort(np.argpartition(bounds, -count)[-count:])
                highest = np.array([step.take(rows, axis=0) for step in steps])
                bounds[rows] = (1 + ROUNDING) * self.duty(highest).damage
            # Every point of the model keeps one, so they are single precision, rounded up.
            single = np.nan_to_num(bounds, nan=np.inf).astype(np.float32)
        return np.where(bounds == 0, single, np.nextafter(single, np.float32(np.inf)))

    @property
    def has_long_events(self) -> bool:
        return any(map(is_long, self.duty.counted))

    def estimates(self, steps: Array) -> Floats:
        """From above, and much closer than the bounds are to the damage of a long history."""
        margin = margin_on_stress(self.duty.strength.resistance.law)
        return MARGIN_ON_DAMAGE * self._thinned(margin * steps).damage

    @cached_property
    def _thinned(self) -> InvariantDuty:
        """Under a high mean, the damage grows only with the root of the amplitude's power."""
        slope = self.duty.strength.resistance.law.least_slope
        counted = stand_ins(self.duty.counted, [slope / 2, slope], for_any_signal=True)
        of_pairs = self.duty.occurrences[: len(self.duty.pairs)]
        occurrences = np.append(of_pairs, [loading.occurrences for loading in counted])
        return replace(self.duty, counted=counted, occurrences=occurrences)

    def damages(self, steps: Array) -> Damages:
        """From the tensors (steps, points, 6)."""
        by_event = (np.hstack(tiles) for tiles in zip(*self._by_tile(steps), strict=True))
        return Damages(*(damage.sum(axis=0) for damage in by_event))

    def missed_at(self, steps: Array, is_principal: bool) -> list[str]:
        """What the other rule misses at one point, in the events that matter there."""
        (duty,) = self.duty.by_tile(steps)
        lives, solved = self.duty.strength.lives(duty.cycles), self.loads.solved(steps)
        alike = self._alike(duty, lives, steps)
        by_event = self.duty.damages(duty, alike).damage[:, 0]
        missed = []
        for row in np.argsort(-by_event)[: (by_event >= by_event.max() / 3).sum()]:
            path = self.loads.events[row].path.outline(solved)[0]
            missed += blind_spots(path) if is_principal else []
        if self._of_the_rule is not None:
            damage = self.duty.occurrences[duty.places] * duty.counts * alike.per_cycle
            if damage[self._is_compressive(duty, lives, steps)].sum() > damage.sum() / 4:
                missed.append(COMPRESSIVE_MEAN)
        return list(dict.fromkeys(missed))

    def _by_tile(self, steps: Array) -> Iterator[tuple[Floats, Floats]]:
        first = 0
        for duty in self.duty.by_tile(steps):
            tile, first = steps[:, first : first + duty.peaks.shape[1]], first + duty.peaks.shape[1]
            lives = self.duty.strength.lives(duty.cycles)
            alike = self._alike(duty, lives, tile)
            yield self.duty.damages(duty, lives).damage, self.duty.damages(duty, alike).damage

    def _alike(self, duty: DutyCycles, lives: Lives, steps: Array) -> Lives:
        if self._of_the_rule is None:
            return lives
        by_rule = on_curve(lives.amplitude, duty.cycles.mean, self._of_the_rule)[2]
        by_rule[self._is_compressive(duty, lives, steps)] = np.inf
        return lives._replace(per_cycle=np.minimum(lives.per_cycle, by_rule))

    def _is_compressive(self, duty: DutyCycles, lives: Lives, steps: Array) -> Array:
        """Of each cycle: whether its mean is, by more than noise or chance."""
        resistance, traces = self.duty.strength.resistance, steps[..., :3].sum(axis=2, dtype=float)
        residual = resistance.residual_stress / resistance.kf
        of_events = np.full(duty.peaks.shape, -np.inf)
        for row, loading in enumerate(self.duty.counted, len(self.duty.pairs)):
            of_events[row] = loading.channel_moments[0] @ traces + residual
        is_even = of_events.flat[duty.places] >= -_NO_MEAN * lives.amplitude
        allowed = np.where(is_even, _SCATTER_OF_MEANS, _NO_MEAN) * lives.amplitude
        return duty.cycles.mean + residual < -allowed
