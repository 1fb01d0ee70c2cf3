"""A load that turns, beside the same turn in explicit steps."""

from pathlib import Path

import numpy as np
import pytest

from tests.duty import SHAFT, STEEL, duty, largest_principal, per_cycle
from tests.samples import plain_hdf5, third_party
from tests.trial import steel
from tests.welds import saved

CASES = {name: {"step": step, "load": 100} for step, name in enumerate(("y", "z", "twist"), 1)}
CASES["torque"] = {"combine": {"twist": 400}}
TURN = {"cosine": "y", "sine": "z", "amplitude": 250, "steady": "torque", "count": 1e6}
ANGLES = np.radians(np.arange(360))


def turning(**keys):
    turn = {key: value for key, value in (TURN | keys).items() if value is not None}
    return duty(load_cases=CASES, rotations=[turn])


def state_at(angle):
    return {
        "combine": {"y": 250 * float(np.cos(angle)), "z": 250 * float(np.sin(angle)), "twist": 400}
    }


@pytest.fixture
def random_tensors():
    tensors = np.random.default_rng(3).normal(0, 12, (3, 300, 6))
    return tensors, plain_hdf5(tensors)


def test_the_amplitude_is_the_largest_principal_stress_of_any_angle(
    fatigue, columns, random_tensors
):
    (cosine, sine, _), export = random_tensors
    angles = np.radians(np.arange(0, 180, 0.25))[:, None, None]
    amplitudes = 2.5 * largest_principal(np.cos(angles) * cosine + np.sin(angles) * sine).max(
        axis=0
    )
    for steady in (None, "torque"):
        fatigue("damage", export, "-s", turning(steady=steady), "-o", "map.csv")
        np.testing.assert_allclose(columns("map.csv")["damage"], 1e6 * per_cycle(amplitudes), 0.005)


def test_with_a_mean_it_is_the_worst_pair_of_opposite_states(fatigue, columns, random_tensors):
    export, rule = random_tensors[1], ("--mean-stress", "goodman")
    fatigue("damage", export, "-s", turning(), "-o", "map.csv", *rule)
    turned, by_pair = columns("map.csv")["damage"], []
    for angle in ANGLES[:180:4]:
        cases = CASES | {"a": state_at(angle), "b": state_at(angle + np.pi)}
        spectrum = duty(load_cases=cases, cycles=[{"between": ["a", "b"], "count": 1e6}])
        fatigue("damage", export, "-s", spectrum, "-o", "map.csv", "--pair-rule", "range", *rule)
        by_pair.append(columns("map.csv")["damage"])
    ratios = turned / np.max(by_pair, axis=0)
    assert np.median(ratios) == pytest.approx(1, abs=0.005)
    assert 0.93 < ratios.min() < ratios.max() < 1.07


@pytest.mark.parametrize(
    "words", [("damage", "--method", "invariant"), ("plane", "--method", "variance")]
)
def test_the_other_methods_see_the_turn_as_its_explicit_steps(fatigue, words):
    export = plain_hdf5(np.random.default_rng(4).normal(0, 12, (3, 5, 6)))
    states = {f"at{k}": state_at(angle) for k, angle in enumerate(ANGLES)}
    explicit = {"load_cases": CASES | states, "sequences": [{"steps": list(states), "count": 1e6}]}
    damages = [
        fatigue(words[0], export, "-s", saved("s.yaml", {"material": steel()} | keys), *words[1:])
        for keys in (explicit, {"load_cases": CASES, "rotations": [TURN]})
    ]
    assert damages[1].json["max_damage"] == pytest.approx(damages[0].json["max_damage"], rel=1e-6)


def test_a_notch_rule_takes_the_same_pair(fatigue):
    export = plain_hdf5(np.array([[[200.0, 0, 0, 0, 0, 0]], [[0] * 6], [[0, 0, 0, 30, 0, 0]]]))
    pair = {"load_cases": CASES | {"a": state_at(0), "b": state_at(np.pi)}}
    pair["cycles"] = [{"between": ["a", "b"], "count": 1e6}]
    options = "--plasticity", "neuber", "--mean-stress", "none", "-o", "page.html"
    runs = [
        fatigue(
            "damage", export, "-s", saved("s.yaml", {"material": steel()} | keys), *options, *more
        )
        for keys, more in (
            (pair, ("--pair-rule", "range")),
            ({"load_cases": CASES, "rotations": [TURN]}, ()),
        )
    ]
    assert runs[1].json["max_damage"] == pytest.approx(runs[0].json["max_damage"])


def test_the_sample_shaft_is_alike_all_round(fatigue, columns):
    ran = fatigue("damage", SHAFT, "-s", turning(), "-o", "map.csv", "-o", "page.md")
    values = columns("map.csv")
    waist = (values["x"] == 50) & (np.hypot(values["y"], values["z"]) > 10.99)
    assert waist.sum() == 32
    levels, counts = np.unique(
        (values["damage"][waist] / values["damage"].max()).round(3), return_counts=True
    )
    assert (counts.tolist(), levels[0] > 0.95) == ([16, 16], True)  # Midside nodes, and corners.
    nominal = 250e3 * 11 / (np.pi / 4 * (11**4 - 6**4))
    assert per_cycle(nominal) < ran.json["max_damage"] / 1e6 < per_cycle(1.2 * nominal)
    assert ran.codes == []
    assert "the cycle of one turn" in Path("page.md").read_text()


def test_the_solved_shaft_has_its_right_value(fatigue, columns):
    ran = fatigue(
        "damage", third_party("shaft.frd", "faults/duty"), "-s", turning(), "-o", "map.csv"
    )
    assert ran.json["max_damage"] == pytest.approx(2.870, abs=5e-4)
    assert (abs(columns("map.csv")["damage"] - 2.87) < 0.005).sum() == 16


def test_speed_and_hours_give_the_revolutions(fatigue):
    spectrum = turning(count=None, rpm=1500, hours=2)
    assert fatigue("loads", spectrum).json["rotations"][0]["occurrences"] == 180_000
    assert "2 h at 1500 rpm" in fatigue("loads", spectrum, "--format", "table").out


@pytest.mark.parametrize(
    ("keys", "word"),
    [
        ({"count": None}, "rpm and hours"),
        ({"rpm": 10, "hours": 1}, "either count"),
        ({"count": None, "rpm": 10}, "rpm and hours"),
        ({"speed": 10}, "as rpm"),
        ({"sine": "y"}, "nothing turns"),
        ({"sine": "x"}, '"x"'),
    ],
)
def test_refusals(fatigue, keys, word):
    assert fatigue("loads", turning(**keys)).refused("duty.yaml, line", word)


def test_a_rule_for_other_events_is_named(fatigue):
    spectrum = saved("s.yaml", {"material": STEEL, "load_cases": CASES, "rotations": [TURN]})
    for option in (("--pair-rule", "tresca"), ("--scalar", "signed-mises")):
        assert fatigue("damage", SHAFT, "-s", spectrum, *option).codes == ["unused-option"]
