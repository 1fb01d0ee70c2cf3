"""Our result file: HDF5 that is also valid VTKHDF. docs/outputs.md gives the layout."""

from functools import partial
from typing import Any, BinaryIO

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.guarded import load, load_json, store, store_json
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.stored_points import read_points, write_points
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import Frame, Result
from fatigue_cli.model.summaries import stored_summary
from fatigue_cli.model.summaries.base import to_json

GROUP = "fatigue"
FORMAT_VERSION = 2
MAKE_ONE = "Make one with: fatigue damage EXPORT -s SPECTRUM -o damage.h5"
_DOCUMENTS = ("summary", "provenance", "details")


def write(result: Result, file: BinaryIO) -> None:
    points = result.points
    with hdf5.creating(file) as root:
        ours = root.create_group(GROUP)
        ours.attrs.update(format_version=FORMAT_VERSION, kind=result.kind)
        write_points(root, ours, points, with_names=result.holds_tensors)
        for name in _DOCUMENTS:
            store_json(ours, name, to_json(getattr(result, name)))
        maps = root["VTKHDF/CellData" if points.on_cells else "VTKHDF/PointData"]
        # A hard link serves where the map is the values themselves.
        linked = points.mesh_rows is None
        for frame in result.frames:
            folder = "values" if frame.step is None else f"steps/{frame.step}"
            by_name = frame.load()
            stored = {
                name: store(ours, f"{folder}/{name}", column) for name, column in by_name.items()
            }
            ours[folder].attrs["names"] = np.bytes_(" ".join(by_name))
            if points.mesh is not None:
                for name, values in stored.items() if linked else result.mapped(by_name):
                    maps[frame.map_name(name)] = values
        for name, values in result.id_map() if points.mesh is not None else ():
            maps[name] = ours["points/id"] if linked else values
        if len(maps):
            maps.attrs["Scalars"] = np.bytes_(result.main_map)


def read_result(source: Source, sources: Sources) -> Result:
    root, name = hdf5.open_file(source, sources), source.name
    with hdf5.reading(name):
        if GROUP not in root:
            raise InputError(name, "it is not a result of fatigue", MAKE_ONE)
        return result_in(root, name)


def result_in(root: Any, name: str) -> Result:
    ours = root[GROUP]
    version = int(ours.attrs["format_version"])
    if version > FORMAT_VERSION:
        cause = f"it has format version {version}, and this program reads up to {FORMAT_VERSION}"
        raise InputError(name, cause, "Upgrade fatigue-cli.")
    summary, provenance, details = (load_json(ours[document], name) for document in _DOCUMENTS)
    folders: list[tuple[int | None, Any]] = [(None, ours["values"])] if "values" in ours else []
    folders += sorted((int(step), group) for step, group in ours.get("steps", {}).items())
    frames = tuple(Frame(partial(_load_group, group, name), step) for step, group in folders)
    points = read_points(root, ours, name)
    kind = str(ours.attrs["kind"])
    return Result(kind, points, frames, stored_summary(kind, summary), provenance, details)


def _load_group(group: Any, name: str) -> dict[str, Array]:
    with hdf5.reading(name):
        return {key: load(group[key], name) for key in group.attrs["names"].decode().split()}
