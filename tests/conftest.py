import csv
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.cli.main import run
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT
from tests.cluster import cluster  # noqa: F401

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


def _no_constant(name):
    raise AssertionError(f"{name} is not JSON")


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status in (0, 1), self.err
        return json.loads(self.out, parse_constant=_no_constant)

    @property
    def codes(self):
        """Of the findings that are more than notes."""
        return [one["code"] for one in self.json["findings"] if one["level"] != "note"]

    def refused(self, *words, status=2):
        """Whether it ended in one error that has all the words, and printed nothing else."""
        assert (self.status, self.out) == (status, ""), self.err
        assert self.err.startswith("error: ")
        assert len(self.err.splitlines()) <= 2
        assert [word for word in words if word not in self.err] == [], self.err
        return True


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FATIGUE_JOURNALS", str(tmp_path.with_name(f"{tmp_path.name}-journals")))
    for name in ("FATIGUE_TRACEBACK", "NO_COLOR", "FORCE_COLOR", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def fatigue(capfd):
    """Runs a command line in this process."""

    def call(*arguments):
        capfd.readouterr()
        return Ran(run([str(argument) for argument in arguments]), *capfd.readouterr())

    return call


@pytest.fixture
def shell(monkeypatch):
    """Runs a bash script, with the installed command on its path."""
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    # Under a limit on file sizes, Python would leave cut bytecode behind.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")

    def call(script):
        command = ["bash", "-o", "pipefail", "-c", script]
        done = subprocess.run(
            command, capture_output=True, text=True, stdin=subprocess.DEVNULL, timeout=300
        )
        return Ran(done.returncode, done.stdout, done.stderr)

    return call


@pytest.fixture
def load():
    """Reads exports: their field, all tensors in MPa as (steps, points, 6), and any strains."""

    def call(*names, **options):
        with Sources(digests=False) as sources:
            field = open_exports([str(name) for name in names], ExportOptions(**options), sources)
            tensors = np.array([step.read(EVERY_POINT) * step.to_mpa for step in field.steps])
            strains = [step.strain.read(EVERY_POINT) for step in field.steps if step.strain]
            return (field, tensors, np.array(strains)) if strains else (field, tensors)

    return call


@pytest.fixture
def columns():
    """Reads a CSV file of numbers."""

    def call(name):
        with open(name, newline="") as file:
            header, *rows = csv.reader(file)
        table = np.array([[float(cell or "nan") for cell in row] for row in rows])
        return dict(zip(header, table.T, strict=True))

    return call
