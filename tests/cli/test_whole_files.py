"""Whatever goes wrong, there is one clear error and every earlier file is as it was."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.errors import InputError
from tests.reference import SHEET
from tests.samples import DATA, FORK, NOSE_GEAR, PATCH, plain_hdf5, spectrum, text, uniaxial

EARLIER = ["d.h5", "d.vtu", "d.vtk", "d.xdmf", "d.xdmf.h5", "d.csv"]


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.fixture(autouse=True)
def _earlier_outputs():
    for name in EARLIER:
        text(name, "signed off last week")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("cut.frd -s spectrum.yaml", ["cut.frd, line", "cut short"]),
        ("patch.frd subset.frd -s spectrum.yaml", ["subset.frd", "only in patch.frd: 101"]),
        ("nan.h5 -s spectrum.yaml", ["nan.h5, step 2", "point 1", "NaN"]),
        ("patch.frd -s unknown.yaml", ["unknown.yaml, line", '"c", which is not defined']),
        ("patch.frd -s curve.yaml", ["curve.yaml, line", '"b" is -5.8']),
        ("pascal.h5 -s spectrum.yaml", ["pascal.h5", "is this export in Pa?"]),
    ],
    ids=["truncated", "mismatched", "NaN", "unknown case", "bad curve", "Pa"],
)
def test_bad_input_changes_nothing(shell, arguments, words):
    text("cut.frd", PATCH.read_text()[:-2000])
    for name in ("patch.frd", "subset.frd"):
        text(name, (DATA / name).read_text())
    plain_hdf5(uniaxial([1, 2], [3, np.nan]), "nan.h5")
    plain_hdf5(uniaxial([2e8], [0]), "pascal.h5")
    spectrum()
    spectrum("unknown.yaml", cycles=[{"between": ["a", "c"], "count": 1}])
    spectrum("curve.yaml", material=SHEET | {"curve": SHEET["curve"] | {"b": -5.8}})
    before = folder()
    assert shell(f"fatigue damage {arguments} -o d.h5 -o d.csv --fail-above 1").refused(*words)
    assert folder() == before


@pytest.mark.parametrize("name", ["d.h5", "d.vtu", "d.vtk", "d.xdmf", "d.csv"])
def test_a_full_disk_changes_nothing(shell, name):
    before = folder()
    ran = shell(f"ulimit -f 300; fatigue damage '{FORK}' -s '{NOSE_GEAR}' -o {name}")
    assert ran.refused(f"{name}: cannot write it", "No output was changed", status=3)
    assert folder() == before


def test_an_output_that_fits_is_not_stored_when_a_later_one_does_not(shell):
    loads, before = spectrum(), folder()
    ran = shell(f"ulimit -f 12; fatigue damage '{PATCH}' -s {loads} -o d.csv -o d.h5")
    assert ran.refused("d.h5: cannot write it", status=3)
    assert folder() == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full here")
def test_a_full_standard_output_is_status_3(shell):
    ran = shell(f"fatigue loads {spectrum()} > /dev/full")
    assert ran.refused("standard output", "no space", status=3)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_while_writing_changes_nothing(number):
    export = plain_hdf5(np.random.default_rng(9).normal(0, 30, (2, 200_000, 6)).astype("f4"))
    before = folder()
    with subprocess.Popen(
        [sys.executable, "-m", "fatigue_cli", "stress", export, "-o", "d.h5", "-o", "d.csv"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(list(Path().glob(".fatigue-*"))) < 2 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(number)
        out, err = process.communicate()
    assert (process.returncode, out) == (-number, "")
    assert err == "error: interrupted. No file is half written.\n"
    assert folder() == before


@pytest.mark.parametrize(
    "command",
    [
        "stress export.h5 -o ./export.h5",
        "stress export.h5 -o link.h5",
        "stress - -o export.h5 < export.h5",
        "damage -s spectrum.yaml -o export.h5",
        "stress d.xdmf.h5 -o d.xdmf",
    ],
)
def test_an_input_is_never_overwritten(shell, command):
    os.symlink(plain_hdf5(uniaxial([100])), "link.h5")
    spectrum(load_cases={"a": {"file": "export.h5"}, "b": "zero"})
    before = folder()
    cause = "both an input and an output"
    if command == "damage -s spectrum.yaml -o export.h5":
        cause = "spectrum.yaml refers to it, and it is an output"
    assert shell(f"fatigue {command}").refused(cause)
    assert folder() == before


@pytest.mark.parametrize(
    ("outputs", "word"),
    [
        (["d.xyz"], "extension"),
        (["absent/d.h5"], "folder does not exist"),
        (["d.h5", "./d.h5"], "two outputs"),
        (["d.xdmf", "d.xdmf.h5"], "two outputs"),
    ],
)
def test_a_bad_output_is_refused_before_any_input_is_read(fatigue, outputs, word):
    assert fatigue("stress", "absent.frd", *(f"-o{name}" for name in outputs)).refused(word)


def test_a_replaced_file_keeps_its_permissions_and_its_links(fatigue):
    os.chmod("d.csv", 0o640)
    os.symlink("d.csv", "latest.csv")
    assert fatigue("stress", PATCH, "-o", "latest.csv").status == 0
    assert Path("d.csv").read_text().startswith("step,point")
    assert (Path("latest.csv").is_symlink(), os.stat("d.csv").st_mode & 0o777) == (True, 0o640)


def test_an_input_that_changes_during_the_run_is_noticed():
    with Sources() as sources:
        sources.open("d.csv")
        text("d.csv", "the solver is still writing")
        with pytest.raises(InputError, match="changed while"):
            sources.records()


def test_a_fault_of_ours_is_status_3_with_no_traceback(fatigue, monkeypatch):
    monkeypatch.setattr("fatigue_cli.analyses.loads.spectrum.list_loads", lambda *_: 1 / 0)
    assert fatigue("loads", "s.yaml").refused("a fault in fatigue itself", status=3)
