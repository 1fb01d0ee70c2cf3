"""What the cross-check adds to a run, and what the invariant method costs at every point."""

import json
from collections.abc import Iterator
from pathlib import Path
from unittest import mock

import numpy as np
from scipy.signal import lfilter

from benchmarks import workload
from benchmarks.commands import slower
from benchmarks.measuring import Figure, paired
from fatigue_cli.analyses.damage.principal import PrincipalJudge
from fatigue_cli.engine.blocks import Engine
from tests.jobs import run_on
from tests.samples import FORK

_CURVE = {"type": "basquin", "measure": "amplitude", "stress": 100, "cycles": 1e7, "slope": 7}
_STEEL = {"yield_strength": 900, "ultimate_strength": 1000, "curve": _CURVE}


def figures(folder: Path) -> Iterator[Figure]:
    random, export, spectrum = np.random.default_rng(4), folder / "export.h5", folder / "loads.json"

    def timed(name: str, export: Path, with_invariant: bool = True) -> Iterator[Figure]:
        def run(**options: str) -> None:
            run_on(Engine(), "damage", str(export), spectrum=str(spectrum), **options)

        def unchecked() -> None:
            with mock.patch.object(PrincipalJudge, "cross_checker", None):
                run()

        yield slower(f"{name}, against no cross-check", *paired(run, unchecked, 3))
        if with_invariant:
            times = paired(lambda: run(method="invariant"), unchecked, 1)
            yield slower("The same by `--method invariant`", *times)

    def write(cases: int, **events: object) -> None:
        steps = {f"c{k}": {"step": k + 1} for k in range(cases)}
        spectrum.write_text(json.dumps({"material": _STEEL, "load_cases": steps, **events}))

    workload.write_plain(export, workload.tensors()[:, :200_000])
    workload.write_spectrum(spectrum)
    yield from timed("40 pairs on 200 000 random points", export)

    write(12, sequences=[{"steps": [f"c{k}" for k in range(12)], "count": 1}])
    workload.write_plain(export, random.normal(0, 20, (12, 50_000, 6)))
    yield from timed("A sequence of 12 cases on 50 000 random points", export)

    road = lfilter([1], [1, -0.7], random.normal(size=(10_000, 3)), axis=0) * [1, 0.5, 0.3]
    np.savetxt(
        folder / "road.csv", road + np.array([4, 0, 0]), "%.5g", ",", header="c0,c1,c2", comments=""
    )
    channels = {name: name for name in ("c0", "c1", "c2")}
    write(3, histories=[{"file": "road.csv", "channels": channels, "count": 1}])
    yield from timed("3 channels of 10 000 samples on a fork of 11 900 nodes", FORK, False)
    workload.write_plain(export, random.normal(0, 10, (3, 1000, 6)))
    yield from timed("The same on 1000 random points", export)
