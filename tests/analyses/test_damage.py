from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.pair_rules import PAIR_RULES
from tests import reference, vtk_oracle
from tests.jobs import run_on
from tests.reference import SHEET
from tests.samples import NOSE_GEAR, PATCH, SAMPLE, plain_hdf5, spectrum, text, uniaxial

STEPS = np.random.default_rng(7).normal(0, 45, (3, 301, 6))
LIFE = {"sub_blocks": 1000, "blocks": 20, "scatter_factor": 8}
MIXED = {
    "life": LIFE,
    "load_cases": {
        "z": {"step": 1, "load": 1000},
        "x": {"step": 3, "load": 500},
        "static": {"combine": {"z": 800}},
        "tow": {"combine": {"static": 1, "x": -300}},
        "flight": "zero",
    },
    "cycles": [
        {"between": ["static", "tow"], "count": 2},
        {"between": ["z", "x"], "count": 0},
        {"between": ["flight", "tow"], "count": 0.5},
        {"between": ["x", "static"], "count": 1},
    ],
}


def test_the_papers_worked_row(fatigue):
    """The paper names no curve. One through its Seq and N shows only that damage follows from N."""
    export = plain_hdf5([[[231, 0, -86, 0, 0, 0]], [[1.7, 0, -10, 0, 0, 0]]])
    curve = {
        "type": "basquin",
        "measure": "amplitude",
        "stress": 161,
        "cycles": 1785141,
        "slope": 1,
    }
    loads = spectrum(
        material={"yield_strength": 439, "curve": curve},
        life=LIFE,
        cycles=[{"between": ["a", "b"], "count": 2}],
    )
    (row,) = fatigue("damage", export, "-s", loads, "--explain", 0).json["explain"]["cycles"]
    principals = [row[f"{side}_s{k}"] for side in ("first", "second") for k in (1, 3)]
    assert principals == pytest.approx([231, -86, 1.7, -10])
    assert (row["occurrences"], row["rule"]) == (320_000, "soderberg")
    assert (row["mean"], row["amplitude"], row["ratio"]) == pytest.approx((110.5, 120.5, -10 / 231))
    assert (round(row["equivalent"]), round(row["damage"], 3)) == (161, 0.179)


@pytest.mark.parametrize("rule", PAIR_RULES)
def test_the_map_is_the_miner_sum_of_the_plain_implementation(fatigue, columns, rule):
    command = "damage", plain_hdf5(STEPS), "-s", spectrum(**MIXED), "--pair-rule", rule
    found = fatigue(*command, "-o", "d.csv", "--explain", 17).json
    static, tow = 0.8 * STEPS[0], 0.8 * STEPS[0] - 0.6 * STEPS[2]
    shares = np.array(
        [
            [
                160_000 * count / reference.cycle(*pair, SHEET, rule)[1]
                for pair in np.stack(cases, 1)
            ]
            for count, *cases in ((2, static, tow), (0.5, 0 * tow, tow), (1, STEPS[2], static))
        ]
    )
    table, damage = columns("d.csv"), shares.sum(axis=0)
    np.testing.assert_allclose(table["damage"], damage, rtol=1e-7)
    governing = np.where(damage > 0, np.array([1, 3, 4])[shares.argmax(axis=0)], 0)
    np.testing.assert_array_equal(table["governing_cycle"], governing)
    assert found["critical_point"] == damage.argmax()
    assert found["life"]["blocks"] == pytest.approx(20 / damage.max())
    expected = shares[:, damage.argmax()] / damage.max()
    assert [cycle["share"] for cycle in found["cycles"]] == pytest.approx(expected)
    assert found["explain"]["damage"] == table["damage"][17]


@pytest.mark.parametrize("rule", PAIR_RULES)
def test_no_bit_depends_on_block_size_or_threads(rule):
    def run(engine):
        result = run_on(engine, "damage", export, spectrum=loads, pair_rule=rule)
        return result.summary, {key: v.tobytes() for key, v in result.frames[0].load().items()}

    export, loads = plain_hdf5(STEPS.astype("f4")), spectrum(**MIXED)
    assert run(Engine(1)) == run(Engine(1, 1)) == run(Engine(3, 37))


