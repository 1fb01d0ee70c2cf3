"""The formats that another project's reader opens."""

import sys
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.formats.readers.ansys import rst_child
from fatigue_cli.formats.readers.child import Refusal
from tests.ramp import ramp, require_ramp, require_vtk_order
from tests.samples import text

TETRA = np.vstack([np.zeros(3), np.eye(3)])


@pytest.fixture
def op2():
    """A tetrahedron in two subcases, as pyNastran writes it."""
    pytest.importorskip("pyNastran")
    from pyNastran.op2.op2_geom import OP2Geom
    from pyNastran.op2.tables.oes_stressStrain.real.oes_solids import RealSolidStressArray

    model, nodes = OP2Geom(debug=None, mode="msc"), [11, 12, 13, 14]
    for node, place in zip(nodes, TETRA, strict=True):
        model.add_grid(node, place)
    model.add_ctetra(7, 3, nodes)
    for step in (1, 2):
        data = np.zeros((1, 5, 10), np.float32)
        data[0, :, :6] = ramp([TETRA.mean(0), *TETRA], step)
        keys = np.array([[7, node] for node in (0, *nodes)], np.int32)
        model.op2_results.stress.ctetra_stress[step] = RealSolidStressArray.add_static_case(
            "OES1X1", "CTETRA", keys, np.array([[7, 0]], np.int32), data, step
        )
        model.op2_results.stress.ctetra_stress[step].num_wide = 4 + 21 * 5
    model.write_op2("a.op2", nastran_format="msc")
    return "a.op2"


@pytest.fixture
def rst():
    """The sample that comes with the reader."""
    package = pytest.importorskip("ansys.mapdl.reader")
    return Path(package.__file__).parent / "examples/file.rst"


def test_op2_has_each_tensor_at_its_place(load, op2):
    field, tensors = load(op2)
    require_ramp(field, tensors, [1, 2])
    require_vtk_order(field.points.mesh)


def test_a_cut_op2_is_refused(fatigue, op2):
    whole = Path(op2).read_bytes()
    for size in (*range(50, len(whole) - 60, 397), len(whole) - 13):
        Path("cut.op2").write_bytes(whole[:size])
        assert fatigue("stress", "cut.op2").refused("cut.op2")


def test_midside_nodes_of_an_rst_are_a_counted_exclusion(load, rst):
    field, tensors = load(rst)
    assert [(each.count, each.what) for each in field.left_out] == [(222, "midside node")]
    assert (tensors.shape, np.isfinite(tensors).all()) == ((6, 99, 6), True)
    require_vtk_order(field.points.mesh)


@pytest.fixture
def opened(rst, monkeypatch):
    """The sample as the library has it, for a test to change."""
    result = pytest.importorskip("ansys.mapdl.reader.rst").Result(rst)
    monkeypatch.setattr("ansys.mapdl.reader.rst.Result", lambda path: result)
    return result


@pytest.mark.parametrize(
    ("key", "value", "words"), [("Glbnnod", 999, "of 999 nodes"), ("verstring", "13.0", "13.0")]
)
def test_an_rst_that_is_a_piece_or_too_old_is_refused(opened, key, value, words):
    opened._resultheader[key] = value
    with pytest.raises(Refusal, match=words):
        dict(rst_child.arrays("", "S", True))


def test_the_nodes_of_a_beam_in_an_rst_have_no_tensor(opened, monkeypatch):
    whole = set(dict(rst_child.arrays("", "S", True))["0/keys"].ravel().tolist())
    elements, _, nodes = opened.element_solution_data(0, "ENS")
    is_a_beam = opened.grid["ansys_elem_num"] == elements[0]
    monkeypatch.setattr(type(opened.grid), "celltypes", np.where(is_a_beam, 3, 12).astype("u1"))
    kept = set(dict(rst_child.arrays("", "S", True))["0/keys"].ravel().tolist())
    assert whole - kept == set(nodes[0])


def test_a_cut_rst_is_refused(fatigue, rst):
    Path("cut.rst").write_bytes(rst.read_bytes()[:500_000])
    assert fatigue("stress", "cut.rst").refused("cut.rst")


def test_a_reader_that_aborts_ends_in_one_message(fatigue, rst, monkeypatch):
    Path("python").write_text("#!/bin/sh\nulimit -c 0; echo noise; kill -ABRT $$\n")
    Path("python").chmod(0o755)
    monkeypatch.setattr(sys, "executable", "./python")
    assert fatigue("stress", rst).refused("signal 6", "PRNSOL")


@pytest.mark.parametrize(
    ("start", "package", "extra"),
    [
        ("\4\0\0\0\3\0\0\0\4\0\0\0", "pyNastran", "nastran"),
        ("d\0\0\0\0\0\0\0\f\0\0\0", "ansys", "ansys"),
    ],
)
def test_a_missing_extra_gives_its_install_command(fatigue, monkeypatch, start, package, extra):
    for name in [package, *(name for name in sys.modules if name.startswith(f"{package}."))]:
        monkeypatch.setitem(sys.modules, name, None)
    assert fatigue("stress", text("result", start)).refused(f'pip install ".[{extra}]"')
