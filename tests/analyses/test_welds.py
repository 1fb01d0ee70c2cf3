"""Welds by nominal stress: the codes' curves, and what they combine and forbid."""

import csv
from pathlib import Path

import fatpack
import numpy as np
import pytest
import rainflow
from scipy.special import gamma

from fatigue_cli.methods.sn_life import damage_per_cycle
from fatigue_cli.model.curves.weld import WeldCurve
from tests.samples import third_party
from tests.welds import PARENT, pairs, reversed_ranges, saved, table, weld

PULL, SHEAR = np.eye(6)[0], np.eye(6)[3]
AXES = [{"name": "seam", "where": "ids:1", "weld_axes": {"across": [1, 0, 0], "along": [0, 1, 0]}}]


@pytest.mark.parametrize(
    ("material", "tensor", "damage", "verdict"),
    [
        (weld(), PULL, 0.5497, "pass"),
        (weld(partial_factor=1.15), PULL, 0.8886, "pass"),
        (weld(detail=100, stress="shear"), SHEAR, 0.1003, "pass"),
        (weld("iiw", "FAT 71"), PULL, 0.6645, "fail"),
        (weld("dnv", "D", thickness=40), PULL, 0.3965, "pass"),
        (weld("dnv", "D", thickness=40, environment="cathodic"), PULL, 0.6838, "pass"),
        (weld("dnv", "D", thickness=40, environment="free"), PULL, 1.7668, "fail"),
    ],
)
def test_check_values(fatigue, material, tensor, damage, verdict):
    ran = fatigue("damage", table(tensor), "-s", reversed_ranges(material), "--fail-above", 1)
    assert ran.json["max_damage"] == pytest.approx(damage, abs=6e-5)
    assert (ran.json["verdict"], ran.status) == (verdict, int(verdict == "fail"))
    assert "no constant was compared with the printed standard" in ran.out
    assert ran.codes == []


@pytest.mark.parametrize("levels", [(-20, -120), (120, 20), (50, -50)])
def test_the_mean_does_not_count(fatigue, levels):
    ran = fatigue("damage", table(PULL), "-s", pairs(weld(), [levels], [1e6]))
    assert ran.json["max_damage"] == pytest.approx(0.5 * (100 / 71) ** 3, rel=1e-5)


def test_en_counts_small_ranges_only_once_one_passes_the_limit(fatigue):
    def damage(widest):
        duty = reversed_ranges(weld(), [widest, 40], [1, 1e7])
        return fatigue("damage", table(PULL), "-s", duty).json["max_damage"]

    assert damage(52) == 0
    assert damage(53) == pytest.approx(2 * (40 / (71 * 0.4 ** (1 / 3))) ** 5, rel=1e-5)


def test_a_range_beyond_the_code_fails(fatigue):
    ran = fatigue("damage", table(PULL), "-s", reversed_ranges(weld(), [540], [1]))
    assert ran.json["verdict"] == "fail"
    assert "weld-range" in ran.codes


@pytest.mark.parametrize("detail", [36, 71, 160])
def test_en_curves_agree_with_fatpack(detail):
    ranges = np.random.default_rng(detail).uniform(5, 400, 200)
    law = WeldCurve(type="weld", code="en1993", detail=detail).law
    theirs = 1 / fatpack.TriLinearEnduranceCurve(detail).get_endurance(ranges)
    assert damage_per_cycle(ranges, law) == pytest.approx(theirs, rel=1e-6, abs=1e-30)


def test_every_curve_of_the_transcribed_tables():
    path = third_party("weld_curves.csv", "data")
    ranges = np.geomspace(3, 600, 41)
    for row in csv.DictReader(path.read_text().splitlines()):
        code = {"EN": "en1993", "II": "iiw", "DN": "dnv"}[row["standard"][:2]]
        curve = WeldCurve(
            type="weld",
            code=code,
            detail=row["curve"],
            stress=row["stress"],
            metal=row["material"],
            environment=row["environment"].split()[0],
        )
        slope, knee = float(row["m1"]), float(row["knee_cycles"] or 0)
        a1 = (
            10 ** float(row["log_a1"])
            if row["log_a1"]
            else 2e6 * float(row["range_at_2e6"]) ** slope
        )
        life = a1 / ranges**slope
        if knee:
            m2 = float(row["m2"])
            a2 = 10 ** float(row["log_a2"]) if row["log_a2"] else knee * (a1 / knee) ** (m2 / slope)
            life = np.maximum(life, a2 / ranges**m2)
        expected = np.where(life > float(row["cutoff_cycles"] or "inf"), 0, 1 / life)
        assert damage_per_cycle(ranges, curve.law) == pytest.approx(
            expected, rel=1e-6, abs=1e-30
        ), row
        if code == "dnv":
            assert curve.exponent() == float(row["thickness_exponent"]), row


