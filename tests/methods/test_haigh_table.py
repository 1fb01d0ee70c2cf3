"""A table of several ratios, against straight lines in the Haigh diagram solved by Brent."""

import numpy as np
import pytest
from scipy.interpolate import interp1d
from scipy.optimize import brentq

from fatigue_cli.methods.cycle_damage import amplitude_at_ratio, amplitude_damage
from fatigue_cli.model.material import Material
from fatigue_cli.model.units import STRONGEST_MPA

CYCLES = [1e3, 2e4, 1e5, 1e6, 1e7]
LINES = {-1: [700, 420, 380, 250, 220], 0: [480, 330, 240, 200, 150], 0.5: [260, 210, 180, 120, 99]}


def resistance(**more):
    lines = [{"ratio": r, "cycles": CYCLES, "stresses": s} for r, s in LINES.items()]
    curve = {"type": "table", "measure": "amplitude", "lines": lines} | more
    return Material.model_validate({"curve": curve, "yield_strength": 9000}).resistance("")


def allowed(log_cycles, slant):
    """The amplitude at which the ray Sm = slant Sa meets the line of this life."""
    ends = (-1, 0) if slant < 1 else (0, 0.5)
    (m0, a0), (m1, a1) = (
        np.multiply.outer(
            [(1 + r) / (1 - r), 1],
            np.exp(
                interp1d(np.log(CYCLES), np.log(LINES[r]), fill_value="extrapolate")(log_cycles)
            ),
        )
        for r in ends
    )
    return (a0 * m1 - a1 * m0) / (m1 - m0 - slant * (a1 - a0))


@pytest.mark.parametrize("slant", [0, 0.3, 0.999, 1.7, 3])
def test_every_segment_and_both_ends(slant):
    lives = np.array([200, 3e3, 5e4, 4e5, 3e6, 1e9])
    amplitudes = allowed(np.log(lives), slant)
    assert 1 / amplitude_damage(amplitudes, resistance(), slant * amplitudes) == pytest.approx(
        lives
    )
    life = np.exp(brentq(lambda x: allowed(x, slant) - 230, 0, 30))
    assert amplitude_at_ratio(life, (slant - 1) / (slant + 1), resistance()) == pytest.approx(230)


@pytest.mark.parametrize("slant", [0.3, 1.7])
def test_a_knee_ends_the_damage_on_the_last_line(slant):
    amplitudes = allowed(np.log(1e7), slant) * np.array([0, 0.999, 1.001])
    damage = amplitude_damage(amplitudes, resistance(knee="original"), slant * amplitudes)
    assert damage == pytest.approx([0, 0, 1e-7], rel=0.03, abs=0)


def test_a_curve_that_no_stress_reaches_is_drawn_at_the_strongest():
    assert amplitude_at_ratio(1e-30, -1, resistance()) == pytest.approx(STRONGEST_MPA)