def test_many_cycles_and_the_order_of_points_and_cycles_change_nothing(fatigue, columns):
    fatigue("damage", plain_hdf5(STEPS), "-s", spectrum(**MIXED), "-o", "a.csv")
    split = [cycle | {"count": cycle["count"] / 400} for cycle in MIXED["cycles"][::-1]] * 400
    loads = spectrum(**MIXED | {"cycles": split})
    fatigue("damage", plain_hdf5(STEPS[:, ::-1]), "-s", loads, "-o", "b.csv")
    np.testing.assert_allclose(columns("b.csv")["damage"][::-1], columns("a.csv")["damage"], 1e-11)


@pytest.mark.parametrize(
    ("unit", "per_mpa"), [("pa", 1e6), ("GPa", 1e-3), ("psi", 145.03774), ("KSI", 0.14503774)]
)
def test_a_declared_unit_gives_the_same_damage(fatigue, unit, per_mpa):
    expected = fatigue("damage", plain_hdf5(STEPS), "-s", spectrum()).json["max_damage"]
    export = plain_hdf5(STEPS * per_mpa)
    by_flag = fatigue(
        "damage", export, "-s", spectrum(units={"stress": "kPa"}), "--stress-unit", unit
    )
    by_spectrum = fatigue("damage", export, "-s", spectrum(units={"stress": unit}))
    assert by_flag.json["max_damage"] == by_spectrum.json["max_damage"] == pytest.approx(expected)


def test_steps_count_across_exports_and_a_case_may_have_its_own_file(fatigue):
    expected = fatigue("damage", plain_hdf5(STEPS), "-s", spectrum()).json["max_damage"]
    Path("sub").mkdir()
    first, second = plain_hdf5(STEPS[0], "sub/a.h5"), plain_hdf5(STEPS[1:], "sub/b.h5")
    assert fatigue("damage", first, second, "-s", spectrum()).json["max_damage"] == expected
    cases = {"a": {"file": "a.h5"}, "b": {"file": ".\\b.h5", "step": 1}}
    resolved = fatigue("loads", spectrum("sub/s.yaml", load_cases=cases)).out
    assert fatigue("damage", "-s", text("s.json", resolved)).json["max_damage"] == expected


def test_a_material_on_the_command_line_wins(fatigue):
    steel = text(
        "steel.yaml",
        "yield_strength: 900\n"
        "curve: {type: basquin, measure: range, stress: 200, cycles: 1e6, slope: 3}",
    )
    export, loads = plain_hdf5(uniaxial([200], [-200])), spectrum(material="absent.yaml")
    found = fatigue("damage", export, "-s", loads, "-m", steel).json
    assert found["max_damage"] == pytest.approx(1000 / (1e6 / 2**3))
    assert "no ultimate_strength" in found["warnings"][0]


def test_static_failures_are_counted_and_the_most_stressed_is_critical(fatigue):
    export = plain_hdf5(uniaxial([100, 600, 700, 560], [0, 0, 0, -560]))
    ran = fatigue("damage", export, "-s", spectrum(), "--fail-above", 1e30, "--explain", 2)
    found = ran.json
    assert (ran.status, found["verdict"], found["critical_point"]) == (1, "fail", 2)
    assert (found["static_failures"], found["life"]["blocks"]) == (2, 0)
    assert found["explain"]["cycles"][0]["rule"] == "static failure"
    static, yielding, short = found["warnings"]
    assert "Static failure at 2 points" in static
    assert "yield strength of 524 MPa at 3 points" in yielding
    assert "below 1000 cycles" in short
    assert "point 3" in short


def test_no_damage_is_an_infinite_life_in_strict_json(fatigue):
    found = fatigue("damage", plain_hdf5(uniaxial([-9, -80], [0, -5])), "-s", spectrum()).json
    assert (found["max_damage"], found["verdict"]) == (0, "pass")
    assert {spot["life_blocks"] for spot in found["hot_spots"]} == {None}
    assert (found["life"]["blocks"], found["life"]["infinite"]) == (None, True)


