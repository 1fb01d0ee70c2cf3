from math import gamma
from pathlib import Path

import numpy as np
import pytest
import rainflow
from scipy.integrate import quad

from fatigue_cli.methods.spectral import CORRECTIONS, METHODS
from fatigue_cli.methods.spectral.simulation import Process
from tests.random_samples import (
    BIMODAL,
    FLIFE_LIVES,
    FLIFE_METHODS,
    HERTZ,
    bands,
    document,
    steel,
    table,
)
from tests.reference import SHEET
from tests.samples import text, third_party_signal

QUICK = ("--peaks", 1)


def psd_file(stated="10-300:30", header="f,psd", factor=1.0):
    return table("psd.csv", header, HERTZ, factor * bands(stated).density)


def signal_file(shape=lambda x: x, header="time,stress"):
    process = Process.of(BIMODAL, seed=5)
    signal = shape(process.signal(0))
    return table(
        "gauge.csv", header, np.arange(len(signal)) * process.seconds / len(signal), signal
    )


@pytest.mark.parametrize(("stated", "b", "constant", "lives"), FLIFE_LIVES)
def test_the_methods_stand_side_by_side_or_alone(fatigue, stated, b, constant, lives):
    command = "spectral", psd_file(stated), "-m", steel(b, constant)
    found = fatigue(*command).json
    listed = {row["method"]: row["life_seconds"] for row in found["methods"]}
    assert tuple(listed) == METHODS
    assert [listed[name] for name in FLIFE_METHODS] == pytest.approx(lives, rel=1e-5)
    assert found["life_seconds"] == listed["dirlik"] == 1 / found["damage_per_second"]
    alone = fatigue(*command, "--method", "Zhao-Baker").json
    assert [row["life_seconds"] for row in alone["methods"]] == [alone["life_seconds"]]
    assert alone["life_seconds"] == listed["zhao-baker"]


@pytest.mark.parametrize(
    ("header", "factor", "flags"),
    [
        ("Frequency [Hz],S [Pa^2/Hz]", 1e12, ()),
        ("f,S (ksi²/Hz)", 6.894757**-2, ()),
        ("f,S [(N/mm2)^2/Hz]", 1, ("--stress-unit", "MPa")),
        ("f,psd", 1e6, ("--stress-unit", "kPa")),
        ("f,a [g^2/Hz]", 0.04, ("--scale", 5)),
        ("", 0.25, ("--kf", 2)),
    ],
)
def test_units_and_scales_give_one_life(fatigue, header, factor, flags):
    text("psd.csv", header + "\n" + Path(psd_file(header="", factor=factor)).read_text())
    found = fatigue("spectral", "psd.csv", "-m", steel(), *flags).json
    assert found["life_seconds"] == pytest.approx(22535.71, rel=1e-6)


def test_breakpoints_are_joined_as_stated_and_a_silent_choice_draws_a_warning(fatigue):
    strong = steel(yield_strength=500, ultimate_strength=600)
    command = "spectral", text("spec.csv", "f,g\n10,100\n100,1\n"), "-m", strong
    linear, log_log = fatigue(*command).json, fatigue(*command, "--interpolation", "log-log").json
    assert (linear["rms"] ** 2, log_log["rms"] ** 2) == pytest.approx((4545, 900))
    assert ("log-log" in linear["warnings"][0], log_log["warnings"]) == (True, [])


@pytest.mark.parametrize("mean", [0, 60])
def test_a_handbook_curve_is_integrated_with_its_mean(fatigue, mean):
    curve = SHEET["curve"] | {"c": 10, "stress_ratios": [-1, 0.99]}
    material = document("sheet.yaml", SHEET | {"curve": curve})
    flags = "--method", "narrow-band", "--mean", mean
    found = fatigue("spectral", psd_file("10-300:8"), "-m", material, *flags).json

    def damage(amplitude):
        high, rms = (mean + amplitude) / 6.894757, found["rms"]
        excess = max(high * (2 * amplitude / (mean + amplitude)) ** curve["exponent"] - 10, 0)
        density = amplitude / rms**2 * np.exp(-(amplitude**2) / (2 * rms**2))
        return density * excess ** curve["b"] / 10 ** curve["a"]

    exact = found["crossing_rate"] * quad(damage, 1e-9, 600, epsabs=0)[0]
    assert found["damage_per_second"] == pytest.approx(exact, rel=1e-3)


def test_far_below_a_fatigue_limit_the_life_has_no_end(fatigue):
    material = document("sheet.yaml", SHEET | {"curve": SHEET["curve"] | {"c": 30}})
    command = "spectral", psd_file("95-105:0.01"), "-m", material
    found = fatigue(*command, "--kurtosis", 3.5, *QUICK).json
    assert (found["life_seconds"], found["infinite_life"]) == (None, True)
    assert "unlimited" in fatigue(*command, "--format", "table").out


