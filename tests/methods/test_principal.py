import numpy as np
import pytest

from fatigue_cli.assessment.open.principals import principals_of
from fatigue_cli.engine.blocks import Engine
from tests.reference import matrix, rotated, rotations

RANDOM = np.random.default_rng(1)
GAPS = 10.0 ** RANDOM.uniform(-17, -1, 4000)
ROOTS = {
    "distinct": RANDOM.standard_normal((4000, 3)),
    "uniaxial tension": [1, 0, 0],
    "uniaxial compression": [-1, 0, 0],
    "equibiaxial": [1, 1, 0],
    "pure shear": [1, 0, -1],
    "hydrostatic": [1, 1, 1],
    "all but repeated": np.outer(GAPS, [0, 1, 0]) + np.array([1, -0.3, -0.3]),
    "all but hydrostatic": 1 + np.outer(GAPS, [1, 0, 0]),
    "zero": [0, 0, 0],
}


@pytest.mark.parametrize("scale", [1e-12, 1e-6, 1, 1e6, 1e12])
@pytest.mark.parametrize("kind", ROOTS)
def test_principal_stresses_are_within_1e_7_of_the_norm(kind, scale):
    diagonal = np.zeros((4000, 6))
    diagonal[:, :3] = scale * np.array(ROOTS[kind])
    tensors = rotated(diagonal, rotations(4000))
    roots = np.linalg.eigvalsh(matrix(tensors))[:, ::-1]
    mises = np.sqrt(((roots - np.roll(roots, 1, axis=1)) ** 2).sum(axis=1) / 2)
    found = principals_of(tensors, Engine())
    allowed = 1e-7 * np.abs(roots).max(axis=1)
    assert (np.abs(found - [*roots.T, mises]) <= allowed).all()
    assert (np.diff(found[:3], axis=0) <= 0).all()


def test_single_precision_tensors_are_worked_in_double():
    tensors = RANDOM.standard_normal((1000, 6)).astype(np.float32)
    expected = np.linalg.eigvalsh(matrix(tensors))[:, ::-1].T
    np.testing.assert_allclose(principals_of(tensors, Engine())[:3], expected, rtol=0, atol=1e-9)


def test_a_uniaxial_stress_has_no_side_stresses():
    found = principals_of(np.array([[0, 231.0, 0, 0, 0, 0]]), Engine())
    np.testing.assert_allclose(found[:, 0], [231, 0, 0, 231], rtol=0, atol=1e-11)


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_bad_component_always_shows_in_von_mises(bad):
    tensors = np.where(np.tile(np.eye(6, dtype=bool), (20, 1)), bad, 1.0)
    assert not np.isfinite(principals_of(tensors, Engine())[3]).any()
