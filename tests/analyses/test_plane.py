import json

import numpy as np
import pytest
import rainflow

from benchmarks import plane_validation
from tests.methods.plane import plain
from tests.samples import PATCH, ROOT, plain_hdf5, spectrum, text, uniaxial

F, T = 320, 200
CURVE = {"type": "basquin", "measure": "amplitude", "cycles": 2e6}
LIMITS = {"name": "steel", "ultimate_strength": 900, "fatigue_limit": {"normal": F, "shear": T}}
STEEL = LIMITS | {
    "curve": CURVE | {"stress": F, "slope": 9},
    "shear_curve": CURVE | {"stress": T, "slope": 11},
}


def material(content=STEEL, **changes):
    stated = {key: value for key, value in (content | changes).items() if value}
    return "-m", text("steel.yaml", json.dumps(stated))


def table(rows, header="sxx,sxy", name="history.csv"):
    return text(name, "\n".join([header, *(",".join(map(str, row)) for row in rows)]))


def reversed_export(*amplitudes):
    return plain_hdf5(uniaxial(amplitudes, np.negative(amplitudes)))


def in_tension(amplitude):
    return 2e6 * (amplitude / F) ** -9


def test_every_published_index_is_met_and_the_page_says_so():
    tests = plane_validation.published()
    indices = [plane_validation.error_indices(test) for test in tests]
    gaps = [
        own[key[2:]] - float(printed)
        for test, own in zip(tests, indices, strict=True)
        for key, printed in test.items()
        if key.startswith("I_") and printed
    ]
    assert (len(tests), len(gaps)) == (43, 156)
    assert np.abs(gaps).max() < 0.6
    page = (ROOT / "docs/plane-validation.md").read_text(encoding="utf-8")
    assert plane_validation.page(tests, indices) == page


def test_nominal_loads_give_a_published_test(fatigue):
    limits = {"fatigue_limit": {"normal": 410, "shear": 256}, "ultimate_strength": 795}
    loads = "--bending", 284, "--bending-mean", 284, "--torsion", 142, "--phase", 90
    names = "Matake, mcdiarmid", "--criterion", "crossland"
    found = fatigue("plane", *loads, *material(limits), "--criterion", *names).json
    indices = [each["error_index"] for each in found["criteria"]]
    assert indices == pytest.approx([10.7, -8.8, -25.5], abs=0.1)
    assert (found["criterion"], found["verdict"]) == ("matake", "fail")
    assert found["max_usage"] == pytest.approx(1.107, abs=1e-3)
    assert found["critical"]["normal"] == pytest.approx([1, 0, 0], abs=2e-2)


def test_notch_factors_divide_the_limits_or_multiply_the_stresses(fatigue):
    notched = "--bending", 100, "--torsion", 50, "--kf", 2, "--kf-torsion", 1.5
    found = fatigue("plane", *notched, *material(LIMITS), "--criterion", "gough,crossland").json
    f, t = F / 2, T / 1.5
    gough = (50 / t) ** 2 + (100 / f) ** 2 * (f / t - 1) + 100 / f * (2 - f / t)
    crossland = (np.sqrt(200**2 / 3 + 75**2) + (3 * T / F - np.sqrt(3)) * 200 / 3) / T
    assert [each["max_usage"] for each in found["criteria"]] == pytest.approx([gough, crossland])


def test_an_export_gives_usage_life_and_planes_at_every_point(fatigue, columns):
    export = reversed_export(160, 400, 0)
    ran = fatigue("plane", export, *material(), "-o", "out.csv", "--fail-above", 1.2)
    assert (ran.status, ran.json["critical_point"], ran.json["judged_by"]) == (1, 1, "usage")
    found = columns("out.csv")
    assert found["usage"] == pytest.approx([0.5, 1.25, 0])
    assert found["cycles_to_failure"] == pytest.approx([in_tension(160), in_tension(400), np.inf])
    # Findley's plane in tension has tan(2 angle) = 1/k.
    angle = np.arctan2(2 * np.sqrt(F / T - 1), 2 - F / T) / 2
    assert abs(found["nx"][:2]) == pytest.approx(np.cos(angle))
    assert abs(found["mx"][:2]) == pytest.approx(np.sin(angle))
    assert found["normal_max"][1] == pytest.approx(400 * np.cos(angle) ** 2)
    assert found["shear_amplitude"][1] == pytest.approx(200 * np.sin(2 * angle))


