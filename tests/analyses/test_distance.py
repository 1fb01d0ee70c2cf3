"""Stress at a distance, on Kirsch's hole of radius 1 under a remote stress of 100 MPa."""

import json
from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest
import yaml
from scipy.integrate import dblquad, quad
from scipy.optimize import brentq

from fatigue_cli.methods.distance.strain_energy import of_equal_energy
from tests import plates
from tests.samples import FORK, ROOT, plain_hdf5, spectrum, text, uniaxial

L, REMOTE, NU = 0.2, 100, 0.3
CURVE = {"type": "basquin", "measure": "amplitude", "stress": 200, "cycles": 1e6, "slope": 8}
METAL = {
    "ultimate_strength": 900,
    "yield_strength": 800,
    "poisson_ratio": NU,
    "curve": CURVE,
    "shear_curve": CURVE | {"stress": 120},
    "fatigue_limit": {"normal": 200, "shear": 120},
    "critical_distance": L,
}
CUTS = ("--symmetry", "x=0", "--symmetry", "y=0")


def ligament(depth):
    return REMOTE * (1 + 0.5 / (1 + depth) ** 2 + 1.5 / (1 + depth) ** 4)


def over_the_area(value, radius, within_the_hole):
    """The mean over the half disc at the root, or over all of the disc that is metal."""

    def at(angle, distance):
        place = np.array([1 + distance * np.cos(angle), distance * np.sin(angle)])
        return distance * value(REMOTE * plates.kirsch(place))

    def widest(distance):
        return np.arccos(-distance / 2) if within_the_hole else np.pi / 2

    return dblquad(at, 0, radius, 0, widest)[0] / quad(lambda r: r * widest(r), 0, radius)[0]


def twice_e_times_energy(s):
    return s[0] ** 2 + s[1] ** 2 - 2 * NU * s[0] * s[1] + 2 * (1 + NU) * s[3] ** 2


EXACT = {
    "point": lambda: ligament(L / 2),
    "line": lambda: quad(ligament, 0, 2 * L)[0] / (2 * L),
    "area": lambda: over_the_area(lambda s: s[1], L, False),
    "energy": lambda: over_the_area(twice_e_times_energy, 0.845 * L, True) ** 0.5,
}


def plate(name="quad8", cells=24, turn=90, **more):
    mesh = plates.holed(name, cells, turn, **more)
    return plates.export("plate.vtu", mesh, REMOTE * plates.kirsch(mesh.nodes))


def reversed_load(**material):
    cases = {"a": {"step": 1}, "b": {"combine": {"a": -1}}}
    metal = {key: value for key, value in (METAL | material).items() if value}
    return "-s", spectrum(material=metal, load_cases=cases)


def amplitude(summary):
    """From the damage of 1000 cycles, so that it is what the analysis really used."""
    return 200 * (summary["max_damage"] / 1000 * 1e6) ** (1 / 8)


def bar(profile, counts=(60, 2), shear=None):
    """Ten millimetres deep along x, with a stress that depends on the depth alone."""
    mesh = plates.block("quad8", counts, lambda places: places * [10, 40, 0])
    tensors = np.zeros((len(mesh.nodes), 6))
    tensors[:, 1] = profile(mesh.nodes[:, 0])
    tensors[:, 4] = shear(mesh.nodes[:, 0]) if shear else 0
    return plates.export("bar.vtu", mesh, tensors), "--include", "box:0,0,19,21,,"


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("cell", ["quad", "quad8"])
def test_each_method_converges_to_kirschs_closed_form(fatigue, method, cell):
    exact, errors = EXACT[method](), []
    for cells in (6, 48):
        ran = fatigue("damage", plate(cell, cells), *reversed_load(), "--distance", method, *CUTS)
        errors.append(abs(amplitude(ran.json) / exact - 1))
        assert ("too coarse" in ran.err) == (cells == 6)
        assert ran.json["hot_spots"][0]["x"] == 1
    assert errors[1] < errors[0] / 5
    assert errors[1] < (5e-3 if cell == "quad" else 1e-3)


