import re

import numpy as np
import pytest

from tests.samples import DATA, FORK, PATCH, plain_hdf5, text
from tests.vtk_oracle import grid_of, positions, write

TENSORS = np.arange(63 * 6.0).reshape(63, 6)
PATCH_TYPES = [12, 25, 13, 26, 10, 24]


def test_points_are_joined_by_id_and_not_by_row(load):
    def backwards(match):
        return "".join(match[0].splitlines(keepends=True)[::-1])

    blocks = re.sub(r"(?m)(^ -1.{82}\n)+", backwards, FORK.read_text())
    assert blocks != FORK.read_text()
    tensors = load(FORK, text("backwards.frd", blocks))[1]
    np.testing.assert_array_equal(tensors[3:], tensors[:3])


def test_an_export_with_no_ids_joins_where_its_coordinates_agree(load):
    nodes = load(PATCH)[0].points.positions
    field, tensors = load(PATCH, write("a.vtu", grid_of(PATCH_TYPES, nodes, {"S": TENSORS})))
    np.testing.assert_array_equal(tensors[2], TENSORS)
    assert (field.points.ids[0], field.warnings) == (101, ())


def test_the_same_cells_in_another_position_are_warned_of(load):
    down = grid_of(PATCH_TYPES, on_nodes={"S": TENSORS})
    retracted = grid_of(PATCH_TYPES, positions(down)[:, [0, 2, 1]], {"S": TENSORS})
    field, _ = load(write("down.vtu", down), write("up.vtu", retracted))
    assert "up.vtu has the same cells" in field.warnings[0].message


def test_differing_ids_are_named(fatigue):
    assert fatigue("stress", PATCH, DATA / "subset.frd").refused("subset.frd", "101, 104")


def test_rows_are_not_guessed_to_be_ids(fatigue):
    assert fatigue("stress", PATCH, plain_hdf5(TENSORS)).refused("no coordinates")


@pytest.mark.parametrize(
    ("other", "word"), [("on_nodes", "another mesh"), ("on_cells", "elements")]
)
def test_another_mesh_of_the_same_size_is_refused(fatigue, other, word):
    first = grid_of([10, 10], on_nodes={"S": TENSORS[:8]})
    second = grid_of([12], **{other: {"S": TENSORS[: 8 if other == "on_nodes" else 1]}})
    second.GetCells().ReverseCellAtId(0)
    assert fatigue("stress", write("a.vtu", first), write("b.vtu", second)).refused("b.vtu", word)
