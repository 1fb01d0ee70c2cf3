"""Miner sums and their hand checks: of a model, and of a pin."""

from typing import Self

from pydantic import Field

from fatigue_cli.model.summaries.base import Json, Place, Record, Summary
from fatigue_cli.model.summaries.field import FieldSummary, SafeLife, Spot

WELD_RULES = ("weld range", "weld shear range")
"""The `rule` of a cycle at a weld. Its `equivalent` is the range times the code's factors."""


class CycleLine(Record):
    """One line of a hand check. A pair has a `cycle` number, and a counted cycle a `count`.

    Its stresses include Kf and the residual stress.
    """

    cycle: int | None = None
    name: str | None = None
    count: float | None = None
    frequency: float | None = None
    occurrences: float
    maximum: float
    minimum: float
    mean: float
    amplitude: float
    rule: str
    cycles_to_failure: float | None
    infinite_life: bool
    damage: float
    share: float


class StressCycle(CycleLine):
    """`rule` says why a ratio or an equivalent stress is None.

    The invariant method adds A and Ia, before Kf, and W. `on_axes` are the amplitudes that give A.
    """

    between: list[str] | None = None
    on_axes: list[float] | None = None
    mises_amplitude: float | None = None
    trace_amplitude: float | None = None
    shear_weight: float | None = None
    ratio: float | None
    equivalent: float | None


class Pair(StressCycle):
    """With the principal stresses of its two load cases.

    At a weld it may have a `shear` cycle too, and its damage is then that of both.
    """

    cycle: int
    name: str
    between: list[str]
    first_s1: float
    first_s2: float
    first_s3: float
    second_s1: float
    second_s2: float
    second_s3: float
    first_tensor: list[float] | None = None
    second_tensor: list[float] | None = None
    by_opposite_stress: bool | None = None
    shear: StressCycle | None = None


class Loop(CycleLine):
    """A hysteresis loop. Its maximum and minimum are the local stresses."""

    elastic_maximum: float
    elastic_minimum: float
    strain_amplitude: float


class State(Record):
    """A load case of a sequence, with the signed `stress` that is counted, or its `tensor`."""

    name: str
    s1: float
    s2: float
    s3: float
    stress: float | None = None
    tensor: list[float] | None = None


class CountingAxis(Record):
    """Its signal is the sum of the six stresses times the `factors`."""

    factors: list[float]
    weight: float
    cycles: float


class Share(Record):
    name: str
    occurrences: float
    damage: float
    share: float


class PairShare(Share):
    cycle: int
    between: list[str]

    @classmethod
    def of(cls, pair: Pair) -> Self:
        return cls(cycle=pair.cycle, between=pair.between, **share_keys(pair))


class EventShare(Share):
    event: int
    kind: str


class RandomStress(Record):
    """The stress of a random event at a point, in MPa and before Kf."""

    method: str
    rms: float
    crossing_rate: float
    irregularity: float
    damage_per_second: float


class CountedEvent(EventShare):
    """`other_cycles` and `other_damage` are of the cycles that are not listed.

    A dwell has a `frequency`. One occurrence of a sweep or a random event lasts for `seconds`.
    """

    static_failure: bool
    samples: int
    residue: str
    non_proportionality: float | None = None
    by_opposite_stress: bool | None = None
    axes: list[CountingAxis] | None = None
    cycles: list[StressCycle | Loop] = Field(default_factory=list)
    other_cycles: float = 0.0
    other_damage: float = 0.0
    load_cases: list[State] | None = None
    frequency: float | None = None
    seconds: float | None = None
    random: RandomStress | None = None


class HandCheck(Place):
    damage: float
    material: str | None = None
    factors: dict[str, float] = Field(default_factory=dict)
    cycles: list[Pair]
    counted_events: list[CountedEvent] = Field(default_factory=list)

    @property
    def events(self) -> list[EventShare]:
        """The part that each event has in the damage."""
        numbered: list[tuple[int, str, Pair | CountedEvent]] = [
            *((pair.cycle, "cycle", pair) for pair in self.cycles),
            *((event.event, event.kind, event) for event in self.counted_events),
        ]
        return [EventShare(event=n, kind=kind, **share_keys(line)) for n, kind, line in numbered]

    @property
    def lines(self) -> list[CycleLine]:
        """Every cycle that is listed. A counted one has the number and name of its event."""
        counted = [
            type(line).model_validate({"cycle": event.event, "name": event.name} | line.as_json())
            for event in self.counted_events
            for line in event.cycles
        ]
        return [*self.cycles, *counted]


def share_keys(line: Pair | Share) -> Json:
    return {key: getattr(line, key) for key in Share.model_fields}


class DamageSpot(Spot):
    rank: int
    damage: float
    usage: float | None = None
    governing_cycle: int | None = None
    static_failure: bool
    peak_stress: float
    non_proportionality: float | None = None
    life_blocks: float | None
    material: str | None = None


class CrossCheck(Record):
    """The worst point by another `method`. `rule_damage` is the run's own damage there."""

    method: str
    mean_stress: str
    max_damage: float
    critical_point: int
    critical_place: Place | None = None
    rule_damage: float

    @property
    def critical_label(self) -> str:
        return self.critical_place.label if self.critical_place else str(self.critical_point)


class DamageSummary(FieldSummary):
    """`cycles` and `events` are the shares at the critical point."""

    max_damage: float
    life: SafeLife
    method: str = "principal"
    pair_rule: str
    scalar: str = "principal"
    mean_stress: str
    cycles: list[PairShare]
    events: list[EventShare]
    hot_spots: list[DamageSpot]
    cross_check: CrossCheck | None = None
    estimated_points: int | None = None
    explain: HandCheck | None = None

    @property
    def quantity(self) -> str:
        """What is held against 1. It is the usage where a weld's code allows less damage."""
        return "damage" if self.max_usage is None else "usage"

    @property
    def rules(self) -> dict[str, str]:
        """Those that played a part, by the names of their options."""
        if self.method == "weld":
            return {"method": self.method}
        if self.method != "principal":
            return {"method": self.method, "mean_stress": self.mean_stress}
        kinds, rules = {event.kind for event in self.events}, {}
        if "cycle" in kinds:
            rules["pair_rule"] = self.pair_rule
        if kinds & {"sequence", "history"}:
            rules["scalar"] = self.scalar
        return rules | {"mean_stress": self.mean_stress}

    @classmethod
    def of_stored(cls, content: Json) -> Self:
        """In format 1 every event is a pair."""
        pairs = [PairShare.model_validate(pair) for pair in content["cycles"]]
        events = [EventShare(event=pair.cycle, kind="cycle", **share_keys(pair)) for pair in pairs]
        return super().of_stored({"events": events} | content)


class PinMethod(Record):
    method: str
    damage: float
    verdict: str
    static_failure: bool
    cycles: list[StressCycle]


class PinSummary(Summary):
    name: str | None
    max_damage: float
    critical_angle: float
    static_failure: bool
    life: SafeLife
    min_load_factor: float | None = None
    stress_per_newton: float
    peak_stress: float
    material: str
    factors: dict[str, float]
    mean_stress: str
    methods: list[PinMethod]
