"""States by the solver's own words, and channels whose stress is straight only in pieces."""

import numpy as np
import pytest

from fatigue_cli import api
from tests.duty import MODES, STOP, duty, per_cycle
from tests.samples import plain_hdf5, text, uniaxial

SIGNS = {"positive": "pull", "negative": "push"}
ENDS = {"pull": {"solver_step": 1, "load": 30}, "push": {"solver_step": 2, "load": 30}}


def cycle_to(state):
    return duty(load_cases={"a": state}, cycles=[{"between": ["a", "zero"], "count": 1e6}])


def history(cases, channel, values, **keys):
    file = text("force.csv", "F\n" + "\n".join(map(str, values)) + "\n")
    event = {"file": file, "channels": {"F": channel}, "count": 1e6} | keys
    return duty(load_cases=cases, histories=[event])


@pytest.mark.parametrize(
    ("state", "step"),
    [
        ({"solver_step": 1}, 2),
        ({"solver_step": 2}, 4),
        ({"solver_step": 1, "increment": 1}, 1),
        ({"time": 0.5}, 1),
        ({"time": 2}, 4),
        ({"solver_step": 1, "time": 0.500001}, 1),
        ({"name": "*step 1, time 0.5"}, 1),
        ({"name": "time 1"}, 2),
        ({"name": "STEP 2"}, 4),
    ],
)
def test_a_state_by_the_solvers_words(fatigue, state, step):
    ran = fatigue("damage", STOP, MODES, "-s", cycle_to(state))
    assert "early-increment" not in ran.codes
    by_step = fatigue("damage", STOP, "-s", cycle_to({"step": step}))
    assert ran.json["max_damage"] == by_step.json["max_damage"]


def test_a_state_of_a_table_by_its_name(fatigue):
    rows = "case,point,sxx,syy,szz,sxy,syz,sxz\ntow,1,100,0,0,0,0,0\ntow aft,1,400,0,0,0,0,0\n"
    ran = fatigue("damage", text("stress.csv", rows), "-s", cycle_to({"name": "Tow aft"}))
    assert ran.json["max_damage"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"solver_step": 3}, ["solver_step: 3", "from: 1, 2"]),
        ({"time": 0.7}, ["time: 0.7", "0.5, 1.0"]),
        ({"increment": 1}, ["fits the steps 1, 3"]),
        ({"name": "time"}, ["fits the steps"]),
        ({"step": 1, "increment": 2}, ["solver_step"]),
        ({"time": 1, "combine": {"zero": 1}}, ["solved or combined"]),
    ],
)
def test_words_that_fit_no_one_state(fatigue, state, words):
    assert fatigue("damage", STOP, "-s", cycle_to(state)).refused("duty.yaml, line", *words)


def test_an_export_that_says_nothing_of_its_steps(fatigue):
    ran = fatigue("damage", plain_hdf5(uniaxial([1], [2])), "-s", cycle_to({"solver_step": 1}))
    assert ran.refused("No solver_step is stated")


@pytest.mark.parametrize("seed", range(5))
def test_levels_and_signs_are_interpolated(fatigue, seed):
    random = np.random.default_rng(seed)
    stresses, values = random.uniform(50, 400, 3), random.uniform(-20, 40, 60).round(2)
    export = plain_hdf5(uniaxial(*stresses[:, None]))
    cases = {"push": {"step": 1, "load": -20}, "half": {"step": 2}, "pull": {"step": 3, "load": 40}}
    levels = {"levels": {40: "pull", -20: "push", 0: "zero", 15.5: "half"}}
    for channel, signal in (
        (levels, np.interp(values, [-20, 0, 15.5, 40], [stresses[0], 0, *stresses[1:]])),
        (SIGNS, np.interp(values, [-20, 0, 40], [stresses[0], 0, stresses[2]])),
    ):
        cycles = api.rainflow(signal, repeats=True)
        ran = fatigue("damage", export, "-s", history(cases, channel, values))
        assert ran.json["max_damage"] == pytest.approx(1e6 * per_cycle(cycles.ranges / 2).sum())
        text("again.json", fatigue("loads", "duty.yaml").out)
        assert fatigue("damage", export, "-s", "again.json").json["events"] == ran.json["events"]


@pytest.mark.parametrize(
    ("keys", "amplitudes"), [({}, [100]), ({"through_levels": True}, [150, 50])]
)
def test_a_channel_that_jumps_across_zero(fatigue, keys, amplitudes):
    cases = {"pull": {"step": 1}, "push": {"step": 2}}
    spectrum = history(cases, SIGNS, [1, -1], **keys)
    ran = fatigue("damage", plain_hdf5(uniaxial([300], [100])), "-s", spectrum)
    assert ran.json["max_damage"] == pytest.approx(1e6 * per_cycle(np.array(amplitudes)).sum())
    assert ran.codes == ([] if keys else ["skipped-level"])


WAVE = np.sin(np.arange(100) * np.pi / 50).round(4)
LEVELS = {"levels": {-30: "push", 0: "zero", 30: "pull"}}


@pytest.mark.parametrize(
    ("channel", "size", "keys", "codes"),
    [
        (SIGNS, 30, {}, []),
        (LEVELS, 31, {}, []),
        (SIGNS, 40, {}, ["beyond-levels"] * 2),
        (LEVELS, 40, {}, ["beyond-levels"]),
        ("pull", 30, {"steady": "push"}, ["non-linear-sum"]),
        (SIGNS, 30, {"steady": "push"}, ["non-linear-sum"]),
    ],
)
def test_increments_that_are_scaled_or_added(fatigue, channel, size, keys, codes):
    ran = fatigue("damage", STOP, "-s", history(ENDS, channel, size * WAVE, **keys))
    assert [code for code in ran.codes if code in ("beyond-levels", "non-linear-sum")] == codes


@pytest.mark.parametrize(
    ("combine", "is_suspect"),
    [({"pull": 30}, False), ({"pull": 45}, True), ({"pull": 30, "push": 30}, True)],
)
def test_a_combination_of_increments(fatigue, combine, is_suspect):
    cycles = [{"between": ["sum", "push"], "count": 1}]
    spectrum = duty(load_cases=ENDS | {"sum": {"combine": combine}}, cycles=cycles)
    assert ("non-linear-sum" in fatigue("damage", STOP, "-s", spectrum).codes) == is_suspect


@pytest.mark.parametrize(
    ("channel", "keys", "word"),
    [
        ({"positive": "pull"}, {}, "both positive and negative"),
        (["pull", "push"], {}, "{positive: pull, negative: push}"),
        (SIGNS | LEVELS, {}, "exactly one form"),
        (SIGNS | {"negative": "shove"}, {}, '"shove"'),
        ({"levels": {1: "pull"}}, {}, "too short"),
        ({"levels": {"low": "pull", 2: "push"}}, {}, "a number"),
        ({"levels": {"1": "pull", "1.0": "push", 2: "zero"}}, {}, "twice"),
        ("pull", {"through_levels": True}, "no channel has levels"),
    ],
)
def test_refusals(fatigue, channel, keys, word):
    assert fatigue("loads", history(ENDS, channel, WAVE, **keys)).refused("duty.yaml, line", word)
