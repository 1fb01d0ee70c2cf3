"""Real solver output, against values found by other readers."""

import csv

import pytest

from fatigue_cli.model.arrays import COMPONENTS
from tests import vtk_oracle
from tests.samples import spectrum, third_party

# The row of expected.tsv, and the file with its checked step where that is another.
EXPORTS = {
    "frd/lug.frd": None,
    "frd/lug_bin.frd": None,
    "frd/mesh.frd": None,
    "generated/lug.pvd": "generated/lug.3.vtu",
    "vtk/elmer_rotor.vtu": None,
    "vtk/notch_stress_fixed.vtk": None,
    "vtk/ogs_2d/mesh.pvd": "vtk/ogs_2d/mesh_ts_1_t_1.000000.vtu",
}


@pytest.mark.parametrize("name", EXPORTS)
def test_maxima_and_the_probe_tensor_are_as_listed(fatigue, name):
    with third_party("expected.tsv").open() as table:
        row = next(row for row in csv.DictReader(table, delimiter="\t") if row["file"] == name)
    export = [third_party(EXPORTS[name] or name), *["--field", "sigma"] * ("ogs" in name)]
    found = fatigue("stress", *export, "--point", row["probe_at"].split()[-1]).json
    assert (found["points"], found["cells"]) == (int(row["nodes"]), int(row["cells"]))
    assert len(found["steps"]) == (1 if EXPORTS[name] else int(row["steps"]))
    last = found["steps"][-1]
    assert last["max_mises"] == pytest.approx(float(row["max_von_mises"]), rel=1e-5)
    assert last["max_principal"] == pytest.approx(float(row["max_principal"]), rel=1e-5)
    probe = [float(value) for value in row["probe_xx_yy_zz_xy_yz_xz"].split()]
    assert [found["at_point"][-1][key] for key in COMPONENTS] == pytest.approx(probe, rel=1e-5)

    loads = spectrum(load_cases={"a": {"step": 1, "load": 1}, "b": "zero"})
    unit = "Pa" if last["max_mises"] > 1e5 else "MPa"
    damage = fatigue("damage", *export, "-s", loads, "--stress-unit", unit, "-o", "d.h5").json
    assert vtk_oracle.values(vtk_oracle.read("d.h5"), "damage").max() == damage["max_damage"]


@pytest.mark.parametrize("name", ["nastran/static_solid_shell_bar.h5", "med/cantilever_solid.rmed"])
def test_a_solvers_own_hdf5_is_not_mistaken_for_a_plain_one(fatigue, name):
    assert fatigue("stress", third_party(name)).refused("is not read")
