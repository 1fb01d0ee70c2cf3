"""An option means the same in every command. Each right value here is a closed form."""

from math import pi, sqrt

import numpy as np
import pytest

from tests import plates
from tests.random_samples import document, table
from tests.reference import KSI, rotated, rotations
from tests.samples import ROOT, plain_hdf5, spectrum, text, third_party, uniaxial

LINE = {"type": "basquin", "measure": "amplitude", "cycles": 1e6, "slope": 6}
STEEL = {
    "yield_strength": 800,
    "ultimate_strength": 1000,
    "curve": LINE | {"stress": 220},
    "shear_curve": LINE | {"stress": 140},
    "fatigue_limit": {"normal": 220, "shear": 140},
    "poisson_ratio": 0.3,
    "critical_distance": 0.05,
    "control_radius": 0.05,
}
ONE_STEP = {"a": {"step": 1}}


def pulsating(kind="cycles", count=1e6, **keys):
    event = {"between" if kind == "cycles" else "steps": ["zero", "a"], "count": count}
    events = {"cycles": None, kind: [event]}
    return "-s", spectrum(**{"material": STEEL, "load_cases": ONE_STEP} | events | keys)


def by_soderberg(peak):
    """The damage of a million cycles from zero."""
    return (peak / 2 * 800 / (800 - peak / 2) / 220) ** 6


@pytest.mark.parametrize(
    ("kind", "flags", "per_shear"),
    [
        ("sequences", (), 1),
        ("sequences", ("--scalar", "signed-mises"), sqrt(3)),
        ("cycles", (), 1),
        ("cycles", ("--pair-rule", "range"), 1),
        ("cycles", ("--pair-rule", "signed-mises"), sqrt(3)),
    ],
)
def test_a_little_compression_does_not_erase_a_cycle_of_shear(
    fatigue, columns, kind, flags, per_shear
):
    tensors = np.array([[[sxx, 0, 0, 360, 0, 0] for sxx in (1, 0, -0.01, -1)]])
    export = plain_hdf5(rotated(tensors, rotations(4)))
    fatigue("damage", export, *pulsating(kind), *flags, "-o", "d.csv")
    expected = by_soderberg(360 * per_shear)
    assert columns("d.csv")["damage"] == pytest.approx([expected] * 4, 0.04)


@pytest.mark.parametrize("distance", ["point", "line", "area", "energy"])
def test_nor_does_it_at_a_critical_distance(fatigue, distance):
    mesh, damages = plates.block("quad", (8, 8)), []
    for sxx in (0.5, -0.5):
        export = plates.export("a.vtu", mesh, np.tile([sxx, 0, 0, 200, 0, 0], (81, 1)))
        flags = "--distance", distance, "--pair-rule", "range"
        damages.append(fatigue("damage", export, *pulsating(), *flags).json["max_damage"])
    assert damages[0] >= by_soderberg(200)
    assert damages[1] == pytest.approx(damages[0], 0.03)


@pytest.mark.parametrize("criteria", ["findley,crossland", "dang-van,findley", "all"])
def test_a_second_criterion_leaves_the_first_its_verdict(fatigue, criteria):
    loads = spectrum(material=STEEL, cycles=[{"between": ["a", "b"], "count": 1e7}])
    export = plain_hdf5(uniaxial([198], [-198]))
    ran = fatigue("plane", export, "-s", loads, "--criterion", criteria, "--fail-above", 1)
    assert (ran.status, ran.json["failed_by"]) == (1, ["damage"])
    assert (ran.json["max_damage"], ran.json["max_usage"]) == pytest.approx((10 * 0.9**6, 0.9))


def test_a_criterion_with_no_life_can_fail_beside_one_that_lasts(fatigue):
    loads = spectrum(material=STEEL, cycles=[{"between": ["a", "b"], "count": 10}])
    command = "plane", plain_hdf5(uniaxial([242], [-242])), "-s", loads, "--fail-above", 1
    assert fatigue(*command, "--criterion", "findley").status == 0
    for criteria in ("crossland", "findley,crossland"):
        ran = fatigue(*command, "--criterion", criteria)
        assert (ran.status, ran.json["failed_by"]) == (1, ["usage"])


@pytest.mark.parametrize("way", ["--criterion=mwcm", "--method=variance", "--method=exact"])
@pytest.mark.parametrize(("load", "strength"), [("--bending", 220), ("--torsion", 160)])
def test_a_blended_curve_meets_both_of_its_curves(fatigue, way, load, strength):
    knees = {"--bending": 4e6, "--torsion": 1e6}
    curves = {
        "curve": LINE | {"stress": 220, "cycles": knees["--bending"], "knee": "original"},
        "shear_curve": LINE | {"stress": 160, "cycles": knees["--torsion"], "knee": "original"},
        "fatigue_limit": {"normal": 220, "shear": 160},
    }
    command = "plane", "-m", document("m.yaml", STEEL | curves), "--repeats", 1e7, way
    for share in (0.98, 1.02, 1.5):
        expected = 1e7 / knees[load] * share**6 if share > 1 else 0
        assert fatigue(*command, load, share * strength).json["max_damage"] == pytest.approx(
            expected
        )


