"""What holds for all the formats: right values on right places, and no quiet loss."""

import shutil
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.model.errors import InputError
from tests import vtk_oracle
from tests.own_exports import EXPORTS
from tests.ramp import require_ramp, require_vtk_order
from tests.samples import spectrum

DAMAGED = [
    *("pvd", "legacy", "legacy binary", "vtkhdf", "xdmf", "xdmf in xml", "exodus 3", "msc"),
    *("med element-nodes", "vmap 6", "abaqus report", "abaqus csv", "ansys listing"),
    *("gmsh 2.2-text stress", "gmsh 2.2-binary at corners", "gmsh 4.1-text at corners"),
    *("gmsh 4.1-binary stress", "abaqus fil", "calculix dat", "frd"),
]


def flags(options):
    return [
        word
        for key, value in options.items()
        for word in (f"--{key.rstrip('s')}", np.ravel(value)[0])
    ]


@pytest.mark.parametrize("form", EXPORTS)
def test_each_tensor_is_at_its_place_whatever_the_file_is_called(load, form):
    make, options, steps = EXPORTS[form]
    field, tensors = load(shutil.copyfile(make(), "no-extension"), **options)
    require_ramp(field, tensors, steps)
    require_vtk_order(field.points.mesh)


@pytest.mark.parametrize("form", EXPORTS)
def test_no_load_case_is_taken_for_a_shape_and_its_kind_is_kept(fatigue, form):
    make, options, _ = EXPORTS[form]
    steps = fatigue("stress", make(), *flags(options), "-o", "s.h5").json["steps"]
    stated = {"abaqus fil": "static", "abaqus report": "increment", "abaqus csv": "increment"}
    stated["frd"] = "static"
    assert {step["kind"] for step in steps} == {stated.get(form, "unknown")}
    again = fatigue("stress", "s.h5").json["steps"]
    assert [step | {"file": ""} for step in again] == [step | {"file": ""} for step in steps]


@pytest.mark.parametrize("form", DAMAGED)
def test_a_converted_export_gives_the_same_damage_and_a_map_with_the_worst(fatigue, form):
    make, options, _ = EXPORTS[form]
    export, loads = [make(), *flags(options)], spectrum(load_cases={"a": {"step": 1}, "b": "zero"})
    direct = fatigue("damage", *export, "-s", loads, "-o", "d.vtu").json
    assert fatigue("stress", *export, "-o", "s.h5").status == 0
    converted = fatigue("damage", "s.h5", "-s", loads).json
    for key in ("max_damage", "hot_spots", "left_out", "location"):
        assert converted[key] == direct[key]
    on_map = vtk_oracle.values(vtk_oracle.read("d.vtu"), "damage", direct["location"] != "node")
    assert np.nanmax(on_map) == direct["max_damage"]


def outcomes(load, name, options, contents):
    """Of those that are not refused."""
    for content in contents:
        Path(name).write_bytes(content)
        with suppress(InputError):
            yield content, *load(name, **options)


@pytest.mark.parametrize("form", DAMAGED)
def test_a_cut_file_is_refused_or_right_or_warned_of(load, form):
    make, options, _ = EXPORTS[form]
    whole, (sound, expected) = Path(name := make()).read_bytes(), load(name, **options)
    random = np.random.default_rng(1)
    line_ends = np.flatnonzero(np.frombuffer(whole, np.uint8) == 10) + 1
    line_ends = np.append(line_ends, len(whole))
    sizes = [*random.integers(1, len(whole), 30), *random.choice(line_ends, 30)]
    for cut, field, tensors in outcomes(load, name, options, (whole[:size] for size in sizes)):
        # Neither a table nor a Gmsh or Abaqus file states how many steps are to come.
        is_a_whole_file = cut.rstrip().endswith(b"Data") or form.startswith(
            ("abaqus", "ansys", "calc")
        )
        if field.warnings == sound.warnings and not (form == "abaqus csv" and cut[-1] != 10):
            np.testing.assert_array_equal(
                tensors, expected[: len(tensors) if is_a_whole_file else None]
            )


@pytest.mark.parametrize("form", DAMAGED)
def test_a_corrupt_file_is_refused_or_keeps_its_size_or_is_warned_of(load, form):
    make, options, _ = EXPORTS[form]
    whole, (sound, expected) = Path(name := make()).read_bytes(), load(name, **options)
    random, corrupt = np.random.default_rng(2), []
    for _ in range(0 if whole.startswith(b"\x89HDF") else 60):
        at = random.integers(len(whole))
        junk = [b"\0\0\0\0", b"\xff" * 4, b"#?@~", b"    ", b""][random.integers(5)]
        corrupt.append(whole[:at] + junk + whole[at + 4 :])
    for _, field, tensors in outcomes(load, name, options, [whole, *corrupt]):
        told = (field.warnings, field.notes) != (sound.warnings, sound.notes)
        assert told or tensors.shape == expected.shape