@pytest.mark.parametrize("seed", range(4))
def test_the_principal_range_of_any_tensor(fatigue, seed):
    tensor = np.random.default_rng(seed).normal(0, 60, 6)
    xx, yy, zz, xy, yz, xz = tensor
    widest = abs(np.linalg.eigvalsh([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])).max()
    duty = reversed_ranges(weld("dnv", "D", environment="free"), [1], [1e5])
    ran = fatigue("damage", table(tensor), "-s", duty)
    assert ran.json["max_damage"] == pytest.approx(1e5 * widest**3 / 10**11.687, rel=1e-4)


def test_direct_and_shear_combine_as_each_code_says(fatigue):
    def run(material):
        duty = reversed_ranges(material, [1], [2e5], regions=[AXES[0] | {"material": material}])
        return fatigue("damage", table(100 * PULL + 70 * SHEAR), "-s", duty).json

    direct, shear = 0.1 * (100 / 71) ** 3, 0.1 * (70 / 80) ** 5
    assert run(weld())["max_damage"] == pytest.approx(direct + shear, rel=1e-5)
    usage = run(weld("iiw"))["max_usage"]
    assert (2 * direct / usage) ** (2 / 3) + (2 * shear / usage) ** 0.4 == pytest.approx(
        1, rel=1e-4
    )
    effective = max(np.hypot(100, 0.9 * 70), 0.9 * (50 + np.hypot(50, 70)))
    assert run(weld("dnv", "D"))["max_damage"] == pytest.approx(
        2e5 * effective**3 / 10**12.164, rel=1e-4
    )


def _signal(seed=1):
    signal = np.random.default_rng(seed).normal(-40, 30, 400).round(2)
    Path("signal.csv").write_text("stress [MPa]\n" + "\n".join(map(str, signal)) + "\n")
    ranges, counts = np.transpose(rainflow.count_cycles(signal))
    return 1000 * counts @ (1 / fatpack.TriLinearEnduranceCurve(71).get_endurance(ranges))


def test_a_counted_signal(fatigue):
    expected, material = _signal(), saved("weld.yaml", weld())
    options = ("-m", material, "--repeats", 1000, "--residue", "half")
    ran = fatigue("loads", "--rainflow", "signal.csv", *options, "-o", "page.html")
    assert ran.json["max_damage"] == pytest.approx(expected, rel=1e-6)
    assert "EN 1993-1-9:2005" in Path("page.html").read_text()


def test_a_history(fatigue):
    expected = _signal()
    history = {"file": "signal.csv", "channels": {"stress": "a"}, "count": 1000, "residue": "half"}
    duty = {"material": weld(), "load_cases": {"a": {"step": 1}}, "histories": [history]}
    ran = fatigue("damage", table([0.5, 0.5, 0, 0.5, 0, 0]), "-s", saved("duty.yaml", duty))
    assert ran.json["max_damage"] == pytest.approx(expected, rel=1e-4)


def test_a_narrow_band_has_its_closed_form(fatigue):
    Path("psd.csv").write_text("frequency [Hz],psd [MPa^2/Hz]\n99.9,2000\n100.1,2000\n")
    material = saved("weld.yaml", weld("dnv", "D", environment="free"))
    ran = fatigue("spectral", "psd.csv", "-m", material, "--duration", 1000, "-o", "page.html")
    expected = 1e5 * (2 * np.sqrt(2) * 20) ** 3 * gamma(2.5) / 10**11.687
    assert ran.json["max_damage"] == pytest.approx(expected, rel=2e-3)
    assert "DNVGL-RP-C203" in Path("page.html").read_text()


@pytest.mark.parametrize("options", [(), ("--method", "invariant"), ("--load-factor",)])
def test_parent_metal_and_a_weld_share_one_map(fatigue, columns, options):
    export, levels = table([PULL, 3 * PULL]), ([(50, -50)], [1e5])
    region = {"name": "seam", "where": "ids:1", "material": weld()}
    duty = pairs(PARENT, *levels, regions=[region])
    ran = fatigue("damage", export, "-s", duty, *options, "-o", "map.csv", "-o", "map.h5")
    mixed = columns("map.csv")["damage"]
    fatigue("damage", export, "-s", pairs(PARENT, *levels), *options, "-o", "parent.csv")
    assert mixed == pytest.approx(
        [0.05 * (100 / 71) ** 3, columns("parent.csv")["damage"][1]], rel=1e-5
    )
    assert [one["region"] for one in ran.json["welds"]] == ["seam"]
    assert fatigue("report", "map.h5", "-o", "page.html").status == 0
    assert "detail category 71" in Path("page.html").read_text()


