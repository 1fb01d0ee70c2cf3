"""The checks that every judge passes. A new judge is tested here by being registered.

A judge that cannot meet a check names it, with the reason, in its `exceptions`.
"""

import json
from math import gamma
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli import api
from fatigue_cli.analyses.registry import COMMANDS, JUDGES, load
from fatigue_cli.assessment.blocks import Judging
from fatigue_cli.assessment.job import Job
from fatigue_cli.engine import blocks
from tests import plates
from tests.methods.low_cycle import metal
from tests.reference import rotated, rotations
from tests.samples import text, uniaxial
from tests.trial import COUNT, CYCLES, EVENTS, RMS, SLOPE, STRENGTH, TENSORS, Trial, steel

OTHER_WAYS = [
    ("principal", {"pair_rule": "range", "mean_stress": "goodman"}),
    ("principal", {"pair_rule": "signed-mises", "scalar": "signed-mises"}),
    ("principal", {"pair_rule": "tresca", "mean_stress": "swt-fkm"}),
    ("invariant", {"mean_stress": "goodman"}),
    ("strain-life", {"plasticity": "glinka", "mean_stress": "morrow"}),
    ("criteria", {"criterion": "all"}),
    ("counting", {"method": "all"}),
    ("strain-criteria", {"criterion": "all"}),
    ("spectral", {"reduction": "max-variance"}),
]
TRIALS = [*map(Trial.of, JUDGES), *(Trial.of(name, **more) for name, more in OTHER_WAYS)]
FACTORS = {"kf": 1.2, "surface_factor": 0.8, "residual_stress": 60, "survival": 0.99}
SETTINGS = FACTORS | {
    "field": "strain",
    "components": "xy,xx,yy,zz,yz,xz",
    "stress_unit": "ksi",
    "length_unit": "in",
    "mesh": "none.vtu",
    "include": "ids:1-3",
    "exclude": "ids:1",
    "average": True,
    "surface": True,
    "material": "weak.yaml",
    "load_factor": True,
    "screen": True,
    "hot_spots": 2,
    "hot_spot_radius": 3,
    "distance": "point",
    "critical_distance": 0.5,
    "distance_at": "hot-spots",
    "symmetry": "x=0",
    "explain": 2,
    "pair_rule": "range",
    "scalar": "signed-mises",
    "mean_stress": "none",
    "plasticity": "glinka",
    "amplitude": "ellipse",
    "curve": "shear",
    "multiaxial": "pseudo-stress",
    "repeats": 3,
    "bending": 100,
    "torsion": 100,
    "phase": 30,
    "bending_mean": 10,
    "torsion_mean": 10,
    "kf_torsion": 2,
    "strain_field": "strain",
    "shear_strain": "tensor",
    "seed": 3,
    "peaks": 1000,
    "duration": 7,
    "signal": True,
    "channel": "a",
    "rate": 100,
    "segment": 128,
    "interpolation": "log-log",
    "scale": 0.5,
    "mean": 30,
    "skewness": 0.3,
    "kurtosis": 4,
    "polynomial": "1,0,0.04",
    "correction": "none",
    "simulate": True,
    "reduction": "max-variance",
}
"""A value for every option of every judge's command, other than its default."""
FELT_ONLY_WITH = {"correction": {"kurtosis": 4}, "mean_stress": {"residual_stress": 60}}


def _name(trial):
    return " ".join([trial.name, *map(str, trial.options.values())])


def _unless_excepted(request):
    check = request.node.originalname.removeprefix("test_")
    if reason := request.param.judge.exceptions.get(check):
        request.applymarker(pytest.mark.xfail(reason=reason, raises=AssertionError, strict=False))
    return request.param


@pytest.fixture(params=TRIALS, ids=_name)
def trial(request):
    """Each judge, and the other ways in which it works."""
    return _unless_excepted(request)


@pytest.fixture(params=TRIALS[: len(JUDGES)], ids=_name)
def usual(request):
    """Each judge as it is registered."""
    return _unless_excepted(request)


def assert_same(maps, expected, rtol=1e-9):
    assert list(maps) == list(expected)
    assert any(values.any() for values in expected.values())
    for key, values in expected.items():
        np.testing.assert_allclose(maps[key], values, rtol, 1e-12 * values.max(), err_msg=key)


def test_the_axes_do_not_matter(trial):
    """Within the 0.1% that the manual promises for a search of planes."""
    turned = trial.but(tensors=rotated(TENSORS, rotations(TENSORS.shape[1])))
    assert_same(turned.maps(), trial.maps(), 1e-3)


def test_the_units_do_not_matter(trial):
    in_pascal, expected = trial.but(tensors=1e6 * TENSORS), trial.maps()
    assert_same(in_pascal.with_options(stress_unit="Pa").maps(), expected, 1e-5)
    assert_same(in_pascal.with_keys(units={"stress": "Pa"}).maps(), expected, 1e-5)


