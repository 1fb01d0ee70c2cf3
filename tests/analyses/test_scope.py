"""Selection, averaging, the surface, a given mesh, and strain."""

import h5py
import meshio
import numpy as np
import pytest

from fatigue_cli.model.field import Step
from tests import own_exports, patch, vtk_oracle
from tests.own_exports import CUBE, EXPORTS
from tests.ramp import ROW_BY_ROW, ramp, require_ramp
from tests.samples import DATA, PATCH, plain_hdf5, spectrum, text

BLOCK = np.array(list(np.ndindex(5, 5, 5)), float)
CELLS = np.array([(CUBE + corner) @ [25, 5, 1] for corner in np.ndindex(4, 4, 4)], int)


def block(**data):
    """A cube of 4 x 4 x 4 cells. Those below x = 2 are of material 1, the others of 2."""
    data.setdefault("cell_data", {})["material"] = [np.repeat([1, 2], 32)]
    meshio.Mesh(BLOCK, [("hexahedron", CELLS)], **data).write("block.vtu")
    return "block.vtu"


def on_nodes():
    return block(point_data={"stress": ramp(BLOCK)})


def on_cells():
    return block(cell_data={"stress": [ramp(BLOCK[CELLS].mean(axis=1))]})


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({"include": ("box:1,2,,,0,0",)}, lambda x, y, z: (x >= 1) & (x <= 2) & (z == 0)),
        ({"include": ("material=1",)}, lambda x, y, z: x <= 2),
        ({"exclude": ("set:material=1", "box:,,4,,,")}, lambda x, y, z: (x > 2) & (y < 4)),
        (
            {"include": ("ids:0-4, 25", "nodes:26")},
            lambda x, y, z: (y == 0) & (x + z * (x == 1) / 2 < 2),
        ),
        ({"include": ("elements:0",)}, lambda x, y, z: (x <= 1) & (y <= 1) & (z <= 1)),
        ({"surface": True}, lambda x, y, z: (x % 4 == 0) | (y % 4 == 0) | (z % 4 == 0)),
    ],
)
def test_the_points_kept_are_those_meant_and_the_rest_are_counted(load, options, kept):
    field, tensors = load(on_nodes(), **options)
    assert field.points.ids.tolist() == np.flatnonzero(kept(*BLOCK.T)).tolist()
    assert sum(each.count for each in field.left_out) == 125 - len(field.points)
    require_ramp(field, tensors, [1])


def test_the_surface_of_values_in_cells_is_the_outer_layer(load):
    assert len(load(on_cells(), surface=True)[0].points) == 64 - 8


@pytest.mark.parametrize(
    ("selector", "names"),
    [
        ("part:right", [f"RIGHT/7:{node}" for node in range(11, 19)]),
        ("set:Tip", ["RIGHT/7:17"]),
        ("set:left.low", [f"LEFT/7:{node}" for node in range(11, 16)]),
        ("Foot", [f"{part}/7:{node}" for part in ("LEFT", "RIGHT") for node in range(11, 15)]),
    ],
)
def test_the_sets_of_a_deck_select_and_survive_conversion(fatigue, load, selector, names):
    fatigue("stress", own_exports.abaqus_report(), "--mesh", own_exports.deck(), "-o", "s.h5")
    points = load("s.h5", include=(selector,))[0].points
    assert [points.name_of(row) for row in range(len(points))] == names


@pytest.mark.parametrize(
    ("form", "selector", "cells"),
    [
        *(
            (f"gmsh {form} stress", "tetrahedra", 2)
            for form in ("2.2-text", "2.2-binary", "4.1-text", "4.1-binary")
        ),
        ("gmsh 4.1-text stress", "volume7", 9),
        ("med nodes", "set:tetrahedra", 2),
        ("msc", "part:3", 1),
        ("vmap 2", "part:LEFT", 1),
    ],
)
def test_each_formats_own_groups_select(load, form, selector, cells):
    make, options, _ = EXPORTS[form]
    points = load(make(), include=(selector,), **options)[0].points
    chosen = np.isin(np.arange(points.map_size), points.places)
    assert (chosen if points.on_cells else points.mesh.cells_at(chosen)).sum() == cells


def test_an_excluded_point_has_no_part_in_the_verdict_and_no_value_on_the_map(fatigue):
    stress = ramp(BLOCK)
    stress[0], stress[1] = np.nan, 1e4
    loads = spectrum(load_cases={"a": {"step": 1}, "b": "zero"})
    command = "damage", block(point_data={"stress": stress}), "-s", loads, "-o", "d.vtu"
    assert fatigue(*command).refused("point 0", "NaN")
    found = fatigue(*command, "--exclude", "ids:0,1").json
    assert (found["verdict"], found["points"], found["left_out"][0]["examples"]) == (
        "pass",
        123,
        ["0", "1"],
    )
    assert "Left out: 2 points (0, 1), by --exclude ids:0,1." in found["notes"]
    assert np.flatnonzero(
        np.isnan(vtk_oracle.values(vtk_oracle.read("d.vtu"), "damage"))
    ).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--include", "set:materal=1"], ['Did you mean "material=1"']),
        (["--exclude", "box:9,10,,,,"], ["holds no point"]),
        (["--exclude", "box:1,2"], ["xmin,xmax"]),
        (["--exclude", "ids:5-2"], ["1-20,35"]),
        (["--exclude", "type:solid"], ["no point is left"]),
        (["--include", "layer:top"], ["no layer"]),
    ],
)
def test_a_selection_that_is_a_slip_is_refused(fatigue, options, words):
    assert fatigue("stress", on_nodes(), *options).refused(*words)


