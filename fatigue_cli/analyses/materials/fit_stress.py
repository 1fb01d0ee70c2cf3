"""An S-N curve from tests, with what makes it doubtful."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fatigue_cli.analyses.materials.choosing_tests import chosen_rows, failures, filters_of
from fatigue_cli.analyses.materials.jobs import FitJob
from fatigue_cli.formats.sn_tests import Tests, tests_in
from fatigue_cli.formats.table import Table
from fatigue_cli.methods.sn_fit import LEAST_SCATTER, Fit, fit_curve
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, counted, suggest
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.load_units import stress_factor
from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.materials import CurveFit, FatigueTest, FittedCurve
from fatigue_cli.model.units import STRESS_UNITS, STRONGEST_MPA

FEW_FAILURES = 12
_Z_95 = 1.959964
_CLEARLY_LIKELIER = 3.0
"""Two more parameters gain this much log-likelihood by chance about once in twenty times."""


class Fitted(NamedTuple):
    """`content` has the material's new keys, in its unit. `basis` says what the curve rests on."""

    content: Json
    record: FittedCurve
    basis: str
    findings: list[Finding]


def single_stresses(table: Table, job: FitJob, findings: list[Finding]) -> Tests:
    """Those of a table with one stress for each test. Their unit and their outcomes are known."""
    tests = _in_a_unit_of_materials(tests_in(table, filters_of(table, job)))
    kept = chosen_rows(table, tests.cycles, job)
    stated = None if tests.failed is None else tests.failed[kept]
    tests = replace(tests, stresses=tests.stresses[kept], cycles=tests.cycles[kept])
    unit = _unit(tests, job, table.name)
    return replace(tests, unit=unit, failed=failures(tests.cycles, stated, job.runout, findings))


def fit_stress_life(key: str, tests: Tests, job: FitJob, file: str, unit: str) -> Fitted:
    """`key` is `curve` or `shear_curve`, and `unit` is the material's."""
    assert tests.failed is not None
    failed, curve = tests.failed, _curve_of(tests, job, file)
    in_mpa = tests.stresses * STRESS_UNITS[tests.unit or "MPa"]
    if tests.unit != unit:
        tests = replace(tests, stresses=in_mpa / STRESS_UNITS[unit])
    _require_enough(tests, failed, job, file)
    fit = fit_curve(tests.stresses, tests.cycles, failed, job.knee is not None)
    _require_a_curve(fit, tests, file)
    curve |= {name: float(f"{getattr(fit, name):.7g}") for name in ("stress", "cycles", "slope")}
    reach = None if fit.slope_error is None else _Z_95 * fit.slope_error
    rows = zip(in_mpa, tests.cycles, failed, strict=True)
    record = FittedCurve(
        key=key,
        fit=CurveFit(
            failures=int(failed.sum()),
            runouts=int((~failed).sum()),
            slope=fit.slope,
            slope_interval=None if reach is None else [fit.slope - reach, fit.slope + reach],
            scatter=fit.scatter,
            fatigue_limit=fit.stress * STRESS_UNITS[unit] if job.knee else None,
            limit_scatter=fit.limit_scatter,
            log_likelihood=fit.log_likelihood,
        ),
        scatter=fit.scatter,
        tests=[FatigueTest(stress=s, cycles=n, runout=not broke) for s, n, broke in rows],
    )
    basis = (
        f"The {key} is the median of tests at R = {curve['ratio']:g}, from "
        f"{tests.stresses.min():.4g} to {tests.stresses.max():.4g} {unit}."
    )
    doubts = [warning("weak-fit", message) for message in _weaknesses(fit, tests, failed)]
    return Fitted({key: curve}, record, basis, [*of_few_tests(int(failed.sum())), *doubts])


def of_few_tests(failed: int) -> Iterator[Finding]:
    if failed < FEW_FAILURES:
        message = f"With only {failed} failures, the scatter is uncertain and tends to be low."
        yield warning("few-tests", message)


def _agreed(flag: str, given: object, in_table: object, file: str) -> None:
    if None not in (given, in_table) and given != in_table:
        raise InputError(flag, f"it is {given}, but {file} says {in_table}", "Leave it out.")


