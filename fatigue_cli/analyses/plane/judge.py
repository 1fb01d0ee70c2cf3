"""What the judges of `plane` share. Each applies several criteria or methods side by side."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import ClassVar

import numpy as np

from fatigue_cli.analyses.plane.job import PlaneJob
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.shakedown import ShakenDown
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.blocks import store
from fatigue_cli.assessment.judge import Judge, Limit, Values
from fatigue_cli.engine.blocks import BLOCK_BYTES
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.vectors import tiles
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import Json

LIFE = "cycles_to_failure"
_OVER_LOADINGS: dict[str, Callable[..., Array]] = {
    "damage": np.sum,
    LIFE: np.min,
    "static_failure": np.max,
}
_TILES_IN_A_BLOCK = 2

ByName = dict[str, list[Values]]
"""By the name of a criterion or method, its values under each loading."""


class PlaneJudge(Judge[PlaneJob, OrderedLoads]):
    """Each of its `names` has arrays of its own, as in `findley.usage`."""

    applies: ClassVar[tuple[str, ...]] = ("kf", "kf_torsion", "surface_factor", "survival")
    why_not: ClassVar = {
        "residual_stress": (
            "it has no direction, so it gives no stress on a plane",
            "Remove it, and add the residual stresses as a load case to every state.",
        )
    }
    kind = "criterion"
    names: Sequence[str]

    def __init__(self, job: PlaneJob, loads: OrderedLoads, zone: Zone) -> None:
        self.elastic_loads = loads
        if zone.may_yield and zone.yields_at < inf:
            loads = ShakenDown(loads.cases, loads, zone.yields_at / zone.kf)
        super().__init__(job, loads, zone)

    @abstractmethod
    def by_name(self, solved: Floats) -> ByName:
        """From tensors (points, steps, 6)."""

    @abstractmethod
    def title(self, name: str) -> str: ...

    def over_planes(
        self, name: str, solved: Floats, worst: int, normals: Floats
    ) -> tuple[str, Floats] | None:
        """What is drawn over the planes of one point, and its values."""
        return None

    def local(self, solved: Floats, loading: Loading, here: Json) -> tuple[Floats, Loading, Json]:
        """The stresses that one point was judged by, and any more that is to be drawn of it."""
        return self.notched(solved), loading, {}

    @property
    def limits(self) -> Sequence[Limit]:
        return [Limit(f"{name}.damage", "damage") for name in self.names]

    @property
    def bytes_per_point(self) -> int:
        return BLOCK_BYTES // (_TILES_IN_A_BLOCK * self.loads.tile_points)

    @property
    def notch(self) -> tuple[float, float]:
        """Kf of the normal components, and of the shear components."""
        return self.zone.kf, self.job.kf_torsion or self.zone.kf

    def notched(self, solved: Floats) -> Floats:
        return solved[..., :6] * np.repeat(self.notch, 3)

    def assess(self, steps: Array) -> Values:
        solved, whole = self.loads.solved(steps), Values()
        for rows in tiles(len(solved), self.loads.tile_points):
            for name, by_loading in self.by_name(solved[rows]).items():
                values = combined(by_loading, self.loads.loadings)
                store(whole, len(solved), rows, {f"{name}.{k}": v for k, v in values.items()})
        if broken := self._of_every_name(whole, "static_failure"):
            whole["static_failure"] = np.max(broken, axis=0)
        if lives := self._of_every_name(whole, LIFE):
            whole["_worst_cycle"] = 1 / np.min(lives, axis=0)
        if self.job.kf_torsion:
            whole["_notched"] = self.loads.peak_stress(self.notched(steps))
        return whole

    def damage_of(self, values: Values) -> Floats | None:
        """With no count, that of one cycle."""
        damages = self._of_every_name(values, "damage")
        return np.max(damages, axis=0) if damages else values.get("_worst_cycle")

    def governing_event(self, values: Values, row: int, limit: Limit) -> int | None:
        numbers = values.get(f"{limit.key.partition('.')[0]}.governing_event")
        return None if numbers is None else self.loads.place_of(numbers[row])

    def remarks(self) -> Iterator[Finding]:
        job, own_axes = self.job, self.loads.cases.field.points.own_axes
        if len(self.loads.loadings) > 1 and job.methods != ("exact",):
            yield note(
                "method",
                "Each event is counted on its own critical plane, and the damages are added. "
                "Only --method exact adds them on one plane.",
            )
        if job.judge != "criteria" and job.spectrum is None and job.repeats is None:
            message = "The damage is that of one pass through the steps. --repeats gives more."
            yield note("method", message)
        if own_axes is not None and own_axes.any():
            where = counted(int(own_axes.sum()), "point")
            message = f"At {where}, the stresses, and so the planes, are in the element's own axes."
            yield note("input", message)
        if job.nominal and not (job.torsion or job.torsion_mean):
            yield from job.unused(["phase", "kf_torsion"], "there is no torsion")

    def _of_every_name(self, values: Values, key: str) -> list[Array]:
        return [values[f"{name}.{key}"] for name in self.names if f"{name}.{key}" in values]


def governing(by_loading: Sequence[Values]) -> Integers:
    """At each point, the loading with the highest usage, or else damage, or else amplitude."""
    ranks = np.array([values.get("usage", values.get("damage")) for values in by_loading])
    if "usage" not in by_loading[0]:
        amplitudes = [values.get("shear_amplitude", values["damage"]) for values in by_loading]
        ranks = np.where(ranks.any(axis=0), ranks, amplitudes)
    return ranks.argmax(axis=0)


def combined(by_loading: Sequence[Values], loadings: Sequence[Loading]) -> Values:
    """The values of the governing loading, with the sum of the damages and the shortest life."""
    if len(by_loading) == 1:
        return by_loading[0]
    worst = governing(by_loading)
    stacked = {key: np.array([values[key] for values in by_loading]) for key in by_loading[0]}
    values = {key: stack[worst, np.arange(len(worst))] for key, stack in stacked.items()}
    for key in stacked.keys() & _OVER_LOADINGS.keys():
        values[key] = _OVER_LOADINGS[key](stacked[key], 0)
    return values | {"governing_event": np.array([one.number for one in loadings], np.int32)[worst]}
