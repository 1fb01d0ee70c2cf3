from math import exp

import numpy as np
import pytest
from scipy.integrate import quad

from fatigue_cli.methods.spectral.distribution import Distribution
from fatigue_cli.methods.spectral.field import SpectralField
from fatigue_cli.methods.spectral.random_curve import RandomCurve
from fatigue_cli.methods.spectral.response import Coherency, Response
from fatigue_cli.methods.spectral.sketch import sketch
from fatigue_cli.methods.spectral.transform import GAUSSIAN, from_polynomial
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material
from fatigue_cli.model.psd import Psd
from tests.random_samples import power_law
from tests.samples import uniaxial

CURVE = {"type": "basquin", "measure": "range", "stress": 200, "cycles": 1e6, "slope": 4}
STEEL = Material.model_validate({"curve": CURVE, "ultimate_strength": 600})


@pytest.mark.parametrize(("rule", "left"), [("none", 1), ("goodman", 1 - 1.5 * (40 + 10) / 600)])
def test_a_random_curve_takes_kf_and_its_mean_and_runs_past_the_strength(rule, left):
    curve = RandomCurve(STEEL.resistance("", rule, Factors(kf=1.5)), 40)
    amplitudes = np.array([50.0, 900])
    assert curve.per_cycle(amplitudes, 10) == pytest.approx(
        (3 * amplitudes / left / 200) ** 4 / 1e6
    )


def test_the_gain_from_skewness_is_that_of_rayleigh_cycles_with_their_own_means():
    def damage(with_means):
        def at(x):
            mean = 70 + with_means * 60 * 0.09 * (x * x - 1) / size
            return x * exp(-x * x / 2) * (x / (1 - mean / 600)) ** 4

        return quad(at, 0, 4.525)[0]

    size, curve = (1 + 2 * 0.09**2) ** 0.5, RandomCurve(STEEL.resistance("", "goodman"), 70)
    gain = curve.gain_from_skewness(60, from_polynomial([1, 0.09]))
    assert gain == pytest.approx(damage(True) / damage(False), 1e-3)
    assert curve.gain_from_skewness(0, GAUSSIAN) == 1


def test_a_moment_that_is_not_stated_is_the_gaussian_one_and_a_sign_mirrors_them():
    assert Distribution.stated(None, 4, None, "").shape[:2] == (0, 4)
    skewed = Distribution.stated(0.2, None, None, "")
    assert [skewed.times(k).shape[:2] for k in (0.5, -0.5)] == [(0.2, 3), (-0.2, 3)]
    assert skewed.times(-1).transform.shape.skewness == pytest.approx(-0.2, 1e-3)


@pytest.mark.parametrize(("kurtosis", "words"), [(3.2, "no stress has"), (3.3, "Hermite")])
def test_a_kurtosis_is_at_least_one_more_than_the_square_of_the_skewness(kurtosis, words):
    with pytest.raises(InputError, match=words):
        Distribution.stated(1.5, kurtosis, None, "")


def test_a_sketch_keeps_the_ends_the_peaks_and_the_notches():
    hertz, density = np.arange(20_000) / 20, np.linspace(1, 2, 20_000)
    density[[9001, 15_003]] = 50, 0.01
    drawn = sketch(Psd(hertz, density))
    assert (drawn["frequency"][0], drawn["frequency"][-1]) == (0.05, hertz[-1])
    assert (max(drawn["density"]), min(drawn["density"])) == (50, 0.01)
    assert len(drawn["density"]) < 802
    assert drawn["density"] == pytest.approx(np.interp(drawn["frequency"], hertz, density))


def test_a_static_response_has_the_rms_of_its_load_times_its_von_mises_stress():
    load = Psd(np.array([10.0, 14]), np.full(2, 0.04))
    response = Response([load], [], np.ones((1, 1)), np.zeros(1), np.zeros(1))
    tensors = np.array([[[1.0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 2, 0], [5, 5, 5, 0, 0, 0]]])
    assert response.mises_rms(tensors) == pytest.approx([0.4, 0.8 * 3**0.5, 0], abs=1e-9)


def test_a_map_has_the_rates_of_its_band_at_any_stress_above_zero():
    load = Psd(np.array([0.0, 3]), np.ones(2))
    response = Response([load], [], np.ones((1, 1)), np.zeros(1), np.zeros(1))
    values = SpectralField(response, None, power_law(), "dirlik")(uniaxial([1e-3, 50, 0]))
    assert values["crossing_rate"] == pytest.approx([3**0.5, 3**0.5, 0])
    assert values["irregularity"] == pytest.approx([5**0.5 / 3, 5**0.5 / 3, 1])


def test_the_psd_of_a_mode_beside_a_static_step_is_that_of_its_transfer_function():
    loads = [Psd(np.array([5.0, 60]), np.full(2, level)) for level in (0.04, 0.01)]
    coherency = Coherency(0, 1, np.zeros(1), np.array([0.6j]))
    gains = np.array([[0.0, 2], [3e4, 0]])
    response = Response(loads, [coherency], gains, np.array([0.0, 30]), np.array([0, 0.05]))

    def density(f):
        first = 0.7 * 3e4 * 0.2 / (4 * np.pi**2 * (30**2 - f**2 + 2j * 0.05 * 30 * f))
        second = 1.5 * 2 * 0.1
        return abs(first) ** 2 + second**2 + 2 * (np.conj(first) * 0.6j * second).real

    psd = response.psd_of(np.array([[1.5], [0.7]]))
    assert psd.density == pytest.approx(density(psd.frequencies))
    moments = [quad(lambda f, k=k: f**k * density(f), 5, 60)[0] for k in (0, 1, 2, 4)]
    assert np.ravel(response.moments_of(np.array([[[1.5]], [[0.7]]]))) == pytest.approx(moments)
