"""Open a solver's export: tell its format by its content, and bring it to MPa and mm."""

import re
from dataclasses import dataclass, replace
from importlib import import_module

from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

HDF5_SIGNATURE = rb"\A(.{512}|.{1024}|.{2048})?\x89HDF\r\n\x1a\n"


@dataclass(frozen=True)
class Reader:
    """`signature` matches the start of the file. `module` has `read(source, choice, sources)`."""

    name: str
    signature: bytes
    module: str


READERS = (
    Reader("HDF5", HDF5_SIGNATURE, "fatigue_cli.formats.hdf5_reader"),
    Reader("CalculiX .frd", rb"\A {4}[12][CU]", "fatigue_cli.formats.frd_reader"),
    Reader("legacy VTK", rb"\A# vtk DataFile", "fatigue_cli.formats.vtk_reader"),
    Reader("VTU", rb"<(!DOCTYPE +)?VTKFile", "fatigue_cli.formats.vtu_reader"),
)


def read_export(
    name: str, sources: Sources, choice: Choice, stress_unit: str, length_unit: str
) -> StressField:
    source = sources.open(name)
    head = source.head(4096)
    for reader in READERS:
        if re.search(reader.signature, head, re.DOTALL):
            field = import_module(reader.module).read(source, choice, sources)
            return _in_our_units(field, source.name, stress_unit, length_unit)
    remedy = f"The formats read are: {', '.join(reader.name for reader in READERS)}."
    raise InputError(source.name, "it is in no known format of export", remedy)


def _in_our_units(field: StressField, name: str, stress_unit: str, length_unit: str) -> StressField:
    to_mpa, to_mm = STRESS_UNITS[stress_unit], LENGTH_UNITS[length_unit]
    if to_mpa == to_mm == 1:
        return field
    if field.known_units:
        warning = (
            f"{name} was written by fatigue, in MPa and mm. "
            f"The declared {stress_unit} and {length_unit} do not apply to it."
        )
        return replace(field, warnings=(*field.warnings, warning))
    points = field.points
    if points.mesh is not None:
        points = replace(points, mesh=replace(points.mesh, nodes=points.mesh.nodes * to_mm))
    steps = tuple(replace(step, to_mpa=to_mpa) for step in field.steps)
    return replace(field, points=points, steps=steps)
