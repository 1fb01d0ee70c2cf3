"""A real Dask scheduler and two worker processes, all on 127.0.0.1."""

import socket
import subprocess
import sys

import pytest

LOCAL = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Its address, a client, and the workers, which stand in another folder than any test."""

    def start(*words):
        command = [sys.executable, "-m", "dask", *map(str, words), *LOCAL]
        started.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    distributed = pytest.importorskip("distributed")
    folder, started, port = tmp_path_factory.mktemp("cluster"), [], free_port()
    address = f"tcp://127.0.0.1:{port}"
    try:
        start("scheduler", "--port", port)
        for _ in range(2):
            start("worker", address, "--no-nanny", "--nthreads", 1, "--local-directory", folder)
        with distributed.Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield address, client, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()
