"""What the check of the mesh and the margin add to a whole command."""

import json
import re
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from benchmarks import workload
from benchmarks.commands import FATIGUE, ROOT, slower
from benchmarks.measuring import Figure, paired, process

_TIMING_ONE_STAGE = """
import pkgutil, sys, time
from fatigue_cli.cli.main import run
module, name = pkgutil.resolve_name(sys.argv[1]), sys.argv[2]
stage = getattr(module, name)
def timed(*arguments):
    start, result = time.perf_counter(), stage(*arguments)
    print("stage", time.perf_counter() - start, file=sys.stderr)
    return result
setattr(module, name, timed)
sys.exit(run(sys.argv[3:]))
"""
_MESH_CHECK = "fatigue_cli.assessment.pipeline", "check_mesh"
_MARGIN = "fatigue_cli.assessment.margin", "load_factors"


def _with_and_without(stage: Sequence[str], arguments: Sequence[object]) -> tuple[float, float]:
    """The stage is timed within the command, since it takes less than two commands differ by."""
    command, timings = process(sys.executable, "-c", _TIMING_ONE_STAGE, *stage, *arguments), []
    for _ in range(8):
        start, errors = time.perf_counter(), command().stderr.decode()
        timings.append((time.perf_counter() - start, float(re.search(r"stage (.*)", errors)[1])))
    whole, of_the_stage = np.median(timings[1:], axis=0).tolist()
    return whole, whole - of_the_stage


def figures(folder: Path) -> Iterator[Figure]:
    export, spectrum, stress = folder / "export.h5", folder / "spectrum.json", workload.tensors()
    damage = "damage", export, "-s", spectrum, "-o", folder / "damage.h5"
    workload.write_spectrum(spectrum)
    workload.write_with_mesh(export, stress)
    times = _with_and_without(_MESH_CHECK, damage)
    yield slower("A million nodes and 30 load cases, against no check of the mesh", *times, 1.1)
    times = _with_and_without(_MARGIN, damage)
    yield slower("The same, against no margin", *times)
    times = paired(process(FATIGUE, *damage, "--load-factor"), process(FATIGUE, *damage), 3)
    yield slower("The same with `--load-factor`, against without", *times, 4)

    one_pair = {
        "material": workload.MATERIAL,
        "load_cases": {"a": {"step": 1}, "b": {"step": 2}},
        "cycles": [{"between": ["a", "b"], "count": 1000}],
    }
    spectrum.write_text(json.dumps(one_pair))
    workload.write_with_mesh(export, stress[:2])
    times = _with_and_without(_MESH_CHECK, damage)
    yield slower("A million nodes and 2 load cases, against no check of the mesh", *times, 1.1)

    fork, configs = ROOT / "sample_data/fork.frd", ROOT / "configs"
    flights = fork, "-s", configs / "nose-gear.yaml", "-m", configs / "notch-alloy.yaml"
    for command, *options in (
        ("damage",),
        ("damage", "--method", "invariant"),
        ("damage", "--plasticity", "neuber"),
        ("plane", "--method", "variance"),
        ("plane", "--criterion", "findley"),
    ):
        plain = command, *flights, *options
        times = paired(process(FATIGUE, *plain, "--load-factor"), process(FATIGUE, *plain), 3)
        name = " ".join((command, *options))
        yield slower(f"The sample by `{name}` with `--load-factor`, against without", *times, 4)
