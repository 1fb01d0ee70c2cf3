"""`material score`, and the fits that go with it."""

from math import sqrt
from pathlib import Path

import numpy as np
import pytest

from tests.methods.low_cycle import metal
from tests.paths import CURVE, STEEL
from tests.random_samples import document
from tests.samples import text, third_party

HEADER = (
    "specimen,group,axial_amplitude_mpa,axial_mean_mpa,shear_amplitude_mpa,phase_deg,cycles,runout"
)
TESTS = f"""{HEADER}
a,tension,200,0,0,0,1e6,0
b,tension,200,100,0,0,1e5,0
c,torsion,0,0,150,0,4e4,0
d,torsion,150,0,100,90,1e6,0
e,tension,100,0,0,0,1e7,1
"""


def life(amplitude):
    return 1e6 * (200 / amplitude) ** 7


@pytest.fixture
def score(fatigue):
    def call(table, *flags, material=STEEL):
        return fatigue(
            "material",
            "score",
            text("tests.csv", table),
            "-m",
            document("m.yaml", material),
            *flags,
        )

    return call


def predicted(ran):
    return [test["predicted_cycles"] for test in ran.json["tests"]]


def test_lives_and_scores_by_hand(score):
    """The ratios of the failures are 1, 2.4, 4.0 and 0.39."""
    ran = score(
        TESTS, "--method", "invariant", "-o", "score.png", "-o", "lives.csv", "-o", "score.html"
    )
    amplitudes = 200, sqrt(200 * 300), 150 * sqrt(3), sqrt(150**2 + 3 * 100**2), 100
    assert predicted(ran) == pytest.approx(list(map(life, amplitudes)), 1e-3)
    keys = "scored_tests", "within_2", "within_3", "unsafe"
    assert [ran.json[key] for key in keys] == [4, 0.25, 0.75, 0.25]
    assert [(one["group"], one["unsafe"]) for one in ran.json["groups"]] == [
        ("tension", 0),
        ("torsion", 0.5),
    ]
    assert ran.codes == []
    assert "predicted_cycles" in Path("lives.csv").read_text()
    assert "Predicted against measured life" in Path("score.html").read_text()


@pytest.mark.parametrize(
    ("flags", "torsion"),
    [
        ((), life(150)),
        (("--scalar", "signed-mises", "--kf", 1.1), life(165 * sqrt(3))),
        (("--pair-rule", "tresca"), life(300)),
        (("--criterion", "findley"), life(240)),
        (("--method", "variance"), life(240)),
    ],
)
def test_any_judge_can_be_scored(score, flags, torsion):
    material = STEEL | {
        "shear_curve": CURVE | {"stress": 125},
        "fatigue_limit": {"normal": 200, "shear": 125},
    }
    assert predicted(
        score(TESTS, "--only", "specimen=c", *flags, material=material)
    ) == pytest.approx([torsion], 1e-4)


@pytest.mark.parametrize(
    "table",
    [
        "Sa,Sm,N\n200,100,1e5",
        "Smax [MPa];R;Cycles to failure\n300;-0,3333333333;100000",
        "Stress range,R,Life\n400,-0.3333333333,1e5",
        "max stress (ksi),min stress (ksi),Nf\n43.51132,-14.50377,1e5",
        "bending_amplitude_kPa,bending_mean_kPa,cycles\n2e5,1e5,1e5",
    ],
)
def test_the_usual_ways_to_state_a_cycle(score, table):
    assert predicted(score(table, "--mean-stress", "swt")) == pytest.approx([life(sqrt(6e4))], 1e-5)


def test_two_frequencies_give_a_life_in_axial_cycles(score):
    table = "axial amplitude,shear amplitude,shear frequency ratio,cycles\n0,100,4,1\n0,100,0.5,1"
    expected = life(100 * sqrt(3)) * np.array([1 / 4, 2])
    assert predicted(score(table, "--method", "invariant")) == pytest.approx(expected)


