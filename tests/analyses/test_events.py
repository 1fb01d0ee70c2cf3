"""Sequences and histories, against numpy's eigensolver and the `rainflow` package."""

import json

import numpy as np
import pytest
import rainflow as peer

from fatigue_cli.assessment.bind.events import bind_events
from fatigue_cli.assessment.run import Run
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.sources import Sources
from fatigue_cli.formats.spectrum_file import read_spectrum
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.rules import SCALARS
from tests import reference
from tests.jobs import run_on
from tests.reference import SHEET, matrix, rotated, rotations
from tests.samples import FORK, NOSE_GEAR, plain_hdf5, spectrum, text, uniaxial

RANDOM = np.random.default_rng(11)
STEPS, CHANNELS = RANDOM.normal(0, 18, (3, 40, 6)), RANDOM.normal(0, 1, (300, 3))
CASES = {"a": {"step": 1, "load": 1000}, "b": {"step": 2, "load": -2}, "c": {"step": 3}}
HISTORY = {"file": "taxi.csv", "channels": {"Fz": "a", "Fx": "b", "4": "c"}, "count": 50}
SHEAR = np.array([0, 0, 0, 100.0, 0, 0])


def taxi(header="time,Fz,Fx,My", scale=(1000, -2, 1)):
    rows = np.c_[np.arange(len(CHANNELS)) / 100, CHANNELS * scale].tolist()
    text("taxi.csv", "\n".join([header, *(",".join(map(repr, row)) for row in rows)]))


def with_history(**changes):
    return spectrum(load_cases=CASES, cycles=None, histories=[HISTORY | changes])


def in_sequence(steps, count=1000, **changes):
    cases = {f"s{k}": {"step": k + 1} for k in range(len(steps))}
    sequence = {"steps": list(cases), "count": count}
    loads = spectrum(**{"load_cases": cases, "cycles": None, "sequences": [sequence]} | changes)
    return "damage", plain_hdf5(steps), "-s", loads


def plain_damage(tensors, scalar="principal", repeats=True):
    """Of one pass through (samples, 6)."""
    roots = np.linalg.eigvalsh(matrix(tensors))
    signal = np.where(roots[:, 2] >= -roots[:, 0], roots[:, 2], roots[:, 0])
    if scalar == "signed-mises":
        signal = np.sign(signal) * [reference.mises(each) for each in roots]
    opposite = -signal * [reference.opposite_share(each) for each in roots]
    return max(signal_damage(signal, repeats), signal_damage(opposite, repeats))


def signal_damage(signal, repeats):
    if repeats:
        signal = np.append(np.roll(signal, -signal.argmax()), signal.max())
    return sum(
        count / reference.cycle(*uniaxial(mean + size / 2, mean - size / 2), SHEET, "range")[1]
        for size, mean, count, *_ in peer.extract_cycles(signal)
    )


@pytest.mark.parametrize(("scalar", "residue"), [("principal", "repeat"), ("signed-mises", "half")])
def test_a_history_is_counted_at_every_point_by_itself(fatigue, columns, scalar, residue):
    taxi()
    command = "damage", plain_hdf5(STEPS[:, :12]), "-s", with_history(residue=residue)
    found = fatigue(*command, "--scalar", scalar, "-o", "d.csv", "--explain", 7).json
    histories = np.einsum("ts,spc->ptc", CHANNELS, STEPS[:, :12])
    expected = [50 * plain_damage(each, scalar, residue == "repeat") for each in histories]
    np.testing.assert_allclose(columns("d.csv")["damage"], expected, rtol=1e-6)
    (event,) = found["explain"]["counted_events"]
    assert sum(cycle["damage"] for cycle in event["cycles"]) == pytest.approx(expected[7])
    assert found["explain"]["damage"] == columns("d.csv")["damage"][7]
    assert (event["samples"], event["residue"], event["other_cycles"]) == (300, residue, 0)


