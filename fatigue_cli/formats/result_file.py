"""Our result file: HDF5 that is also valid VTKHDF. docs/files.md gives the layout."""

import json
from collections.abc import Callable
from functools import cache, partial
from typing import Any, BinaryIO

import numpy as np
import xxhash

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import Step, StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Json, Result

GROUP = "fatigue"
FORMAT_VERSION = 1
MAKE_ONE = "Make one with: fatigue damage EXPORT -s SPECTRUM -o damage.h5"
_DIGEST = "xxh3_64"
_DOCUMENTS = ("summary", "provenance", "details")
_NO_MESH = Mesh(np.empty((0, 3)), np.empty(0, np.int64), np.zeros(1, np.int64), np.empty(0, "u1"))


def write(result: Result, file: BinaryIO) -> None:
    points = result.points
    with hdf5.creating(file) as root:
        maps = _write_mesh(root.create_group("VTKHDF"), points)
        ours = root.create_group(GROUP)
        ours.attrs.update(format_version=FORMAT_VERSION, kind=result.kind)
        for name in _DOCUMENTS:
            text = json.dumps(getattr(result, name), allow_nan=False).encode()
            ours.create_dataset(name, data=np.bytes_(text)).attrs[_DIGEST] = _digest(text)

        def store(path: str, values: Array, map_name: str | None) -> None:
            stored = _store(ours, path, values)
            if map_name and points.mesh is not None:
                # A hard link, where the map is the values themselves.
                maps[map_name] = stored if points.mesh_rows is None else points.on_mesh(values)

        store("points/id", points.ids, f"{points.location}_id" if points.numbered else None)
        ours["points"].attrs.update(location=points.location, numbered=int(points.numbered))
        if points.mesh_rows is not None:
            store("points/mesh_row", points.mesh_rows, None)
        for frame in result.frames:
            folder = "values" if frame.step is None else f"steps/{frame.step}"
            by_name = frame.load()
            for name, values in by_name.items():
                store(f"{folder}/{name}", values, frame.map_name(name))
            ours[folder].attrs["names"] = np.bytes_(" ".join(by_name))
        if result.main_map in maps:
            maps.attrs["Scalars"] = np.bytes_(result.main_map)


def _write_mesh(grid: Any, points: Points) -> Any:
    """Gives the group for the maps."""
    mesh = points.mesh or _NO_MESH
    grid.attrs["Version"] = np.array([2, 0], np.int64)
    grid.attrs["Type"] = np.bytes_("UnstructuredGrid")
    grid["NumberOfPoints"] = [len(mesh.nodes)]
    grid["NumberOfCells"] = [len(mesh.types)]
    grid["NumberOfConnectivityIds"] = [len(mesh.connectivity)]
    _store(grid, "Points", mesh.nodes)
    _store(grid, "Connectivity", mesh.connectivity)
    _store(grid, "Offsets", mesh.offsets)
    _store(grid, "Types", mesh.types)
    on_nodes, on_cells = grid.create_group("PointData"), grid.create_group("CellData")
    return on_cells if points.location == "element" else on_nodes


def _store(group: Any, path: str, values: Array) -> Any:
    dataset = group.create_dataset(path, data=values)
    dataset.attrs[_DIGEST] = _digest(values)
    return dataset


def _digest(values: Array | bytes) -> Any:
    content = values if isinstance(values, bytes) else np.ascontiguousarray(values).ravel().data
    return np.uint64(xxhash.xxh3_64_intdigest(content))


def read_result(source: Source, sources: Sources) -> Result:
    root, name = hdf5.open_file(source, sources), source.name
    with hdf5.reading(name):
        if GROUP not in root:
            raise InputError(name, "it is not a result of fatigue", MAKE_ONE)
        return _result(root, name)


def read_stress(root: Any, source: Source) -> StressField:
    """A result of `fatigue stress`, as an export."""
    result, name = _result(root, source.name), source.name
    if result.kind != "stress":
        remedy = "Give the solver's export, or a file written by fatigue stress."
        raise InputError(name, f"it is a {result.kind} result and holds no stress tensors", remedy)
    steps = []
    for listed in result.summary["steps"]:
        dataset = root[f"{GROUP}/steps/{listed['step']}/stress"]
        verify_once = cache(partial(_verify_in_slices, dataset, name))
        read = partial(_stress_rows, dataset, name, verify_once)
        steps.append(Step(name, listed["label"], read, sliceable=True))
    return StressField(
        result.points,
        tuple(steps),
        warnings=tuple(result.details["export_warnings"]),
        known_units=frozenset(result.summary["declared_units"]),
    )


def _stress_rows(dataset: Any, name: str, verify_once: Callable[[], None], rows: slice) -> Array:
    with hdf5.reading(name):
        verify_once()
    return hdf5.read_rows(dataset, name, (), rows)


def _result(root: Any, name: str) -> Result:
    ours = root[GROUP]
    version = int(ours.attrs["format_version"])
    if version > FORMAT_VERSION:
        cause = f"it has format version {version}, and this program reads up to {FORMAT_VERSION}"
        raise InputError(name, cause, "Upgrade fatigue-cli.")
    summary, provenance, details = (_document(ours[each], name) for each in _DOCUMENTS)
    folders: list[tuple[int | None, Any]] = [(None, ours["values"])] if "values" in ours else []
    folders += sorted((int(step), group) for step, group in ours.get("steps", {}).items())
    frames = tuple(Frame(partial(_load_group, group, name), step) for step, group in folders)
    return Result(
        str(ours.attrs["kind"]), _points(root, name), frames, summary, provenance, details
    )


def _points(root: Any, name: str) -> Points:
    group, grid = root[f"{GROUP}/points"], root["VTKHDF"]
    mesh = Mesh(*(_load(grid[key], name) for key in ("Points", "Connectivity", "Offsets", "Types")))
    return Points(
        group.attrs["location"],
        _load(group["id"], name),
        bool(group.attrs["numbered"]),
        mesh if len(mesh.nodes) else None,
        _load(group["mesh_row"], name) if "mesh_row" in group else None,
    )


def _load_group(group: Any, name: str) -> dict[str, Array]:
    with hdf5.reading(name):
        return {key: _load(group[key], name) for key in group.attrs["names"].decode().split()}


def _document(dataset: Any, name: str) -> Json:
    return json.loads(_load(dataset, name))


def _load(dataset: Any, name: str) -> Any:
    hdf5.require_stored(dataset, name)
    values = dataset[()]
    _require_digest(dataset, _digest(values), name)
    return values


def _verify_in_slices(dataset: Any, name: str) -> None:
    digest, size = xxhash.xxh3_64(), 2**16
    for first in range(0, len(dataset), size):
        digest.update(dataset[first : first + size].ravel().data)
    _require_digest(dataset, digest.intdigest(), name)


def _require_digest(dataset: Any, digest: int, name: str) -> None:
    if int(dataset.attrs[_DIGEST]) != int(digest):
        where = f'{name}, dataset "{dataset.name}"'
        raise InputError(where, "its values are not those that were written", hdf5.COPY_AGAIN)
