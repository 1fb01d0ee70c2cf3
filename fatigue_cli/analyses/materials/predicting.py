"""The lives of tests, by the very jobs of `damage` and `plane`. Each test is one point."""

import io
import json
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np

from fatigue_cli.analyses.materials import waves
from fatigue_cli.analyses.materials.jobs import ScoreJob, TestsJob
from fatigue_cli.analyses.registry import COMMANDS, DAMAGE_METHODS, PREPARE, load
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.material_file import MaterialFile
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.specimens import Specimens
from fatigue_cli.formats.validation import flag_of
from fatigue_cli.methods.low_cycle import SOLVER, STRAIN_CRITERIA
from fatigue_cli.model.arrays import COMPONENTS, Array, Floats
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import Finding, note
from fatigue_cli.model.result import Json

_OF_ENERGY = ("garud", "ellyin")
_PASSED_ON = ("material", "impossible-material", "unused-option", "criterion-left-out")
"""The findings that are about the judge and the material, and not about one test."""
_LOADS = "the tests' loads"


@dataclass(frozen=True)
class Predictor:
    """`options` are those of the `command`."""

    command: str
    options: Json
    file: MaterialFile

    @classmethod
    def of(cls, job: ScoreJob, file: MaterialFile, tests: Specimens) -> Self:
        """A strain criterion takes the tests' own strains, unless a notch rule is asked for."""
        of_the_judge = ScoreJob.model_fields.keys() - TestsJob.model_fields.keys() - {"material"}
        options = job.values_of(job.stated(of_the_judge))
        is_of_strain = (job.criterion or "").lower() in STRAIN_CRITERIA
        if tests.strain and (is_of_strain or not (tests.stress or job.method or job.criterion)):
            options.setdefault("plasticity", SOLVER)
        of_plane = job.criterion or options.get("plasticity") == SOLVER
        command = "plane" if of_plane or job.method not in (None, *DAMAGE_METHODS) else "damage"
        known = load(COMMANDS[command].job).model_fields
        for option in (option for option in options if option not in known):
            raise job.refusal(
                option, f"this judge is one of fatigue {command}, which has no such option"
            )
        if "," in (job.criterion or "") or (job.criterion or "").lower() == "all":
            raise job.refusal("criterion", "a score is that of one criterion", "Name one.")
        return cls(command, options, file)

    def words(self) -> list[str]:
        stated = ((flag_of(option), str(value)) for option, value in self.options.items())
        return [self.command, *(word for pair in stated for word in pair)]

    def lives(self, tests: Specimens, findings: list[Finding]) -> tuple[Floats, Array]:
        """In cycles of the axial load, and where the judge finds a static failure."""
        self._require_loads(tests)
        ratios, lives = waves.frequency_ratios(tests), np.empty(len(tests.rows))
        broken = np.empty(len(lives), bool)
        for ratio in dict.fromkeys(ratios):
            kept = np.array([one == ratio for one in ratios])
            damage, broken[kept] = self._damage(tests.at(kept), ratio, findings)
            with np.errstate(divide="ignore"):
                lives[kept] = ratio.denominator / damage
        if self._takes_strains and not self._takes_measured_stress(tests):
            findings.append(
                note("method", "Stresses that were not measured follow from the cyclic curve.")
            )
        return lives, broken

    @property
    def _takes_strains(self) -> bool:
        return self.options.get("plasticity") == SOLVER

    def _takes_measured_stress(self, tests: Specimens) -> bool:
        return bool(tests.stress and np.isfinite(tests.stress).all()) and not self._needs_loops

    @property
    def _needs_loops(self) -> bool:
        """Amplitudes alone do not give the area of a loop."""
        return self.options.get("criterion", "").lower() in _OF_ENERGY

    def _require_loads(self, tests: Specimens) -> None:
        quantity = "strain" if self._takes_strains else "stress"
        if (loads := getattr(tests, quantity)) is None:
            remedy = "Add its amplitudes, or choose another judge."
            raise InputError(
                tests.table.name, f"it has no {quantity}, which this judge needs", remedy
            )
        remedy = "Fill it in, or leave the test out with --only."
        tests.require(np.isfinite(loads).all(axis=(0, 2)), f"a cell of {quantity} is empty", remedy)
        tests.require(loads.amplitude.any(axis=1), f"no {quantity} has an amplitude", remedy)
        if "pair_rule" in self.options:
            is_single = (loads.amplitude > 0).sum(axis=1) == 1
            in_phase = (tests.phase % 180 == 0) & (tests.frequency == 1)
            cause = "its loads are not in phase, so two states do not give its cycle"
            tests.require(
                in_phase | (is_single & (loads.amplitude[:, 0] > 0)),
                cause,
                "Leave out --pair-rule.",
            )

    def _damage(
        self, tests: Specimens, ratio: Fraction, findings: list[Finding]
    ) -> tuple[Floats, Array]:
        """Of one period, and the static failures."""
        tensors = self._tensors(tests, ratio)
        documents = {
            self.file.origin: json.dumps(self.file.resolved()),
            tests.table.name: _as_table(tensors, tests),
        }
        options = self.options | {"inputs": [tests.table.name], "material": self.file.origin}
        if self.command == "damage":
            documents[_LOADS] = json.dumps(_spectrum(tensors.shape[1], "pair_rule" in options))
            options["spectrum"] = _LOADS
        else:
            options |= {"repeats": 1, "shear_strain": "tensor" if self._takes_strains else None}
        job = load(COMMANDS[self.command].job).of(options)
        with Sources(digests=False) as sources:
            for name, text in documents.items():
                sources.give(name, text.encode())
            try:
                assessment = load(PREPARE[self.command])(job, Run(sources, Engine()))
            except InputError as refusal:
                where = "--criterion" if refusal.where == "--repeats" else refusal.where
                raise InputError(where, refusal.cause, refusal.remedy) from None
            outcome = assessment.outcome(Engine())
            findings += (one for one in assessment.findings(outcome) if one.code in _PASSED_ON)
        return outcome.judging.judges[0].damage_of(outcome.values), outcome.values["static_failure"]

    def _tensors(self, tests: Specimens, ratio: Fraction) -> Floats:
        """(tests, samples, 6), with six strains after the stresses if the judge takes them."""
        if self._takes_strains:
            cyclic = Cyclic(self.file.material, self.file.origin, Factors(), SOLVER)
            cyclic.require("poisson_ratio", "A strain criterion")
            both = waves.stresses_and_strains(tests, ratio, cyclic.metal, not self._needs_loops)
            return np.concatenate(both, axis=2)
        assert tests.stress is not None
        stresses = waves.sines(tests.stress, tests.phase, ratio)
        return stresses[:, :: stresses.shape[1] // 2] if "pair_rule" in self.options else stresses


def _as_table(tensors: Floats, tests: Specimens) -> str:
    """An export, whose points are numbered as the tests are in their own table."""
    count, samples, width = tensors.shape
    names = ["point", "step", *COMPONENTS, *(f"e{name[1:]}" for name in COMPONENTS)][: 2 + width]
    keys = np.repeat(tests.rows + 1, samples), np.tile(np.arange(samples) + 1, count)
    text, rows = io.StringIO(), np.column_stack([*keys, tensors.reshape(-1, width)])
    np.savetxt(text, rows, "%.12g", ",", header=",".join(names), comments="")
    return text.getvalue()


def _spectrum(steps: int, as_a_pair: bool) -> Json:
    names = [f"step{step}" for step in range(1, steps + 1)]
    cases = {"load_cases": {name: {"step": step} for step, name in enumerate(names, 1)}}
    if as_a_pair:
        return cases | {"cycles": [{"between": names, "count": 1}]}
    return cases | {"sequences": [{"steps": names, "count": 1}]}