def _in_a_unit_of_materials(tests: Tests) -> Tests:
    """A table may also be in kgf/mm2, lbf/in2 and the like."""
    factor = stress_factor(tests.unit or "")
    if factor is None or factor in STRESS_UNITS.values():
        return tests
    return replace(tests, stresses=tests.stresses * factor, unit="MPa")


def _unit(tests: Tests, job: FitJob, file: str) -> str:
    factor = stress_factor(tests.unit or "")
    if tests.unit and factor is None:
        cause = f'"{tests.unit}" is no known stress unit'
        raise InputError(file, cause, suggest(tests.unit, STRESS_UNITS))
    alike = [unit for unit, to_mpa in STRESS_UNITS.items() if to_mpa == factor]
    spelt = (tests.unit or "").lower().replace("²", "2").replace("^", "")
    stated = next((unit for unit in alike if unit.lower() == spelt), alike[0] if alike else None)
    stated = job.unit if job.unit in alike else stated
    _agreed("--unit", job.unit, stated, file)
    unit = job.unit or stated or "MPa"
    if tests.stresses.max() * STRESS_UNITS[unit] > STRONGEST_MPA:
        cause = f"a stress of {tests.stresses.max():g} {unit} is beyond any material"
        raise InputError(file, cause, "Declare the unit with --unit, and check the columns.")
    return unit


def _curve_of(tests: Tests, job: FitJob, file: str) -> Json:
    _agreed("--measure", job.measure, tests.measure, file)
    _agreed("--ratio", job.ratio, tests.ratio, file)
    if (measure := job.measure or tests.measure) is None:
        cause = "it does not say whether its stress is an amplitude, a range or a maximum"
        raise InputError(file, cause, "Say so with --measure, as in --measure amplitude.")
    ratio = next(
        (stated_ratio for stated_ratio in (job.ratio, tests.ratio) if stated_ratio is not None),
        -1.0,
    )
    if not -1 <= ratio < 1:
        raise InputError(file, f"the stress ratio is {ratio:g}", "It must be from -1 to below 1.")
    knee = {"knee": job.knee} if job.knee else {}
    return {"type": "basquin", "measure": measure, "ratio": ratio, **knee}


def _require_enough(tests: Tests, failed: Array, job: FitJob, file: str) -> None:
    levels = len(np.unique(tests.stresses[failed]))
    if failed.sum() < 3 or levels < 2:
        cause = (
            f"it has {counted(int(failed.sum()), 'failure')} on {counted(levels, 'stress level')}"
        )
        raise InputError(file, cause, "A slope and its scatter need three failures, on two levels.")
    if job.knee and (~failed).sum() < 2:
        raise InputError(file, "a fatigue limit needs at least two run-outs", "Leave out --knee.")


def _require_a_curve(fit: Fit, tests: Tests, file: str) -> None:
    if not (1 <= fit.slope <= 500 and fit.scatter <= 3):
        cause = f"its tests give a slope of {fit.slope:.3g} and a scatter of {fit.scatter:.3g}"
        raise InputError(file, f"{cause}, which is no S-N curve", "Check the columns.")
    if not tests.stresses.min() / 1.2 <= fit.stress <= tests.stresses.max():
        raise InputError(file, "its tests show no fatigue limit", "Leave out --knee.")


def _weaknesses(fit: Fit, tests: Tests, failed: Array) -> Iterator[str]:
    if fit.scatter < 2 * LEAST_SCATTER:
        yield "The failures lie on one line, so they say nothing of the scatter."
    if fit.slope_error is None or _Z_95 * fit.slope_error > fit.slope / 2:
        yield "The tests barely fix the slope: do not use the curve beyond their stresses."
    if fit.limit_scatter is None and (~failed).sum() > 1:
        with_limit = fit_curve(tests.stresses, tests.cycles, failed, with_limit=True)
        if with_limit.log_likelihood > fit.log_likelihood + _CLEARLY_LIKELIER:
            yield "A fatigue limit fits these tests far better than one line does: use --knee."
    if fit.limit_scatter is not None:
        if tests.stresses[~failed].max() <= tests.stresses[failed].min():
            yield "Failures and run-outs do not overlap in stress, so the limit is barely known."
        elif fit.limit_scatter > fit.scatter / fit.slope:
            yield (
                "The fatigue limit scatters more than the line. A probability of survival "
                f"covers both with scatter: {fit.limit_scatter * fit.slope:.3g}."
            )
