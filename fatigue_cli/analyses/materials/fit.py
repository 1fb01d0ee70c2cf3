"""Make a material from a table of fatigue tests, or add curves to one."""

import re
from collections.abc import Iterator
from pathlib import PurePath

import numpy as np

from fatigue_cli.analyses.materials import fit_strain
from fatigue_cli.analyses.materials.choosing_tests import chosen_specimens
from fatigue_cli.analyses.materials.fit_stress import Fitted, fit_stress_life, single_stresses
from fatigue_cli.analyses.materials.jobs import FitJob
from fatigue_cli.assessment.job import Job
from fatigue_cli.assessment.run import Run
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.formats.sn_tests import Tests, words_of
from fatigue_cli.formats.specimens import AXIAL, SHEAR, Specimens, has_several_loads, has_strains
from fatigue_cli.formats.table import Table, read_table
from fatigue_cli.formats.validation import validate_options
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.material import Material
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.rules import FITTED_CURVES
from fatigue_cli.model.summaries.materials import MaterialSummary

_NEARLY_REVERSED = 0.2
"""Of the amplitude. Under strain control, a reversed test has a mean stress of up to this."""
_STATED = ("name", "yield_strength", "ultimate_strength", "youngs_modulus", "poisson_ratio")
_OF_STRESS = ("curve", "shear_curve")


def fit_material(job: FitJob, run: Run) -> Result:
    table, findings = read_table(run.sources.open(job.inputs[0])), list[Finding]()
    names = job.curve or ("strain-life" if has_strains(table) else "normal",)
    keys = [key for name, key in FITTED_CURVES.items() if name in names]
    content = read_material(job.material, run.sources).resolved() if job.material else {}
    if len(keys) == 1 and keys[0] in _OF_STRESS and not (job.curve and has_several_loads(table)):
        tests = single_stresses(table, job, findings)
        content = _with_stated(content, job, table, tests.unit)
        fits = [fit_stress_life(keys[0], tests, job, table.name, content["unit"])]
        findings += _of_shear_header(table, job)
    else:
        job.refuse_changed(["measure", "ratio"], "this table says what each of its tests was")
        content = _with_stated(content, job, table, job.unit)
        specimens = chosen_specimens(table, job, findings)
        fits = [_fit(key, specimens, job, content) for key in keys]
        if not set(keys) & set(_OF_STRESS):
            findings += job.unused(["knee"], "it is for S-N curves")
        if "shear_strain_life" in keys:
            fits[-1] = _with_fatemi_socie(fits, specimens, content)
    material = validate_options(Material, _with_fits(content, fits, table))
    first = fits[0].record
    summary = MaterialSummary(
        material=material.model_dump(mode="json", exclude_none=True),
        fit=first.fit,
        tests=first.tests,
        fits=[one.record for one in fits],
        findings=[
            *(note("material", message) for message in material.assumptions or ()),
            *findings,
            *(finding for one in fits for finding in one.findings),
            *_of_the_material(material),
        ],
    )
    options = job.values_of(FitJob.model_fields.keys() - Job.model_fields.keys())
    return run.result("material", job, summary, options=options)


def _with_stated(content: Json, job: FitJob, table: Table, unit: str | None) -> Json:
    """A material that is added to keeps its own unit."""
    stated = job.values_of(job.stated(_STATED))
    if content and content["unit"] != (unit or "MPa") and stated.keys() - {"name", "poisson_ratio"}:
        cause = f"it is in {content['unit']}, and the tests are in {unit or 'MPa'}"
        raise job.refusal("material", cause, "State the strengths and the modulus in its file.")
    return {"name": PurePath(table.name).stem, "unit": unit or "MPa"} | content | stated


