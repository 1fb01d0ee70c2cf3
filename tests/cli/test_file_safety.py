"""No output replaces what an input refers to, and no damaged file is run or waited for."""

import os
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

from fatigue_cli import api
from tests import own_exports
from tests.samples import DATA, plain_hdf5, spectrum, text, uniaxial


def linked(name, target, *paths):
    with h5py.File(name, "a") as file:
        for path in paths or ("/VTKHDF", "/fatigue"):
            file[Path(path).name or "more"] = h5py.ExternalLink(target, path)
    return name


@pytest.mark.parametrize("way", ["direct", "in a folder", "through another", "moved"])
def test_the_target_of_an_external_link_is_an_input(fatigue, way):
    os.mkdir("sub")
    target = "sub/target.h5" if way == "in a folder" else "target.h5"
    shutil.copy(DATA / "version-2/stress.h5", target)
    export = {
        "direct": lambda: linked("link.h5", target),
        "in a folder": lambda: linked("sub/link.h5", "target.h5"),
        "through another": lambda: linked("link.h5", linked("middle.h5", target)),
        "moved": lambda: linked("link.h5", "/no/such/folder/target.h5"),
    }[way]()
    before, command = Path(target).read_bytes(), ("stress", export)
    assert fatigue(*command, "-o", target).refused("target.h5", "output")
    assert Path(target).read_bytes() == before
    with pytest.raises(api.InputError, match="an input"):
        api.stress(export).write(target)
    assert fatigue(*command, "-o", "new.h5").status == 0
    assert Path(api.read_result("new.h5").provenance["inputs"][-1]["name"]).name == "target.h5"


@pytest.mark.parametrize("write", ["vtkhdf", "vmap", "msc", "xdmf"])
def test_that_holds_in_every_format_and_for_what_is_not_read(fatigue, write):
    export = getattr(own_exports, write)()
    other = plain_hdf5(uniaxial([1]), "other.h5")
    linked(next(Path().glob("[!o]*.h5")) if write == "xdmf" else export, other, "/")
    assert fatigue("stress", export, "-o", other).refused("other.h5", "output")


def test_the_source_of_a_virtual_dataset_is_kept(fatigue):
    export, other = plain_hdf5(uniaxial([1])), plain_hdf5(uniaxial([1]), "other.h5")
    layout = h5py.VirtualLayout((6,), float)
    layout[:] = h5py.VirtualSource(other, "stress", (1, 1, 6))[0, 0]
    with h5py.File(export, "a") as file:
        file.create_virtual_dataset("copy", layout)
    assert fatigue("stress", export, "-o", other).refused("other.h5", "output")


def test_the_signal_of_a_history_that_does_not_occur_is_kept(fatigue):
    history = {"file": text("taxi.csv", "Fz\n1\n2\n"), "channels": {"Fz": "a"}, "count": 0}
    cases, cycles = {"a": {"step": 1}}, [{"between": ["a", "zero"], "count": 1}]
    loads = spectrum(load_cases=cases, cycles=cycles, histories=[history])
    ran = fatigue("damage", plain_hdf5(uniaxial([100])), "-s", loads, "-o", "taxi.csv")
    assert ran.refused("taxi.csv", "spectrum.yaml refers to it")


def test_machine_code_that_is_damaged_in_the_cache_is_not_run(shell):
    command = "NUMBA_CACHE_DIR=cache fatigue loads --rainflow s.csv"
    text("s.csv", "Fz\n1\n5\n2\n4\n0\n")
    expected = shell(command).json["cycles"]
    files = list(Path("cache").rglob("*.nbc"))
    assert files
    for file in files:
        before, mark, code = file.read_bytes().partition(b"\x7fELF")
        file.write_bytes(before + mark + code[:60] + b"\xff" * 512 + code[572:])
    assert shell(command).json["cycles"] == expected
    assert not any(b"\xff" * 512 in file.read_bytes() for file in Path("cache").rglob("*.nbc"))


@pytest.mark.parametrize("command", ["report", "stress"])
def test_a_heap_on_which_hdf5_would_loop_for_ever_is_refused(shell, command):
    content = bytearray(Path(shutil.copy(DATA / "version-2/stress.h5", "r.h5")).read_bytes())
    size_of_first_text = content.index(b"GCOL") + 24
    content[size_of_first_text] ^= 64
    Path("r.h5").write_bytes(content)
    assert shell(f"ulimit -t 60; fatigue {command} r.h5").refused("r.h5", "never ends", "damaged")


def test_a_link_that_leads_back_is_followed_once(fatigue):
    export = plain_hdf5(np.ones((1, 2, 6)))
    linked(export, linked("other.h5", export, "/"), "/")
    assert fatigue("stress", export).json["points"] == 2
