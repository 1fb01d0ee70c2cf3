"""From a stored hot spot to an inspection interval, against closed forms."""

import shutil
from math import gamma, pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from tests.duty import DWELL, MODES, NECK, ON_THE_BASE, duty, flat_psd
from tests.samples import plain_hdf5, text, uniaxial
from tests.welds import saved, table

IN_METRES = {"intensity": "MPa*sqrt(m)"}
STEEL = {"standard": "steel-air", "toughness": 60, "units": IN_METRES}
CRITICAL = 1e3 * (60 / 224) ** 2 / pi


def paris(first, last, c=5.21e-13, m=3, span=112):
    return (last ** (1 - m / 2) - first ** (1 - m / 2)) / ((1 - m / 2) * c * (span * sqrt(pi)) ** m)


def job(**changes):
    content = {"growth": STEEL, "crack": {"initial": 1}, "geometry": 1.12}
    content |= {"load": {"maximum": 200, "minimum": 100}} | changes
    return saved("job.yaml", {key: value for key, value in content.items() if value is not None})


def inspected(detectable=2, **changes):
    return job(inspection={"detectable": detectable, "factor": 2}, **changes)


def test_the_interval_is_the_life_from_the_detectable_size_over_the_factor(fatigue):
    ran = fatigue("crack", inspected(), "-o", "page.md", "--fail-above", 1)
    assert (ran.json["final_size"], ran.json["inspection_interval"]) == pytest.approx(
        (22.84, 122_148), 2e-4
    )
    assert ran.json["inspection"]["first_inspection"] == pytest.approx(paris(1, CRITICAL) / 2, 1e-5)
    assert (ran.status, ran.json["verdict"], ran.codes) == (0, "pass", [])
    assert "Inspection interval" in Path("page.md").read_text()


def test_a_detectable_size_below_the_initial_one(fatigue):
    assert fatigue("crack", inspected(0.5)).json["inspection_interval"] == pytest.approx(
        paris(0.5, CRITICAL) / 2, 1e-5
    )
    below_threshold = fatigue("crack", inspected(0.05)).json
    assert below_threshold["inspection_interval"] == below_threshold["cycles"] / 2


def test_a_crack_that_is_critical_before_it_is_found_fails(fatigue):
    for required in ((), ("--required-cycles", 10)):
        ran = fatigue("crack", inspected(25), "--fail-above", 1, "-o", "page.html", *required)
        assert (ran.status, ran.json["verdict"]) == (1, "fail")
        assert (ran.json["failed_by"], ran.json["inspection_interval"]) == (
            ["not-inspectable"],
            None,
        )


def test_a_crack_that_arrests_has_no_interval(fatigue):
    ran = fatigue("crack", inspected(load={"maximum": 200, "minimum": 190})).json
    assert (ran["infinite_life"], ran["inspection_interval"]) == (True, None)
    assert any("no inspection interval" in note for note in ran["notes"])


@pytest.mark.parametrize("method", ["integration", "cycle-by-cycle"])
def test_the_limit_stress_sets_the_critical_size(fatigue, method):
    ran = fatigue("crack", inspected(limit_stress=400), "--method", method, "-o", "page.md").json
    assert (ran["ending"], ran["final_size"]) == ("limit stress", pytest.approx(CRITICAL / 4))
    assert ran["inspection_interval"] == pytest.approx(paris(2, CRITICAL / 4) / 2, rel=1e-3)
    assert fatigue("crack", inspected(limit_stress=150)).json["ending"] == "fracture"
    assert fatigue("crack", inspected(limit_stress=1000)).refused("the limit stress, 1000 MPa")


FORMAN = {"law": "forman", "c": 7.13e-9, "m": 2.7, "forman_toughness": 71.3}
FORMAN["units"] = IN_METRES | {"rate": "m/cycle"}


def forman(first, last, high=100, low=10):
    by_slope = (paris(first / 1e3, last / 1e3, 7.13e-9, m, high - low) for m in (2.7, 1.7))
    return (1 - low / high) * 71.3 * next(by_slope) - next(by_slope)


