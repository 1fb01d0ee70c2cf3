"""What each step is. The decks that made the CalculiX files lie beside them."""

import csv
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.formats.readers.abaqus.frames import kind_of_frame
from fatigue_cli.model.step_kind import StepKind
from tests import own_exports
from tests.meshes import STRONG
from tests.more_exports import CUBE, at_corners, fil, increment, record
from tests.ramp import ORDER_B, ramp
from tests.samples import DATA, spectrum, text

CALCULIX = DATA / "calculix"


def kinds(ran):
    return [step["kind"] for step in ran.json["steps"]]


def with_step(step):
    return "-s", spectrum(material=STRONG, load_cases={"a": {"step": step, "load": 1}, "b": "zero"})


def test_calculix_says_what_each_step_is(fatigue):
    ran = fatigue("stress", CALCULIX / "kinds.frd")
    assert kinds(ran) == ["static", "increment", "increment", "static", "buckling", "mode"]
    _, half, whole, _, buckling, mode = ran.json["steps"]
    assert [(s["solver_step"], s["increment"], s["time"]) for s in (half, whole)] == [
        (2, 1, 1.5),
        (2, 2, 2),
    ]
    printed = (CALCULIX / "kinds.dat").read_text()
    assert f"{buckling['buckling_factor'] / 100:.6f}"[:-1] in printed
    assert (mode["mode"], f"{mode['frequency'] / 1e4:.7f}E+04" in printed) == (1, True)
    assert kinds(fatigue("stress", CALCULIX / "transient.frd")) == ["transient"]
    assert kinds(fatigue("stress", CALCULIX / "kinds.dat"))[3:] == ["unknown", "buckling", "mode"]


@pytest.mark.parametrize("name", ["kinds.frd", "kinds.dat", "converted"])
def test_a_shape_is_a_finding_only_where_it_is_a_load_case(fatigue, name):
    fatigue("stress", CALCULIX / "kinds.frd", "-o", "converted.h5")
    export = "converted.h5" if name == "converted" else CALCULIX / name
    assert "mode-shapes" not in fatigue("damage", export, *with_step(1)).codes
    assert "buckling shapes" in str(fatigue("damage", export, *with_step(5)).json["warnings"])
    assert "mode-shapes" in fatigue("stress", export).codes


def test_the_modes_of_a_random_response_are_no_load_cases(fatigue):
    text("psd.csv", "f,push\n10,1e-12\n30,1e-12\n")
    loads = "material: 7075-T6-sheet\nduration: 1\npsd: psd.csv\nloads: {push: {%s}}\n"
    modal = loads % "" + "modes: [{step: 6, frequency: 50, damping: 0.02, forces: {push: 1}}]"
    for content, is_warned in ((modal, False), (loads % "step: 6", True)):
        ran = fatigue("spectral", CALCULIX / "kinds.frd", "-s", text("loads.yaml", content))
        assert ("mode-shapes" in ran.codes) == is_warned


@pytest.mark.parametrize(("name", "point"), [("harmonic.frd", "1"), ("harmonic.dat", "1:1")])
def test_a_harmonic_step_keeps_both_parts_and_is_no_load_case(fatigue, name, point):
    """The deck has 6 kN in phase, and 8 kN out of it."""
    fatigue("stress", CALCULIX / name, "-o", "converted.h5")
    for export in (CALCULIX / name, "converted.h5"):
        summary = fatigue("stress", export, "--point", point).json
        assert [(s["kind"], s["frequency"]) for s in summary["steps"]] == [
            ("harmonic", 1),
            ("harmonic", 2),
        ]
        here = summary["at_point"][0]
        assert here["sxx_imaginary"] / here["sxx"] == pytest.approx(8 / 6, rel=1e-4)
        assert [here[key] / here["sxx"] for key in ("s1", "s3", "mises")] == pytest.approx(
            [10 / 6, -10 / 6, 10 / 6], rel=2e-4
        )
        assert fatigue("damage", export, *with_step(1)).refused("harmonic", "frequency 1")
        assert fatigue("plane", export, "-m", "7075-T6-sheet", "--criterion", "mises").status == 2


def test_static_and_harmonic_steps_go_into_one_table(fatigue):
    exports = CALCULIX / "harmonic.frd", CALCULIX / "transient.frd"
    ran = fatigue(
        "stress",
        *exports,
        "--stress-unit",
        "ksi",
        "-o",
        "s.csv",
        "-o",
        "s.vtu",
        "--point",
        1,
        "--format",
        "table",
    )
    assert "Imaginary part" in ran.out
    rows = list(csv.DictReader(Path("s.csv").read_text().splitlines()))
    assert float(rows[0]["sxx_imaginary"]) / float(rows[0]["sxx"]) == pytest.approx(8 / 6, 1e-4)
    assert (rows[-1]["step"], float(rows[-1]["sxx_imaginary"])) == ("3", 0)


