from math import inf, log10, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq

from fatigue_cli.methods import mean_stress
from fatigue_cli.methods.cycle_damage import (
    amplitude_at_mean,
    amplitude_at_ratio,
    amplitude_damage,
    cycle_damage,
)
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from tests.reference import KSI, SHEET

LINE = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e6, "slope": 5}
STEEL = {
    "yield_strength": 400,
    "ultimate_strength": 600,
    "true_fracture_strength": 900,
    "walker_exponent": 0.7,
    "mean_stress_sensitivity": 0.3,
    "scatter": 0.2,
}
REVERSED = {"ratio": -1, "cycles": [1e3, 1e5, 1e7], "stresses": [380, 200, 140]}
PULSATING = {"ratio": 0, "cycles": [1e4, 1e6], "stresses": [220, 120]}
HIGH = {"ratio": 0.5, "cycles": [1e4, 3e5, 1e8], "stresses": [130, 90, 60]}
RULES = {
    "soderberg": lambda sa, sm: sa / (1 - sm / 400) if sm >= 0 else max(sa + sm, 0),
    "goodman": lambda sa, sm: sa / (1 - max(sm, 0) / 600),
    "gerber": lambda sa, sm: sa / (1 - (max(sm, 0) / 600) ** 2),
    "morrow": lambda sa, sm: sa / (1 - sm / 900),
    "swt": lambda sa, sm: sqrt(max(sa + sm, 0) * sa),
    "walker": lambda sa, sm: max(sa + sm, 0) ** 0.3 * sa**0.7,
    "fkm": lambda sa, sm: (
        sa * 0.7
        if sm < -sa
        else sa + 0.3 * sm
        if sm <= sa
        else 1.3 * (sa + 0.1 * sm) / 1.1
        if sm < 3 * sa
        else 3 * sa * 1.3**2 / 3.3
    ),
    "none": lambda sa, sm: sa,
}


def resistance(curve=LINE, rule="handbook", material=STEEL, **factors):
    alloy = Material.model_validate(material | {"curve": curve})
    return alloy.resistance("test", rule, Factors(**factors))


def life(amplitude, mean=0.0, *curve_and_rule, **factors):
    with np.errstate(divide="ignore"):
        return 1 / amplitude_damage(amplitude, resistance(*curve_and_rule, **factors), mean)


def table(*lines, **more):
    return {"type": "table", "measure": "amplitude", "lines": list(lines), **more}


def random_cycles(count=200):
    random = np.random.default_rng(6)
    return random.uniform(5, 200, count), random.uniform(-250, 350, count)


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_is_its_textbook_formula(rule):
    amplitudes, means = random_cycles()
    expected = [
        (RULES[rule](*cycle) / 100) ** 5 / 1e6 for cycle in zip(*random_cycles(), strict=True)
    ]
    found = amplitude_damage(amplitudes, resistance(LINE, rule), means)
    np.testing.assert_allclose(found, expected, rtol=1e-9)


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule != "soderberg"])
def test_a_curve_at_one_ratio_is_reached_along_the_rules_own_line(rule):
    curve = LINE | {"measure": "maximum", "stress": 200, "ratio": 0.2}
    assert life(80, 120, curve, rule) == pytest.approx(1e6)
    at_ratio = brentq(lambda sa: RULES[rule](sa, 1.5 * sa) - RULES[rule](90, 30), 1, 300)
    assert life(90, 30, curve, rule) == pytest.approx(1e6 * (at_ratio / 80) ** -5)


def test_under_the_handbook_rule_a_lower_mean_than_was_tested_earns_nothing():
    curve = {"type": "handbook", "a": 16, "b": 4, "ratio": 0}
    at_200 = 10 ** (16 - 4 * log10(200))
    assert life(100, [100, 50, 0], curve) == pytest.approx(at_200)
    assert life(300, -200, curve) == pytest.approx(at_200)
    # Soderberg's line from (400, 0) through (100, 100) passes (250, 50).
    assert life(50, 250, curve) == pytest.approx(at_200)


def test_the_handbook_form_in_amplitude_and_mean():
    curve = {"type": "handbook", "a": 14.8, "b": 5.38, "c": 63.8, "mean_factor": 0.48}
    found = life(80 * KSI, 50 * KSI, curve, "handbook", {"unit": "ksi", "yield_strength": 227})
    assert log10(found) == pytest.approx(14.8 - 5.38 * log10(80 + 0.48 * 50 - 63.8))


@pytest.mark.parametrize(
    ("knee", "below"), [("original", inf), ("elementary", 1e6 * 2**5), ("haibach", 1e6 * 2**9)]
)
def test_the_three_ways_below_a_knee(knee, below):
    expected = [1e6 / 2**5, 1e6, below]
    assert life([200, 100, 50], 0, LINE | {"knee": knee}) == pytest.approx(expected)
    moved = LINE | {"knee": knee, "stress": 200, "cycles": 1e6 / 2**5, "knee_cycles": 1e6}
    assert life([200, 100, 50], 0, moved) == pytest.approx(expected)