def test_a_selection_is_read_alike_in_any_blocks():
    tensors = np.arange(6 * 200_000.0).reshape(-1, 6)
    kept = np.sort(np.random.default_rng(0).choice(len(tensors), 500, replace=False))
    step = Step("", "", tensors.__getitem__, sliceable=True).at(kept)
    np.testing.assert_array_equal(step.read(slice(7, 450)), tensors[kept[7:450]])


@pytest.mark.parametrize("include", [(), ("material=2",)])
def test_the_average_is_the_mean_of_the_chosen_cells_at_each_node(load, include):
    field, (tensors,) = load(on_cells(), average=True, include=include)
    cells = CELLS[32:] if include else CELLS
    expected = [
        ramp(BLOCK[cells[(cells == node).any(axis=1)]].mean(axis=(0, 1)))
        for node in np.unique(cells)
    ]
    assert (field.points.location, field.points.ids.tolist()) == ("node", np.unique(cells).tolist())
    np.testing.assert_allclose(tensors, expected)
    assert "come out low" in field.warnings[0].message


def test_element_nodes_average_by_id_with_no_mesh_and_never_across_parts_or_layers(load):
    table = text("a.csv", "part,element,node,sxx\nA,1,5,10\nA,2,5,20\nB,1,5,70\nA,2,6,3\n")
    field, tensors = load(table, average=True)
    assert {field.points.name_of(row): tensors[0, row, 0] for row in range(3)} == {
        "A/5": 15,
        "A/6": 3,
        "B/5": 70,
    }


def test_centres_have_no_part_in_an_average_of_corners(load):
    field, tensors = load(own_exports.msc(), average=True)
    assert field.points.ids.tolist() == list(range(11, 19))
    require_ramp(field, tensors, [1, 2])


def test_stresses_in_element_axes_are_not_averaged(fatigue):
    table = text("a.csv", "element,node,layer,sxx\n1,5,top,10\n2,5,top,20\n")
    assert fatigue("stress", table, "--average").refused("element axes", "1:5@top")


def test_a_table_lies_on_a_deck_by_id_and_not_by_row(fatigue, load):
    points = load(PATCH)[0].points
    rows = [f"{node},{x}\n" for node, x in zip(points.ids, points.positions[:, 0], strict=True)]
    table, mesh = (
        text("a.csv", "point,sxx\n" + "".join(rows[::-1])),
        text("a.inp", patch.deck("*EL FILE")),
    )
    for given in (mesh, PATCH):
        field, tensors = load(table, mesh=str(given), length_unit="cm")
        np.testing.assert_array_equal(10 * tensors[0, :, 0], field.points.positions[:, 0])
    stranger = text("b.csv", "node,sxx\n101,1.5\n102,2\n")
    assert fatigue("stress", stranger, "--mesh", mesh).refused("a.inp", "lacks nodes", "102")
    moved = text("c.csv", "node,x,y,sxx\n101,3,0,1\n")
    assert fatigue("stress", moved, "--mesh", mesh).refused("elsewhere", "101")


def test_ids_are_not_guessed_to_be_the_rows_of_a_mesh_with_none(fatigue, load):
    meshio.Mesh(BLOCK, [("hexahedron", CELLS)]).write("a.mesh")
    require_ramp(*load(plain_hdf5(ramp(BLOCK)), mesh="a.mesh"), [1])
    table = text("a.csv", "node,sxx\n" + "".join(f"{k + 1},1.5\n" for k in range(125)))
    assert fatigue("stress", table, "--mesh", "a.mesh").refused("no ids")


def test_nastrans_bulk_data_is_joined_by_id(load):
    grids = "".join(
        f"GRID,{node},,{x},{y},{z}\n"
        for node, (x, y, z) in zip((9, 7, 5, 3), np.eye(4, 3), strict=True)
    )
    mesh = text("a.bdf", f"BEGIN BULK\n{grids}CTETRA,40,2,3,9,7,5\nENDDATA\n")
    points = load(text("a.csv", "element,node,sxx\n40,7,1\n"), mesh=mesh, include=("part:2",))[
        0
    ].points
    assert points.positions.tolist() == [[0, 1, 0]]


def test_the_strain_of_calculix_is_the_one_that_was_imposed(load):
    strains = load(DATA / "strain.frd", strain=True)[2]
    expected = patch.STRAIN[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]
    np.testing.assert_allclose(strains[0], np.broadcast_to(expected, strains[0].shape), rtol=1e-4)


def test_engineering_shear_is_halved_and_is_never_guessed(fatigue):
    named = text("a.csv", "point,sxx,exx,gxy\n1,70,0.001,0.004\n")
    assert fatigue("stress", named, "--strain", "--point", 1).json["at_point"][0]["exy"] == 0.002
    with h5py.File(plain_hdf5(ramp(CUBE)), "r+") as file:
        file["elastic_strain"], file["plastic_strain"] = ramp(CUBE), ramp(CUBE, 2)
    command = (
        "stress",
        "export.h5",
        "--strain-field",
        "elastic_strain",
        "--strain-field",
        "plastic_strain",
    )
    assert fatigue(*command).refused("--shear-strain")
    fatigue(*command, "--shear-strain", "engineering", "--stress-unit", "ksi", "-o", "s.h5")
    found = fatigue("stress", "s.h5", "--strain", "--point", 0).json["at_point"][0]
    assert (found["exx"], found["exy"]) == (30, 60)


def test_strain_follows_its_stress_through_selection_and_averaging(load):
    centres = ramp(BLOCK[CELLS].mean(axis=1))
    export = block(cell_data={"stress": [centres], "strain": [centres[:, ROW_BY_ROW] / 1e5]})
    _, stress, strain = load(export, strain=True, average=True, surface=True, exclude=("ids:3",))
    np.testing.assert_allclose(strain * 1e5, stress)
