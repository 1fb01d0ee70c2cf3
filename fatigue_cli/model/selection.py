"""Which points a selector means, such as `set:FIXED` or `box:0,10,,,-5,5`."""

import re
from collections.abc import Callable
from math import inf, isnan

import numpy as np

from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Group, Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.schema import Mistake

_DIMENSIONS = {"solid": 3, "shell": 2, "line": 1}


def select(selector: str, field: StressField, where: str, may_be_empty: bool = False) -> Array:
    """A mask of the points. One that is empty is an error, since it is usually a slip."""
    kind, text = _parsed(selector)
    try:
        chosen = _SELECTORS[kind](text, field.points)
    except Mistake as mistake:
        raise InputError(f"{where} {selector}", mistake.cause, mistake.remedy) from None
    if not (may_be_empty or chosen.any()):
        remedy = "Check it against the model. A box is in mm."
        raise InputError(f"{where} {selector}", "it holds no point that has a stress", remedy)
    return chosen


def is_of_cells(selector: str, points: Points) -> bool:
    """Whether it means whole elements or layers, and not nodes or a place."""
    kind, text = _parsed(selector)
    if kind in ("set", ""):
        return any(group.of_cells for group in _named(text, points.mesh)) or (
            points.parts is not None and bool(points.parts.called(text).any())
        )
    return kind in ("part", "elements", "type", "layer")


def _parsed(selector: str) -> tuple[str, str]:
    kind, colon, text = selector.partition(":")
    known = colon and kind.strip().lower() in _SELECTORS
    return (kind.strip().lower(), text.strip()) if known else ("", selector.strip())


def _mesh(points: Points) -> Mesh:
    if points.mesh is None or points.mesh.is_cloud:
        raise Mistake("it needs a mesh, and the export has none", "Give one with --mesh.")
    return points.mesh


def _of_cells(cells: Array, points: Points) -> Array:
    """At nodes, every node of those cells."""
    return (cells if points.on_cells else _mesh(points).nodes_of(cells))[points.places]


def of_nodes(nodes: Array, points: Points) -> Array:
    """The points at these nodes, and those within a cell that has one of them."""
    chosen = (_mesh(points).cells_at(nodes) if points.on_cells else nodes)[points.places]
    if points.node_rows is None:
        return chosen
    return np.where(points.node_rows < 0, chosen, nodes[points.node_rows])


def _named(name: str, mesh: Mesh | None) -> list[Group]:
    """`AXLE` also finds `PART-1.AXLE`, as Abaqus calls a part's set in each of its instances."""
    groups, name = mesh.groups() if mesh else (), name.casefold()
    exact = [group for group in groups if group.name.casefold() == name]
    return exact or [group for group in groups if group.name.casefold().endswith(f".{name}")]


def _group(kind: str) -> Callable[[str, Points], Array]:
    def choose(name: str, points: Points) -> Array:
        if kind != "set" and points.parts and (chosen := points.parts.called(name)).any():
            return chosen
        if points.parts and kind == "part" and points.mesh is None:
            raise Mistake(f'there is no part "{name}"', suggest(name, points.parts.names))
        mesh, groups = _mesh(points), _named(name, points.mesh)
        groups = [group for group in groups if group.kind == kind] or groups
        if not groups:
            remedy = suggest(name, [group.name for group in mesh.groups()])
            remedy = remedy or "The export names none. Give the solver's deck with --mesh."
            raise Mistake(f'there is no {kind or "set or part"} "{name}"', remedy)
        chosen = np.zeros(len(points), bool)
        # A set of elements usually has a set of their nodes beside it, which reaches further.
        for group in [group for group in groups if group.of_cells] or groups:
            members = np.zeros(len(mesh.types if group.of_cells else mesh.nodes), bool)
            members[group.rows] = True
            chosen |= (_of_cells if group.of_cells else of_nodes)(members, points)
        return chosen

    return choose


def _listed(text: str, ids: Array) -> Array:
    spans = [
        re.fullmatch(r"(\d{1,18})(?:-(\d{1,18}))?", word) for word in re.findall(r"[^,;\s]+", text)
    ]
    bounds = np.array([(int(span[1]), int(span[2] or span[1])) for span in spans if span])
    if not spans or len(bounds) < len(spans) or (bounds[:, 0] > bounds[:, 1]).any():
        raise Mistake("this is no list of ids", "Write it as in 1-20,35.")
    begun = np.searchsorted(np.sort(bounds[:, 0]), ids, "right")
    ended = np.searchsorted(np.sort(bounds[:, 1]), ids)
    return begun > ended


def _nodes(text: str, points: Points) -> Array:
    if points.location == "node":
        return _listed(text, points.ids)
    if points.location == "element-node" and points.within is not None and points.mesh is None:
        return _listed(text, points.within)
    mesh = _mesh(points)
    ids = np.arange(len(mesh.nodes)) if mesh.node_ids is None else mesh.node_ids
    return of_nodes(_listed(text, ids), points)


def _elements(text: str, points: Points) -> Array:
    if points.on_cells:
        return _listed(text, points.ids)
    mesh = _mesh(points)
    if mesh.cell_ids is None and points.numbered:
        raise Mistake("the export has no ids of elements", "Give the solver's deck with --mesh.")
    ids = np.arange(len(mesh.types)) if mesh.cell_ids is None else mesh.cell_ids
    return _of_cells(_listed(text, ids), points)


def _box(text: str, points: Points) -> Array:
    if points.positions is None:
        raise Mistake("it needs coordinates, and the export has none", "Give them with --mesh.")
    try:
        ends = zip(text.split(","), (-inf, inf) * 3, strict=True)
        bounds = [float(end) if end.strip() else unbounded for end, unbounded in ends]
    except ValueError:
        bounds = []
    low, high = np.array(bounds[::2]), np.array(bounds[1::2])
    if not bounds or any(map(isnan, bounds)) or (low > high).any():
        remedy = "Write xmin,xmax,ymin,ymax,zmin,zmax in mm. Leave one empty for no limit."
        raise Mistake("this is no box", remedy)
    # Exports round coordinates, so a node on a face of the box may lie just outside it.
    slack = 1e-6 * np.abs(points.positions).max()
    return ((points.positions >= low - slack) & (points.positions <= high + slack)).all(axis=1)


def _type(text: str, points: Points) -> Array:
    if text.lower() not in _DIMENSIONS:
        raise Mistake(f'"{text}" is no type of element', suggest(text, _DIMENSIONS))
    return _of_cells(_mesh(points).dimensions == _DIMENSIONS[text.lower()], points)


def _layer(text: str, points: Points) -> Array:
    names = list(filter(None, points.layers.names)) if points.layers else []
    if points.layers is None or text.casefold() not in map(str.casefold, names):
        raise Mistake(f'there is no layer "{text}"', suggest(text, names) or "The export has none.")
    return points.layers.called(text)


_SELECTORS: dict[str, Callable[[str, Points], Array]] = {
    "": _group(""),
    "set": _group("set"),
    "part": _group("part"),
    "ids": lambda text, points: _listed(text, points.ids),
    "nodes": _nodes,
    "elements": _elements,
    "box": _box,
    "type": _type,
    "layer": _layer,
}
