"""What solvers really write, each in a small file of our own."""

import re
import runpy
import sys
from pathlib import Path
from types import SimpleNamespace

import h5py
import meshio
import netCDF4
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fatigue_cli.formats.readers.ansys.rst_child import in_global_axes
from fatigue_cli.report.pictures.skin import Skin
from tests import own_exports, plates
from tests.more_exports import CORNERS, CUBE, component_files, cube_deck, fil
from tests.ramp import ORDER_B, ROW_BY_ROW, ramp, require_ramp
from tests.samples import DATA, ROOT, text
from tests.vtk_oracle import write

CALCULIX = DATA / "calculix"
AXES = ("xx", "yy", "zz", "xy", "yz", "xz")
HEXAHEDRON = [("hexahedron", [range(8)])]


@pytest.mark.parametrize("name", ["layers", "layers_binary"])
def test_two_equal_layers_are_the_plain_shell(load, name):
    field, tensors = load(CALCULIX / f"{name}.frd")
    assert len(field.points.mesh.types) == 2
    assert tensors.max() == pytest.approx(load(CALCULIX / "shell.frd")[1].max(), rel=1e-3)


def test_a_shell_of_calculix_takes_the_element_sets_of_its_deck(fatigue):
    run = "stress", CALCULIX / "shell.frd", "--mesh", CALCULIX / "shell.inp", "--include"
    assert fatigue(*run, "set:SHEET").json["points"] == 20
    assert fatigue(*run, "set:ROOT").refused("ROOT")


def test_the_smoothed_stress_of_calculix_is_read_if_it_is_alone(load):
    plain = CALCULIX / "shell.frd"
    smoothed = text("z.frd", plain.read_text().replace("STRESS  ", "ZZSTR   "))
    np.testing.assert_array_equal(load(smoothed)[1], load(plain)[1])


def test_printed_stresses_in_an_orientation_are_marked(load):
    whole = Path(own_exports.printed()).read_text()
    field, tensors = load(
        text("b.dat", re.sub(r"(?m)(^ +7 .*)", r"\1 OR1", whole)), mesh="cube.inp"
    )
    require_ramp(field, tensors, [1, 2])
    assert field.points.own_axes.all()


@pytest.mark.parametrize("form", ["Stress {} component", "Stress_tensor,_{}_component"])
@pytest.mark.parametrize("is_short", [False, True])
def test_components_that_are_named_in_words(load, form, is_short):
    names = [form.format(a[0] if is_short and a[0] == a[1] else a) for a in AXES]
    arrays = dict(sorted(zip(names, ramp(CUBE).T.copy(), strict=True)))
    meshio.write("a.vtu", meshio.Mesh(CUBE, HEXAHEDRON, arrays))
    require_ramp(*load("a.vtu"), [1])


@pytest.mark.parametrize("settings", [(), ("SetFileTypeToBinary",)])
def test_an_array_of_strings_is_passed_over(load, settings):
    from vtkmodules.vtkCommonCore import vtkStringArray

    grid, strings = own_exports.grid(), vtkStringArray()
    strings.SetName("material")
    for value in ("", "steel S355", "POINT_DATA " * 30, "x" * 20000):
        strings.InsertNextValue(value)
    grid.GetCellData().AddArray(strings)
    require_ramp(*load(write("a.vtk", grid, *settings)), [1])


def test_nan_is_no_value_only_at_all_midside_nodes(fatigue):
    mesh = plates.block("hexahedron20", (1, 1, 1))
    tensors, is_midside = ramp(mesh.nodes), (mesh.nodes == 0.5).any(axis=1)
    tensors[is_midside] = np.nan
    summary = fatigue("stress", plates.export("a.vtu", mesh, tensors)).json
    assert (summary["points"], summary["left_out"][0]["count"]) == (8, 12)
    tensors[np.flatnonzero(is_midside)[-1]] = 1
    assert fatigue("stress", plates.export("a.vtu", mesh, tensors)).refused("NaN")


def xdmf(*grids, information=""):
    series = f'<Grid GridType="Collection" CollectionType="Temporal">{"".join(grids)}</Grid>'
    include = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
    return text("a.xdmf", f"<Xdmf {include}><Domain>{information}{series}</Domain></Xdmf>")


def item(dimensions, content, form="XML", kind="Float"):
    settings = f'Dimensions="{dimensions}" Format="{form}" NumberType="{kind}"'
    return f"<DataItem {settings}>{content}</DataItem>"


TRIANGLE = (
    f'<Topology TopologyType="Triangle">{item("1 3", "0 1 2", kind="Int")}</Topology>'
    f'<Geometry GeometryType="XY">{item("3 2", "0 0 1 0 0 1")}</Geometry>'
)


