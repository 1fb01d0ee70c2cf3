"""The curves of low-cycle fatigue from tests. Every fit takes only the specimens that failed."""

import numpy as np

from fatigue_cli.analyses.materials.fit_stress import Fitted, of_few_tests
from fatigue_cli.formats.specimens import AXIAL, SHEAR, Specimens
from fatigue_cli.methods.low_cycle import lives, strain_fit
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import CyclicCurve, StrainLife
from fatigue_cli.model.cyclic_material import Cyclic
from fatigue_cli.model.errors import InputError, counted
from fatigue_cli.model.findings import Finding, note, warning
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import Section
from fatigue_cli.model.summaries.materials import FatigueTest, FittedCurve

_LEAST_TESTS = 4
_ABOVE_ELASTIC = 1.15
"""No test has a stress of this many times its modulus times its strain."""


def fit_strain_life(key: str, tests: Specimens, cyclic: Cyclic) -> Fitted:
    """`key` is `strain_life` or `shear_strain_life`, and the tests are those for it."""
    direction, modulus = AXIAL, cyclic.modulus
    if key == "shear_strain_life":
        direction, modulus = SHEAR, modulus / (2 + 2 * (cyclic.material.poisson_ratio or 0))
    strains, stresses = _amplitudes(tests, direction, modulus)
    assert tests.failed is not None
    has_stress = np.isfinite(stresses[tests.failed]).sum() >= _LEAST_TESTS
    used = tests.failed & (np.isfinite(stresses) if has_stress else True)
    _require_enough(tests, key, strains[used], "failure")
    curve = strain_fit.fit_strain_life(
        strains[used], stresses[used] if has_stress else None, tests.cycles[used], modulus
    )
    constants = curve.strength / cyclic.to_mpa, curve.b, curve.ductility, curve.c
    content = _section(StrainLife, key, constants, tests)
    scatter = float(np.std(np.log10(tests.cycles[used] * lives.morrow(strains[used], 0.0, curve))))
    findings: list[Finding] = [*of_few_tests(int(used.sum()))]
    if left_out := int((~used).sum()):
        message = f"The {key} leaves out {counted(left_out, 'test')} with no failure or no stress."
        findings.append(note("run-outs", message))
    if not has_stress:
        message = f"With no stresses, the {key} gives the lives, but its two parts are uncertain."
        findings.append(warning("weak-fit", f"{message} Do not take a cyclic curve from it."))
    basis = f"The {key} is the median of reversed tests at strains {_span(strains[used])}."
    return Fitted(content, _record(key, tests, strains, stresses, scatter), basis, findings)


def fit_cyclic(tests: Specimens, cyclic: Cyclic) -> Fitted:
    """From reversed tension. A run-out has its settled loop too."""
    key, (strains, stresses) = "cyclic_curve", _amplitudes(tests, AXIAL, cyclic.modulus)
    plastic = strains - stresses / cyclic.modulus
    used = plastic >= strain_fit.LEAST_PLASTIC_STRAIN
    _require_enough(tests, key, plastic[used], "yielding test")
    strength, exponent = strain_fit.fit_cyclic_curve(stresses[used], plastic[used])
    content = _section(CyclicCurve, key, (strength / cyclic.to_mpa, exponent), tests)
    basis = f"The {key} is fitted to plastic strains {_span(plastic[used])}."
    return Fitted(content, _record(key, tests, strains, stresses, None), basis, [])


def fatemi_socie_constant(tests: Specimens, cyclic: Cyclic) -> float | None:
    """From reversed tension, where the plane of most shear has half the stress."""
    strains, stresses = _amplitudes(tests, AXIAL, cyclic.modulus)
    used, material = np.isfinite(stresses) & np.asarray(tests.failed), cyclic.material
    if not (curve := cyclic.shear_curve) or used.sum() < _LEAST_TESTS:
        return None
    elastic = np.minimum(stresses / cyclic.modulus, strains)
    shear = (1 + cyclic.metal.poisson_ratio) * elastic + 1.5 * (strains - elastic)
    strength = (
        material.in_mpa(material.yield_strength) if material.yield_strength else cyclic.cyclic_yield
    )
    relative = stresses[used] / 2 / strength
    return round(strain_fit.fit_fatemi_socie(shear[used], relative, tests.cycles[used], curve), 3)


def _span(values: Floats) -> str:
    return f"from {values.min():.3g} to {values.max():.3g}"


def _amplitudes(tests: Specimens, direction: int, modulus: float) -> tuple[Floats, Floats]:
    """The strains, and the stresses or NaN."""
    assert tests.strain is not None
    strains = tests.strain.amplitude[:, direction]
    stresses = tests.stress.amplitude[:, direction] if tests.stress else np.zeros(len(strains))
    stresses = np.where(stresses > 0, stresses, np.nan)
    if np.mean(stresses > _ABOVE_ELASTIC * modulus * strains) > 1 / 2:
        cause = f"its stresses lie above the elastic line of a modulus of {modulus:.4g} MPa"
        remedy = "Check the unit of the modulus, and that a shear strain is the angle."
        raise InputError(tests.table.name, cause, remedy)
    return strains, stresses


def _require_enough(tests: Specimens, key: str, levels: Floats, what: str) -> None:
    if len(np.unique(levels)) < _LEAST_TESTS - 1 or len(levels) < _LEAST_TESTS:
        cause = f"it has {counted(len(levels), what)} for the {key}"
        raise InputError(tests.table.name, cause, "That needs four, on three levels of strain.")


def _section(kind: type[Section], key: str, values: tuple[float, ...], tests: Specimens) -> Json:
    section = {name: float(f"{v:.5g}") for name, v in zip(kind.model_fields, values, strict=True)}
    try:
        kind.model_validate(section)
    except ValueError:
        cause = f"its tests give a {key} that no metal has: {section}"
        remedy = "They must reach from mostly plastic to mostly elastic strain."
        raise InputError(tests.table.name, cause, remedy) from None
    return {key: section}


def _record(
    key: str, tests: Specimens, strains: Floats, stresses: Floats, scatter: float | None
) -> FittedCurve:
    rows = zip(strains, stresses, tests.cycles, np.asarray(tests.failed), strict=True)
    listed = [
        FatigueTest(stress=None if np.isnan(s) else s, strain=e, cycles=n, runout=not broke)
        for e, s, n, broke in rows
    ]
    return FittedCurve(key=key, scatter=scatter, tests=listed)
