"""Each kind of damaged file with which `benchmarks.fuzz` once got no clean refusal."""

import zipfile
from pathlib import Path

import h5py
import openpyxl
import pytest

from tests.samples import ROOT
from tests.welds import PARENT, saved, table

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NODES = "*Node\n1, 0, 0, 0\n2, 1, 0, 0\n3, 0, {}, 0\n*Element, type=CPS3\n1, 1, 2, 3\n"
AT_NODES = "node,sxx\n1,1\n2,2\n3,3\n"


def write(name, text):
    Path(name).write_text(text)
    return name


def test_a_stress_that_overflows_in_its_unit(fatigue):
    export = write("s.csv", "point,sxx [ksi]\n1,5\n2,1e308\n")
    assert fatigue("stress", export).refused("point 2", "infinite")


def test_a_load_that_overflows_in_its_unit(fatigue):
    write("t.csv", "case,Fz [kN]\ntaxi,1e308\n")
    duty = {
        "material": PARENT,
        "load_cases": {"a": {"step": 1, "load": 1, "unit": "N"}},
        "load_table": {"file": "t.csv", "channels": {"Fz": "a"}},
        "cycles": [{"between": ["taxi", "zero"], "count": 1}],
    }
    ran = fatigue("damage", table([1, 0, 0, 0, 0, 0]), "-s", saved("duty.yaml", duty))
    assert ran.refused("finite")


def test_a_frequency_that_overflows_in_its_unit(fatigue):
    psd = write("psd.csv", "frequency [kHz],psd [MPa^2/Hz]\n1,5\n1e308,5\n")
    assert fatigue("spectral", psd, "-m", "7075-T6-sheet").refused("psd.csv")


def test_an_infinite_node_of_a_turned_instance(fatigue):
    instance = "*Instance, name=A, part=P\n0, 0, 0\n0, 0, 0, 0, 0, 1, 90\n*End Instance\n"
    deck = f"*Part, name=P\n{NODES.format('1e999')}*End Part\n*Assembly\n{instance}*End Assembly\n"
    ran = fatigue("stress", write("s.csv", AT_NODES), "--mesh", write("a.inp", deck))
    assert ran.refused("a.inp", "not a number")


def test_an_infinite_coordinate_system(fatigue):
    deck = "BEGIN BULK\nCORD2C,1,0,0.,0.,0.,inf,0.,1.\n,1.,0.,0.\nGRID,1,1,1.,0.,0.\n"
    deck += "GRID,2,0,0.,1.,0.\nGRID,3,0,0.,0.,1.\nCTRIA3,1,1,1,2,3\n"
    ran = fatigue("stress", write("s.csv", AT_NODES), "--mesh", write("a.bdf", deck))
    assert ran.refused("a.bdf", "CORD2C")


def test_a_coordinate_too_large_for_its_type(fatigue):
    grid = (
        "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 1 float\n"
        "0 1e308 0\nCELLS 1 2\n1 0\nCELL_TYPES 1\n1\nPOINT_DATA 1\nTENSORS stress float\n"
        "1 0 0 0 0 0 0 0 0\n"
    )
    assert fatigue("stress", write("a.vtk", grid), "-o", "out.h5").refused("not a number")


def test_a_huge_imaginary_stress(fatigue):
    before, _, after = (
        (ROOT / "tests/data/calculix/harmonic.dat").read_text().rpartition("-9.462374E-11")
    )
    listing = write("a.dat", f"{before} 9.000000E+99{after}")
    assert fatigue("stress", listing).refused("a.dat, step", "its stresses reach 9e+99")


def test_a_row_beyond_the_end_of_a_sheet(fatigue):
    book = openpyxl.Workbook()
    for load in (1, -2, 3):
        book.active.append([load])
    book.save("whole.xlsx")
    with zipfile.ZipFile("whole.xlsx") as whole, zipfile.ZipFile("t.xlsx", "w") as damaged:
        for name in whole.namelist():
            damaged.writestr(name, whole.read(name).replace(b'row r="3"', b'row r="2147483648"'))
    assert fatigue("loads", "--rainflow", "t.xlsx").refused("1048576 rows")


def test_a_result_that_has_lost_the_places_of_its_points(fatigue):
    export = write("s.csv", "element,node,sxx\n1,1,1\n1,2,2\n1,3,3\n")
    fatigue("stress", export, "--mesh", write("a.inp", NODES.format(1)), "-o", "s.h5")
    with h5py.File("s.h5", "r+") as file:
        del file["fatigue/points/mesh_row"]
    assert fatigue("stress", "s.h5").refused("s.h5", "do not fit its mesh")