@pytest.mark.parametrize("method", EXACT)
def test_a_turned_solid_with_no_cuts_gives_the_same(fatigue, method):
    mesh = plates.holed("hexahedron20", 12, 180, outer=3)
    axes = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
    tensors = (
        axes @ (REMOTE * plates.kirsch(mesh.nodes))[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]] @ axes.T
    )
    moved = replace(mesh, nodes=mesh.nodes @ axes.T + 50)
    name = plates.export("solid.vtu", moved, tensors[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]])
    ran = fatigue(
        "damage", name, *reversed_load(), "--distance", method, "--distance-at", "hot-spots"
    )
    assert amplitude(ran.json) == pytest.approx(EXACT[method](), rel=3e-3)
    assert ran.json["distance"]["paths"][0]["direction"] == pytest.approx(axes[:, 0], abs=1e-3)


def test_a_side_face_or_an_undeclared_cut_is_told_from_the_notch(fatigue):
    ran = fatigue("damage", plate(), *reversed_load(), "--distance", "line")
    assert EXACT["line"]() < amplitude(ran.json) < 3 * REMOTE
    assert "side face or a cut" in ran.err
    ran = fatigue(
        "damage", plate(), *reversed_load(), "--distance", "line", "--distance-at", "hot-spots"
    )
    assert amplitude(ran.json) == pytest.approx(EXACT["line"](), rel=1e-3)
    assert ran.json["warnings"] == []


def test_plane_judges_the_same_stress_and_selection_does_not_cut_the_body(fatigue, columns):
    flags = "--distance", "line", *CUTS, "--include", "box:0.99,1.01,0,0.01,,", "-o", "a.csv"
    summary = fatigue("plane", plate(), *reversed_load(), "--criterion", "matake", *flags).json
    assert summary["points"] == 1
    assert columns("a.csv")["effective_range"] == pytest.approx(2 * EXACT["line"](), rel=1e-3)
    across = quad(lambda x: REMOTE * plates.kirsch(np.array([1 + x, 0]))[0], 0, 2 * L)[0] / (2 * L)
    assert across > 0  # So the largest shear is on a plane that leans out of the plate.
    assert summary["max_usage"] == pytest.approx(EXACT["line"]() / 200, rel=1e-3)


def test_a_region_has_its_own_distance_and_el_haddad_gives_one(fatigue):
    threshold = 400 * np.sqrt(np.pi * 0.5e-3)
    own = {key: value for key, value in METAL.items() if key != "critical_distance"}
    regions = [{"where": "box:0.9,,,0.5,,", "material": own | {"crack_threshold": threshold}}]
    cases = {"a": {"step": 1}, "b": {"combine": {"a": -1}}}
    name = spectrum(material=METAL, load_cases=cases, regions=regions)
    for command, more in (("damage", ()), ("plane", ("--method", "variance"))):
        flags = "--distance", "point", *CUTS, "--explain", 0, *more
        summary = fatigue(command, plate(), "-s", name, *flags).json
        root = next(path for path in summary["distance"]["paths"] if path["point"] == 0)
        assert root["critical_distance"] == pytest.approx(0.5)
        assert root["effective_range"] == pytest.approx(2 * ligament(0.25), rel=1e-3)


def test_susmels_distance_and_the_life_agree(fatigue):
    def excess(log_life):
        stress = ligament(3 * 10 ** (-0.2 * log_life) / 2)
        return 6 + 8 * np.log10(200 / stress) - log_life

    life = 10 ** brentq(excess, 3, 7)
    load = reversed_load(life_distance={"coefficient": 3, "exponent": -0.2})
    summary = fatigue("damage", plate(), *load, "--distance", "susmel", *CUTS).json
    assert 1000 / summary["max_damage"] == pytest.approx(life, rel=0.01)
    found = summary["distance"]["paths"][0]["critical_distance"]
    assert found == pytest.approx(3 * life**-0.2, rel=2e-3)


