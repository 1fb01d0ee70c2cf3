"""What a principal-stress rule cannot see must not pass, and nothing else may raise an alarm."""

import shlex
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.analyses.damage import cross_checker
from fatigue_cli.analyses.damage.cross_checker import BOUND
from fatigue_cli.analyses.damage.run import prepare
from fatigue_cli.analyses.runner import job_of
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.sources import Sources
from tests import plates
from tests.paths import CURVE, KINDS, STEEL, XX, XY, YY, codes, files, run, sines
from tests.reference import SHEET, rotated, rotations
from tests.samples import FORK, NOSE_GEAR, plain_hdf5, spectrum

TORSION = [150 * XY, -150 * XY]
BLIND_SPOTS = {
    "shear": (TORSION, 1e6, 6.24),
    "a steady stress": ([250 * YY + 130 * XX, 251 * YY - 130 * XX], 1e6, 2.12),
    "a compressive mean": ([80 * XX, -680 * XX], 5e6, 122.0),
}


def finding(result, code="cross-check"):
    (one,) = [one for one in result.summary["findings"] if one["code"] == code]
    return one


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("missed", BLIND_SPOTS)
def test_a_blind_default_fails_and_says_what_it_missed(fatigue, kind, missed):
    """By hand: (260/200)^7, (sqrt(130.3 380.8)/200)^7, and 5 ((380 - 0.215 300)/200)^7."""
    path, count, expected = BLIND_SPOTS[missed]
    export, loads = files(path, kind, count)
    ran = fatigue("damage", export, "-s", loads, "--fail-above", 1)
    summary = ran.json
    assert (ran.status, summary["verdict"], summary["failed_by"]) == (1, "fail", ["cross-check"])
    assert summary["max_damage"] < 1
    assert summary["cross_check"]["max_damage"] == pytest.approx(expected, 0.01)
    (alarm,) = [one for one in summary["findings"] if one["code"] == "cross-check"]
    assert (alarm["level"], alarm["point"]) == ("failure", 0)
    assert f"misses {missed} there" in alarm["message"]


def test_turning_axes_are_named():
    result = run(files(sines(170 * XX + 98 * XY, 90 * XY), count=5e5))
    assert "turning axes" in finding(result)["message"]


def test_the_command_in_the_finding_gives_the_cross_check(fatigue):
    export, loads = files(TORSION, "cycle")
    Path(export).rename("my part.h5")
    words = "--kf", 1.1, "--pair-rule", "range", "--include", "ids:0", "--mean-stress", "soderberg"
    summary = fatigue("damage", "my part.h5", "-s", loads, *words).json
    command = next(m for m in summary["warnings"] if "misses" in m).split("`")[1]
    proper = fatigue(*shlex.split(command)[1:]).json
    assert proper["max_damage"] == summary["cross_check"]["max_damage"]
    assert (proper.get("cross_check"), proper["verdict"]) == (None, "fail")


@pytest.mark.parametrize(
    ("path", "options", "level"),
    [
        (TORSION, {"method": "principal"}, "warning"),
        (TORSION, {"pair_rule": "envelope"}, "warning"),
        (TORSION, {"scalar": "principal"}, "failure"),
        (TORSION, {"mean_stress": "goodman"}, "failure"),
        ([80 * XX, -680 * XX], {"mean_stress": "soderberg"}, "warning"),
        ([80 * XX, -680 * XX], {"mean_stress": "handbook", "method": "invariant"}, "warning"),
    ],
)
def test_who_names_the_blind_rule_is_only_warned(path, options, level):
    for result in (
        run(files(path, "cycle"), **options),
        run(files(path, "cycle", analysis=options)),
    ):
        assert finding(result)["level"] == level
        assert result.summary["verdict"] == {"warning": "pass", "failure": "fail"}[level]


def test_a_small_excess_is_a_warning():
    """S1 is 198.2 and von Mises 207.8, so the damages are 0.94 and 1.31."""
    amplitude = 180 * XX + 60 * XY
    result = run(files([amplitude, -amplitude], "cycle"))
    assert (finding(result)["level"], result.summary["verdict"]) == ("warning", "pass")


