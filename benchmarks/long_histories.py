"""Long histories and long cycles, beside an earlier commit, which git must have."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks import workload
from benchmarks.commands import ROOT, slower
from benchmarks.measuring import Figure, paired, peak_megabytes, process, seconds
from fatigue_cli.model.arrays import Array

EARLIER = "ae9fe42"
_CURVE = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e7, "slope": 7}
_STEEL = {"yield_strength": 900, "ultimate_strength": 1000, "curve": _CURVE}


class Versions:
    """Runs a command by this code or by the earlier, each in a process of its own."""

    def __init__(self, folder: Path) -> None:
        self.earlier = folder / "earlier"
        self.earlier.mkdir()
        archive = subprocess.check_output(
            ["git", "archive", EARLIER, "fatigue_cli", "configs"], cwd=ROOT
        )
        subprocess.run(["tar", "x", "-C", self.earlier], input=archive, check=True)

    def run(self, *arguments: object, earlier: bool = False) -> Callable[[], object]:
        return process(*_command(*arguments), PYTHONPATH=str(self.earlier if earlier else ROOT))


def figures(folder: Path) -> Iterator[Figure]:
    versions, random = Versions(folder), np.random.default_rng(4)
    yield from _on_the_sample(versions, folder, random)
    yield from _exact_planes(versions, folder, random)
    yield from _strain_out_of_phase(versions)
    yield from _many_channels(versions, folder, random)


def _on_the_sample(
    versions: Versions, folder: Path, random: np.random.Generator
) -> Iterator[Figure]:
    road = _noise(random, 100_000, 3) * [1, 0.5, 0.3] + [4, 0, 0]
    job = "damage", ROOT / "sample_data/fork.frd", "-s", _spectrum(folder, road[:5000])
    sides = versions.run(*job), versions.run(*job, "--screen"), versions.run(*job, earlier=True)
    for compiling in sides:
        compiling()
    _spectrum(folder, road)
    runs = []
    screened = seconds(lambda: runs.append(sides[1]()))
    full, earlier = seconds(sides[0]), seconds(sides[2])
    yield _faster("`damage`, 3 channels of 100 000 samples on the sample", full, earlier, 3)
    summary = json.loads(runs[0].stdout)
    counted = 1 - summary["estimated_points"] / summary["points"]
    more = f"; {counted:.0%} of the points are counted"
    yield _faster("The same with `--screen`", screened, earlier, 15, more)


def _exact_planes(
    versions: Versions, folder: Path, random: np.random.Generator
) -> Iterator[Figure]:
    workload.write_plain(export := folder / "planes.h5", random.normal(0, 10, (6, 6, 6)))
    loads, in_shear = _noise(random, 100_000, 6), _STEEL | {"shear_curve": _CURVE | {"stress": 60}}
    job = "plane", export, "-s", _spectrum(folder, loads[:4000], in_shear), "--method", "exact"
    sides = [versions.run(*job, "--curve", "shear", earlier=earlier) for earlier in (False, True)]
    for compiling in sides:
        compiling()
    _spectrum(folder, loads, in_shear)
    name = "`plane --method exact`, 6 channels of 100 000 samples on 6 points"
    yield _faster(name, *map(seconds, sides), 10)


def _strain_out_of_phase(versions: Versions) -> Iterator[Figure]:
    """Each version has its own copy of the material."""
    loads = "--bending", 300, "--torsion", 150, "--phase", 90
    job = "plane", *loads, "--plasticity", "neuber", "--criterion", "all", "-m"
    alloy = "configs/notch-alloy.yaml"
    sides = (
        versions.run(*job, ROOT / alloy),
        versions.run(*job, versions.earlier / alloy, earlier=True),
    )
    name = "`plane --plasticity neuber --criterion all`, one point out of phase"
    yield _faster(name, *paired(*sides, 1), 10)


def _many_channels(
    versions: Versions, folder: Path, random: np.random.Generator
) -> Iterator[Figure]:
    """The stress falls away from a few points, as in a real part."""
    export, loads = folder / "channels.h5", _noise(random, 1_000_000, 30)

    def job(points: int, samples: int, channels: int) -> tuple:
        sizes = 5 * np.geomspace(1, 0.05, points)[:, None]
        workload.write_plain(export, sizes * random.normal(size=(channels, points, 6)))
        return "damage", export, "-s", _spectrum(folder, loads[:samples, :channels])

    versions.run(*job(100, 5000, 30))()
    whole, peaks = job(300, 1_000_000, 30), []
    taken = seconds(lambda: peaks.append(peak_megabytes(_command(*whole))))
    yield Figure("30 channels of a million samples on 300 points", peaks[0], "MB", at_most=1000)
    part = seconds(versions.run(*job(300, 200_000, 30)))
    yield slower("Its time, against a fifth of the samples", taken, part, 6)


def _command(*arguments: object) -> tuple:
    """With -P, the working folder does not decide which code is run."""
    return sys.executable, "-P", "-m", "fatigue_cli", *arguments


def _noise(random: np.random.Generator, samples: int, channels: int) -> Array:
    return lfilter([1], [1, -0.7], random.normal(size=(samples, channels)), axis=0)


def _spectrum(folder: Path, loads: Array, material: dict = _STEEL) -> Path:
    names, spectrum = [f"c{k}" for k in range(loads.shape[1])], folder / "loads.json"
    np.savetxt(folder / "road.csv", loads, "%.5g", ",", header=",".join(names), comments="")
    content = {
        "material": material,
        "load_cases": {name: {"step": step} for step, name in enumerate(names, 1)},
        "histories": [{"file": "road.csv", "channels": {name: name for name in names}, "count": 1}],
    }
    spectrum.write_text(json.dumps(content))
    return spectrum


def _faster(name: str, ours: float, theirs: float, target: float, more: str = "") -> Figure:
    detail = f"{ours:.1f} s against {theirs:.1f} s{more}"
    return Figure(name, float(theirs / ours), "times as fast", detail, at_least=target)
