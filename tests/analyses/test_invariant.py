"""`damage --method invariant`, against closed forms and the `rainflow` package."""

from math import sqrt
from pathlib import Path

import numpy as np
import pytest
import rainflow

from tests import reference
from tests.paths import CURVE, KINDS, STEEL, XX, XY, YY, YZ, ZZ, files, run, sines
from tests.reference import SHEET, matrix, rotated, rotations
from tests.samples import FORK, NOSE_GEAR

WITH_M = STEEL | {"mean_stress_sensitivity": 0.3}
TORSION = CURVE | {"stress": 140, "slope": 10}


def damage(path, kind="history", material=WITH_M, residue="repeat", **options):
    inputs = files(path, kind, material=material, residue=residue)
    return run(inputs, method="invariant", **options).summary["max_damage"]


def of_cycle(amplitude, mean=0.0):
    """Of a million cycles on WITH_M."""
    if mean >= 0:
        return (sqrt(amplitude * (amplitude + mean)) / 200) ** 7
    return (max(amplitude + 0.3 * mean, 0.7 * amplitude) / 200) ** 7


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("amplitude", "mean", "expected"),
    [
        (150 * XY, 0 * XX, of_cycle(150 * sqrt(3))),
        (230 * XX, 250 * YY, of_cycle(230, 250)),
        (380 * XX, -300 * XX, of_cycle(380, -300)),
        (100 * XX, -300 * XX, of_cycle(100, -300)),
        (100 * (XX + YY), 100 * (XX + YY), of_cycle(100, 200)),
        (150 * XY, 200 * XY, of_cycle(150 * sqrt(3))),
        (150 * XY, -200 * XX, of_cycle(150 * sqrt(3), -100)),
        (200 * XX, -250 * YY, of_cycle(200)),
        (200 * XX, 250 * (XX - YY), of_cycle(200, 250)),
        (180 * (XX + YY + ZZ), 0 * XX, of_cycle(180)),
    ],
)
def test_one_cycle_by_hand(kind, amplitude, mean, expected):
    assert damage([mean + amplitude, mean - amplitude], kind) == pytest.approx(expected, 1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_random_pairs_agree_with_a_plain_implementation(kind):
    tensors = np.random.default_rng(1).normal(0, 80, (2, 200, 6))
    material = WITH_M | {"fatigue_limit": {"normal": 200, "shear": 150}}
    weight, expected = (200 / 150) ** 2 / 3, []
    for a, b in zip(*matrix(tensors), strict=True):
        mises, trace = reference.mises(np.linalg.eigvalsh(a - b)) / 2, np.trace(a - b) / 2
        amplitude = sqrt(weight * mises**2 + (1 - weight) * trace**2)
        expected.append(of_cycle(amplitude, max(np.trace(a + b) / 2, reference.mean_along(a, b))))
    result = run(files(tensors, kind, material=material), method="invariant")
    np.testing.assert_allclose(result.values()["damage"], expected, 1e-8)


@pytest.mark.parametrize("knee", [None, "haibach", "original"])
@pytest.mark.parametrize("shear_stress", [90, 140])
@pytest.mark.parametrize("life", [1e4, 3e5, 5e7])
def test_both_curves_are_met_whatever_their_slopes(knee, shear_stress, life):
    """A shear strength of 90 is below what von Mises allows."""
    bend = {"knee": knee, "knee_cycles": 2e6} if knee else {}
    curves = {"curve": CURVE | bend, "shear_curve": TORSION | {"stress": shear_stress} | bend}
    for direction, stress, slope in ((XX, 200, 7), (XY, shear_stress, 10)):
        amplitude = stress * (1e6 / life) ** (1 / slope)
        expected = 1e6 / life
        if knee and life > 2e6:
            expected = 0.5 * (2e6 / life) ** ((2 * slope - 1) / slope) if knee == "haibach" else 0
        pair = [amplitude * direction, -amplitude * direction]
        assert damage(pair, "cycle", STEEL | curves) == pytest.approx(expected, 1e-6)


@pytest.mark.parametrize("phase", [0, 30, 90, 150])
@pytest.mark.parametrize("shear", [20, 80, 150 / sqrt(3), 130])
def test_sines_of_any_phase_are_one_cycle(phase, shear):
    path = sines(150 * XX + shear * XY, phase * XY, 60 * XX)
    assert damage(path) == pytest.approx(of_cycle(sqrt(150**2 + 3 * shear**2), 60), 5e-4)


def test_sines_in_all_six_components():
    rng = np.random.default_rng(2)
    amplitudes, phases = rng.uniform(20, 70, 6), rng.uniform(0, 360, 6)
    parts = [matrix(amplitudes * f(np.radians(phases))) for f in (np.cos, np.sin)]
    mises = np.hypot(*(reference.mises(np.linalg.eigvalsh(part)) for part in parts))
    trace = np.hypot(*(np.trace(part) for part in parts))
    material = WITH_M | {"fatigue_limit": {"normal": 200, "shear": 200}}
    expected = of_cycle(sqrt(mises**2 / 3 + 2 / 3 * trace**2))
    assert damage(sines(amplitudes, phases), material=material) == pytest.approx(expected, 5e-4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("material", [WITH_M, WITH_M | {"shear_curve": TORSION}])
def test_uniaxial_stress_has_its_rainflow_damage(seed, material):
    signal = np.random.default_rng(seed).normal(20, 70, 2000).round(seed)
    cycles = rainflow.extract_cycles(signal)
    expected = sum(count * of_cycle(span / 2, mean) for span, mean, count, *_ in cycles)
    path = rotated(signal[:, None] * XX, rotations(1, seed))
    assert damage(path, material=material, residue="half") == pytest.approx(expected, 1e-6)


def test_variable_torsion_meets_the_shear_curve_at_every_life():
    signal = np.random.default_rng(3).normal(0, 50, 2000)
    expected = sum(n * (span / 280) ** 8 for span, _, n, *_ in rainflow.extract_cycles(signal))
    material = STEEL | {"shear_curve": TORSION | {"slope": 8}}
    assert damage(signal[:, None] * XY, "history", material, "half") == pytest.approx(
        expected, 1e-6
    )


@pytest.mark.parametrize("small_cycles", [40, 20_000])
@pytest.mark.parametrize("direction", [YZ, (XY + YZ) / sqrt(2), sqrt(3) * ZZ])
def test_a_rare_large_cycle_is_seen_in_any_direction(small_cycles, direction):
    path = [*[30 * XY, -30 * XY] * small_cycles, 0 * XY, 280 * direction, -280 * direction, 0 * XY]
    by_miner = of_cycle(280 * sqrt(3)) + small_cycles * of_cycle(30 * sqrt(3))
    assert 0.999 <= damage(path) / by_miner < 1.1


SHAPES = {
    "square": [(1, 1), (-1, 1), (-1, -1), (1, -1)],
    "cross": [(1, 0), (-1, 0), (0, 0), (0, 1), (0, -1), (0, 0)],
    "blocks": [*[(1, 0), (-1, 0)] * 20, (0, 0), *[(0, 1), (0, -1)] * 20, (0, 0)],
    "star": [p for a in (0, 2.0944, 4.1888) for p in ((np.cos(a), np.sin(a)), (0, 0))],
    "two frequencies": np.sin(np.linspace(0, 2 * np.pi, 120, endpoint=False)[:, None] * [1, 3]),
    "noise": np.linalg.qr(np.random.default_rng(4).normal(size=(500, 2)))[0] * 8,
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("first", [XX, YZ / sqrt(3)], ids=["tension", "shear"])
def test_a_near_tie_of_two_axes_changes_little(shape, first):
    """A stretch of 0.2% turns the principal axes to its own direction. It explains 1.4%."""
    plane, damages = 150 * np.array([first, XY / sqrt(3)]), []
    for angle in np.radians([0, 10, 22.5, 35, 45, 90, 135]):
        along = np.array([np.cos(angle), np.sin(angle)])
        damages.append(damage(SHAPES[shape] @ (np.eye(2) + 0.002 * np.outer(along, along)) @ plane))
    assert max(damages) / min(damages) < 1.15


@pytest.mark.parametrize("shape", SHAPES)
def test_axes_start_and_rests_do_not_matter_at_a_tie(shape):
    path = SHAPES[shape] @ (150 * np.array([XX, XY / sqrt(3)]))
    expected = damage(path)
    assert damage(rotated(path, rotations(1))) == pytest.approx(expected, 1e-3)
    assert damage(np.roll(path, 3, axis=0)) == pytest.approx(expected, 0.15)
    assert damage(np.repeat(path, 3, axis=0)) == pytest.approx(expected, 1e-3)


def test_a_cycle_of_high_mean_does_not_hide_behind_one_of_low_mean():
    high = [400 * XX + 100 * XY, 400 * XX - 100 * XY, 400 * XX]
    low = [-400 * XX, -400 * XX + 100 * YZ, -400 * XX - 100 * YZ, -400 * XX]
    assert damage([*high * 1000, *low * 1000]) > 999 * of_cycle(100 * sqrt(3), 400)


@pytest.mark.parametrize("kind", KINDS)
def test_a_steady_stress_does_no_damage(kind):
    assert damage([300 * XX + 100 * XY] * 2, kind) == 0


def test_a_named_rule_takes_the_place_of_its_own():
    pair = [250 * YY + 230 * XX, 250 * YY - 230 * XX]
    assert damage(pair, mean_stress="goodman") == pytest.approx((230 / (1 - 250 / 900) / 200) ** 7)


LINES = [
    {"ratio": -1, "cycles": [1e4, 1e7], "stresses": [300, 120]},
    {"ratio": 0, "cycles": [1e4, 1e7], "stresses": [180, 72]},
]
BY_FACTOR = {"type": "handbook", "a": 20, "b": 7, "mean_factor": 0.4, "stress_ratios": [-1, 0]}


@pytest.mark.parametrize(
    ("material", "ratios"),
    [
        (SHEET, (-1, -0.3, 0.4)),
        (STEEL | {"curve": BY_FACTOR}, (-1, -0.5, 0)),
        (
            STEEL | {"curve": {"type": "table", "measure": "amplitude", "lines": LINES}},
            (-1, -0.4, 0),
        ),
        (STEEL | {"curve": CURVE | {"ratio": 0.1}}, (0.1,)),
    ],
)
def test_a_curves_own_tests_hold_and_there_is_no_step_beyond(material, ratios):
    def at(ratio, method="invariant"):
        inputs = files([250 * XX, 250 * ratio * XX], "sequence", material=material)
        return run(inputs, method=method).summary["max_damage"]

    for ratio in ratios:
        assert at(ratio) == pytest.approx(at(ratio, "principal"), 1e-6)
    for edge in (ratios[0], ratios[-1]):
        assert at(edge - 1e-4) == pytest.approx(at(edge + 1e-4), 0.005)


@pytest.mark.parametrize(
    ("stated", "sensitivity", "words"),
    [
        ({"mean_stress_sensitivity": 0.5}, 0.5, "as the material states"),
        ({"group": "cast-steel", "ultimate_strength": 800}, 0.33, "for cast-steel"),
        ({"youngs_modulus": 70e3, "yield_strength": 250, "ultimate_strength": 340}, 0.3, "alumin"),
        ({"group": "wrought-aluminium"}, 0.35, "for wrought-aluminium"),
        ({}, 0.215, "lowest estimate"),
        ({"ultimate_strength": None}, 0, "no ultimate_strength"),
    ],
)
def test_the_credit_for_compression_is_stated_or_estimated(stated, sensitivity, words):
    material = {key: value for key, value in (STEEL | stated).items() if value}
    result = run(files([0 * XX, -300 * XX], "cycle", material=material), method="invariant")
    assert result.summary["max_damage"] == pytest.approx((150 * (1 - sensitivity) / 200) ** 7)
    assert words in " ".join(result.summary["notes"])


@pytest.mark.parametrize("kind", KINDS)
def test_a_stress_that_is_no_number_is_refused(fatigue, kind):
    tensors = np.ones((2, 3, 6))
    tensors[1, 2, 4] = np.inf
    export, loads = files(tensors, kind)
    assert fatigue("damage", export, "-s", loads, "--method", "invariant").refused("point 2")


def test_the_hand_check_can_be_followed():
    path = np.random.default_rng(5).normal(10, 50, (12, 6)) * [1, 1, 0, 1, 0, 0]
    inputs = files(path, "sequence", material=WITH_M | {"shear_curve": TORSION}, residue="half")
    check = run(inputs, method="invariant", explain=0, kf=1.2).summary["explain"]
    (event,) = check["counted_events"]
    weights = np.array([axis["weight"] for axis in event["axes"]])
    largest = [np.ptp(path @ axis["factors"]) / 2 for axis in event["axes"]]
    assert max(line["on_axes"] for line in event["cycles"]) == pytest.approx(largest)
    for line in event["cycles"]:
        mises, weight = line["mises_amplitude"], line["shear_weight"]
        assert mises**2 == pytest.approx(weights @ np.square(line["on_axes"]))
        life = np.clip(1e6 * (1.2 * mises / sqrt(3) / 140) ** -10, 1, 1e12) / 1e6
        assert weight == pytest.approx(max((200 / 140 * life ** (0.1 - 1 / 7)) ** 2 / 3, 1 / 3))
        squares = weight * mises**2 + (1 - weight) * line["trace_amplitude"] ** 2
        assert line["amplitude"] == pytest.approx(1.2 * sqrt(squares))
        by_hand = line["count"] * of_cycle(line["amplitude"], line["mean"])
        assert line["damage"] == pytest.approx(by_hand, 1e-4)
    total = sum(line["damage"] for line in event["cycles"]) + event["other_damage"]
    assert total == pytest.approx(check["damage"])


def test_the_report_has_its_own_hand_check(fatigue):
    fatigue("damage", FORK, "-s", NOSE_GEAR, "--method", "invariant", "-o", "a.h5")
    assert fatigue("report", "a.h5", "-o", "a.md", "-o", "a.html").status == 0
    page = Path("a.html").read_text()
    assert all(words in page for words in ("the axes that are counted", "Haigh diagram", "Ia"))
