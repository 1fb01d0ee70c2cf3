from math import inf, pi, sqrt
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import quad

from tests.random_samples import document, table
from tests.samples import ROOT, plain_hdf5, spectrum, text, uniaxial

SI = {"rate": "m/cycle", "intensity": "MPa*sqrt(m)"}
PARIS = {"c": 1e-11, "m": 3, "units": SI}
WHEELER = {"model": "wheeler", "exponent": 1.5, "state": "plane-stress"}
QUICK = ("--peaks", 1)


def job(**changes):
    content = {
        "growth": PARIS,
        "crack": {"initial": 1, "final": 10},
        "geometry": 1.12,
        "load": {"maximum": 100, "minimum": 0},
    }
    return document("job.yaml", content | changes)


def paris(span=100, final=10):
    """The closed form, in metres."""
    return 2 * (1e-3**-0.5 - (final / 1e3) ** -0.5) / (1e-11 * (span * 1.12 * sqrt(pi)) ** 3)


def flat_psd(rms=30):
    return text("flat.csv", f"f,g\n1,{rms**2 / 4}\n5,{rms**2 / 4}\n")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {
            "growth": PARIS
            | {"c": 1e-8 / 1e3**1.5, "units": {"rate": "mm/cycle", "intensity": "N/mm^3/2"}}
        },
        {
            "growth": PARIS
            | {
                "c": 1e-11 / 0.0254 * 1.098843**3,
                "units": {"Rate": "in/cycle", "intensity": "ksi√in"},
            }
        },
        {"growth": PARIS | {"units": SI | {"intensity": "MPa m^0.5"}}},
        {
            "units": {"stress": "Pa", "length": "m"},
            "crack": {"initial": 1e-3, "final": 1e-2},
            "load": {"maximum": 1e8, "minimum": 0},
        },
        {"load": {"maximum": 10, "minimum": -15, "scale": -4}},
        {"load": {"maximum": 100, "minimum": -70}, "growth": PARIS | {"compression": "ignored"}},
        {"geometry": {"type": "table", "points": [[0, 1.12], [20, 1.12]]}},
        {"load": {"block": [{"maximum": 100, "minimum": 0, "count": n} for n in (3000, 0.5)]}},
        {"yield_strength": 400, "retardation": WHEELER},
    ],
)
def test_paris_has_its_closed_form_however_it_is_stated(fatigue, changes):
    found = fatigue("crack", job(**changes)).json
    assert found["cycles"] == pytest.approx(paris(), rel=2e-5)
    assert (found["ending"], found["final_size"]) == ("final size", pytest.approx(10))


def test_walker_raises_the_range_with_the_ratio(fatigue):
    law = PARIS | {"law": "walker", "walker_exponent": 0.6}
    found = fatigue("crack", job(growth=law, load={"maximum": 200, "minimum": 100})).json
    assert found["cycles"] == pytest.approx(paris(100 / 0.5**0.4), rel=1e-6)


def test_the_toughness_sets_the_critical_size(fatigue):
    found = fatigue("crack", job(growth=PARIS | {"toughness": 30}, crack={"initial": 1})).json
    critical = 1e3 * (30 / 112) ** 2 / pi
    assert (found["ending"], found["final_size"]) == ("fracture", pytest.approx(critical))
    assert found["cycles"] == pytest.approx(paris(final=critical), rel=1e-6)


def test_a_geometry_is_in_the_jobs_unit_or_in_that_of_its_file(fatigue):
    def per_metre(a):
        return 1 / (1e-11 * (100 * sqrt(pi * a / np.cos(pi * a / 0.03))) ** 3)

    sizes, in_cm = np.linspace(0, 12, 400), {"units": {"length": "cm"}}
    table("y.csv", "a [mm],Y", sizes, np.cos(pi * sizes / 30) ** -0.5)
    for geometry in {"type": "Center", "width": 3}, {"type": "table", "file": "y.csv"}:
        name = job(geometry=geometry, crack={"initial": 0.1, "final": 1}, **in_cm)
        exact = quad(per_metre, 1e-3, 1e-2)[0]
        assert fatigue("crack", name).json["cycles"] == pytest.approx(exact, rel=1e-4)
    found = fatigue("crack", job(geometry=geometry, crack={"initial": 1, "final": 50})).json
    assert (found["ending"], found["final_size"]) == ("end of geometry", pytest.approx(12))
    assert "Y is not known" in found["warnings"][0]


