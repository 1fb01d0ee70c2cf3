"""g against closed forms and against quadrature."""

import numpy as np
import pytest
from scipy.special import ndtri

from fatigue_cli.methods.spectral import transform
from fatigue_cli.methods.spectral.transform import GAUSSIAN, RandomStress

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(120)
WEIGHTS = WEIGHTS / WEIGHTS.sum()
X = np.array([-4.3217, -1.0012, 0, 0.3333, 2.7183, 4.9])


def test_a_polynomial_is_standardised_and_interpolated():
    """x + 0.2 x^2 + 0.1 x^3 has the mean 0.2 and the variance 1.3^2 + 2 0.2^2 + 6 0.1^2."""
    g = transform.from_polynomial([5, 1, 0.5])
    expected = (X + 0.2 * X**2 + 0.1 * X**3 - 0.2) / np.sqrt(1.3**2 + 0.08 + 0.06)
    assert g(X) == pytest.approx(expected, abs=2e-5)
    assert g.mirrored()(-X) == pytest.approx(-g(X))
    stress = RandomStress(40, 7, g)
    assert stress.at(X) == pytest.approx(40 + 7 * g(X))
    assert stress.level_of(stress.at(X)) == pytest.approx(X, abs=1e-9)


def test_beyond_its_levels_g_is_held():
    assert GAUSSIAN(np.array([-99.0, -16, 15.999, 99])) == pytest.approx([-16, -16, 15.999, 16])


def test_a_polynomial_must_rise_to_five_deviations_and_is_level_after_it_turns():
    assert transform.from_polynomial([1, 0.101]) is None
    lowest = transform.from_polynomial([1, 0.09])(np.array([-5.0, -5.6, -9]))
    assert lowest[0] > lowest[1] == pytest.approx(lowest[2])


@pytest.mark.parametrize(("skewness", "kurtosis"), [(0.5, 5), (-0.8, 4.5), (0, 2.4), (0.2, 2.7)])
def test_a_hermite_model_has_the_moments_that_were_asked_for(skewness, kurtosis):
    y = transform.from_moments(skewness, kurtosis)(NODES)
    moments = [WEIGHTS @ y**power for power in (1, 2, 3, 4)]
    assert moments == pytest.approx([0, 1, skewness, kurtosis], abs=1e-3)


def test_heavy_tails_are_a_cubic_in_x_and_light_ones_a_cubic_in_y():
    x = np.linspace(-4, 4, 17)
    heavy, light = transform.from_moments(0.5, 5)(x), transform.from_moments(0.2, 2.7)(x)
    assert np.polyval(np.polyfit(x, heavy, 3), x) == pytest.approx(heavy, abs=1e-4)
    assert np.polyval(np.polyfit(light, x, 3), light) == pytest.approx(x, abs=1e-4)
    assert transform.from_moments(2, 3) is None


@pytest.mark.parametrize("count", [50, 100_000])
def test_a_signals_g_follows_its_quantiles_and_goes_on_straight(count):
    """The last five samples at each end, or the last 5%, are too few to trust."""
    x = ndtri(np.linspace(0, 1, count).clip(1e-9, 1 - 1e-9))
    g, reach = transform.from_samples(np.exp(0.3 * x)), -ndtri(min(5 / count, 0.05))
    inside = np.linspace(-reach, reach, 9)
    low, high = np.exp(0.3 * (np.array([[-reach, 1 - reach], [reach - 1, reach]])))
    levels = np.array([-reach - 2, *inside, reach + 2])
    expected = [low[0] - 2 * np.ptp(low), *np.exp(0.3 * inside), high[1] + 2 * np.ptp(high)]
    shape = (g(levels) - g(levels)[5]) / np.ptp(g(inside))
    between_samples = 1e-3 + 0.3 / count
    assert shape == pytest.approx(
        (np.array(expected) - 1) / (high[1] - low[0]), abs=between_samples
    )


def test_a_sine_wave_has_its_closed_form_shape():
    angle = np.linspace(0, 200 * np.pi, 100_001)
    assert transform.shape_of(3 + 2 * np.sin(angle)) == pytest.approx((0, 1.5, -0.5), abs=1e-3)


def test_only_gaussian_moments_give_the_gaussian():
    assert transform.from_moments(0, 3) is GAUSSIAN
    assert transform.from_moments(1, 3) is not GAUSSIAN


def test_a_polynomial_is_held_from_where_it_turns_at_either_end():
    for side in (1, -1):
        g = transform.from_polynomial([1, -side / (2 * 5.1)])
        assert g(side * np.array([5.2, 5.3, 9])) == pytest.approx(g(np.array(side * 5.1)), 1e-9)
        assert side * g(np.array(side * 5.0)) < side * g(np.array(side * 5.1))
