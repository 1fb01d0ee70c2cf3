"""Factors on the part, and the factor on its loads."""

import numpy as np
import pytest

from tests.samples import plain_hdf5, spectrum, uniaxial

CURVE = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e6, "slope": 5}
STEEL = {"yield_strength": 400, "ultimate_strength": 600, "scatter": 0.25, "curve": CURVE}


def test_the_hand_check_follows_from_the_factors_and_a_flag_wins(fatigue):
    loads = spectrum(material=STEEL, kf=9, surface_factor=0.8, residual_stress=30, survival=0.9)
    command = "damage", plain_hdf5(uniaxial([100], [-20])), "-s", loads, "--explain", 0
    found = fatigue(*command, "--kf", 1.5, "--mean-stress", "goodman").json
    (cycle,) = found["explain"]["cycles"]
    assert (cycle["maximum"], cycle["minimum"], cycle["first_s1"]) == pytest.approx((180, 0, 100))
    life = 1e6 * (90 / (1 - 90 / 600) / 80) ** -5 / 10 ** (1.2815516 * 0.25)
    assert found["max_damage"] == pytest.approx(1000 / life)
    assert found["factors"] == {
        "kf": 1.5,
        "surface_factor": 0.8,
        "residual_stress": 30,
        "survival": 0.9,
    }


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--survival", 99), ["--survival", "below 1"]),
        (("--kf", 0.8), ["--kf", "at least 1"]),
        (("--surface-factor", "nan"), ["--surface-factor"]),
        (("--survival", 0.99), ["has no scatter"]),
        (("--mean-stress", "morrow"), ["has no true_fracture_strength", "morrow"]),
        (("--mean-stress", "fkm"), ["has no mean_stress_sensitivity"]),
    ],
)
def test_a_wrong_or_lacking_number_is_named(fatigue, flags, words):
    export = plain_hdf5(uniaxial([100], [0]))
    assert fatigue("damage", export, "-s", spectrum(), *flags).refused(*words)


def test_the_load_factor_of_a_straight_curve_has_a_closed_form(fatigue, columns):
    peaks = np.array([50.0, 200, 590, 0])
    loads = spectrum(material=STEEL)
    found = fatigue(
        "damage", plain_hdf5(uniaxial(peaks, -peaks)), "-s", loads, "--load-factor", "-o", "d.csv"
    ).json
    expected = 100 * 1e3**0.2 / peaks[:3]
    np.testing.assert_allclose(columns("d.csv")["load_factor"], [*expected, 1000], rtol=2e-6)
    assert (found["min_load_factor"], found["load_factor_point"]) == (
        pytest.approx(expected[2], 2e-6),
        2,
    )


def test_the_load_factor_stops_at_a_static_failure(fatigue):
    loads = spectrum(material=STEEL, cycles=[{"between": ["a", "b"], "count": 1}])
    found = fatigue("damage", plain_hdf5(uniaxial([200], [-200])), "-s", loads, "--load-factor")
    assert found.json["min_load_factor"] == pytest.approx(3, 2e-6)


def test_loads_times_their_factor_reach_the_limit(fatigue, columns):
    steps = np.random.default_rng(1).normal(0, 40, (3, 60, 6))
    loads = spectrum(
        material=STEEL | {"curve": CURVE | {"knee": "haibach"}},
        load_cases={name: {"step": step} for step, name in enumerate("abc", 1)},
        sequences=[{"steps": ["a", "c", "zero", "b"], "count": 3e4}],
        residual_stress=-25,
    )
    rules = "-s", loads, "--mean-stress", "goodman"
    fatigue("damage", plain_hdf5(steps), *rules, "--load-factor", "-o", "a.csv")
    scaled = steps * columns("a.csv")["load_factor"][:, None]
    fatigue("damage", plain_hdf5(scaled), *rules, "-o", "b.csv")
    at_limit = columns("b.csv")
    nearest = np.maximum(at_limit["damage"], at_limit["peak_stress"] / STEEL["ultimate_strength"])
    np.testing.assert_allclose(nearest, 1, rtol=1e-4)
    assert np.median(at_limit["damage"]) == pytest.approx(1, 1e-4)
