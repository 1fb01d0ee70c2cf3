"""What a run says of its mesh: on solved models, and on Kirsch's stresses."""

import meshio
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fatigue_cli.model.arrays import AS_MATRIX
from tests import plates
from tests.meshes import STRONG, lame, reversals, solved
from tests.report.checker import Page
from tests.samples import ROOT, plain_hdf5, third_party, uniaxial

PIPE, PRESSED = lame(10, 20, 150), lame(10, 20, 40, 150)
UNTURNED = np.eye(3)


def worst(ran):
    return ran.json["hot_spots"][0]


def of_the_mesh(ran):
    return [code for code in ran.codes if code != "cross-check"]


def message(ran, code):
    return next(one["message"] for one in ran.json["findings"] if one["code"] == code)


@pytest.mark.parametrize(
    ("name", "true", "rating"),
    [
        ("pipe_hex20_20", PIPE, "resolved"),
        ("pipe_tet10_20", PIPE, "resolved"),
        ("pipe_quad8_20", PIPE, "resolved"),
        ("pipe-pressed_hex20_20", PRESSED, "resolved"),
        ("pipe_hex20_100", PIPE, "coarse"),
        ("pipe_tet4_40", PIPE, "coarse"),
        ("pipe_hex8_34", PIPE, "coarse"),
        ("pipe-pressed_hex20_100", PRESSED, "coarse"),
        ("thick-pipe_tet10_40", lame(5, 25, 200), "coarse"),
    ],
)
def test_a_loaded_bore_is_rated_as_lame_has_it(fatigue, name, true, rating):
    ran = fatigue("damage", solved(name), *reversals())
    spot = worst(ran)
    peak = 200 * (1000 * spot["damage"]) ** 0.25
    assert (spot["mesh"], "coarse-mesh" in ran.codes) == (rating, rating == "coarse")
    assert abs(1 - true / peak) < 1.5 * spot["stress_error"] + 0.01
    ends = [spot["damage"] * (1 + sign * spot["stress_error"]) ** 4 for sign in (-1, 1)]
    assert spot["damage_range"] == pytest.approx(ends, rel=1e-5)


def test_a_peak_where_a_pins_pressure_ends_is_not_resolved_by_three_elements(fatigue):
    """Its stress is 8.9% below that of a converged mesh."""
    assert worst(fatigue("damage", solved("lug_hex20r_50"), *reversals()))["mesh"] == "coarse"


@pytest.mark.parametrize(
    ("name", "code", "remedies"),
    [
        ("sharp-bracket_hex20_100", "singular-corner", ("radius", "--distance", "weld")),
        ("sharp-bracket_hex8_40", "singular-corner", ("--exclude",)),
        ("toe-45_hex20_100", "singular-corner", ("weld",)),
        ("clamp_hex20_100", "singular-support", ("--exclude",)),
        ("line-load_hex20_100", "singular-support", ("Spread the load",)),
    ],
)
def test_a_singular_peak_is_named_with_the_way_out(fatigue, name, code, remedies):
    ran = fatigue("damage", solved(name), *reversals())
    assert (worst(ran)["mesh"], worst(ran)["stress_error"]) == ("singular", None)
    assert [one for one in ran.codes if one.startswith("singular")] == [code]
    assert all(words in message(ran, code) for words in remedies)
    assert (ran.status, ran.json["verdict"]) == (0, "pass")
    assert fatigue("damage", solved(name), *reversals(), "--fail-on", code).status == 1


