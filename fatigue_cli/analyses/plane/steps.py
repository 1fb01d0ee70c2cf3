"""With no spectrum: the steps of exports, the rows of a table or nominal stresses, as one cycle."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.analyses.plane.job import PlaneJob
from fatigue_cli.assessment.bind.load_cases import LoadCases, bind_steps, sliceable
from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.components import parse_order
from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.strain_history import read_strain_history
from fatigue_cli.formats.stress_history import read_history
from fatigue_cli.methods.low_cycle import SOLVER
from fatigue_cli.methods.low_cycle.estimate import is_proportional
from fatigue_cli.methods.low_cycle.strain_driven import under_strain
from fatigue_cli.methods.plane.bending_torsion import Nominal
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.superposition import Weights
from fatigue_cli.model.arrays import COMPONENTS, Array, Floats
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.points import Points
from fatigue_cli.model.units import STRESS_UNITS

_NAME = "the steps"
_YIELDS = 0.02
"""The area of a loop that matters, over that of the box around it."""


@dataclass(frozen=True)
class OneCycle(OrderedLoads):
    """`with_strains`, the second half of the steps are the strains of the first."""

    loading: Loading
    of_nominal_stress: bool = False
    with_strains: bool = False

    @property
    def loadings(self) -> Sequence[Loading]:
        return [self.loading]

    @property
    def is_nominal(self) -> bool:
        return self.of_nominal_stress

    @property
    def has_plastic_strains(self) -> bool:
        return self.with_strains

    def solved(self, steps: Array) -> Floats:
        """Each step's strain follows its six stresses."""
        solved = super().solved(steps)
        return np.concatenate(np.split(solved, 2, axis=1), axis=2) if self.with_strains else solved

    def peak_stress(self, steps: Array) -> Floats:
        """It is NaN where a strain is."""
        peak = super().peak_stress(steps)
        return (
            np.where(np.isfinite(steps).all(axis=(0, 2)), peak, np.nan)
            if self.with_strains
            else peak
        )


def bind_one_cycle(job: PlaneJob, run: Run, options: ExportOptions) -> OneCycle:
    repeats = job.repeats or 1.0
    if job.nominal:
        return _of_nominal(job.nominal, options.stress_unit, repeats)
    selects = job.stated(("mesh", "include", "exclude", "average", "surface"))
    if len(job.inputs) == 1 and not selects and not options.strain:
        order = parse_order(options.components) if options.components else None
        source, choice = run.sources.peek(job.inputs[0]), Choice(options.fields, order)
        if history := read_history(source, choice, options.stress_unit):
            field, tensors = history
            cases = _unit_stresses(_told_of_steps(field, len(tensors)), source.name)
            return OneCycle(cases, Loading(_NAME, tensors, repeats))
    field = open_exports(job.inputs, options, run.sources, run.engine.progress)
    field = _told_of_steps(field, len(field.steps))
    cases = bind_steps(field, dict.fromkeys(range(1, len(field.steps) + 1), ""), run)
    loading = Loading(_NAME, np.array([step.to_mpa for step in cases.steps]), repeats)
    if options.strain:
        strains = sliceable([step.strain for step in field.steps if step.strain], run)
        cases = replace(cases, steps=cases.steps + strains, numbers=2 * cases.numbers)
    return OneCycle(cases, loading, with_strains=options.strain)


def bind_strains(job: PlaneJob, run: Run, zone: Zone, options: ExportOptions) -> OneCycle:
    """A table of strains alone, with the stresses that the material's cyclic curve gives them."""
    source, cyclic = (
        run.sources.open(job.inputs[0]),
        Cyclic(zone.material, zone.origin, zone.factors, SOLVER),
    )
    field, strain, given = read_strain_history(source, job.shear_strain)
    cyclic.require("poisson_ratio", "A cycle of strains")
    local = under_strain(strain, given, cyclic.metal)
    field = _told_of_steps(field.noting(*(one.message for one in cyclic.notes())), strain.shape[1])
    if not is_proportional(strain[None])[0] and local.work[0] > _YIELDS * np.ptp(
        local.stress
    ) * np.ptp(strain):
        field = field.warning(
            "out-of-phase-yield",
            "The metal yields under strains that are out of phase. Many metals then harden beyond "
            "their cyclic curve, which shortens the life. Give the measured stresses too.",
        )
    tensors = np.hstack([local.stress[0], local.strain[0]]).T[:, None]
    steps = tuple(Step(source.name, "", tensor.__getitem__, True) for tensor in tensors)
    numbers = 2 * tuple(range(1, strain.shape[1] + 1))
    cases = LoadCases(field, steps, numbers, Weights.of([]), np.dtype(np.float64))
    loading = Loading(_NAME, np.ones(strain.shape[1]), job.repeats or 1.0)
    return OneCycle(cases, loading, with_strains=True)


def _of_nominal(typed: dict[str, float], unit: str | None, repeats: float) -> OneCycle:
    to_mpa = STRESS_UNITS[unit or "MPa"]
    loads = Nominal(**{k: value if k == "phase" else value * to_mpa for k, value in typed.items()})
    note = (
        f"Bending of {loads.bending_mean:g} +/- {loads.bending:g} MPa is sxx, and torsion of "
        f"{loads.torsion_mean:g} +/- {loads.torsion:g} MPa is sxy, {loads.phase:g} degrees later."
    )
    known = frozenset(["MPa"] if unit else [])
    field = StressField(Points("point", np.zeros(1, np.int64)), (), (note,), known_units=known)
    cases = _unit_stresses(field, "--bending and --torsion")
    return OneCycle(cases, Loading(_NAME, loads.tensors(), repeats), of_nominal_stress=True)


def _unit_stresses(field: StressField, origin: str) -> LoadCases:
    """At one point, six steps that each have a stress of 1 in one component."""
    units = zip(COMPONENTS, np.eye(6)[:, None], strict=True)
    steps = tuple(Step(origin, name, unit.__getitem__, True) for name, unit in units)
    return LoadCases(field, steps, tuple(range(1, 7)), Weights.of([]), np.dtype(np.float64))


def _told_of_steps(field: StressField, steps: int) -> StressField:
    if steps > 1:
        return field.noting(f"The {steps} steps are taken in turn as one closed cycle.")
    return field.warning(
        "one-step",
        "There is one step, so nothing varies. For a cycle from zero, or a reversed one, "
        "give a spectrum with -s.",
    )