def _fit(key: str, specimens: Specimens, job: FitJob, content: Json) -> Fitted:
    direction = SHEAR if key.startswith("shear") else AXIAL
    tests = _reversed(specimens, direction, key)
    if key in _OF_STRESS:
        assert tests.stress is not None
        amplitudes = tests.stress.amplitude[:, direction]
        single = Tests(amplitudes, tests.cycles, tests.failed, "MPa", "amplitude", -1.0)
        return fit_stress_life(key, single, job, specimens.table.name, content["unit"])
    for needed in (
        ("youngs_modulus", "poisson_ratio") if direction == SHEAR else ("youngs_modulus",)
    ):
        if needed not in content:
            raise job.refusal(needed, f"the {key} needs it", "Give it, or a material with -m.")
    cyclic = _cyclic(content)
    if key == "cyclic_curve":
        return fit_strain.fit_cyclic(tests, cyclic)
    return fit_strain.fit_strain_life(key, tests, cyclic)


def _cyclic(content: Json) -> Cyclic:
    return Cyclic(validate_options(Material, content), "--youngs-modulus", Factors(), "")


def _reversed(specimens: Specimens, direction: int, key: str) -> Specimens:
    """The tests that are fully reversed, with a load in this direction alone."""
    quantity = "stress" if key in _OF_STRESS else "strain"
    load = f"fully reversed {'torsion' if direction == SHEAR else 'tension'}"
    if not (kept := _are_reversed(specimens, direction, quantity)).any():
        cause = f"it has no test in {load} with an amplitude of {quantity}"
        raise InputError(specimens.table.name, cause, f"The {key} needs those.")
    return specimens.at(kept)


def _are_reversed(specimens: Specimens, direction: int, quantity: str) -> Array:
    if (wanted := getattr(specimens, quantity)) is None:
        return np.zeros(len(specimens.rows), bool)
    kept = wanted.amplitude[:, direction] > 0
    for waves in filter(None, (specimens.stress, specimens.strain)):
        amplitude, mean = np.nan_to_num(waves)
        kept &= ~np.delete(amplitude, direction, axis=1).any(axis=1)
        kept &= abs(mean).max(axis=1) <= _NEARLY_REVERSED * amplitude[:, direction]
    return kept


def _with_fatemi_socie(fits: list[Fitted], specimens: Specimens, content: Json) -> Fitted:
    """Beside a shear curve, S must bring the tests in tension onto it."""
    last, whole = fits[-1], content | {k: v for one in fits for k, v in one.content.items()}
    tension = specimens.at(_are_reversed(specimens, AXIAL, "strain"))
    constant = None
    if len(tension.rows) and whole.keys() & {"strain_life", "cyclic_curve"}:
        constant = fit_strain.fatemi_socie_constant(tension, _cyclic(whole))
    if constant is None:
        return last
    basis = f"{last.basis} The fatemi_socie_constant brings tension onto the shear curve."
    return last._replace(content=last.content | {"fatemi_socie_constant": constant}, basis=basis)


def _with_fits(content: Json, fits: list[Fitted], table: Table) -> Json:
    """The scatter is the largest of any curve."""
    outcomes = [test.runout for one in fits for test in one.record.tests if one.record.scatter]
    way = "maximum likelihood" if all(one.record.fit for one in fits) else "least squares"
    failures, runouts = outcomes.count(False), outcomes.count(True)
    tests = f"{counted(failures, 'failure')} and {counted(runouts, 'run-out')}"
    source = (
        f"Fitted by {way} to {tests if outcomes else 'the tests'} in {PurePath(table.name).name}."
    )
    scatter = max(content.get("scatter", 0), *(one.record.scatter or 0 for one in fits))
    return (
        content
        | {key: value for one in fits for key, value in one.content.items()}
        | {
            "source": " ".join(filter(None, (content.get("source"), source))),
            "assumptions": [*content.get("assumptions", ()), *(one.basis for one in fits)],
            "scatter": float(f"{scatter:.4g}") or None,
        }
    )


def _of_shear_header(table: Table, job: FitJob) -> Iterator[Finding]:
    if not job.curve and any(
        re.search(r"\b(shear|torsion|tau)\b", words) for words in words_of(table)
    ):
        message = "The header speaks of shear, and the fit is for tension. Give --curve shear."
        yield warning("weak-fit", message)


def _of_the_material(material: Material) -> Iterator[Finding]:
    yield from material_doubts(material)
    if material.curve and material.yield_strength is None:
        message = "The default mean-stress rule needs a yield strength: add --yield-strength."
        yield warning("missing-strength", message)
