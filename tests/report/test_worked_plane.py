"""The worked point of `plane` leads a checker to the reported usage or damage."""

import json
import math

import numpy as np
import pytest

from fatigue_cli.methods.low_cycle import STRAIN_CRITERIA
from fatigue_cli.methods.plane.counting import METHODS
from fatigue_cli.methods.plane.criteria import CRITERIA
from tests.report.checker import number, reported
from tests.samples import ROOT, plain_hdf5, spectrum, text

AL4CU, ALLOY = ROOT / "configs/al4cu.yaml", ROOT / "configs/notch-alloy.yaml"
NOMINAL = ("plane", "--bending", 140, "--torsion", 50, "--phase", 60, "--bending-mean", 30)
LINE = {"type": "basquin", "measure": "amplitude", "cycles": 1e6}


def with_knees(knee):
    material = {
        "ultimate_strength": 900,
        "fatigue_limit": {"normal": 200, "shear": 125},
        "curve": LINE | {"stress": 200, "slope": 6, "knee": knee, "knee_cycles": 2e6},
        "shear_curve": LINE | {"stress": 125, "slope": 8, "knee": knee, "knee_cycles": 2e6},
    }
    return text("knees.yaml", json.dumps(material))


def history(size=60, samples=80):
    stresses = size * np.random.default_rng(3).normal(size=(samples, 3))
    return text("gauge.csv", "sxx,syy,sxy\n" + "\n".join(",".join(map(str, s)) for s in stresses))


@pytest.mark.parametrize("name", CRITERIA)
def test_each_criterion_is_worked_to_its_usage(fatigue, name):
    factors = ("--kf", 1.2, "--surface-factor", 0.9)
    result, page = reported(fatigue, *NOMINAL, *factors, "-m", AL4CU, "--criterion", name)
    page.recalculated()
    (usage,) = [row for table in page.tables for row in table if row[0] == "Usage"]
    assert float(usage[3]) == pytest.approx(result["max_usage"], rel=1e-5)


def test_matake_in_bending_shows_half_the_stress_on_its_plane(fatigue):
    _, page = reported(fatigue, "plane", "--bending", 150, "-m", AL4CU, "--criterion", "matake")
    values = page.recalculated()
    assert (values["Ta"], values["Sn,max"]) == pytest.approx((75, 75), rel=1e-4)
    assert values["N"] == pytest.approx(1e7 * (124 / 150) ** 11.9, rel=1e-3)


@pytest.mark.parametrize("name", ["matake", "findley", "carpinteri", "mwcm"])
@pytest.mark.parametrize("knee", [None, "haibach", "original"])
@pytest.mark.parametrize("kf", [1, 1.8])
def test_a_life_by_a_criterion_is_worked_on_any_curve(fatigue, name, knee, kf):
    options = ("-m", with_knees(knee) if knee else AL4CU, "--kf", kf, "--repeats", 1e5)
    result, page = reported(fatigue, *NOMINAL, *options, "--criterion", name)
    assert page.recalculated()["De"] == pytest.approx(result["max_damage"], rel=1e-3, abs=0)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("curve", ["mwcm", "shear"])
@pytest.mark.parametrize("knee", [None, "haibach", "original"])
def test_each_counting_method_is_worked_to_its_damage(fatigue, name, curve, knee):
    options = ("-m", with_knees(knee) if knee else ALLOY, "--curve", curve, "--repeats", 500)
    result, page = reported(fatigue, "plane", history(), *options, "--method", name)
    assert result["max_damage"] > 0
    assert page.recalculated()["De"] == pytest.approx(result["max_damage"], rel=1e-3)


def test_the_listed_cycles_lie_on_the_shear_curve(fatigue):
    options = ("-m", ALLOY, "--curve", "shear", "--method", "chord")
    result, page = reported(fatigue, "plane", history(samples=12), *options)
    cycles = page.rows("Count", "Amplitude, MPa")
    damage = sum(float(c["Count"]) * (float(c["Amplitude, MPa"]) / 105) ** 9 / 1e7 for c in cycles)
    assert damage == pytest.approx(result["max_damage"], rel=1e-3)


