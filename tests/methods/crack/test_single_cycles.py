"""One cycle's growth under each model, and the plane of a crack, by hand."""

from math import inf, pi

import numpy as np
import pytest

from fatigue_cli.methods.crack.orientation import severity, worst_plane
from fatigue_cli.methods.crack.path import Path
from fatigue_cli.methods.crack.plane_cycles import History
from fatigue_cli.methods.crack.rate import (
    RESET_STRESS,
    WHEELER,
    WILLENBORG,
    Law,
    Retardation,
    growth,
)
from fatigue_cli.methods.crack.stepping import Block, Crack
from tests.reference import rotated, rotations

LAW, ZONE = Law(1e-12, 3.0, threshold=30.0), 1 / (pi * 400**2)
CLOSURE = Retardation(RESET_STRESS, ZONE, 0.0, np.array([-1.0, 0.5]), np.array([0.1, 0.55]))


@pytest.mark.parametrize(
    ("retardation", "high", "low", "reset", "driving", "factor"),
    [
        (Retardation(WHEELER, ZONE, 1.3), 100, 20, 160, 80, (100 / 160) ** 2.6),
        (Retardation(WHEELER, ZONE, 1.3), 100, 20, 90, 80, 1),
        (Retardation(WHEELER, ZONE, 1.3), -10, -90, 0, 80, 1),
        (Retardation(WHEELER, ZONE, 1.3), -10, -90, 50, 0, 1),
        (Retardation(WILLENBORG, ZONE, 2.5), 100, 20, 160, 100 - 60 * 0.85 / 1.5, 1),
        (Retardation(WILLENBORG, ZONE, 2.5), 100, -20, 160, 120 - 60 * 0.85 / 1.5, 1),
        (Retardation(WILLENBORG, ZONE, 2.5), 100, 60, 160, 40, 1),
        (Retardation(WILLENBORG, ZONE, 2.5), 100, -50, 290, 0, 1),
        (CLOSURE, 100, 0, 150, 100 - 150 * 0.4, 1),
        (CLOSURE, 100, -300, 0, 100 - 10, 1),
        (CLOSURE, 100, 70, 0, 30, 1),
        (CLOSURE, 100, 86, 0, 0, 1),
    ],
)
def test_one_cycle(retardation, high, low, reset, driving, factor):
    grown = growth(float(high), float(low), float(reset), 2.0, LAW, retardation)
    assert grown == pytest.approx(factor * 1e-12 * (2 * driving) ** 3, rel=1e-9, abs=0)


@pytest.mark.parametrize("model", [CLOSURE, Retardation(WHEELER, ZONE / 1000, 1.3)])
def test_equal_cycles_in_one_count_grow_a_crack_as_they_do_one_by_one(model):
    def life(highs, counts):
        way = Path.of(lambda a: np.ones(a.shape), 1.0, 1.05, "final size", inf)
        crack = Crack(way, Law(1e-14, 3.0), model)
        crack.load(Block(highs, 0 * highs, counts), range(10**6))
        return crack.cycles

    highs, counts = np.array([200.0, 100]), np.array([300, 2000])
    one_by_one = life(highs.repeat(counts), np.ones(counts.sum()))
    assert life(highs, counts.astype(float)) == pytest.approx(one_by_one, 1e-3)


def pulsating(times, **components):
    peak = [components.get(name, 0.0) for name in ("xx", "yy", "zz", "xy", "yz", "xz")]
    return History(rotated(np.array([peak, np.zeros(6)]), TURN), times)


TURN = rotations(1, seed=3)[0]


@pytest.mark.parametrize(("times", "axis"), [(7, 1), (9, 0)])
def test_the_plane_weighs_ranges_by_their_counts_and_the_laws_exponent(times, axis):
    """Eight ranges of 100 equal one of 200."""
    histories = [pulsating(times, xx=100), pulsating(1, yy=200)]
    normal = worst_plane(histories, LAW)
    assert abs(normal @ TURN[:, axis]) == pytest.approx(1)
    assert severity(histories, normal, LAW) == pytest.approx(100 * max(times, 8) ** (1 / 3))


def test_the_plane_is_one_of_tension_unless_there_is_none():
    assert abs(worst_plane([pulsating(1, xx=-300, yy=50)], LAW) @ TURN[:, 1]) == pytest.approx(1)
    pressed = pulsating(1, xx=-300, yy=-50, zz=-20)
    assert abs(worst_plane([pressed], LAW) @ TURN[:, 0]) == pytest.approx(1)


def test_the_plane_may_be_principal_in_no_event():
    """Two equal tensions 40 degrees apart grow a crack fastest between them."""
    cos, sin = np.cos(np.radians(20)), np.sin(np.radians(20))
    both = [pulsating(1, xx=cos**2, yy=sin**2, xy=side * cos * sin) for side in (1, -1)]
    assert abs(worst_plane(both, LAW) @ TURN[:, 0]) == pytest.approx(1)


def test_the_cycle_that_breaks_a_crack_counts_once_and_does_not_grow_it():
    way = Path.of(np.ones_like, 1.0, 9.0, "final size", inf)
    crack = Crack(way, Law(1e-14, 3.0, toughness=300.0), Retardation())
    crack.load(Block(np.array([100.0, 200]), np.zeros(2), np.array([40.0, 50])))
    outcome = crack.outcome()
    assert (outcome.ending, outcome.life, crack.ended) == ("fracture", 41, True)
    assert outcome.sizes[-1] - 1 == pytest.approx(40 * 1e-14 * (100 * pi**0.5) ** 3, 1e-4)


def test_a_rare_cycle_breaks_a_crack_only_when_it_comes_due():
    way = Path.of(np.ones_like, 1.0, 9.0, "final size", inf)
    crack = Crack(way, Law(1e-20, 3.0, toughness=300.0), Retardation())
    crack.load(Block(np.array([100.0, 200]), np.zeros(2), np.array([10, 0.25])), range(99))
    assert crack.outcome().life == 4 * 10.25


def test_a_small_crack_starts_with_no_zone_and_its_curve_has_every_size():
    way = Path.of(np.ones_like, 0.1, 0.2, "final size", inf)
    crack = Crack(way, Law(1e-11, 3.0), Retardation(WHEELER, ZONE / 100, 1.3))
    crack.load(Block(np.array([100.0]), np.zeros(1), np.array([1e9])))
    outcome = crack.outcome()
    by_paris = 2 * (0.1**-0.5 - 0.2**-0.5) / (1e-11 * (100 * pi**0.5) ** 3)
    assert outcome.life == pytest.approx(by_paris, 1e-2)
    assert outcome.sizes[: len(way.sizes) - 1] == pytest.approx(way.sizes[:-1])
