"""The load factor that every result has, and what goes by it when there is no damage."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fatigue_cli import api
from fatigue_cli.methods.load_factor import load_factor, load_factor_in_few_trials
from tests.report.checker import Page
from tests.report.results import STEEL, stored
from tests.samples import ROOT, plain_hdf5, spectrum, text, uniaxial

ENDURING = STEEL | {
    "curve": STEEL["curve"] | {"knee": "original"},
    "fatigue_limit": {"normal": 200},
}
"""A million reversals of 200 MPa give a damage of 1, and those of less give none."""
ALLOY = str(ROOT / "configs/notch-alloy.yaml")


def test_the_hot_spots_and_the_lowest_have_a_load_factor_unasked(fatigue):
    stored(fatigue, "d.h5", [100, 160, 125])
    result = api.read_result("d.h5")
    factors = [spot["load_factor"] for spot in result.summary["hot_spots"]]
    assert factors == pytest.approx([200 / 160, 200 / 125, 2], rel=1e-5)
    assert result.summary["min_load_factor"] == factors[0]
    assert "load_factor" not in result.values()


def test_the_lowest_need_not_lie_at_a_hot_spot(fatigue):
    """A steady stress does no damage, and breaks the second point at 800/700 of the loads."""
    cases = {"high": {"step": 1}, "low": {"step": 2}}
    cycles = [{"between": ["high", "low"], "count": 1e6}]
    loads = spectrum(material=STEEL | {"yield_strength": 800}, load_cases=cases, cycles=cycles)
    export = plain_hdf5(uniaxial([100, 700], [-100, 700]))
    summary = fatigue("damage", export, "-s", loads, "--hot-spots", 1, "--pair-rule", "range").json
    assert (summary["critical_point"], summary["load_factor_point"]) == (0, 1)
    assert summary["min_load_factor"] == pytest.approx(800 / 700, rel=1e-5)


WAYS = [
    ("damage", ()),
    ("damage", ("--mean-stress", "goodman", "--residual-stress", 60)),
    ("damage", ("--pair-rule", "tresca", "--mean-stress", "gerber", "--kf", 1.3)),
    ("damage", ("--pair-rule", "signed-mises", "--scalar", "signed-mises", "--mean-stress", "swt")),
    ("damage", ("--method", "invariant")),
    ("damage", ("--plasticity", "neuber")),
    ("plane", ()),
    ("plane", ("--criterion", "findley,dang-van")),
    ("plane", ("--plasticity", "neuber", "--criterion", "swt")),
]


@pytest.mark.parametrize(("command", "options"), WAYS)
@pytest.mark.parametrize("size", [12, 45])
def test_the_lowest_is_that_of_the_whole_map(fatigue, command, options, size):
    random = np.random.default_rng(size)
    tensors = random.normal(0, size, (3, 60, 6)) + random.normal(0, size, (60, 6))
    loads = spectrum(
        material=ALLOY,
        load_cases={name: {"step": step} for step, name in enumerate("abc", start=1)},
        cycles=[{"between": ["a", "b"], "count": 1e6}, {"between": ["a", "c"], "count": 10}],
        sequences=[{"steps": ["a", "c", "zero", "b"], "count": 1000}],
    )
    run = command, plain_hdf5(tensors), "-s", loads, "--hot-spots", 1, *options
    unasked, _ = fatigue(*run).json, fatigue(*run, "--load-factor", "-o", "map.h5")
    mapped = api.read_result("map.h5").values()["load_factor"]
    assert unasked["min_load_factor"] == pytest.approx(mapped.min(), rel=1e-5)


@settings(max_examples=60)
@given(st.floats(0.01, 500), st.floats(0.5, 25), st.floats(0, 1), st.floats(0.1, 2000))
def test_the_secant_finds_what_bisection_does(root, slope, cut_off, breaking):
    def severity_at(rows, factors):
        damage = (factors / root) ** slope
        return np.where(factors > breaking, np.inf, np.where(damage < 3 * cut_off, 0, damage))

    now = severity_at(None, np.ones(1))
    halved = load_factor(lambda factors: severity_at(None, factors) <= 1, now <= 1)
    quick = load_factor_in_few_trials(severity_at, now, np.array([breaking]), 6.0)
    assert quick == pytest.approx(halved, rel=5e-6)
    assert severity_at(None, quick) <= 1


def test_with_no_damage_the_margin_ranks_heads_and_colours_the_page(fatigue):
    stored(fatigue, "d.h5", [100, 160, 125], material=ENDURING)
    ran = fatigue("report", "d.h5", "-o", "r.md", "--figures", "figures")
    assert (ran.json["max_damage"], ran.json["critical_point"]) == (0, 1)
    assert [spot["point"] for spot in ran.json["hot_spots"]] == [1, 2, 0]
    assert "No cycle does damage; lowest load factor 1.25 at element 1" in Page("r.md").text
    figures = [path.name for path in Path("figures").iterdir()]
    assert any(name.startswith("load-used") for name in figures)
    assert not any(name.startswith(("damage-map", "share")) for name in figures)
    factors = api.read_result("d.h5").values()["load_factor"]
    assert factors == pytest.approx([2, 1.25, 1.6], rel=1e-5)


def test_plane_goes_by_the_margin_too(fatigue):
    shear = ENDURING["curve"] | {"stress": 120}
    stored(fatigue, "d.h5", [100, 160, 125], material=ENDURING | {"shear_curve": shear})
    run = "plane", "e.vtu", "-s", "spectrum.yaml", "--method", "variance"
    summary = fatigue(*run).json
    assert [spot["point"] for spot in summary["hot_spots"]] == [1, 2, 0]
    assert (summary["max_damage"], summary["min_load_factor"]) == (0, pytest.approx(1.25, 1e-4))
    assert "lowest load factor 1.25" in fatigue(*run, "--format", "table").out


def test_a_margin_that_falls_from_20_to_2_percent_stops_both_gates(fatigue):
    stored(fatigue, "old.h5", [100, 200 / 1.2], material=ENDURING)
    stored(fatigue, "new.h5", [100, 200 / 1.02], material=ENDURING)
    assert fatigue("report", "new.h5", "--fail-above", 1).status == 0
    ran = fatigue("report", "new.h5", "--baseline", "old.h5", "--fail-above-ratio", 1.1)
    assert (ran.status, "in the load factor" in ran.err) == (1, True)
    assert ran.json["baseline"]["ratio"] == pytest.approx(1.2 / 1.02, rel=1e-5)
    better = fatigue("report", "old.h5", "--baseline", "new.h5", "--fail-above-ratio", 1.1)
    assert better.status == 0
    statuses = [fatigue("report", n, "--min-load-factor", 1.1).status for n in ("old.h5", "new.h5")]
    assert statuses == [0, 1]


def test_a_baseline_sees_a_fall_beside_an_unchanged_lowest(fatigue):
    stored(fatigue, "old.h5", [120, 170], material=ENDURING)
    stored(fatigue, "new.h5", [160, 170], material=ENDURING)
    change = fatigue("report", "new.h5", "--baseline", "old.h5").json["baseline"]
    assert change["ratio"] == pytest.approx(160 / 120, rel=1e-5)
    assert change["load_factor"]["highest_ratio"]["point"] == 0


@pytest.mark.parametrize("command", [("damage",), ("plane", "--criterion", "findley")])
def test_an_analysis_gates_its_own_margin(fatigue, command):
    limits = {"fatigue_limit": {"normal": 200, "shear": 120}}
    stored(fatigue, "d.h5", [160], material=ENDURING | limits)
    run = *command, "e.vtu", "-s", "spectrum.yaml", "--min-load-factor"
    assert fatigue(*run, 1.24).status == 0
    failed = fatigue(*run, 1.26, "-o", "r.xml")
    assert (failed.status, failed.json["verdict"]) == (1, "pass")
    assert "the lowest load factor, 1.25 at point 0, is below 1.26" in failed.err
    assert "<failure" in Path("r.xml").read_text()


def test_a_result_with_no_load_factor_cannot_pass_its_gate(fatigue):
    fatigue("crack", ROOT / "configs/crack.yaml", "-o", "c.h5")
    assert fatigue("report", "c.h5", "--min-load-factor", 1).refused("c.h5", "no load factor")


def test_a_pin_has_its_margin_too(fatigue):
    """This pin has 1 MPa for each N."""
    for name, force in (("old", 100), ("new", 160)):
        content = {
            "material": ENDURING,
            "pin": {"scheme": "double_shear", "diameter": 2, "span": np.pi},
            "load_cases": {"up": [0, force], "down": [0, -force]},
            "cycles": [{"between": ["up", "down"], "count": 1e6}],
        }
        ran = fatigue("pin", text("pin.yaml", json.dumps(content)), "-o", f"{name}.h5")
        assert ran.json["min_load_factor"] == pytest.approx(200 / force, rel=1e-5)
    ran = fatigue(
        "report", "new.h5", "--baseline", "old.h5", "--min-load-factor", 1.3, "-o", "r.md"
    )
    assert (ran.status, ran.json["baseline"]["ratio"]) == (1, pytest.approx(1.6, rel=1e-5))
    assert "1.25 times every load" in Page("r.md").text


def test_the_new_columns_of_the_hot_spots_come_last(fatigue):
    stored(fatigue, "d.h5", [160])
    header, _ = csv.reader(io.StringIO(fatigue("report", "d.h5", "--format", "csv").out))
    assert header[-3:] == ["load_factor", "mesh", "stress_error"]
