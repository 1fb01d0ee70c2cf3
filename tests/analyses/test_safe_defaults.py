"""The defaults of `plane` and of strain-life must not pass in silence, nor impossible materials."""

from math import sqrt

import numpy as np
import pytest
from scipy.optimize import brentq

from fatigue_cli.analyses.plane import counting
from fatigue_cli.formats.library import library
from fatigue_cli.methods.low_cycle.strain_driven import under_strain
from fatigue_cli.model.material import Material
from fatigue_cli.model.material_doubts import material_doubts
from tests.methods.low_cycle import metal
from tests.paths import CURVE, STEEL, XX, XY, XZ, YZ, codes, files, run
from tests.random_samples import document
from tests.reference import rotated, rotations
from tests.samples import text

WITH_SHEAR = STEEL | {"shear_curve": CURVE | {"stress": 120}}


def cycles(amplitude, count):
    return [*[amplitude, -amplitude] * count, 0 * amplitude]


@pytest.fixture
def unrefined(monkeypatch):
    monkeypatch.setattr(counting.CountingJudge, "worth_refining", lambda *_: ())


@pytest.mark.usefixtures("unrefined")
@pytest.mark.parametrize(
    ("path", "expected"),
    [
        (cycles(50 * XY, 40) + cycles(280 * YZ, 1), (280 / 120) ** 7),
        (cycles(60 * XY, 400) + cycles(200 * YZ, 1) + cycles(180 * XZ, 20), 20 * 1.5**7),
        (cycles(50 * YZ, 400) + cycles(400 * XX, 1), 2**7),
    ],
)
def test_every_point_is_checked_on_the_planes_of_its_largest_ranges(path, expected):
    inputs = files(rotated(np.array(path), rotations(1)), material=WITH_SHEAR)
    assert run(inputs, "plane").summary["max_damage"] == pytest.approx(expected, 0.01)


@pytest.mark.usefixtures("unrefined")
def test_a_rare_cycle_is_found_in_long_noise_on_every_channel():
    path = np.random.default_rng(0).normal(0, [3, 3, 3, 15, 3, 3], (5000, 6))
    path[2000:2002] = [280 * YZ, -280 * YZ]
    damage = run(files(path, material=WITH_SHEAR), "plane", curve="shear").summary["max_damage"]
    assert damage == pytest.approx((280 / 120) ** 7, 0.02)


def between_planes():
    """Shears on one plane. The small cycles have the variance, across the worst direction."""
    first, second, across = (np.cos(a) * XY + np.sin(a) * XZ for a in np.radians([-20, 20, 90]))
    return np.array(cycles(200 * first, 1) + cycles(195 * second, 1) + cycles(30 * across, 300))


def test_the_worst_points_are_refined_by_the_exact_search(monkeypatch):
    inputs = files(between_planes(), material=WITH_SHEAR)
    exact, refined = (
        run(inputs, "plane", method="exact").summary,
        run(inputs, "plane", explain=0).summary,
    )
    assert refined["max_damage"] == pytest.approx(exact["max_damage"], 0.005)
    assert refined["explain"]["methods"][0]["damage"] == refined["max_damage"]
    monkeypatch.setattr(counting.CountingJudge, "worth_refining", lambda *_: ())
    assert run(inputs, "plane").summary["max_damage"] < 0.95 * exact["max_damage"]


def test_a_large_gain_warns_of_the_other_points(monkeypatch):
    path = between_planes()[[0, 1, 2, 3, 4, 5, 6, 7, 6, 7, 8]]
    inputs = files(
        path[:, None] * np.linspace(1, 0.9, 20)[:, None], "sequence", material=WITH_SHEAR
    )
    assert "unsafe-method" not in codes(run(inputs, "plane"))
    monkeypatch.setattr(counting, "_FAR_OFF", 0.99)
    assert "unsafe-method" in codes(run(inputs, "plane"))


def plain_steel():
    return {
        k: v
        for k, v in metal.MATERIAL.items()
        if k not in ("fatemi_socie_constant", "yield_strength")
    }


def test_plasticity_on_planes_is_fatemi_socie_with_its_usual_constant():
    pair = [300 * XX + 200 * XY, -300 * XX - 200 * XY]
    summary = run(files(pair, "cycle", 100, plain_steel()), "plane", plasticity="neuber").summary
    stated = plain_steel() | {
        "fatemi_socie_constant": 1,
        "yield_strength": metal.K * 0.002**metal.N,
    }
    expected = run(files(pair, "cycle", 100, stated), "plane", criterion="fatemi-socie").summary
    assert (summary["criterion"], summary["max_damage"]) == (
        "fatemi-socie",
        pytest.approx(expected["max_damage"]),
    )
    assert "S = 1" in str(summary["notes"])
    assert "S = 1" not in str(expected["notes"])


@pytest.mark.parametrize(
    ("command", "options", "is_blind"),
    [
        ("damage", {"plasticity": "neuber"}, True),
        ("damage", {"plasticity": "neuber", "pair_rule": "signed-mises"}, False),
        ("plane", {"criterion": "swt"}, True),
        ("plane", {"criterion": "swt,fatemi-socie"}, False),
    ],
)
def test_swt_under_shear_is_warned_of(command, options, is_blind):
    for amplitude, is_shear in ((250 * XY + 50 * XX, True), (400 * XX + 100 * XY, False)):
        result = run(
            files([amplitude, -amplitude], "cycle", 100, metal.MATERIAL), command, **options
        )
        assert ("mostly-shear" in codes(result)) == (is_blind and is_shear)


