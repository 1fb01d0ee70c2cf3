"""The principal stresses of a whole step."""

import numpy as np

from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.principal import principal_stresses
from fatigue_cli.model.arrays import Array, Floats

PRINCIPALS = ("s1", "s2", "s3", "mises")


def principals_of(tensors: Array, engine: Engine) -> Floats:
    """S1, S2, S3 and von Mises stress, (4, points), on every core."""
    values = np.empty((len(PRINCIPALS), len(tensors)))
    engine.run(
        "Principal stresses",
        lambda rows: principal_stresses(tensors[rows], values[:, rows]),
        len(tensors),
        6 * tensors.itemsize,
    )
    return values
