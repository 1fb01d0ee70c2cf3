import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fatigue_cli.formats.fixed_width import reals
from fatigue_cli.model.errors import InputError
from tests import patch, vtk_oracle
from tests.samples import DATA, PATCH, text


@pytest.mark.parametrize("name", ["patch.frd", "binary.frd", "subset.frd"])
def test_the_stresses_are_hookes_and_a_step_without_any_is_not_counted(load, name):
    field, tensors = load(DATA / name)
    expected = np.broadcast_to([[patch.stress()], [-2 * patch.stress()]], tensors.shape)
    # CalculiX extrapolates to the nodes with constants of four or five digits.
    np.testing.assert_allclose(tensors, expected, rtol=1e-4)
    assert "*STEP 2" in field.notes[-1]


@pytest.mark.parametrize("name", ["patch.frd", "binary.frd"])
def test_every_node_of_every_shape_is_where_vtk_expects_it(load, name):
    mesh = load(DATA / name)[0].points.mesh
    assert mesh.types.tolist() == [12, 25, 13, 26, 10, 24]
    for shape, _, (nodes,) in mesh.cells_by_shape():
        places = (mesh.nodes[nodes] - mesh.nodes[nodes[0]]) / 10
        np.testing.assert_allclose(places, vtk_oracle.reference_cell(shape.vtk_type))


def test_stresses_on_a_node_set_keep_their_ids_and_places(load):
    field, whole = load(DATA / "subset.frd")[0], load(PATCH)[0].points
    order = field.points.ids.argsort()
    assert field.points.ids[order].tolist() == list(range(125, 183, 3))
    np.testing.assert_array_equal(field.points.positions[order], whole.positions[8:28])
    assert "Left out: 43 nodes (101, 104" in field.warnings[0].message


def test_windows_line_ends_change_nothing(load):
    Path("crlf.frd").write_bytes(PATCH.read_bytes().replace(b"\n", b"\r\n"))
    np.testing.assert_array_equal(load("crlf.frd")[1], load(PATCH)[1])


@pytest.mark.parametrize("name", ["patch.frd", "binary.frd"])
def test_a_file_cut_anywhere_is_refused(load, name):
    whole = (DATA / name).read_bytes()
    line_ends = [end + 1 for end, byte in enumerate(whole[:-1]) if byte == ord("\n")]
    for size in {*range(0, len(whole) - 2, 53), *line_ends}:
        Path("cut.frd").write_bytes(whole[:size])
        with pytest.raises(InputError, match=r"cut\.frd"):
            load("cut.frd")


def test_a_lost_line_is_refused_or_harmless(load):
    lines, expected = PATCH.read_text().splitlines(keepends=True), load(PATCH)[1]
    refused = 0
    for lost in range(len(lines)):
        try:
            tensors = load(text("lost.frd", "".join(lines[:lost] + lines[lost + 1 :])))[1]
        except InputError:
            refused += 1
        else:
            np.testing.assert_array_equal(tensors, expected)
    assert refused > 3 * 63


@pytest.mark.parametrize(
    ("number", "words"),
    [("         NaN", ["step 1", "point 101", "sxx is NaN"]), ("************", ["line 103"])],
)
def test_a_bad_number_is_named_with_its_place(fatigue, number, words):
    lines = PATCH.read_text().splitlines(keepends=True)
    first = next(row for row, line in enumerate(lines) if "SZX" in line) + 1
    lines[first] = lines[first][:13] + number + lines[first][25:]
    words = [word.replace("103", str(first + 1)) for word in words]
    assert fatigue("stress", text("bad.frd", "".join(lines))).refused("bad.frd", *words)


@given(st.lists(st.floats(-1e99, 1e99).filter(lambda x: x == 0 or abs(x) > 1e-99), min_size=1))
def test_touching_numbers_parse_as_python_parses_them(numbers):
    texts = [f"{number:12.5E}" for number in numbers] + ["  12.5      ", "-1.23456e-03"]
    fields = np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, 12)
    assert reals(fields).ravel().tolist() == [float(each) for each in texts]


def test_exponents_of_three_digits_change_nothing(load):
    longer = re.sub(r" ?(-?\d\.\d{5}E[-+])(\d\d)(?=[-\s])", r"\g<1>0\2", PATCH.read_text())
    np.testing.assert_array_equal(load(text("windows.frd", longer))[1], load(PATCH)[1])
