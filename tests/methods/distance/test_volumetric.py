"""Profiles whose relative gradient chi is known."""

import numpy as np
import pytest

from fatigue_cli.methods.distance import volumetric

DEPTH = np.linspace(0, 3, 121)


def distance(chi, inside=DEPTH < 9, sign=1):
    stress = np.exp(np.append(0, np.cumsum(chi((DEPTH[1:] + DEPTH[:-1]) / 2) * np.diff(DEPTH))))
    return volumetric.effective_distance(DEPTH[None], sign * 300 * stress[None], inside[None])[0]


def dip(start, least, at=0.7137):
    return lambda x: least + (start - least) * ((x - at) / at) ** 2


@pytest.mark.parametrize("least", [-0.4, -2])
@pytest.mark.parametrize("sign", [1, -1])
def test_it_is_the_vertex_of_the_minimum(least, sign):
    assert distance(dip(least / 2, least), sign=sign) == pytest.approx(0.7137, 1e-6)


@pytest.mark.parametrize("least", [-0.4, -1.2])
def test_a_minimum_lies_a_tenth_below_both_sides(least):
    def rising_to(end):
        return lambda x: np.interp(x, [0, 0.5, 0.8, 3], least * np.array([0.3, 1, end, end]))

    assert (distance(dip(0.87 * least, least)) > 0, distance(dip(0.92 * least, least))) == (True, 0)
    assert (distance(rising_to(0.87)) > 0, distance(rising_to(0.93))) == (True, 0)


def test_no_minimum_counts_outside_the_body_after_the_stress_fades_or_before_it_falls():
    assert distance(dip(-1, -2), DEPTH < 0.8) == 0
    assert distance(dip(-2, -4)) == 0

    def ripple_then_dip(x):
        return np.interp(x, [0, 0.1, 0.2, 0.4, 1, 1.6], [0, -0.2, 0, 0, -1, 0])

    assert distance(ripple_then_dip) == pytest.approx(1, 1e-6)


def test_the_depths_start_one_spacing_apart_and_grow():
    assert volumetric.depths(4, 2.0).tolist() == [0, 1, 3, 7]


def test_the_weighted_mean_of_a_straight_profile_is_its_peak():
    """S - x dS/dx is constant there."""
    assert volumetric.weighted(np.array(80.0), np.array(60.0)) == 100