def test_the_order_of_points_steps_and_events_does_not_matter(trial):
    expected = {key: values[::-1] for key, values in trial.maps().items()}
    shuffled = trial.but(tensors=TENSORS[[2, 0, 1], ::-1], steps=(2, 3, 1), events=EVENTS[::-1])
    assert_same(shuffled.maps(), expected, 1e-5)


@pytest.mark.parametrize("factor", FACTORS)
def test_a_factor_means_the_same_wherever_it_stands(usual, factor):
    stated = {factor: FACTORS[factor]}
    everywhere = [{"name": "all", "where": "ids:0-99"} | stated]
    places = (
        usual.with_options(**stated),
        usual.with_keys(**stated),
        usual.with_keys(analysis=stated),
        usual.with_keys(regions=everywhere),
    )
    if factor not in usual.judge.applies:
        for place in places:
            with pytest.raises(api.InputError, match=factor):
                place.run()
        return
    expected = places[0].maps()
    assert expected["damage"].sum() > 1.1 * usual.maps()["damage"].sum()
    for place in places[1:]:
        assert_same(place.maps(), expected)


def test_a_region_has_its_own_material(usual):
    regions = [{"name": "weak", "where": "ids:0-4", "material": steel(0.8)}]
    damages = (
        one.maps()["damage"]
        for one in (usual.with_keys(regions=regions), usual.with_keys(material=steel(0.8)), usual)
    )
    mixed, weak, strong = damages
    np.testing.assert_allclose(mixed, [*weak[:5], *strong[5:]], 1e-9)


def test_the_options_can_stand_in_the_file(trial):
    assert_same(trial.but(options={}).with_keys(analysis=trial.options).maps(), trial.maps())


def test_the_command_and_the_api_agree(fatigue, usual):
    printed, result = fatigue(*usual.words(), "-o", "a.h5").json, usual.run()
    assert printed == result.summary | {"outputs": ["a.h5"]}
    np.testing.assert_equal(api.read_result("a.h5").values(), result.values())


def test_a_cluster_agrees(fatigue, usual, cluster, monkeypatch):
    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 5)
    in_file = usual.but(options={}).with_keys(analysis=usual.options | {"kf": 1.1})
    there = in_file.with_options(scheduler=cluster[0]).run()
    np.testing.assert_equal(there.values(), usual.with_options(kf=1.1).run().values())


def test_a_resumed_run_agrees(fatigue, usual, monkeypatch):
    def fail_late(judging, rows, judge=Judging.__call__):
        if rows.start >= 8:
            raise OSError("the disk went away")
        return judge(judging, rows)

    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 4)
    words = *usual.words(), "-o", "a.h5", "--threads", 1
    with monkeypatch.context() as patch:
        patch.setattr(Judging, "__call__", fail_late)
        assert fatigue(*words).status == 3
    assert "went on after 8 points" in fatigue(*words, "--resume").err
    np.testing.assert_equal(api.read_result("a.h5").values(), usual.run().values())


def test_kf_scales_the_loads(trial):
    if "kf" in trial.judge.applies:
        scaled = trial.but(tensors=1.3 * TENSORS)
        assert_same(trial.with_options(kf=1.3).maps(), scaled.maps(), 1e-4)


def test_reversed_tension_has_the_life_of_the_curve(usual):
    life = 3e5
    amplitude, damage = STRENGTH * (CYCLES / life) ** (1 / SLOPE), COUNT / life
    if not usual.judge.is_elastic:
        amplitude = metal.tip_at(life)[2]
    if usual.command == "spectral":  # The mean of Rayleigh's amplitudes to that power.
        damage *= (2**0.5 * RMS) ** SLOPE * gamma(1 + SLOPE / 2)
    tensors = rotated(uniaxial([amplitude], [-amplitude]), rotations(1))
    reversed_load = usual.but(tensors=tensors, steps=(1, 2), events=EVENTS[:1])
    assert reversed_load.maps()["damage"] == pytest.approx([damage], 1e-3)


SHEAR, TENSION, BOTH_WAYS = np.eye(6)[3], np.eye(6)[0], np.eye(6)[:2].sum(axis=0)
ON_EDGE = {
    "pulsating shear": (SHEAR, 0 * SHEAR),
    "reversed shear": (SHEAR, -SHEAR),
    "reversed tension": (TENSION, -TENSION),
    "pulsating tension both ways": (BOTH_WAYS, 0 * SHEAR),
    "tension, then shear": (TENSION, SHEAR),
}
"""States at which a principal direction or a sign is undecided."""


