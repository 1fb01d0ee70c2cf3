import shutil
import subprocess
from math import pi
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.spatial.transform import Rotation

from fatigue_cli.engine import blocks
from tests.random_samples import HERTZ, bands, document, steel, table
from tests.samples import ROOT, SAMPLE, plain_hdf5, text, uniaxial

MISES = np.diag([1.5, 1.5, 1.5, 3, 3, 3]) - np.pad(np.full((3, 3), 0.5), (0, 3))
TWO = {"a": {"step": 1}, "b": {"step": 2}}
WIDE = bands("10-300:30").density


@pytest.fixture
def mapped(fatigue, columns):
    def call(tensors, *flags, **job):
        export = tensors if isinstance(tensors, str) else plain_hdf5(tensors)
        ran = fatigue("spectral", export, "-s", vibration(**job), "-o", "map.csv", *flags)
        return ran.json, columns("map.csv")

    table("loads.csv", "f,a,b", HERTZ, WIDE, WIDE)
    return call


def vibration(material=None, **changes):
    job = {"material": material or steel(), "duration": 100, "psd": "loads.csv", "loads": TWO}
    return document("vibration.yaml", job | changes)


def rotated(tensors, seed):
    turn = Rotation.random(random_state=seed).as_matrix()
    matrices = turn @ tensors[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]] @ turn.T
    return matrices[..., [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]]


@pytest.mark.parametrize("reduction", ["von-mises", "max-variance"])
def test_a_uniaxial_map_has_the_life_of_its_psd(mapped, reduction):
    tensors, loads = rotated(uniaxial([500, 0, -1000]), 0), {"a": {"step": 1, "load": 1000}}
    found, values = mapped(tensors, "--reduction", reduction, loads=loads)
    assert values["damage"] == pytest.approx(np.array([1 / 8, 0, 1]) * 100 / 22535.71, rel=2e-3)
    assert (found["critical_point"], found["max_damage"]) == (2, values["damage"][2])
    assert found["life_seconds"] == pytest.approx(100 / found["max_damage"])


@pytest.mark.parametrize(
    ("cross", "variance"),
    [
        (None, 5),
        ({"coherence": 1}, 9),
        ({"coherence": 1, "phase": 180}, 1),
        ({"coherence": 0.25}, 7),
    ],
)
def test_coherence_and_phase_add_as_they_should(mapped, cross, variance):
    found, _ = mapped(uniaxial([1], [2]), cross_spectra=cross and [{"between": ["a", "b"]} | cross])
    assert found["rms"] ** 2 == pytest.approx(variance * 30 * 290.5)


def test_modes_and_cross_spectra_agree_with_a_direct_solution_of_the_structure(mapped):
    random = np.random.default_rng(4)
    mass, stiffness = np.diag([2.0, 1.0]), 4e5 * np.array([[3.0, -1], [-1, 1]])
    squares, shapes = eigh(stiffness, mass)
    ratios, omega = np.array([0.02, 0.05]), np.sqrt(squares)
    damping = mass @ shapes @ np.diag(2 * ratios * omega) @ shapes.T @ mass
    per_displacement = 2e5 * random.normal(size=(2, 4, 6))
    hertz = np.linspace(5, 300, 5901)
    cross = 0.8 * np.sqrt(6) * np.exp(1j * hertz / 60)
    table("loads.csv", "f,a,b,re,im", hertz, 0 * hertz + 2, 0 * hertz + 3, cross.real, cross.imag)
    loads = np.array([[0 * cross + 2, cross], [cross.conj(), 0 * cross + 3]]).transpose(2, 0, 1)
    w = 2 * pi * hertz[:, None, None]
    receptance = np.linalg.inv(stiffness - w**2 * mass + 1j * w * damping)
    gain = np.einsum("dpc,fdl->fpcl", per_displacement, receptance)
    psd = np.einsum("fpcl,flm,fpem,ce->fp", gain.conj(), loads, gain, MISES, optimize=True).real
    m0, m2, m4 = (0.05 * hertz**order @ psd for order in (0, 2, 4))
    modes = [
        {"step": k + 1, "frequency": omega[k] / (2 * pi), "damping": ratios[k]}
        | {"forces": {"a": shapes[0, k], "b": shapes[1, k]}}
        for k in range(2)
    ]
    found, values = mapped(
        np.einsum("dk,dpc->kpc", shapes, per_displacement),
        loads={"a": {}, "b": {}},
        modes=modes,
        cross_spectra=[{"between": ["a", "b"], "real": "re", "imaginary": "im"}],
    )
    assert values["rms"] == pytest.approx(np.sqrt(m0), rel=1e-4)
    assert values["irregularity"] == pytest.approx(m2 / np.sqrt(m0 * m4), rel=1e-3)
    assert "higher mode" in found["warnings"][0]


