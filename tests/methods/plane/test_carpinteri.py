import numpy as np
import pytest
from scipy.optimize import brentq

from fatigue_cli.methods.plane import carpinteri
from fatigue_cli.methods.plane.criteria import criterion
from fatigue_cli.methods.plane.cycle import Cycle, Strength
from fatigue_cli.methods.plane.on_plane import on_planes
from fatigue_cli.methods.plane.strengths import Curves, Limits, PowerLaw
from tests.methods.plane import plain

LIMITS = Limits(124.0, 75.0, 500.0)
CURVES = Curves(PowerLaw(124, 1e7, -0.084), PowerLaw(75, 1e7, -0.11), 500)


@pytest.mark.parametrize("sense", [1, -1])
def test_either_sense_of_the_turn_follows_mohrs_circle(sense):
    history = plain.bending_torsion(100, 40, sigma_mean=30, tau_mean=-10)
    delta = 3 * np.pi / 8 * (1 - (75 / 124) ** 2)
    angle = np.arctan2(2 * 30, 130) / 2 + sense * delta
    assert carpinteri.turn_angle(LIMITS) == pytest.approx(delta)
    normals = np.array([[np.cos(angle), np.sin(angle), 0]])
    found = on_planes(history, normals, "hull")
    cos, sin = np.cos(2 * angle), np.sin(2 * angle)
    assert found.normal_amplitude[0] == pytest.approx(abs(50 + 50 * cos + 40 * sin))
    assert found.normal_mean[0] == pytest.approx(15 + 15 * cos - 10 * sin)
    assert found.shear_amplitude[0] == pytest.approx(abs(40 * cos - 50 * sin))


def test_the_life_solves_the_equation_as_printed():
    def excess(life, na, nm, ca):
        f, t = 124 * (life / 1e7) ** -0.084, 75 * (life / 1e7) ** -0.11
        return np.sqrt((na + f * nm / 500) ** 2 + (f / t * ca) ** 2) - f

    stresses = np.random.default_rng(0).uniform((20, -150, 20), (150, 150, 120), (20, 3))
    expected = [brentq(excess, 1, 1e25, tuple(each), maxiter=500) for each in stresses]
    assert carpinteri.life(*stresses.T, CURVES) == pytest.approx(expected, rel=1e-8)


def test_life_has_both_ends():
    na, nm, ca = np.array([(0, 0, 0), (10, 600, 0), (124, 0, 0), (0, 0, 75)], float).T
    assert carpinteri.life(na, nm, ca, CURVES) == pytest.approx([np.inf, 1, 1e7, 1e7])


def plain_usage(history, peak):
    """The worst of every plane that the rule allows, around the principal axes of one step."""
    roots, axes = np.linalg.eigh(plain.matrices(history)[peak])
    low_pair, high_pair = np.isclose(roots[:2], roots[1:])
    around = np.linspace(0, 2 * np.pi, 3600 if low_pair or high_pair else 2, endpoint=False)
    first, third, normals = axes[:, 2], axes[:, 0], []
    for angle in around:
        turned = np.cos(angle) * (first if high_pair else third) + np.sin(angle) * axes[:, 1]
        s1, s3 = (turned, third) if high_pair else (first, turned)
        normals.append(np.cos(DELTA) * s1 + np.sin(DELTA) * s3)
    shear, normal = plain.resolved(history, np.array(normals))
    equivalent = np.ptp(normal, axis=1) / 2 + 124 * (normal.max(1) + normal.min(1)) / 2 / 500
    return np.hypot(equivalent, 124 / 75 * plain.chord(shear)).max() / 124


DELTA = 3 * np.pi / 8 * (1 - (75 / 124) ** 2)


@pytest.mark.parametrize(
    "peaks",
    [
        [(200, 0, 0)],
        [(200, 200, 0)],
        [(200, 50, -70)],
        [(200, 50, -70), (-70, 200, 50)],
        [(-70, 200, 50), (200, 50, -70), (200, 50, -70), (50, -90, 200)],
    ],
)
def test_of_the_planes_that_the_rule_leaves_open_the_worst_counts(peaks):
    histories = np.random.default_rng(4).normal(0, 30, (4, 6, len(peaks) + 3))
    histories[:, :, : len(peaks)] = np.pad(peaks, ((0, 0), (0, 3))).T
    usage = criterion("carpinteri").assess(Cycle(histories, "chord"), Strength(LIMITS))["usage"]
    expected = [max(plain_usage(h, peak) for peak in range(len(peaks))) for h in histories]
    assert usage == pytest.approx(expected, 1e-5)


def test_under_plane_stress_a_trace_of_a_second_stress_changes_little():
    """At the peak of the bending, the sign of a small syy decides which axis is the third."""
    wave, usages = np.linspace(0, 2 * np.pi, 72, endpoint=False), []
    for second in (-0.5, 0, 0.5):
        history = np.zeros((1, 6, 72))
        history[0, [0, 1, 3]] = 100 * np.cos(wave), second * np.cos(wave), 55 * np.sin(wave)
        usages.append(criterion("carpinteri").assess(Cycle(history), Strength(LIMITS))["usage"][0])
    assert usages == pytest.approx([usages[1]] * 3, 0.005)