@pytest.mark.parametrize("with_stress", [False, True])
@pytest.mark.parametrize("criterion", ["fatemi-socie", "swt", "garud"])
def test_strains_in_tension_have_the_life_of_their_curve(score, criterion, with_stress):
    stress, strain, _ = metal.tip_at(2000)
    table = f"strain amplitude [%],cycles\n{100 * strain},2000"
    if with_stress:
        table = f"strain amplitude,stress amplitude,cycles\n{strain},{stress},2000"
    ran = score(table, "--criterion", criterion, material=metal.MATERIAL)
    assert predicted(ran) == pytest.approx([2000], 0.01)


def test_an_endless_life_is_unsafe_and_a_static_failure_is_named(score):
    material = STEEL | {"curve": CURVE | {"knee": "original"}}
    ran = score("Sa,cycles,runout\n150,1e6,0\n950,10,0", material=material)
    endless, broken = ran.json["tests"]
    assert (endless["predicted_cycles"], endless["infinite_life"], ran.json["unsafe"]) == (
        None,
        True,
        0.5,
    )
    assert (broken["static_failure"], ran.codes) == (True, ["short-life"])


@pytest.mark.parametrize(
    ("table", "flags", "words"),
    [
        ("stress,cycles\n200,1e5", (), ["no column holds an amplitude"]),
        ("Smax,cycles\n200,1e5", (), ["given by its maximum"]),
        ("Sa,Sm,cycles\n200,0,1e5\n200,,1e5", (), ["line 3", "empty"]),
        ("Sa [kN],cycles\n200,1e5", (), ['"kN" is no known unit']),
        ("Sa,cycles\n2e8,1e5", (), ["line 2", "--unit"]),
        ("strain amplitude,cycles\n0.5,1e5", (), ["line 2", "[%]"]),
        ("Sa,phase [rad],cycles\n200,1,1e5", (), ["degrees"]),
        ("material,Sa,cycles\nA,200,1e5\nB,200,1e5", (), ["several materials"]),
        (f"{TESTS}Total,,650,100,250,90,12140000,1\nZ,,1,0,0,0,1,0", (), ["line 7", "sum up"]),
        (TESTS, ("--pair-rule", "range"), ["line 5", "not in phase"]),
        (TESTS, ("--only", "group=torsoin"), ["torsion"]),
        (TESTS, ("--criterion", "findley", "--mean-stress", "swt"), ["--mean-stress"]),
        (TESTS, ("--criterion", "dang-van"), ["--criterion", "no finite life"]),
        (TESTS, ("--plasticity", "solver"), ["no strain"]),
    ],
)
def test_what_cannot_be_scored_is_refused(score, table, flags, words):
    assert score(table, *flags).refused(*words)


def test_a_column_that_is_not_understood_is_named(score):
    ran = score("Sa,preload,cycles,runout\n200,50,1e5,0")
    assert (ran.codes, "preload" in ran.err) == (["unused-column"], True)


def test_the_invariant_method_on_7075(fatigue):
    """Zhao and Jiang's tests with a mean or with torsion, where the part does not break at once."""
    tests, material = (
        third_party(f"zhao_jiang_7075.{kind}", "validation") for kind in ("csv", "yaml")
    )
    ran = fatigue(
        "material", "score", tests, "-m", material, "--method", "invariant", "--min-cycles", 1000
    )
    scored = [t for t in ran.json["tests"] if t["group"] not in ("axial_reversed", "torsion")]
    ratios = np.array([t["ratio"] for t in scored if not t["runout"] and not t["static_failure"]])
    assert len(ratios) == 63
    assert np.mean(abs(np.log(ratios)) <= np.log(3)) >= 0.85
    assert np.mean(ratios > 3) <= 0.05


LIVES = np.geomspace(100, 1e6, 9)