def test_a_loaded_corner_is_found_where_no_hot_spot_lies(fatigue):
    square = plates.block("hexahedron", (10, 10, 2), lambda places: places * [100, 100, 20])
    ((_, rows, nodes),) = square.cells_by_shape()
    ell = square.part(rows[(square.nodes[nodes].mean(axis=1)[:, :2] < 50).any(axis=1)])
    stresses = 100 - 0.3 * ell.nodes[:, 0] - 0.3 * ell.nodes[:, 1]

    def run(component, *options):
        export = plates.export("e.vtu", ell, np.outer(stresses, np.eye(6)[component]))
        return fatigue("damage", export, *reversals(), "--hot-spots", 1, *options)

    across = run(0)
    assert (worst(across)["x"], worst(across)["y"]) == (0, 0)
    assert "(50.0, 50.0, " in message(across, "singular-corner")
    assert "singular-corner" not in run(0, "--exclude", "box:45,55,45,55,,").codes
    assert "singular-corner" not in run(2).codes, "A stress along the corner is not raised by it."


def test_linear_tetrahedra_do_not_hide_a_corner(fatigue):
    ran = fatigue("damage", solved("sharp-bracket_tet4_100"), *reversals())
    assert "singular-corner" in ran.codes


def test_the_edge_of_a_selection_is_no_surface(fatigue):
    run = "damage", solved("pipe_hex20_20"), *reversals()
    whole = worst(fatigue(*run))
    alone = fatigue(*run, "--include", f"ids:{whole['point']}")
    assert (worst(alone)["stress_error"], of_the_mesh(alone)) == (whole["stress_error"], [])


@pytest.mark.parametrize(
    ("damage", "words"), [(0.5, None), (0.99, "could fail"), (1.01, "could pass"), (2, None)]
)
def test_a_verdict_within_the_error_is_in_doubt_and_stands(fatigue, damage, words):
    once = worst(fatigue("damage", solved("pipe_hex20_40"), *reversals(1)))["damage"]
    ran = fatigue("damage", solved("pipe_hex20_40"), *reversals(damage / once), "-o", "r.md")
    assert ("verdict-in-doubt" in ran.codes) == bool(words)
    assert not words or words in message(ran, "verdict-in-doubt")
    assert ("damage" in ran.json["failed_by"]) == (damage > 1)
    row, *_ = Page("r.md").rows("Stress error", "Range of the damage")
    ends = list(map(float, row["Range of the damage"].split(" to ")))
    assert ends == pytest.approx(worst(ran)["damage_range"], rel=0.01)


def kirsch_plate(name, cells, file="plate.vtu", turned=UNTURNED, shift=0):
    mesh = plates.holed(name, cells)
    matrices = turned @ (100 * plates.kirsch(mesh.nodes))[:, AS_MATRIX] @ turned.T
    mesh.nodes[:] = mesh.nodes @ turned.T + shift
    return plates.export(file, mesh, matrices[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]])


@pytest.mark.parametrize("name", ["quad8", "quad9", "hexahedron20"])
@pytest.mark.parametrize(("cells", "rating"), [(3, "coarse"), (16, "resolved")])
def test_a_rating_does_not_depend_on_the_axes(fatigue, name, cells, rating):
    spot = worst(fatigue("damage", kirsch_plate(name, cells), *reversals()))
    turned = Rotation.random(random_state=cells).as_matrix()
    moved = worst(fatigue("damage", kirsch_plate(name, cells, "b.vtu", turned, 500), *reversals()))
    assert (spot["mesh"], moved["mesh"]) == (rating, rating)
    assert moved["stress_error"] == pytest.approx(spot["stress_error"], abs=2e-3)


@pytest.mark.parametrize("name", ["quad", "hexahedron"])
@pytest.mark.parametrize("cells", [12, 24, 100])
def test_the_stress_at_a_centre_is_off_by_no_more_than_is_said(fatigue, name, cells):
    mesh = plates.holed(name, cells)
    ((_, _, nodes),) = mesh.cells_by_shape()
    tensors = 100 * plates.kirsch(mesh.nodes[nodes].mean(axis=1))
    meshio.write("e.vtu", meshio.Mesh(mesh.nodes, [(name, nodes)], cell_data={"S": [tensors]}))
    spot = worst(fatigue("damage", "e.vtu", *reversals()))
    error = 1 - tensors[:, 1].max() / 300
    assert error <= spot["stress_error"] < 4 * error