def test_vtk_reads_the_planes_as_vectors(fatigue):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    found = fatigue("plane", PATCH, *material(ultimate_strength=9000), "-o", "map.vtu").json
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName("map.vtu")
    reader.Update()
    data = reader.GetOutput().GetPointData()
    usage, n, m = (vtk_to_numpy(data.GetArray(k)) for k in ("usage", "normal", "shear_direction"))
    assert usage.max() == pytest.approx(found["max_usage"])
    assert n[usage.argmax()] == pytest.approx(found["critical"]["normal"])
    assert np.linalg.norm([n, m, np.cross(n, m)], axis=2) == pytest.approx(1)


def test_blocks_threads_and_units_do_not_matter(fatigue, columns, monkeypatch):
    tensors = plain.random_histories(40, 6, seed=1).transpose(2, 0, 1) / 2
    both = *material(), "--criterion", "findley,matake,dang-van"
    fatigue("plane", plain_hdf5(tensors), *both, "-o", "whole.csv", "--threads", 1)
    monkeypatch.setattr("fatigue_cli.assessment.bind.loads.TILE_POINTS", 7)
    monkeypatch.setattr("fatigue_cli.engine.blocks.MOST_BLOCK_POINTS", 16)
    fatigue("plane", plain_hdf5(tensors * 1e6), *both, "-o", "cut.csv", "--stress-unit", "Pa")
    whole, cut = columns("whole.csv"), columns("cut.csv")
    for key in ("usage", "usage_findley", "usage_matake", "usage_dang_van", "peak_stress"):
        assert cut[key] == pytest.approx(whole[key], rel=1e-6)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("sxx", [[250], [-250]]),
        ("time [s],S11 [GPa]", [[0.2, -0.25], [0, 0.25], [0.1, 0]]),
        ("point,step,sxx", [[7, 1, 250], [7, 2, -250]]),
        ("point,step,sxx", [[7, 1, 250], [8, 1, 0], [7, 2, -250], [8, 2, 10]]),
    ],
)
def test_a_table_is_a_cycle(fatigue, header, rows):
    found = fatigue("plane", table(rows, header), *material(), "--repeats", 1e6).json
    assert (found["judged_by"], found["critical_point"]) == ("damage", 7 * ("point" in header))
    assert found["max_usage"] == pytest.approx(250 / F)
    assert found["max_damage"] == pytest.approx(1e6 / in_tension(250))


def test_rows_of_one_named_step_are_points_and_an_unread_column_is_told_of(fatigue):
    found = fatigue("plane", table([[1, 250], [1, -250]], "step,sxx"), *material()).json
    assert (found["points"], found["life"]["infinite"]) == (2, True)
    assert (
        "torque went unread" in fatigue("plane", table([[9, 1]] * 2, "sxx,torque"), *material()).err
    )


def test_carpinteris_life_is_where_its_own_stresses_meet_the_curves(fatigue):
    loads = "--bending", 280, "--bending-mean", 90, "--torsion", 170, "--phase", 60
    here = fatigue("plane", *loads, *material(), "--criterion", "carpinteri").json["critical"]
    share = here["cycles_to_failure"] / 2e6
    f, t = F * share ** (-1 / 9), T * share ** (-1 / 11)
    normal = here["normal_amplitude"] + f * here["normal_mean"] / 900
    assert np.hypot(normal, f / t * here["shear_amplitude"]) == pytest.approx(f)


def test_a_long_table_is_counted(fatigue):
    signal = np.random.default_rng(0).normal(0, 60, 50_000).round(3)
    signal[[0, -1]] = 400
    rows = np.column_stack([np.arange(len(signal)), 0 * signal, signal])
    asked = "--method", "variance,chord,crossland", "--curve", "shear"
    found = fatigue("plane", table(rows, "step,sxx,sxy"), *material(curve=None), *asked).json
    expected = sum(n * (span / 2 / T) ** 11 for span, n in rainflow.count_cycles(signal)) / 2e6
    assert [each["max_damage"] for each in found["methods"]] == pytest.approx([expected] * 3)


def test_a_life_warns_of_the_cycles_that_it_leaves_out(fatigue):
    once, twice = [[300, 0], [-300, 0]], [[300, 0], [-300, 0], [250, 0], [-250, 0]]
    assert fatigue("plane", table(once), *material(yield_strength=700)).json["warnings"] == []
    assert "--method variance" in fatigue("plane", table(twice), *material()).err


CASES = {
    "unit": {"step": 1},
    **{k: {"combine": {"unit": v}} for k, v in zip("abcd", (3, -3, 2, -2), strict=True)},
}
CYCLES = [{"between": ["c", "d"], "count": 5e6}, {"between": ["a", "b"], "count": 100}]