@pytest.mark.parametrize("name", STRAIN_CRITERIA)
@pytest.mark.parametrize("own_curves", [False, True])
def test_each_strain_criterion_is_worked_to_its_damage(fatigue, name, own_curves):
    more = """
shear_strain_life:
  {strength: 650, strength_exponent: -0.1, ductility: 0.4, ductility_exponent: -0.7}
plastic_work: {coefficient: 600, exponent: -0.8}
total_energy: {coefficient: 300, exponent: -0.6, limit: 0.2}
"""
    material = text("alloy.yaml", ALLOY.read_text() + (more if own_curves else ""))
    options = ("-m", material, "--criterion", name, "--repeats", 20, "--surface-factor", 0.9)
    result, page = reported(fatigue, "plane", history(150, 40), *options)
    assert result["max_damage"] > 0
    assert page.recalculated()["De"] == pytest.approx(result["max_damage"], rel=1e-3)


def regions_and_events():
    tensors = 60 * np.random.default_rng(1).normal(size=(2, 4, 6))
    loads = spectrum(
        material=str(ALLOY),
        life={"blocks": 3, "scatter_factor": 4},
        load_cases={"a": {"step": 1}, "b": {"step": 2}, "off": "zero"},
        cycles=[{"between": ["a", "b"], "count": 1000}, {"between": ["a", "off"], "count": 1e6}],
        regions=[{"name": "lug", "where": "ids:2-3", "material": str(AL4CU), "kf": 1.3}],
    )
    return "plane", plain_hdf5(tensors), "-s", loads


@pytest.mark.parametrize("way", [(), ("--method", "exact"), ("--criterion", "findley,matake")])
def test_the_events_of_a_spectrum_add_up_at_the_worst_point(fatigue, way):
    result, page = reported(fatigue, *regions_and_events(), *way)
    assert page.recalculated()["D"] == pytest.approx(result["max_damage"], rel=1e-4)
    for words in ("3 blocks of 1 sub-block", "scatter factor of 4", "Nowell", "None is stated"):
        assert words in page.text


@pytest.mark.parametrize("point", [0, 2])
def test_an_explained_point_is_worked_with_its_own_material(fatigue, point):
    result, page = reported(fatigue, *regions_and_events(), "--explain", point)
    values = page.recalculated()
    assert values["f0"] == (124 if point == 2 else 175)
    assert values["D"] == pytest.approx(result["explain"]["methods"][0]["damage"], rel=1e-4)


def test_the_listed_tensors_resolve_to_the_stresses_on_the_plane(fatigue):
    _, page = reported(fatigue, *regions_and_events())
    n, m = (
        np.array(page.text.split(f"{name} = (")[1].split(")")[0].split(","), float)
        for name in ("normal n", "direction m")
    )
    shears = []
    for row in page.rows("sxx", "T along"):
        tensor = [[float(row["s" + "".join(sorted(i + j))]) for j in "xyz"] for i in "xyz"]
        assert n @ tensor @ n == pytest.approx(float(row["Sn"]), abs=0.03)
        shears.append(m @ tensor @ n)
    assert np.ptp(shears) / 2 == pytest.approx(page.recalculated()["T"], abs=0.03)


def test_an_unlimited_life_shows_the_cut_off_that_gives_it(fatigue):
    options = ("-m", with_knees("original"), "--method", "variance", "--curve", "shear")
    result, page = reported(fatigue, "plane", "--torsion", 80, *options)
    values = page.recalculated()
    assert result["life"]["infinite"]
    assert (values["T"], values["Ses"]) == pytest.approx((80, 125 * 0.5 ** (1 / 8)), rel=1e-5)
    assert number(page.rows("Count")[0]["Life N, cycles"]) == values["N"] == math.inf
    assert "no cycle does damage" in page.text


@pytest.mark.parametrize(
    "way",
    [
        *(("--criterion", name) for name in ("mwcm", "findley", "crossland")),
        *(("--method", name) for name in ("variance", "crossland")),
    ],
)
@pytest.mark.parametrize("steady", [0, 50])
def test_a_stress_that_does_not_vary_is_worked_too(fatigue, way, steady):
    options = ("--bending", 0, "--bending-mean", steady, "-m", ALLOY)
    result, page = reported(fatigue, "plane", *options, *way)
    values = page.recalculated()
    assert values.get("U", 0) == pytest.approx(result.get("max_usage", 0), abs=1e-5)
    assert values.get("N", math.inf) == math.inf