WAVE = np.sin(np.linspace(0, 2 * np.pi, 48, endpoint=False))


def stress_at(strain):
    return brentq(lambda stress: metal.strain_at(stress) - strain, 0, 2000)


@pytest.mark.parametrize("amplitude", [0.0005, 0.003, 0.02])
def test_a_strain_in_tension_follows_the_masing_loop(amplitude):
    strain = np.outer(XX, amplitude * WAVE)
    local, tip = under_strain(strain, XX > 0, metal.METAL), stress_at(amplitude)
    falling = [tip - 2 * stress_at((amplitude - e) / 2) for e in strain[0, 12:37]]
    np.testing.assert_allclose(local.stress[0, 0, 12:37], falling, atol=0.003 * tip)
    lateral = -metal.NU * tip / metal.E - (amplitude - tip / metal.E) / 2
    assert local.strain[0, 1:3, 12] == pytest.approx([lateral] * 2, 0.003)


def test_a_strain_in_torsion_follows_von_mises():
    tau, plastic = 250, (250 * sqrt(3) / metal.K) ** (1 / metal.N)
    gamma = tau * 2 * (1 + metal.NU) / metal.E + sqrt(3) * plastic
    local = under_strain(np.outer(XY, gamma / 2 * WAVE), XY > 0, metal.METAL)
    assert local.stress[0, 3].max() == pytest.approx(tau, 0.002)


@pytest.fixture
def strained(fatigue):
    def call(header, columns, *flags):
        rows = (",".join(map(str, row)) for row in np.transpose(columns))
        table = text("strains.csv", "\n".join([header, *rows]))
        return fatigue("plane", table, "-m", document("steel.yaml", metal.MATERIAL), *flags)

    return call


@pytest.mark.parametrize(
    "flags", [(), ("--criterion", "all"), ("--plasticity", "solver", "--criterion", "swt")]
)
def test_plane_takes_strains_alone(strained, flags):
    ran = strained("exx [%]", [100 * metal.tip_at(5000)[1] * WAVE], "--repeats", 5000, *flags)
    assert (ran.json["max_damage"], ran.codes) == (pytest.approx(1, 0.01), [])
    assert "carry no stress" in str(ran.json["notes"])


def test_the_convention_of_a_shear_strain_is_never_guessed(strained):
    by_angle = strained("exx,gxy", [0.002 * WAVE, 0.006 * WAVE]).json["max_damage"]
    columns = [0.002 * WAVE, 0.003 * WAVE]
    assert strained("exx,exy", columns, "--shear-strain", "tensor").json[
        "max_damage"
    ] == pytest.approx(by_angle)
    assert strained("exx,exy", columns).refused("--shear-strain")
    assert strained("exx", [0.4 * WAVE]).refused("[%]")
    assert strained("exx", [0.004 * WAVE], "--plasticity", "neuber").refused("elastic stresses")
    assert strained("exx", [0.004 * WAVE], "--criterion", "findley").refused(
        "cannot run on strains"
    )


def test_strains_that_yield_out_of_phase_are_warned_of(strained):
    assert (
        "out-of-phase-yield" in strained("exx,gxy", [0.004 * WAVE, 0.006 * np.roll(WAVE, 12)]).codes
    )
    assert "out-of-phase-yield" not in strained("exx,gxy", [0.004 * WAVE, 0.006 * WAVE]).codes
    assert (
        "out-of-phase-yield"
        not in strained("exx,gxy", [2e-4 * WAVE, 3e-4 * np.roll(WAVE, 12)]).codes
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fatigue_limit": {"normal": 950}}, "fatigue_limit.normal"),
        ({"fatigue_limit": {"normal": 120, "shear": 200}}, "in shear is above"),
        ({"curve": CURVE | {"stress": 1400}}, "amplitude of 1400"),
        ({"curve": CURVE | {"stress": 0.2}}, "amplitude of 0.2"),
        ({"shear_curve": CURVE | {"stress": 300}}, "shear_curve lies above"),
        ({"youngs_modulus": 210}, "youngs_modulus is 210 MPa"),
        ({"youngs_modulus": 2.1e11}, "youngs_modulus"),
        ({"youngs_modulus": 29000, "group": "steel"}, "youngs_modulus"),
        ({"yield_strength": 70}, "yield_strength"),
        ({"true_fracture_strength": 600}, "true_fracture_strength"),
    ],
)
def test_a_material_that_cannot_exist_is_warned_of(fatigue, changes, words):
    export, loads = files([50 * XX, -50 * XX], "cycle", material=STEEL | changes)
    for ran in (
        fatigue("damage", export, "-s", loads),
        fatigue("material", "show", document("m.yaml", STEEL | changes)),
    ):
        assert "impossible-material" in ran.codes
        assert words in ran.err


def test_no_material_of_the_library_is_doubted():
    materials = [
        Material.model_validate(entry.content) for entry in library().values() if not entry.lacks
    ]
    assert len(materials) > 100
    assert [doubt.message for material in materials for doubt in material_doubts(material)] == []


def test_goughs_ellipse(fatigue):
    material = document("m.yaml", {"fatigue_limit": {"normal": 250, "shear": 150}})
    ran = fatigue(
        "plane", "--bending", 150, "--torsion", 120, "-m", material, "--criterion", "gough-ellipse"
    )
    assert ran.json["max_usage"] == pytest.approx(1)


def test_trescas_rule_doubles_reversed_shear():
    summary = run(files([150 * XY, -150 * XY], "cycle"), pair_rule="tresca").summary
    assert summary["max_damage"] == pytest.approx(1.5**7)
