"""Where the sample files are, and small inputs made on the spot."""

import json
from pathlib import Path

import h5py
import numpy as np
import pytest

from tests.reference import SHEET

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests/data"
PATCH = DATA / "patch.frd"
SAMPLE, NOSE_GEAR = ROOT / "sample_data/fork.frd", ROOT / "configs/nose-gear.yaml"
FORK = DATA / "coarse-fork.frd"
"""Nearly the part of the sample, as text, on a mesh that does not resolve its fillets."""


def third_party(name, folder="exports"):
    """A file that belongs to others, and so is not in the repository."""
    path = ROOT.parent / "shared" / folder / name
    if not path.exists():
        pytest.skip(f"the third-party file {name} is not on this machine")
    return path


def third_party_signal(name):
    return third_party(name, "signals")


def plain_hdf5(tensors, name="export.h5", **options):
    with h5py.File(name, "w") as file:
        file.create_dataset("stress", data=tensors, **options)
    return name


def uniaxial(*stresses):
    """One step for each list of sxx."""
    tensors = np.zeros((*np.shape(stresses), 6))
    tensors[..., 0] = stresses
    return tensors


def spectrum(name="spectrum.yaml", **changes):
    """By default, 1000 cycles between steps 1 and 2, on 7075-T6 sheet."""
    content = {
        "material": SHEET,
        "load_cases": {"a": {"step": 1}, "b": {"step": 2}},
        "cycles": [{"between": ["a", "b"], "count": 1000}],
    }
    return text(name, json.dumps({k: v for k, v in (content | changes).items() if v}, indent=1))


def text(name, content):
    Path(name).write_text(content, encoding="utf-8")
    return name


def history_on(export, channels, count=1, **changes):
    """An export, or its tensors, and a spectrum in which each of the channels scales one step."""
    names = [f"c{k}" for k in range(channels.shape[1])]
    np.savetxt("road.csv", channels, "%.17g", ",", header=",".join(names), comments="")
    history = {"file": "road.csv", "channels": {name: name for name in names}, "count": count}
    cases = {name: {"step": k} for k, name in enumerate(names, 1)}
    content = {"load_cases": cases, "cycles": None, "histories": [history]} | changes
    return plain_hdf5(export) if isinstance(export, np.ndarray) else export, spectrum(**content)
