"""Rainflow on one long signal, and damage from a history at every point of a model."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas
from pylife.strength import fatigue
from pylife.stress import equistress, rainflow

from benchmarks.measuring import Figure, paired, peak_megabytes, seconds
from benchmarks.workload import write_plain
from fatigue_cli.analyses.loads.rainflow import count_pieces
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.formats.signals import Signals
from fatigue_cli.model.arrays import Array
from tests.jobs import run_on

SAMPLES, PIECE = 10_000_000, 2**18
POINTS, CHANNELS, HISTORY_SAMPLES, PYLIFE_POINTS = 100_000, 3, 1000, 300
CURVE = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e7, "slope": 7}


def figures(folder: Path) -> Iterator[Figure]:
    noise = np.random.default_rng(3).standard_normal(SAMPLES)
    for name, signal in (("noise", noise), ("a smooth signal", np.convolve(noise, np.hanning(12)))):
        ours, theirs = _count(signal), _pylife_count(signal)
        assert np.array_equal(ours, np.maximum(theirs.values_from, theirs.values_to))
        ours, theirs = paired(lambda s=signal: _count(s), lambda s=signal: _pylife_count(s))
        title = f"Rainflow of ten million samples of {name}, against pyLife"
        detail = f"{ours:.3f} s against {theirs:.3f} s"
        yield Figure(title, theirs / ours, "times as fast", detail, at_least=1.5)
    yield from _whole_mesh(folder)


def _count(signal: Array) -> Array:
    """In pieces, as the command gets them. Gives the maxima of the whole cycles."""
    pieces = np.split(signal[:, None], range(PIECE, len(signal), PIECE))
    no_gaps = np.empty(0, np.int64)
    counted = count_pieces((Signals(("",), (None,), piece, no_gaps) for piece in pieces), False)[0]
    return counted.maxima[: np.count_nonzero(counted.counts == 1)]


def _pylife_count(signal: Array) -> rainflow.LoopValueRecorder:
    return rainflow.FourPointDetector(rainflow.LoopValueRecorder()).process(signal).recorder


def _whole_mesh(folder: Path) -> Iterator[Figure]:
    random = np.random.default_rng(4)
    steps = random.normal(0, 20, (CHANNELS, POINTS, 6)).astype(np.float32)
    channels = random.standard_normal((HISTORY_SAMPLES, CHANNELS))
    export, spectrum = str(folder / "export.h5"), _write_spectrum(folder, channels)
    write_plain(Path(export), steps)

    def ours() -> Array:
        result = run_on(Engine(), "damage", export, spectrum=spectrum, mean_stress="none")
        return result.frames[0].load()["damage"]

    some = steps[:, :PYLIFE_POINTS].transpose(1, 0, 2).astype(np.float64)
    signals = [_pylife_scalar(channels @ units) for units in some]
    # A history of this length is worked out in single precision.
    agreeing = np.isclose(ours()[:PYLIFE_POINTS], [_pylife_damage(s) for s in signals], 1e-4, 0)
    assert agreeing.mean() > 0.98, "they may differ only where a sample is all but pure shear"
    taken, counting = paired(ours, lambda: [_pylife_damage(signal) for signal in signals], 3)
    scalars = seconds(lambda: [_pylife_scalar(channels @ units) for units in some])
    for name, theirs, target in (
        ("counter and damage", counting, 100),
        ("principal stress, counter and damage", counting + scalars, None),
    ):
        each, peer = taken / POINTS * 1e6, theirs / PYLIFE_POINTS * 1e6
        detail = f"{each:.1f} µs against {peer:.0f} µs a point"
        title = f"Damage of a history, against pyLife's {name} at each point"
        yield Figure(title, peer / each, "times as fast", detail, at_least=target)
    command = (sys.executable, "-m", "fatigue_cli", "damage", export, "-s", spectrum)
    detail = f"points times samples would take {POINTS * HISTORY_SAMPLES * 8 / 1e6:.0f} MB"
    yield Figure("Its peak memory, as a command", peak_megabytes(command), "MB", detail)


def _write_spectrum(folder: Path, channels: Array) -> str:
    names = [f"F{k}" for k in range(CHANNELS)]
    np.savetxt(folder / "loads.csv", channels, delimiter=",", header=",".join(names), comments="")
    history = {"file": "loads.csv", "channels": {name: name for name in names}, "residue": "half"}
    content = {
        "material": {"yield_strength": 900, "ultimate_strength": 1000, "curve": CURVE},
        "load_cases": {name: {"step": step} for step, name in enumerate(names, 1)},
        "histories": [history | {"count": 1}],
    }
    (folder / "spectrum.json").write_text(json.dumps(content))
    return str(folder / "spectrum.json")


def _pylife_scalar(tensors: Array) -> Array:
    return equistress.abs_max_principal(*tensors.T[[0, 1, 2, 3, 5, 4]])


def _pylife_damage(signal: Array) -> float:
    """With no mean-stress rule, and with the residue as half cycles."""
    detector = rainflow.FourPointDetector(rainflow.LoopValueRecorder()).process(signal)
    whole = np.abs(detector.recorder.values_from - detector.recorder.values_to)
    halves = np.abs(np.diff(detector.residuals))
    counts = np.concatenate([np.ones(len(whole)), np.full(len(halves), 0.5)])
    cycles = pandas.DataFrame({"amplitude": np.concatenate([whole, halves]) / 2, "cycles": counts})
    return _PYLIFE_CURVE.damage(cycles).sum()


_PYLIFE_CURVE = fatigue.Fatigue(pandas.Series({"SD": 100.0, "ND": 1e7, "k_1": 7.0, "k_2": 7.0}))
