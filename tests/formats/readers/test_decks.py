"""The decks that --mesh takes."""

from pathlib import Path

import numpy as np
import pytest

from tests import own_exports
from tests.samples import text

TETRA = "CTETRA  40              3       9       7       5\n"


@pytest.fixture
def mesh_of(load):
    def call(deck, table="element,sxx\n40,1\n", **options):
        return load(text("a.csv", table), mesh=deck, **options)[0].points

    return call


def test_bulk_data_in_every_kind_of_field_and_system(mesh_of):
    Path("parts").mkdir()
    text("parts/cells.blk", TETRA)
    text("parts/all.blk", "include 'parts/\n   cells.blk' $ as seen from the main deck\n")
    deck = text(
        "a.dat",
        "SOL 101\nCEND\nINCLUDE 'not bulk data'\nBEGIN BULK\nINCLUDE parts/all.blk\n"
        "$ A cylindrical system at x = 10, and a spherical one at its z = 2.\n"
        "CORD2C,1,,10.,0.,0.,10.,0.,1.,+A\n+A,11.,0.,0.\n"
        "CORD2S  2       1       0.      0.      2.      0.      0.      3.\n"
        "        1.      90.     2.\n"
        "GRID    3               1.+1    -2.5-1  1.D0\n"
        f"GRID*   {9:<16}{1:<16}{2.0:<16}{90.0:<16}*B\n*B      5.\n"
        "grid,7,2,3.,90.,0.\nGRID\t5\t\t\t4.\nENDDATA\nGRID,5,,1.,1.,1.\n",
    )
    points = mesh_of(deck, include=("part:40",))
    corners = points.mesh.nodes[points.mesh.connectivity]
    expected = [[10, -0.25, 1], [10, 2, 5], [10, 3, 2], [0, 4, 0]]
    np.testing.assert_allclose(corners, expected, atol=1e-12)


@pytest.mark.parametrize(
    ("card", "words"),
    [
        ("GRID,3,8,1.,1.,1.", ("line 2", "system 8")),
        ("GRID,3,,1.,one,1.", ("line 2", '"one"')),
        ("INCLUDE 'a.bdf'", ("include each other",)),
        ("INCLUDE 'absent.bdf'", ("absent.bdf",)),
    ],
)
def test_bad_bulk_data_is_refused(fatigue, card, words):
    deck = text("a.bdf", f"BEGIN BULK\n{card}\n{TETRA}")
    assert fatigue("stress", text("a.csv", "node,sxx\n3,1\n"), "--mesh", deck).refused(*words)


def test_a_deck_with_blank_coordinates_and_includes_from_the_main_folder(mesh_of):
    Path("mesh").mkdir()
    text("mesh/nodes.inp", "3,,,\n9, 2.\n7,, 3.\n5, , , 4.\n")
    text("mesh/all.inp", "*NODE\n*INCLUDE, INPUT=mesh/nodes.inp\n")
    deck = text("a.inp", "*INCLUDE, INPUT=mesh/all.inp\n*ELEMENT, TYPE=C3D4\n40, 3, 9, 7, 5\n")
    assert mesh_of(deck).mesh.nodes.tolist() == [[0, 0, 0], [2, 0, 0], [0, 3, 0], [0, 0, 4]]


@pytest.mark.parametrize(
    ("name", "points"), [("Both", 5), ("Again", 6), ("Left.Corners", 8), ("Whole", 8)]
)
def test_sets_that_are_built_from_sets(fatigue, name, points):
    deck = Path(own_exports.deck())
    in_the_part = "*Elset, elset=One\n7\n*Nset, nset=Corners, elset=One\n*End Part"
    in_the_assembly = (
        '*Nset, nset=Both\nLeft.Foot, "Right".18\n*Nset, nset=Again\nBoth, Tip\n'
        "*Nset, nset=Whole, instance=Right\nCorners\n*End Assembly"
    )
    content = deck.read_text().replace("*End Part", in_the_part)
    deck.write_text(content.replace("*End Assembly", in_the_assembly))
    ran = fatigue("stress", own_exports.abaqus_csv(), "--mesh", deck, "--include", f"set:{name}")
    assert ran.json["points"] == points
