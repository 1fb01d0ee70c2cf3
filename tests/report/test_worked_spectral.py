"""The worked point of `spectral` leads a checker to the reported life."""

import json
import math

import numpy as np
import pytest

from fatigue_cli.methods.spectral import CORRECTIONS, METHODS
from tests.report.checker import reported
from tests.report.results import STEEL
from tests.samples import ROOT, plain_hdf5, text

PSD = ("spectral", ROOT / "configs/stress-psd.csv", "--interpolation", "log-log")


def steel(**curve):
    return text("steel.yaml", json.dumps(STEEL | {"curve": STEEL["curve"] | curve}))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("curve", [{}, {"knee": "original", "knee_cycles": 1e7}])
def test_each_method_is_worked_to_its_damage(fatigue, method, curve):
    result, page = reported(
        fatigue, *PSD, "-m", steel(**curve), "--method", method, "--duration", 3e4
    )
    values = page.recalculated()
    assert values["d"] == pytest.approx(result["damage_per_second"], rel=3e-3)
    assert values["D"] == pytest.approx(result["max_damage"], rel=1e-4)


def test_a_flat_band_is_worked_to_the_formula_of_miles(fatigue):
    table = text("flat.csv", "f,G\n10,50\n30,50\n")
    _, page = reported(fatigue, "spectral", table, "-m", steel(), "--method", "narrow-band")
    variance, crossings = 50 * 20, math.sqrt((30**3 - 10**3) / 3 / 20)
    damage = crossings * (2 * variance) ** 2 * math.gamma(3) / (1e6 * 200**4)
    assert page.recalculated()["d"] == pytest.approx(damage, rel=1e-4)
    assert [list(row.values()) for row in page.rows("MPa²/Hz")] == [["10", "50"], ["30", "50"]]
    assert "None was asked for, and none is given. No required life is stated" in page.text


@pytest.mark.parametrize("width", [5, 0.5, 0.01, 1e-4])
def test_a_narrow_band_has_digits_enough_for_dirlik(fatigue, width):
    table = text("line.csv", f"f,G\n50,{900 / width}\n{50 + width},{900 / width}\n")
    result, page = reported(fatigue, "spectral", table, "-m", steel())
    assert page.recalculated()["d"] == pytest.approx(result["damage_per_second"], rel=1e-3)


def test_the_bands_of_a_bent_curve_lie_on_it_and_hold_rayleigh_s_cycles(fatigue):
    material = steel(knee="haibach", knee_cycles=1e7)
    result, page = reported(fatigue, *PSD, "-m", material, "--method", "narrow-band")
    knee, damage = 200 * 0.1**0.25, 0
    for band in page.rows("From, MPa"):
        low, high, amplitude = (float(band[f"{key}, MPa"]) for key in ("From", "To", "Amplitude"))
        above_low, above_high = np.exp(-((np.array([low, high]) / result["rms"]) ** 2) / 2)
        life = 1e7 * (knee / amplitude) ** (4 if amplitude > knee else 7)
        assert low < amplitude < high
        damage += result["crossing_rate"] * (above_low - above_high) / life
    assert damage == pytest.approx(result["damage_per_second"], rel=3e-3)


@pytest.mark.parametrize("rule", ["handbook", "goodman", "gerber", "swt", "fkm", "swt-fkm", "none"])
@pytest.mark.parametrize("mean", [80, -40])
def test_a_mean_and_the_factors_are_worked(fatigue, rule, mean):
    material = text("m.yaml", json.dumps(STEEL | {"mean_stress_sensitivity": 0.3}))
    options = ("--mean", mean, "--mean-stress", rule, "--kf", 1.3, "--surface-factor", 0.8)
    result, page = reported(fatigue, *PSD, "-m", material, *options)
    assert page.recalculated()["d"] == pytest.approx(result["damage_per_second"], rel=3e-3)


@pytest.mark.parametrize("correction", CORRECTIONS)
@pytest.mark.parametrize("curve", [{}, {"knee": "haibach", "knee_cycles": 1e7}])
def test_a_correction_is_worked(fatigue, correction, curve):
    options = ("--kurtosis", 4, "--correction", correction, "--peaks", 5000)
    result, page = reported(fatigue, *PSD, "-m", steel(**curve), *options)
    assert page.recalculated()["d"] == pytest.approx(result["damage_per_second"], rel=3e-3)


def test_a_signal_is_named_with_its_length(fatigue):
    values = 60 * np.random.default_rng(0).normal(size=2000)
    rows = "\n".join(f"{k / 100},{value}" for k, value in enumerate(values))
    signal = text("gauge.csv", f"time,S\n{rows}")
    result, page = reported(fatigue, "spectral", signal, "-m", steel(), "--peaks", 5000)
    assert page.recalculated()["life"] == pytest.approx(result["life_seconds"], rel=1e-4)
    assert '"S" of gauge.csv, 20 s long' in page.text


@pytest.mark.parametrize("reduction", ["von-mises", "max-variance"])
def test_a_map_is_worked_at_its_worst_point_with_that_point_s_material(fatigue, reduction):
    text("load.csv", "f,push\n10,5\n30,5\n")
    loads = {
        "material": STEEL,
        "duration": 1e6,
        "psd": "load.csv",
        "loads": {"push": {"step": 1, "load": 10, "unit": "N"}},
        "regions": [
            {"where": "ids:1", "material": str(ROOT / "configs/notch-alloy.yaml"), "kf": 3}
        ],
    }
    export = plain_hdf5(np.array([[[30, 5, 0, 10, 0, 0], [25, 0, 0, 15, 0, 0]]], float))
    options = ("-s", text("loads.yaml", json.dumps(loads)), "--reduction", reduction)
    result, page = reported(fatigue, "spectral", export, *options)
    values = page.recalculated()
    assert (values["Kf"], values["k"]) == (3, 9)
    assert values["D"] == pytest.approx(result["max_damage"], rel=1e-4)
    assert page.rows("Drives")[0]["RMS"] == "10 N"


def test_a_stress_far_below_the_cut_off_has_an_unlimited_life(fatigue):
    material = steel(knee="original", knee_cycles=1e7)
    result, page = reported(fatigue, *PSD, "-m", material, "--scale", 0.01, "--duration", 1e6)
    assert result["infinite_life"]
    assert page.recalculated()["life"] == math.inf
