import json
from itertools import product
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from fatigue_cli.formats.result_file import read_result
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.cycle_damage import amplitude_at_mean
from fatigue_cli.report.kinds.damage.in_full import resistance_of
from tests.samples import plain_hdf5, spectrum, text, uniaxial


def material(name, strength):
    curve = {
        "type": "basquin",
        "measure": "amplitude",
        "stress": strength,
        "cycles": 1e6,
        "slope": 4,
    }
    return {
        "name": name,
        "yield_strength": 4 * strength,
        "ultimate_strength": 5 * strength,
        "curve": curve,
    }


ALLOY, STEEL = material("alloy", 100), material("steel", 300)
PEAKS = np.array([200.0, 900, 150, 600, 100])
AXLE = {"name": "axle", "where": ["ids:1", "ids:3"], "material": STEEL}


def damage(amplitude, strength):
    return 1000 / 1e6 * (amplitude / strength) ** 4


def run(fatigue, *regions, flags=(), **changes):
    loads = spectrum(**{"material": ALLOY, "regions": list(regions)} | changes)
    return fatigue(
        "damage", plain_hdf5(uniaxial(PEAKS, -PEAKS)), "-s", loads, "-o", "d.csv", *flags
    )


def test_each_point_has_the_material_and_factors_of_its_regions(fatigue, columns):
    text("steel.yaml", json.dumps(STEEL))
    thread = {"where": "ids:2", "kf": 2, "surface_factor": 0.5}
    flags = "--explain", 3, "--surface-factor", 0.9
    found = run(fatigue, AXLE | {"material": "steel.yaml"}, thread, flags=flags).json
    expected = damage(PEAKS * [1, 1, 2, 1, 1], np.array([90, 270, 50, 270, 90]))
    np.testing.assert_allclose(columns("d.csv")["damage"], expected)
    keys = ("name", "material", "points", "max_damage", "critical_point", "verdict")
    assert [tuple(region[key] for key in keys) for region in found["regions"]] == [
        ("axle", "steel", 2, pytest.approx(expected[1]), 1, "pass"),
        ("ids:2", "alloy", 1, pytest.approx(expected[2]), 2, "fail"),
        ("elsewhere", "alloy", 2, pytest.approx(expected[0]), 0, "pass"),
    ]
    assert [spot["material"] for spot in found["hot_spots"][:2]] == ["alloy", "steel"]
    assert (found["explain"]["material"], found["static_failures"]) == ("steel", 0)
    assert found["explain"]["damage"] == pytest.approx(expected[3])


def test_regions_of_one_material_may_overlap_and_add_their_factors(fatigue, columns):
    whole = {"where": "ids:0-4", "material": STEEL, "surface_factor": 0.8}
    run(fatigue, whole, AXLE | {"kf": 1.2}, material=None)
    np.testing.assert_allclose(columns("d.csv")["damage"], damage(PEAKS * [1, 1.2, 1, 1.2, 1], 240))


@pytest.mark.parametrize(
    ("regions", "changes", "words"),
    [
        (
            [AXLE, {"where": "ids:3-4"}],
            {},
            ['"axle" and "ids:3-4" differ in material', "1 point (3)"],
        ),
        ([{"where": "ids:1-2", "kf": 2}, {"where": "ids:2", "kf": 3}], {}, ["differ in kf"]),
        ([AXLE], {"material": None}, ["no material for 3 points (0, 2, 4)"]),
        ([AXLE, {"where": "ids:0"}], {"material": None}, ['no material for region "ids:0"']),
        ([AXLE | {"where": "ids:77"}], {}, ["line", "ids:77", "no point"]),
        ([AXLE, AXLE], {}, ['two regions are called "axle"']),
        ([AXLE | {"material": {"name": "bare"}}], {}, ['"bare" has no curve']),
        ([{"name": "axle"}], {}, ['"where" is missing', "set:AXLE"]),
    ],
)
def test_a_point_with_two_materials_or_none_is_refused(fatigue, regions, changes, words):
    assert run(fatigue, *regions, **changes).refused("spectrum.yaml", *words)


def test_a_region_that_is_left_out_is_told_of(fatigue):
    found = run(fatigue, AXLE, flags=("--exclude", "ids:1,3")).json
    assert [region["name"] for region in found["regions"]] == ["elsewhere"]
    assert (found["left_out"][0]["count"], '"axle"' in found["warnings"][0]) == (2, True)


