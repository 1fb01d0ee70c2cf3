"""Pipes, terminals and exit statuses, through real processes."""

import json
import os
import pty
import shlex
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from tests.methods.low_cycle import metal
from tests.samples import PATCH, plain_hdf5, spectrum, text, uniaxial

FRD = shlex.quote(str(PATCH))


def on_terminal(*arguments, **environment):
    """What a terminal that has both streams is sent, and the exit status."""
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "fatigue_cli", *map(str, arguments)]
    settings = os.environ | {"TERM": "xterm-256color", **environment}
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=settings) as process:
        os.close(theirs)
        sent = b""
        with suppress(OSError):
            while piece := os.read(ours, 4096):
                sent += piece
    os.close(ours)
    return sent.decode(), process.returncode


def test_the_three_commands_make_one_pipe(shell, fatigue):
    expected = fatigue("damage", PATCH, "-s", spectrum()).json["max_damage"]
    ran = shell(
        f"fatigue loads - < spectrum.yaml | fatigue damage {FRD} -s - -o - "
        "| fatigue report - -o map.png"
    )
    assert (ran.json["max_damage"], ran.status) == (expected, 0)
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")


def test_an_export_may_come_from_a_pipe_and_leaves_no_copy(shell, fatigue):
    expected = fatigue("damage", PATCH, "-s", spectrum()).json["max_damage"]
    ran = shell(
        f"mkdir tmp; export TMPDIR=$PWD/tmp; cat {FRD} | fatigue stress - -o - "
        "| fatigue damage - -s <(cat spectrum.yaml) -o d.vtu -o d.h5 | fatigue report -"
    )
    assert ran.json["max_damage"] == expected
    assert os.listdir("tmp") == []


@pytest.mark.parametrize(
    ("count", "gate", "status", "verdict"),
    [
        (1e9, "", 0, "fail"),
        (1e9, "--fail-above 1", 1, "fail"),
        (1e3, "--fail-above 1", 0, "pass"),
        (1e3, "--fail-above 0", 1, "pass"),
    ],
)
def test_only_the_gate_gives_status_1_and_the_outputs_are_still_written(
    shell, count, gate, status, verdict
):
    export = plain_hdf5(uniaxial([200], [-200]))
    loads = spectrum(cycles=[{"between": ["a", "b"], "count": count}])
    ran = shell(f"fatigue damage {export} -s {loads} -o d.h5 {gate}")
    assert (ran.status, ran.json["verdict"], ran.json["outputs"]) == (status, verdict, ["d.h5"])
    assert ran.err.startswith("gate: ") == bool(status)
    assert Path("d.h5").exists()


@pytest.mark.parametrize(
    "arguments", ["", "damage", "frobnicate", f"damage {FRD} -s spectrum.yaml --fail-above nan"]
)
def test_bad_usage_is_status_2(shell, arguments):
    spectrum()
    ran = shell(f"fatigue {arguments}")
    assert (ran.status, ran.out) == (2, "")
    assert "Usage:" in ran.err


def test_standard_input_is_refused_when_empty_or_wanted_twice(shell):
    assert shell("true | fatigue report -").refused("standard input", "empty")
    assert shell(f"fatigue damage - -s - < {spectrum()}").refused("two inputs")


@pytest.mark.parametrize(("options", "status"), [("", 0), ("-o -", 0), ("--fail-above 0", 1)])
def test_a_closed_pipe_is_no_fault_and_does_not_open_the_gate(options, status):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "fatigue_cli", "damage", PATCH, "-s", spectrum()]
    done = subprocess.run([*command, *options.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.returncode == status
    lines = [line for line in done.stderr.splitlines() if not line.startswith(b"warning:")]
    assert [line[:5] for line in lines] == [b"gate:"] * status


def test_warnings_go_to_standard_error_and_into_the_json(shell):
    ran = shell(f"fatigue damage {plain_hdf5(uniaxial([530], [0]))} -s {spectrum()}")
    (warning,) = ran.json["warnings"]
    assert ran.err == f"warning: {warning} [above-yield]\n"


def test_a_terminal_gets_a_table_in_colour_unless_told_otherwise():
    command = "damage", PATCH, "-s", spectrum()
    assert "32m PASS" in on_terminal(*command)[0]
    plain = on_terminal(*command, NO_COLOR="1")[0]
    assert "PASS" in plain
    assert not any(f"{code}m" in plain for code in range(30, 39))
    assert json.loads(on_terminal("loads", "spectrum.yaml", "--format", "json")[0])["cycles"]
    sent, status = on_terminal(*command, "-o", "-")
    assert (status, "a terminal cannot show" in sent) == (2, True)


def test_long_work_shows_a_progress_bar_on_a_terminal():
    export = plain_hdf5(np.ones((2, 10, 6)))
    sent, status = on_terminal("damage", export, "-s", spectrum(), NUMBA_CACHE_DIR="cold")
    assert status == 0
    assert "━" in sent[sent.index("Judging points") : sent.index("PASS")]


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        ("--help", {"numpy", "numba", "meshio", "pydantic", "rich"}),
        ("damage --help", {"numpy", "numba"}),
        ("loads spectrum.yaml", {"numba", "meshio", "h5py", "pandas", "matplotlib"}),
    ],
)
def test_quick_commands_load_nothing_heavy(shell, arguments, unwanted):
    spectrum()
    ran = shell(f"PYTHONPROFILEIMPORTTIME=1 fatigue {arguments}")
    loaded = {line.split("|")[-1].strip() for line in ran.err.splitlines()}
    assert (ran.status, "click" in loaded, loaded & unwanted) == (0, True, set())


@pytest.mark.parametrize(
    "table",
    ["sxx\n400\n-400", "point,step,sxx\n1,1,400\n1,2,-400\n2,1,3\n2,2,0", "exx\n0.004\n-0.004"],
    ids=["one point", "two points", "strains"],
)
def test_plane_reads_any_table_from_a_pipe(shell, table):
    material = text("steel.yaml", json.dumps(metal.MATERIAL))
    command = f"fatigue plane - -m {material} --criterion swt < {text('table.csv', table)}"
    assert shell(command).json["max_damage"] > 1e-6
