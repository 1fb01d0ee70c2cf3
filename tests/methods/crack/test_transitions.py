"""The parts of the Markov method, each by a closed form or by hand."""

from dataclasses import replace
from math import exp, inf, pi, sqrt

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from fatigue_cli.methods.crack import markov, phases, transitions
from fatigue_cli.methods.crack.path import Path, integrate
from fatigue_cli.methods.crack.rate import WHEELER, Law, Retardation, mean_growth
from fatigue_cli.methods.crack.transitions import Tally, Transitions
from fatigue_cli.methods.spectral.transform import GAUSSIAN, RandomStress

LEVEL, RECORD = 2.0, 4000
RAYLEIGH = np.sqrt(-2 * np.log((np.arange(16 * RECORD) + 0.5) / (16 * RECORD)))


def narrow_band(valley_ratio=-1.0):
    """Independent Rayleigh peaks, each with a valley in one ratio."""
    records = np.random.default_rng(0).permutation(RAYLEIGH).reshape(16, -1)
    tallies = (Tally.of(peaks, valley_ratio * peaks, peaks, LEVEL) for peaks in records)
    return Transitions.of(tallies, 1.0, LEVEL)


@pytest.mark.parametrize("irregularity", [0.3, 0.75])
def test_rices_share_of_peaks_is_the_integral_of_his_density(irregularity):
    def density(u):
        width = sqrt(1 - irregularity**2)
        rayleigh = irregularity * u * exp(-u * u / 2) * norm.cdf(irregularity * u / width)
        return width * norm.pdf(u / width) + rayleigh

    levels = np.array([-1, 0.5, 3])
    expected = [quad(density, level, 12)[0] for level in levels]
    assert transitions.peaks_above(levels, irregularity) == pytest.approx(expected)


def test_a_tally_sums_cycles_by_bin_and_the_gaps_between_high_peaks():
    peaks, valleys = np.array([1.02, 1.06, 9, -6]), np.array([0.0, -0.1, -9, -6.1])
    tally = Tally.of(peaks, valleys, np.array([0, 3, 0, 0, 3, 3, 0.0]), LEVEL)
    assert np.argwhere(tally.cells[0]).tolist() == [[0, 0], [60, 5], [119, 69]]
    assert tally.cells[:, 60, 5] == pytest.approx([2, 2.08, -0.1])
    assert tally.waits.tolist() == [3, 7, 3**2 + 1 + 3**2]


@pytest.mark.parametrize("ratio", [-1, -0.45])
def test_a_narrow_band_has_rayleighs_moments_far_beyond_its_sample(ratio):
    learnt = narrow_band(ratio)
    assert learnt.shares.sum(axis=0) == pytest.approx(np.ones(17))
    assert learnt.valleys == pytest.approx(ratio * learnt.peaks)
    assert learnt.valley_ratio == pytest.approx(ratio)
    for power, moment in ((2, 2), (4, 8), (16, 2**8 * 40320)):
        assert learnt.shares[:, 0] @ learnt.peaks**power == pytest.approx(moment, 0.01)


def test_the_valley_ratio_weighs_high_cycles_by_their_growth():
    peaks, valleys, shares = np.array([[3.0, 4, 2], [-3, 1, -9], [0.1, 0.3, 0.6]])
    learnt = Transitions(peaks, valleys, np.c_[shares, shares[::-1]], 1.0, np.ones(2))
    first, second = 0.1 * 6**3, 0.3 * 3**3
    assert learnt.valley_ratio == pytest.approx((-3 * first + second) / (3 * first + 4 * second))


def test_the_first_passage_is_vanmarckes_and_meets_the_records_own_wait():
    learnt = replace(narrow_band(), irregularity=0.7, bunching=np.array([0.4]))
    at = [0.7 * (1 - exp(-0.4 * u)) / (exp(u * u / 2) - 1) for u in (1, 1, 3)]
    assert learnt.first_passage(np.array([0.2, 1, 3, 7]))[:, 0] == pytest.approx([*at, 0])
    # Bunches of 5 high peaks in every 40: the wait for the next is 36, 35, ... or 1.
    in_order = np.tile(np.repeat([3.0, 0], [5, 35]), 10)
    tallies = [Tally.of(RAYLEIGH, -RAYLEIGH, in_order, LEVEL)] * 16
    chance = Transitions.of(tallies, 0.8, LEVEL).first_passage(np.array([LEVEL]))[0, 0]
    wait = (36 * 37 / 2 + 4) / 40 * (5 / 40) / transitions.peaks_above(np.array(LEVEL), 0.8)
    assert chance == pytest.approx(1 / wait)


