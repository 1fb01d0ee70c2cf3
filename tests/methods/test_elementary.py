import math

import numpy as np
import pytest

from fatigue_cli.methods.elementary import exp2, log2

RANDOM = np.random.default_rng(2)


def test_log2_agrees_with_the_c_library():
    numbers = [1.0, 2.0, math.sqrt(0.5), math.sqrt(2), *10 ** RANDOM.uniform(-300, 300, 3000)]
    assert [log2(x) for x in numbers] == pytest.approx(list(map(math.log2, numbers)), abs=3e-13)


def test_exp2_agrees_with_the_c_library():
    powers = [0.0, 0.5, -0.5, 1.0, *RANDOM.uniform(-800, 800, 3000)]
    expected = [2.0**x for x in powers]
    assert [exp2(x) for x in powers] == pytest.approx(expected, rel=1e-13, abs=0)


def test_exp2_neither_overflows_nor_wraps_round():
    assert (exp2(1e9), exp2(-1e9)) == (2.0**800, 2.0**-800)
