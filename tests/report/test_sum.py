"""Stored results, added up."""

from pathlib import Path

import numpy as np
import pytest

from fatigue_cli import api
from tests.duty import MODES, ON_THE_BASE, STEEL, STOP, at_random, duty, flat_psd, per_cycle
from tests.welds import table


def stored(fatigue, name, amplitudes, count=1e6, **keys):
    cases = {"a": {"step": 1}, "b": {"combine": {"a": -1}}}
    spectrum = duty(load_cases=cases, cycles=[{"between": ["a", "b"], "count": count}], **keys)
    export = table(np.outer(amplitudes, [1, 0, 0, 0, 0, 0]))
    assert fatigue("damage", export, "-s", spectrum, "-o", name).status == 0
    return name


def test_the_sum_is_point_by_point_with_weights(fatigue, columns):
    first, second = np.array([190, 170, 10]), np.array([10, 170, 185])
    names = stored(fatigue, "a.h5", first), stored(fatigue, "b.h5", second, count=1.1e6)
    weights = "--weight", 1, "--weight", 1.2
    ran = fatigue(
        "report", *names, "--sum", *weights, "-o", "sum.csv", "-o", "sum.h5", "--fail-above", 1
    )
    expected = 1e6 * per_cycle(first) + 1.32e6 * per_cycle(second)
    np.testing.assert_allclose(columns("sum.csv")["damage"], expected)
    assert (ran.status, ran.json["critical_point"], ran.json["failed_by"]) == (1, 2, ["damage"])
    assert [part["share"] for part in ran.json["parts"]] == pytest.approx([1 / 2.32, 1.32 / 2.32])
    again = fatigue("report", "sum.h5", "a.h5", "--sum").json["max_damage"]
    assert again == pytest.approx((expected + 1e6 * per_cycle(first)).max())
    assert api.run("report", *names, sum=True, weight=[1, 1.2]).values()["damage"] == pytest.approx(
        expected
    )


def test_a_sum_is_what_one_spectrum_gives(fatigue, columns):
    """The model with a stop has nodes that its modal twin lacks."""
    pair = {
        "load_cases": {"a": {"solver_step": 1}},
        "cycles": [{"between": ["a", "zero"], "count": 2e7}],
    }
    fatigue("damage", STOP, "-s", duty(**pair), "-o", "a.h5")
    fatigue(
        "spectral", MODES, "-s", duty(**ON_THE_BASE, psd=flat_psd(), duration=3.6e5), "-o", "b.h5"
    )
    spectrum = duty(**pair, random=[at_random(**ON_THE_BASE, hours=100)])
    fatigue("damage", STOP, MODES, "-s", spectrum, "-o", "one.csv")
    outputs = ("-o", "sum.csv", "-o", "sum.html", "-o", "sum.png", "-o", "sum.xml", "-o", "sum.vtu")
    ran = fatigue("report", "a.h5", "b.h5", "--sum", *outputs)
    np.testing.assert_allclose(columns("sum.csv")["damage"], columns("one.csv")["damage"], 1e-6)
    assert (ran.codes, ran.json["hot_spots"][0]["mesh"]) == ([], "resolved")
    near_the_limit = ("--weight", 0.99 / ran.json["max_damage"]) * 2
    assert fatigue("report", "a.h5", "b.h5", "--sum", *near_the_limit).codes == ["verdict-in-doubt"]
    assert "Damage by result" in Path("sum.html").read_text()
    for form in ("table", "csv"):
        assert "222" in fatigue("report", "a.h5", "b.h5", "--sum", "--format", form).out


@pytest.mark.parametrize(
    ("second", "count", "is_missed"),
    [([190, 0], 1.1e6, True), ([0, 190], 1.1e6, False), ([191, 0], 1e6, False)],
)
def test_results_that_pass_only_apart(fatigue, second, count, is_missed):
    """Those under the same loads are two designs."""
    names = stored(fatigue, "a.h5", [190, 0]), stored(fatigue, "b.h5", second, count)
    assert ("not-added" in fatigue("report", *names).codes) == is_missed


def test_a_failure_of_any_part_fails_the_sum(fatigue):
    names = stored(fatigue, "a.h5", [100, 1]), stored(fatigue, "b.h5", [1, 1200], count=1)
    ran = fatigue("report", *names, "--sum", "--weight", 1, "--weight", 1e-9).json
    assert (ran["failed_by"], ran["max_damage"]) == (["damage", "static"], 2)
    assert "b.h5: Static failure" in ran["warnings"][0]


def test_shear_that_fails_only_in_the_sum(fatigue):
    cases = {"a": {"step": 1}, "b": {"combine": {"a": -1}}}
    spectrum = duty(load_cases=cases, cycles=[{"between": ["a", "b"], "count": 1e6}])
    assert fatigue("damage", table([0, 0, 0, 110, 0, 0]), "-s", spectrum, "-o", "a.h5").codes == []
    assert fatigue("report", "a.h5", "--sum", "--weight", 3).codes == ["cross-check"]


def test_what_cannot_be_added(fatigue):
    names = stored(fatigue, "a.h5", [100, 1]), stored(fatigue, "b.h5", [1, 2, 3])
    assert fatigue("report", *names, "--sum").refused("b.h5", "points are not", "one mesh")
    assert fatigue("report", *names, "--sum", "--weight", 2).refused("2 results and 1 weight")
    assert fatigue("report", "a.h5", "--weight", 2).refused("--sum")
    assert fatigue("report", "a.h5", "--sum", "--weight", 0).refused("--weight")
    fatigue("stress", "stress.csv", "-o", "stress.h5")
    assert fatigue("report", "a.h5", "stress.h5", "--sum").refused("stress.h5", "no map of damage")
    stored(fatigue, "c.h5", [100, 1], material=STEEL | {"yield_strength": 800})
    assert fatigue("report", "a.h5", "c.h5", "--sum").codes == ["unlike-results"]
