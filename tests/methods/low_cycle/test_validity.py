"""Each doubt on either side of its edge, and the samples that are drawn."""

import numpy as np
import pytest

from fatigue_cli.methods.low_cycle import drawing, validity
from fatigue_cli.methods.low_cycle.criteria import CRITERIA, Constants
from fatigue_cli.methods.low_cycle.states import Local, elastic_strain
from fatigue_cli.methods.low_cycle.strain_damage import Notch, StrainDamage
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.superposition import Loading as Cases
from fatigue_cli.methods.superposition import Weights
from tests.methods.low_cycle import metal
from tests.methods.low_cycle.metal import CURVE, METAL, E, tensors


def codes(findings):
    return [finding.code for finding in findings]


def pulled(stress, plastic):
    stress, plastic = tensors(xx=stress), np.array(plastic)
    flow = tensors(xx=plastic, yy=-plastic / 2, zz=-plastic / 2)
    return Local(stress, elastic_strain(stress, METAL) + flow, np.zeros(1))


@pytest.mark.parametrize(("second", "expected"), [(0.24, []), (0.26, ["several-cycles"])])
def test_further_cycles_matter_from_a_quarter_of_the_largest(second, expected):
    local = pulled(300 * np.array([1.5, -0.5, second, -second]), np.zeros(4))
    assert codes(validity.of_energy(local, True, False)) == expected


@pytest.mark.parametrize(("steps", "expected"), [(15, ["few-steps"]), (16, [])])
def test_a_solvers_loop_needs_sixteen_steps(steps, expected):
    local = pulled(np.linspace(-300, 300, steps), np.zeros(steps))
    assert codes(validity.of_energy(local, True, True)) == expected


@pytest.mark.parametrize("share", [0.79, 0.81, 1.24, 1.26])
def test_a_loop_may_be_a_quarter_off_the_cyclic_curve_in_stress(share):
    plastic = metal.strain_at(400 * share) - 400 / E
    findings = validity.of_the_solver(pulled([450, -350], [plastic + 0.01, 0.01 - plastic]), METAL)
    assert codes(findings) == ([] if 0.8 < share < 1.25 else ["off-cyclic-curve"])


@pytest.mark.parametrize(
    ("plastic", "is_open"),
    [
        ([0, 1e-3, 1.4e-3], False),
        ([0, 1e-3, 1.6e-3], True),
        ([0, 1e-5, 2e-5], False),
        ([0, 2e-5, 4e-5], True),
    ],
)
def test_a_loop_is_open_if_its_last_step_back_is_much_the_longest(plastic, is_open):
    findings = validity.of_the_solver(pulled([-250, 0, 250], plastic), METAL)
    assert ("open-loop" in codes(findings)) == is_open


def test_a_near_tie_counts_by_what_it_adds_to_the_whole_damage():
    strain = tensors(xy=[4e-3, -4e-3, 0, 0], yz=[0, 0, 3.8e-3, -3.8e-3])
    local = Local(tensors(zz=[300.0] * 4), strain, np.zeros(1))
    constants, loading = Constants(METAL, CURVE, None, 0, 1, 380), Loading("", np.ones(4), 50)
    here, nearby = (
        50 * CRITERIA["fatemi-socie"].assess(history, True, constants)["damage"][0]
        for history in (local, local._replace(strain=strain * [0, 0, 1, 1]))
    )
    (finding,) = validity.of_near_tie(
        "fatemi-socie", local, loading, constants, 3 * (nearby - here)
    )
    assert "1.3 times" in finding.message
    assert not list(validity.of_near_tie("fatemi-socie", local, loading, constants, 4 * nearby))


def test_a_stress_that_is_no_number_is_not_counted_and_shows_in_the_peak():
    steps = np.zeros((2, 2, 6))
    steps[0, :, 0] = np.nan, 300
    loading = Cases.of_cases(Weights.of([{0: 1.0}, {1: 1.0}]), [0, 1])
    method = StrainDamage(loading, 1, True, Notch(METAL, CURVE, "swt"), False, "principal")
    signed = method.cycles(steps, range(2))
    assert signed.signals == pytest.approx(np.array([[0, 0], [300, 0]]))
    assert np.isnan(signed.peak).tolist() == [True, False]


def test_a_drawn_history_has_even_samples_between_its_own():
    history = np.array([[0.0, 24, -24]])
    assert drawing.filled(history, False)[0] == pytest.approx([*range(24), *range(24, -25, -2)])
    assert drawing.filled(history, True)[0, 48:] == pytest.approx(range(-24, 0))
    long = np.arange(500.0)
    assert drawing.filled(long, False).tolist() == long.tolist()
    assert drawing.listed(np.arange(2881.0)) == list(range(0, 2881, 2))
    assert drawing.listed(np.full(2880, 1.234567)) == [1.2346] * 2880


def test_only_the_largest_loops_are_drawn():
    signal = np.outer(np.arange(20.0, 0, -1), [-1.1, 1]).ravel()
    assert drawing.tips_of_largest(signal, True).tolist() == list(range(2 * drawing.MOST_LOOPS))