def test_reports_have_a_case_for_each_region_and_the_curve_of_the_worst_point(fatigue):
    run(fatigue, AXLE, flags=("-o", "r.xml", "-o", "r.md"))
    names = [case.get("name") for case in ElementTree.parse("r.xml").iter("testcase")]
    assert {"region axle", "region elsewhere"} <= set(names)
    assert "(Seq/300 MPa)" in Path("r.md").read_text(encoding="utf-8")


def test_the_diagrams_get_the_curve_that_gave_the_worst_points_life(fatigue):
    axle = AXLE | {"kf": 1.2, "surface_factor": 0.8, "residual_stress": 50}
    run(fatigue, axle, flags=("-o", "r.h5"))
    with Sources() as sources:
        result = read_result(sources.open("r.h5"), sources)
        (cycle,) = result.details["hand_checks"][0]["cycles"]
        drawn = amplitude_at_mean(cycle["cycles_to_failure"], cycle["mean"], resistance_of(result))
    assert (drawn, cycle["mean"]) == pytest.approx((1.2 * 900, 50))


def bar(fatigue, *regions, flags=()):
    """Two cubes in a row. Nodes 5 to 8 are on the face between them."""
    nodes = [(x, *corner) for x, corner in product(range(3), ((0, 0), (1, 0), (1, 1), (0, 1)))]
    deck = ["*NODE", *(f"{n},{x},{y},{z}" for n, (x, y, z) in enumerate(nodes, 1))]
    deck += ["*ELEMENT,TYPE=C3D8,ELSET=LEFT", "1,1,2,3,4,5,6,7,8"]
    deck += ["*ELEMENT,TYPE=C3D8,ELSET=RIGHT", "2,5,6,7,8,9,10,11,12"]
    rows = [f"{step},{n},{s}" for step, s in ((1, 200), (2, -200)) for n in range(1, 13)]
    export, mesh = (
        text("s.csv", "\n".join(["step,node,sxx", *rows])),
        text("m.inp", "\n".join(deck)),
    )
    loads = spectrum(material=STEEL, regions=list(regions))
    return fatigue("damage", export, "--mesh", mesh, "-s", loads, "-o", "d.csv", *flags)


LEFT, RIGHT = {"where": "set:LEFT", "material": ALLOY}, {"where": "set:RIGHT", "material": STEEL}


@pytest.mark.parametrize("regions", [(LEFT, RIGHT), (RIGHT, LEFT), (LEFT,)])
def test_nodes_between_sets_of_elements_take_the_worse_side(fatigue, columns, regions):
    found = bar(fatigue, *regions, flags=("--explain", 6, "--load-factor")).json
    table, strengths = columns("d.csv"), np.repeat([100, 100, 300], 4)
    np.testing.assert_allclose(table["damage"], damage(200, strengths))
    np.testing.assert_allclose(table["load_factor"], 5 * strengths / 200, rtol=1e-5)
    assert (found["explain"]["material"], "meet at 4 nodes" in str(found["notes"])) == (
        "alloy",
        True,
    )
    assert {each["material"]: each["points"] for each in found["regions"]} == {
        "alloy": 8,
        "steel": 4,
    }


def test_sets_of_elements_that_overlap_are_refused(fatigue):
    assert bar(fatigue, LEFT, RIGHT | {"where": "elements:1-2"}).refused("differ in material")


def test_a_point_within_an_element_is_named_in_full(fatigue):
    peaks = {(7, 1): 100, (7, 2): 150, (8, 2): 120}
    rows = [f"{k + 1},{e},{n},{s * (-1) ** k}" for k in (0, 1) for (e, n), s in peaks.items()]
    command = "damage", text("s.csv", "\n".join(["step,element,node,sxx", *rows])), "-s", spectrum()
    found = fatigue(*command, "--explain", 7).json
    assert (found["critical_point"], found["critical_place"]["place"]) == (7, "7:2")
    assert found["explain"]["place"] == "7:2"
    one = fatigue(*command, "--explain", "7:1").json["explain"]
    assert one["cycles"][0]["maximum"] == pytest.approx(100)
