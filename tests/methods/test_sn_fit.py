"""The fit against its likelihood, written out again with scipy's distributions."""

import numpy as np
import pytest
from scipy.optimize import differential_evolution
from scipy.stats import linregress, norm

from fatigue_cli.methods.sn_fit import fit_curve


def specimens(seed, count=24):
    random = np.random.default_rng(seed)
    stress = np.geomspace(170, 400, count)
    life = 1e6 * (stress / 200) ** -7 * 10 ** random.normal(0, 0.2, count)
    failed = (stress > 200 * 10 ** random.normal(0, 0.04, count)) & (life < 3e6)
    return stress, np.where(failed, life, 3e6), failed


def likelihood(tests, limit, log_cycles, slope, scatter, limit_scatter):
    stress, cycles, failed = tests
    life = norm(log_cycles - slope * np.log10(stress / limit), scatter)
    can_fail = norm.cdf(np.log10(stress / limit) / limit_scatter)
    y = np.log10(cycles)
    chances = np.where(failed, can_fail * life.pdf(y), 1 - can_fail * life.cdf(y))
    return np.log(chances + 1e-300).sum()


def test_with_no_run_outs_it_is_the_regression_with_the_scatter_of_most_likelihood():
    stress, cycles, failed = (column[-12:] for column in specimens(0))
    fit, line = fit_curve(stress, cycles, failed), linregress(np.log10(stress), np.log10(cycles))
    assert fit.slope == pytest.approx(-line.slope, 1e-6)
    assert np.log10(fit.cycles) == pytest.approx(line.intercept + line.slope * np.log10(fit.stress))
    assert fit.slope_error == pytest.approx(line.stderr * (10 / 12) ** 0.5, 1e-3)


@pytest.mark.parametrize("seed", [1, 2])
def test_a_limit_has_the_highest_likelihood_of_any(seed):
    tests = specimens(seed)
    fit = fit_curve(*tests, with_limit=True)
    values = fit.stress, np.log10(fit.cycles), fit.slope, fit.scatter, fit.limit_scatter
    assert likelihood(tests, *values) == pytest.approx(fit.log_likelihood)
    bounds = [(150, 260), (5, 7.5), (4, 10), (0.05, 0.5), (0.005, 0.2)]
    best = differential_evolution(lambda p: -likelihood(tests, *p), bounds, seed=0, maxiter=15)
    assert fit.log_likelihood >= -best.fun - 1e-6
