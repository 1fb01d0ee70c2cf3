"""Write docs/validation.md: every method that gives a life, against laboratory tests.

python -m benchmarks.validation FOLDER docs/validation.md
"""

import sys
import tempfile
import warnings
from collections.abc import Collection
from pathlib import Path

import numpy as np

from benchmarks.laboratory import STEELS, Json, Laboratory, Lives
from benchmarks.plane_validation import table
from fatigue_cli import api

INVARIANT, FATEMI_SOCIE = {"method": "invariant"}, {"criterion": "fatemi-socie"}
MEAN_STRESS = ("tensile_mean", "compressive_mean")
WITH_TORSION = ("torsion_static_axial", "in_phase", "out_of_phase", "asynchronous")
COMBINED = ("in_phase", "out_of_phase")
_OF_DAMAGE = [
    INVARIANT,
    {},
    {"mean_stress": "swt-fkm"},
    {"mean_stress": "swt"},
    {"mean_stress": "goodman"},
    {"scalar": "signed-mises"},
]
_OF_PLANE = [
    *({"criterion": name} for name in ("findley", "matake", "mwcm", "carpinteri")),
    *({"method": name} for name in ("variance", "chord", "exact", "crossland")),
]
_OF_STRAIN = ("swt", "shear-strain", "principal-strain", "garud", "ellyin")
_USUAL_BROWN_MILLER = 0.3


def shares(lives: Lives, groups: Collection[str] | None = None) -> tuple[int, float, float]:
    """The tests, the share within a factor of 3, and the share over 3 times too long."""
    ratios = np.array([test["ratio"] for test in lives if not groups or test["group"] in groups])
    return len(ratios), float(np.mean(abs(np.log(ratios)) <= np.log(3))), float(np.mean(ratios > 3))


def _cell(lives: Lives, groups: Collection[str] | None = None) -> str:
    _, within, unsafe = shares(lives, groups)
    return f"{within:.0%} / {unsafe:.0%}"


def _name(options: Json, command: str = "damage") -> str:
    return f"`{' '.join([command, *(f'--{k} {v}'.replace('_', '-') for k, v in options.items())])}`"


def _scores(columns: dict[str, Collection[str] | None], rows: dict[str, Lives]) -> str:
    first = next(iter(rows.values()))
    headers = [f"{title} ({shares(first, groups)[0]})" for title, groups in columns.items()]
    cells = [[name, *(_cell(lives, g) for g in columns.values())] for name, lives in rows.items()]
    return table(["Method", *headers], cells)


def _target(
    title: str, method: str, lives: Lives, groups: Collection[str] | None = None
) -> list[object]:
    count, within, unsafe = shares(lives, groups)
    verdict = "met" if within >= 0.85 and unsafe <= 0.05 else "**missed**"
    return [title, method, count, f"{within:.0%}", f"{unsafe:.0%}", verdict]


def _on_7075(laboratory: Laboratory) -> dict[str, Lives]:
    rows = {_name(options): laboratory.zhao(options) for options in _OF_DAMAGE}
    rows |= {_name(options, "plane"): laboratory.zhao(options) for options in _OF_PLANE}
    for what, changes in (
        ("no shear data", {"shear_curve": None, "fatigue_limit": None}),
        ("no group or modulus, so M = 0.1", {"youngs_modulus": None}),
        ("the FKM guideline's M = 0.52", {"mean_stress_sensitivity": 0.52}),
    ):
        rows[f"`invariant` with {what}"] = laboratory.zhao(INVARIANT, changes)
    return rows


def _on_tubes(laboratory: Laboratory) -> dict[str, Lives]:
    def of_all(options: Json, changes: Json | None = None, with_stresses: bool = True) -> Lives:
        by_steel = {
            steel: laboratory.tubes(steel, options, changes or {}, with_stresses)
            for steel in STEELS
        }
        return [test | {"steel": steel} for steel, lives in by_steel.items() for test in lives]

    of_tension = {"shear_strain_life": None, "fatemi_socie_constant": None}
    brown_miller = {"criterion": "brown-miller"}, {"brown_miller_constant": _USUAL_BROWN_MILLER}
    return {
        "`fatemi-socie`": of_all(FATEMI_SOCIE),
        "`fatemi-socie` with the tension curve alone, so S = 1": of_all(FATEMI_SOCIE, of_tension),
        "`fatemi-socie` from the strains alone": of_all(FATEMI_SOCIE, with_stresses=False),
        f"`brown-miller` with S = {_USUAL_BROWN_MILLER}": of_all(*brown_miller),
        **{f"`{name}`": of_all({"criterion": name}) for name in _OF_STRAIN},
    }