def test_the_load_cases_that_make_the_range_are_the_ones_rated(fatigue):
    """The second step is noise, which no mesh resolves."""
    mesh = plates.holed("quad8", 16)
    noise = np.random.default_rng(1).normal(0, 60, (len(mesh.nodes), 6))
    exports = kirsch_plate("quad8", 16), plates.export("noise.vtu", mesh, noise)

    def rating(share):
        both = {"combine": {"pull": 1, "noise": share}}
        cases = {"pull": {"step": 1}, "noise": {"step": 2}, "up": both, "down": "zero"}
        return worst(fatigue("damage", *exports, *reversals(load_cases=cases)))["mesh"]

    assert (rating(0.001), rating(1) == "resolved") == ("resolved", False)


def test_what_cannot_be_rated_says_why(fatigue):
    bare = worst(fatigue("damage", plain_hdf5(uniaxial([100.0])), *reversals()))
    assert (bare["mesh"], bare["stress_error"]) == ("unknown", None)
    assert bare["mesh_reason"] == "there is no mesh"
    mesh = plates.block("hexahedron20", (4, 4, 4))
    inside = uniaxial(100 - 50 * np.linalg.norm(mesh.nodes - 0.5, axis=1))[0]
    ran = fatigue("damage", plates.export("e.vtu", mesh, inside), *reversals())
    assert (worst(ran)["mesh"], ran.codes) == ("unknown", [])
    assert "it lies below the surface" in message(ran, "mesh-unknown")


def test_one_linear_element_through_a_wall_is_not_called_resolved(fatigue):
    mesh = plates.block("hexahedron", (6, 6, 1), lambda places: places * [60, 60, 2])
    tensors = uniaxial(100 + 0.01 * mesh.nodes[:, 1])[0]
    spot = worst(fatigue("damage", plates.export("e.vtu", mesh, tensors), *reversals()))
    assert (spot["mesh"], "bending" in spot["mesh_reason"]) == ("unknown", True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["hexahedron", "hexahedron20", "quad8"])
@pytest.mark.parametrize("sizes", [(1, 0, 1), (0, 0, 1), (0, 0, 0)])
def test_elements_with_no_size_are_not_resolved(fatigue, name, sizes):
    mesh = plates.block(name, (3, 3, 3)[: 2 if name == "quad8" else 3])
    tensors = uniaxial(100 + 80 * mesh.nodes.sum(axis=1))[0]
    mesh.nodes[:] *= sizes
    spot = worst(fatigue("damage", plates.export("e.vtu", mesh, tensors), *reversals()))
    assert spot["mesh"] != "resolved"


def test_plane_and_spectral_rate_their_hot_spots_too(fatigue):
    limits = STRONG | {"fatigue_limit": {"normal": 200, "shear": 120}}
    run = "plane", solved("sharp-bracket_hex20_100"), *reversals(material=limits)
    assert "singular-corner" in fatigue(*run, "--criterion", "findley").codes
    sample = ROOT / "sample_data/fork.frd", "-s", ROOT / "configs/runway.yaml"
    assert {spot["mesh"] for spot in fatigue("spectral", *sample).json["hot_spots"]} == {"resolved"}


def others_models():
    """The table beside them gives the class of each."""
    table = third_party("README.md", "faults/mesh").read_text().splitlines()
    rows = [line.strip("|").split("|") for line in table if line.count("|") == 11]
    return [(row[0], row[-1]) for row in rows if "-hex" in row[0] or "-tet" in row[0]]


def test_models_that_others_solved_get_their_known_classes(fatigue):
    models = others_models()
    assert len(models) > 20
    for name, known in models:
        export, loads = (third_party(n, "faults/mesh") for n in (f"{name}.frd", "spectrum.yaml"))
        ran = fatigue("damage", export, "-s", loads)
        assert worst(ran)["mesh"] in known, name
        assert ("singular-corner" in ran.codes) == name.startswith("bracket"), name
        assert ("singular-support" in ran.codes) == name.startswith(("clamp", "point")), name