@pytest.mark.parametrize("method", [(), ("--method", "cycle-by-cycle")])
@pytest.mark.parametrize(
    "load",
    [
        {"maximum": 100, "minimum": 90},
        {"maximum": 100, "minimum": 100},
        {"maximum": 100, "minimum": 90, "first": [{"maximum": 150, "minimum": 150}]},
        {"signal": "level.csv"},
        {"psd": "flat.csv", "scale": 0.01},
    ],
)
def test_a_crack_that_never_grows_says_so(fatigue, load, method):
    flat_psd(), text("level.csv", "5\n5\n5\n")
    law, sizes = PARIS | {"threshold": 3, "toughness": 40}, {"initial": 1}
    name = job(growth=law, crack=sizes, load=load, yield_strength=400, retardation=WHEELER)
    found = fatigue("crack", name, *method, *QUICK).json
    assert (found["cycles"], found["infinite_life"], found["ending"]) == (None, True, "arrest")
    assert "never grows" in fatigue("crack", name, *method, *QUICK, "--format", "table").out


def test_a_crack_arrests_where_its_intensity_falls_to_the_threshold(fatigue):
    falling = {"type": "table", "points": [[1, 2], [9, 0.1], [20, 0.1]]}
    name = job(growth=PARIS | {"threshold": 5}, geometry=falling)
    for method in "integration", "cycle-by-cycle":
        size = fatigue("crack", name, "--method", method).json["final_size"]
        assert 100 * np.interp(size, [1, 9], [2, 0.1]) * sqrt(pi * size / 1e3) == pytest.approx(
            5, rel=5e-3
        )


def test_small_cycles_join_in_once_they_pass_the_threshold(fatigue):
    block = [{"maximum": 100, "minimum": 0}, {"maximum": 40, "minimum": 0, "count": 20}]
    found = fatigue("crack", job(growth=PARIS | {"threshold": 5}, load={"block": block})).json
    early = paris(final=1e3 * (5 / 44.8) ** 2 / pi)
    repeats = early + (paris() - early) / (1 + 20 * 0.4**3)
    assert (found["repeats"], found["cycles"]) == pytest.approx((repeats, 21 * repeats), rel=5e-4)


def test_one_overload_delays_growth_more_in_plane_stress(fatigue):
    load = {"maximum": 100, "minimum": 0, "first": [{"maximum": 200, "minimum": 0}]}
    thin, thick = (
        fatigue(
            "crack", job(load=load, yield_strength=400, retardation=WHEELER | {"state": s})
        ).json
        for s in ("plane-stress", "plane-strain")
    )
    assert thin["unretarded_cycles"] == pytest.approx(paris() - 7, abs=10)

    def delay(a, zone):
        slowing = max((1e-3 + 4 * zone * 1e-3 - a) / (zone * a), 1) ** 1.5
        return (slowing - 1) / (1e-11 * (112 * sqrt(pi * a)) ** 3)

    for found, zone in (thin, (112 / 400) ** 2), (thick, (112 / 400) ** 2 / 3):
        exact = quad(delay, 1e-3, 1.4e-3, (zone,), limit=200)[0]
        assert found["cycles"] - found["unretarded_cycles"] == pytest.approx(exact, rel=2e-3)


def test_closure_is_not_applied_to_nominal_constants_in_silence(fatigue):
    reset = {"model": "reset-stress", "closure": 0.3, "state": "plane-stress"}
    found = fatigue("crack", job(yield_strength=400, retardation=reset)).json
    assert found["cycles"] == pytest.approx(paris(70), rel=1e-4)
    assert any("effective_range" in warning for warning in found["warnings"])


