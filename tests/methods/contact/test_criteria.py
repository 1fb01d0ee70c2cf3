from dataclasses import replace

import numpy as np
import pytest

from fatigue_cli.methods.contact import angles, fits, measures
from fatigue_cli.methods.contact.closed_form import ClosedForm
from fatigue_cli.methods.contact.planes import Planes
from fatigue_cli.methods.contact.solution import instants_of
from fatigue_cli.methods.plane.strengths import Limits
from fatigue_cli.methods.scores import scores, without_mechanics
from tests.fretting import CYLINDER

LIMITS = Limits(124, 75, 500)


def uniform(*tensors):
    return lambda inward, depth: np.tile(np.transpose(tensors), (len(depth), 1, 1)).astype(float)


def test_uniform_tension_cracks_at_delta():
    site, delta = uniform([100, 0, 0, 0, 0, 0], [-50, 0, 0, 0, 0, 0]), 67.5 * (1 - (75 / 124) ** 2)
    for rule in (angles.at_point, angles.along_path):
        assert [rule(site, 0.1, LIMITS, s).angle for s in (-1, 1)] == pytest.approx([delta] * 2)
    assert measures.opening_stresses(site, np.array([0.3])) == pytest.approx((100 * 75) ** 0.5)


def test_the_three_paths_end_at_half_the_critical_distance():
    site = uniform([100, 0, 0, 0, 0, -50 * 3**0.5], [0] * 6)  # S1 is turned by 30 degrees.
    for path, angle in (("down", 0), ("45", np.pi / 4), ("principal", np.pi / 6)):
        assert measures.critical_point(site, path, 2) == pytest.approx(
            [np.sin(angle), np.cos(angle)]
        )


def test_shear_out_of_the_section_counts_by_the_rectangular_hull():
    turn = np.radians(np.arange(360))
    history = np.zeros((1, 6, 360))
    history[0, 3], history[0, 5] = 30 * np.cos(turn), 40 * np.sin(turn)
    assert Planes(history, np.zeros(1)).shear_amplitude == pytest.approx(50, rel=1e-3)


def test_the_direction_is_that_of_a_plain_search():
    site = ClosedForm(replace(CYLINDER, bulk_mean=40), instants_of(16)).near_edge
    along = 0.2 * (np.arange(2000) + 0.5) / 2000

    def amplitude(degrees):
        s, c = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
        sxx, _, szz, _, _, sxz = site(s * along, c * along).swapaxes(0, 1)
        normal = sxx * c * c + szz * s * s - 2 * sxz * s * c
        shear = (sxx - szz) * s * c + sxz * (c * c - s * s)
        neq = (
            np.ptp(normal, axis=1).mean() / 2
            + 124 / 500 * (normal.max(1) + normal.min(1)).mean() / 2
        )
        return np.hypot(neq, 124 / 75 * np.ptp(shear, axis=1).mean() / 2)

    fan = angles.by_direction(site, 0.1, LIMITS)
    others = [fan.largest.angle - 1, fan.largest.angle + 1, *range(-80, 90, 20)]
    assert amplitude(fan.largest.angle) > max(map(amplitude, others))
    assert amplitude(fan.at_limit) == pytest.approx(124, rel=2e-3)


def test_a_power_law_is_found_in_its_own_column_and_never_rises():
    stresses = np.random.default_rng(4).uniform(100, 200, (9, 5))
    found = fits.power_law(stresses, 1e6 * (stresses[:, 3] / 150) ** -4)
    assert (found.column, found.slope) == (3, pytest.approx(4))
    assert found.cycles * (150 / found.stress) ** -4 == pytest.approx(1e6)
    assert fits.power_law(stresses[:, :1], stresses[:, 0]).slope == 0


def test_scores_count_a_negative_life_as_a_miss():
    measured = np.array([100.0, 100, 100])
    t_rms = 10 ** np.sqrt((np.log10(2.5) ** 2 + 1) / 3)
    assert scores(measured, np.array([100, 250, 10.0])) == pytest.approx((3, t_rms, 1 / 3, 2 / 3))
    assert scores(measured, np.array([100, -100, np.inf])) == (3, None, 1 / 3, 1 / 3)
    assert without_mechanics(np.array([1.0, 4, 16])) == pytest.approx([8, 4, 2])
