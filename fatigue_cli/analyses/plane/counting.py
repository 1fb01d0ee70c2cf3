"""Variable amplitude: rainflow on a plane, by one or several methods."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Self

import numpy as np

from fatigue_cli.analyses.plane.job import ALL, PlaneJob
from fatigue_cli.analyses.plane.judge import ByName, PlaneJudge
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.load_factor_bounds import could_fail_by_damage
from fatigue_cli.methods.plane.counting import METHODS, method
from fatigue_cli.methods.plane.counting.exact import refined
from fatigue_cli.methods.thinning import LONG_HISTORY, is_long
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import counted
from fatigue_cli.model.findings import Finding, note, warning

_QUICK = "variance"
_SAMPLES_TO_REFINE, _POINTS_TO_REFINE = 12_000, (3, 16)
_SECONDS_A_SAMPLE_IF_EXACT, _SECONDS_A_SAMPLE_IF_LONG = 2e-4, 1e-5
_FAR_OFF = 1.5


class CountingJudge(PlaneJudge):
    applies = (*PlaneJudge.applies, "curve")
    kind = "method"
    is_refined = False
    """Whether it follows the variance method with the exact search."""

    def __init__(self, job: PlaneJob, loads: OrderedLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.names = METHODS if ALL in job.methods else job.methods
        material, blended = Properties(zone, self.notch), job.curve != "shear"
        self.curves = {name: material.shear_curve(method(name), blended) for name in self.names}

    def title(self, name: str) -> str:
        return method(name).title

    @property
    def seconds_a_point(self) -> float:
        if "exact" not in self.names:
            return 0.0
        return sum(
            len(one) * (_SECONDS_A_SAMPLE_IF_LONG if is_long(one) else _SECONDS_A_SAMPLE_IF_EXACT)
            for one in self.loads.loadings
        )

    def by_name(self, solved: Floats) -> ByName:
        solved, loadings = self.notched(solved), self.loads.loadings
        by_name = {n: method(n).assess(solved, loadings, curve) for n, curve in self.curves.items()}
        for k, loading in enumerate(loadings) if self.is_refined else ():
            if len(loading) > 2:
                refined(solved, loading, self.curves[_QUICK], by_name[_QUICK][k])
        return by_name

    def could_fail_at(self, values: Values, factor: float) -> Array:
        laws, growth = [curve.law for curve in self.curves.values()], factor
        for blended in (curve.blended for curve in self.curves.values() if curve.blended):
            slopes = blended.torsion_slope, blended.tension_slope
            laws, growth = [*laws, blended.tension], factor ** (max(slopes) / min(slopes))
        if self.zone.may_yield:  # The mean stress then shifts with the load.
            return super().could_fail_at(values, factor)
        return could_fail_by_damage(laws, self.loads.most_cycles, growth, self.severity(values))

    def refined(self) -> Self:
        judge = copy(self)
        judge.is_refined = True
        return judge

    def worth_refining(self, outcome: Outcome) -> Sequence[int]:
        """The worst points and hot spots, as many as a second or two allows."""
        lengths = [min(len(one), LONG_HISTORY) for one in self.loads.loadings if len(one) > 2]
        if _QUICK not in self.names or "exact" in self.names or not lengths:
            return ()
        most = int(np.clip(_SAMPLES_TO_REFINE // sum(lengths), *_POINTS_TO_REFINE))
        damage = outcome.values[f"{_QUICK}.damage"]
        worst = np.argsort(-damage, kind="stable")[:most].tolist()
        rows = dict.fromkeys([*worst[:1], *outcome.hot_spots[: most // 2], *worst])
        return [row for row in rows if outcome.values["peak_stress"][row]][:most]

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        if (refinement := outcome.refinement) is None:
            return
        rows, before = refinement.rows, refinement.before[f"{_QUICK}.damage"]
        after = outcome.values[f"{_QUICK}.damage"][rows]
        points = counted(len(rows), "point")
        yield note("method", f"The exact search refined the planes of the worst {points}.")
        gains = (after > _FAR_OFF * before) & (after > after.max() / 10)
        if gains.any() and len(rows) < len(outcome.points):
            k = int(np.where(gains, after, 0).argmax())
            message = (
                f"At point {outcome.points.name_of(rows[k])} the exact search raised the damage "
                f"from {before[k]:.3g} to {after[k]:.3g}. The points that it did not refine may be "
                "as far off: use --method exact."
            )
            yield outcome.points.pinned(warning("unsafe-method", message), rows[k])

    def over_planes(
        self, name: str, solved: Floats, worst: int, normals: Floats
    ) -> tuple[str, Floats] | None:
        rule, loadings = method(name), self.loads.loadings
        if rule.over_planes is None:
            return None
        shown = loadings if rule.one_plane else [loadings[worst]]
        return rule.sought, rule.over_planes(
            self.notched(solved), shown, self.curves[name], normals
        )