def estimates(laboratory: Laboratory) -> str:
    rows = {
        f"7075 tests, `fkm`, {_name(options)}": laboratory.estimated_7075(options)
        for options in (INVARIANT, {})
    }
    for method in ("fkm", "shigley"):
        rows[f"S-N curves of the keyhole steels, `{method}`"] = laboratory.on_stress_curves(method)
    for method in ("uniform", "hardness", "medians"):
        steels = laboratory.estimated_steels(method)
        rows[f"Keyhole tests, `{method}`"] = laboratory.keyhole({"plasticity": "neuber"}, steels)
    cells = []
    for name, lives in rows.items():
        ratios = np.percentile([test["ratio"] for test in lives], [10, 50, 90])
        cells.append(
            [name, len(lives), _cell(lives), *(f"{float(f'{ratio:.2g}'):g}" for ratio in ratios)]
        )
    return table(["Estimate", "Lives", "Score", "Lowest tenth", "Median", "Highest tenth"], cells)


def page(laboratory: Laboratory) -> str:
    alloy, tubes = _on_7075(laboratory), _on_tubes(laboratory)
    biaxial = {_name(o): laboratory.biaxial(o) for o in (INVARIANT, {}, {"scalar": "signed-mises"})}
    wei = {_name(o): laboratory.wei(o) for o in (INVARIANT, {}, {"mean_stress": "swt"})}
    wei[_name({"method": "variance"}, "plane")] = laboratory.wei({"method": "variance"})
    notch_rules = (
        {"plasticity": "neuber"},
        {"plasticity": "neuber", "mean_stress": "morrow"},
        {"plasticity": "glinka"},
    )
    keyhole = {_name(options): laboratory.keyhole(options) for options in notch_rules}
    by_invariants, by_planes = alloy[_name(INVARIANT)], tubes["`fatemi-socie`"]
    unfitted, neuber = (*MEAN_STRESS, *WITH_TORSION), _name(notch_rules[0])
    below_strength = [test for test in by_invariants if not test["static_failure"]]
    targets = [
        _target("7075, mean stress or torsion", "`invariant`", by_invariants, unfitted),
        _target("Of those, below the ultimate strength", "`invariant`", below_strength, unfitted),
        _target("A1050, two normal stresses", "`invariant`", biaxial[_name(INVARIANT)]),
        _target("Steel tubes, combined strains", "`fatemi-socie`", by_planes, COMBINED),
        *(
            _target(
                f"Of those, {steel}",
                "`fatemi-socie`",
                [t for t in by_planes if t["steel"] == steel],
                COMBINED,
            )
            for steel in STEELS
        ),
        _target("Keyholes, variable amplitude", "`--plasticity neuber`", keyhole[neuber]),
    ]
    of_alloy = {
        "Mean stress": MEAN_STRESS,
        "Axial with torsion": WITH_TORSION,
        "Both": unfitted,
        "Torsion": ["torsion"],
    }
    of_tubes = {
        "Combined": COMBINED,
        "Of those, out of phase": ["out_of_phase"],
        "Torsion": ["torsion"],
    }
    return (
        Path(__file__)
        .with_suffix(".md")
        .read_text(encoding="utf-8")
        .format(
            targets=table(["Tests", "Method", "Failures", "Within 3", "Unsafe", "Target"], targets),
            alloy=_scores(of_alloy, alloy),
            biaxial=_scores({"All": None}, biaxial),
            tubes=_scores(of_tubes, tubes),
            wei=_scores({"All": None, "Axial with torsion": ["with torsion"]}, wei),
            keyhole=_scores({"All": None}, keyhole),
            estimates=estimates(laboratory),
        )
    )


def main(folder: Path, output: Path) -> None:
    if not (folder / "zhao_jiang_7075.csv").exists():
        print(f"{folder} does not hold the tests, so {output} stays as it is.", file=sys.stderr)
        return
    warnings.simplefilter("ignore", api.FatigueWarning)
    with tempfile.TemporaryDirectory() as scratch:
        output.write_text(page(Laboratory(folder, Path(scratch))), encoding="utf-8")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