def test_pairs_sequences_and_histories_add_up_with_their_shares(fatigue, columns):
    taxi()
    events = {
        "cycles": [{"between": ["a", "b"], "count": 0}, {"between": ["big", "c"], "count": 90}],
        "sequences": [{"steps": ["c", "big", "zero", "b", "big", "a"], "count": 70}],
        "histories": [HISTORY | {"steady": "c", "count": 3}],
    }
    cases, export = CASES | {"big": {"combine": {"a": 3000}}}, plain_hdf5(STEPS[:, :8])
    found = fatigue(
        "damage", export, "-s", spectrum(load_cases=cases, **events), "-o", "d.csv"
    ).json
    shares = np.array(
        [
            (
                90 / reference.cycle(3 * a, c, SHEET)[1],
                70 * plain_damage(np.array([c, 3 * a, 0 * a, b, 3 * a, a])),
                3 * plain_damage(CHANNELS @ [a, b, c] + c),
            )
            for a, b, c in STEPS[:, :8].transpose(1, 0, 2)
        ]
    )
    table, worst = columns("d.csv"), shares[found["critical_point"]]
    np.testing.assert_allclose(table["damage"], shares.sum(axis=1), rtol=1e-6)
    np.testing.assert_array_equal(table["governing_cycle"], shares.argmax(axis=1) + 2)
    listed = [(event["event"], event["kind"]) for event in found["events"]]
    assert listed == [(2, "cycle"), (3, "sequence"), (4, "history")]
    assert [event["share"] for event in found["events"]] == pytest.approx(worst / worst.sum())


@pytest.mark.parametrize("scalar", SCALARS)
@pytest.mark.parametrize("rule", ["handbook", "goodman"])
def test_under_uniaxial_stress_two_cases_in_sequence_equal_their_pair(
    fatigue, columns, rule, scalar
):
    steps = rotated(
        uniaxial(*np.random.default_rng(2).uniform(-450, 620, (2, 200))), rotations(200)
    )
    fatigue(*in_sequence(steps), "--mean-stress", rule, "--scalar", scalar, "-o", "a.csv")
    pair = "damage", "export.h5", "-s", spectrum(), "--pair-rule", "range"
    fatigue(*pair, "--mean-stress", rule, "-o", "b.csv")
    counted, paired = columns("a.csv"), columns("b.csv")
    np.testing.assert_allclose(counted["damage"], paired["damage"], rtol=1e-5)
    np.testing.assert_array_equal(counted["static_failure"], paired["static_failure"])
    assert 0 < paired["static_failure"].sum() < 100
    assert counted["non_proportionality"].max() < 1e-3


def test_a_flight_yields_its_ground_air_ground_cycle(fatigue):
    steps = uniaxial([-60], [-80], [100], [150], [90], [140], [-50])
    (flight,) = fatigue(*in_sequence(steps), "--explain", 0).json["explain"]["counted_events"]
    cycles = [(c["maximum"], c["minimum"], c["count"]) for c in flight["cycles"]]
    np.testing.assert_allclose(cycles, [(150, -80, 1), (140, 90, 1)])
    assert [case["stress"] for case in flight["load_cases"]] == pytest.approx(steps[:, 0, 0])


@pytest.mark.parametrize("scalar", SCALARS)
@pytest.mark.parametrize(
    ("states", "maximum", "minimum"),
    [
        ([SHEAR, -SHEAR], 100, -100),
        ([-SHEAR / 2, 0 * SHEAR, SHEAR], 100, -50),
        ([SHEAR / 2, SHEAR], 100, 50),
        ([SHEAR + uniaxial(0.1)[0], -SHEAR + uniaxial(0.1)[0]], 100, -100),
        ([SHEAR + uniaxial(0.1)[0], SHEAR / 2 - uniaxial(0.1)[0]], 100, 50),
    ],
    ids=["reversed", "uneven", "one way", "with a preload", "with noise"],
)
def test_shear_keeps_its_range_in_any_axes(fatigue, columns, scalar, states, maximum, minimum):
    steps = np.array([rotated(state, rotations(50)) for state in states], "f4")
    fatigue(*in_sequence(steps), "--scalar", scalar, "-o", "d.csv")
    size = 3**0.5 if scalar == "signed-mises" else 1
    life = reference.cycle(*uniaxial(size * maximum, size * minimum), SHEET, "range")[1]
    np.testing.assert_allclose(columns("d.csv")["damage"], 1000 / life, rtol=0.02)