@pytest.mark.parametrize("method", ["integration", "cycle-by-cycle"])
@pytest.mark.parametrize(
    "growth",
    [
        FORMAN,
        "2024-T3-sheet",
        {"standard": "2024-t3-sheet", "units": {"rate": "in/cycle", "intensity": "ksi√in"}},
    ],
)
def test_formans_law_has_its_closed_form(fatigue, growth, method):
    load = {"maximum": 100, "minimum": 10}
    file = job(growth=growth, geometry=1, crack={"initial": 2}, load=load)
    ran = fatigue("crack", file, "--method", method, "-o", "page.md")
    assert forman(2, 161.82) == pytest.approx(138_711, rel=1e-5)
    assert (ran.json["cycles"], ran.json["final_size"]) == pytest.approx((138_711, 161.8), 2e-4)
    assert ran.codes == []
    assert "Forman's toughness" in Path("page.md").read_text()


def test_forman_ends_at_the_lower_toughness_and_takes_no_compression(fatigue):
    load = {"maximum": 100, "minimum": -60}
    ran = fatigue("crack", job(growth=FORMAN | {"toughness": 30}, geometry=1, load=load)).json
    assert ran["cycles"] == pytest.approx(forman(1, 1e3 * 0.3**2 / pi, low=0), rel=1e-5)


def test_forman_under_a_psd_is_its_growth_cycle_by_cycle(fatigue):
    load = {"psd": text("psd.csv", "f,g\n1,100\n5,100\n"), "mean": 60}
    file = job(growth=FORMAN, load=load, crack={"initial": 1, "final": 20})
    lives = [
        fatigue("crack", file, "--method", m).json["cycles"] for m in ("markov", "cycle-by-cycle")
    ]
    assert lives[0] == pytest.approx(lives[1], rel=0.02)


@pytest.mark.parametrize(
    ("name", "c", "threshold"),
    [
        ("steel-air", 1.65e-11, 2.0),
        ("steel-marine", 7.27e-11, 0),
        ("aluminium-air", 4.45e-10, 0.66),
    ],
)
def test_the_standard_laws_are_those_printed_in_metres(fatigue, name, c, threshold):
    def life(span):
        load, sizes = {"maximum": span, "minimum": 0}, {"initial": 1, "final": 10}
        return fatigue("crack", job(growth=name, load=load, crack=sizes, geometry=1)).json["cycles"]

    assert life(100) == pytest.approx(paris(1e-3, 1e-2, c, span=100), rel=0.003)
    at_threshold = threshold / sqrt(pi * 1e-3) or 1
    assert (life(0.98 * at_threshold) is None, life(1.02 * at_threshold) is None) == (
        threshold > 0,
        False,
    )


@pytest.mark.parametrize(
    "changes",
    [
        {"growth": STEEL | {"compression": "ignored"}},
        {"yield_strength": 700},
        {
            "yield_strength": 355,
            "retardation": {"model": "wheeler", "exponent": 1, "state": "plane-stress"},
        },
    ],
)
def test_credit_that_a_law_for_welds_does_not_allow(fatigue, changes):
    assert "weld-growth" in fatigue("crack", job(**changes)).codes


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"growth": STEEL | {"c": 1e-11}}, "has its own c"),
        ({"growth": {"standard": "steel-air", "toughness": 60}}, "unit of the toughness"),
        ({"growth": "steel"}, "steel-air"),
        ({"growth": FORMAN | {"law": "paris"}}, "goes with law: forman"),
        ({"growth": FORMAN | {"compression": "counts"}}, "no compression"),
        ({"growth": "steel-air", "limit_stress": 300}, "needs a toughness"),
        ({"inspection": {"detectable": 2}}, '"factor" is missing'),
        ({"inspection": {"detectable": 2, "factor": 0.5}}, "at least 1"),
        ({"load": None}, "result of fatigue damage"),
    ],
)
def test_refusals(fatigue, changes, word):
    assert fatigue("crack", job(**changes)).refused("job.yaml, line", word)


def test_the_plane_is_that_of_the_shortest_life_and_not_of_the_fastest_start(fatigue):
    """Across y the range is less, but a high steady stress breaks a far smaller crack."""
    export = plain_hdf5(np.array([[[100.0, 580, 0, 0, 0, 0]], [[0, 490, 0, 0, 0, 0]]]))
    cases = {"a": {"step": 1}, "b": {"step": 2}}
    spectrum = duty(load_cases=cases, cycles=[{"between": ["a", "b"], "count": 1}])
    ran = fatigue("crack", job(load={"spectrum": spectrum, "point": 0}), export).json
    assert abs(ran["at_point"]["ny"]) == pytest.approx(1)
    assert ran["cycles"] == pytest.approx(paris(1, CRITICAL * (200 / 580) ** 2, span=100.8), 1e-5)


