"""Small exports of our own, with the ramp as their stress. Each gives its name and its options."""

import shutil
from functools import partial
from pathlib import Path

import h5py
import meshio
import netCDF4
import numpy as np
from vtkmodules import vtkIOHDF

from tests.more_exports import fil, frd, printed
from tests.ramp import ORDER_B, ROW_BY_ROW, ramp
from tests.samples import DATA, text
from tests.vtk_oracle import grid_of, positions, reference_cell, write

NAMES = ["xx", "yy", "zz", "xy", "yz", "zx"]
CUBE = reference_cell(12)
CORNERS = np.arange(11, 19)


def grid(types=(24, 13, 12, 25), step=1, shift=0):
    nodes = positions(grid_of(types)) + shift
    return grid_of(types, nodes, {"stress": ramp(nodes, step)})


def copied(name):
    return Path(shutil.copyfile(DATA / "exports" / name, name)).name


def pvd():
    """Two steps, each in two pieces; one more has no stress. They are listed out of order."""
    for step in (1, 2):
        pieces = [
            write(f"{step}-{k}.vtu", grid(step=step, shift=k), "SetCompressorTypeToLZ4")
            for k in (0, 9)
        ]
        listed = "".join(f'<Piece Source="{piece}"/>' for piece in pieces)
        text(
            f"{step}.pvtu",
            f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>{listed}'
            "</PUnstructuredGrid></VTKFile>",
        )
    files = {10: "2.pvtu", 0: write("0.vtu", grid_of([10])), 2: "1.pvtu"}
    listed = "".join(
        f'<DataSet timestep="{time}" file="{file}"/>\n' for time, file in files.items()
    )
    return text(
        "a.pvd", f'<VTKFile type="Collection"><Collection>\n{listed}</Collection></VTKFile>'
    )


def vtkhdf():
    writer = vtkIOHDF.vtkHDFWriter()
    writer.SetFileName("a.vtkhdf")
    writer.SetInputData(grid())
    writer.Write()
    return "a.vtkhdf"


def xdmf(storage="HDF"):
    nodes = np.vstack([CUBE, reference_cell(10) + 2])
    with meshio.xdmf.TimeSeriesWriter("a.xdmf", storage) as series:
        series.write_points_cells(nodes, [("hexahedron", [range(8)]), ("tetra", [range(8, 12)])])
        for step in (1, 2):
            series.write_data(step, point_data={"stress": ramp(nodes, step)[:, ROW_BY_ROW]})
    return "a.xdmf"