def test_susmel_counts_the_steps_of_a_wave_as_one_cycle(fatigue):
    mesh, law = plates.holed("quad8", 12), {"coefficient": 3, "exponent": -0.2}
    steps = [
        plates.export(f"{k}.vtu", mesh, REMOTE * np.cos(k * np.pi / 4) * plates.kirsch(mesh.nodes))
        for k in range(8)
    ]
    metal = text("metal.yaml", json.dumps(METAL | {"life_distance": law}))
    flags = "--criterion", "matake", "--distance", "susmel", "--distance-at", "hot-spots", *CUTS
    summary = fatigue("plane", *steps, "-m", metal, *flags).json
    found = summary["distance"]["paths"][0]["critical_distance"]
    assert found == pytest.approx(3 * summary["life"]["cycles"] ** -0.2, rel=1e-3)


def test_a_long_history_in_small_blocks_has_the_same_paths(fatigue, columns, monkeypatch):
    text("load.csv", "\n".join(map(str, ["F", *np.sin(np.arange(400) * np.pi / 10)])))
    events = [{"name": "run", "file": "load.csv", "channels": {"F": "a"}, "count": 1}]
    name = spectrum(
        "run.yaml", material=METAL, load_cases={"a": {"step": 1}}, cycles=None, histories=events
    )
    flags = plate(cells=12), "--distance", "area", *CUTS, "-o"
    assert fatigue("damage", *flags, "a.csv", *reversed_load()).status == 0
    monkeypatch.setattr("fatigue_cli.engine.blocks.MOST_BLOCK_POINTS", 7)
    assert fatigue("damage", *flags, "b.csv", "-s", name).status == 0
    assert columns("b.csv")["effective_range"] == pytest.approx(columns("a.csv")["effective_range"])


def test_values_in_elements_are_averaged_first(fatigue):
    mesh = plates.holed("quad", 48)
    cells, stress = [("quad", mesh.connectivity.reshape(-1, 4))], plates.kirsch(mesh.centres())
    meshio.write("a.vtu", meshio.Mesh(mesh.nodes, cells, cell_data={"stress": [REMOTE * stress]}))
    command = "damage", "a.vtu", *reversed_load(), "--distance", "point", *CUTS
    assert fatigue(*command).refused("--average")
    assert amplitude(fatigue(*command, "--average").json) == pytest.approx(
        ligament(L / 2), rel=0.01
    )


def test_calibration_finds_the_law_that_made_the_notched_curve(fatigue):
    lives = np.array([1e4, 1e6])
    nominal = 200 * (1e6 / lives) ** (1 / 8) * REMOTE / ligament(3 * lives**-0.2 / 2)
    curve = CURVE | {"stress": nominal[1], "slope": 2 / np.log10(nominal[0] / nominal[1])}
    files = (
        "-m",
        text("plain.yaml", json.dumps(METAL)),
        "--notched",
        text("v.yaml", json.dumps({"curve": curve})),
    )
    command = "material", "distance", plate(cells=48), *files, *CUTS
    summary = fatigue(*command, "--nominal", REMOTE, "-o", "out.yaml", "-o", "out.md").json
    law = yaml.safe_load(Path("out.yaml").read_text())["life_distance"]
    assert [law["coefficient"], law["exponent"], summary["kt"]] == pytest.approx(
        [3, -0.2, 3], rel=5e-3
    )
    assert fatigue("material", "show", "out.yaml").status == 0
    assert fatigue(*command, "--nominal", 1000).refused("No depth gives that")
    assert fatigue(*command, "--nominal", 100, "--cycles", 5, 5).refused("--cycles")


