"""What a locator is, and the plain one, which takes each stress where the solver put it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.assessment.bind.loads import Loads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.mesh.rating import Rating
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.summaries.field import DepthProfile, DistanceResult
from fatigue_cli.model.summaries.welds import ToeReading

DamageOf = Callable[[Array], Floats | None]
"""The damage of tensors (steps, points, 6), for a locator whose place depends on the life."""


class Located(NamedTuple):
    """Of one or more `readings` (steps, points, 6), the worse counts. `values` say where."""

    readings: Sequence[Array]
    values: Values


class Patch(Protocol):
    """Some points, ready to give their stresses."""

    def only(self, rows: Integers) -> "Patch": ...

    def locate(self, zone: Zone, damage_of: DamageOf, factor: Floats | None = None) -> Located:
        """With all the loads of each point times its `factor`."""

    def section_stress(self) -> Floats:
        """What the section below each point carries once a notch has yielded, or infinity."""


class Account(NamedTuple):
    """What a locator adds to a result."""

    findings: Iterable[Finding] = ()
    distance: DistanceResult | None = None
    profiles: Sequence[DepthProfile] = ()


class Locator:
    """`field` has the points that are judged. `maps` names the values that it adds.

    One that is `for_notches` lets the metal yield: that caps a mean stress, and a peak alone breaks
    nothing.
    """

    maps: tuple[str, ...] = ()
    depends_on_load = False
    has_two_readings = False
    is_first_pass = False
    for_notches = False

    def __init__(self, cases: LoadCases) -> None:
        self.cases, self.field, self.bytes_per_point = cases, cases.field, 0

    @staticmethod
    def how_to_read(options: ExportOptions) -> ExportOptions:
        return options

    @classmethod
    def of(cls, job: FieldJob, loads: Loads) -> "Locator":
        return cls(loads.cases)

    def require(self, zone: Zone) -> None:
        """Refuse a material that lacks something."""

    def patch(self, rows: slice, in_place: bool = False) -> Patch:
        return _Stored(self.cases.read_loose(rows) if in_place else self.cases.read(rows))

    def patch_of(self, rows: Integers) -> Patch:
        """Of rising rows that may lie far apart."""
        return _Stored(self.cases.read_at(rows))

    def second_pass(self, rows: Integers) -> "Locator":
        """After a first pass, the locator for the hot spots that it found."""
        return self

    def rating(self, row: int) -> Rating | None:
        """Of the mesh, at a point whose stress is not its own."""
        return None

    def toe_reading(self, row: int, steps: Array) -> ToeReading | None:
        """How a toe node got the stresses (steps, 6) by which it was judged."""
        return None

    def account(self, values: Values, critical: int, shown: Sequence[int]) -> Account:
        """`shown` are the rows of the hot spots, after any that is explained."""
        return Account()


@dataclass(frozen=True)
class _Stored:
    steps: Any

    def only(self, rows: Integers) -> Patch:
        return self if len(rows) == self.steps.shape[1] else _Stored(self.steps.take(rows, axis=1))

    def locate(self, zone: Zone, damage_of: DamageOf, factor: Floats | None = None) -> Located:
        if factor is None:
            return Located([self.steps], {})
        return Located([(self.steps * factor[:, None]).astype(self.steps.dtype)], {})

    def section_stress(self) -> Floats:
        return np.full(self.steps.shape[1], np.inf)
