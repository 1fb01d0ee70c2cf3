"""The less usual corners of VTK, XDMF and Exodus."""

import json
from pathlib import Path

import h5py
import meshio
import numpy as np
import pytest
from vtkmodules import vtkCommonDataModel, vtkIOExodus, vtkIOHDF, vtkIOLegacy
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

from tests import own_exports
from tests.own_exports import CUBE, grid
from tests.ramp import ramp, require_ramp, require_vtk_order
from tests.samples import PATCH, text
from tests.vtk_oracle import grid_of, values, write


@pytest.mark.parametrize("name", ["a.vtu", "a.vtk"])
@pytest.mark.parametrize(
    ("vtk_type", "size", "ours"),
    [(71, 10, 24), (71, 20, 10), (72, 27, 29), (73, 18, 32), (72, 64, 12)],
)
def test_lagrange_cells_keep_every_node(load, name, vtk_type, size, ours):
    cell = vtkCommonDataModel.vtkGenericCell()
    cell.SetCellType(vtk_type)
    cell = cell.GetRepresentativeCell()
    cell.GetPointIds().SetNumberOfIds(size)
    cell.GetPoints().SetNumberOfPoints(size)
    if vtk_type != 71:
        cell.SetUniformOrderFromNumPoints(size)
    cell.Initialize()
    nodes = np.reshape(cell.GetParametricCoords(), (-1, 3))
    solid = grid_of([], nodes, {"stress": ramp(nodes)})
    solid.InsertNextCell(vtk_type, size, range(size))
    field, tensors = load(write(name, solid))
    assert (field.points.mesh.types.tolist(), len(field.points)) == ([ours], size)
    require_ramp(field, tensors, [1])
    require_vtk_order(field.points.mesh)


def test_a_legacy_image_with_six_component_tensors(load):
    image = vtkCommonDataModel.vtkImageData()
    image.SetDimensions(4, 3, 2)
    image.SetSpacing(1, 2, 3)
    tensors = numpy_to_vtk(ramp([image.GetPoint(k) for k in range(24)]), deep=True)
    tensors.SetName("stress")
    image.GetPointData().SetTensors(tensors)
    writer = vtkIOLegacy.vtkDataSetWriter()
    writer.SetFileName("a.vtk")
    writer.SetInputData(image)
    writer.Write()
    assert "TENSORS6" in Path("a.vtk").read_text()
    field, tensors = load("a.vtk")
    require_ramp(field, tensors, [1])
    require_vtk_order(field.points.mesh)


def series(*grids):
    files = [{"name": write(f"{k}.vtk", each), "time": k} for k, each in enumerate(grids)]
    return text("a.vtk.series", json.dumps({"file-series-version": "1.0", "files": files}))


def test_a_series_must_keep_its_mesh_and_its_files(fatigue, load):
    require_ramp(*load(series(grid(), grid(step=2))), [1, 2])
    assert fatigue("stress", series(grid(), grid((25, 12, 13, 24)))).refused("mesh at time 1")
    Path("1.vtk").unlink()
    assert fatigue("stress", "a.vtk.series").refused("1.vtk", "not there")


def test_one_step_is_read_without_the_others(fatigue):
    name = own_exports.xdmf()
    with h5py.File("a.h5", "r+") as file:
        file["data2"][:] = np.nan
    assert fatigue("stress", name).refused("step 1", "NaN")
    assert [step["step"] for step in fatigue("stress", name, "--step", 2).json["steps"]] == [2]


def test_vtkhdf_over_time_is_what_vtk_reads(load):
    with h5py.File(own_exports.vtkhdf(), "r+") as file:
        root, count = file["VTKHDF"], len(file["VTKHDF/Points"])
        del root["PointData/stress"]
        root["PointData/stress"] = np.vstack([ramp(root["Points"][()], step) for step in (1, 2)])
        root.create_group("Steps").attrs["NSteps"] = 2
        for key in ("PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"):
            root[f"Steps/{key}"] = [0, 0]
        root["Steps/Values"], root["Steps/NumberOfParts"] = [0.5, 1.5], [1, 1]
        root["Steps/PointDataOffsets/stress"] = [0, count]
    reader = vtkIOHDF.vtkHDFReader()
    reader.SetFileName("a.vtkhdf")
    reader.UpdateTimeStep(1.5)
    field, tensors = load("a.vtkhdf")
    require_ramp(field, tensors, [1, 2])
    np.testing.assert_array_equal(tensors[1], values(reader.GetOutputDataObject(0), "stress"))


def test_six_components_in_xdmf_are_in_the_standards_order_and_warned_of(load):
    meshio.Mesh(CUBE, [("hexahedron", [range(8)])], {"stress": ramp(CUBE)}).write("a.xdmf")
    field, tensors = load("a.xdmf")
    np.testing.assert_array_equal(tensors[0][:, [0, 3, 5, 1, 4, 2]], ramp(CUBE))
    assert "meshio" in field.warnings[0].message
    require_ramp(*load("a.xdmf", components="xx,yy,zz,xy,yz,xz"), [1])


def test_xdmf_entities_are_not_expanded(fatigue):
    content = '<!DOCTYPE Xdmf [<!ENTITY a "b">]><Xdmf>&a;</Xdmf>'
    assert fatigue("stress", text("a.xdmf", content)).refused("entities")


def test_our_own_xdmf_reads_back_with_its_ids(fatigue, load):
    fatigue("stress", PATCH, "-o", "s.xdmf")
    (field, tensors), (own, again) = load(PATCH), load("s.xdmf", fields=("stress_1", "stress_2"))
    np.testing.assert_array_equal(own.points.ids, field.points.ids)
    np.testing.assert_array_equal(again, tensors)


def test_a_map_of_worst_values_is_no_export(fatigue):
    fatigue("stress", own_exports.msc(), "-o", "s.vtu")
    assert fatigue("stress", "s.vtu", "--field", "stress_1").refused("worst value", ".h5")


def test_the_cells_of_exodus_are_those_that_vtk_reads(load):
    reader = vtkIOExodus.vtkExodusIIReader()
    reader.SetFileName(own_exports.exodus("NETCDF3_CLASSIC"))
    reader.Update()
    mesh, blocks = load("a.e")[0].points.mesh, reader.GetOutput().GetBlock(0)
    for row, nodes in enumerate(np.split(mesh.connectivity, mesh.offsets[1:-1])):
        theirs = vtk_to_numpy(blocks.GetBlock(row).GetCell(0).GetPoints().GetData())
        np.testing.assert_array_equal(mesh.nodes[nodes], theirs)
