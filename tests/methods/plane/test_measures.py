import numpy as np
import pytest

from fatigue_cli.methods.plane.measures import MEASURES
from fatigue_cli.methods.plane.on_plane import on_planes
from fatigue_cli.methods.plane.vectors import normals_at
from tests.methods.plane import plain

Z = np.array([[0.0, 0.0, 1.0]])


def on_z(path, measure):
    """A shear path drawn on the plane normal to z."""
    history = np.zeros((1, 6, len(path)))
    history[0, 5], history[0, 4] = np.transpose(path)
    return on_planes(history, Z, measure)


@pytest.mark.parametrize(
    ("lag", "amplitudes"),
    [
        (360, {"variance": 50.0, "chord": 50.0, "circle": 50.0}),
        (180, {"variance": 25.0, "chord": 33.1, "circle": 33.1}),
    ],
)
def test_the_two_published_paths(lag, amplitudes):
    wave = np.interp(np.arange(720), [0, 180, 540, 720], [0, 1, -1, 0])
    history = np.zeros((1, 6, 720))
    history[0, 0], history[0, 1] = 100 * (1 + wave), 100 * (1 + np.roll(wave, lag))
    for measure, amplitude in amplitudes.items():
        found = on_planes(history, normals_at(30, 45)[None], measure)
        assert found.shear_amplitude[0] == pytest.approx(amplitude, abs=0.05)
        assert found.shear_mean[0] == pytest.approx(43.3, abs=0.05)


@pytest.mark.parametrize("steps", [3, 4, 14])
def test_circle_chord_and_normal_stress_agree_with_trying_everything(steps):
    normals = plain.spiral(60)
    for history in plain.random_histories(9, steps, seed=steps):
        shear, normal = plain.resolved(history, normals)
        for measure, expected in (("circle", plain.circle), ("chord", plain.chord)):
            found = on_planes(history[None], normals, measure, np.zeros(60, int))
            assert found.shear_amplitude == pytest.approx(expected(shear), rel=1e-8)
            assert found.normal_max == pytest.approx(normal.max(axis=1))
            assert found.normal_amplitude == pytest.approx(np.ptp(normal, axis=1) / 2)
            assert found.normal_mean + found.normal_amplitude == pytest.approx(found.normal_max)
            assert np.sum(found.shear_direction * normals, axis=1) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_the_hull_is_the_largest_of_many_rectangles(seed):
    random = np.random.default_rng(seed)
    # Whole numbers repeat points and put them in line.
    path = random.integers(-3, 4, (30, 2)) if seed % 2 else random.normal(1, 2, (3 + 9 * seed, 2))
    angles = np.linspace(0, np.pi, 40_000, endpoint=False)
    along = path @ np.array([np.cos(angles), np.sin(angles)])
    half, middle = np.ptp(along, axis=0) / 2, (along.max(axis=0) + along.min(axis=0)) / 2
    sizes = np.hypot(half[:20_000], half[20_000:])
    found = on_z(path, "hull")
    assert found.shear_amplitude[0] == pytest.approx(sizes.max(), rel=1e-7)
    assert on_z(path, "projection").shear_amplitude[0] == pytest.approx(half.max(), rel=1e-7)
    if not seed % 2:
        centre = np.hypot(*middle[sizes.argmax() :: 20_000])
        assert found.shear_mean[0] == pytest.approx(centre, abs=1e-3)


def test_an_ellipse_has_its_closed_forms():
    angle = np.linspace(0, 2 * np.pi, 720, endpoint=False)
    path = np.stack([12 + 4 * np.cos(angle), 5 + 3 * np.sin(angle)], axis=1)
    for measure in MEASURES:
        found = on_z(path, measure)
        assert found.shear_amplitude[0] == pytest.approx(5 if measure == "hull" else 4, rel=1e-5)
        assert found.shear_mean[0] == pytest.approx(12 if measure == "projection" else 13)
        assert found.shear_direction[0] == pytest.approx([1, 0, 0], abs=1e-9)


@pytest.mark.parametrize("measure", MEASURES)
@pytest.mark.parametrize(
    ("path", "amplitude", "mean"),
    [
        ([(3, 4)], 0, 5),
        ([(3, 4)] * 5, 0, 5),
        ([(0, 0)] * 2, 0, 0),
        ([(0, 0), (6, 8)], 5, 5),
        ([(3, 4), (0, 0), (3, 4), (6, 8), (6, 8), (0, 0)], 5, 5),
    ],
)
def test_points_and_lines(measure, path, amplitude, mean):
    found = on_z(path, measure)
    assert (found.shear_amplitude[0], found.shear_mean[0]) == pytest.approx((amplitude, mean))
    assert np.linalg.norm(found.shear_direction) == pytest.approx(1)


def test_of_tied_chords_the_one_with_the_larger_mean_counts():
    triangle = np.array([(0, 0), (2, 0), (1, np.sqrt(3))])
    for shift in range(3):
        found = on_z(np.roll(triangle, shift, axis=0), "chord")
        assert found.shear_mean[0] == pytest.approx(np.sqrt(3))


@pytest.mark.parametrize("measure", ["circle", "chord"])
def test_the_direction_of_a_triangle_is_its_longest_side(measure):
    for corners in np.random.default_rng(5).normal(size=(60, 3, 2)):
        longest = max(corners - np.roll(corners, 1, axis=0), key=np.linalg.norm)
        along = on_z(corners, measure).shear_direction[0, :2] @ longest
        assert abs(along) == pytest.approx(np.linalg.norm(longest))
