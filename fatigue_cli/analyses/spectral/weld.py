"""Random stress ranges on the design curves of a code."""

from collections.abc import Iterator

from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.analyses.spectral.judge import SpectralJudge
from fatigue_cli.assessment import weld_doubts
from fatigue_cli.assessment.bind.random_loads import RandomLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.assessment.random_damage import RandomWeld
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.findings import Finding


class RandomWeldJudge(SpectralJudge):
    """Its `field` and `curve` are those of the direct stress, if the weld has a curve for that."""

    applies = tuple(set(SpectralJudge.applies) - {"reduction", "mean_stress"})

    def __init__(self, job: SpectralJob, loads: RandomLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        assert zone.weld is not None
        self._weld = RandomWeld(zone.weld, loads, self.field)
        self.field = self._weld.field

    @classmethod
    def of_zone(cls, zone: Zone) -> type[SpectralJudge]:
        return cls

    def assess(self, steps: Array) -> Values:
        values = self._weld(steps)
        return {key: values[key] for key in values if key != "usage" or self.with_usage}

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        yield from super().doubts(outcome)
        yield from weld_doubts.of_stresses(outcome)