@pytest.fixture
def damage(fatigue):
    """In ksi and with a Kf, at the points 2 and 1 in that order."""
    cases = {"a": {"step": 1}, "b": {"combine": {"a": 0.5}}}
    spectrum = duty(
        load_cases=cases, cycles=[{"between": ["a", "b"], "count": 40}], life={"blocks": 9}
    )
    export = table(np.outer([80, 100], [1, 0, 0, 0, 0, 0]) / 6.894757293168361)
    fatigue("damage", export, "-s", spectrum, "--stress-unit", "ksi", "--kf", 2, "-o", "damage.h5")
    Path(spectrum).unlink()
    return "damage.h5"


def test_a_stored_result_gives_the_point_the_loads_and_the_options(fatigue, damage):
    ran = fatigue(
        "crack", inspected(load=None), damage, "--required-repeats", 1000, "-o", "page.html"
    )
    assert (ran.json["at_point"]["point"], ran.codes) == (2, [])
    assert ran.json["inspection"]["interval_repeats"] == pytest.approx(122_148 / 40, rel=2e-4)
    assert ran.json["max_damage"] == pytest.approx(40_000 / paris(1, CRITICAL), rel=1e-5)
    for choice in (("--hot-spot", 2), ("--point", 1)):
        assert fatigue("crack", "job.yaml", damage, *choice).json["maximum"] == pytest.approx(160)
    assert fatigue("crack", "job.yaml", damage, "--kf", 1).json["maximum"] == pytest.approx(100)
    assert fatigue("crack", "job.yaml", damage, "--hot-spot", 3).refused("2 hot spots")
    assert fatigue("crack", job(), damage).refused("another in damage.h5")


def test_the_exports_of_a_stored_result_must_be_unchanged(fatigue, damage):
    file = job(load=None)
    Path("moved").mkdir()
    shutil.move("stress.csv", "moved/renamed.csv")
    assert fatigue("crack", file, damage).refused("stress.csv", "Name its exports")
    assert fatigue("crack", file, damage, "moved/renamed.csv").json["maximum"] == pytest.approx(200)
    table([[1, 0, 0, 0, 0, 0]] * 2)
    assert fatigue("crack", file, damage).refused("stress.csv", "not as it was")


def test_a_crack_under_a_dwell_a_sweep_and_a_random_load(fatigue):
    """Each adds its cycles times its range cubed. For a narrow band that is Miles's mean."""
    on_a_case = {"case": "a", "amplitude": 40}
    events = {
        "dwells": [on_a_case | {"frequency": 10, "seconds": 3}],
        "sweeps": [on_a_case | {"frequencies": [10, 20], "rate": "5 Hz/s"}],
        "random": [{"case": "a", "psd": flat_psd(49.9, 50.1, 20**2 / 0.2, None), "seconds": 1}],
    }
    spectrum = duty(load_cases={"a": {"step": 1}}, life={"sub_blocks": 1e4}, **events)
    fatigue("damage", plain_hdf5(uniaxial([1.0])), "-s", spectrum, "-o", "damage.h5")
    file = job(load=None, growth="steel-marine", crack={"initial": 1, "final": 10}, geometry=1)
    cubes = 60 * 80**3 + 50 * (40 * sqrt(2)) ** 3 * gamma(2.5)
    expected = paris(1, 10, 2.3e-12, span=1) / cubes
    assert fatigue("crack", file, "damage.h5").json["repeats"] == pytest.approx(expected, rel=2e-3)


def test_events_that_outlast_the_crack(fatigue):
    dwells = [DWELL | ON_THE_BASE | {"amplitude": amplitude} for amplitude in (5, 10)]
    fatigue("damage", MODES, "-s", duty(dwells=dwells), "-o", "damage.h5")
    assert "few-repeats" in fatigue("crack", job(load=None), "damage.h5", "--point", NECK).codes
