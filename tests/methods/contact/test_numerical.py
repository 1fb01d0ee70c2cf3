from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

from fatigue_cli.methods.contact.closed_form import ClosedForm
from fatigue_cli.methods.contact.elements import Elements
from fatigue_cli.methods.contact.numerical import Numerical
from fatigue_cli.methods.contact.solution import instants_of
from fatigue_cli.methods.contact.stick_slip import State
from tests.fretting import CYLINDER, STEEL

ACROSS = np.outer(np.linspace(-1, 1, 20001), [1, 0, 0])


@pytest.mark.parametrize(
    "contact",
    [CYLINDER, replace(CYLINDER, pad=STEEL, tangential_load=0.75 * 93.25, bulk_amplitude=0)],
    ids=["with bulk stress", "about to slide"],
)
def test_it_is_within_one_percent_of_the_closed_form_at_every_point(contact):
    instants, places = np.array([0, 40, 90, 180, 301.0]), contact.half_width * ACROSS
    closed = ClosedForm(contact, instants)
    found = Numerical.solve(contact, instants, sharp=True).on_surface(places)
    for key, expected in closed.on_surface(places).items():
        assert_allclose(found[key], expected, atol=0.01 * expected.max())
    depths = np.linspace(0, 0.2, 20)
    stresses = closed.near_edge(0 * depths, depths)
    coarse = Numerical.solve(contact, instants).near_edge(0 * depths, depths)
    assert_allclose(coarse, stresses, atol=1e-3 * stresses.max())


def test_bulk_stress_alone_gives_the_stick_zone_of_the_elliptic_integrals():
    """With opposite slip beyond +-b, a bounded traction needs e/a = 2/pi (K - E) of 1 - b^2."""
    contact = replace(CYLINDER, tangential_load=0, bulk_amplitude=200)
    b = brentq(
        lambda b: 2 / np.pi * (ellipk(1 - b * b) - ellipe(1 - b * b)) - contact.offset, 0.01, 1
    )
    found = Numerical.solve(contact, np.zeros(1), True).on_surface(contact.half_width * ACROSS)
    limit, x = contact.friction * found["pressure"][0], ACROSS[:, 0]
    sticks = np.abs(found["shear_traction"][0]) < limit * (1 - 1e-3)
    assert (x[sticks].min(), x[sticks].max()) == pytest.approx((-b, b), abs=1e-3)
    assert (np.sign(found["shear_traction"][0]) == -np.sign(x))[~sticks & (limit > 0)].all()


def test_any_loads_obey_coulombs_law():
    rng, instants = np.random.default_rng(3), instants_of(32)
    for share in (0, 1e-3, 0.999, 1, *rng.random(6)):
        bulk, phase = rng.choice([30, 300, 2000]), rng.choice([0, 90, rng.uniform(-90, 90)])
        loads = {"tangential_load": share * 0.75 * 93.25, "bulk_amplitude": bulk, "phase": phase}
        states = Numerical.solve(replace(CYLINDER, **loads), instants).states
        x = states[0].elements.x
        shares = np.array([state.traction for state in states[1:]]) / np.sqrt(1 - x * x)
        moved = np.diff([state.slip(x) for state in states], axis=0)
        slips = np.abs(moved) > 1e-8
        assert slips.any()
        assert np.abs(shares).max() < 1 + 1e-5
        assert_allclose(shares[slips], np.sign(moved[slips]), atol=1e-6)


def test_an_early_reverse_slip_leaves_no_trace_at_the_extremes():
    contact, depths = replace(CYLINDER, bulk_amplitude=165), np.linspace(0, 0.2, 20)
    assert (contact.has_closed_form, contact.slips_back_at_first) == (True, True)
    for inward in (0 * depths, 0 * depths + 1.9 * contact.half_width):
        expected = ClosedForm(contact, instants_of(2)).near_edge(inward, depths + 0.01)
        found = Numerical.solve(contact, instants_of(2)).near_edge(inward, depths + 0.01)
        assert_allclose(found, expected, atol=0.5)


def test_the_cycle_has_settled_so_that_its_halves_mirror_each_other():
    for contact in (replace(CYLINDER, phase=60), replace(CYLINDER, bulk_amplitude=300)):
        edge = Numerical.solve(contact, instants_of(8)).near_edge(np.zeros(1), np.zeros(1))[0, 0]
        assert_allclose(edge[:4], -edge[4:], atol=1e-3 * edge.max())


def test_elements_hold_a_square_root_traction_exactly_and_a_kink_between_their_ends():
    elements, x = Elements.graded(9), np.linspace(-1, 1, 4001)
    assert elements.ends == pytest.approx(-np.cos(np.pi * np.arange(11) / 10))
    nodal = elements.pressure * (1 + elements.x)
    assert elements.traction(nodal, x) == pytest.approx(np.sqrt(1 - x * x) * (1 + x), abs=1e-7)
    nodal = np.random.default_rng(0).uniform(size=9)
    area = elements.traction(nodal, x).mean() * 2 * 4001 / 4000
    assert elements.resultant @ nodal == pytest.approx(area / (np.pi / 2), 1e-4)
    finer = elements.divided(np.arange(9) > 4, 0.0)
    assert np.diff(finer.ends)[4:16] == pytest.approx(np.diff(elements.ends)[4:7].repeat(4) / 4)
    assert len(finer.x) == 9 + 3 * 3


def test_a_clamped_pad_has_no_load_traction_or_slip():
    state = State.clamped(Elements.graded(9))
    assert not np.any([*state.load, *state.traction, *state.slip(np.linspace(-1, 1, 5))])
