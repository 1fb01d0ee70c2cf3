"""The structural hot-spot stress, on fields with a known answer and on a solved tee."""

from itertools import permutations
from math import gamma
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fatigue_cli.model.mesh import Mesh
from tests.plates import block, export, holed
from tests.samples import ROOT
from tests.welds import PARENT, reversed_ranges, saved, weld

CORRODING = weld("dnv", "D", environment="free")
STIFF = PARENT | {"curve": PARENT["curve"] | {"stress": 400}}
RULES = {
    "a-linear": 196,
    "a-quadratic": 200,
    "a-coarse": 192.5,
    "b-fine": 200,
    "b-coarse": 192.5,
    "dnv-a": 192.5,
    "dnv-b": 193.2,
}


def along(directions, distance):
    """200 - 6x + 0.1x² along each direction, as tensors."""
    x, y, z = np.broadcast_to(directions, (len(distance), 3)).T
    size = 200 - 6 * distance + 0.1 * distance**2
    return size[:, None] * np.stack([x * x, y * y, z * z, x * y, y * z, x * z], axis=1)


def run(fatigue, mesh, tensors, toe, *options, rule="a-linear", plate="box:,,,,,", **more):
    where = "ids:" + ",".join(map(str, np.flatnonzero(toe)))
    toe = {"thickness": 10, "plate": plate, "rule": rule, **more}
    region = {"name": "toe", "where": where, "toe": toe, "material": CORRODING}
    duty = reversed_ranges(STIFF, [1], [1e4], regions=[region])
    return fatigue("damage", export("plate.vtu", mesh, tensors), "-s", duty, *options)


def shell(cells=12, length=30):
    mesh = block("quad8", (cells, 4), lambda places: places * [length, 20, 0])
    return mesh, along([1, 0, 0], mesh.nodes[:, 0]), mesh.nodes[:, 0] == 0


def hot_spot(ran):
    (found,) = ran.json["welds"]
    assert found["damage"] == pytest.approx(
        1e4 * found["toe"]["hot_spot_range"] ** 3 / 10**11.687, 1e-4
    )
    return found["toe"]["hot_spot_range"]


@pytest.mark.parametrize("rule", RULES)
def test_each_rule(fatigue, rule):
    ran = run(fatigue, *shell(), rule=rule, axes="global")
    assert hot_spot(ran) == pytest.approx(RULES[rule], rel=1e-5)
    assert "coarse-mesh" not in ran.codes


