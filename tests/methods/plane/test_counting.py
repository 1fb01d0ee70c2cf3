import numpy as np
import pytest
import rainflow

from fatigue_cli.methods.plane.blended_curve import BlendedCurve
from fatigue_cli.methods.plane.counting import METHODS, method
from fatigue_cli.methods.plane.counting.exact import worst_directions
from fatigue_cli.methods.plane.counting.interface import ShearCurve
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.resistance import LifeLaw
from tests.methods.plane import plain

TORSION, TENSION = LifeLaw.bent(2e6, [200], [8]), LifeLaw.bent(2e6, [320], [6])
SHEAR, MWCM = ShearCurve(TORSION), ShearCurve(TORSION, BlendedCurve.of(TORSION, TENSION, 2e6))


def assess(name, histories, curve, repeats=True):
    loading = Loading("steps", np.ones(histories.shape[2]), 1000.0, repeats)
    return method(name).assess(histories.transpose(0, 2, 1).copy(), [loading], curve)[0]


def miner(signal, stress=200, slope=8):
    cycles = rainflow.count_cycles(signal)
    return 1000 / 2e6 * sum(count * (span / 2 / stress) ** slope for span, count in cycles)


def closed_miner(signals, slope):
    """For a repeating signal, Miner's sum is the largest over its chains of samples."""
    start = signals.argmax(axis=1)[:, None] + np.arange(signals.shape[1] + 1)
    closed = np.take_along_axis(signals, start % signals.shape[1], axis=1)
    best = np.zeros(closed.shape)
    for end in range(1, closed.shape[1]):
        swings = np.abs(closed[:, :end] - closed[:, end, None]) / 400
        best[:, end] = (best[:, :end] + swings**slope).max(axis=1)
    return 1000 / 2e6 * best[:, -1] / 2


@pytest.mark.parametrize("name", METHODS)
def test_a_random_uniaxial_load_gives_back_its_own_curve(name):
    # Each cycle is fully reversed, and they come in no order but for the largest.
    signal = np.outer([300, *np.random.default_rng(0).uniform(0, 300, 29)], [1, -1]).ravel()
    histories = np.zeros((2, 6, 60))
    histories[0, 0] = histories[1, 3] = signal
    found = assess(name, plain.rotated(histories)[0], MWCM)
    closed = np.append(signal, 300)
    assert found["damage"] == pytest.approx([miner(closed, 320, 6), miner(closed)], rel=1e-3)


@pytest.mark.parametrize("name", ["variance", "chord", "exact"])
def test_the_damage_is_that_of_the_shear_along_the_direction_reported(name):
    histories = plain.random_histories(6, 24, seed=1)
    found = assess(name, histories, SHEAR, repeats=False)
    for row, history in enumerate(histories):
        shear = plain.matrices(history) @ found["normal"][row] @ found["shear_direction"][row]
        assert found["damage"][row] == pytest.approx(miner(shear))


@pytest.mark.parametrize("slope", [3, 8])
def test_the_exact_search_is_within_a_thousandth_of_a_dense_scan(slope):
    histories = plain.random_histories(6, 8, seed=slope)
    curve = ShearCurve(LifeLaw.bent(2e6, [200], [slope]))
    found = {name: assess(name, histories, curve)["damage"] for name in METHODS[:3]}
    normals, angles = plain.spiral(1500), np.linspace(0, np.pi, 36, endpoint=False)[:, None, None]
    u = np.cross(normals, [1, 0, 0]) / np.hypot(*normals[:, 1:].T)[:, None]
    directions = np.cos(angles) * u + np.sin(angles) * np.cross(normals, u)
    for row, history in enumerate(histories):
        signals = np.einsum("psi,api->aps", plain.resolved(history, normals)[0], directions)
        scan = closed_miner(signals.reshape(-1, 8), slope).max()
        assert 0.999 * scan <= found["exact"][row] <= 1.03 * scan
    assert (found["exact"] >= np.maximum(found["variance"], found["chord"]) * (1 - 1e-12)).all()


@pytest.mark.parametrize("name", METHODS)
def test_axes_do_not_matter(name):
    square = np.zeros((1, 6, 12))
    square[0, 4], square[0, 5] = np.repeat([[90, 90, -90, -90], [90, -90, -90, 90]], 3, axis=1)
    histories = np.concatenate([plain.random_histories(9, 12, seed=2), square])
    turned = assess(name, plain.rotated(histories)[0], MWCM)["damage"]
    assert turned == pytest.approx(assess(name, histories, MWCM)["damage"], rel=1e-3)


@pytest.mark.parametrize("name", METHODS)
def test_zero_static_and_hydrostatic_histories_do_no_damage(name):
    histories = np.zeros((3, 6, 4))
    histories[1, 0], histories[2, :3] = 100, [0, 100, 0, -100]
    found = assess(name, plain.rotated(histories)[0], MWCM)
    assert all(np.isfinite(values).all() for values in found.values())
    assert found["damage"].tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    "wave", [[1, -1], np.cos(np.arange(40) * np.pi / 20), [1] + [-1] * 20, [1] * 20 + [0, -1]]
)
def test_one_cycle_with_a_mean_has_the_life_of_the_criterion_however_it_rests(wave):
    history = np.zeros((1, 6, len(wave)))
    history[0, 0] = 100 + 250 * np.array(wave)
    rho = 350 / 250
    expected = 1000 / 2e6 * (125 / (200 - 40 * rho)) ** (8 - 2 * rho)
    assert assess("variance", history, MWCM)["damage"][0] == pytest.approx(expected, rel=1e-5)
    usage = (250 / np.sqrt(3) + (600 / 320 - np.sqrt(3)) * 350 / 3) / 200
    expected = 1000 / 2e6 * usage ** (8 - 2 * rho)
    assert assess("crossland", history, MWCM)["damage"][0] == pytest.approx(expected, rel=1e-5)


