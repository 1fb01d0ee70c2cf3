"""Neuber's rule with memory, and the line method over the whole surface of a growing mesh."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

import meshio
import numpy as np
import pandas
from pylife.materiallaws.notch_approximation_law import ExtendedNeuber
from pylife.stress.rainflow.fkm_nonlinear import FKMNonlinearDetector
from pylife.stress.rainflow.recorders import FKMNonlinearRecorder

from benchmarks.counting import CURVE
from benchmarks.measuring import Figure, paired
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.duty_damage import TILE_VALUES
from fatigue_cli.methods.low_cycle.strain_damage import Hysteresis, Notch, hysteresis
from fatigue_cli.model.arrays import Floats
from tests import plates
from tests.jobs import run_on
from tests.methods.low_cycle import metal

NODES, PYLIFE_NODES, STEPS, LAYERS = 20_000, 500, 100, 4


def figures(folder: Path) -> Iterator[Figure]:
    yield _neuber()
    yield _line_method(folder)


def _neuber() -> Figure:
    """pyLife runs its fastest way: one pass, on a batch of nodes that must be proportional."""
    random = np.random.default_rng(8)
    loads = np.outer(random.uniform(0.3, 1, NODES), random.uniform(-800, 800, STEPS))
    index = pandas.MultiIndex.from_product(
        [range(STEPS), range(PYLIFE_NODES)], names=["load_step", "node_id"]
    )
    samples = pandas.Series(loads[:PYLIFE_NODES].T.ravel(), index)
    widest = _ours(loads[:1])[0].strain_amplitude.max()
    # It reads the curve from a table of 100 classes.
    assert abs(_pylife(samples, 2).epsilon_a[::PYLIFE_NODES].max() / widest - 1) < 0.03
    ours, theirs = paired(lambda: _ours(loads), lambda: _pylife(samples, 1))
    ours, theirs = 1e6 * ours / NODES, 1e6 * theirs / PYLIFE_NODES
    detail = f"{ours:.1f} against {theirs:.0f} µs a node"
    title = f"Neuber with memory and damage, {STEPS} steps, one thread, against pyLife"
    return Figure(title, theirs / ours, "times as fast", detail, at_least=20)


def _ours(loads: Floats) -> list[Hysteresis]:
    """In tiles, as the command does."""
    notch, size = Notch(metal.METAL, metal.CURVE, "swt"), TILE_VALUES // STEPS
    return [hysteresis(loads[k : k + size], True, notch) for k in range(0, len(loads), size)]


def _pylife(samples: pandas.Series, passes: int) -> FKMNonlinearRecorder:
    law = ExtendedNeuber(metal.E, metal.K, metal.N, K_p=1000)
    detector = FKMNonlinearDetector(FKMNonlinearRecorder(), law).process_hcm_first(samples)
    return (detector.process_hcm_second(samples) if passes == 2 else detector).recorder


def _line_method(folder: Path) -> Figure:
    small, large = paired(_plate(folder, 100_000), _plate(folder, 1_000_000), rounds=2)
    title = "Line method over a whole surface, a million nodes against 100 000"
    return Figure(
        title, large / small, "times as long", f"{large:.2f} s against {small:.2f} s", at_most=13
    )


def _plate(folder: Path, nodes: int) -> Callable[[], object]:
    """A graded plate with a hole, so thin that 40% of its nodes are on the surface at any size."""
    mesh = plates.holed("hexahedron", round((nodes / (LAYERS + 1)) ** 0.5) - 1, layers=LAYERS)
    cells, stress = (
        [("hexahedron", mesh.connectivity.reshape(-1, 8))],
        50 * plates.kirsch(mesh.nodes),
    )
    export, spectrum = folder / f"{nodes}.vtu", folder / "spectrum.json"
    meshio.write(export, meshio.Mesh(mesh.nodes, cells, {"stress": stress}), compression=None)
    content = {
        "material": {"curve": CURVE, "yield_strength": 400, "critical_distance": 0.2},
        "load_cases": {"on": {"step": 1}, "off": "zero"},
        "cycles": [{"between": ["on", "off"], "count": 1000}],
    }
    spectrum.write_text(json.dumps(content))

    return lambda: run_on(Engine(), "damage", export, spectrum=spectrum, distance="line")