def test_one_table_gives_both_stress_curves(fatigue):
    rows = [f"{200 * (1e6 / n) ** (1 / 7)},0,0,{n}" for n in LIVES]
    rows += [f"0,0,{120 * (1e6 / n) ** (1 / 9)},{n}" for n in LIVES]
    rows += ["200,150,0,100", "200,0,100,100"]
    table = text(
        "tests.csv", "\n".join(["axial amplitude,axial mean,shear amplitude,cycles", *rows])
    )
    material = fatigue("material", "fit", table, "--curve", "normal,shear", "-o", "fit.png").json[
        "material"
    ]
    for key, stress, slope in (("curve", 200, 7), ("shear_curve", 120, 9)):
        curve = material[key]
        assert curve["slope"] == pytest.approx(slope, 1e-4)
        assert curve["stress"] * (curve["cycles"] / 1e6) ** (1 / slope) == pytest.approx(
            stress, 1e-4
        )


def test_a_shear_curve_is_added_to_a_material_in_its_own_unit(fatigue):
    rows = (f"{120 * (1e6 / n) ** (1 / 9)},{n}" for n in LIVES)
    table = text("torsion.csv", "\n".join(["shear amplitude [MPa],cycles", *rows]))
    assert "--curve shear" in fatigue("material", "fit", table).err
    material = fatigue("material", "fit", table, "--curve", "shear", "-m", "7075-T6-sheet").json[
        "material"
    ]
    curve = material["shear_curve"]
    assert (material["unit"], material["curve"]["type"]) == ("ksi", "handbook")
    assert 6.894757 * curve["stress"] * (curve["cycles"] / 1e6) ** (1 / 9) == pytest.approx(
        120, 1e-4
    )


def strain_tests(with_stress=True):
    rows = [(metal.tip_at(n)[1], metal.tip_at(n)[0], n) for n in LIVES]
    lines = [f"{e},{s},{n}" if with_stress else f"{e},{n}" for e, s, n in rows]
    header = (
        "strain amplitude,stress amplitude,cycles" if with_stress else "strain amplitude,cycles"
    )
    return text("strains.csv", "\n".join([header, *lines]))


@pytest.mark.parametrize("with_stress", [True, False])
def test_strain_life_constants_come_back(fatigue, with_stress):
    ran = fatigue(
        "material", "fit", strain_tests(with_stress), "--youngs-modulus", metal.E, "-o", "fit.html"
    )
    assert ran.json["material"]["strain_life"] == pytest.approx(metal.MATERIAL["strain_life"], 1e-3)
    assert ("weak-fit" in ran.codes) != with_stress


def test_the_cyclic_curve_comes_back(fatigue):
    flags = "--curve", "cyclic", "--youngs-modulus", metal.E, "-o", "fit.png"
    curve = fatigue("material", "fit", strain_tests(), *flags).json["material"]["cyclic_curve"]
    assert curve == pytest.approx({"strength": metal.K, "exponent": metal.N}, 1e-4)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), ["--youngs-modulus"]),
        (("--youngs-modulus", 200), ["above the elastic line"]),
        (("--curve", "shear"), ["no test in fully reversed torsion"]),
        (("--youngs-modulus", 2e5, "--min-cycles", 2e5), ["2 failures"]),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused(fatigue, flags, words):
    assert fatigue("material", "fit", strain_tests(), *flags).refused(*words)


def test_a_shear_strain_fit_agrees_with_an_independent_one(fatigue):
    """The constants that come with the tests on SAE 1045 were fitted by other code."""
    tests = third_party("strain_tubes.csv", "validation")
    flags = "--youngs-modulus", 202000, "--poisson-ratio", 0.2785, "--yield-strength", 310
    curves = "--curve", "strain-life,shear-strain-life", "--only", "material=SAE1045"
    material = fatigue("material", "fit", tests, *curves, *flags).json["material"]
    assert list(material["shear_strain_life"].values()) == pytest.approx(
        [500.5, -0.09528, 0.4641, -0.4576], 1e-3
    )
    assert material["fatemi_socie_constant"] == pytest.approx(0.45, abs=0.005)
