"""One million points, 30 float32 load cases and 40 pairs."""

import json
from pathlib import Path

import h5py
import numpy as np

from fatigue_cli.formats.outputs import Outputs
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.mesh import Mesh
from fatigue_cli.model.points import Points
from fatigue_cli.model.result import Frame, Result
from fatigue_cli.model.summaries.base import Summary

SIDE, CASES = 100, 30
POINTS = SIDE**3
PAIRS = np.array([(k % CASES, (k + 1 + 6 * (k // CASES)) % CASES) for k in range(40)])
OCCURRENCES = np.arange(1.0, len(PAIRS) + 1)
# c is above zero, since that form of the curve takes the most work.
CURVE = {"a": 18.22, "b": 7.77, "c": 10.15, "exponent": 0.62, "stress_ratios": [-1, 0.1]}
MATERIAL = {
    "unit": "ksi",
    "yield_strength": 72,
    "ultimate_strength": 82,
    "curve": {"type": "handbook", **CURVE},
}


def tensors() -> Array:
    """(cases, points, 6), in MPa."""
    stress = np.random.default_rng(2).standard_normal((CASES, POINTS, 6), np.float32)
    stress *= 40
    return stress


def write_spectrum(path: Path) -> None:
    cases = {f"c{case}": {"step": case + 1} for case in range(CASES)}
    cycles = [
        {"between": [f"c{first}", f"c{second}"], "count": count}
        for (first, second), count in zip(PAIRS, OCCURRENCES, strict=True)
    ]
    path.write_text(json.dumps({"material": MATERIAL, "load_cases": cases, "cycles": cycles}))


def write_plain(path: Path, stress: Array) -> None:
    with h5py.File(path, "w") as file:
        file["stress"] = stress


def write_with_mesh(path: Path, stress: Array, sides: tuple[int, ...] = (SIDE,) * 3) -> None:
    """The tensors at the nodes of a block of hexahedra, as a result file of `stress`."""
    nodes = np.indices(sides, float).reshape(3, -1).T.copy()
    first = np.arange(len(nodes)).reshape(sides)[:-1, :-1, :-1].ravel()
    square = np.array([0, sides[1], sides[1] + 1, 1]) * sides[2]
    cells = first[:, None] + np.concatenate([square, square + 1])
    mesh = Mesh(nodes, cells.ravel(), 8 * np.arange(len(cells) + 1), np.full(len(cells), 12, "u1"))
    frames = tuple(Frame(lambda s=step: {"stress": s}, k) for k, step in enumerate(stress, 1))
    steps = [{"step": frame.step, "label": ""} for frame in frames]
    summary, details = Summary(steps=steps, declared_units=[]), {"export_warnings": []}
    points = Points("node", np.arange(len(nodes)), mesh=mesh)
    Outputs([str(path)]).write(Result("stress", points, frames, summary, {}, details))