def test_a_spectrum_that_loads_nothing_is_warned_of(fatigue):
    found = fatigue("damage", PATCH, "-s", spectrum(load_cases={"a": "zero", "b": "zero"})).json
    assert (found["max_damage"], "only 0 MPa" in found["warnings"][0]) == (0, True)


def test_stresses_too_small_to_be_meant_are_warned_of(fatigue):
    found = fatigue("damage", PATCH, "-s", spectrum(), "--stress-unit", "Pa").json
    assert "Check the unit" in found["warnings"][0]


@pytest.mark.parametrize("rule", PAIR_RULES)
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_nan_is_never_summed_away(fatigue, rule, bad):
    steps = STEPS.copy()
    steps[2, 123, 4] = bad
    ran = fatigue("damage", plain_hdf5(steps), "-s", spectrum(**MIXED), "--pair-rule", rule)
    assert ran.refused("export.h5, step 3", "point 123", "syz is")


@pytest.mark.parametrize("size", [1e6, 145, 1e200])
def test_stresses_in_an_undeclared_unit_are_refused(fatigue, size):
    ran = fatigue("damage", plain_hdf5(STEPS * size), "-s", spectrum())
    assert ran.refused("export.h5, point", "is this export in Pa?", "--stress-unit")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"material": None}, ["no material", "-m"]),
        ({"material": {"yield_strength": 400}}, ["has no curve"]),
        ({"material": {"curve": SHEET["curve"]}}, ["has no yield_strength"]),
        ({"material": "absent.yaml"}, ["line 2", "absent.yaml"]),
        ({"load_cases": {"a": {"step": 3}, "b": "zero"}}, ['"a" is step 3', "2 steps"]),
        ({"load_cases": {"a": {"file": "no.vtu"}, "b": "zero"}}, ["no.vtu", "not exist"]),
        ({"load_cases": {"a": {"file": str(PATCH)}, "b": "zero"}}, ["names no step"]),
    ],
)
def test_what_the_job_lacks_is_named(fatigue, changes, words):
    assert fatigue("damage", PATCH, "-s", spectrum(**changes)).refused("spectrum.yaml", *words)


def test_a_point_that_does_not_exist_is_refused(fatigue):
    ran = fatigue("damage", PATCH, "-s", spectrum(), "--explain", 102)
    assert ran.refused("point 102", "from 101 to 287")


def test_the_sample_passes_with_its_hot_spot_in_a_fillet(fatigue):
    summary = fatigue("damage", SAMPLE, "-s", NOSE_GEAR).json
    assert {spot["mesh"] for spot in summary["hot_spots"]} == {"resolved"}
    worst = summary["hot_spots"][0]
    from_fillet_centre = np.hypot(np.hypot(worst["x"], worst["y"]) - 25, worst["z"] - 197)
    assert from_fillet_centre == pytest.approx(8, abs=0.01)
    assert 197 < worst["z"] < 205
    assert (summary["verdict"], summary["warnings"]) == ("pass", [])
    assert SAMPLE.stat().st_size < 5e6


def test_the_stresses_across_the_samples_shank_balance_its_unit_loads(fatigue):
    fatigue("stress", SAMPLE, "-o", "fork.vtu")
    rings, turns, height = 20, 48, 185.5
    radius = np.repeat(17 * np.sqrt((np.arange(rings) + 0.5) / rings), turns)
    angle = np.tile(np.arange(turns) * 2 * np.pi / turns, rings)
    x, y = radius * np.cos(angle), radius * np.sin(angle)
    section = vtk_oracle.probe(vtk_oracle.read("fork.vtu"), np.c_[x, y, height + 0 * x])
    for step, lever, load in ((1, 1, 1000), (2, x, 1000 * height), (3, y, 1000 * (height + 120))):
        szz = vtk_oracle.values(section, f"stress_{step}")[:, 2]
        assert (szz * lever).mean() * np.pi * 17**2 == pytest.approx(-load, rel=0.03)