@pytest.mark.parametrize(
    ("material", "more", "options", "word"),
    [
        (weld(detail=72), {}, (), "no class"),
        (weld(thickness=0.04), {}, (), "thickness"),
        (weld(environment="free"), {}, (), "seawater"),
        (weld("dnv", "D", partial_factor=1.15), {}, (), "partial factor"),
        (weld("iiw", allowable_sum=1), {}, (), "0.5"),
        (weld(), {"factors": {"kf": 2}}, (), "kf"),
        (weld(), {}, ("--mean-stress", "goodman"), "--mean-stress"),
        (weld(), {}, ("--plasticity", "neuber"), "weld"),
    ],
)
def test_what_a_code_forbids_is_refused(fatigue, material, more, options, word):
    duty = reversed_ranges(material, **more)
    assert fatigue("damage", table(PULL), "-s", duty, *options).refused(word)


def test_critical_planes_refuse_a_weld(fatigue):
    assert fatigue("plane", table(PULL), "-s", reversed_ranges(weld())).refused("weld")


def test_every_spectral_life_ends_at_the_sum_that_the_code_allows(fatigue):
    Path("psd.csv").write_text("frequency [Hz],psd [MPa^2/Hz]\n90,100\n110,100\n")
    found = fatigue("spectral", "psd.csv", "-m", saved("w.yaml", weld("iiw")), "--simulate").json
    for rate in (found, found["simulation"], *found["methods"], *found["channels"]):
        assert rate["life_seconds"] * rate["damage_per_second"] == pytest.approx(0.5)


def test_a_weld_typed_as_a_basquin_curve_is_warned_of(fatigue):
    curve = {"type": "basquin", "measure": "range", "stress": 71, "cycles": 2e6, "slope": 3}
    duty = pairs(PARENT | {"curve": curve}, [(-20, -120)], [1e6])
    assert "weld-class" in fatigue("damage", table(PULL), "-s", duty).codes


@pytest.mark.parametrize("seed", range(3))
def test_the_direction_of_most_damage_against_a_scan(fatigue, seed):
    random = np.random.default_rng(seed)
    tensors, loads = random.normal(0, 15, (2, 6)), random.normal(0, 1, (40, 2))
    np.savetxt("loads.csv", loads, delimiter=",", header="a,b", comments="")
    history = {"file": "loads.csv", "channels": {"a": "a", "b": "b"}, "count": 1, "residue": "half"}
    duty = {
        "material": weld("dnv", "D", environment="free"),
        "load_cases": {"a": {"step": 1}, "b": {"step": 2}},
        "histories": [history],
    }
    x, y, z = (normals := random.normal(size=(3, 3000))) / np.linalg.norm(normals, axis=0)
    resolved = loads @ tensors @ [x * x, y * y, z * z, 2 * x * y, 2 * y * z, 2 * x * z]
    scanned = max(sum(n * s**3 for s, n in rainflow.count_cycles(one)) for one in resolved.T)
    found = fatigue("damage", table(*tensors), "-s", saved("duty.yaml", duty)).json["max_damage"]
    assert found == pytest.approx(scanned / 10**11.687, rel=0.02)


@pytest.mark.parametrize(("phase", "limit"), [(0, 1), (np.pi / 2, 0.5)])
def test_stresses_out_of_phase(fatigue, phase, limit):
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    loads = np.transpose([np.sin(angles), np.sin(angles + phase)])
    np.savetxt("loads.csv", loads, delimiter=",", header="a,b", comments="")
    history = {"file": "loads.csv", "channels": {"a": "a", "b": "b"}, "residue": "repeat"}
    duty = {
        "material": weld("iiw"),
        "load_cases": {"a": {"step": 1}, "b": {"step": 2}},
        "histories": [history | {"count": 2e5}],
    }
    export = table(50 * PULL, 35 * SHEAR)
    without_axes = fatigue("damage", export, "-s", saved("duty.yaml", duty))
    assert ("weld-direction" in without_axes.codes) == (phase != 0)
    found = fatigue("damage", export, "-s", saved("duty.yaml", duty | {"regions": AXES})).json
    direct, shear = np.array([(100 / 71) ** 3, (70 / 80) ** 5]) * 0.2 / found["max_usage"]
    assert direct ** (2 / 3) + shear**0.4 == pytest.approx(limit, rel=1e-4)