def exodus(form=None):
    """netCDF4 saves VTK's file in another form, with the upright edges before the top.

    That file has the ramp on `grid_of([10, 24, 12, 25, 13, 26])`. It is stored, since VTK's Exodus
    writer can crash its process.
    """
    with (
        netCDF4.Dataset(DATA / "exports/vtk.e") as old,
        netCDF4.Dataset("a.e", "w", format=form) as new,
    ):
        new.setncatts(old.__dict__)
        for name, size in old.dimensions.items():
            new.createDimension(name, None if size.isunlimited() else len(size))
        for name, variable in old.variables.items():
            copy = new.createVariable(name, variable.dtype, variable.dimensions)
            copy.setncatts(
                {key: value for key, value in variable.__dict__.items() if key[0] != "_"}
            )
            copy[:] = variable[:]
            if name.startswith("connect") and (first := {20: 12, 15: 9}.get(copy.shape[1])):
                copy[:, first:] = np.roll(variable[:, first:], (copy.shape[1] - first) // 2, axis=1)
            if name.startswith(("vals", "time")):
                copy[1] = 2 * variable[0]
    return "a.e"


def records(**columns):
    arrays = {name: np.asarray(values) for name, values in columns.items()}
    kinds = [(name, values.dtype, values.shape[1:]) for name, values in arrays.items()]
    return np.array(list(zip(*arrays.values(), strict=True)), kinds)


def msc():
    """A cube whose nodes are given in a cylindrical system that stands at x = -1."""
    x, y, z = (CUBE + np.array([1, 0, 0])).T
    local = np.column_stack([np.hypot(x, y), np.degrees(np.arctan2(y, x)), z])
    places = np.vstack([CUBE.mean(0), CUBE])
    stress = np.array([ramp(places, step) for step in (1, 2)])
    with h5py.File("a.h5", "w") as file:
        given, system = file.create_group("NASTRAN/INPUT"), "COORDINATE_SYSTEM/TRANSFORMATION"
        given["NODE/GRID"] = records(ID=CORNERS, CP=[5] * 8, X=local)
        given[f"{system}/IDENTITY"] = records(CID=[5], TYPE=[2], RINDEX=[1])
        given[f"{system}/RDATA"] = records(DATA=[-1.0, 0, 0, *np.eye(3).ravel()])
        given["ELEMENT/CHEXA"] = records(EID=[7], PID=[3], G=[[*CORNERS, *[0] * 12]])
        given["ELEMENT/CROD"] = records(EID=[9], PID=[4], G=[[11, 12]])
        file["NASTRAN/RESULT/DOMAINS"] = records(
            ID=[1, 2], SUBCASE=[10, 20], MODE=[0, 0], TIME_FREQ_EIGR=[0.0, 0]
        )
        components = dict(
            zip(("X", "Y", "Z", "TXY", "TYZ", "TZX"), stress.transpose(2, 0, 1), strict=True)
        )
        table = records(
            EID=[7, 7], CID=[0, 0], GRID=[[0, *CORNERS]] * 2, DOMAIN_ID=[1, 2], **components
        )
        file["NASTRAN/RESULT/ELEMENTAL/STRESS/HEXA"] = table
    return "a.h5"


def vmap(location=6):
    """Two parts with the same ids. STATE-10 is the second step."""
    fields = "myIdentifier", "myElementType", "myCoordinateSystem"
    element = np.dtype(
        [*((name, "i4") for name in fields), ("myConnectivity", h5py.vlen_dtype("i4"))]
    )
    with h5py.File("a.vmap", "w") as file:
        kinds = records(
            myIdentifier=[0], myTypeName=[b"VMAP_ELEM_3D_HEXAHEDRON_8"], myIntegrationType=[1]
        )
        file["VMAP/SYSTEM/ELEMENTTYPES"] = kinds
        for part, name in ((1, "LEFT"), (2, "RIGHT")):
            geometry, nodes = file.create_group(f"VMAP/GEOMETRY/{part}"), CUBE + 2 * part
            geometry.attrs["MYNAME"] = name
            geometry["POINTS/MYIDENTIFIERS"], geometry["POINTS/MYCOORDINATES"] = CORNERS, nodes
            geometry["ELEMENTS/MYELEMENTS"] = np.array([(7, 0, 1, CORNERS.astype("i4"))], element)
            places = {3: [nodes.mean(0)], 4: [nodes.mean(0)] * 8}.get(location, nodes)
            for step, state in ((1, 2), (2, 10)):
                variable = file.create_group(f"VMAP/VARIABLES/STATE-{state}/{part}/STRESS_CAUCHY")
                variable["MYVALUES"], variable.attrs["MYLOCATION"] = ramp(places, step), location
    return "a.vmap"


def deck():
    """The two cubes of the Abaqus exports: one part, placed twice. The second is turned."""
    text(
        "nodes.inp",
        "".join(f"{n}, {x}, {y}, {z}\n" for n, (x, y, z) in zip(CORNERS, CUBE, strict=True)),
    )
    return text(
        "a.inp",
        "*Heading\n** A comment\n*Part, name=Cube\n*Node\n*Include, input=nodes.inp\n"
        "*Element, type=C3D8R\n7, 11, 12, 13, 14,\n** Another\n15, 16, 17, 18\n"
        "*Nset, nset=Foot, generate\n11, 14, 1\n*Nset, nset=Low\nFoot, 15\n"
        "*End Part\n*Assembly, name=A\n"
        "*Instance, name=Left, part=Cube\n*End Instance\n"
        "*Instance, name=Right, part=Cube\n5., 0., 0.\n5., 0., 0., 5., 0., 1., 90.\n*End Instance\n"
        "*Nset, nset=Tip, instance=Right\n17,\n*End Assembly\n",
    )


PLACED = {"LEFT": CUBE, "RIGHT": np.column_stack([5 - CUBE[:, 1], CUBE[:, 0], CUBE[:, 2]])}


def abaqus_report():
    """The second frame is sorted the other way."""

    def line(*cells):
        return "".join(f"{cell:>16}" for cell in cells) + "\n"

    names = ("S.Max. Prin", *(f"S.S{pair}" for pair in (11, 22, 33, 12, 13, 23)))
    content = ""
    for step in (1, 2):
        content += f"{'*' * 80}\nField Output Report\n\nSource 1\n---------\n\n"
        content += "   ODB: C:/a.odb\n   Step: Pull\n"
        content += f"   Frame: Increment  {step}\n\nLoc 1 : Element nodal values from source 1\n\n"
        for part, places in PLACED.items():
            rows = [
                line(7, node, "0.", *tensor)
                for node, tensor in zip(CORNERS, ramp(places, step)[:, ORDER_B], strict=True)
            ]
            content += f"Field Output reported at element nodes for part: {part}\n\n"
            content += line("Element", "Node", *names) + line("Label", "Label", *["@Loc 1"] * 7)
            content += "-" * 145 + "\n" + "".join(rows[:: 3 - 2 * step]) + "\n\n"
            content += line("Minimum", "", *[1.5] * 7) + line("At Element", "", *[7] * 7) + "\n"
            content += line("Total", "", *[9.5] * 7) + "\n\n"
    return text("a.rpt", content)


def abaqus_csv():
    header = "ODB Name,Step,Frame,Part Instance Name, Node Label,X,Y,Z,Section Point,"
    header += ",".join(f" S-S{pair}" for pair in (11, 22, 33, 12, 13, 23)) + "\n"
    content = ""
    for step in (1, 2):
        content += header
        for part, places in PLACED.items():
            for node, place, tensor in zip(
                CORNERS, places, ramp(places, step)[:, ORDER_B], strict=True
            ):
                numbers = [",".join(map(str, each)) for each in (place, tensor)]
                content += (
                    f'a.odb,Pull,Increment {step},"{part}",{node},{numbers[0]},"",{numbers[1]}\n'
                )
    return text("a.csv", content)


def ansys_listing():
    """Three rows to a page, and numbers that touch."""
    content = " PRINT S    NODAL SOLUTION PER NODE\n"
    for step in (1, 2):
        for row, (node, tensor) in enumerate(zip(CORNERS, ramp(CUBE, -step), strict=True)):
            if row % 3 == 0:
                content += "1\n  ***** POST1 NODAL STRESS LISTING *****\n\n"
                content += f"  LOAD STEP=  {step}  SUBSTEP=  1\n"
                content += "   TIME=    1.0000      LOAD CASE=   0\n\n"
                content += "    NODE  SX  SY  SZ  SXY  SYZ  SXZ\n"
            content += f"{node:8}" + "".join(f"{value:12.5E}" for value in tensor) + "\n"
        content += (
            "\n MINIMUM VALUES\n NODE     11  11  11  11  11  11\n VALUE  1.0 1.0 1.0 1.0 1.0 1.0\n"
        )
    text(
        "cube.inp",
        Path(deck()).read_text().partition("*End Part")[0].replace("*Part, name=Cube\n", ""),
    )
    return text("a.lis", content)


# What makes each export, its options, and the factors of the ramp in its steps.
EXPORTS = {
    "pvd": (pvd, {}, (1, 2)),
    "legacy": (lambda: write("a.vtk", grid((26, 14, 25, 11))), {}, (1,)),
    "legacy binary": (lambda: write("a.vtk", grid(), "SetFileTypeToBinary"), {}, (1,)),
    "vtkhdf": (vtkhdf, {}, (1,)),
    "xdmf": (xdmf, {}, (1, 2)),
    "xdmf in xml": (partial(xdmf, "XML"), {}, (1, 2)),
    "exodus 3": (partial(exodus, "NETCDF3_64BIT_OFFSET"), {}, (1, 2)),
    "exodus 4": (partial(exodus, "NETCDF4"), {}, (1, 2)),
    "med nodes": (partial(copied, "part.rmed"), {"fields": ("SIGM_NOEU",)}, (1, 2)),
    "med element-nodes": (partial(copied, "part.rmed"), {"fields": ("SIGM_ELNO",)}, (1,)),
    "med elements": (partial(copied, "part.rmed"), {"fields": ("SIGM_ELEM",)}, (1,)),
    **{
        f"gmsh {form} {view}": (partial(copied, f"{form}.msh"), {"fields": (view,)}, (1, 2))
        for form in ("2.2-text", "2.2-binary", "4.1-text", "4.1-binary")
        for view in ("stress", "at corners", "at centres")
    },
    "msc": (msc, {}, (1, 2)),
    **{f"vmap {location}": (partial(vmap, location), {}, (1, 2)) for location in (2, 3, 4, 6)},
    "abaqus report": (lambda: deck() and abaqus_report(), {"mesh": "a.inp"}, (1, 2)),
    "abaqus csv": (lambda: deck() and abaqus_csv(), {"mesh": "a.inp"}, (1, 2)),
    "ansys listing": (ansys_listing, {"mesh": "cube.inp"}, (-1, -2)),
    "abaqus fil": (fil, {}, (1, 2)),
    "frd": (frd, {}, (1, 2)),
    "calculix dat": (printed, {"mesh": "cube.inp"}, (1, 2)),
}