def test_reversed_shear_keeps_its_range_beside_a_larger_compression(fatigue):
    steps = np.array([[SHEAR], [-SHEAR], [SHEAR], uniaxial([-300])[0]])
    (event,) = fatigue(*in_sequence(steps), "--explain", 0).json["explain"]["counted_events"]
    assert [case["stress"] for case in event["load_cases"]] == pytest.approx([100, -100, 100, -300])


@pytest.mark.parametrize(("degrees", "warned"), [(0, False), (10, False), (25, True), (90, True)])
def test_turning_axes_are_warned_of(fatigue, columns, degrees, warned):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    steps = 200 * np.array([[[1, 0, 0, 0, 0, 0]], [[0] * 6], [[c * c, s * s, 0, c * s, 0, 0]]])
    found = fatigue(*in_sequence(steps), "-o", "d.csv").json
    assert any("fatigue plane" in warning for warning in found["warnings"]) == warned
    assert columns("d.csv")["non_proportionality"] == pytest.approx((1 - c**4) ** 0.5, abs=1e-6)


def test_reversed_shear_under_a_larger_preload_is_warned_of(fatigue):
    steps = np.array([[SHEAR], [-SHEAR]]) + uniaxial([15])
    assert "fatigue plane" in fatigue(*in_sequence(steps)).json["warnings"][0]


def test_a_range_that_a_steady_stress_hides_is_warned_of(fatigue):
    steps = np.array(
        [[[300, 100, 0, 0, 0, 0], [50, 0, 0, 0, 0, 0]], [[300, -100, 0, 0, 0, 0], [0] * 6]]
    )
    found = fatigue(*in_sequence(steps)).json
    assert found["critical_point"] == 1
    assert "at point 0" in found["warnings"][0]


def test_a_static_failure_needs_no_cycle_and_no_whole_occurrence(fatigue, columns):
    fatigue(*in_sequence(uniaxial([600, 600, 100], [600, 0, 0]), count=0.01), "-o", "d.csv")
    table = columns("d.csv")
    assert list(table["static_failure"]) == list(table["damage"] > 1) == [True, True, False]


def test_no_bit_depends_on_block_size_or_threads_and_little_on_the_axes():
    def run(export, engine):
        result = run_on(engine, "damage", export, spectrum=loads, load_factor=True)
        return np.array(list(result.frames[0].load().values()))

    taxi()
    export, loads = plain_hdf5(STEPS), with_history()
    whole = run(export, Engine(1))
    np.testing.assert_array_equal(run(export, Engine(3, 7)), whole)
    turned = plain_hdf5(rotated(STEPS, rotations(40)))
    np.testing.assert_allclose(run(turned, Engine(1)), whole, rtol=1e-5)


def test_a_channel_is_converted_to_the_unit_of_its_load_case(fatigue):
    taxi()
    export = plain_hdf5(STEPS)
    expected = fatigue("damage", export, "-s", with_history()).json["max_damage"]
    taxi("time [s],Fz [kN],Fx [g],My [N m]", (1, -2, 1e-3))
    found = fatigue("damage", export, "-s", with_history()).json
    assert found["max_damage"] == pytest.approx(expected)
    assert '"Fz" of' in found["warnings"][0]
    assert "converted to N mm" in found["warnings"][1]
    cases = CASES | {"a": {"step": 1, "load": 100, "unit": "daN"}}
    found = fatigue(
        "damage", export, "-s", spectrum(load_cases=cases, cycles=None, histories=[HISTORY])
    ).json
    assert found["max_damage"] == pytest.approx(expected)
    assert "Fz" not in found["warnings"][0]
    cases["a"]["unit"] = "mm"
    ran = fatigue("loads", spectrum(load_cases=cases, cycles=None, histories=[HISTORY]))
    assert ran.refused('taxi.csv, column "Fz"', "in kN", "in mm")


