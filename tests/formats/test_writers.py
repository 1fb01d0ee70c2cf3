"""Every map is read back by VTK."""

from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.model.arrays import COMPONENTS
from fatigue_cli.model.cells import SHAPES
from tests import reference, vtk_oracle
from tests.samples import DATA, PATCH, plain_hdf5, spectrum

MAPS = ["map.h5", "map.vtu", "map.vtk", "map.xdmf"]
TYPES = [shape.vtk_type for shape in SHAPES.values()]
TO_ZERO = {"a": {"step": 1}, "b": "zero"}


def every_shape(on_cells, types=TYPES):
    count = len(types) if on_cells else vtk_oracle.grid_of(types).GetNumberOfPoints()
    tensors = np.random.default_rng(6).normal(0, 60, (count, 6))
    grid = vtk_oracle.grid_of(types, **{"on_cells" if on_cells else "on_nodes": {"S": tensors}})
    return vtk_oracle.write("export.vtu", grid), grid, tensors


@pytest.mark.parametrize("on_cells", [False, True])
@pytest.mark.parametrize("name", MAPS)
def test_a_damage_map_has_every_cell_and_value(fatigue, name, on_cells):
    export, grid, tensors = every_shape(on_cells)
    assert fatigue("damage", export, "-s", spectrum(load_cases=TO_ZERO), "-o", name).status == 0
    back = vtk_oracle.read(name)
    assert vtk_oracle.cells(back) == vtk_oracle.cells(grid)
    np.testing.assert_array_equal(vtk_oracle.positions(back), vtk_oracle.positions(grid))
    expected = np.array([1000 / reference.cycle(t, [0] * 6, reference.SHEET)[1] for t in tensors])
    np.testing.assert_allclose(vtk_oracle.values(back, "damage", on_cells), expected, rtol=1e-6)
    np.testing.assert_array_equal(
        vtk_oracle.values(back, "governing_cycle", on_cells), expected > 0
    )
    assert not vtk_oracle.values(back, "static_failure", on_cells).any()


@pytest.mark.parametrize("name", MAPS)
def test_converted_tensors_are_in_vtks_order(fatigue, name):
    export, _, tensors = every_shape(on_cells=False)
    assert fatigue("stress", export, "-o", name).status == 0
    back, full = vtk_oracle.read(name), reference.matrix(tensors)
    expected = full.reshape(-1, 9) if name.endswith("xdmf") else tensors
    np.testing.assert_array_equal(vtk_oracle.values(back, "stress_1"), expected)
    np.testing.assert_allclose(
        vtk_oracle.values(back, "s2_1"), np.linalg.eigvalsh(full)[:, 1], 1e-6
    )


@pytest.mark.parametrize("name", MAPS)
def test_nodes_with_no_stress_are_blank_and_not_safe(fatigue, name):
    assert fatigue("damage", DATA / "subset.frd", "-s", spectrum(), "-o", name).status == 0
    back = vtk_oracle.read(name)
    has_value = np.isfinite(vtk_oracle.values(back, "damage"))
    assert np.flatnonzero(has_value).tolist() == list(range(8, 28))
    assert vtk_oracle.values(back, "node_id")[has_value].tolist() == list(range(125, 183, 3))


@pytest.mark.parametrize("name", ["own.h5", "own.vtu"])
@pytest.mark.parametrize("export", [PATCH, DATA / "subset.frd"], ids=lambda path: path.name)
def test_a_converted_export_keeps_its_ids_and_is_never_converted_twice(fatigue, load, export, name):
    units = {"stress_unit": "ksi", "length_unit": "in"}
    assert (
        fatigue("stress", export, "--stress-unit=ksi", "--length-unit=in", "-o", name).status == 0
    )
    fields = ("stress_1", "stress_2") if name.endswith("vtu") else ()
    (field, tensors), (original, in_ksi) = load(name, fields=fields, **units), load(export)
    rows = [original.points.ids.tolist().index(point) for point in field.points.ids]
    assert len(rows) == len(original.points)
    np.testing.assert_allclose(tensors, in_ksi[:, rows] * 6.894757)
    np.testing.assert_allclose(field.points.positions, original.points.positions[rows] * 25.4)
    assert "so ksi does not apply" in field.warnings[-2].message


@pytest.mark.parametrize("name", ["own.h5", "own.vtu", "own.vtk"])
def test_a_unit_that_was_not_declared_for_the_conversion_can_be_declared_later(fatigue, load, name):
    export, _, tensors = every_shape(on_cells=False, types=[24])
    fatigue("stress", export, "--length-unit", "m", "-o", name)
    field, found = load(name, stress_unit="ksi")
    np.testing.assert_allclose(found[0], tensors * 6.894757)
    assert field.warnings == ()


def test_a_stored_result_converts_as_the_run_itself_would_have(fatigue):
    fatigue("stress", PATCH, "-o", "s.h5", "-o", "direct.csv")
    fatigue("report", "s.h5", "-o", "later.csv")
    assert Path("later.csv").read_text() == Path("direct.csv").read_text()


def test_csv_has_the_promised_columns(fatigue, columns, load):
    fatigue("stress", PATCH, "-o", "s.csv")
    fatigue("damage", PATCH, "-s", spectrum(), "-o", "d.csv")
    stress, (field, tensors) = columns("s.csv"), load(PATCH)
    assert " ".join(stress) == "step point x y z sxx syy szz sxy syz sxz s1 s2 s3 mises"
    assert list(columns("d.csv"))[:5] == ["point", "x", "y", "z", "damage"]
    assert stress["step"].tolist() == [1] * 63 + [2] * 63
    assert stress["point"].tolist() == list(range(101, 290, 3)) * 2
    np.testing.assert_array_equal([stress[key] for key in COMPONENTS], tensors.reshape(-1, 6).T)
    np.testing.assert_array_equal(stress["x"][:63], field.points.positions[:, 0])


def test_with_no_mesh_there_is_a_result_and_a_table_but_no_map(fatigue, columns):
    command = "damage", plain_hdf5(np.ones((2, 5, 6))), "-s", spectrum()
    assert fatigue(*command, "-o", "d.vtu").refused("d.vtu", "needs a mesh")
    assert fatigue(*command, "-o", "d.h5", "-o", "d.csv").status == 0
    assert vtk_oracle.read("d.h5").GetNumberOfPoints() == 0
    assert np.isnan(columns("d.csv")["x"]).all()


def test_xdmf_does_not_take_the_name_of_the_result(fatigue):
    ran = fatigue("damage", PATCH, "-s", spectrum(), "-o", "d.h5", "-o", "d.xdmf")
    assert fatigue("report", "d.h5").json["max_damage"] == ran.json["max_damage"]
    assert vtk_oracle.values(vtk_oracle.read("d.xdmf"), "damage").max() == ran.json["max_damage"]
