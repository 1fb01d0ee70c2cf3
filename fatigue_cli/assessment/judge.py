"""What a judge is: it turns the stresses of a block of points into named arrays."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.findings import Finding

KindOfJob = TypeVar("KindOfJob", bound=FieldJob)
KindOfLoads = TypeVar("KindOfLoads", bound=Loads)

Values = dict[str, Array]
"""One row a point. An array whose name starts with an underscore is no map."""
SCREENED = "screened"
"""The map of the points that were only estimated."""


class Limit(NamedTuple):
    """An array that must not pass 1. Its `quantity` is `damage` or `usage`.

    Where it is zero everywhere, the `fallback` array finds the critical point.
    """

    key: str
    quantity: str
    fallback: str = "peak_stress"


class Judge(ABC, Generic[KindOfJob, KindOfLoads]):
    """One judge serves one zone. The pipeline does the rest: see docs/architecture.md."""

    applies: ClassVar[tuple[str, ...]] = ()
    """The factors and the command's own options that it uses.

    Any other factor that is stated is refused, and any other option is named in a finding.
    """
    why_not: ClassVar[dict[str, tuple[str, str]]] = {}
    """For a factor that it cannot apply: the cause, and the remedy."""
    is_elastic: ClassVar[bool] = True
    """If not, it knows of yielding, and must itself give `static_failure`."""
    finds_peak: ClassVar[bool] = False
    """Whether it gives `peak_stress`, which must then be NaN wherever a stress is."""
    of_any_side: ClassVar[tuple[str, ...]] = ()
    """Where a point is judged more than once, these values are the highest of any time."""
    not_for_welds: ClassVar[tuple[str, ...]] = ()
    """The options that are refused where all is weld."""
    exceptions: ClassVar[dict[str, str]] = {}
    """The common checks that it cannot meet, each with the reason."""

    def __init__(self, job: KindOfJob, loads: KindOfLoads, zone: Zone) -> None:
        self.job, self.loads, self.zone = job, loads, zone
        self.with_usage = False
        """Whether any zone of the run allows a damage other than 1. All then give a `usage`."""
        self.stands_for: Self | None = None
        """The judge whose values this one only estimates, from above."""

    @classmethod
    def of_zone(cls, zone: Zone) -> type["Judge[KindOfJob, KindOfLoads]"]:
        """The judge for a zone, in this one's place. Only some commands have one for welds."""
        zone.material.require_no_weld(zone.origin)
        return cls

    @classmethod
    def require(cls, job: KindOfJob, zone: Zone) -> None:
        """Refuse a material that lacks something, before any export is read."""
        return

    @classmethod
    def for_zones(cls, job: KindOfJob, loads: KindOfLoads, zones: Sequence[Zone]) -> list[Self]:
        return [cls(job, loads, zone) for zone in zones]

    @abstractmethod
    def assess(self, steps: Array) -> Values:
        """From the tensors (steps, points, 6) as they are stored. It must change nothing.

        Beside its limits it may give `static_failure`, and `_worst_cycle`, the highest 1/N.
        """

    @property
    def limits(self) -> Sequence[Limit]:
        damage = Limit("damage", "damage")
        return [Limit("usage", "usage"), damage] if self.with_usage else [damage]

    @property
    def bytes_per_point(self) -> int:
        """What a point costs in memory or in time. It sets the size of a block."""
        return 8 * self.loads.cases.bytes_per_point

    @property
    def seconds_a_point(self) -> float:
        """Roughly, where a few points may take minutes. It lets a run say so before it starts."""
        return 0.0

    @property
    def reads_in_place(self) -> bool:
        """Whether `assess` also takes LooseSteps, which saves a copy."""
        return False

    def severity(self, values: Values) -> Floats:
        """The highest of its limits at each point."""
        first, *others = (values[limit.key] for limit in self.limits)
        return np.max([first, *others], axis=0) if others else first

    def damage_of(self, values: Values) -> Floats | None:
        """That of all events together, if it gives one."""
        return values.get("damage")

    def first_to_judge(self) -> Self:
        """Itself or, where the job asks for that, a quicker one that `stands_for` it."""
        return self

    def advice(self, points: float) -> str | None:
        """Before each thread judges so many points: a quicker way, if that will take long."""
        return None

    def quick_load_factors(self, steps: Array) -> Floats | None:
        """If it has a quicker way than to assess each trial anew."""
        return None

    def could_fail_at(self, values: Values, factor: float) -> Array:
        """Which of these points it cannot rule out under loads that are `factor` times as high.

        Those are judged again in the search for the lowest load factor. The factor is above 1.
        """
        return np.ones(len(values["peak_stress"]), bool)

    def governing_event(self, values: Values, row: int, limit: Limit) -> int | None:
        """If it knows the event that does most at a point: its place among the loads' states."""
        return None

    def remarks(self) -> Iterable[Finding]:
        """What it has to say before any point is judged, such as an option that plays no part."""
        return ()

    def suspects(self, outcome: Any, engine: Engine) -> Sequence[int]:
        """Rows of a first pass's `Outcome` that the second must judge, beside the hot spots."""
        return ()

    def worth_refining(self, outcome: Any) -> Sequence[int]:
        """The rows of an `Outcome` to judge again, by the slower and surer judge `refined`."""
        return ()

    def refined(self) -> Self:
        return self

    def doubts(self, outcome: Any) -> Iterable[Finding]:
        """What it has to say of an `Outcome`. That of the critical point's zone is asked."""
        return ()
