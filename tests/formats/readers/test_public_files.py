"""Files of others that once misled or were refused. Their values were found by other readers."""

import lzma
from pathlib import Path

import pytest

from fatigue_cli.model.arrays import COMPONENTS, IMAGINARY, STRAINS
from tests.samples import third_party

CANTILEVER = "85.8762 -4.9657 -8.65229 1.00146 -4.66566 0.652825"
NEEDS = {".rst": "ansys.mapdl.reader", ".xz": "ansys.mapdl.reader", ".op2": "pyNastran"}


def public(name):
    path = third_party(name, "faults/exports")
    if path.suffix in NEEDS:
        pytest.importorskip(NEEDS[path.suffix])
    if path.suffix == ".xz":
        Path(path.stem).write_bytes(lzma.decompress(path.read_bytes()))
        return path.stem
    return path


def require_at_point(ran, row, keys, expected):
    tensor = [ran.json["at_point"][row][key] for key in keys]
    assert tensor == pytest.approx(list(map(float, expected.split())), rel=2e-4, abs=1e-12)


@pytest.mark.parametrize(
    ("name", "point", "row", "expected"),
    [
        ("xdmf/tensor_2x2.xdmf", 0, 0, "100 -50 0 30 0 0"),
        ("nastran/quad4_xy.h5", 6, 0, "615.216 9713.25 0 -127.913 0 0"),
        ("calculix/composite.frd", 49, 0, "57.7658 -10.3944 -12.8739 -0.928838 0.48347 0.18713"),
        ("calculix/zzonly.frd", 9, 0, "41.5122 5.28903 6.57951 0.971196 -1.99279 -0.272342"),
        ("calculix/static.dat", "1:1", 0, "72.1773 18.2125 16.6933 0.897476 2.63546 0.911921"),
        ("vtk/freecad.vtu", 1, 0, CANTILEVER),
        ("vtk/comsol.vtu", 1, 0, CANTILEVER),
        ("vtk/string_array.vtk", 1, 0, CANTILEVER),
        ("xdmf/ogs_bar.xdmf", 1, 1, CANTILEVER),
        ("vtk/nan_midside.vtu", 0, 0, "-4811.257 -112799.6 -4811.257 0 0 0"),
        ("exodus/albany.e", "1:1", -1, "4.000322 -1.612456 0.600449 4.580948 0.108874 0.071143"),
        ("gmsh/appended.msh", 7, 1, "-105 -10 5 -5 -1.5 -10"),
        ("abaqus/hex_C3D8.fil", "1:1", 0, "-1.781823 6.695266 3.41989 23.5246 52.6371 3.39071"),
        ("nastran/autodesk.op2", "1:centre", 1, "2626.6 -37.416 -12.738 -0.68544 -3.5754 19.449"),
        (
            "nastran/sort2.op2",
            "6703:centre",
            3,
            "-46156e-7 -4545e-7 -46156e-7 33029e-7 33029e-7 95016e-7",
        ),
    ],
)
def test_a_whole_tensor(fatigue, name, point, row, expected):
    require_at_point(fatigue("stress", public(name), "--point", point), row, COMPONENTS, expected)


@pytest.mark.parametrize(
    ("name", "point", "row", "expected"),
    [
        ("calculix/harmonic.frd", 2, 1, "-82.2095 4.25627 8.33963 -0.783124 6.24353 -1.17335"),
        (
            "ansys/harmonic.rst.xz",
            6,
            0,
            "-45.2254 -45.2479 0.262953 -0.0126989 -0.003892 120844e-9",
        ),
    ],
)
def test_an_imaginary_part(fatigue, name, point, row, expected):
    require_at_point(fatigue("stress", public(name), "--point", point), row, IMAGINARY, expected)


def test_a_strain_in_global_axes(fatigue):
    ran = fatigue("stress", public("ansys/turned_axes.rst"), "--strain", "--point", 286)
    require_at_point(
        ran, 0, STRAINS, "1.37013e-5 5.23076e-4 2.84466e-6 -3.56122e-4 2.15198e-4 -3.57416e-4"
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("ansys/link.rst", "links"),
        ("ansys/beam.rst", "beams"),
        ("ansys/file0.rst", "389 of 1309"),
        ("ansys/version13.rst", "Ansys 13.0"),
        ("gmsh/piece_1.msh", "1 of the 2"),
    ],
)
def test_a_refusal(fatigue, name, words):
    assert fatigue("stress", public(name)).refused(words)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("calculix/buckling.frd", "mode-shapes"),
        ("../../exports/ansys/hex_beam_modal.rst", "mode-shapes"),
        ("calculix/section_forces.frd", "section-forces"),
        ("calculix/shell_2d.frd", "no-bending"),
    ],
)
def test_a_warning(fatigue, name, code):
    assert code in fatigue("stress", public(name)).codes


@pytest.mark.parametrize(
    ("name", "deck", "where", "points"),
    [
        ("gmsh/partitioned.msh", "gmsh/partitioned.msh", "set:root", 12),
        ("calculix/static.frd", "calculix/nested_include.inp", "set:TIP", 6),
        ("calculix/static.frd", "calculix/blank_coordinates.inp", "set:NALL", 54),
        ("calculix/static.frd", "abaqus/sets.inp", "set:ENDS", 12),
        ("calculix/shell_3d.frd", "calculix/shell_3d.inp", "set:EALL", 56),
        ("nastran/quad4_xy.h5", "nastran/static_solid_shell_bar.bdf", "elements:1", 9),
    ],
)
def test_a_deck(fatigue, name, deck, where, points):
    ran = fatigue("stress", public(name), "--mesh", public(deck), "--include", where)
    assert ran.json["points"] == points
