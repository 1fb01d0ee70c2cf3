"""Open a solver's export: tell its format by its content, and bring it to MPa and mm."""

import re
from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType

import numpy as np

from fatigue_cli.formats.named_arrays import Choice
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.field import StressField
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.units import LENGTH_UNITS, STRESS_UNITS

_WIDE_TEXT = re.compile(rb"\xff\xfe|\xfe\xff|\0\0\xfe\xff|\0?([^\0]\0){3}")


@dataclass(frozen=True)
class Reader:
    """`signature` matches the start of the file. An HDF5 file must also have the member `holds`.

    `module`, within `formats.readers`, has `read(source, choice, sources)` if the format has
    stresses, and `read_mesh(source, sources)` if it has a mesh.
    """

    name: str
    signature: bytes
    module: str
    holds: str = ""

    def recognises(self, source: Source) -> bool:
        head = source.head(2**14)
        narrowed = head.replace(b"\0", b"") if _WIDE_TEXT.match(head) else head
        if not re.search(self.signature, narrowed, re.DOTALL):
            return False
        return not self.holds or import_module("fatigue_cli.formats.hdf5").has(source, self.holds)


_NOT_READ = {
    "odb": "Export it with: abaqus python tools/export_odb.py job.odb stress.csv",
    "fil": "Convert it with: abaqus ascfil job=NAME. Or solve with *FILE FORMAT, ASCII.",
}
_OF_BULK_DATA = (".bdf", ".nas", ".fem", ".dat")
_HDF5 = rb"\A(.{512}|.{1024}|.{2048})?\x89HDF\r\n\x1a\n"
HDF5 = Reader("HDF5", _HDF5, "plain_hdf5")
TABLE = Reader(
    "table",
    # A workbook; or the name of a component, or a line of numbers.
    rb"(?i)\A(PK\x03\x04|\xd0\xcf\x11\xe0)|\A(?=[^\0]*\Z).*?"
    rb"(xx|yy|zz|xy|\bs[-_.s]*(11|[xyz])(\b|_)|stress|"
    rb"(\A|[\r\n])[-+ \t\d.,;ed\"]*\d[ \t,;]*[\r\n])",
    "stress_table",
)
BULK_DATA = Reader(
    "Nastran bulk data",
    rb"(?i)(\A|\n)(BEGIN +BULK|CEND\s|GRID\*?[ ,\t]+\d+[ ,\t])",
    "nastran.bulk_data",
)
READERS = (
    Reader("a result of fatigue", _HDF5, "converted", "fatigue"),
    Reader("VTKHDF", _HDF5, "vtk.hdf", "VTKHDF"),
    Reader("MSC Nastran HDF5", _HDF5, "nastran.msc_hdf5", "NASTRAN"),
    Reader("MED", _HDF5, "med", "INFOS_GENERALES"),
    Reader("VMAP", _HDF5, "vmap", "VMAP"),
    Reader("Exodus II", _HDF5, "exodus", "num_nodes"),
    HDF5,
    Reader("Exodus II", rb"\ACDF[\x01\x02\x05]", "exodus"),
    Reader(
        "Nastran OP2",
        rb"\A(\x04\0\0\0.{4}\x04\0\0\0|\0\0\0\x04.{4}\0\0\0\x04|\x08\0\0\0.{8}\x08)",
        "nastran.op2",
    ),
    Reader("Ansys .rst", rb"\Ad\0\0\0.{4}\x0c\0\0\0", "ansys.rst"),
    Reader(
        "LS-DYNA d3plot",
        # After a title of 10 words: a time, the type of file, three more words, and the dimensions.
        rb"\A(.{44}(\x01\0|\xe9\x03)\0\0.{12}[\x02-\x07]\0{3}"
        rb"|.{88}(\x01\0|\xe9\x03)\0{6}.{24}[\x02-\x07]\0{7})",
        "dyna.d3plot",
    ),
    Reader("Abaqus .fil", rb"\A\*I \d+I 41921", "abaqus.results"),
    Reader("CalculiX .frd", rb"\A {4}[12][CU]", "frd.results"),
    Reader("legacy VTK", rb"\A# vtk DataFile", "vtk.legacy"),
    Reader("VTU, PVTU and PVD", rb'<(!DOCTYPE +)?VTKFile|"file-series-version"', "vtk.series"),
    Reader("XDMF", rb"<(!DOCTYPE +)?Xdmf", "xdmf.grids"),
    Reader("Gmsh", rb"(\A|\n)\$MeshFormat", "gmsh.views"),
    Reader("Abaqus report", rb"Field Output (Report|reported)|@Loc 1", "abaqus.report"),
    Reader(
        "Ansys listing",
        rb"PRINT \w+ +\w+ SOLUTION PER|POST1 [A-Z ]+ LISTING|\n +NODE +SX +SY",
        "ansys.listing",
    ),
    Reader("Abaqus deck", rb"(?i)(\A|\n) *\*(node|part|include|heading)\b", "abaqus.deck"),
    Reader(
        "CalculiX .dat",
        rb"\A\s*([a-z ]+ \([^\n]*\) for set \S+ and time|"
        rb"E I G E N V A L U E|B U C K L I N G|S T E P )",
        "frd.printed",
    ),
    BULK_DATA,
    TABLE,
)


