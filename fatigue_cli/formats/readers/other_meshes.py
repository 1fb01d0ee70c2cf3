"""A mesh in any other format that meshio reads, told by its extension."""

import contextlib
import io
from typing import Any

import meshio

from fatigue_cli.formats.meshes import Cells, mesh_of
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.cells import SHAPES
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.mesh import Mesh


def read_mesh(source: Source, sources: Sources) -> Mesh:
    """It has no ids."""
    grid, name = _through_meshio(source), source.name
    if unknown := {block.type for block in grid.cells} - set(SHAPES):
        raise InputError(
            name, f"cells of type {unknown.pop()} are not read", "Use the usual shapes."
        )
    if not (blocks := [Cells(SHAPES[block.type], block.data) for block in grid.cells]):
        raise InputError(name, "it has no cells", "Give the mesh that was solved.")
    return mesh_of(name, grid.points, blocks)


def _through_meshio(source: Source) -> Any:
    """meshio prints its complaints, and exits on some."""
    printed = io.StringIO()
    try:
        with contextlib.redirect_stderr(printed), contextlib.redirect_stdout(printed):
            return meshio.read(source.path)
    except (Exception, SystemExit) as error:
        reason = " ".join((printed.getvalue() or str(error)).split())[:160]
        remedy = "Give the solver's deck or result file, under its usual extension."
        raise InputError(source.name, f"it cannot be read as a mesh ({reason})", remedy) from None
