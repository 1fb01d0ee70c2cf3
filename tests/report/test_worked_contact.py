"""The worked case of each subcommand of `contact` leads a checker to the reported value."""

import json

import numpy as np
import pytest

from tests.report.checker import reported
from tests.samples import ROOT, text

CASE = ROOT / "configs/fretting.yaml"
SPHERE = {"geometry": "sphere", "radius": 25, "normal_load": 20, "friction": 1.2}
STEEL_PAD = {"name": "pad steel", "youngs_modulus": 210000, "poisson_ratio": 0.3}


def case(**stated):
    return text("case.yaml", json.dumps({"material": "Al4Cu", "bulk_amplitude": 40} | stated))


def one_campaign():
    rows = [(80, 3e6), (90, 1.6e6), (100, 1.1e6), (110, 5e5), (125, 3e5)]
    lines = (f"cylinder,Al4Cu,50,0.75,157,0.45,{bulk},{cycles}" for bulk, cycles in rows)
    header = (
        "geometry,material,radius,friction,peak_pressure,tangential_ratio,bulk_amplitude,cycles"
    )
    return text("tests.csv", "\n".join([header, *lines]))


@pytest.mark.parametrize("geometry", ["cylinder", "sphere"])
@pytest.mark.parametrize("ratio", [0.3, 0.9, 1.2])
def test_the_stress_at_the_edge_is_worked_for_unlike_bodies(fatigue, geometry, ratio):
    stated = {"geometry": geometry, "tangential_ratio": ratio, "pad_material": STEEL_PAD}
    file = case(**SPHERE | stated, bulk_mean=15)
    result, page = reported(fatigue, "contact", "stress", file, "--tractions", "closed-form")
    assert page.recalculated()["Se"] == pytest.approx(result["tests"][0]["hot_spot_max"], rel=1e-4)
    assert "pad steel" in page.text


def test_numerical_tractions_are_not_passed_off_as_worked(fatigue):
    _, page = reported(fatigue, "contact", "stress", CASE, "--tractions", "numerical")
    assert page.recalculated()["p0"] == pytest.approx(157, rel=1e-5)
    assert "no formula gives this last stress" in page.text


def test_of_several_contacts_the_worst_is_worked(fatigue):
    result, page = reported(fatigue, "contact", "stress", one_campaign())
    assert page.recalculated()["Sb"] == 125
    assert len(page.rows("Friction")) == len(result["tests"])


@pytest.mark.parametrize("method", ["recommended", "point", "gradient", "line", "area"])
def test_each_method_of_life_is_worked(fatigue, method):
    result, page = reported(fatigue, "contact", "life", CASE, "--method", method)
    life = result["tests"][0]["predicted_cycles"]
    assert page.recalculated()["N"] == pytest.approx(life, rel=1e-3)


@pytest.mark.parametrize("method", ["recommended", "gradient", "line"])
def test_a_cross_validated_life_is_worked_with_the_law_of_the_other_tests(fatigue, method):
    options = ("--cross-validate", "--method", method)
    result, page = reported(fatigue, "contact", "life", one_campaign(), *options)
    lives = [test["predicted_cycles"] or -np.inf for test in result["tests"]]
    assert max(page.recalculated()["N"], 0) == pytest.approx(max(min(lives), 0), rel=1e-3)


@pytest.mark.parametrize("method", ["recommended", "area"])
def test_a_fit_follows_from_its_table(fatigue, method):
    _, page = reported(fatigue, "contact", "calibrate", one_campaign(), "--method", method)
    values, in_logs = page.recalculated(), method == "recommended"
    keys = ("x = ln S", "y = ln N") if in_logs else ("x, MPa", "y, cycles")
    x, y = ([float(row[key]) for row in page.rows(*keys)] for key in keys)
    slope = -values["k"] if in_logs else values["A"]
    assert slope == pytest.approx(np.polyfit(x, y, 1)[0], rel=1e-3)


@pytest.mark.parametrize(
    ("method", "symbol"), [("path", "mean"), ("point", "angle"), ("direction", "angle")]
)
def test_each_method_of_angle_is_worked(fatigue, method, symbol):
    result, page = reported(fatigue, "contact", "angle", CASE, "--method", method)
    assert page.recalculated()[symbol] == pytest.approx(result["tests"][0]["angle"], abs=1e-3)


def test_a_life_and_an_angle_are_worked_at_the_hot_spot_of_an_export(fatigue):
    assert fatigue("contact", "stress", CASE, "-o", "field.h5").status == 0
    result, page = reported(fatigue, "contact", "life", "field.h5", "-m", "Al4Cu")
    life = result["tests"][0]["predicted_cycles"]
    assert page.recalculated()["N"] == pytest.approx(life, rel=1e-3)
    result, page = reported(fatigue, "contact", "angle", "field.h5", "-m", "Al4Cu")
    assert page.recalculated()["mean"] == pytest.approx(result["tests"][0]["angle"], abs=1e-3)
