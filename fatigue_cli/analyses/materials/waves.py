"""The stresses and strains of tests as tensors (tests, samples, 6), over one common period."""

from fractions import Fraction

import numpy as np

from fatigue_cli.formats.specimens import SHEAR, Specimens, Waves
from fatigue_cli.methods.low_cycle.states import elastic_strain
from fatigue_cli.methods.low_cycle.strain_driven import under_strain
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.cyclic import Deformation

SAMPLES_IN_A_WAVE = 144
"""A sine of any phase then lacks at most 0.024% of its amplitude."""
_MOST_WAVES = 16
_COMPONENTS = [0, 1, 3]


def frequency_ratios(tests: Specimens) -> list[Fraction]:
    """Of each test: the waves of the other loads over those of the axial one, in a period."""
    ratios = [Fraction(ratio).limit_denominator(_MOST_WAVES) for ratio in tests.frequency]
    is_simple = [0 < ratio.numerator <= _MOST_WAVES for ratio in ratios]
    tests.require(
        is_simple & np.isclose(np.array(ratios, float), tests.frequency, 1e-3),
        f"its ratio of frequencies is none of two whole numbers from 1 to {_MOST_WAVES}",
        "Judge such a test as a history, with fatigue damage.",
    )
    return ratios


def sines(waves: Waves, phase: Floats, ratio: Fraction) -> Floats:
    """The axial load starts at its peak."""
    samples = SAMPLES_IN_A_WAVE * max(ratio.numerator, ratio.denominator)
    turns = np.linspace(0, 2 * np.pi, samples, endpoint=False)[:, None]
    counts = np.array([ratio.denominator, ratio.numerator, ratio.numerator])
    # A phase is that between two sines that start from zero.
    angles = counts * (turns + np.pi / 2 / ratio.denominator) - np.radians(phase)[:, None, None] * [
        0,
        1,
        1,
    ]
    tensors = np.zeros((len(phase), samples, 6))
    tensors[..., _COMPONENTS] = waves.mean[:, None] + waves.amplitude[:, None] * np.sin(angles)
    return tensors


def stresses_and_strains(
    tests: Specimens, ratio: Fraction, metal: Deformation, measured: bool
) -> tuple[Floats, Floats]:
    """The strains that the table does not give are those of a surface with no stress across it.

    The stresses are the table's, if it has them and they are to be `measured`. Otherwise they
    follow from the cyclic curve.
    """
    assert tests.strain is not None
    strains = sines(tests.strain, tests.phase, ratio)
    strains[..., _COMPONENTS[SHEAR]] /= 2
    stresses = np.full(strains.shape, np.nan)
    if measured and tests.stress:
        stresses = sines(tests.stress, tests.phase, ratio)
    for stress, strain in zip(stresses, strains, strict=True):
        given = strain.any(axis=0)
        if np.isfinite(stress).all():
            elastic = elastic_strain(stress.T[None], metal)[0].T
            free = ~given & (np.arange(6) < 3)
            # Plastic strain keeps the volume.
            plastic = (strain - elastic)[:, :3] @ given[:3]
            strain[:, free] = elastic[:, free] - plastic[:, None] / free.sum()
        else:
            local = under_strain(np.ascontiguousarray(strain.T), given, metal)
            stress[:], strain[:] = local.stress[0].T, local.strain[0].T
    return stresses, strains