@pytest.mark.parametrize(
    ("law", "depth"),
    [
        ({"gradients": [20, 30]}, L / 2),
        ({"gradients": [1, 2]}, 2 * L),
        ({"gradients": [5, 20]}, L / 2 + 1.5 * L / 3),
        ({"gradients": [0, 8, 12], "depths": [0.1, 1, 2]}, 1.5),
    ],
)
def test_fouvrys_depth_follows_the_hydrostatic_gradient(fatigue, law, depth):
    model = bar(lambda x: 300 - 30 * x)  # The hydrostatic stress falls by 10 MPa/mm.
    ran = fatigue("damage", *model, *reversed_load(gradient_distance=law), "--distance", "fouvry")
    assert amplitude(ran.json) == pytest.approx(300 - 30 * depth)


def test_fouvrys_gradient_has_three_dimensions(fatigue):
    """The hydrostatic stress has the gradient (-6, 2, 3), whose size of 7 asks for 0.7 mm."""
    mesh = plates.block("hexahedron", (4, 4, 4), lambda places: 8 * places)
    stress = np.outer(300 + mesh.nodes @ [-18, 6, 9], np.eye(6)[1])
    law = {"gradients": [1, 10], "depths": [0.1, 1]}
    flags = "--distance", "fouvry", "--include", "box:,0.1,3,5,3,5"
    ran = fatigue(
        "damage",
        plates.export("block.vtu", mesh, stress),
        *reversed_load(gradient_distance=law),
        *flags,
    )
    assert ran.json["distance"]["paths"][0]["reach"] == pytest.approx(0.7)


def plastic_zone(x):
    """Its relative gradient is -0.6 exp(-(x - 2)^2) - 0.02, which is least at 2 mm."""
    from scipy.special import erf

    return 300 * np.exp(-0.3 * np.sqrt(np.pi) * (erf(x - 2) + 1) - 0.02 * x)


def test_pluvinages_stress_is_the_weighted_integral_up_to_the_least_gradient(fatigue):
    exact = quad(lambda x: plastic_zone(x) * (1 + x * (0.6 * np.exp(-((x - 2) ** 2)) + 0.02)), 0, 2)
    summary = fatigue(
        "damage", *bar(plastic_zone), *reversed_load(), "--distance", "pluvinage"
    ).json
    assert summary["distance"]["paths"][0]["reach"] == pytest.approx(2, rel=2e-3)
    assert amplitude(summary) == pytest.approx(exact[0] / 2, rel=1e-3)


def test_ripples_on_a_level_plastic_zone_are_no_minimum(fatigue):
    model = bar(lambda x: plastic_zone(x) * (1 + 0.004 * np.cos(12 * np.pi * x)))
    summary = fatigue("damage", *model, *reversed_load(), "--distance", "pluvinage").json
    assert summary["distance"]["paths"][0]["reach"] == pytest.approx(2, rel=0.1)


def test_at_a_cut_the_path_leaves_the_free_face_even_where_the_stress_rises(fatigue):
    export, *_ = bar(lambda x: 200 + 10 * x)
    flags = "--distance", "point", "--include", "box:0,0,0,0,,"
    assert amplitude(fatigue("damage", export, *reversed_load(), *flags).json) == pytest.approx(201)


def test_qylafku_weights_the_shear_and_puts_it_on_an_ellipse(fatigue):
    model = bar(plastic_zone, shear=lambda x: plastic_zone(x) / 2)
    weighted = quad(
        lambda x: plastic_zone(x) * (1 + x * (0.6 * np.exp(-((x - 2) ** 2)) + 0.02)), 0, 2
    )
    shear, hydrostatic = weighted[0] / 2 / np.sqrt(2), quad(plastic_zone, 0, 2)[0] / 2 / 3
    limit = 200 / 3 / np.sqrt(1 - (100 / 120) ** 2)
    flags = "--distance", "qylafku", "--criterion", "qylafku"
    usage = fatigue("plane", *model, *reversed_load(), *flags).json["max_usage"]
    assert usage == pytest.approx(np.hypot(shear / 120, hydrostatic / limit), rel=1e-3)


