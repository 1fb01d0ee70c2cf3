"""The life of a crack, summed by hand from its page."""

import json
import math

import numpy as np
import pytest

from tests.report.checker import reported
from tests.samples import ROOT, plain_hdf5, spectrum, text, uniaxial

PARIS = {"c": 1e-11, "m": 3, "units": {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}}
GEOMETRIES = [
    {"type": "centre", "width": 40},
    {"type": "edge", "width": 40},
    {"type": "hole", "radius": 3},
    {"type": "hole", "radius": 3, "cracks": 2, "width": 60},
    {"type": "exponential", "excess": 2, "decay": 1.1, "power": 0.5},
    {"type": "table", "points": [[0, 1.5], [1.05, 1.2], [12, 1.4]]},
]


def crack(**changes):
    content = {
        "growth": PARIS,
        "crack": {"initial": 1, "final": 10},
        "geometry": 1.12,
        "load": {"maximum": 100, "minimum": 0},
    }
    return "crack", text("crack.yaml", json.dumps(content | changes))


def summed(page):
    """From nothing but the sizes, Y and the range of each stretch."""
    values, life = page.recalculated(), 0
    for row in page.rows("dSe, MPa")[:-1]:
        start, end, y, stress = (float(row[k]) for k in ("a1, mm", "a2, mm", "Y", "dSe, MPa"))
        power = 1 - values["m"] / 2
        per_size = values["C"] * (y * stress * math.sqrt(math.pi)) ** values["m"]
        life += (end**power - start**power) / (power * per_size)
    return life


def test_a_constant_load_is_worked_to_the_integral_of_paris(fatigue):
    _, page = reported(fatigue, *crack(growth=PARIS | {"source": "Report 12, table 3"}))
    life = 2 * (0.001**-0.5 - 0.01**-0.5) / (1e-11 * (112 * math.sqrt(math.pi)) ** 3)
    assert summed(page) == pytest.approx(life, rel=1e-4)
    assert float(page.rows("dSe, MPa")[-1]["Cycles by hand"]) == pytest.approx(life, rel=1e-3)
    for words in ("Report 12, table 3", "from 0 to 100 MPa", "No required life is stated"):
        assert words in page.text


@pytest.mark.parametrize("geometry", GEOMETRIES)
@pytest.mark.parametrize("units", [{}, {"stress": "ksi", "length": "in"}])
def test_each_geometry_is_worked_in_any_unit(fatigue, geometry, units):
    load = {"maximum": 10, "minimum": -2}
    result, page = reported(fatigue, *crack(geometry=geometry, units=units, load=load))
    assert summed(page) == pytest.approx(result["cycles"], rel=0.01)


def test_a_retarded_life_is_summed_without_its_retardation_and_says_so(fatigue):
    result, page = reported(fatigue, "crack", ROOT / "configs/crack.yaml")
    assert summed(page) == pytest.approx(result["unretarded_cycles"], rel=0.01)
    assert page.recalculated()["Kmax"] == pytest.approx(60 * math.sqrt(1000), rel=1e-3)
    assert f"{result['cycles'] / result['unretarded_cycles']:.4g} times this" in page.text
    assert "Source: None is stated." in page.text


def test_a_random_load_is_summed_from_bands_of_range(fatigue):
    result, page = reported(fatigue, "crack", ROOT / "configs/crack-random.yaml", "--peaks", 20000)
    bands = page.rows("dS from, MPa")
    mean_cube = sum(float(b["Share of the cycles, n"]) * float(b["dS, MPa"]) ** 3 for b in bands)
    assert page.recalculated()["dSe"] == pytest.approx(mean_cube ** (1 / 3), rel=1e-3)
    assert summed(page) == pytest.approx(result["unretarded_cycles"], rel=0.01)


def test_a_signal_is_summed(fatigue):
    values = 30 * np.random.default_rng(0).normal(size=300) + 40
    load = {"signal": text("gauge.csv", "S\n" + "\n".join(map(str, values)))}
    result, page = reported(fatigue, *crack(load=load, growth=PARIS | {"threshold": 3}))
    assert summed(page) == pytest.approx(result["cycles"], rel=0.01)


def test_a_crack_at_a_point_shows_its_spectrum(fatigue):
    export = plain_hdf5(uniaxial([120.0], [20.0]))
    load = {"spectrum": spectrum(name="loads.yaml"), "exports": export, "point": 0}
    result, page = reported(fatigue, *crack(load=load), "--kf", 1.5)
    assert page.recalculated()["dS"] == 150
    assert summed(page) == pytest.approx(result["cycles"], rel=1e-3)
    assert page.rows("Between")[0]["Between"] == "a / b"


def test_a_crack_that_never_grows_is_held_against_the_threshold(fatigue):
    result, page = reported(fatigue, *crack(growth=PARIS | {"threshold": 7}))
    values = page.recalculated()
    assert result["infinite_life"]
    assert values["dK"] == pytest.approx(112 * math.sqrt(math.pi), rel=1e-5)
    assert values["dKth"] == pytest.approx(7 * math.sqrt(1000), rel=1e-5)
    assert "dK is not above the threshold" in page.text