def test_the_bunching_level_is_passed_thirty_times_in_a_record():
    assert 9000 * exp(-(transitions.bunching_level(9000) ** 2) / 2) == pytest.approx(30)
    assert exp(-(transitions.bunching_level(1) ** 2) / 2) == pytest.approx(1 / 3)


def test_the_jackknife_of_a_mean_is_its_standard_error():
    sample = np.random.default_rng(1).normal(size=16)
    estimates = np.append(sample.mean(), (sample.sum() - sample) / 15)
    assert transitions.jackknife_error(estimates) == pytest.approx(sample.std(ddof=1) / 4)


def test_steady_passages_give_an_exponential_zone():
    shares = phases._time_shares(np.full((2, 1), 0.5), np.full((3, 1), 2.0))[:, 0]
    assert shares == pytest.approx([(exp(-2) + exp(-1)) / 2, (1 - exp(-2)) / 2, (1 - exp(-1)) / 2])


@pytest.mark.parametrize("exponent", [0, 1.5])
def test_the_slowing_between_its_sizes_is_that_worked_out_at_them(exponent):
    learnt, stress, law = narrow_band(), RandomStress(30.0, 17.0, GAUSSIAN), Law(4e-11, 3.0)
    model = Retardation(WHEELER, 1 / (pi * 300**2), exponent)

    def slowing(first, last):
        way = Path.of(np.ones_like, first, last, "final size", inf)
        cycles = stress.at(learnt.peaks), stress.at(learnt.valleys)
        plain = mean_growth(*cycles, learnt.shares, way.intensities, law)
        return way.sizes, phases.slowing(way, stress, learnt, law, model, plain)[0][:, 0]

    sizes, shares = slowing(1.0, 20.0)
    assert shares[3000] == pytest.approx(slowing(sizes[3000], 20.0)[1][0], 2e-3)
    assert (shares < 0.9).all() if exponent else shares == pytest.approx(1, 2e-3)


def test_a_path_ends_where_the_intensity_is_critical():
    for size in (7.0, 1.0003):
        way = Path.of(
            lambda a: 1 + a / 10, 1.0, 20.0, "final size", (1 + size / 10) * sqrt(pi * size)
        )
        assert (way.sizes[-1], way.ending) == (pytest.approx(size, 1e-6), "fracture")
    assert Path.of(np.ones_like, 1.0, 20.0, "final size", 1.0).sizes[-1] == pytest.approx(1, 1e-12)


def test_a_crack_arrests_where_its_rate_ends():
    way = Path.of(np.ones_like, 1.0, 20.0, "final size", inf)
    growth = integrate(way, np.where(way.sizes < 5, way.sizes / 100, 0))
    assert (growth.life, growth.cycles[0]) == (None, 0)
    assert growth.cycles[-1] == pytest.approx(100 * np.log(5), 1e-3)


def test_a_chance_to_break_cuts_the_life_as_an_exponential_does():
    """Growth stops in the second estimate's second step, and in the third's where it can break."""
    steps = np.array([[100.0, 100, 100], [200, inf, inf], [50, 50, 50]])
    breaks = np.array([[0.01, 0.01, 0], [0, 0, 0.1], [0.02, 0.02, 0.5]])
    lives, whole = markov._until_fracture(steps, breaks)
    first = 100 * (1 - exp(-1))
    assert lives == pytest.approx([first + exp(-1) * (200 + 50 * (1 - exp(-1))), first, 110])
    assert whole == pytest.approx([exp(-2), exp(-1), 0])


def test_the_head_start_comes_off_the_first_of_the_delay():
    retarded = np.array([[30.0], [40], [50], [inf]])
    steps = markov._delayed(np.full((4, 1), 10.0), retarded, np.array([35.0]))
    assert steps[:, 0].tolist() == [10, 25, 50, inf]


def test_with_no_retardation_the_mean_life_is_that_of_rayleigh_ranges():
    way, stress = Path.of(np.ones_like, 1.0, 4.0, "final size", inf), RandomStress(0, 10, GAUSSIAN)
    life = markov.mean_life(way, stress, narrow_band(), Law(1e-12, 4.0), Retardation())
    assert life.growth.life == pytest.approx(0.75 / (1e-12 * pi**2 * 20**4 * 8), 2e-3)
    assert (life.growth.cycles[0], life.head_start, life.fracture_probability) == (0, 0, 0)