def test_another_analysis_gets_each_event_as_channels():
    taxi()
    events = {"sequences": [{"steps": ["c", "zero", "c", "a"], "count": 1}], "histories": [HISTORY]}
    with Sources() as sources:
        file = read_spectrum(spectrum(load_cases=CASES, units={"stress": "GPa"}, **events), sources)
        options, run = ExportOptions(stress_unit="GPa"), Run(sources, Engine())
        loads = bind_events(file, [plain_hdf5(STEPS / 1e3)], options, run)
        cases, bound = loads.cases, loads.events
        found = [np.einsum("ts,spc->tpc", e.channels, cases.read(slice(0, 40))) for e in bound]
    a, b, c = STEPS
    expected = [a, b], [c, 0 * c, c, a], np.einsum("ts,spc->tpc", CHANNELS, STEPS)
    for stresses, plain in zip(found, expected, strict=True):
        np.testing.assert_allclose(stresses, plain, atol=1e-10)


def test_the_json_of_loads_keeps_sequences_and_histories(fatigue):
    taxi()
    sequences = [{"steps": ["a", "b", "c"], "count": 2, "residue": "HALF"}]
    loads = spectrum(
        load_cases=CASES, cycles=None, sequences=sequences, histories=[HISTORY], kf=1.1
    )
    listed = fatigue("loads", loads).json
    assert fatigue("loads", text("again.json", json.dumps(listed))).json == listed
    assert (listed["histories"][0]["occurrences"], listed["warnings"]) == (50, [])
    assert "300 samples" in " ".join(fatigue("loads", loads, "--format", "table").out.split())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"file": "absent.csv"}, ["spectrum.yaml, line", "absent.csv does not exist"]),
        ({"channels": {"Fzz": "a"}}, ['no channel "Fzz"', 'Did you mean "Fz"']),
        ({"channels": {"Fz": "aa"}}, ['history 1 uses load case "aa"']),
        ({"residue": "drop"}, ["half, repeat"]),
    ],
)
def test_a_mistake_in_a_history_is_named(fatigue, changes, words):
    taxi()
    assert fatigue("loads", with_history(**changes)).refused(*words)


def test_a_nan_in_a_step_or_a_signal_is_never_counted_away(fatigue):
    taxi()
    steps = STEPS.copy()
    steps[1, 23, 2] = np.nan
    assert fatigue("damage", plain_hdf5(steps), "-s", with_history()).refused("step 2", "point 23")
    text("taxi.csv", "t,Fz,Fx,My\n0,1,2,3\n1,nan,2,3\n2,1,2,3\n")
    assert fatigue("damage", plain_hdf5(STEPS), "-s", with_history()).refused("taxi.csv, line 3")


def test_the_sample_has_a_whole_flight_and_every_report_shows_it(fatigue):
    ran = fatigue("damage", FORK, "-s", NOSE_GEAR, "--kf", 1.05, "--explain", 5284, "-o", "r.md")
    (flight,) = ran.json["explain"]["counted_events"]
    stresses = [1.05 * case["stress"] for case in flight["load_cases"]]
    largest = flight["cycles"][0]
    assert (largest["maximum"], largest["minimum"]) == pytest.approx((max(stresses), min(stresses)))
    with open("r.md", encoding="utf-8") as report:
        assert "Flight: rainflow cycles" in report.read()


def test_no_event_governs_a_point_with_no_damage(fatigue, columns):
    fatigue(*in_sequence(uniaxial([200, 0], [0, 0])), "-o", "d.csv")
    assert columns("d.csv")["governing_cycle"].tolist() == [1, 0]
