"""Legacy VTK files, through meshio, with checks where it would lose or reorder data silently."""

import contextlib
import io
import mmap
import re
import warnings
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import unquote

import meshio
import numpy as np

from fatigue_cli.formats.named_arrays import Choice, NamedArray
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.vtk_grid import EXPORT_AGAIN, checked_mesh, stress_field
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh, offsets_of
from fatigue_cli.model.points import Location

_MESHIO_WEDGE = [0, 2, 1, 3, 5, 4]
_ARRAY_OR_NAMES = re.compile(
    rb"^(?:(?:SCALARS|VECTORS|TENSORS) (\S+) \w+[ \d]*|(\S+) \d+ \d+ [a-z][a-z_0-9]*"
    rb"|COMPONENT_NAMES((?:\r?\n[^\r\n]*){1,9})|(POINT|CELL)_DATA \d+ *)\r?$",
    re.MULTILINE,
)


def read(source: Source, choice: Choice, sources: Sources) -> StressField:
    grid = _through_meshio(source)
    names, ends_whole = _what_meshio_skips(source)
    mesh = _mesh(grid, source)
    held: dict[Location, dict[str, Array]] = {
        "node": grid.point_data,
        "element": {name: np.concatenate(blocks) for name, blocks in grid.cell_data.items()},
    }
    arrays = []
    for location, by_name in held.items():
        for name, values in by_name.items():
            width = int(np.prod(values.shape[1:]))
            load = partial(np.reshape, values, (len(values), width))
            components = tuple(filter(None, names.get((location, name), [])[:width]))
            arrays.append(NamedArray(unquote(name), location, width, load, components))
    field = stress_field(mesh, arrays, choice, source)
    cut = f"{source.name} has no final line end. If it was cut short, its last number is wrong."
    return field if ends_whole else replace(field, warnings=(cut,))


def _through_meshio(source: Source) -> Any:
    """meshio fails in many ways, and of cells that it leaves out it only prints a line."""
    printed = io.StringIO()
    try:
        with contextlib.redirect_stderr(printed), warnings.catch_warnings():
            warnings.simplefilter("error")
            grid = meshio.vtk.read(source.path)
    except Exception as error:
        cause = f"it cannot be read as legacy VTK ({type(error).__name__}: {str(error)[:120]})"
        remedy = "It may be cut short. If it is whole, save it as .vtu."
        raise InputError(source.name, cause, remedy) from None
    if printed.getvalue():
        cause = f"part of it cannot be read ({' '.join(printed.getvalue().split())})"
        raise InputError(source.name, cause, "Export linear or quadratic cells.")
    return grid


def _what_meshio_skips(source: Source) -> tuple[dict[tuple[str, str], list[str]], bool]:
    """The names of each array's components, and whether the last number has an end."""
    names: dict[tuple[str, str], list[str]] = {}
    with (
        source.path.open("rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text,
    ):
        if text.find(b"COMPONENT_NAMES") >= 0:
            location, array, position = "", "", 0
            while match := _ARRAY_OR_NAMES.search(text, position):
                if match[4]:
                    location = "node" if match[4] == b"POINT" else "element"
                elif match[3] is None:
                    array = (match[1] or match[2]).decode(errors="replace")
                else:
                    names[location, array] = unquote(match[3]).splitlines()[1:]
                position = match.start() + 1
        return names, text[-1:].isspace()


def _mesh(grid: Any, source: Source) -> Mesh:
    cells, sizes, types = [np.empty(0, np.int64)], [], []
    for block in grid.cells:
        if block.type not in SHAPES:
            remedy = "Export linear or quadratic lines, faces and solids."
            raise InputError(source.name, f"cells of type {block.type} are not read", remedy)
        cells.append(
            (block.data[:, _MESHIO_WEDGE] if block.type == "wedge" else block.data).ravel()
        )
        sizes.append(block.data.shape[1])
        types.append(SHAPES[block.type].vtk_type)
    if np.ndim(grid.points) != 2:
        raise InputError(source.name, "it has no POINTS", EXPORT_AGAIN)
    counts = np.array([len(block) for block in grid.cells], np.int64)
    offsets = offsets_of(np.repeat(sizes, counts))
    return checked_mesh(
        grid.points, np.concatenate(cells), offsets, np.repeat(types, counts), source
    )
