"""Put the stress at a distance in the place of that at the surface, for any judge."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.locate.distance.account import Depths
from fatigue_cli.assessment.locate.distance.lengths import lengths_of
from fatigue_cli.assessment.locate.distance.paths import Paths, under
from fatigue_cli.assessment.locate.distance.probe import Probe, mirror
from fatigue_cli.assessment.locate.distance.rules import RULES, Request
from fatigue_cli.assessment.locate.distance.section import section_stress
from fatigue_cli.assessment.locate.distance.surface import checked_surface, leaving_out, whole_body
from fatigue_cli.assessment.locate.locator import Account, DamageOf, Located, Locator, Patch
from fatigue_cli.methods.sampling.body import Body
from fatigue_cli.model.arrays import Floats, Integers
from fatigue_cli.model.distances import LifeDistance
from fatigue_cli.model.field import StressField

_HALVINGS = 12
_BYTES_TO_LOCATE = 600


class AtDistance(Locator):
    """A selection says which points are judged, and not which are there to be sampled."""

    maps = ("reach", "surface_range", "effective_range")
    for_notches = True
    how_to_read = staticmethod(whole_body)

    def __init__(self, job: FieldJob, loads: Loads, paths: Paths, field: StressField) -> None:
        self.job, self.loads, self.paths, self.field = job, loads, paths, field
        self.cases, self.rule = loads.cases, RULES[job.distance or ""]
        self.depends_on_load = job.distance in ("susmel", "fouvry")
        self.has_two_readings = job.distance == "energy"
        steps, states = len(loads.cases.steps), max(map(len, paths.events))
        self.bytes_per_point = self.rule.samples * (48 * steps + _BYTES_TO_LOCATE) + 144 * states
        self.cycles = _cycles(paths, loads) if job.distance == "susmel" else 0.0

    @classmethod
    def of(cls, job: FieldJob, loads: Loads) -> Locator:
        asked_by = f"--distance {job.distance}"
        body = Body(loads.cases.field, asked_by)
        probe = Probe(body, loads.cases, [mirror(plane, body.mesh) for plane in job.symmetry])
        field, rows = checked_surface(probe, job.export_options(), asked_by)
        paths = Paths(probe, loads.extreme_states(), rows)
        locator = cls(job, loads, paths, field)
        return _SurfaceFirst(locator) if job.distance_at == "hot-spots" else locator

    def require(self, zone: Zone) -> None:
        lengths_of(zone, self.job)

    def patch(self, rows: slice, in_place: bool = False) -> Patch:
        return _Below(self, replace(self.paths, rows=self.paths.rows[rows]))

    def patch_of(self, rows: Integers) -> Patch:
        return _Below(self, replace(self.paths, rows=self.paths.rows[rows]))

    def account(self, values: Values, critical: int, shown: Sequence[int]) -> Account:
        return Depths(self.job, self.paths, self.field.points, values).account(critical, shown)


class _SurfaceFirst(Locator):
    """The stress at the surface finds the hot spots, and only those are followed below it."""

    is_first_pass = True
    for_notches = True

    def __init__(self, at_distance: AtDistance) -> None:
        steps = tuple(step.at(at_distance.paths.rows) for step in at_distance.cases.steps)
        super().__init__(replace(at_distance.cases, field=at_distance.field, steps=steps))
        self._below = at_distance

    def require(self, zone: Zone) -> None:
        self._below.require(zone)

    def second_pass(self, rows: Integers) -> Locator:
        at_distance, kept = self._below, np.isin(np.arange(len(self.field.points)), rows)
        field = leaving_out(self.field, ~kept, "by --distance-at hot-spots", True).at(kept)
        paths = replace(at_distance.paths, rows=at_distance.paths.rows[kept])
        return AtDistance(at_distance.job, at_distance.loads, paths, field)


@dataclass(frozen=True)
class _Below:
    locator: AtDistance
    paths: Paths

    def only(self, rows: Integers) -> Patch:
        return _Below(self.locator, replace(self.paths, rows=self.paths.rows[rows]))

    def locate(self, zone: Zone, damage_of: DamageOf, factor: Floats | None = None) -> Located:
        material, ones = lengths_of(zone, self.locator.job), np.ones(len(self.paths.rows))
        factor = ones if factor is None else factor
        request = Request(self.paths, material.length * ones, factor, material)
        if material.law is not None:
            request = request._replace(length=self._by_life(request, material.law, damage_of))
        return self._sampled(request)

    def section_stress(self) -> Floats:
        return section_stress(self.paths, self.locator.loads)

    def _sampled(self, request: Request) -> Located:
        """Where the method has no value, its reach is 0 and the stress is that at the surface."""
        paths, effective = self.paths, self.locator.rule.apply(request)
        inside = effective.inside & paths.has_direction
        readings = [
            np.where(inside[:, None, None], tensors, paths.surface)
            for tensors in (effective.tensors, effective.opposite)
            if tensors is not None
        ]
        values = {
            "reach": effective.reach * inside,
            "surface_range": paths.range_of(paths.surface),
            "effective_range": paths.range_of(readings[0]),
            "_inward": paths.inward,
            "_length": request.length,
        }
        scaled = (tensors.swapaxes(0, 1) * request.factor[:, None] for tensors in readings)
        return Located([np.ascontiguousarray(steps) for steps in scaled], values)

    def _by_life(self, request: Request, law: LifeDistance, damage_of: DamageOf) -> Floats:
        """L = A N^B, at the N that this L gives. A longer life has a shorter L, so there is one."""
        low, high = (np.full(len(request.length), cycles) for cycles in law.cycles)
        for _ in range(_HALVINGS):
            life = np.sqrt(low * high)
            trial = self._sampled(request._replace(length=law.coefficient * life**law.exponent))
            if (damage := damage_of(trial.readings[0])) is None:
                cause = "susmel needs a life, and there is none"
                remedy = "Choose a method, or a criterion that gives a life, on single cycles."
                raise self.locator.job.refusal("distance", cause, remedy)
            is_longer = damage * life < self.locator.cycles
            low, high = np.where(is_longer, life, low), np.where(is_longer, high, life)
        return law.coefficient * np.sqrt(low * high) ** law.exponent


def _cycles(paths: Paths, loads: Loads) -> float:
    """How many all events have, along the widest range of the most loaded point."""
    worst = replace(paths, rows=paths.rows[[paths.range_of(paths.surface).argmax()]])
    swing = under(worst.swing, worst.surface)[0]
    return loads.cycles_of(worst.surface[0] @ (swing * [1, 1, 1, 2, 2, 2]))