def test_crossland_adds_its_axes_in_quadrature_before_the_knee():
    history = plain.bending_torsion(180 * np.sqrt(3), 150, 90, steps=8)
    cut_off = ShearCurve(TORSION._replace(limit=200.0))
    expected = 1000 / 2e6 * (np.hypot(180, 150) / 200) ** 8
    assert assess("crossland", history, cut_off)["damage"][0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_channels_give_what_the_whole_history_gives(channels):
    random = np.random.default_rng(channels)
    solved, loads = random.normal(0, 40, (4, channels, 6)), random.normal(0.5, 1, (200, channels))
    loading, histories = Loading("track", loads, 1000.0), (loads @ solved).transpose(0, 2, 1)
    assert (len(loading.corners) < 60) == (channels < 4)
    for name in ("variance", "chord", "crossland"):
        found = method(name).assess(solved, [loading], MWCM)[0]["damage"]
        assert found == pytest.approx(assess(name, histories, MWCM)["damage"], rel=1e-3)


@pytest.mark.parametrize("name", ["variance", "chord", "exact"])
@pytest.mark.parametrize("axis", [0, 1])
def test_of_two_conjugate_planes_the_one_under_more_tension_is_taken(name, axis):
    history = np.zeros((1, 6, 2))
    history[0, 3], history[0, axis], history[0, 1 - axis] = [150, -150], 60, -20
    turned, turn = plain.rotated(history)
    values, rho = assess(name, turned, MWCM), 60 / 150
    assert abs(values["normal"][0] @ turn[:, axis]) == pytest.approx(1)
    assert abs(values["shear_direction"][0] @ turn[:, 1 - axis]) == pytest.approx(1)
    assert values["normal_max"] == pytest.approx([60], 1e-3)
    expected = 1000 / 2e6 * (150 / (200 - 40 * rho)) ** (8 - 2 * rho)
    assert values["damage"] == pytest.approx([expected], 1e-3)


def test_crosslands_projections_add_in_quadrature():
    """Two uncorrelated shears, with one cycle of 150 and five of 90."""
    angle, history = np.linspace(0, 2 * np.pi, 40, endpoint=False), np.zeros((1, 6, 40))
    history[0, 3], history[0, 4] = 150 * np.cos(angle), 90 * np.cos(5 * angle)
    squares = (150 / 200) ** 2 + 5 ** (2 / 8) * (90 / 200) ** 2
    for curve in (SHEAR, MWCM):
        damage = assess("crossland", plain.rotated(history)[0], curve)["damage"]
        assert damage == pytest.approx([1000 / 2e6 * squares ** (8 / 2)])


@pytest.mark.parametrize("pressure", [-400, -30, 45, 900])
def test_crosslands_curve_follows_the_hydrostatic_stress_within_its_bounds(pressure):
    history = np.zeros((1, 6, 2))
    history[0, :3], history[0, 3] = pressure, [150, -150]
    rho = 3**0.5 * pressure / 150
    strength = 200 / np.clip(1 + (3**0.5 * 200 / 320 - 1) * rho, 2 / 3, 2)
    expected = 1000 / 2e6 * (150 / strength) ** np.clip(8 - 2 * rho, 3, 8)
    assert assess("crossland", history, MWCM)["damage"] == pytest.approx([expected])


@pytest.mark.parametrize("rho", [0.25, 0.8])
def test_between_two_knees_rho_weighs_the_two_curves(rho):
    """Torsion ends at 2e6 cycles, and tension goes on. This cycle lasts 4e6 on the lines."""
    cut_off = TORSION._replace(limit=200.0)
    curve, rho = BlendedCurve.of(cut_off, TENSION, 2e6), np.array([rho])
    strength = 200 - 40 * rho
    for life, share in ((4e6, rho), (1e6, 1)):
        amplitude = strength * (2e6 / life) ** (1 / (8 - 2 * rho))
        assert curve.damage(amplitude, strength, rho) == pytest.approx(share / life)


def test_on_a_plane_the_exact_search_finds_any_direction_to_its_last_halving():
    angles = np.linspace(0.01, 3.1, 50)
    solved = np.zeros((50, 2, 6))
    solved[:, 0, 5], solved[:, 0, 4] = 400 * np.cos(angles), 400 * np.sin(angles)
    loadings, normals = [Loading("", np.ones(2), 2e6)], np.tile([0.0, 0, 1], (50, 1))
    directions, damage = worst_directions(solved, loadings, TORSION, np.arange(50), normals)
    off = directions[:, 0] * np.sin(angles) - directions[:, 1] * np.cos(angles)
    assert abs(off).max() < np.pi / 12 / 2**7 + 1e-9
    assert damage == pytest.approx(1, 1e-4)
