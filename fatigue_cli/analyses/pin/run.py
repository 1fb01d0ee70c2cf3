"""The fatigue check of a pin in bending, in three ways side by side."""

from dataclasses import dataclass
from math import inf

import numpy as np

from fatigue_cli.analyses.file_options import with_file
from fatigue_cli.analyses.pin.job import PinJob
from fatigue_cli.assessment import check
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.assessment.hand_check import life_line, stress_line
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.spectrum_file import read_with_materials, slips_in
from fatigue_cli.formats.validation import validate
from fatigue_cli.methods import pin
from fatigue_cli.methods.load_factor import load_factor_in_few_trials
from fatigue_cli.methods.mean_stress import STATIC_FAILURE, equivalent_stress
from fatigue_cli.methods.miner import static_damage
from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.methods.static_strength import breaks
from fatigue_cli.model.arrays import Array, Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import Cycle
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.load_units import FORCE_UNITS
from fatigue_cli.model.pin import PinInput
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.damage import PinMethod, PinSummary, StressCycle
from fatigue_cli.model.units import LENGTH_UNITS
from fatigue_cli.model.verdict import failed_by, safe_life, verdict_of

_VALUES_AT_ONCE = 2**18
_USUAL_SLOPE = 6.0


@dataclass(frozen=True)
class _Sum:
    """The Miner sum of the cycles that occur, by their number in the file."""

    cycles: dict[int, Cycle]
    occurrences: Floats
    resistance: Resistance

    def lives(self, maximum: Floats, minimum: Floats) -> tuple[Floats, Array, Floats]:
        """Seq, the branch and 1/N, from stresses (cycles, places)."""
        equivalent, branches = equivalent_stress(maximum, minimum, self.resistance)
        overloaded = breaks(np.maximum(maximum, -minimum), self.resistance.ultimate_strength)
        branches[overloaded] = STATIC_FAILURE
        once = damage_per_cycle(equivalent, self.resistance.law)
        broken = static_damage(self.occurrences)[:, None]
        return equivalent, branches, np.where(branches == STATIC_FAILURE, broken, once)

    def round_the_pin(self, bending: Floats, angles: Floats) -> tuple[Floats, Array, Floats]:
        """The damage at each angle, whether it has a static failure, and its highest Seq."""
        damage, failed, highest = [], [], []
        for part in np.array_split(angles, 1 + len(bending) * len(angles) // _VALUES_AT_ONCE):
            equivalent, branches, once = self.lives(*pin.at_angles(bending, part))
            damage.append(self.occurrences @ once)
            failed.append((branches == STATIC_FAILURE).any(axis=0))
            highest.append(equivalent.max(axis=0))
        return np.concatenate(damage), np.concatenate(failed), np.concatenate(highest)

    def load_factor(self, bending: Floats, angles: Floats) -> float:
        """On all forces, at which the first fibre reaches the limit."""

        def worst_at(rows: object, factor: Floats) -> Floats:
            with np.errstate(all="ignore"):  # A trial may lie far beyond any strength.
                damage, broken, _ = self.round_the_pin(factor[0] * bending, angles)
            return np.array([inf if broken.any() else damage.max()])

        now, no_ceiling = worst_at(None, np.ones(1)), np.array([inf])
        return float(load_factor_in_few_trials(worst_at, now, no_ceiling, _USUAL_SLOPE)[0])

    def hand_check(self, method: str, maximum: Floats, minimum: Floats) -> PinMethod:
        maximum, minimum = maximum.reshape(-1, 1), minimum.reshape(-1, 1)
        equivalent, branches, once = (column[:, 0] for column in self.lives(maximum, minimum))
        damage, broken = float(self.occurrences @ once), bool((branches == STATIC_FAILURE).any())
        lines = [
            StressCycle(
                cycle=number,
                name=cycle.title,
                between=list(cycle.between),
                occurrences=self.occurrences[k],
                **stress_line(
                    maximum[k, 0], minimum[k, 0], equivalent[k], branches[k], self.resistance
                ),
                **life_line(once[k], self.occurrences[k], damage),
            )
            for k, (number, cycle) in enumerate(self.cycles.items())
        ]
        verdict = verdict_of({"damage": damage}, broken)
        return PinMethod(
            method=method, damage=damage, verdict=verdict, static_failure=broken, cycles=lines
        )


def run_pin(job: PinJob, run: Run) -> Result:
    document, content, origin = read_with_materials(job.inputs[0], run.sources, job.material)
    job, stated = with_file(job, validate(PinInput, content, document), document)
    stated, duty = stated.under(job), stated.duty()
    zone = Zone(stated.material, Factors().under(stated), origin)
    resistance = zone.resistance(job.mean_stress)
    check.require_strength(zone)
    cycles = {n: cycle for n, cycle in enumerate(stated.cycles, 1) if duty.occurrences(cycle)}
    miner = _Sum(
        cycles, np.array([duty.occurrences(cycle) for cycle in cycles.values()]), resistance
    )
    length = LENGTH_UNITS[stated.units.length]
    per_newton = stated.pin.factor * stated.pin.lever / stated.pin.section_modulus / length**2
    forces = [[stated.load_cases.get(name, (0, 0)) for name in c.between] for c in cycles.values()]
    # A force stretches the side of a cantilever that it comes from, and the far side of a span.
    side = -1 if stated.pin.scheme == "cantilever" else 1
    bending = side * per_newton * FORCE_UNITS[stated.units.force] * np.array(forces, float)
    peak, strength = float(np.hypot(*bending.T).max()), stated.material.rough_strength
    if not peak <= check.MOST_TIMES_STRENGTH * strength:
        cause = f"the stress reaches {peak:.4g} MPa, far beyond the strength of {strength:.4g} MPa"
        remedy = (
            f"Check the units: they were read as {stated.units.force} and {stated.units.length}."
        )
        raise InputError(document.source.name, cause, remedy)

    angles = pin.search_angles(bending)
    damage, broken, highest = miner.round_the_pin(bending, angles)
    # With no damage anywhere, the fibre to check is the one that comes nearest to having some.
    worst = int((damage * broken if broken.any() else damage if damage.any() else highest).argmax())
    judged = miner.hand_check("circumference", *pin.at_angles(bending, angles[[worst]]))
    worst_cycle = np.array([max(1 / (line.cycles_to_failure or inf) for line in judged.cycles)])
    findings = [
        *document.warnings,
        *(finding for finding in slips_in(duty) if finding.code == "unused-load-case"),
        *check.of_materials([zone], job.mean_stress),
        *check.Peaks.single(peak, judged.static_failure, zone).of_elastic_stress(worst_cycle),
        *check.of_residual_stress(zone, job.mean_stress),
    ]
    summary = PinSummary(
        name=stated.name,
        max_damage=judged.damage,
        critical_angle=angles[worst],
        verdict=judged.verdict,
        failed_by=failed_by({"damage": judged.damage}, judged.static_failure),
        static_failure=judged.static_failure,
        life=safe_life(judged.damage, judged.static_failure, stated.life),
        min_load_factor=miner.load_factor(bending, angles),
        stress_per_newton=per_newton,
        peak_stress=peak,
        material=stated.material.name,
        factors=stated.factors_stated(),
        mean_stress=job.mean_stress,
        methods=[
            miner.hand_check("traditional", *pin.traditional(bending)),
            miner.hand_check("larger_force", *pin.at_larger_force(bending)),
            judged,
        ],
        findings=findings,
    )
    shown = np.append(np.arange(360.0), 360)
    details = {"angles": shown.tolist(), "damage": miner.round_the_pin(bending, shown)[0].tolist()}
    as_read = stated.model_dump(mode="json", exclude_none=True)
    return run.result("pin", job, summary, details, pin=as_read)