@pytest.mark.parametrize(("kind", "dimensions"), [("Tensor", "3 4"), ("Matrix", "3 2 2")])
def test_two_by_two_goes_row_by_row(load, kind, dimensions):
    values = item(dimensions, "100 30 30 -50 " * 3)
    attribute = f'<Attribute Name="stress" AttributeType="{kind}">{values}</Attribute>'
    export = xdmf(f"<Grid>{TRIANGLE}{attribute}</Grid>")
    assert load(export)[1][0, 0].tolist() == [100, -50, 0, 30, 0, 0]


def test_opengeosys_has_slices_pointers_and_its_own_order(load):
    places = np.eye(3, 3, -1)
    with h5py.File("a.h5", "w") as file:
        file["sigma"] = [ramp(places, step) for step in (1, 2)]
    pointers = "".join(f'<xi:include xpointer="element(/1/1/2/1/{k})"/>' for k in (2, 3))
    grids = (
        f'<Grid><Time Value="{k}"/>{mesh}<Attribute Name="sigma">'
        f"{item('3 6', f'a.h5:/sigma|{k} 0 0:1 1 1:1 3 6:2 3 6', 'HDF')}</Attribute></Grid>"
        for k, mesh in enumerate([TRIANGLE, pointers])
    )
    field, tensors = load(xdmf(*grids, information='<Information Name="OGS_VERSION"/>'))
    require_ramp(field, tensors, [1, 2])
    assert ([step.kind.time for step in field.steps], field.warnings) == ([0, 1], ())


def gmsh(*views, tags="2 1 1"):
    nodes = "".join(f"{k + 1} {x} {y} {z}\n" for k, (x, y, z) in enumerate(CUBE))
    elements = f"2\n1 3 {tags} 1 2 3 4\n2 5 {tags} 1 2 3 4 5 6 7 8\n"
    content = f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n{nodes}$EndNodes\n"
    content += f"$Elements\n{elements}$EndElements\n"
    for step in views:
        tensor = " ".join(map(str, ramp(CUBE.mean(0), step)[ROW_BY_ROW]))
        content += f'$ElementData\n1\n"stress"\n1\n0\n3\n0\n9\n1\n2 {tensor}\n$EndElementData\n'
    return text("a.msh", content)


def test_an_appended_view_is_another_step(load):
    require_ramp(*load(gmsh(1, -3)), [1, -3])


def test_a_face_with_no_value_does_not_hide_its_solid(load):
    skin = Skin.of(load(gmsh(1))[0].points, np.ones(1), np.zeros(1))
    assert (len(skin.triangles), np.isfinite(skin.values).all()) == (12, True)


def partitioned(stated):
    """In version 4.1: a tetrahedron in partition 1, and in the group 5."""
    entities = f"{stated}\n0\n0 0 0 1\n2 3 1 1 1 0 0 0 1 1 1 1 5 0\n"
    nodes = "1 4 1 4\n3 2 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n"
    view = '1\n"stress"\n1\n0\n3\n0\n9\n1\n1 9 0 0 0 0 0 0 0 0\n'
    sections = {"MeshFormat": "4.1 0 8\n", "PartitionedEntities": entities, "Nodes": nodes}
    sections |= {"Elements": "1 1 1 1\n3 2 4 1\n1 1 2 3 4\n", "ElementData": view}
    return text("a.msh", "".join(f"${key}\n{body}$End{key}\n" for key, body in sections.items()))


def test_one_piece_does_not_pass_as_the_whole_model(fatigue):
    assert fatigue("stress", partitioned(1), "--include", "set:volume5").json["points"] == 1
    assert fatigue("stress", partitioned(2)).refused("1 of the 2 partitions")
    assert "only partition 2" in fatigue("stress", gmsh(1, tags="4 1 1 1 2")).err
    with netCDF4.Dataset(own_exports.exodus("NETCDF3_64BIT_OFFSET"), "a") as file:
        file.createDimension("num_el_blk_global", 1)
        file.createVariable("el_blk_cnt_global", "i4", ["num_el_blk_global"])[:] = 100
    assert fatigue("stress", "a.e").refused("6 of 100 elements", "epu")


