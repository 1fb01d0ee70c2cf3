"""Each formula with a mean stress, against that formula written out and solved by Brent."""

import numpy as np
import pytest
from scipy.optimize import brentq

from fatigue_cli.methods.low_cycle import energy, lives
from fatigue_cli.methods.low_cycle.criteria import CRITERIA, Constants
from fatigue_cli.methods.low_cycle.estimate import estimate
from fatigue_cli.methods.low_cycle.notch_rule import cyclic_strain
from fatigue_cli.methods.low_cycle.states import Local
from fatigue_cli.methods.low_cycle.strain_damage import Notch, hysteresis
from fatigue_cli.methods.low_cycle.strain_planes import critical_plane
from fatigue_cli.methods.plane.vectors import resolvers
from fatigue_cli.model.cyclic import Endurance, EnergyLaw
from tests.methods.low_cycle import metal
from tests.methods.low_cycle.metal import CURVE, EF, METAL, NU, SF, B, C, E, tensors, turned
from tests.methods.plane.plain import matrices

CONSTANTS = Constants(METAL, CURVE, None, 0.3, 0.6, 380)


def damage_where(curve, target):
    """1/N for which a function of the reversals 2N has this value."""
    return 2 / np.exp(brentq(lambda x: curve(np.exp(x)) - target, 0, 100, xtol=1e-13))


def by_morrow(strain, mean):
    return damage_where(lambda r: (SF - mean) / E * r**B + EF * r**C, strain)


@pytest.mark.parametrize(("kf", "residual"), [(1, 0), (1.7, 0), (1, 150), (1.7, -200)])
@pytest.mark.parametrize("rule", ["swt", "morrow", "none"])
def test_a_notch_applies_kf_then_the_residual_stress_and_its_mean_rule(rule, kf, residual):
    loads = np.array([520.0, -90])
    stress, strain = metal.remembered(kf * loads + residual)
    amplitude = (strain[0] - strain[1]) / 2
    expected = {
        "swt": 1 / metal.swt_life(stress[0], amplitude),
        "morrow": by_morrow(amplitude, stress.mean()),
        "none": by_morrow(amplitude, 0),
    }
    loops = hysteresis(loads[None], True, Notch(METAL, CURVE, rule, kf, residual), 30)
    assert [*loops.maximum, *loops.minimum] == pytest.approx(stress)
    assert loops.damage == pytest.approx([30 * expected[rule]])


def test_a_strain_beyond_the_curve_breaks_in_either_sense():
    limit = SF / E + EF
    elastic = np.sqrt(brentq(lambda s: metal.strain_at(s) - limit, 1, 5e3) * limit * E)
    signals = elastic * np.outer([0.99, 1.01, -0.99, -1.01], [1, 0.98])
    loops = hysteresis(signals, True, Notch(METAL, CURVE, "swt"), 0.1)
    assert loops.static_failure.tolist() == [False, True, False, True]
    assert loops.damage[1::2] == pytest.approx(2)


def test_morrows_mean_breaks_the_part_at_the_fracture_strength():
    damage = lives.morrow(np.full(2, 1e-4), np.array([0.9 * SF, SF]), CURVE)
    assert damage == pytest.approx([by_morrow(1e-4, 0.9 * SF), 2])


ANGLE, STRETCH = 6e-3, 7e-4
SHEARED = Local(
    turned(tensors(xy=[180.0, -180], yy=[210, 50], xx=[30, 30])),
    turned(tensors(xy=[ANGLE / 2, -ANGLE / 2], xx=[STRETCH, -STRETCH], yy=[STRETCH, -STRETCH])),
    np.array([1.7]),
)
"""On the plane normal to y, the normal stress goes from 210 to 50."""


def assessed(name, **constants):
    return CRITERIA[name].assess(SHEARED, True, CONSTANTS._replace(**constants))


def test_fatemi_socie_weighs_the_shear_strain_by_the_highest_normal_stress():
    parameter = ANGLE * (1 + 0.6 * 210 / 380)
    in_shear = damage_where(lambda r: 505 * 2.6 / E * r**-0.097 + 0.413 * r**-0.445, parameter)
    curve = Endurance(E / 2.6, 505, -0.097, 0.413, -0.445)
    assert assessed("fatemi-socie", shear_curve=curve)["damage"] == pytest.approx([in_shear])

    def in_tension(r):
        return ((1 + NU) * SF / E * r**B + 1.5 * EF * r**C) * (1 + 0.6 * SF * r**B / (2 * 380))

    values = assessed("fatemi-socie")
    assert values["damage"] == pytest.approx([damage_where(in_tension, parameter)])
    on_plane = "shear_strain", "normal_strain", "shear_amplitude", "normal_max", "normal_mean"
    assert [values[key][0] for key in on_plane] == pytest.approx([ANGLE, STRETCH, 180, 210, 130])