def test_the_simulation_checks_a_narrow_band_and_repeats_on_any_threads(fatigue):
    command = "spectral", psd_file("95-105:1000"), "-m", steel(), "--simulate", *QUICK
    one, two = (fatigue(*command, "--threads", n).json["simulation"] for n in (1, 2))
    assert one == two != fatigue(*command, "--seed", 1).json["simulation"]
    assert 0.001 < one["standard_error"] * 24730 < 0.03
    assert one["damage_per_second"] == pytest.approx(1 / 24730, abs=3 * one["standard_error"])


def test_all_five_corrections_of_colombis_example(fatigue):
    command = "spectral", text("flat.csv", "f,g\n1,90\n5,90\n"), "-m", steel(), *QUICK
    found = fatigue(*command, "--polynomial", "17,0,0.68", "--correction", "jensen").json
    gammas = {row["correction"]: row["gamma"] for row in found["corrections"]}
    assert tuple(gammas) == CORRECTIONS
    assert list(gammas.values())[:4] == pytest.approx([1.3377, 1.2947, 1.2655, 1.2583], abs=1e-4)
    assert gammas["lutes"] == pytest.approx(gammas["sarkani"], rel=0.04)
    gaussian = fatigue(*command).json["life_seconds"]
    assert found["life_seconds"] == pytest.approx(gaussian / gammas["jensen"])
    by_moments = fatigue(*command, "--kurtosis", 4.179).json
    assert by_moments["life_seconds"] == pytest.approx(gaussian / 1.2583, rel=1e-4)


def test_a_measured_signal_has_the_life_of_its_psd_and_its_own_rainflow_beside_it(fatigue):
    rms = BIMODAL.moments.rms[0]
    found = fatigue(
        "spectral", signal_file(lambda x: rms * x), "--signal", "-m", steel(), *QUICK
    ).json
    time, signal = np.loadtxt("gauge.csv", delimiter=",", skiprows=1).T
    assert found["life_seconds"] == pytest.approx(45789 * (rms / signal.std()) ** 3, rel=0.06)
    damage = sum(n * (span / 2) ** 3 / 1e13 for span, n in rainflow.count_cycles(signal))
    assert found["rainflow"]["life_seconds"] == pytest.approx(time[-1] / damage, rel=5e-3)


def test_a_signal_with_heavy_tails_is_corrected_unless_told_otherwise(fatigue):
    command = "spectral", signal_file(lambda x: 40 * (x + 0.06 * x**3)), "--signal", "-m", steel(5)
    found, plain = (
        fatigue(*command, *QUICK, *more).json for more in ((), ("--correction", "none"))
    )
    assert found["distribution"]["kurtosis"] > 4
    assert found["life_seconds"] == pytest.approx(found["rainflow"]["life_seconds"], rel=0.35)
    assert plain["life_seconds"] > 2 * found["life_seconds"]
    assert "may be unsafe" in plain["warnings"][-1]


def test_a_signal_keeps_its_mean(fatigue):
    name, material = signal_file(lambda x: 100 + 20 * x), steel(yield_strength=400)
    command = "spectral", name, "-m", material, *QUICK
    with_mean, without = fatigue(*command).json, fatigue(*command, "--mean", 0).json
    assert with_mean["life_seconds"] / without["life_seconds"] == pytest.approx(0.75**3, rel=1e-3)
    assert fatigue("spectral", name, "-m", steel()).refused("yield_strength")


def test_of_several_psds_the_worst_counts(fatigue):
    density = bands("100-100:800").density
    name = table("psd.csv", "mild,f,worst,none", density, HERTZ, 4 * density, 0 * density)
    found = fatigue("spectral", name, "-m", steel()).json
    assert found["damage_per_second"] == pytest.approx(100 * 3200**1.5 * gamma(2.5) / 1e13)
    assert [row["life_seconds"] is None for row in found["channels"]] == [False, False, True]
    mild = fatigue("spectral", name, "-m", steel(), "--channel", "Mild").json
    assert mild["life_seconds"] == pytest.approx(8 * found["life_seconds"])


def test_a_column_that_numbers_the_rows_is_no_psd(fatigue):
    name = table("psd.csv", ",f,g", np.arange(len(HERTZ)), HERTZ, bands("10-300:30").density)
    found = fatigue("spectral", name, "-m", steel()).json
    assert found["life_seconds"] == pytest.approx(22535.71)
    assert "1 column with no PSD" in found["warnings"][0]