def test_it_can_be_accepted():
    result = run(files(TORSION, "cycle", accept={"cross-check": "Tested on the rig"}))
    assert (result.summary["verdict"], finding(result)["level"]) == ("pass", "note")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "material", [STEEL, SHEET, STEEL | {"shear_curve": CURVE | {"stress": 150}}]
)
@pytest.mark.parametrize("ratio", [-1, -0.5, 0, 0.41, 0.8])
def test_uniaxial_stress_with_no_compressive_mean_is_quiet(kind, material, ratio):
    """Each load is set just below its limit, in turned axes and with noise of 0.1%."""
    pair = rotated(np.array([250 * XX, 250 * ratio * XX]), rotations(1))
    pair += np.random.default_rng(0).normal(0, 0.1, pair.shape)
    once = run(files(pair, kind, 1, material)).summary["max_damage"]
    result = run(files(pair, kind, 0.999 / once, material))
    assert result.summary["verdict"] == "pass"
    assert "cross-check" not in codes(result)


@pytest.mark.parametrize("mean", [0, 30, 150])
@pytest.mark.parametrize("seed", range(4))
def test_a_uniaxial_random_signal_is_quiet(mean, seed):
    signal = np.random.default_rng(seed).normal(0, 60, 1000)
    path = (signal - signal.mean() + mean)[:, None] * XX
    once = run(files(path, count=1)).summary["max_damage"]
    assert "cross-check" not in codes(run(files(path, count=0.99 / once)))


def test_a_blind_point_is_found_beside_one_that_is_worse_for_a_harmless_reason():
    tensors = np.array([[[290, 0, 0, 0, 0, 0], 120 * XY], [[0] * 6, -120 * XY]]) * 1.0
    result = run(files(tensors, "cycle", 1.1e6, regions=[{"name": "shaft", "where": "ids:1"}]))
    assert result.summary["cross_check"]["critical_point"] == 1
    tensors[0, 0, 0] = 310
    result = run(files(tensors, "cycle", 1e6, regions=[{"name": "shaft", "where": "ids:1"}]))
    assert (result.summary["cross_check"]["critical_point"], finding(result)["point"]) == (0, 1)
    assert [region["verdict"] for region in result.summary["regions"]] == ["fail", "pass"]


def test_the_sample_passes_and_shows_its_cross_check(fatigue):
    summary = fatigue("damage", FORK, "-s", NOSE_GEAR, "-o", "a.h5").json
    assert (summary["verdict"], summary["cross_check"]["method"]) == ("pass", "invariant")
    assert (
        "Cross-check by the invariant method: 0.1"
        in fatigue("report", "a.h5", "--format", "table").out
    )


MATERIALS = [
    SHEET,
    STEEL | {"shear_curve": CURVE | {"stress": 160, "slope": 12}},
    STEEL | {"curve": CURVE | {"knee": "original", "stress": 120}, "fatigue_limit": {"shear": 60}},
]


def mixed_duty(seed, material):
    rng = np.random.default_rng(seed)
    tensors = rng.normal(0, 30, (4, 400, 6)) * rng.uniform(0.1, 1, (400, 1))
    np.savetxt("road.csv", rng.normal(0.2, 0.5, (300, 2)), "%.6g", ",", header="p,q", comments="")
    events = {
        "cycles": [
            {"between": list(pair), "count": 10 ** rng.uniform(3, 7)} for pair in ("ab", "cd", "ad")
        ],
        "sequences": [{"steps": list("abcadb"), "count": 1e5}],
        "histories": [{"file": "road.csv", "channels": {"p": "a", "q": "c"}, "count": 1e3}],
    }
    kept = {key: events[key] if seed % 4 in (k, 3) else None for k, key in enumerate(events)}
    cases = {name: {"step": k} for k, name in enumerate("abcd", 1)}
    return plain_hdf5(tensors), spectrum(material=material, load_cases=cases, **kept)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    "options",
    [{}, {"mean_stress": "gerber", "kf": 1.5}, {"mean_stress": "fkm", "residual_stress": -50}],
)
def test_the_bound_holds_and_the_worst_point_is_that_of_the_method(seed, options, monkeypatch):
    monkeypatch.setattr(cross_checker, "_MANY_POINTS", 200 if seed > 5 else 1000)
    inputs = mixed_duty(seed, MATERIALS[seed % 3] | {"mean_stress_sensitivity": 0.2})
    proper, check = (
        run(inputs, method="invariant", **options),
        run(inputs, **options).summary["cross_check"],
    )
    assert check["max_damage"] == pytest.approx(proper.summary["max_damage"], 1e-9)
    assert check["critical_point"] == proper.summary["critical_point"]
    job, _ = job_of("damage", {"inputs": inputs[:1], "spectrum": inputs[1]} | options)
    with Sources(digests=False) as sources:
        bounds = prepare(job, Run(sources, Engine())).outcome(Engine()).values[BOUND]
    assert (bounds >= proper.values()["damage"]).all()
    assert np.mean(bounds < check["max_damage"]) > 0.1