def test_brown_miller_adds_the_normal_strain_and_twice_the_mean():
    def curve(r):
        return (1.3 + 0.7 * 0.3) * (SF - 2 * 130) / E * r**B + (1.5 + 0.5 * 0.3) * EF * r**C

    expected = damage_where(curve, ANGLE + 0.3 * 2 * STRETCH)
    assert assessed("brown-miller")["damage"] == pytest.approx([expected])


def test_stated_energy_laws_have_their_limits():
    assert assessed("garud", plastic_work=EnergyLaw(400, -0.6))["damage"] == pytest.approx(
        [(1.7 / 400) ** (1 / 0.6)]
    )
    values = assessed("ellyin", total_energy=EnergyLaw(400, -0.6, 0.1))
    total = 1.7 / values["rho"] + values["elastic_energy"]
    assert values["damage"] == pytest.approx(((total - 0.1) / 400) ** (1 / 0.6))


@pytest.mark.parametrize(
    ("stress", "twice_e_times_energy"),
    [
        ({"xx": [300, -300]}, 300**2),
        ({"xx": [300, 120]}, 300**2 - 120**2),
        ({"xx": [-300, -100]}, 0),
        ({"xy": [200, -200]}, 200**2),
        ({"xx": [300, 0], "yy": [200, 0], "zz": [-90, 0]}, 300**2 + 200**2 - 2 * NU * 300 * 200),
    ],
)
def test_ellyins_elastic_energy_is_the_range_of_that_in_tension(stress, twice_e_times_energy):
    history = turned(tensors(**stress))
    elastic = energy.tensile(Local(history, history, np.zeros(1)), METAL)
    assert 2 * E * elastic == pytest.approx([twice_e_times_energy], abs=1e-6)


@pytest.mark.parametrize("is_smooth", [False, True])
@pytest.mark.parametrize("seek", ["shear", "normal"])
def test_the_plane_is_that_of_the_widest_pair_of_all(seek, is_smooth):
    """Around a large mean, with many samples that lie well inside, or that can be passed over."""
    random = np.random.default_rng(9)
    strain = random.normal(size=(200, 6, 12)) * random.uniform(0, 1, (200, 1, 12))
    strain += random.normal(0, 3, (200, 6, 1))
    if is_smooth:
        angles = np.outer([1, 1, 2, 3], np.linspace(0, 2 * np.pi, 90)) + np.c_[[0, 1.5, 1, 2]]
        strain = random.normal(size=(12, 6, 4)) @ np.sin(angles)
    local = Local(strain, strain, np.zeros(len(strain)))
    normals, directions = critical_plane(local, seek, 1e-9)
    along = resolvers(normals, directions if seek == "shear" else normals)[:, None] @ strain
    for history, ours in zip(strain, np.ptp(along[:, 0], axis=1), strict=True):
        roots = np.linalg.eigvalsh(matrices(history)[:, None] - matrices(history))
        widest = np.ptp(roots, axis=2).max() / 2 if seek == "shear" else roots.max()
        assert ours == pytest.approx(widest)


@pytest.mark.parametrize(("second", "highest"), [(1, 50 + np.hypot(10, 30)), (-1, 60)])
def test_equal_principal_ranges_leave_a_circle_of_planes_and_opposite_ones_two(second, highest):
    strain = tensors(xx=[1.0, -1], yy=[second, -second])
    stress = tensors(xx=[40.0, 40], yy=[60, 60], xy=[30, 30])
    normals, _ = critical_plane(Local(turned(stress), turned(strain), np.zeros(1)), "normal")
    assert (resolvers(normals, normals) @ turned(stress)).max() == pytest.approx(highest, 1e-4)


def test_a_point_with_no_strain_leaves_its_neighbours_their_planes():
    strain = np.random.default_rng(3).normal(size=(3, 6, 5)) * [[[1]], [[0]], [[1]]]
    together = critical_plane(Local(strain, strain, np.zeros(3)), "shear")[0]
    alone = critical_plane(Local(strain[::2], strain[::2], np.zeros(2)), "shear")[0]
    assert together[::2] == pytest.approx(alone)


def test_the_cyclic_curve_is_odd():
    stress = np.array([-420.0, 310])
    assert cyclic_strain(stress, METAL) == pytest.approx(metal.strain_at(stress))


def test_a_history_that_does_not_repeat_starts_from_rest():
    local = estimate(tensors(xx=[200.0, 800, -100]), False, METAL, "incremental")
    assert local.stress[0, 0] == pytest.approx(metal.remembered([200, 800, -100])[0], abs=0.5)
