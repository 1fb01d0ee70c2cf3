"""--memory, --threads, --resume, and two runs on one path."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from fatigue_cli.assessment.bind.load_cases import LoadCases
from fatigue_cli.engine import blocks
from fatigue_cli.engine.journal import journal_folder
from fatigue_cli.formats.locks import try_lock
from tests import vtk_oracle
from tests.samples import PATCH, plain_hdf5, spectrum

TENSORS = np.random.default_rng(7).normal(0, 60, (2, 1000, 6))
# A run in blocks of 100 points, which is killed outright at the sixth.
KILLED = """
import os, sys
from fatigue_cli.cli import main, progress_bar
from fatigue_cli.engine import blocks
blocks.MOST_BLOCK_POINTS = 100
progress_bar.ProgressBar.__call__ = lambda _, s, done, n: done == 500 and os.kill(os.getpid(), 9)
main.main()
"""


def damage_of(name):
    with h5py.File(name) as file:
        return file["fatigue/values/damage"][()]


@pytest.fixture
def reads(monkeypatch):
    """The rows and the thread of every block that is read."""
    seen, read = [], LoadCases.read_loose

    def watched(cases, rows):
        seen.extend([(rows, threading.get_ident())] * (rows.stop - rows.start > 1))
        return read(cases, rows)

    monkeypatch.setattr(LoadCases, "read_loose", watched)
    return seen


@pytest.fixture
def command():
    return ["damage", plain_hdf5(TENSORS), "-s", spectrum(), "-o", "d.h5"]


@pytest.fixture
def stopped(fatigue, command, monkeypatch):
    """The command, after a run of it that the system ended at its sixth block."""

    def fail_late(cases, rows, read=LoadCases.read_loose):
        if rows.start >= 500:
            raise OSError("the disk went away")
        return read(cases, rows)

    with monkeypatch.context() as patch:
        patch.setattr(blocks, "MOST_BLOCK_POINTS", 100)
        patch.setattr(LoadCases, "read_loose", fail_late)
        assert fatigue(*command).status == 3
    return command


def test_after_a_kill_only_the_rest_is_worked_out(fatigue, command, reads):
    killed = subprocess.run([sys.executable, "-c", KILLED, *command], check=False)
    assert (killed.returncode, Path("d.h5").exists()) == (-signal.SIGKILL, False)
    resumed = fatigue(*command, "--resume", "--threads", 1)
    assert [rows for rows, _ in reads] == [slice(500, 1000)]
    assert ("after 500 points" in resumed.err, list(journal_folder().iterdir())) == (True, [])
    whole = fatigue(*command[:-1], "whole.h5")
    assert resumed.json | {"outputs": []} == whole.json | {"outputs": []}
    np.testing.assert_array_equal(damage_of("d.h5"), damage_of("whole.h5"))


def test_a_torn_journal_loses_only_its_last_block(fatigue, stopped, reads):
    (journal,) = journal_folder().iterdir()
    journal.write_bytes(journal.read_bytes()[:-20])
    assert fatigue(*stopped, "--resume").status == 0
    assert [rows for rows, _ in reads] == [slice(400, 1000)]


@pytest.mark.parametrize(
    ("change", "word"),
    [
        (lambda: plain_hdf5(TENSORS[::-1]) and [], "export.h5"),
        (lambda: spectrum(life={"blocks": 2}) and [], "spectrum.yaml"),
        (lambda: ["--pair-rule", "range"], "--pair-rule"),
    ],
)
def test_any_change_refuses_to_resume_and_keeps_the_journal(fatigue, stopped, change, word):
    assert fatigue(*stopped, *change(), "--resume").refused(word, "without --resume")
    assert len(list(journal_folder().iterdir())) == 1


def test_a_run_that_has_not_ended_is_not_resumed(fatigue, stopped):
    with next(journal_folder().iterdir()).open() as journal:
        assert try_lock(journal.fileno())
        assert fatigue(*stopped, "--resume").refused("has not ended")


def test_with_no_journal_and_no_room_for_one_all_is_worked_out(fatigue, command, monkeypatch):
    monkeypatch.setenv("FATIGUE_JOURNALS", "/dev/null/none")
    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 100)
    ran = fatigue(*command, "--resume")
    assert (ran.json["points"], "no earlier run" in ran.err) == (1000, True)


@pytest.mark.parametrize("threads", [1, 3])
def test_no_more_threads_work_than_are_allowed(fatigue, command, reads, monkeypatch, threads):
    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 10)
    fatigue(*command, "--threads", threads)
    assert (len(reads), len({thread for _, thread in reads}) <= threads) == (100, True)


def test_less_memory_gives_smaller_blocks_and_the_same_result(fatigue, command, reads, monkeypatch):
    monkeypatch.setattr("fatigue_cli.engine.memory.peak_bytes", lambda: 0)
    plenty = fatigue(*command).json
    assert (len(reads), fatigue(*command, "--memory", "600kB", "--threads", 2).json) == (1, plenty)
    assert max(rows.stop - rows.start for rows, _ in reads[1:]) * 96 * 2 <= 0.04 * 600e3


def test_too_little_memory_is_refused_with_what_it_takes(fatigue, command):
    assert fatigue(*command, "--memory", "20MB").refused("--memory", "needs about")
    assert "1.5GB" in fatigue(*command, "--memory", "800").err


def test_a_run_waits_while_another_puts_its_files_in_place(fatigue):
    folder, seen = os.open(".", os.O_RDONLY), []
    assert try_lock(folder)

    def other_run():
        while not list(Path().glob(".fatigue-*")):
            time.sleep(0.01)
        time.sleep(0.5)
        seen.extend(Path().glob("d.*"))
        os.close(folder)

    (other := threading.Thread(target=other_run, daemon=True)).start()
    found = fatigue("damage", PATCH, "-s", spectrum(), "-o", "d.xdmf").json
    other.join()
    assert (seen, vtk_oracle.values(vtk_oracle.read("d.xdmf"), "damage").max()) == (
        [],
        found["max_damage"],
    )
