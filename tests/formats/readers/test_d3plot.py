"""LS-DYNA. `make test-dyna` runs these in an environment that has its reader."""

from pathlib import Path

import numpy as np
import pytest

from tests.more_exports import CUBE
from tests.ramp import ramp, require_ramp
from tests.samples import third_party

dyna = pytest.importorskip("lasso.dyna")


@pytest.fixture
def d3plot():
    """A hexahedron, a tetrahedron and a triangle, which has the hexahedron's id."""
    solids, shells = np.array([range(8), [0, 1, 3, *[4] * 5]]), np.array([[4, 5, 6, 6]])
    centres = [CUBE.mean(0), CUBE[[0, 1, 3, 4]].mean(0)]
    model = dyna.D3plot()
    model.arrays |= {
        "node_coordinates": CUBE,
        "node_ids": np.arange(11, 19),
        "part_ids": np.array([3, 4]),
        "element_solid_node_indexes": solids,
        "element_solid_ids": np.array([7, 8]),
        "element_shell_node_indexes": shells,
        "element_shell_ids": np.array([7]),
        "element_solid_part_indexes": np.array([0, 0]),
        "element_shell_part_indexes": np.array([1]),
        "timesteps": np.array([0.5, 1.0]),
        "element_solid_stress": np.array([ramp(centres, step)[:, None] for step in (1, 2)]),
        "element_shell_stress": np.array(
            [[ramp([CUBE[4:7].mean(0)] * 3, step)] for step in (1, 2)]
        ),
    }
    model.write_d3plot("d3plot", single_file=False)
    return "d3plot"


def test_each_tensor_is_at_its_place(fatigue, load, d3plot):
    field, tensors = load(d3plot)
    require_ramp(field, tensors, [1, 2])
    assert field.points.mesh.types.tolist() == [12, 10, 5]
    assert [step.kind[:4] for step in field.steps] == [
        ("transient", None, 1, 0.5),
        ("transient", None, 2, 1),
    ]
    assert fatigue("stress", d3plot, "--include", "part:4", "-o", "s.h5").json["points"] == 3
    assert fatigue("stress", "s.h5").json["points"] == 3


def test_a_cut_or_missing_file_of_states_is_refused(fatigue, d3plot):
    first, last = sorted(Path().glob("d3plot0*"))
    last.write_bytes(last.read_bytes()[:60])
    assert fatigue("stress", d3plot).refused(last.name, "not closed")
    first.unlink()
    assert fatigue("stress", d3plot).refused("file 1", "missing")
    last.unlink()
    assert fatigue("stress", d3plot).refused("no state")


def test_a_file_of_the_solver_itself(load):
    field, tensors = load(third_party("dyna/d3plot", "faults/exports"))
    expected = [-5.353081, -2.380275, 3.064427, -0.370384, -0.058158, -2.929243]
    assert tensors[2, field.points.row_of("1:1", "")] == pytest.approx(expected, abs=2e-6)