def reader_of(source: Source) -> Reader | None:
    return next((reader for reader in READERS if reader.recognises(source)), None)


def _module(reader: Reader | None) -> ModuleType | None:
    return import_module(f"fatigue_cli.formats.readers.{reader.module}") if reader else None


@np.errstate(over="ignore", invalid="ignore")  # What is not finite is refused, with its place.
def read_export(
    source: Source,
    sources: Sources,
    choice: Choice,
    stress_unit: str | None,
    length_unit: str | None,
) -> StressField:
    module = _module(reader_of(source))
    if module is None:
        if remedy := _NOT_READ.get(source.name.lower().rpartition(".")[2]):
            raise InputError(source.name, "this format of Abaqus is not read", remedy)
        known = ", ".join(dict.fromkeys(reader.name for reader in READERS))
        raise InputError(source.name, "it is in no known format of export", f"Those are: {known}.")
    if not hasattr(module, "read"):
        raise InputError(source.name, "it is a mesh, with no results", "Give it with --mesh.")
    return _in_our_units(
        module.read(source, choice, sources), source.name, stress_unit, length_unit
    )


@np.errstate(over="ignore", invalid="ignore")  # What is not finite is refused, with its place.
def read_mesh(source: Source, sources: Sources, length_unit: str | None) -> Mesh:
    """In mm. A format that has no reader of ours goes to meshio."""
    module = _module(reader_of(source))
    if not hasattr(module, "read_mesh") and source.name.lower().endswith(_OF_BULK_DATA):
        module = _module(BULK_DATA)  # Comments may fill all of the start of a deck.
    if not hasattr(module, "read_mesh"):
        module = import_module("fatigue_cli.formats.readers.other_meshes")
    assert module is not None
    mesh: Mesh = module.read_mesh(source, sources)
    return mesh if mesh.in_mm else _scaled(mesh, LENGTH_UNITS[length_unit or "mm"])


def _scaled(mesh: Mesh, to_mm: float) -> Mesh:
    return mesh if to_mm == 1 else replace(mesh, nodes=mesh.nodes * to_mm)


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
            warnings.append(f"{name} states its own unit, so {unit} does not apply.")
    points = field.points
    if points.mesh is not None:
        points = replace(points, mesh=_scaled(points.mesh, scales.get("mm", 1)))
    steps = tuple(replace(step, to_mpa=scales.get("MPa", 1.0)) for step in field.steps)
    known = field.known_units.union(scales)
    return replace(field, points=points, steps=steps, known_units=known).warning(
        "own-unit", *warnings
    )