@pytest.mark.parametrize("damping", [1e-4, 0.02])
def test_a_sharp_resonance_between_two_breakpoints_follows_miles(mapped, damping):
    text("loads.csv", "0.01,0.001\n20000,0.001\n")
    mode = {"step": 1, "frequency": 137, "damping": damping, "forces": {"a": (2 * pi * 137) ** 2}}
    found, _ = mapped(uniaxial([1]), loads={"a": {}}, modes=[mode])
    assert found["rms"] ** 2 == pytest.approx(pi * 137 * 0.001 / (4 * damping), rel=1e-4)


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_the_modes_of_calculix_give_its_own_harmonic_stress(mapped, load):
    corners = ((0, 0), (4, 0), (4, 3), (0, 3))
    nodes = [
        f"{4 * k + c + 1},{y},{z},{10 * k}" for k in range(9) for c, (y, z) in enumerate(corners)
    ]
    cells = [",".join(map(str, [k + 1, *range(4 * k + 1, 4 * k + 9)])) for k in range(8)]
    deck = [
        *("*NODE,NSET=ALL", *nodes, "*ELEMENT,TYPE=C3D8I,ELSET=E", *cells, "*BOUNDARY"),
        *(f"{node},1,3" for node in range(1, 5)),
        "*NSET,NSET=TIP\n36\n*MATERIAL,NAME=M\n*ELASTIC\n210000,0.3\n*DENSITY\n7.8e-9",
        "*SOLID SECTION,ELSET=E,MATERIAL=M\n*STEP\n*FREQUENCY,STORAGE=YES\n3",
        "*EL FILE\nS\n*NODE PRINT,NSET=TIP\nU\n*END STEP",
        "*STEP\n*STEADY STATE DYNAMICS\n350,351,2\n*MODAL DAMPING\n1,3,0.03",
        "*CLOAD\n36,2,1\n*EL FILE\nS\n*END STEP\n",
    ]
    text("beam.inp", "\n".join(deck))
    subprocess.run(["ccx", "beam"], check=True, capture_output=True, timeout=60)
    rows = [line.split() for line in Path("beam.dat").read_text().splitlines()]
    hertz = [float(row[3]) for row in rows if len(row) == 5 and row[0].isdigit()][:3]
    tip = [float(row[2]) for row in rows if len(row) == 4 and row[0] == "36"][:3]
    modes = [
        {"step": k + 1, "frequency": hertz[k], "damping": 0.03, "forces": {"a": tip[k]}}
        for k in range(3)
    ]
    text("loads.csv", "349.9999,5000\n350.0001,5000\n")
    _, values = mapped("beam.frd", loads={"a": {}}, modes=modes)
    block = Path("beam.frd").read_text().split(" -4  STRESSI")[1].split("\n -3")[0]
    lines = [line for line in block.splitlines() if line.startswith(" -1")]
    imaginary = np.array([[float(line[k : k + 12]) for k in range(13, 85, 12)] for line in lines])
    parts = np.array([load("beam.frd")[1][3], imaginary])
    squares = np.einsum("kpc,ce,kpe->p", parts, MISES, parts)
    assert values["rms"] == pytest.approx(np.sqrt(squares), rel=1e-3)


