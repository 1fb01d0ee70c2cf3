"""Open a solver's export: tell its format by its content, and bring it to MPa and mm."""

import re
from dataclasses import dataclass, replace
from importlib import import_module

from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS


@dataclass(frozen=True)
class Reader:
    """`signature` matches the start of the file. `module` has `read(source, choice, sources)`."""

    name: str
    signature: bytes
    module: str

    def recognises(self, source: Source) -> bool:
        return bool(re.search(self.signature, source.head(4096), re.DOTALL))


HDF5 = Reader(
    "HDF5", rb"\A(.{512}|.{1024}|.{2048})?\x89HDF\r\n\x1a\n", "fatigue_cli.formats.hdf5_reader"
)
READERS = (
    HDF5,
    Reader("CalculiX .frd", rb"\A {4}[12][CU]", "fatigue_cli.formats.frd_reader"),
    Reader("legacy VTK", rb"\A# vtk DataFile", "fatigue_cli.formats.vtk_reader"),
    Reader("VTU", rb"<(!DOCTYPE +)?VTKFile", "fatigue_cli.formats.vtu_reader"),
)


def read_export(
    name: str, sources: Sources, choice: Choice, stress_unit: str | None, length_unit: str | None
) -> StressField:
    source = sources.open(name)
    for reader in READERS:
        if reader.recognises(source):
            field = import_module(reader.module).read(source, choice, sources)
            return _in_our_units(field, source.name, stress_unit, length_unit)
    remedy = f"The formats read are: {', '.join(reader.name for reader in READERS)}."
    raise InputError(source.name, "it is in no known format of export", remedy)


def _in_our_units(
    field: StressField, name: str, stress_unit: str | None, length_unit: str | None
) -> StressField:
    scales, warnings = {}, []
    for ours, unit, factors in (
        ("MPa", stress_unit, STRESS_UNITS),
        ("mm", length_unit, LENGTH_UNITS),
    ):
        if unit and ours not in field.known_units:
            scales[ours] = factors[unit]
        elif unit and factors[unit] != 1:
            warnings.append(f"{name} was converted to {ours} already, so {unit} does not apply.")
    points = field.points
    if points.mesh is not None and scales.get("mm", 1) != 1:
        points = replace(points, mesh=replace(points.mesh, nodes=points.mesh.nodes * scales["mm"]))
    steps = tuple(replace(step, to_mpa=scales.get("MPa", 1.0)) for step in field.steps)
    known = field.known_units.union(scales)
    return StressField(points, steps, field.notes, (*field.warnings, *warnings), known)