def long_signals(kind, rng):
    """Three channels of 6000 samples that a thinned history could misjudge."""
    noise, time = rng.normal(0, 0.5, (6000, 3)), np.arange(6000)[:, None]
    if kind == "sines":
        return np.sin(time * [2.1, 0.31, 0.004])
    if kind == "spikes":
        return 0.2 * noise + (rng.random((6000, 1)) < 0.001) * rng.normal(0, 1.5, (6000, 3))
    if kind == "vibration on a rare plateau":
        return noise * [0.3, 0, 0] + (abs(time - 900) < 200) * (noise * [0, 0.4, 0] + [0, 0, 3])
    return np.cumsum(noise, axis=0) / 30 if kind == "drift" else noise


@pytest.mark.parametrize("material", MATERIALS)
@pytest.mark.parametrize(
    "kind", ["noise", "sines", "spikes", "drift", "vibration on a rare plateau"]
)
def test_the_estimate_of_a_long_history_errs_on_the_high_side(kind, material):
    rng = np.random.default_rng(8)
    np.savetxt("road.csv", long_signals(kind, rng), "%.6g", ",", header="a,b,c", comments="")
    tensors = rng.normal(0, 22, (3, 60, 6)) * rng.uniform(0, 1.3, (3, 60, 1))
    history = {"file": "road.csv", "channels": {name: name for name in "abc"}, "count": 1}
    cases = {name: {"step": k} for k, name in enumerate("abc", 1)}
    inputs = (
        plain_hdf5(tensors),
        spectrum(material=material, load_cases=cases, cycles=None, histories=[history]),
    )
    proper = run(inputs, method="invariant")
    assert run(inputs).summary["cross_check"]["max_damage"] == pytest.approx(
        proper.summary["max_damage"], 1e-9
    )
    job, _ = job_of("damage", {"inputs": inputs[:1], "spectrum": inputs[1]})
    with Sources(digests=False) as sources:
        checker = prepare(job, Run(sources, Engine())).judging.judges[0].cross_checker
    assert checker.has_long_events
    assert (checker.estimates(tensors) >= proper.values()["damage"]).all()
    whole = proper.values()["static_failure"] == 0
    assert (checker.bounds(tensors) >= proper.values()["damage"])[whole].all()


@pytest.mark.parametrize("at", ["surface", "hot-spots"])
def test_it_follows_a_critical_distance(fatigue, at):
    """The rule's one hot spot is in tension at one end. The other end is in shear."""
    mesh = plates.block("hexahedron", (8, 2, 2), lambda places: places * [40, 10, 10])
    x = mesh.nodes[:, :1]
    stress = (190 - 2 * x) * XX * (x < 12) + (110 + x) * XY * (x > 28)
    exports = [plates.export(f"times{k}.vtu", mesh, k * stress) for k in (1, -1)]
    loads = spectrum(material=STEEL, cycles=[{"between": ["a", "b"], "count": 1e6}])
    flags = "--distance", "point", "--critical-distance", 0.2, "--hot-spots", 1
    summary = fatigue("damage", *exports, "-s", loads, *flags, "--distance-at", at).json
    assert summary["failed_by"] == ["cross-check"]
    assert summary["cross_check"]["max_damage"] == pytest.approx(6.24, 0.01)


def at_ratio(ratio, count=1e8):
    return run(files([150 * XX, 150 * ratio * XX], "sequence", count, SHEET))


def test_a_cycle_just_beyond_the_tested_ratios_is_named():
    """The curve's formula gives 150 0.6^0.49 = 116.8 MPa at R = 0.4, and so a damage of 1.85."""
    step = finding(at_ratio(0.4007), "ratio-step")
    assert step["level"] == "warning"
    assert "R = 0.4," in step["message"]
    assert "would be 1.84" in step["message"]
    assert finding(at_ratio(0.44, 1e6), "ratio-step")["level"] == "note"
    for ratio in (0.39, 0.4, 0.6, -1, -1.01):
        assert "ratio-step" not in codes(at_ratio(ratio))


def test_a_step_is_found_at_a_point_that_it_hides():
    tensors = np.zeros((2, 6, 6))
    tensors[:, :, 0] = [[160, 160, 160, 160, 160, 150], [140, 140, 140, 140, 140, 60.1]]
    tensors[:, :4, 0] = [[70], [-70]]
    result = run(files(tensors, "sequence", 1e8, SHEET), hot_spots=2)
    assert finding(result, "ratio-step")["point"] == 5
