"""XDMF, in pieces and over time.

meshio is not used here. It keeps only the last field of a series that dolfinx wrote.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from math import prod
from typing import Any
from xml.etree.ElementTree import Element

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.components import TWO_BY_TWO
from fatigue_cli.formats.mark import mark_in
from fatigue_cli.formats.named_arrays import Choice, NamedArray
from fatigue_cli.formats.readers.grid import Grid, merged, named_mesh, stress_field
from fatigue_cli.formats.readers.xdmf.items import Document, number_type, setting
from fatigue_cli.formats.readers.xdmf.topology import mesh_of
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Location

_UPPER_TRIANGLE = ("xx", "xy", "xz", "yy", "yz", "zz")
_LOCATIONS: dict[str, Location] = {"node": "node", "cell": "element"}
_MOST_DEPTH = 4


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    field = stress_field(source.name, _Reader(Document(source, sources)).series(), choice)
    if any(f"components {' '.join(_UPPER_TRIANGLE)}, unnamed" in note for note in field.notes):
        return field.warning(
            "component-order",
            f"{source.name} has six components, read in the standard's order, xx xy xz yy yz zz. "
            "meshio writes them in the order that it was given: state that with --components.",
        )
    return field


def read_mesh(source: Source, sources: Sources) -> Mesh:
    return named_mesh(_Reader(Document(source, sources)).series()[0])


class _Reader:
    def __init__(self, document: Document) -> None:
        self._document, self._name = document, document.source.name
        self._meshes: dict[object, Callable[[], Mesh]] = {}
        self._is_of_opengeosys = document.root.find('.//*[@Name="OGS_VERSION"]') is not None

    def series(self) -> list[Grid]:
        """Fields that are listed apart, as dolfinx lists them, are brought together by time."""
        document, mark = self._document, mark_in(self._document.source.head())
        by_time: dict[str, dict[object, list[Grid]]] = defaultdict(lambda: defaultdict(list))
        for grid in self._grids(document.one(document.one(document.root, "Xdmf"), "Domain"), "", 0):
            by_time[grid.label][grid.mesh].append(grid)
        series = []
        for label, by_mesh in by_time.items():
            pieces = [
                replace(grids[0], arrays=[array for grid in grids for array in grid.arrays])
                for grids in by_mesh.values()
            ]
            if filled := [piece for piece in pieces if piece.arrays] or pieces * (
                len(by_time) == 1
            ):
                series.append(replace(merged(self._name, filled), label=label, mark=mark))
        if not series:
            raise document.fault("it has no grid with any values")
        return series

    def _grids(self, parent: Element, label: str, depth: int) -> Iterator[Grid]:
        document, grids = self._document, self._document.children(parent, "Grid")
        if depth > _MOST_DEPTH:
            raise document.fault(f"its grids nest more than {_MOST_DEPTH} deep")
        in_time, seen = setting(parent, "CollectionType") == "temporal", set()
        for number, grid in enumerate(grids, start=1):
            times = [time.get("Value", "").strip() for time in document.children(grid, "Time")]
            step_label = (
                f"time {times[0]}" if times and times[0] else f"state {number}" * in_time or label
            )
            step_label += f", state {number}" * (in_time and step_label in seen)
            seen.add(step_label)
            if setting(grid, "GridType") in ("collection", "tree"):
                yield from self._grids(grid, step_label, depth + 1)
            else:
                yield self._uniform(grid, step_label)

    def _uniform(self, grid: Element, label: str) -> Grid:
        document = self._document
        parts = document.one(grid, "Topology"), document.one(grid, "Geometry")
        key = tuple(text.strip() for part in parts for text in part.itertext())
        mesh = self._meshes.setdefault(key, _Sized(partial(mesh_of, document, *parts)))
        assert isinstance(mesh, _Sized)
        arrays = [
            self._array(attribute, _LOCATIONS[centre], mesh)
            for attribute in document.children(grid, "Attribute")
            if (centre := setting(attribute, "Center", otherwise="node")) in _LOCATIONS
        ]
        return Grid(self._name, mesh, arrays, label)

    def _array(self, attribute: Element, location: Location, mesh: "_Sized") -> NamedArray:
        item, name = self._document.one(attribute, "DataItem"), attribute.get("Name", "")
        shape, dataset = self._document.shape(item), self._document.dataset(item)
        stated = {"tensor6": 6, "tensor": 9}.get(setting(attribute, "AttributeType", "Type"), 1)
        shape = shape[1:] if len(shape) > 2 and shape[0] == 1 else shape
        width = prod(shape[1:]) if len(shape) > 1 else stated
        sliceable = bool(
            dataset
            and dataset.shape == shape[:2]
            and dataset.ndim == 2
            and hdf5.is_sliceable(dataset)
        )
        check = cache(partial(self._require_size, name, prod(shape), width, location, mesh))
        load = partial(self._load, item, dataset if sliceable else None, width, check)
        usual: tuple[str, ...] | None = None
        if width == 6 and not self._is_of_opengeosys:
            usual = _UPPER_TRIANGLE
        elif width == 4 and (stated == 9 or shape[1:] == (2, 2)):
            usual = TWO_BY_TWO
        return NamedArray(
            name, location, width, load, (), sliceable, number_type(item) != "float", usual
        )

    def _require_size(self, name: str, size: int, width: int, at: Location, mesh: "_Sized") -> None:
        if size != width * mesh.sizes()[at]:
            cause = f'the array "{name}" does not have {width} values at each {at}'
            raise self._document.fault(cause)

    def _load(
        self, item: Element, dataset: Any, width: int, check: Callable[[], None], rows: slice
    ) -> Array:
        check()
        if dataset is not None:
            return hdf5.read_rows(dataset, self._name, (), rows)
        return self._document.values(item).reshape(-1, width)[rows]


class _Sized:
    """Reads a mesh, and remembers only its size."""

    def __init__(self, read_mesh: Callable[[], Mesh]) -> None:
        self._read = read_mesh
        self._sizes: dict[Location, int] = {}

    def __call__(self) -> Mesh:
        mesh = self._read()
        self._sizes = {"node": len(mesh.nodes), "element": len(mesh.types)}
        return mesh

    def sizes(self) -> dict[Location, int]:
        if not self._sizes:
            self()
        return self._sizes
