"""The ways of Abaqus reports, Ansys listings and stress tables."""

from pathlib import Path

import numpy as np
import pytest

from tests import own_exports
from tests.samples import PATCH, text

SHELL = """Field Output Report
   Step: Step-1
   Frame: Mode 1: Value = 3.1
Loc 1 : Integration point values at shell < A > from source 1 : SNEG, (fraction = -1.0)
Loc 2 : Integration point values at shell < A > from source 1 : SPOS, (fraction = 1.0)

Field Output reported at integration points for region: PLATE.Region_1

   Element   Int     S.S11     S.S11     S.S22     S.S22
     Label    Pt    @Loc 1    @Loc 2    @Loc 1    @Loc 2
--------------------------------------------------------
     S.S12     S.S12
    @Loc 1    @Loc 2
--------------------
         5     1        1.        2.        3.        4.
  500.E-02        6.
         5     2        7.  No Value        8.  No Value
        9.  No Value

"""


def names(field):
    return [field.points.name_of(row) for row in range(len(field.points))]


@pytest.mark.parametrize("encoding", ["ascii", "utf-16"])
def test_a_folded_report_keeps_each_layer(load, encoding):
    Path("a.rpt").write_text(SHELL, encoding)
    field, (tensors,) = load("a.rpt")
    assert names(field) == ["5:1@SNEG", "5:2@SNEG", "5:1@SPOS"]
    assert tensors[:, [0, 1, 3]].tolist() == [[1, 3, 5], [7, 8, 9], [2, 4, 6]]
    assert "mode shapes" in field.findings[-1].message


def test_a_node_between_two_regions_keeps_both_values(load):
    table = "Field Output reported at nodes for region: P.{}\n\n"
    table += "Node Label S.S11 S.S22 S.S12\n{}\n3 {} 0. 0.\n\n"
    field, tensors = load(text("a.rpt", "".join(table.format(k, "-" * 30, k) for k in (1, 2))))
    assert (names(field), tensors[0, :, 0].tolist()) == (["3", "3@#2"], [1, 2])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("  500.E-02        6.\n", "", ["line 16", "numbers of its header"]),
        ("7.  No", "7.x No", ["line 17", "not a row of numbers"]),
        ("S.S22", "U.U2 ", ["only xx xy"]),
        ("500.E-02", "NaN", ["step 1", "point 5", "sxy is NaN"]),
        ("No Value\n\n", "No Value\n\n" + SHELL, ["reported again"]),
        ("No Value\n\n", "No Value\n\nField Output Rep", ["last table is incomplete"]),
        ("No Value\n\n", "1.2", ["no line end"]),
    ],
)
def test_a_faulty_report_is_refused_with_its_place(fatigue, old, new, words):
    assert fatigue("stress", text("a.rpt", SHELL.replace(old, new))).refused("a.rpt", *words)


def test_a_shells_nodes_come_twice_in_an_ansys_listing(load):
    rows = "".join(
        f"  {node}  {value} 0.0 0.0 0.0 0.0 0.0\n"
        for node, value in ((2, 1.5), (4, 2.5), (2, -1.5), (4, -2.5))
    )
    banner = " PRINT S    ELEMENT SOLUTION PER ELEMENT\n  SHELL RESULTS FOR TOP/BOTTOM\n"
    listing = f"{banner}  ELEMENT=  9  SHELL181\n  NODE SX SY SZ SXY SYZ SXZ\n{rows}"
    field, tensors = load(text("a.txt", listing))
    assert names(field) == ["9:2@top", "9:4@top", "9:2@bottom", "9:4@bottom"]
    assert tensors[0, :, 0].tolist() == [1.5, 2.5, -1.5, -2.5]
    assert "Check that it is whole" in field.warnings[0].message


@pytest.mark.parametrize(
    "header",
    [
        "point,sxx,syy,szz,sxy,sxz,syz",
        "Node Label, S.S11, S.S22, S.S33, S.S12, S.S13, S.S23",
        "Node Number,SX,SY,SZ,SXY,SXZ,SYZ",
        "ID,sigma_x,sigma_y,sigma_z,tau_xy,tau_zx,tau_yz",
        "element,Stress XX,Stress YY,Stress ZZ,Stress XY,Stress ZX,Stress YZ",
        "nid,\u03c3xx,\u03c3yy,\u03c3zz,\u03c4xy,\u03c4xz,\u03c4yz",
        "point,xx,yy,zz,xy,xz,yz",
    ],
)
def test_components_are_known_under_any_usual_name(load, header):
    field, tensors = load(text("a.csv", f"{header}\n8,1,2,3,4,6,5\n"))
    assert (field.points.ids.tolist(), tensors.ravel().tolist()) == ([8], [1, 2, 3, 4, 5, 6])


def test_steps_are_joined_by_id_and_what_is_absent_is_zero(load):
    field, tensors = load(
        text("a.csv", "step,point,sxx,txy\n10,2,5,6\n9,1,1,2\n9,2,3,4\n10,1,7,8\n")
    )
    assert tensors[:, :, [0, 3]].tolist() == [[[1, 2], [3, 4]], [[7, 8], [5, 6]]]
    assert (tensors.sum(), "yy zz yz xz are absent" in field.notes[0]) == (36, True)


def test_units_in_the_header_win_over_a_declaration(load):
    table = text("a.csv", "point,x [m],y [m],sxx [Pa],syy [kPa]\n1,0.5,2,3e6,4e3\n")
    field, tensors = load(table, stress_unit="ksi", length_unit="mm")
    assert (tensors[0, 0, :2].tolist(), field.points.positions.tolist()) == (
        [3, 4],
        [[500, 2000, 0]],
    )
    assert "ksi does not apply" in field.warnings[0].message


@pytest.mark.parametrize("export", [lambda: PATCH, own_exports.msc, own_exports.abaqus_report])
def test_our_own_table_reads_back(fatigue, load, export):
    fatigue("stress", export(), "-o", "s.csv")
    (field, tensors), (again, read_back) = load(export()), load("s.csv")
    assert names(again) == names(field)
    np.testing.assert_array_equal(read_back, tensors)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("1,2,3,4,5,6,7\n2,2,3,4,5,6,7\n", ["no header", "--components"]),
        ("point,sxx\n1,2.5\n1,3\n", ["line 3", "listed twice", "step"]),
        ("step,point,sxx\n1,1,2\n1,2,2\n2,1,3\n", ["step 2", "only in step 1: 2"]),
        ("point,sxx,sxy_avg\n1,2,3\n", ["sxy_avg may be among them"]),
        ("point,sxx,S11\n1,2,3\n", ["both xx"]),
        ("point,sxx [tsi]\n1,2.5\n", ["tsi"]),
        ("point,sxx [Pa],syy\n1,2,3\n", ['"syy"', "no unit"]),
        ("point,sxx\n1.5,2\n", ["line 2", "whole number"]),
        ("point,sxx,syy\n1,2,\n2,3,4\n", ["line 2", "empty"]),
        ("Node Number\tNormal Stress (MPa)\n1\t2.5\n", ["no stress tensor"]),
        ("point,top_sxx,bottom_sxx,top_stress_xx,stress_xx\n1,2,3,4,5\n", ["--field"]),
    ],
)
def test_a_doubtful_table_is_refused(fatigue, table, words):
    assert fatigue("stress", text("a.csv", table)).refused("a.csv", *words)


def test_a_layers_name_stays_text_in_a_table_of_ours(fatigue):
    fatigue("stress", text("a.csv", "node,layer,sxx\n1,=1+1,5\n"), "-o", "s.csv")
    assert Path("s.csv").read_text().endswith(",'=1+1\n")