@pytest.mark.parametrize(
    "asked", [(), ("--method", "all"), ("--criterion", "findley,matake,mwcm")], ids=str
)
def test_a_spectrum_of_cycles_is_a_miner_sum(fatigue, asked):
    loads = spectrum(material=STEEL, load_cases=CASES, cycles=CYCLES, life={"blocks": 4}, kf=1.25)
    found = fatigue("plane", plain_hdf5(uniaxial([10, 100])), "-s", loads, *asked).json
    expected = 4 * (5e6 / in_tension(250) + 100 / in_tension(375))
    for each in found.get("criteria") or found["methods"]:
        assert each["max_damage"] == pytest.approx(expected, rel=1e-5)
    assert (found["critical_point"], found["verdict"]) == (1, "fail")
    assert found["life"]["blocks"] == pytest.approx(4 / expected, rel=1e-5)


def test_sequences_and_histories_are_counted_or_judged_whole(fatigue):
    table([[3], [-2], [2], [-3]], "F", "loads.csv")
    events = {
        "sequences": [{"steps": ["a", "d", "c", "b"], "count": 10}],
        "histories": [{"file": "loads.csv", "channels": {"F": "unit"}, "count": 30}],
    }
    loads = "-s", spectrum(material=STEEL, load_cases=CASES, cycles=None, **events)
    found = fatigue("plane", plain_hdf5(uniaxial([100])), *loads, "--explain", 0).json
    once = 1 / in_tension(300) + 1 / in_tension(200)
    damages = [each["damage"] for each in found["explain"]["events"]]
    assert damages == pytest.approx([10 * once, 30 * once], rel=1e-5)
    assert found["critical"]["governing_event"] == 2
    judged = fatigue(
        "plane", "export.h5", *loads, "--criterion", "mwcm", "--amplitude", "chord"
    ).json
    assert "max_damage" not in judged
    assert judged["max_usage"] == pytest.approx((150 + T - F / 2) / T)


def test_each_region_has_its_own_material_and_factors(fatigue, columns):
    weak = LIMITS | {"name": "weak", "fatigue_limit": {"normal": 160, "shear": 100}}
    regions = [
        {"name": "lug", "where": "ids:1", "material": weak},
        {"name": "rough", "where": "ids:2", "surface_factor": 0.8},
    ]
    loads = spectrum(material=LIMITS, regions=regions)
    asked = "-s", loads, "--criterion", "findley", "-o", "out.csv"
    found = fatigue("plane", reversed_export(192, 192, 192), *asked).json
    assert columns("out.csv")["usage"] == pytest.approx([0.6, 1.2, 0.75])
    assert [each["verdict"] for each in found["regions"]] == ["fail", "pass", "pass"]
    assert found["material"] == "weak"


@pytest.mark.parametrize("order", [1, -1])
def test_a_node_between_two_regions_counts_for_the_worse(fatigue, columns, order):
    nodes = [
        f"{4 * x + k + 1},{x},{yz}"
        for x in range(3)
        for k, yz in enumerate(("0,0", "1,0", "1,1", "0,1"))
    ]
    cubes = "*ELEMENT,TYPE=C3D8", "1,1,2,3,4,5,6,7,8", "2,5,6,7,8,9,10,11,12"
    mesh = text("bar.inp", "\n".join(["*NODE", *nodes, *cubes]))
    rows = [(step, node, s) for step, s in ((1, 128), (2, -128)) for node in range(1, 13)]
    sides = [{"where": "elements:1", "surface_factor": 0.5}, {"where": "elements:2", "kf": 1.25}]
    asked = "-s", spectrum(material=LIMITS, regions=sides[::order]), "--criterion", "crossland"
    fatigue("plane", table(rows, "step,node,sxx"), "--mesh", mesh, *asked, "-o", "out.csv")
    assert columns("out.csv")["usage"] == pytest.approx([0.8] * 8 + [0.5] * 4)


def test_explain_gives_the_path_and_every_plane(fatigue):
    history = plain.bending_torsion(200, 80, 60, sigma_mean=50, steps=10)[0]
    asked = "--criterion", "findley,crossland", "--explain", 0
    found = fatigue("plane", table(history[[0, 3]].T), *material(LIMITS), *asked).json["explain"]
    plane, path, planes = found["criteria"][0], found["shear_path"], found["planes"]
    traction = plain.matrices(history) @ plane["normal"]
    assert path["along"] == pytest.approx(traction @ plane["shear_direction"], abs=1e-3)
    assert path["normal"] == pytest.approx(traction @ plane["normal"], abs=1e-3)
    values = np.array(planes["values"])
    assert 0.99 * plane["usage"] < values.max() <= 1.0001 * plane["usage"]
    assert values[round(plane["theta"] / 5), round(plane["phi"] / 5)] > 0.98 * plane["usage"]