def test_bending_with_torsion_has_the_closed_form_plane_and_takes_the_shear_curve(mapped):
    tensors = np.zeros((2, 1, 6))
    tensors[0, 0, 0], tensors[1, 0, 3] = 1.0, 0.3
    shear = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e6, "slope": 3}
    together = [{"between": ["a", "b"], "coherence": 1}]
    flags, material = ("--reduction", "max-variance"), steel(shear_curve=shear)
    found, values = mapped(tensors, *flags, material=material, cross_spectra=together)
    largest = np.hypot(0.5, 0.3)
    assert found["life_seconds"] == pytest.approx(2253.571 / largest**3, rel=2e-3)
    assert np.tan(4 * np.arctan2(values["ny"], values["nx"])) == pytest.approx(
        -0.3 / (0.3**2 - 0.25), rel=1e-2
    )


@pytest.mark.parametrize("reduction", ["von-mises", "max-variance"])
def test_axes_units_and_blocks_change_nothing(mapped, monkeypatch, reduction):
    tensors = 0.3 * np.random.default_rng(0).normal(size=(2, 150, 6))
    table("loads.csv", "f,a,b", HERTZ, WIDE, bands("15-25:600").density)
    flags = "--reduction", reduction, "--kurtosis", 3.5
    _, plain = mapped(tensors, *flags)
    monkeypatch.setattr(blocks, "BLOCK_BYTES", 1)
    _, changed = mapped(1e3 * rotated(tensors, 1), *flags, units={"stress": "kPa"})
    tolerance = 1e-9 if reduction == "von-mises" else 5e-3
    assert changed["damage"] == pytest.approx(plain["damage"], rel=tolerance)


def test_measured_channels_bring_their_own_cross_spectra_and_units(mapped):
    a, b = np.random.default_rng(0).normal(size=(2, 2**15))
    table("drive.csv", "t,a [kN],b", np.arange(2**15) / 500, a / 1000, b - a)
    loads = {"a": {"step": 1, "unit": "N"}, "b": {"step": 2}}
    _, values = mapped(uniaxial([10, 10], [10, 0]), psd=None, signal="drive.csv", loads=loads)
    assert values["rms"] == pytest.approx([10 * b.std(), 10 * a.std()], rel=0.01)


def test_the_sample_is_stored_drawn_and_gated(fatigue):
    command = "spectral", SAMPLE, "-s", ROOT / "configs/runway.yaml"
    ran = fatigue(*command, "-o", "map.h5", "-o", "map.vtu", "--fail-above", 0.1)
    assert (ran.status, ran.json["verdict"], ran.json["warnings"]) == (1, "pass", [])
    assert ran.json["hot_spots"][0]["damage"] == ran.json["max_damage"]
    assert fatigue("report", "map.h5", "-o", "map.html").json["critical_point"] == 11184
    assert "Life by each method" in Path("map.html").read_text()


MODE = {"step": 1, "frequency": 50, "damping": 0.02, "forces": {"a": 1}}
THREE = TWO | {"c": {"step": 1, "channel": "a"}}


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"duration": None}, ("--duration",)),
        ({"psd": "absent.csv"}, ("absent.csv", "does not exist")),
        ({"loads": {"a": {"step": 1}, "x": {"step": 2}}}, ('no PSD "x"',)),
        ({"loads": {"a": {"step": 3}}}, ("step 3", "2 steps")),
        ({"loads": {"a": {}}}, ("either a step or modes",)),
        ({"modes": [MODE]}, ("already",)),
        ({"loads": {"a": {}}, "modes": [MODE | {"damping": 2}]}, ("0.02 for 2%",)),
        ({"cross_spectra": [{"between": ["a", "z"], "coherence": 1}]}, ('"z"',)),
        (
            {
                "loads": THREE,
                "cross_spectra": [{"between": ["a", other], "coherence": 1} for other in "bc"],
            },
            ("no loads can have",),
        ),
        ({"loads": {"a": {"step": 1, "load": 1e-6}}}, ("point 1", "in Pa?")),
        ({"loads": {"a": {"step": 2}}}, ("step 2", "point 0", "NaN")),
    ],
)
def test_bad_jobs_are_refused(fatigue, job, words):
    table("loads.csv", "f,a,b", HERTZ, WIDE, WIDE)
    export = plain_hdf5(uniaxial([1, 2], [np.nan, 1]))
    assert fatigue("spectral", export, "-s", vibration(**job)).refused(*words)