def test_an_abaqus_results_file_says_what_each_step_is(fatigue):
    tensors = ramp(CUBE)[:, ORDER_B]
    state = at_corners(tensors)
    export = fil(
        increment(41, 1, record(1980, 1, (2 * np.pi * 50) ** 2, 1.0), state),
        increment(42, 2, record(1980, 1, 3.5), state, record(1980, 2, 7.5), state),
        increment(98, 3, at_corners(np.hstack([tensors, -2 * tensors])), frequency=20.0),
        increment(11, 4, state),
    )
    ran = fatigue("stress", export, "--point", "7:17")
    assert kinds(ran) == ["mode", "buckling", "buckling", "harmonic", "transient"]
    values = [s.get("frequency") or s.get("buckling_factor") for s in ran.json["steps"]]
    assert values == [pytest.approx(50), 3.5, 7.5, 20, None]
    harmonic = ran.json["at_point"][3]
    assert [harmonic["sxz"], harmonic["sxz_imaginary"]] == [tensors[6, 4], -2 * tensors[6, 4]]


def test_each_record_of_a_harmonic_step_has_its_own_count_of_components(fatigue):
    plane = record(1, 7, 11, 0, 2, "", 2, 1, 0, 0) + record(11, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0)
    solid = record(1, 7, 12, 0, 2, "", 3, 3, 0, 0) + record(11, *map(float, range(11, 23)))
    export = fil(increment(98, 1, plane, solid, frequency=20.0))
    for point, parts in (("7:11", [1, 4]), ("7:12", [11, 17])):
        (harmonic,) = fatigue("stress", export, "--point", point).json["at_point"]
        assert [harmonic["sxx"], harmonic["sxx_imaginary"]] == parts


@pytest.mark.parametrize(
    ("frame", "kind"),
    [
        ("Increment 4: Step Time = 0.2500", StepKind("increment", increment=4, time=0.25)),
        (
            "a.odb, Modes, Mode 2: Value = 3.94784E+05 Freq = 100.00 (cycles/time)",
            StepKind("mode", frequency=100, mode=2),
        ),
        ("Mode 1: EigenValue = -12.5", StepKind("buckling", mode=1, buckling_factor=-12.5)),
        ("Sweep, Increment 3: Frequency = 40.", StepKind("harmonic", increment=3, frequency=40)),
        ("Mode of failure", StepKind()),
    ],
)
def test_a_frame_of_abaqus(frame, kind):
    assert kind_of_frame(frame) == kind


def test_a_listing_of_ansys_and_a_table_of_abaqus_with_modes(fatigue):
    listing = Path(own_exports.ansys_listing())
    listing.write_text(listing.read_text().replace("TIME=", "FREQ="))
    assert kinds(fatigue("stress", listing)) == ["mode", "mode"]
    table = Path(own_exports.abaqus_csv())
    table.write_text(table.read_text().replace("Increment", "Mode"))
    assert "mode-shapes" in fatigue("stress", table).codes


@pytest.mark.parametrize(
    ("name", "codes"), [("shell", []), ("shell_2d", ["no-bending"]), ("beam", ["section-forces"])]
)
def test_what_calculix_does_not_expand_is_warned_of(fatigue, name, codes):
    assert fatigue("stress", CALCULIX / f"{name}.frd").codes == codes


def test_plane_strain_is_not_taken_for_a_shell(fatigue):
    assert fatigue("stress", DATA / "meshes/pipe_quad8_20.frd").codes == []


@pytest.mark.parametrize("ending", ["vtu", "vtk", "xdmf"])
def test_a_map_does_not_turn_a_shape_or_a_harmonic_step_into_a_load(fatigue, ending):
    for name, step in (("harmonic", 1), ("kinds", 6)):
        fatigue("stress", CALCULIX / f"{name}.frd", "--step", step, "-o", f"{name}.{ending}")
    assert "mode-shapes" in fatigue("damage", f"kinds.{ending}", *with_step(1)).codes
    field = "stress_1"
    assert fatigue("damage", f"harmonic.{ending}", *with_step(1), "--field", field).refused(
        "harmonic response"
    )


def test_nor_does_a_table_of_a_harmonic_step(fatigue):
    fatigue("stress", CALCULIX / "harmonic.frd", "-o", "s.csv")
    assert fatigue("damage", "s.csv", *with_step(1)).refused("harmonic")
