"""Whole processes, with start-up and output."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import workload
from benchmarks.measuring import Figure, paired, peak_megabytes, process

ROOT = Path(__file__).parent.parent
FATIGUE = Path(sys.executable).with_name("fatigue")
_READ = "import sys, h5py\nfile = h5py.File(sys.argv[1])\nfor k in range(30): {}"


def figures(folder: Path) -> Iterator[Figure]:
    stress = workload.tensors()
    spectrum, export = folder / "spectrum.json", folder / "export.h5"
    workload.write_spectrum(spectrum)
    command = (FATIGUE, "damage", export, "-s", spectrum, "-o", folder / "damage.h5")
    for name, write, step in (
        ("plain HDF5", workload.write_plain, "file['stress'][k]"),
        ("HDF5 with a mesh", workload.write_with_mesh, "file[f'fatigue/steps/{k + 1}/stress'][()]"),
    ):
        write(export, stress)
        reading = process(sys.executable, "-c", _READ.format(step), export)
        times = paired(process(*command), reading, 7)
        yield slower(f"`fatigue damage` on {name}, against reading it with h5py", *times, 5)
        yield Figure("Its peak memory", peak_megabytes(command), "MB", at_most=600)

    times = paired(process(FATIGUE, "--help"), process(sys.executable, "-c", "import numpy"), 15)
    yield slower("`fatigue --help`, against importing numpy", *times, 1.5)

    demo = (FATIGUE, "damage", ROOT / "sample_data/fork.frd", "-s", ROOT / "configs/nose-gear.yaml")
    cold, warm = paired(
        lambda: process(*demo, NUMBA_CACHE_DIR=tempfile.mkdtemp(dir=folder))(), process(*demo), 3
    )
    yield slower("The first run of the sample, against a later one", cold, warm, 5)


def slower(name: str, ours: float, theirs: float, target: float | None = None) -> Figure:
    detail = f"{ours:.3f} s against {theirs:.3f} s"
    return Figure(name, ours / theirs, "times as long", detail, at_most=target)