def test_a_stored_result_gives_the_same_report(fatigue):
    asked = "--criterion", "findley,crossland", "-o", "out.h5"
    found = fatigue("plane", reversed_export(100, 330), *material(), *asked).json
    stored = fatigue("report", "out.h5", "-o", "out.md").json
    assert {key: stored[key] for key in found if key != "outputs"} | {
        "outputs": ["out.h5"]
    } == found
    shown = fatigue("report", "out.h5", "--format", "table").out
    assert all(word in shown for word in ("FAIL", "1.03", "Findley", "Crossland"))
    rows = fatigue("report", "out.h5", "--format", "csv").out.splitlines()
    assert [row.split(",")[0] for row in rows] == ["name", "findley", "crossland"]


def test_a_static_failure_fails_any_gate(fatigue):
    ran = fatigue("plane", table([[950, 0], [940, 0]]), *material(), "--fail-above", 100)
    assert (ran.status, ran.json["verdict"], ran.json["life"]["cycles"]) == (1, "fail", 0)


@pytest.mark.parametrize("asked", ["--criterion", "--method"])
@pytest.mark.parametrize("rows", [[[0, 0, 0]], [[90, 0, 0]] * 3, [[50] * 3, [-50] * 3]], ids=str)
def test_zero_static_and_hydrostatic_tables_pass(fatigue, rows, asked):
    found = fatigue("plane", table(rows, "sxx,syy,szz"), *material(), asked, "all").json
    assert found["verdict"] == "pass"
    assert found["life"]["infinite"] or np.ptp(rows, axis=0).any()


def test_all_leaves_out_what_the_material_cannot_serve(fatigue):
    limits = material(LIMITS, fatigue_limit={"normal": F, "shear": 170})
    ran = fatigue("plane", reversed_export(100), *limits, "--criterion", "all")
    names = [each["name"] for each in ran.json["criteria"]]
    assert names == ["mcdiarmid", "matake", "mwcm", "findley", "dang-van", "carpinteri", "qylafku"]
    assert "crossland is left out" in ran.err


@pytest.mark.parametrize(
    ("changes", "asked", "words"),
    [
        ({"fatigue_limit": {"normal": F, "shear": 150}}, [], ["t/f", "0.469", "k is negative"]),
        ({"fatigue_limit": {"normal": F, "shear": F}}, [], ["t/f", "0.5 to 0.99"]),
        ({"fatigue_limit": {"normal": F, "shear": 170}}, ["--criterion", "crossland"], ["0.577"]),
        ({"fatigue_limit": {"normal": F}}, [], ["fatigue_limit.shear", "Findley"]),
        ({"fatigue_limit": {"normal": 3e8, "shear": 2e8}}, [], ["unit: Pa"]),
        ({"ultimate_strength": None}, ["--criterion", "carpinteri"], ["ultimate_strength"]),
        ({"shear_curve": None}, ["--method", "variance"], ["shear_curve"]),
        ({"shear_curve": None}, ["--repeats", 10], ["shear_curve"]),
        ({"curve": None}, ["--method", "chord"], ["no curve", "--curve shear"]),
        ({"curve": STEEL["curve"] | {"ratio": 0}}, ["--method", "exact"], ["R = -1"]),
        ({"curve": STEEL["curve"] | {"stress": 500}}, ["--method", "exact"], ["t/f", "0.400"]),
        ({}, ["--criterion", "findly"], ['"findley"']),
        ({}, ["--criterion", "gough"], ["bending with torsion"]),
        ({}, ["--criterion", "crossland", "--repeats", 5], ["no finite life"]),
        ({}, ["--criterion", "mwcm", "--method", "variance"], ["--curve"]),
        ({}, ["--bending", 100], ["takes the place of exports"]),
        ({}, ["--kf", 0.5], ["--kf"]),
        ({}, ["--survival", 0.99], ["survival"]),
        ({}, ["--explain", 9], ["point 9"]),
        ({}, ["--stress-unit", "GPa"], ["point 0", "in Pa?", "GPa"]),
    ],
)
def test_refusals_say_why(fatigue, changes, asked, words):
    export = table([[100, 50, 0], [0, 0, 40]], "sxx,syy,sxy")
    assert fatigue("plane", export, *material(**changes), *asked).refused(*words)


def test_a_nan_and_a_residual_stress_are_refused(fatigue):
    assert fatigue("plane", reversed_export(1, np.nan), *material()).refused("point 1", "NaN")
    loads = spectrum(material=STEEL, residual_stress=-50)
    assert fatigue("plane", reversed_export(100), "-s", loads).refused("residual_stress")