@pytest.mark.parametrize("seed", range(3))
def test_a_plate_at_any_angle(fatigue, seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    mesh = block("quad8", (12, 4), lambda places: (places * [30, 20, 0]) @ turn + 50)
    distance = (mesh.nodes - 50) @ turn[0]
    ran = run(fatigue, mesh, along(turn[0], distance), distance < 1e-6, axes="global")
    assert hot_spot(ran) == pytest.approx(196, rel=1e-4)
    assert ran.json["welds"][0]["toe"]["direction"] == pytest.approx(turn[0], abs=1e-5)


def test_the_path_follows_a_tube(fatigue):
    def bent(places):
        angle = 1.2 * places[:, 0]
        return np.stack([25 * np.sin(angle), 20 * places[:, 1], 25 * np.cos(angle)], axis=1)

    mesh = block("quad8", (12, 4), bent)
    angle = np.arctan2(mesh.nodes[:, 0], mesh.nodes[:, 2])
    tangents = np.stack([np.cos(angle), 0 * angle, -np.sin(angle)], axis=1)
    ran = run(fatigue, mesh, along(tangents, 25 * angle), angle == 0, axes="global")
    assert hot_spot(ran) == pytest.approx(196, rel=3e-3)


def test_the_surface_of_a_solid(fatigue):
    mesh = block("hexahedron20", (16, 2, 2), lambda places: places * [40, 20, 10] - [10, 0, 10])
    x, _, z = mesh.nodes.T
    tensors = along([1, 0, 0], x) * (1 + z / 5)[:, None]
    ran = run(fatigue, mesh, tensors, (x == 0) & (z == 0), plate="box:0,,,,,")
    assert hot_spot(ran) == pytest.approx(196, rel=1e-5)


def test_long_elements_are_warned_of(fatigue):
    assert "coarse-mesh" in run(fatigue, *shell(cells=4), axes="global").codes


def test_a_plate_too_short_for_the_rule_gives_no_number(fatigue):
    assert run(fatigue, *shell(length=8), axes="global").refused("plate")


def test_a_toe_is_read_from_points_that_are_not_judged(fatigue):
    ran = run(fatigue, *shell(), "--include", "box:0,0,,,,", axes="global")
    assert hot_spot(ran) == pytest.approx(196, rel=1e-5)


def test_the_tee_converges_while_its_raw_peak_does_not(fatigue):
    meshes = ("tests/data/tee-2mm.frd", "sample_data/tee.frd", "tests/data/tee-0.5mm.frd")
    duty = ("-s", ROOT / "configs/welded-tee.yaml", "--exclude", "box:,-90,,,,")
    runs = [fatigue("damage", ROOT / mesh, *duty) for mesh in meshes]
    toes = [one["toe"] for ran in runs for one in ran.json["welds"] if one.get("toe")]
    hot_spots, raw = np.transpose([(t["hot_spot_range"], t["path_ranges"][0]) for t in toes])
    assert np.ptp(hot_spots) < 0.05 * hot_spots.min()
    assert (raw[1:] > 1.1 * raw[:-1]).all()
    assert [ran.codes for ran in runs] == [[]] * 3
    fatigue("damage", ROOT / meshes[0], *duty, "-o", "tee.html")
    assert "EN 1993-1-9:2005, detail category 100" in Path("tee.html").read_text()


def test_quadratic_tetrahedra(fatigue):
    grid = np.indices((13, 3, 2)).reshape(3, -1).T
    origins, unit = grid[(grid < [12, 2, 1]).all(axis=1)], np.eye(3, dtype=int)
    walks = np.array([np.cumsum([[0, 0, 0], *order], axis=0) for order in permutations(unit)])
    corners = (origins[:, None, None] + walks).reshape(-1, 4, 3)
    is_inside_out = np.linalg.det(corners[:, 1:] - corners[:, :1]) < 0
    corners[is_inside_out] = corners[is_inside_out][:, [1, 0, 2, 3]]
    ends = [0, 1, 2, 3, 0, 1, 2, 0, 1, 2], [0, 1, 2, 3, 1, 2, 0, 3, 3, 3]
    doubled = (corners[:, ends[0]] + corners[:, ends[1]]).reshape(-1, 3)
    nodes, cells = np.unique(doubled, axis=0, return_inverse=True)
    nodes = nodes * [1.5, 5, 5] - [6, 0, 10]
    mesh = Mesh(nodes, cells.ravel(), 10 * np.arange(len(corners) + 1), np.full(len(corners), 24))
    x, _, z = nodes.T
    ran = run(fatigue, mesh, along([1, 0, 0], x), (x == 0) & (z == 0), plate="box:0,,,,,")
    assert hot_spot(ran) == pytest.approx(196, rel=1e-5)


def test_a_toe_that_is_curved(fatigue):
    mesh = holed("quad8", 16, radius=30, outer=50)
    radius = np.linalg.norm(mesh.nodes, axis=1)
    tensors = along(mesh.nodes / radius[:, None], radius - 30)
    ran = run(fatigue, mesh, tensors, radius < 30.001, axes="global")
    assert hot_spot(ran) == pytest.approx(196, rel=2e-3)


def test_a_random_load_at_a_toe(fatigue):
    mesh, tensors, _ = shell()
    Path("psd.csv").write_text("frequency,pull\n99.9,0.05\n100.1,0.05\n")
    toe = {"thickness": 10, "plate": "box:,,,,,", "axes": "global"}
    duty = {
        "material": STIFF,
        "regions": [{"name": "toe", "where": "box:0,0,,,,", "toe": toe, "material": CORRODING}],
        "duration": 1000,
        "psd": "psd.csv",
        "loads": {"pull": {"step": 1}},
    }
    plate = export("plate.vtu", mesh, tensors)
    ran = fatigue("spectral", plate, "-s", saved("duty.yaml", duty), "-o", "page.html")
    expected = 1e5 * (2 * np.sqrt(2) * 19.6) ** 3 * gamma(2.5) / 10**11.687
    assert ran.json["max_damage"] == pytest.approx(expected, rel=2e-3)
    assert "Extrapolation to the toe" in Path("page.html").read_text()


def test_the_worse_face_of_a_shell_counts(fatigue):
    mesh, tensors, toe = shell()
    assert "one-face" in run(fatigue, mesh, tensors, toe, axes="global").codes
    rows = [
        f"{node},{layer},{share * stress}"
        for layer, share in (("top", 0.5), ("bottom", -1))
        for node, stress in enumerate(tensors[:, 0], 1)
    ]
    Path("faces.csv").write_text("\n".join(["node,layer,sxx", *rows]) + "\n")
    deck = ["*Node", *(f"{k},{x},{y},{z}" for k, (x, y, z) in enumerate(mesh.nodes, 1))]
    deck.append("*Element, type=S8R")
    for k, nodes in enumerate(mesh.connectivity.reshape(-1, 8), 1):
        deck.append(",".join(map(str, [k, *nodes + 1])))
    Path("plate.inp").write_text("\n".join(deck) + "\n")
    at_toe = {"thickness": 10, "plate": "box:,,,,,", "axes": "global"}
    region = {"name": "toe", "where": "box:0,0,,,,", "toe": at_toe, "material": CORRODING}
    duty = reversed_ranges(STIFF, [1], [1e4], regions=[region])
    ran = fatigue("damage", "faces.csv", "--mesh", "plate.inp", "-s", duty)
    assert hot_spot(ran) == pytest.approx(196, rel=1e-5)
    assert "one-face" not in ran.codes


def test_the_stress_along_a_weld_is_warned_of(fatigue):
    mesh, tensors, _ = shell()
    toe = {"thickness": 10, "plate": "box:,,,,,", "axes": "global"}
    region = {"name": "toe", "where": "box:0,0,,,,", "toe": toe, "material": weld(detail=100)}
    duty = reversed_ranges(STIFF, [1], [2e5], regions=[region])
    across, lengthwise = tensors, tensors[:, [1, 0, 2, 3, 4, 5]]
    assert "weld-along" not in fatigue("damage", export("a.vtu", mesh, across), "-s", duty).codes
    assert "weld-along" in fatigue("damage", export("b.vtu", mesh, lengthwise), "-s", duty).codes


def test_a_toe_around_a_corner_takes_its_worse_side(fatigue):
    mesh = block("quad8", (16, 16), lambda places: places * [40, 40, 0] - [20, 20, 0])
    x, y, _ = mesh.nodes.T
    tensors = 0.5 * along([1, 0, 0], x) + along([0, 1, 0], y)
    toe = np.maximum(x, y) == 0
    plate = ["box:0,,,,,", "box:,,0,,,"]
    corner = ("--include", "box:0,0,0,0,,")
    ran = run(fatigue, mesh, tensors, toe, *corner, plate=plate, axes="global")
    assert hot_spot(ran) == pytest.approx(196, rel=1e-5)