@pytest.mark.parametrize("knee", ["original", "elementary", "haibach"])
@pytest.mark.parametrize("lines", [[REVERSED], [HIGH], [HIGH, REVERSED, PULSATING]])
def test_a_table_passes_through_its_points_and_is_straight_between(lines, knee):
    for line in lines:
        cycles, stresses = (np.log(line[key]) for key in ("cycles", "stresses"))
        between = np.linspace(cycles[0], cycles[-1], 9)[:-1]
        amplitudes = np.exp(np.interp(between, cycles, stresses))
        means = amplitudes * (1 + line["ratio"]) / (1 - line["ratio"])
        found = life(amplitudes, means, table(*lines, knee=knee))
        np.testing.assert_allclose(found, np.exp(between), rtol=1e-5)


@pytest.mark.parametrize("cycles", [300, 2e4, 5e5, 1e9])
def test_between_two_ratios_a_line_of_equal_life_is_straight(cycles):
    high, low = ((380, 200), (200, 140))[cycles > 1e5]
    at_zero = high * (low / high) ** ((log10(cycles) - (3, 5)[cycles > 1e5]) / 2)
    pulsating = 220 * (120 / 220) ** ((log10(cycles) - 4) / 2)
    part = np.linspace(0, 1, 7)
    amplitudes, means = at_zero + part * (pulsating - at_zero), part * pulsating
    strong = {"yield_strength": 2000}
    found = life(amplitudes, means, table(REVERSED, PULSATING), "handbook", strong)
    np.testing.assert_allclose(found, cycles, rtol=1e-9)


def test_beyond_the_ratios_of_a_table_soderberg_leads_to_the_nearest_line():
    curve = table(REVERSED, PULSATING, knee="original")
    assert life(0.5 * 220, 400 - 0.5 * 180, curve) == pytest.approx(1e4)
    assert life(300, -100, curve) == pytest.approx(1e5)
    assert list(life([139, 119, 129], [0, 119, 60], curve)) == [inf] * 3
    assert life(131, 60, curve) < 1e7


def test_factors_act_on_the_stress_the_strength_and_the_life():
    plain = life(150, 30 - 80, LINE, "morrow")
    assert life(100, 20, LINE, "morrow", kf=1.5, residual_stress=-80) == pytest.approx(plain)
    assert life(100, 20, kf=1.5, residual_stress=40) == pytest.approx(life(150, 70))
    knee = LINE | {"knee": "haibach"}
    assert life([160, 40], 0, knee, surface_factor=0.8) == pytest.approx(life([200, 50], 0, knee))
    assert life(100, survival=0.97725) == pytest.approx(1e6 / 10**0.4, rel=1e-4)


def test_a_probability_of_survival_lowers_the_fatigue_limit_too():
    limit = 100 / 10 ** (0.2 * 1.2815516 / 5)
    found = life([limit * 1.0001, limit * 0.9999], 0, LINE | {"knee": "original"}, survival=0.9)
    assert found == pytest.approx([1e6, inf], rel=1e-3)


def test_a_static_failure_is_infinite_and_goes_by_the_stress_before_kf():
    found = cycle_damage([601, 599], [-601, -599], resistance(kf=2))
    assert list(np.isinf(found)) == [True, False]
    assert np.isinf(cycle_damage(400, 300, resistance(LINE, "goodman", kf=2)))


@pytest.mark.parametrize("rule", ["handbook", "soderberg"])
def test_the_vector_loops_of_the_usual_curve_agree_with_the_general_one(rule):
    r, (amplitude, mean) = resistance(SHEET["curve"], rule), random_cycles(200)
    cycles = mean + amplitude, mean - amplitude
    general = np.empty(len(mean)), np.empty(len(mean), np.int8)
    mean_stress._any_form(*cycles, mean_stress._ratios_of(r), r.rule, r.tested, *general)
    np.testing.assert_allclose(mean_stress.equivalent_stress(*cycles, r), general, rtol=1e-9)


def test_the_diagrams_invert_the_damage():
    r = resistance(LINE | {"knee": "original"}, "goodman")
    assert amplitude_at_ratio([1e6 / 32, 1e9], -1, r) == pytest.approx([200, 100])
    assert amplitude_at_ratio(1e6, 0, r) == pytest.approx(1 / (1 / 100 + 1 / 600))
    assert amplitude_at_mean(1e6, [-50, 300, 600], r) == pytest.approx([100, 50, 0])
    assert resistance(LINE | {"knee": "haibach"}).law.stress_at(1e6 * 2**9) == pytest.approx(50)