def test_measured_files_of_others_read(fatigue):
    name = third_party_signal("PSD_values.csv")
    hertz, *columns = np.loadtxt(name, delimiter=",", skiprows=1).T
    found = fatigue("spectral", name, "-m", steel()).json
    variances = [np.sum((each[1:] + each[:-1]) / 2 * np.diff(hertz)) for each in columns]
    assert [row["rms"] ** 2 for row in found["channels"]] == pytest.approx(variances)
    command = (
        "spectral",
        third_party_signal("SignalExample.rsp"),
        "-m",
        steel(),
        "--channel",
        1,
        *QUICK,
    )
    assert fatigue(*command).refused("no stress", "scale")
    assert fatigue(*command, "--scale", 0.5, "--mean", 0).json["rainflow"]["seconds"] == 8.192


def test_a_duration_gives_a_verdict_a_gate_and_a_stored_result(fatigue):
    command = "spectral", psd_file(), "-m", steel(), "--fail-above", 1, "--duration"
    passed, failed = fatigue(*command, 22000, "-o", "life.h5"), fatigue(*command, 23000)
    assert (passed.status, passed.json["verdict"], failed.status) == (0, "pass", 1)
    assert failed.json["max_damage"] == pytest.approx(23000 / 22535.71)
    assert fatigue("report", "life.h5", "-o", "life.md").status == 0
    assert "tovo-benasciutti" in Path("life.md").read_text()


def test_a_stress_that_often_passes_the_ultimate_strength_fails(fatigue):
    material = steel(yield_strength=200, ultimate_strength=250)
    ran = fatigue("spectral", psd_file(), "-m", material, "--duration", 1, "--fail-above", 9)
    assert (ran.status, ran.json["verdict"], ran.json["static_failure"]) == (1, "fail", True)


@pytest.mark.parametrize(
    ("content", "flags", "words"),
    [
        ("f,g\n1,2\n2,-3\n3,1\n", (), ("line 3", "negative")),
        ("f,g\n1,2\n3,3\n2,1\n", (), ("line 4", "not sorted")),
        ("f,g\n-1,2\n3,3\n", (), ("line 2", "one-sided")),
        ("f,g\n1,2\n2,nan\n", (), ("line 3",)),
        ("f,g\n1,2\n", (), ("two rows",)),
        ("f,g\n1,0\n2,0\n", (), ("does not vary",)),
        ("omega,g\n0,1\n1,2\n", (), ("frequency in Hz",)),
        ("f [rad/s],g\n1,2\n2,2\n", (), ("rad/s",)),
        ("f,g [dB]\n1,2\n2,2\n", (), ("dB", "per Hz")),
        ("f,a [g^2/Hz]\n1,2\n2,2\n", (), ("no stress", "scale")),
        ("f,g [ksi^2/Hz]\n1,2\n2,2\n", ("--stress-unit", "Pa"), ("ksi", "Pa")),
        ("f,g\n1,2e14\n2,2e14\n", (), ("in Pa?",)),
        ("f,g\n0,2\n2,2\n", ("--interpolation", "log-log"), ("0 Hz",)),
        ("f,g\n1,2\n2,2\n", ("--channel", "h"), ('no PSD "h"',)),
        ("f,g\n1,2\n2,2\n", ("--rate", 9), ("--signal",)),
        ("f,g\n1,2\n2,2\n", ("--surface",), ("-s",)),
        ("f,g\n1,2\n2,2\n", ("--fail-above", 1), ("--duration",)),
        ("f,g\n1,2\n2,2\n", ("--correction", "jensen"), ("--kurtosis",)),
        ("f,g\n1,2\n2,2\n", ("--kurtosis", 0.5), ("no stress has", "add 3")),
        ("f,g\n1,2\n2,2\n", ("--kurtosis", 90), ("Hermite",)),
        ("f,g\n1,2\n2,2\n", ("--polynomial", "1,0,-1"), ("does not rise",)),
        (
            "f,g\n1,2\n2,2\n",
            ("--kurtosis", 2, "--correction", "winterstein-second"),
            ("2.8 to 35",),
        ),
        ("f,g\n1,2\n2,2\n", ("--kurtosis", 15, "--correction", "jensen"), ("2.8 to 11",)),
        ("f,g\n1,1e4\n2,0\n390,0\n400,1\n", ("--method", "zhao-baker"), ("irregularity",)),
        ("s\n" + "1\n2\n" * 99, ("--signal",), ("--rate",)),
        ("s\n1\n2\n1\n", ("--signal", "--rate", 9), ("3 samples",)),
        ("s\n" + "0.1\n" * 99, ("--signal", "--rate", 9), ("does not vary",)),
    ],
)
def test_bad_input_is_refused(fatigue, content, flags, words):
    assert fatigue("spectral", text("psd.csv", content), "-m", steel(), *flags).refused(*words)
