"""The mesh of Nastran's bulk data, with its ids, in the basic system.

meshio is not used here. It follows no INCLUDE, and knows no coordinate systems.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from fatigue_cli.formats.readers.nastran.cards import Card, cards_in
from fatigue_cli.formats.readers.nastran.elements import FAMILIES, nastran_mesh, rectangular
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.mesh import Mesh

_MOST_NODES = {"hexahedron": 20, "wedge": 15, "tetra": 10, "pyramid": 13, "line": 2}
_NODES_OF_SHELLS = {"CQUAD8": 8, "CQUAD": 8, "CTRIA6": 6, "CTRIA3": 3, "CTRIAR": 3}
_SYSTEMS = {"CORD2R": 1, "CORD2C": 2, "CORD2S": 3}
_MOST_DEPTH = 100


def read_mesh(source: Source, sources: Sources) -> Mesh:
    grids, elements, systems, usual_system = [], defaultdict(list), {}, 0
    for card in cards_in(source, sources):
        if card.name == "GRID":
            grids.append(card)
        elif card.name in FAMILIES:
            elements[card.name].append(_element(card))
        elif card.name in _SYSTEMS:
            systems[card.whole(0)] = card
        elif card.name == "GRDSET":
            usual_system = card.whole(1)
    if not grids or not elements:
        raise InputError(
            source.name, "it has no nodes, or no solids, shells or beams", "Check the deck."
        )
    grids = list({tuple(card.fields[:5]): card for card in grids}.values())  # A repeat is allowed.
    positions = np.array([[card.real(place) for place in (2, 3, 4)] for card in grids])
    stated_in = np.array([card.whole(1, usual_system) for card in grids])
    for number in np.unique(stated_in).tolist():
        rows = np.flatnonzero(stated_in == number)
        positions[rows] = _in_basic_system(positions[rows], number, systems, grids[rows[0]])
    ids = np.array([card.whole(0) for card in grids])
    cards = {name: np.array(elements[name]) for name in FAMILIES if name in elements}
    return nastran_mesh(source.name, ids, positions, cards)


def _element(card: Card) -> list[int]:
    """Its id, its property and its nodes. A blank property has the element's own number."""
    if card.name == "CONROD":
        return [card.whole(0), 0, card.whole(1), card.whole(2)]
    count = _MOST_NODES.get(FAMILIES[card.name]) or _NODES_OF_SHELLS.get(card.name, 4)
    nodes = (card.whole(2 + place) for place in range(count))
    return [card.whole(0), card.whole(1, card.whole(0)), *nodes]


def _in_basic_system(
    places: Array, number: int, systems: Mapping[int, Card], user: Card, depth: int = 0
) -> Array:
    """A system is given by its origin, a point on its z axis, and one in its plane of x and z."""
    if number == 0:
        return places
    if number not in systems or depth > _MOST_DEPTH:
        remedy = "Define it by CORD2R, CORD2C or CORD2S, or have Nastran write the mesh."
        raise user.fault(f"its coordinate system {number} is not defined", remedy)
    card = systems[number]
    stated = np.array([card.real(place) for place in range(2, 11)]).reshape(3, 3)
    origin, on_z, in_xz = _in_basic_system(stated, card.whole(1), systems, card, depth + 1)
    y = np.cross(on_z - origin, in_xz - origin)
    if not np.linalg.norm(y) > 0:
        raise card.fault("its three points lie on one line")
    axes = np.array([np.cross(y, on_z - origin), y, on_z - origin])
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    return origin + rectangular(places, _SYSTEMS[card.name]) @ axes