def tabled(*ratios, **more):
    lines = [
        {"ratio": r, "cycles": [1e3, 1e5, 1e7], "stresses": [k * 600, k * 300, k * 200]}
        for r, k in ratios
    ]
    return {"type": "table", "measure": "amplitude", "lines": lines} | more


FORMS = {
    "basquin": LINE | {"stress": 220, "knee": "haibach"},
    "basquin at R = 0": LINE | {"stress": 300, "measure": "range", "ratio": 0},
    "handbook": {"type": "handbook", "a": 16, "b": 4.5, "c": 80, "exponent": 0.5},
    "table": tabled((-1, 1)),
    "table of two ratios": tabled((-1, 1), (0, 0.7), knee="original"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_factors_act_on_every_form_of_curve(fatigue, columns, form):
    def damage(scale, *flags):
        peaks = scale * np.array([260.0, 330, 480])
        export = plain_hdf5(uniaxial(peaks, peaks * FORMS[form].get("ratio", -1)))
        loads = spectrum(material=STEEL | {"curve": FORMS[form], "scatter": 0.25})
        fatigue("damage", export, "-s", loads, "--pair-rule", "range", *flags, "-o", "d.csv")
        return columns("d.csv")["damage"]

    plain = damage(1)
    assert plain.all()
    assert damage(0.7, "--surface-factor", 0.7) == pytest.approx(plain)
    assert damage(1, "--survival", 0.9) == pytest.approx(plain * 10 ** (0.25 * 1.2815516))


@pytest.mark.parametrize("distance", ["fouvry", "susmel"])
def test_the_load_factor_follows_a_distance_that_depends_on_the_load(fatigue, distance):
    def run(load, *flags):
        export = plates.export("a.vtu", mesh, load * plates.kirsch(mesh.nodes))
        return fatigue("damage", export, *loads, "--distance", distance, *flags).json

    laws = {
        "gradient_distance": {"gradients": [50, 400], "depths": [0.05, 0.3]},
        "life_distance": {"coefficient": 2.3, "exponent": -0.15},
    }
    mesh, loads = plates.holed("quad", 20), pulsating(material=STEEL | laws)
    factor = run(60, "--load-factor")["min_load_factor"]
    assert run(60 * factor)["max_damage"] == pytest.approx(1, 1e-4)


@pytest.mark.parametrize(
    ("stress", "kf", "breaks"), [(-1010, 1, True), (-990, 1, False), (550, 2, False)]
)
def test_every_command_has_one_rule_of_static_strength(fatigue, stress, kf, breaks):
    export, loads = plain_hdf5(uniaxial([stress])), pulsating(count=1)
    psd, material = text("psd.csv", "f,g\n10,1\n11,1\n"), document("m.yaml", STEEL)
    no_mean = "--mean-stress", "none"
    for command in (
        ("damage", export, *loads),
        ("plane", export, *loads),
        ("plane", export, *loads, "--criterion", "dang-van"),
        ("spectral", psd, "-m", material, "--mean", stress, "--duration", 1, *no_mean),
    ):
        ran = fatigue(*command, "--kf", kf)
        assert (ran.json["static_failure"], "static" in ran.json["failed_by"]) == (breaks, breaks)
        assert "above-yield" in ran.codes


@pytest.mark.parametrize(
    ("kind", "flag", "other"),
    [("cycles", "--scalar", "--pair-rule"), ("sequences", "--pair-rule", "--scalar")],
)
def test_an_option_that_no_event_uses_is_named(fatigue, kind, flag, other):
    command = "damage", plain_hdf5(uniaxial([100])), *pulsating(kind)
    ran = fatigue(*command, flag, "signed-mises")
    assert (ran.codes, flag in ran.err, other in ran.err) == (["unused-option"], True, True)
    assert fatigue(*command, other, "signed-mises").codes == []


def crack(load, growth=None, **keys):
    law = {"law": "paris", "c": 2e-11, "m": 3} | (growth or {})
    law["units"] = {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}
    content = {"growth": law, "crack": {"initial": 2, "final": 8}, "geometry": 1, "load": load}
    return "crack", document("crack.yaml", content | keys)


def by_paris(stress_range):
    return 2 * (0.002**-0.5 - 0.008**-0.5) / (2e-11 * (stress_range * sqrt(pi)) ** 3)


AT_A_POINT = {"spectrum": "spectrum.yaml", "exports": ["export.h5"], "point": 0}


def test_a_cracks_units_hold_for_files_that_state_none(fatigue):
    plain_hdf5(uniaxial([15]))
    pulsating(count=1)
    signal = {"signal": text("s.csv", "stress\n0\n15\n0\n")}
    for load in (AT_A_POINT, signal):
        in_job = fatigue(*crack(load, units={"stress": "ksi"})).json["cycles"]
        by_flag = fatigue(*crack(load), "--stress-unit", "ksi").json["cycles"]
        assert [in_job, by_flag] == pytest.approx([by_paris(15 * KSI)] * 2, 1e-4)


def test_a_cracks_psd_takes_the_stress_unit(fatigue):
    job = crack({"psd": text("psd.csv", "f,g\n19,30\n21,30\n")})
    lives = [fatigue(*job, *flags).json["cycles"] for flags in ((), ("--stress-unit", "ksi"))]
    assert lives[0] / lives[1] == pytest.approx(KSI**3, 1e-3)


@pytest.mark.parametrize("place", ["top", "region", "analysis", "flags"])
def test_a_crack_finds_its_plane_under_kf_and_the_residual_stress(fatigue, place):
    """sxx goes from 300 to 60, all in tension, and syy only from 300 to 360."""
    factors = {"kf": 1.5, "residual_stress": 300}
    keys = {
        "top": factors,
        "region": {"regions": [{"name": "weld", "where": "ids:0"} | factors]},
        "analysis": {"analysis": factors},
    }
    plain_hdf5(np.array([[[-160.0, 40, 0, 0, 0, 0]]]))
    pulsating(count=1, **keys.get(place, {}))
    flags = ("--kf", 1.5, "--residual-stress", 300) if place == "flags" else ()
    assert fatigue(*crack(AT_A_POINT), *flags).json["cycles"] == pytest.approx(by_paris(240), 1e-4)


def test_a_cracks_plane_weighs_events_by_their_counts(fatigue):
    """A hundred ranges of 100 in sxx grow it more than one of 200 in syy, and two do less."""
    plain_hdf5(np.array([[[100.0, 0, 0, 0, 0, 0]], [[0, 200, 0, 0, 0, 0]]]))
    for count, repeats in ((100, by_paris(100) / 100), (2, by_paris(200))):
        cycles = [
            {"between": ["zero", "a"], "count": count},
            {"between": ["zero", "b"], "count": 1},
        ]
        spectrum(material=None, cycles=cycles)
        assert fatigue(*crack(AT_A_POINT)).json["repeats"] == pytest.approx(repeats, 1e-3)


def test_a_negative_stress_mirrors_a_skewed_load(fatigue):
    def life(stress, skewness):
        plain_hdf5(uniaxial([stress]))
        load = {"psd": "psd.csv", "step": 1, "exports": ["export.h5"], "point": 0}
        load |= {"skewness": skewness, "kurtosis": 4.2, "normal": [1, 0, 0]}
        return fatigue(*crack(load, {"law": "walker", "walker_exponent": 0.5})).json["cycles"]

    table("psd.csv", "f,g", [29, 31], [900, 900])
    assert life(-1, -0.7) == pytest.approx(life(1, 0.7))
    assert life(-1, 0.7) > 1.3 * life(1, 0.7)


@pytest.mark.parametrize(
    ("folder", "command", "key", "right"),
    [
        ("shear-with-small-compression", "damage stress.csv -s spectrum.yaml", "max_damage", 10.3),
        (
            "second-criterion-turns-fail-to-pass",
            "plane stress.csv -s spectrum.yaml --criterion all",
            "max_damage",
            4.78,
        ),
        ("crack-plane-before-residual-stress", "crack job.yaml", "cycles", 97_100),
        ("crack-job-units-with-spectrum", "crack job.yaml", "cycles", 296_000),
        ("crack-skewness-under-negative-stress", "crack job.yaml", "cycles", 786_000),
        ("crack-stress-unit-with-signal", "crack job.yaml --stress-unit ksi", "cycles", 296_000),
        (
            "mwcm-misses-tension-curve",
            "plane --bending 215 -m steel.yaml --repeats 1e7 --criterion mwcm",
            "max_damage",
            2.06,
        ),
    ],
)
def test_reported_cases_have_their_values(fatigue, monkeypatch, folder, command, key, right):
    """They are given to three digits."""
    monkeypatch.chdir(third_party(folder, "faults/methods"))
    assert fatigue(*command.split()).json[key] == pytest.approx(right, 2e-3)


def test_a_residual_stress_with_no_mean_stress_rule_is_named_by_every_command(fatigue):
    psd, material = text("psd.csv", "f,g\n10,900\n11,900\n"), document("m.yaml", STEEL)
    for command in (
        ("damage", plain_hdf5(uniaxial([100])), *pulsating()),
        ("spectral", psd, "-m", material),
        ("pin", ROOT / "configs/pin.yaml"),
    ):
        command += "--residual-stress", 20, "--mean-stress"
        assert "unused-option" in fatigue(*command, "none").codes
        assert "unused-option" not in fatigue(*command, "goodman").codes