@pytest.mark.parametrize("components", [AXES, range(1, 10)])
def test_exodus_with_a_tensor_at_each_integration_point(load, components):
    tensors = ramp(CUBE[:2])[:, ROW_BY_ROW if len(components) == 9 else slice(None)]
    names = [f"Cauchy_Stress_{component}_{point}" for point in (1, 2) for component in components]
    with netCDF4.Dataset("a.e", "w", format="NETCDF3_64BIT_OFFSET") as file:

        def put(name, values):
            values = np.asarray(values)
            axes = [file.createDimension(f"{name}{k}", n).name for k, n in enumerate(values.shape)]
            file.createVariable(name, values.dtype, axes)[:] = values

        put("coord", CUBE.T)
        put("eb_prop1", np.int32([1]))
        put("connect1", np.int32([range(1, 9)]))
        file["connect1"].elem_type = "HEX8"
        put("time_whole", [0.5])
        put("name_elem_var", np.array(names, "S33").view("S1").reshape(len(names), 33))
        for number, value in enumerate(tensors.ravel(), start=1):
            put(f"vals_elem_var{number}eb1", [[value]])
    field, (read,) = load("a.e")
    assert [field.points.name_of(row) for row in (0, 1)] == ["1:1", "1:2"]
    np.testing.assert_allclose(read, ramp(CUBE[:2]))


def test_the_shells_of_msc_at_their_centres(load):
    with h5py.File(own_exports.msc(), "r+") as file:
        del file["NASTRAN/INPUT"], file["NASTRAN/RESULT/ELEMENTAL/STRESS/HEXA"]
        columns = {
            name: [float(k)] for k, name in enumerate(["X1", "Y1", "XY1", "X2", "Y2", "XY2"])
        }
        table = own_exports.records(EID=[6], DOMAIN_ID=[1], **columns)
        file["NASTRAN/RESULT/ELEMENTAL/STRESS/QUAD4"] = table
    assert load("a.h5")[1][0].tolist() == [[0, 1, 0, 2, 0, 0], [3, 4, 0, 5, 0, 0]]


def test_a_strain_of_ansys_is_turned_out_of_its_elements_axes():
    """A stretch along the element's x axis, which is turned about z, then x, then y."""
    axis = Rotation.from_euler("z", 30, degrees=True) * Rotation.from_euler("x", 50, degrees=True)
    x, y, z = axis.apply([np.cos(np.radians(20)), 0, -np.sin(np.radians(20))])
    turned = in_global_axes(np.eye(1, 6), np.array([[30.0, 50, 20]]))
    np.testing.assert_allclose(turned[0], [x * x, y * y, z * z, 2 * x * y, 2 * y * z, 2 * x * z])


def test_a_set_of_a_results_file_has_its_long_name(fatigue):
    assert fatigue("stress", fil(), "--include", "set:THE*LONG_NAME").json["points"] == 3


def test_files_of_one_component_make_steps_in_the_stated_order(fatigue, load):
    order = ("xy", "xx", "xz", "zz", "yy", "yz")
    files, stated = component_files(order, (1, 2)), ",".join(order)
    require_ramp(*load(*files, components=stated, mesh=cube_deck()), [1, 2])
    assert fatigue("stress", *files).refused("one component", "--components")
    assert fatigue("stress", *files, "--components", ",".join(AXES)).refused("shear stress", "xx")
    assert fatigue("stress", *files[1:], "--components", stated).refused("11 files")


def test_the_script_for_an_odb_writes_what_is_read(fatigue, load, monkeypatch):
    """Against a stand-in for Abaqus."""

    def frame(step):
        values = [
            SimpleNamespace(
                instance=SimpleNamespace(name='A "1", B'),
                elementLabel=7,
                nodeLabel=node,
                sectionPoint=None,
                precision="single",
                data=tensor,
            )
            for node, tensor in zip(CORNERS, ramp(CUBE, step)[:, ORDER_B], strict=True)
        ]
        labels = ("S11", "S22", "S33", "S12", "S13", "S23")
        stress = SimpleNamespace(baseElementTypes=["C3D8"], componentLabels=labels, values=values)
        stress.getSubset = lambda **_: stress
        return SimpleNamespace(description=f"Mode  {step}: Freq = 5.", fieldOutputs={"S": stress})

    frames = [SimpleNamespace(fieldOutputs={}), frame(1), frame(2)]
    odb = SimpleNamespace(steps={"Pull": SimpleNamespace(frames=frames)}, close=lambda: None)
    constants = SimpleNamespace(DOUBLE_PRECISION="double", ELEMENT_NODAL="at nodes")
    monkeypatch.setitem(sys.modules, "abaqusConstants", constants)
    monkeypatch.setitem(sys.modules, "odbAccess", SimpleNamespace(openOdb=lambda *_, **__: odb))
    runpy.run_path(str(ROOT / "tools/export_odb.py"))["main"]("job.odb", "stress.csv")
    field, tensors = load("stress.csv", mesh=cube_deck())
    require_ramp(field, tensors, [1, 2])
    assert [step.kind.mode for step in field.steps] == [1, 2]
    assert fatigue("stress", text("job.odb", "\0\1\2")).refused("export_odb.py")