@pytest.mark.parametrize("method", ["pluvinage", "qylafku"])
def test_at_an_elastic_hole_the_gradient_is_least_at_the_surface(fatigue, method):
    ran = fatigue("damage", plate(), *reversed_load(), "--distance", method, *CUTS)
    assert amplitude(ran.json) == pytest.approx(3 * REMOTE)
    assert "the critical point too, the relative gradient has no minimum" in ran.err


def test_energy_keeps_what_is_not_in_proportion():
    tensors = np.zeros((1, 2, 2, 6))
    tensors[0, :, 0, 0], tensors[0, :, 1, 3] = [100, 200], [30, 50]
    found = of_equal_energy(tensors, np.full((1, 2), 0.5), np.array([[1.0, 0]]), np.array([NU]))
    expected = [[[25000**0.5, 0, 0, 0, 0, 0], [0, 0, 0, 40, 0, 0]]]
    assert found == pytest.approx(np.array([expected, expected]))


def test_a_path_that_leaves_the_body_keeps_the_surface_stress_and_says_so(fatigue):
    thin = plate(cells=8, outer=1.3), *reversed_load(), *CUTS
    assert fatigue("damage", *thin, "--distance", "line").refused("leaves the body at every point")
    ran = fatigue("damage", *thin[:3], "--distance", "line", "--explain", 0)
    assert "the path leaves the body, so the stress at the surface stands" in ran.err
    assert amplitude(ran.json) <= 3 * REMOTE + 1e-9
    ran = fatigue("damage", plate(), *reversed_load(), "--distance", "area")
    assert amplitude(ran.json) == pytest.approx(3 * REMOTE)
    assert "the critical point too, the half disc leaves the body" in ran.err


@pytest.mark.parametrize("command", ["damage", "plane"])
def test_what_has_no_depth_is_refused(fatigue, command):
    def refused(export, *words, flags=("--distance", "point"), **material):
        return fatigue(command, export, *reversed_load(**material), *flags).refused(*words)

    assert refused(plain_hdf5(uniaxial([100, 50])), "--distance point", "needs a mesh")
    shell = plates.block("quad", (3, 3), lambda p: p + [0, 0, 1] * p[:, :1] ** 2)
    assert refused(plates.export("shell.vtu", shell, np.ones((16, 6))), "shells")
    assert refused(plate(), "has no critical_distance", critical_distance=None)
    assert refused(plate(), "life_distance", flags=("--distance", "susmel"))
    assert refused(plate(), "goes with --distance", flags=CUTS)
    assert refused(plate(), "finite", flags=("--distance", "line", "--critical-distance", "nan"))
    assert refused(plate(), "no cut", flags=("--distance", "line", "--symmetry", "x=2"))
    assert refused(plate(), "no plane", flags=("--distance", "line", "--symmetry", "left"))
    mesh = plates.holed("quad8", 24)
    tensors = plates.kirsch(mesh.nodes)
    tensors[np.linalg.norm(mesh.nodes - [1.1, 0.065, 0], axis=1).argmin()] = np.nan
    assert refused(plates.export("nan.vtu", mesh, tensors), "NaN")


def test_the_sample_runs_and_its_stored_result_shows_the_depth(fatigue):
    landings = FORK, "-s", ROOT / "configs/hard-landings.yaml", "--distance"
    summary = fatigue("damage", *landings, "line", "--plasticity", "neuber", "-o", "a.h5").json
    root = summary["distance"]["paths"][0]
    assert 0.9 * root["surface_range"] < root["effective_range"] < root["surface_range"]
    assert summary["points"] + summary["left_out"][0]["count"] == 11900
    assert fatigue("report", "a.h5", "-o", "a.md").status == 0
    assert "Below the hot spots" in Path("a.md").read_text()
    ran = fatigue("plane", *landings, "susmel", "--distance-at", "hot-spots")
    assert (ran.json["points"], "too coarse" in ran.err) == (10, True)
