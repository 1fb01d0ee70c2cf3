"""From the values at every point to hot spots, regions, the life and the verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fatigue_cli.assessment.blocks import AnyJudge, Judging, store
from fatigue_cli.assessment.check import Peaks
from fatigue_cli.assessment.job import FieldJob
from fatigue_cli.assessment.judge import SCREENED, Limit, Values
from fatigue_cli.assessment.locate.locator import Account
from fatigue_cli.methods.hot_spots import hot_spots, search_radius
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import DAMAGE_LIMIT, Json
from fatigue_cli.model.rules import LOAD_FACTORS
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.field import RegionResult
from fatigue_cli.model.verdict import failed_by, verdict_of

_EVERY_POINT = slice(None)


class Refinement(NamedTuple):
    """Some `rows` were judged again by surer `judges`. `before` are the values that they had."""

    rows: list[int]
    judges: Sequence[AnyJudge]
    before: Values


@dataclass(frozen=True)
class Outcome:
    """What was found at every point. `explain` names one whose hand check is asked for."""

    job: FieldJob
    judging: Judging
    values: Values
    explain: str | None = None
    refinement: Refinement | None = None

    @property
    def points(self) -> Points:
        return self.judging.locator.field.points

    @property
    def limits(self) -> Sequence[Limit]:
        return self.judging.judges[0].limits

    @property
    def peaks(self) -> Peaks:
        stress, broken = self.values["peak_stress"], self.values["static_failure"]
        return Peaks(stress, broken, self.judging.zones, self.points)

    @cached_property
    def lead(self) -> Limit:
        """The limit that is furthest used. It gives the hot spots and the main map."""
        return max(self.limits, key=lambda limit: self.values[limit.key].max())

    @cached_property
    def is_harmed(self) -> bool:
        return bool(self.values[self.lead.key].any())

    @property
    def goes_by_margin(self) -> bool:
        """With no damage anywhere, the load factor ranks the points."""
        return not self.is_harmed and "load_factor" in self.values

    @cached_property
    def severity(self) -> Floats:
        if self.goes_by_margin:
            return _nearness(self.values["load_factor"])
        return self._ranked(self.values[self.lead.key])

    @cached_property
    def radius(self) -> float | None:
        return search_radius(self.points, self.job.hot_spot_radius)

    @cached_property
    def hot_spots(self) -> list[int]:
        return hot_spots(self.severity, self.points, self.radius, self.job.hot_spots).tolist()

    @cached_property
    def critical(self) -> int:
        return self.worst_row(self.lead)

    @cached_property
    def explained(self) -> int | None:
        """Of the points that share its name, the worst."""
        if self.explain is None:
            return None
        rows = self.points.rows_named(self.explain, self.job.where("explain"))
        return int(rows[self.severity[rows].argmax()])

    @cached_property
    def account(self) -> Account:
        shown = self.hot_spots if self.explained is None else [self.explained, *self.hot_spots]
        return self.judging.locator.account(self.values, self.critical, shown)

    @property
    def maps(self) -> Values:
        return {name: column for name, column in self.values.items() if not name.startswith("_")}

    def judge_at(self, row: int) -> AnyJudge:
        judges = self.judging.judges
        if self.refinement and row in self.refinement.rows:
            judges = self.refinement.judges
        return judges[self.judging.zones.number_at(row)]

    def worst_row(self, limit: Limit) -> int:
        severity = self._ranked(self.values[limit.key])
        return int((severity if severity.any() else self._if_unharmed(limit)).argmax())

    def judged_again(
        self, rows: Integers, factor: Floats | None = None, with_load_factor: bool = False
    ) -> Values:
        """The values at a few rising rows, each by the judge that had the last word there."""
        judging, values = replace(self.judging, with_load_factor=with_load_factor), Values()
        is_refined = np.isin(rows, self.refinement.rows if self.refinement else [])
        for refined in np.unique(is_refined):
            places = np.flatnonzero(is_refined == refined)
            judges = self.refinement.judges if self.refinement and refined else self.judging.judges
            part = replace(judging, judges=judges).at(
                rows[places], None if factor is None else factor[places]
            )
            store(values, len(rows), places, part)
        return values

    def highest(self, limits: Iterable[Limit], rows: Array | slice = _EVERY_POINT) -> Json:
        """The worst `damage` and `usage` of these limits."""
        highest: dict[str, float] = {}
        for limit in limits:
            value = float(self.values[limit.key][rows].max())
            highest[limit.quantity] = max(value, highest.get(limit.quantity, value))
        return highest

    def at(self, row: int) -> Json:
        """A point and what its judge found there."""
        names = [name for name in self.maps if name not in (*self.judging.locator.maps, SCREENED)]
        return self.points.describe(row) | {name: self.values[name][row].tolist() for name in names}

    def summary(self) -> Json:
        """The fields that every FieldSummary has."""
        field, highest = self.judging.locator.field, self.highest(self.limits)
        failures = int(self.values["static_failure"].sum())
        above = self.judging.judges[0].severity(self.values) > DAMAGE_LIMIT
        return {
            **self._worst(highest, self.critical, failures > 0),
            "failed_by": failed_by(highest, failures > 0),
            "location": self.points.location,
            "points": len(self.points),
            "points_above_limit": int(above.sum()),
            "static_failures": failures,
            "declared_units": sorted(field.known_units),
            "left_out": list(field.left_out),
            "regions": self.regions(),
            "hot_spot_radius": self.radius,
            "distance": self.account.distance,
        }

    def regions(self, also_failing: Integers | None = None) -> list[RegionResult]:
        """A region also fails if it has any of the rows `also_failing`."""
        regions = []
        for name, mask in self.judging.zones.region_masks():
            fails = also_failing is not None and mask[also_failing].any()
            region = self._region(name, mask)
            regions.append(region.with_values(verdict="fail") if fails else region)
        return regions

    def _ranked(self, severity: Floats, rows: Array | slice = _EVERY_POINT) -> Floats:
        """Static failures tie on their damage, so among them the stress decides."""
        broken, peak = self.values["static_failure"][rows], self.values["peak_stress"][rows]
        return (
            severity * (1 + 1e-9 * broken * peak / (peak.max() or 1)) if broken.any() else severity
        )

    def place_if_needed(self, row: int) -> Place | None:
        """An id alone may not name a point: an element has several."""
        place = Place(**self.points.describe(row))
        return place if place.place else None

    def _worst(self, highest: Json, row: int, broken: bool) -> Json:
        zone = self.judging.zones.at(row)
        return {
            **{f"max_{quantity}": value for quantity, value in highest.items()},
            "critical_point": int(self.points.ids[row]),
            "critical_place": self.place_if_needed(row),
            "verdict": verdict_of(highest, broken),
            "static_failure": broken,
            "material": zone.material.name,
            "factors": zone.factors.factors_stated(),
        }

    def _region(self, name: str, mask: Array) -> RegionResult:
        rows = np.flatnonzero(mask)
        judged = {limit.key: self.values[limit.key][rows] for limit in self.limits}
        severity = self._ranked(self.judging.judges[0].severity(judged), rows)
        row = rows[(severity if severity.any() else self._if_unharmed(self.lead)[rows]).argmax()]
        broken = bool(self.values["static_failure"][rows].any())
        worst = self._worst(self.highest(self.limits, rows), int(row), broken)
        return RegionResult(name=name, points=len(rows), **worst)

    def _if_unharmed(self, limit: Limit) -> Floats:
        """What ranks points that have no damage."""
        by_margin = self.goes_by_margin and self.severity.any()
        return self.severity if by_margin else self.values[limit.fallback]


def _nearness(load_factors: Floats) -> Floats:
    """The share of its limit load that each point bears. It is 0 if the limit was not found."""
    return np.where(load_factors < LOAD_FACTORS[1], 1 / np.maximum(load_factors, 1), 0.0)
