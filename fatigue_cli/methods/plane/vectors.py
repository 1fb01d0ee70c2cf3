"""Arrays of normals and directions, and the stresses that they resolve."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.model.arrays import Array, Floats

TILE_POINTS = 512
"""A search holds some hundred planes for each point. This many points keep them in the cache."""


def tiles(points: int, size: int = TILE_POINTS) -> Iterator[slice]:
    return (slice(first, min(first + size, points)) for first in range(0, points, size))


def unit(vectors: Array) -> Floats:
    """Zero stays zero."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(lengths > 0, lengths, 1)


def resolvers(normals: Floats, directions: Floats) -> Floats:
    """The d (..., 6) for which d . s is the stress along each direction on its plane."""
    n, m = normals, directions
    return np.concatenate([m * n, m * np.roll(n, -1, -1) + n * np.roll(m, -1, -1)], axis=-1)


def upright(vectors: Floats) -> Floats:
    """A plane has two normals. This is the one whose largest component is positive."""
    # Rounded, so that noise does not choose between the equal components of a 45 degree plane.
    largest = np.abs(vectors).round(5).argmax(axis=-1)[..., None]
    return vectors * np.sign(np.take_along_axis(vectors, largest, -1)) + 0.0


def normals_at(theta: Floats, phi: Floats) -> Floats:
    """(sin theta cos phi, sin theta sin phi, cos theta), from degrees."""
    theta, phi = np.broadcast_arrays(np.radians(theta), np.radians(phi))
    return np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)


def plane_axes(normals: Floats) -> tuple[Floats, Floats]:
    """Two unit vectors in each plane, at right angles."""
    first = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=-1)])
    first /= np.linalg.norm(first, axis=-1, keepdims=True)
    return first, np.cross(normals, first)
