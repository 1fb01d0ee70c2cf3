"""The quick ways for a long history give what the plain ways give."""

from collections import Counter

import numpy as np
import pytest
import rainflow as peer
from scipy.signal import lfilter

from fatigue_cli.analyses.damage import principal
from fatigue_cli.methods.long_rainflow import Room, count_long, rough_cycle_places
from fatigue_cli.methods.plane.counting import exact
from fatigue_cli.methods.plane.counting.interface import ShearCurve
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.rainflow import rainflow
from fatigue_cli.model.resistance import LifeLaw
from tests.paths import CURVE, STEEL, XX, XY, YY, run
from tests.reference import SHEET, rotated, rotations
from tests.samples import history_on, text

CUT_OFF = STEEL | {"curve": CURVE | {"knee": "original", "stress": 120}}


def signal(seed):
    """Noise, whole numbers with ties and pauses, a beat, or noise that is clipped."""
    rng = np.random.default_rng(seed)
    noise = rng.normal(size=rng.integers(3, 700))
    beat = np.sin(np.arange(len(noise)) * 1.3) * np.sin(np.arange(len(noise)) / 40)
    return [noise, np.round(2 * noise), beat, np.clip(np.cumsum(noise), -2, 2)][seed % 4]


def counted(values, repeats):
    cycles = np.empty((3, len(values)))
    return cycles[:, : count_long(values, repeats, Room.for_signals(values), *cycles)]


def tally(maxima, minima, counts):
    totals = Counter()
    for high, low, count in zip(maxima, minima, counts, strict=True):
        totals[high, low] += count
    return totals


@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_the_quick_count_finds_the_cycles_of_the_stack_and_of_a_peer(precision):
    for seed in range(400):
        values = signal(seed).astype(precision)
        for repeats in (True, False):
            assert tally(*counted(values, repeats)) == tally(*rainflow(values, repeats)), seed
        maxima, minima, counts = counted(values, False)
        theirs = sum(count * size**3 for size, count in peer.count_cycles(values.tolist()))
        assert counts @ (maxima - minima) ** 3 == pytest.approx(theirs, 1e-12), seed


def test_it_counts_the_same_on_a_processor_with_no_wide_vectors(shell):
    np.save("signal.npy", values := signal(4))
    script = """
import numpy as np
from fatigue_cli.methods.long_rainflow import Room, count_long
values = np.load("signal.npy")
cycles = np.empty((3, len(values)))
np.save("cycles.npy", cycles[:, : count_long(values, True, Room.for_signals(values), *cycles)])
"""
    shell(f"NUMBA_CPU_NAME=generic NUMBA_CACHE_DIR=cache python {text('count.py', script)}")
    assert tally(*np.load("cycles.npy")) == tally(*rainflow(values, True))


def test_rough_places_are_those_of_the_cycles():
    for seed in range(0, 40, 4):
        peaks, valleys, counts = rough_cycle_places(values := signal(seed), True)
        assert tally(values[peaks], values[valleys], counts) == tally(*rainflow(values, True))


def in_both_precisions(monkeypatch, inputs, **options):
    single = run(inputs, **options).values()
    monkeypatch.setattr(principal, "LONG", 10**9)
    return single, run(inputs, **options).values()


def delicate_tensors(rng):
    """(3 steps, points, 6): any state, and those where the rules or the roots are delicate."""
    none, general = 0 * XX, rng.normal(0, 25, (30, 3, 6))
    special = [
        (XX, none, none),
        (XY, none, none),
        (XY, 1e-6 * XX, none),
        (XY, 1e-3 * XX, none),
        (XX + YY, none, none),
        (XX + YY, 0.01 * XY, none),
        (XX, XY, none),
        (XX, -YY, none),
        (0.01 * XX, none, 4 * XX),
        (0.1 * XX, none, 4 * YY),
        (0.2 * XX, none, -5 * XX),
        (none, none, none),
    ]
    turned = [rotated(55.0 * np.array(one), turn) for one in special for turn in rotations(4, 1)]
    return np.concatenate([general, 55.0 * np.array(special), turned]).transpose(1, 0, 2)


@pytest.mark.parametrize(
    ("material", "options"),
    [
        (SHEET, {}),
        (SHEET, {"mean_stress": "soderberg", "kf": 1.3, "residual_stress": 30}),
        (STEEL, {"mean_stress": "goodman", "scalar": "signed-mises"}),
        (STEEL | {"curve": CURVE | {"slope": 20}}, {"mean_stress": "swt", "load_factor": True}),
        (CUT_OFF, {"mean_stress": "none"}),
    ],
)
def test_single_precision_moves_no_damage_by_a_thousandth(monkeypatch, material, options):
    rng = np.random.default_rng(3)
    channels = np.column_stack([rng.normal(size=(1500, 2)), np.ones(1500)])
    inputs = history_on(delicate_tensors(rng), channels, material=material)
    single, double = in_both_precisions(monkeypatch, inputs, **options)
    assert (single["damage"] != double["damage"]).mean() > 0.2, "the quick way was taken"
    for name in double.keys() & {"damage", "peak_stress", "static_failure", "load_factor"}:
        np.testing.assert_allclose(single[name], double[name], 1e-3, err_msg=name)
    np.testing.assert_allclose(
        single["non_proportionality"], double["non_proportionality"], 0, 0.01
    )


@pytest.mark.parametrize(
    ("material", "high", "low"),
    [
        (SHEET, 300, -300),
        (SHEET, 300, 0),
        (SHEET, 300, 300 * SHEET["curve"]["stress_ratios"][1]),
        (CUT_OFF, 120, -120),
        (STEEL, 900, 0),
    ],
)
def test_a_cycle_on_a_jump_in_the_rules_falls_as_in_double_precision(
    monkeypatch, material, high, low
):
    """The block of such cycles stands among smaller noise."""
    loads = np.random.default_rng(0).uniform(0.6 * low + 0.4 * high, 0.4 * low + 0.6 * high, 1200)
    loads[500:510] = [high, low] * 5
    tensors = np.array([[rotated(XX, turn) for turn in rotations(60, 2)]])
    inputs = history_on(tensors, loads[:, None], material=material)
    single, double = in_both_precisions(monkeypatch, inputs)
    np.testing.assert_allclose(single["damage"], double["damage"], 1e-3)
    assert (single["static_failure"] == double["static_failure"]).all()


@pytest.mark.parametrize(("channels", "slope", "power"), [(6, 5.0, 1), (3, 9.0, 1), (4, 7.0, 3)])
def test_the_exact_plane_of_a_long_history_is_that_of_the_whole_search(
    monkeypatch, channels, slope, power
):
    rng = np.random.default_rng(channels)
    noise = [lfilter([1], [1, -a], rng.normal(size=4100)) for a in rng.uniform(0, 0.95, channels)]
    loads, solved = (
        (np.array(noise) / np.std(noise, 1)[:, None]).T ** power,
        rng.normal(0, 30, (2, channels, 6)),
    )
    arguments = solved, [Loading("road", loads)], ShearCurve(LifeLaw.straight(15.0, slope))
    quick = exact.assess(*arguments)[0]["damage"]
    monkeypatch.setattr(exact, "is_long", lambda _: False)
    np.testing.assert_allclose(quick, exact.assess(*arguments)[0]["damage"], 1e-3)
