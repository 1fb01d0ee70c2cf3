"""The signs of a sequence, the second signal and the measure of turning, by hand."""

import numpy as np
import pytest

from fatigue_cli.methods.cycle_statistics import merged
from fatigue_cli.methods.disturbance import jump_at
from fatigue_cli.methods.signed_stress import signed_stresses
from fatigue_cli.methods.superposition import Loading, Weights
from tests.reference import rotated, rotations


def signed(*states, by_mises=False):
    steps = rotated(np.array(states, float)[:, None], rotations(1))
    rows = list(range(len(states)))
    loading = Loading.of_cases(Weights.of([{row: 1.0} for row in rows]), rows)
    return signed_stresses(steps, range(1), loading, by_mises, True)


def principal(*roots):
    return [*roots, 0, 0, 0]


def test_a_negative_state_that_holds_tension_gives_a_second_signal():
    states = principal(0, 0, 0), principal(60, 0, -100), principal(20, -0.5, 0)
    assert signed(*states).signals == pytest.approx(np.array([[0, -100, 20], [0, 60, 0]]), abs=1e-5)
    by_mises = signed(*states[:2], by_mises=True)
    assert by_mises.signals == pytest.approx(np.array([[0, -140], [0, 84]]))
    assert by_mises.peak == pytest.approx([140])
    for s1, count in ((4.9, 1), (5.1, 2)):
        assert len(signed(principal(0, 0, 0), principal(s1, 0, -100)).signals) == count


@pytest.mark.parametrize(
    ("other", "turning", "swing"),
    [
        (principal(-40, 0, 0), 0, 140),
        (principal(-40, 30, 0), 0.3, np.hypot(140, 30)),
        (principal(92, 6, 0), 0.6, 10),
        (principal(30, -40, 0), 0.5 / np.hypot(0.7, 0.4), np.hypot(70, 40)),
    ],
)
def test_non_proportionality_is_the_distance_from_the_line_over_the_swing(other, turning, swing):
    states = signed(principal(100, 0, 0), other)
    assert [*states.non_proportionality, *states.swing] == pytest.approx([turning, swing], abs=1e-6)


@pytest.mark.parametrize(("preload", "signs"), [(5, [1, -1]), (25, [1, 1])])
def test_reversed_shear_keeps_its_range_only_near_one_line(preload, signs):
    states = signed([preload, 0, 0, 100, 0, 0], [preload, 0, 0, -99, 0, 0])
    assert np.sign(states.signals[0]).tolist() == signs


def test_a_jump_is_told_from_a_steep_curve():
    steps = np.array([[[100.0, 0, 0, 0, 0, 0]], [[0, 0, 0, 100, 0, 0]]])
    assert jump_at(steps, lambda tensors: tensors[0, :, 0] ** 20) is None
    for edge, factor, spread in ((0.3, 2, (100, 100, 200)), (0.3, 0.5, (100, 50, 100))):

        def stepped(tensors, edge=edge, factor=factor):
            return tensors[0, :, 0] * np.where(tensors[1, :, 0] > edge, factor, 1)

        assert jump_at(steps, stepped) == pytest.approx(spread, 0.01)
    assert jump_at(steps, lambda t: t[0, :, 0] * np.where(t[1, :, 0] > 1.42, 2, 1)) is None


@pytest.mark.parametrize("most", [None, 0, 1, 3, 9])
def test_equal_cycles_merge_and_the_largest_come_first(most):
    ranges, means = np.array([[2.0, 5, 2, 5, 1, 2, 0.5], [0, 1, 0, -1, 0, 3, 0]])
    whole = [[5, -1, 1], [5, 1, 1], [2, 0, 2], [2, 3, 1], [1, 0, 1], [0.5, 0, 1]]
    assert merged(ranges, means, np.ones(7), most).tolist() == whole[:most]