def test_a_signal_is_counted_by_rainflow_unless_ranges_are_asked_for(fatigue):
    table("gauge.csv", "time,s [GPa]", np.arange(4) / 2, np.array([0, 60, 40, 100]) / 1e3)
    name = job(load={"signal": "gauge.csv"})
    found, by_ranges = (
        fatigue("crack", name).json,
        fatigue("crack", name, "--counting", "ranges").json,
    )
    assert found["repeats"] == pytest.approx(paris() / (1 + 0.2**3))
    assert found["life_seconds"] == pytest.approx(2 * found["repeats"])
    assert by_ranges["repeats"] == pytest.approx(paris() / (2 * 0.6**3))


@pytest.mark.parametrize("retardation", [None, WHEELER])
def test_a_psd_gives_one_life_on_any_threads_and_by_both_methods(fatigue, retardation):
    load = {"psd": flat_psd(60), "scale": 0.5, "mean": 50, "kurtosis": 3.5}
    mild = retardation and retardation | {"exponent": 0.5}
    name = job(growth=PARIS | {"c": 8e-11}, load=load, yield_strength=700, retardation=mild)
    lives = []
    for method in "markov", "cycle-by-cycle":
        command = "crack", name, "--method", method, *QUICK
        one, two = (fatigue(*command, "--threads", n).json for n in (1, 2))
        assert one == two
        lives.append(one["cycles"])
    assert (one["rms"], one["mean"]) == pytest.approx((30, 50))
    assert one["life_seconds"] == pytest.approx(one["cycles"] / sqrt(3124 / 5 / (124 / 3)))
    other = fatigue("crack", name, "--seed", 7, *QUICK).json
    assert 0 < abs(other["cycles"] - lives[0]) < 6 * other["standard_error"]
    assert lives[0] == pytest.approx(lives[1], rel=0.05)


def test_a_point_of_an_export_gives_the_stress_across_the_worst_plane(fatigue):
    tensors = np.zeros((2, 2, 6))
    tensors[0, 1] = 50, 50, -300, 50, 0, 0
    export, loads = plain_hdf5(tensors), spectrum(life={"sub_blocks": 7, "scatter_factor": 8})
    pressed = fatigue("crack", job(load={"spectrum": loads}), export, "--point", 1)
    assert pressed.json["cycles"] == pytest.approx(paris(300))
    assert pressed.codes == ["compression-growth"]
    in_tension = job(load={"spectrum": loads}, growth=PARIS | {"compression": "ignored"})
    found = fatigue("crack", in_tension, export, "--point", 1).json
    assert (found["cycles"], found["repeats"]) == pytest.approx((paris(), paris() / 1000))
    normal = [found["at_point"][key] for key in ("nx", "ny", "nz")]
    assert normal == pytest.approx([sqrt(0.5), sqrt(0.5), 0], abs=1e-3)
    across_x = {"spectrum": loads, "exports": export, "point": 1, "normal": [2, 0, 0]}
    assert fatigue("crack", job(load=across_x)).json["cycles"] == pytest.approx(paris(50))
    spectrum(kf=2)
    assert fatigue("crack", job(load=across_x)).json["cycles"] == pytest.approx(paris())


def test_a_sequence_of_a_spectrum_is_its_signal(fatigue):
    export = plain_hdf5(uniaxial([150], [40], [90]))
    cases = {name: {"step": n} for n, name in enumerate("abc", 1)}
    flight = {"steps": ["zero", "a", "b", "c", "b", "c"], "count": 2.5}
    loads = {"spectrum": spectrum(load_cases=cases, cycles=None, sequences=[flight]), "point": 0}
    text("flight.csv", "0\n150\n40\n90\n40\n90\n")
    for retardation in None, WHEELER:
        given = {"yield_strength": 400, "retardation": retardation}
        ours = fatigue("crack", job(load=loads, **given), export).json
        signal = fatigue("crack", job(load={"signal": "flight.csv"}, **given)).json
        assert 2.5 * ours["repeats"] == pytest.approx(signal["repeats"], rel=1e-3)


