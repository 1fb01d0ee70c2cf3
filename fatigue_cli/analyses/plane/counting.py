"""Variable amplitude: rainflow on a plane, by one or several methods."""

from fatigue_cli.analyses.plane.job import ALL, PlaneJob
from fatigue_cli.analyses.plane.judge import ByName, PlaneJudge
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.methods.plane.counting import METHODS, method
from fatigue_cli.model.arrays import Floats


class CountingJudge(PlaneJudge):
    applies = (*PlaneJudge.applies, "curve")
    kind = "method"

    def __init__(self, job: PlaneJob, loads: OrderedLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.names = METHODS if ALL in job.methods else job.methods
        material, blended = Properties(zone, self.notch), job.curve != "shear"
        self.curves = {name: material.shear_curve(method(name), blended) for name in self.names}

    def title(self, name: str) -> str:
        return method(name).title

    def by_name(self, solved: Floats) -> ByName:
        solved, loadings = self.notched(solved), self.loads.loadings
        return {n: method(n).assess(solved, loadings, curve) for n, curve in self.curves.items()}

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