@pytest.mark.parametrize("event", [["a", "b"], ["a", "b", "a"]], ids=["cycle", "sequence"])
def test_a_small_disturbance_has_a_small_effect(trial, event):
    """Six components that are each 0.5% off can move an amplitude of half the peak by 3%.

    With a mean stress on top, 5% of the stress that enters the curve is allowed.
    """
    noise = np.random.default_rng(6).uniform(-0.005, 0.005, (2, 9, 6))
    noise[:, 0] = 0
    for name, pair in ON_EDGE.items():
        tensors = 250 * (np.array(pair)[:, None] + noise)
        result = trial.but(tensors=tensors, steps=(1, 2), events=[event]).run()
        values = result.values()
        stress = values["damage"] ** (1 / SLOPE) if "damage" in values else values["usage"]
        is_steady = stress == pytest.approx(stress[0], 0.05)
        codes = {finding["code"] for finding in result.summary["findings"]}
        assert is_steady or codes & {"turning-axes", "near-tie"}, (name, stress)
        assert not (is_steady and "near-tie" in codes and trial.command == "damage"), name


def test_nothing_worse_turns_a_fail_into_a_pass(trial):
    start = trial.but(events=EVENTS[:1])
    factors = start.with_options(load_factor=True).run().values()["load_factor"]
    tensors = TENSORS * (factors * np.resize([1.001, 1.1, 0.9], len(factors)))[:, None]
    start, failed = start.but(tensors=tensors), np.resize([True, True, False], len(factors))
    assert start.run().summary["points_above_limit"] == failed.sum()
    worse = [
        *(start.but(tensors=k * tensors) for k in (1.02, 1.5, 4)),
        start.but(events=EVENTS[:2]),
        start.but(events=EVENTS),
        start.with_keys(material=steel(0.9)),
    ]
    for changed in worse:
        result = changed.run()
        assert result.summary["verdict"] == "fail"
        assert result.summary["points_above_limit"] >= failed.sum()
        assert (np.max(list(changed.maps().values()), axis=0) > 1)[failed].all()


def test_at_the_load_factor_the_limit_is_reached(usual):
    factors = usual.with_options(load_factor=True).run().values()["load_factor"]
    at_limit = usual.but(tensors=factors[:, None] * TENSORS).maps()
    judged = [values for key, values in at_limit.items() if key in ("damage", "usage")]
    np.testing.assert_allclose(np.max(judged, axis=0), 1, 1e-4)


def holed_plate(trial, load=100):
    mesh = plates.holed("hexahedron", 8, layers=1)
    stress = load * plates.kirsch(mesh.nodes)
    exports = [plates.export(f"times{k}.vtu", mesh, k * stress) for k in (1, -1)]
    return trial.but(exports=exports, steps=(1, 2), events=EVENTS[:1])


@pytest.mark.parametrize("distance", ["point", "line"])
def test_a_critical_distance_relieves_a_notch(usual, distance):
    """By Kirsch, the stress 0.15 mm below the hole is 74% of the peak, and 65% over 0.6 mm."""
    plate = holed_plate(usual)
    at_surface = plate.with_options(load_factor=True).run().summary
    below = plate.with_options(distance=distance, load_factor=True).run().summary
    relief = at_surface["min_load_factor"] / below["min_load_factor"]
    assert relief == pytest.approx({"point": 0.74, "line": 0.65}[distance], abs=0.09)
    at_limit = holed_plate(usual, 100 * below["min_load_factor"]).with_options(distance=distance)
    assert at_limit.run().summary["max_damage"] == pytest.approx(1, 1e-4)


def test_crushing_is_a_static_failure(usual):
    crushed = usual.but(tensors=uniaxial([-2e4, 100], [0, 0]), steps=(1, 2), events=EVENTS[:1])
    result = crushed.run()
    assert result.values()["static_failure"].tolist() == [1, 0]
    assert (result.summary["verdict"], "static" in result.summary["failed_by"]) == ("fail", True)


def test_the_report_shows_it(fatigue, usual):
    summary = fatigue(*holed_plate(usual).words(), "-o", "a.h5").json
    shown = fatigue("report", "a.h5", "-o", "a.md", "-o", "a.xml").json
    assert shown["max_damage"] == summary["max_damage"]
    assert summary["verdict"].upper() in Path("a.md").read_text()


def test_no_setting_is_dropped_in_silence(usual):
    def answer(result):
        shown = [
            result.summary.get(key) for key in ("hot_spots", "explain", "simulation", "critical")
        ]
        return shown, [values.tolist() for values in result.values().values()]

    text("weak.yaml", json.dumps(steel(0.8)))
    options = set(load(COMMANDS[usual.command].job).model_fields) - set(Job.model_fields)
    options -= {"spectrum", "method", "criterion"}
    assert options <= set(SETTINGS), "Give each new option a value in SETTINGS."
    silent = []
    for option in sorted(options):
        start = usual.with_options(**FELT_ONLY_WITH.get(option, {}))
        try:
            result = start.with_options(**{option: SETTINGS[option]}).run()
        except api.InputError:
            continue
        is_named = f"--{option.replace('_', '-')} " in str(result.summary["findings"])
        if answer(result) == answer(start.run()) and not is_named:
            silent.append(option)
    assert silent == []