def test_a_load_may_scale_one_step(fatigue):
    export = plain_hdf5(uniaxial([0, 0], [0, -2e7]))
    load = {"maximum": 0, "minimum": -5000, "step": 2, "solved_for": 1000, "point": 1}
    found = fatigue("crack", job(load=load), export, "--stress-unit", "Pa").json
    assert (found["cycles"], found["maximum"]) == pytest.approx((paris(), 100))


def test_the_curve_is_written_stored_and_drawn(fatigue, columns):
    fatigue("crack", job(), "-o", "curve.csv", "-o", "crack.h5")
    curve = columns("curve.csv")
    assert curve["cycles"] == pytest.approx(paris(final=curve["size"]), rel=1e-5, abs=1e-6)
    assert curve["size"][[0, -1]] == pytest.approx([1, 10])
    assert fatigue("report", "crack.h5", "-o", "crack.html").json["cycles"] == curve["cycles"][-1]
    assert "Crack size against cycles" in Path("crack.html").read_text()


@pytest.mark.parametrize("name", ["crack", "crack-random", "crack-fork"])
def test_the_samples_run_with_no_warning(fatigue, name):
    found = fatigue("crack", ROOT / f"configs/{name}.yaml").json
    assert found["warnings"] == []
    assert found.get("unretarded_cycles", 0) < found["cycles"] < inf


@pytest.mark.parametrize(
    ("changes", "flags", "words"),
    [
        ({"growth": {"c": 1e-11, "m": 3}}, (), ("line 2", "units of c are not declared")),
        ({"growth": PARIS | {"units": "mm"}}, (), ("units of c",)),
        ({"growth": PARIS | {"units": SI | {"intensity": "MPa"}}}, (), ("MPa*sqrt(mm)",)),
        ({"growth": PARIS | {"walker_exponent": 0.5}}, (), ("law: walker",)),
        ({"growth": PARIS | {"toughness": 6}}, (), ("already past its critical", "K = 6.278")),
        ({"growth": PARIS | {"toughness": 5}, "load": {"psd": "flat.csv"}}, (), ("already past",)),
        ({"crack": {"initial": 3, "final": 2}}, (), ("already past its final",)),
        ({"growth": PARIS | {"c": 1e200}}, (), ("Check c",)),
        ({"crack": {"initial": 3}}, (), ("nothing ends",)),
        ({"geometry": "1.12 + 0.2 * a"}, (), ("formulas are not read",)),
        ({"geometry": {"type": "centre", "width": 2}}, (), ("holds only",)),
        ({"geometry": {"type": "table", "points": [[2, 1], [1, 1]]}}, (), ("rising",)),
        ({"load": {"maximum": 1e8, "minimum": 0}}, (), ("in Pa",)),
        ({"load": {"maximum": 1, "minimum": 2}}, (), ("minimum",)),
        ({"load": {"psd": "flat.csv", "signal": "s.csv"}}, (), ("one kind",)),
        ({"load": {"maximum": 9, "minimum": 0, "mean": 2}}, (), ("does not go with",)),
        ({"load": {"maximum": 9, "minimum": 0, "step": 1}}, (), ("no export",)),
        ({"retardation": WHEELER}, (), ("yield_strength",)),
        (
            {"retardation": WHEELER | {"model": "willenborg"}, "yield_strength": 400},
            (),
            ("shut_off",),
        ),
        ({}, ("--point", 3), ("no stress from an export",)),
        ({}, ("--method", "markov"), ("needs a PSD",)),
        ({"retardation": WHEELER, "yield_strength": 400}, ("--method", "integration"), ("order",)),
        (
            {"load": {"psd": "flat.csv", "scale": 0.01}},
            ("--method", "cycle-by-cycle"),
            ("too long",),
        ),
        (
            {"load": {"block": [{"maximum": 1, "minimum": 0}] * 2}},
            ("--method", "cycle-by-cycle"),
            ("too long",),
        ),
    ],
)
def test_bad_jobs_are_refused(fatigue, changes, flags, words):
    flat_psd()
    assert fatigue("crack", job(**changes), *flags, *QUICK).refused(*words)
