"""--scheduler, on a real cluster."""

import h5py
import numpy as np
import pytest

from fatigue_cli.cli.progress_bar import ProgressBar
from fatigue_cli.engine import blocks
from tests.cluster import free_port
from tests.samples import FORK, NOSE_GEAR, PATCH, ROOT, plain_hdf5, spectrum

distributed = pytest.importorskip("distributed")


def values_of(name):
    with h5py.File(name) as file:
        return {key: each[()] for key, each in file["fatigue/values"].items()}


def require_same(fatigue, address, *command):
    there = fatigue(*command, "-o", "there.h5", "--scheduler", address).json
    assert there | {"outputs": []} == fatigue(*command, "-o", "here.h5").json | {"outputs": []}
    np.testing.assert_equal(values_of("there.h5"), values_of("here.h5"))


@pytest.mark.parametrize(
    "command",
    [
        ("damage", FORK, "-s", NOSE_GEAR, "--exclude", "box:,,,,,0"),
        ("plane", PATCH, "-m", ROOT / "configs/al4cu.yaml", "--criterion", "dang-van"),
        ("spectral", FORK, "-s", ROOT / "configs/runway.yaml"),
    ],
    ids=lambda command: command[0],
)
def test_the_workers_give_what_this_machine_gives(fatigue, cluster, monkeypatch, command):
    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 30 if command[0] == "plane" else 700)
    with distributed.get_task_stream(cluster[1]) as tasks:
        require_same(fatigue, cluster[0], *command)
    assert len(tasks.data) >= 3


def test_a_run_of_several_stages_gives_the_same(fatigue, cluster):
    distance = "--distance", "point", "--critical-distance", 1, "--distance-at", "hot-spots"
    require_same(fatigue, cluster[0], "damage", FORK, "-s", NOSE_GEAR, *distance)


def test_a_fault_that_a_worker_finds_is_told_as_it_is_here(fatigue, cluster):
    tensors = np.ones((2, 5, 6))
    tensors[1, 3, 2] = np.nan
    command = "damage", plain_hdf5(tensors), "-s", spectrum()
    assert fatigue(*command, "--scheduler", cluster[0]).refused("step 2", "point 3", "szz is NaN")


def test_a_pipe_is_refused_since_workers_cannot_read_it(shell, cluster):
    ran = shell(f"cat {spectrum()} | fatigue damage {PATCH} -s - --scheduler {cluster[0]}")
    assert ran.refused("workers cannot read standard input")


def test_a_worker_that_sees_other_files_is_refused(fatigue, cluster, monkeypatch):
    monkeypatch.setattr("fatigue_cli.analyses.runner.program", lambda: "0.0.0")
    ran = fatigue("damage", PATCH, "-s", spectrum(), "--scheduler", cluster[0])
    assert ran.refused("worker", "the version of fatigue")


def test_a_killed_worker_loses_nothing(fatigue, cluster, monkeypatch):
    def kill_halfway(_, stage, done, total):
        if done == 10_000 and cluster[2][0].poll() is None:
            cluster[2][0].kill()
            killed.append(cluster[2][0].wait())

    killed, tensors = [], np.random.default_rng(8).normal(0, 60, (2, 20_000, 6))
    monkeypatch.setattr(blocks, "MOST_BLOCK_POINTS", 200)
    monkeypatch.setattr(ProgressBar, "__call__", kill_halfway)
    require_same(fatigue, cluster[0], "damage", plain_hdf5(tensors), "-s", spectrum())
    assert killed == [-9]


def test_a_scheduler_that_is_not_there_is_one_clear_error(fatigue, monkeypatch):
    monkeypatch.setattr("fatigue_cli.engine.cluster.CONNECT_SECONDS", 0.5)
    address = f"tcp://127.0.0.1:{free_port()}"
    ran = fatigue("damage", PATCH, "-s", spectrum(), "--scheduler", address)
    assert ran.refused(address, "no scheduler answered", status=3)
