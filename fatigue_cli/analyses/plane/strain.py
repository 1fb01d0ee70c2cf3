"""Strain and energy criteria, on local strains from a notch rule or from the solver."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from fatigue_cli.analyses.plane.job import ALL, PlaneJob
from fatigue_cli.analyses.plane.judge import LIFE, ByName, PlaneJudge
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.check import NO_MEMORY
from fatigue_cli.assessment.check_shear import of_shear
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.assessment.judge import Values
from fatigue_cli.methods.low_cycle import SOLVER, STRAIN_CRITERIA, lives, validity
from fatigue_cli.methods.low_cycle.criteria import CRITERIA, Constants, resolved
from fatigue_cli.methods.low_cycle.drawing import filled, listed
from fatigue_cli.methods.low_cycle.estimate import estimate, is_proportional
from fatigue_cli.methods.low_cycle.states import Local, mises, of_solver
from fatigue_cli.methods.low_cycle.strain_planes import critical_plane
from fatigue_cli.methods.miner import static_damage
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import Json

_OF_ENERGY = {"garud", "ellyin"}
_OF_NORMAL_STRAIN = {"swt", "principal-strain"}
USUAL_FATEMI_SOCIE = 1.0
"""S, where the material has none. Fits to five steels gave 0.1 to 1.6."""
_SECONDS_A_SAMPLE, _LONG = 1.5e-4, 1000
_LEAST_STEPS_FOR_WORK = 4
_YIELDS = 0.98
"""Of the elastic stress. A local stress below this has felt the plasticity."""


class StrainJudge(PlaneJudge):
    applies = (*PlaneJudge.applies, "plasticity", "multiaxial")
    is_elastic = False

    def __init__(self, job: PlaneJob, loads: OrderedLoads, zone: Zone) -> None:
        super().__init__(job, loads, zone)
        self.cyclic = cyclic = Cyclic(
            zone.material, zone.origin, zone.factors, job.notch_rule or ""
        )
        self.by_solver, self.left_out = cyclic.rule == SOLVER, list[Finding]()
        material, metal = zone.material, cyclic.metal
        cyclic.require("poisson_ratio", "A strain criterion")
        stated = material.fatemi_socie_constant
        self.constants = Constants(
            metal,
            cyclic.curve,
            cyclic.shear_curve,
            brown_miller=material.brown_miller_constant or 0.0,
            fatemi_socie=USUAL_FATEMI_SOCIE if stated is None else stated,
            yield_strength=zone.yield_strength if material.yield_strength else cyclic.cyclic_yield,
            plastic_work=cyclic.energy(material.plastic_work),
            total_energy=cyclic.energy(material.total_energy),
        )

    @classmethod
    def for_zones(cls, job: PlaneJob, loads: OrderedLoads, zones: Sequence[Zone]) -> list[Self]:
        """`all` leaves out what cannot run, and says so."""
        judges, names = super().for_zones(job, loads, zones), []
        for name in STRAIN_CRITERIA if ALL in job.criteria else job.criteria:
            try:
                for key, judge in ((key, one) for key in CRITERIA[name].needs for one in judges):
                    judge.cyclic.require(key, f"The criterion {CRITERIA[name].title}")
                names.append(name)
            except InputError as refusal:
                if name in job.criteria:
                    raise
                message = f"{name} is left out: {refusal.cause}."
                judges[0].left_out.append(warning("criterion-left-out", message))
        for judge in judges:
            judge.names = names
        return judges

    def title(self, name: str) -> str:
        return CRITERIA[name].title

    @property
    def seconds_a_point(self) -> float:
        """Of long histories. The two states of a pair take next to no time."""
        samples = sum(len(loading) for loading in self.loads.loadings if len(loading) > _LONG)
        return _SECONDS_A_SAMPLE * samples * len(self.names)

    def by_name(self, solved: Floats) -> ByName:
        by_name: ByName = {name: [] for name in self.names}
        for loading in self.loads.loadings:
            local = self.history(solved, loading)
            for name in self.names:
                values = CRITERIA[name].assess(local, loading.repeats, self.constants)
                by_name[name].append(self._over_the_life(values, local, loading))
        return by_name

    def history(self, solved: Floats, loading: Loading, fine: bool = False) -> Local:
        stress, metal = loading.history(self.notched(solved)), self.constants.metal
        if not self.by_solver:
            stress = filled(stress, loading.repeats) if fine else stress
            return estimate(stress, loading.repeats, metal, self.job.multiaxial)
        if len(loading) < _LEAST_STEPS_FOR_WORK and _OF_ENERGY & set(self.names):
            cause = f"an energy criterion needs the shape of the loop, and {len(loading)} steps"
            remedy = "Export 16 or more increments of a cycle, or choose a strain criterion."
            raise InputError("--plasticity solver", f"{cause} do not give it", remedy)
        return of_solver(stress, np.ascontiguousarray(solved[..., 6:].swapaxes(1, 2)), metal)

    def local(self, solved: Floats, loading: Loading, here: Json) -> tuple[Floats, Loading, Json]:
        """The loops are on the critical plane or, where there is none, on that of most shear."""
        local, fine = self.history(solved, loading), self.history(solved, loading, fine=True)
        if "normal" in here:
            axes = np.array([here["normal"]]), np.array([here["shear_direction"]])
        else:
            axes = critical_plane(local, "shear")
        keys = "shear_stress", "normal_stress", "shear_strain", "normal_strain"
        loop = dict(zip(keys, map(listed, resolved(fine, *axes)[:, 0]), strict=True))
        drawn = {"loop": loop | {"closed": loading.repeats}}
        return np.eye(6)[None], replace(loading, channels=local.stress[0].T), drawn

    def remarks(self) -> Iterator[Finding]:
        yield from self.left_out
        yield from super().remarks()
        yield from () if self.by_solver else self.cyclic.notes()
        material = self.zone.material
        if "fatemi-socie" in self.names and material.fatemi_socie_constant is None:
            message = (
                f"{material.name} has no fatemi_socie_constant, so S = {USUAL_FATEMI_SOCIE:g}."
            )
            yield note("material", message)
        if "fatemi-socie" in self.names and material.yield_strength is None:
            yield note(
                "material",
                f"{material.name} has no yield_strength, so Fatemi-Socie takes that of the cyclic "
                f"curve, {self.constants.yield_strength:.4g} MPa.",
            )

    def doubts(self, outcome: Outcome) -> Iterator[Finding]:
        row, loadings = outcome.critical, self.loads.loadings
        solved = self.loads.solved(outcome.judging.stresses_at(row))
        for loading in loadings:
            local, elastic = self.history(solved, loading), loading.history(self.notched(solved))
            if _OF_ENERGY & set(self.names):
                yield from validity.of_energy(local, loading.repeats, self.by_solver)
            for name in self.names:
                total = outcome.values[f"{name}.damage"][row]
                yield from validity.of_near_tie(name, local, loading, self.constants, total)
            if self.by_solver:
                yield from validity.of_the_solver(local, self.constants.metal)
            elif mises(local.stress).max() < _YIELDS * mises(elastic).max():
                if len(loadings) > 1:
                    yield NO_MEMORY
                if not is_proportional(elastic)[0]:
                    yield validity.out_of_phase(self.job.multiaxial)
        if set(self.names) <= _OF_NORMAL_STRAIN:
            yield from of_shear(outcome, self.title(self.names[0]), "Use --criterion fatemi-socie.")
        if not self.by_solver:
            judges = (judge for judge in outcome.judging.judges if isinstance(judge, StrainJudge))
            yield from outcome.peaks.of_spreading_yield([one.cyclic.cyclic_yield for one in judges])

    def _over_the_life(self, values: Values, local: Local, loading: Loading) -> Values:
        once = values.pop("damage")
        exhausted = mises(local.strain).max(axis=1) / 1.5 >= self.constants.curve.breaking_strain
        broken = exhausted | values.pop("static_failure", once >= lives.BROKEN)
        once = np.maximum(once, broken * static_damage(loading.occurrences))
        life = np.divide(1, once, out=np.full(len(once), np.inf), where=once > 0)
        outcome = {"damage": loading.occurrences * once, LIFE: life}
        return outcome | values | {"static_failure": broken.astype(np.int8)}
