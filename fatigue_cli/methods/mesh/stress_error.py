"""How far the stress at a node of the surface may be from that of a converged mesh.

Each sign below is near zero on a converged mesh. The estimate is the largest of them. Their weights
were set on solved models with known peaks: docs/mesh.md has those, and the score.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.methods.mesh.faces import Face
from fatigue_cli.methods.plane.vectors import unit
from fatigue_cli.methods.sampling.normals import dot
from fatigue_cli.model.arrays import Array, Floats, Integers
from fatigue_cli.model.rules import RESOLVED_UP_TO

_ACROSS_THE_STRESS = 0.7
_OF_RADIUS, _OF_TRACTION, _OF_DISTORTION = 1 / 6.5, 0.7, 0.07
_OF_KINK, _OF_KINK_IF_QUADRATIC = 0.7, 0.25
_OF_IMBALANCE, _OF_IMBALANCE_WITH_NO_NOTCH = 0.15, 0.4
_LOAD_OVER_ERROR = 2.5
_HELD, _STEEP, _OUT_OF_BALANCE = 0.15, 0.15, 0.1
"""A peak at a support or a load has more traction, drop along the face, and imbalance."""
_NOISE_OF_LINEAR_CELLS = 0.35
"""Of the drop over the cells. So much traction can come from those cells themselves."""


class Stresses(NamedTuple):
    """At the rising `nodes`, which are the corners of the `cells` that meet at the node `hot`.

    `matrices` (nodes, 3, 3) are divided by the peak, so that S1 is near 1 at the hot node. If they
    have no common axes, they are not `oriented`, and only their principal values count.
    """

    hot: int
    nodes: Integers
    matrices: Floats
    cells: Sequence[Integers]
    oriented: bool = True

    def at(self, nodes: Integers | int) -> Floats:
        return self.matrices[np.searchsorted(self.nodes, nodes)]

    def s1_at(self, nodes: Integers | int) -> Array:
        return np.linalg.eigvalsh(self.at(nodes))[..., 2]


class Estimate(NamedTuple):
    """`error` is a share of the peak, and `sign` names what shows it.

    A peak that `is_held` comes from a support or a load, and not from the shape. One that `is_thin`
    lies where a single linear element spans the wall.
    """

    error: float
    sign: str
    is_held: bool
    is_thin: bool


def estimate(
    stresses: Stresses, faces: Sequence[Face], places: Floats, jacobian_ratio: float | None
) -> Estimate:
    """`faces` meet at the hot node: inside a shell, none. Linear cells have no `jacobian_ratio`."""
    drop = float(stresses.s1_at(stresses.hot) - stresses.s1_at(stresses.nodes).min())
    imbalance = _imbalance(stresses, places) if stresses.oriented else drop
    free = _along_the_stress(stresses, faces)
    face = max(free, key=lambda one: (one.curving, _traction(stresses, one)[0]), default=None)
    in_a_notch = face is not None and face.is_hollow
    signs = {"gradient": drop}
    if jacobian_ratio is not None:
        weight = _OF_IMBALANCE if in_a_notch else _OF_IMBALANCE_WITH_NO_NOTCH
        distortion = min(_OF_DISTORTION * (jacobian_ratio - 1), 1)
        signs = {"equilibrium": weight * imbalance, "distortion": drop * distortion}
    if face is None:
        return Estimate(*_largest(signs), is_held=False, is_thin=False)
    is_linear = jacobian_ratio is None
    # A stress that falls over the radius r is off by about (h/r)^2/8 between nodes h apart.
    signs["radius"] = _OF_RADIUS * (face.turn**2 + face.depth**2)
    if in_a_notch:
        signs["facets"] = face.kink * (_OF_KINK if is_linear else _OF_KINK_IF_QUADRATIC)
    whole, uneven = _traction(stresses, face)
    # A traction far beyond what the mesh explains is a load, and only its unevenness is an error.
    is_loaded = whole > _LOAD_OVER_ERROR * max(*signs.values(), RESOLVED_UP_TO / 2)
    signs["traction"] = _OF_TRACTION * (uneven if is_loaded else whole)
    is_steep = stresses.s1_at(stresses.hot) - stresses.s1_at(face.nodes).min() > _STEEP
    bears = whole > (max(_HELD, _NOISE_OF_LINEAR_CELLS * drop) if is_linear else _HELD)
    is_held = not in_a_notch and bears and is_steep and imbalance > _OUT_OF_BALANCE
    is_thin = is_linear and any(one.thin for one in ([face] if in_a_notch else free))
    return Estimate(*_largest(signs), is_held=bool(is_held), is_thin=is_thin)


def _largest(signs: dict[str, float]) -> tuple[float, str]:
    name = max(signs, key=signs.__getitem__)
    return float(signs[name]), name


def _along_the_stress(stresses: Stresses, faces: Sequence[Face]) -> Sequence[Face]:
    """A face that cuts across the stress is a plane of symmetry, a support or a loaded end."""
    if not stresses.oriented:
        return faces
    direction = np.linalg.eigh(stresses.at(stresses.hot))[1][:, 2]
    return [one for one in faces if abs(one.normals[0] @ direction) < _ACROSS_THE_STRESS] or faces


def _traction(stresses: Stresses, face: Face) -> tuple[float, float]:
    """At the hot node: its size, and how far it is from an even pressure on the face."""
    if not stresses.oriented:
        return 0.0, 0.0
    tractions = np.einsum("nij,nj->ni", stresses.at(face.nodes), face.normals)
    even = dot(tractions, face.normals).mean() * face.normals[0]
    return float(np.linalg.norm(tractions[0])), float(np.linalg.norm(tractions[0] - even))


def _imbalance(stresses: Stresses, places: Floats) -> float:
    """|div stress| times the element's length along the gradient, as a mean over the cells."""
    total = 0.0
    for corners in stresses.cells:
        offsets = places[corners] - places[corners].mean(axis=0, dtype=float)
        to_slope = np.linalg.pinv(offsets, 1e-4)
        divergence = np.einsum("kn,nkj->j", to_slope, stresses.at(corners))
        length = np.ptp(offsets @ unit(to_slope @ stresses.s1_at(corners)))
        total += float(np.linalg.norm(divergence)) * length
    return total / len(stresses.cells)
