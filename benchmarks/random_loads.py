"""A spectral map against FLife, and the Markov method against growth cycle by cycle."""

import json
from collections.abc import Iterator
from dataclasses import replace
from math import inf, pi
from pathlib import Path
from statistics import median

import FLife
import numpy as np

from benchmarks.commands import FATIGUE, slower
from benchmarks.in_memory import cases_of, judged
from benchmarks.measuring import Figure, paired, peak_megabytes, process, seconds
from benchmarks.workload import MATERIAL, write_plain
from fatigue_cli.analyses.crack.random_growth import RandomGrowth
from fatigue_cli.analyses.spectral.job import SpectralJob
from fatigue_cli.analyses.spectral.judge import SpectralJudge
from fatigue_cli.assessment.bind.random_loads import RandomLoads
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.crack import path
from fatigue_cli.methods.crack.rate import WHEELER, Law, Retardation
from fatigue_cli.methods.crack.stepping import Block, Crack
from fatigue_cli.methods.spectral.response import Response
from fatigue_cli.methods.spectral.transform import RandomStress, from_polynomial
from fatigue_cli.model.material import Material
from fatigue_cli.model.psd import Psd

POINTS, PEER_POINTS, LIFE = 100_000, 500, 5e7
MODES = np.geomspace(35.0, 350, 30)
SLOPE, CONSTANT = 6, 1.8e19


def figures(folder: Path) -> Iterator[Figure]:
    yield dirlik()
    yield from memory(folder)
    yield from markov()


def dirlik() -> Figure:
    """One thread each. We start from modal stresses, and FLife is handed each point's PSD."""
    hertz = np.arange(801) * 0.5
    tensors = np.random.default_rng(0).normal(0, 0.3, (len(MODES), POINTS, 6))
    load = Psd(hertz, 0.5 * ((hertz >= 10) & (hertz <= 380)))
    response = Response(
        [load], [], (2 * pi * MODES[:, None]) ** 2, MODES, np.full(len(MODES), 0.03)
    )
    cases = cases_of(tensors)
    curve = {"type": "basquin", "measure": "amplitude", "stress": 100, "slope": SLOPE}
    material = Material.model_validate({"curve": curve | {"cycles": CONSTANT / 100**SLOPE}})
    job = SpectralJob(method="dirlik")
    judge = SpectralJudge(job, RandomLoads(cases, response, 1, None), Zone(material, job, ""))
    parts = judge.field.parts(tensors[:, :PEER_POINTS])[0]
    psds = [response.psd_of(parts[:, row]).at(hertz) for row in range(PEER_POINTS)]

    def ours() -> np.ndarray:
        loads = RandomLoads(cases, replace(response), 1, None)
        return 1 / judged(job, "spectral", material, loads, Engine(1))["damage_per_second"]

    def theirs() -> list[float]:
        spectra = (FLife.SpectralData(input={"PSD": psd, "f": hertz}) for psd in psds)
        return [FLife.Dirlik(each).get_life(C=CONSTANT, k=SLOPE) for each in spectra]

    np.testing.assert_allclose(ours()[:PEER_POINTS], theirs(), rtol=0.01)
    mine, peer = paired(ours, theirs)
    mine, peer = mine / POINTS, peer / PEER_POINTS
    detail = f"{mine * 1e6:.2f} µs against {peer * 1e6:.0f} µs a point"
    return Figure(
        "Dirlik on 100 000 points and 30 modes, against FLife",
        peer / mine,
        "times as fast",
        detail,
        at_least=100,
    )


def memory(folder: Path) -> Iterator[Figure]:
    """Of whole commands, with ten times as many rows in the PSD, and under a sweep."""
    tensors = np.random.default_rng(0).normal(0, 0.3, (len(MODES), POINTS, 6))
    write_plain(export := folder / "modes.h5", tensors.astype(np.float32))
    forces = ((2 * pi * MODES) ** 2).tolist()
    modes = [{"step": k + 1, "frequency": MODES[k], "forces": f} for k, f in enumerate(forces)]
    on_modes, spectrum = {"damping": 0.03, "modes": modes}, folder / "spectrum.json"
    command, peaks = (FATIGUE, "damage", export, "-s", spectrum), []
    for rows in (800, 8000):
        psd = np.column_stack([np.linspace(10, 380, rows), np.full(rows, 0.5)])
        np.savetxt(folder / "psd.csv", psd, delimiter=",", header="f,load", comments="")
        random = [on_modes | {"psd": "psd.csv", "hours": 1}]
        spectrum.write_text(json.dumps({"material": MATERIAL, "random": random}))
        peaks.append(peak_megabytes(command))
    detail = f"{peaks[1]:.0f} MB against {peaks[0]:.0f} MB"
    title = "The memory of such a map with 8000 frequencies, against 800"
    yield Figure(title, peaks[1] / peaks[0], "times as much", detail, at_most=1.2)
    at_random = seconds(process(*command))
    sweep = {"frequencies": [30, 40], "amplitude": 2, "rate": "1 octave/min"}
    spectrum.write_text(json.dumps({"material": MATERIAL, "sweeps": [on_modes | sweep]}))
    yield slower(
        "A sweep through two of the modes, against the random event",
        seconds(process(*command)),
        at_random,
    )


def markov() -> Iterator[Figure]:
    """Colombi's flat PSD and transform, with Wheeler's retardation and rainflow counting."""
    way = path.Path.of(lambda a: 1 + 2.3 * np.exp(-1.0648 * a**0.44), 1, 10, path.FINAL_SIZE, inf)
    stress = RandomStress(0.0, 8.0, from_polynomial([1, 0, 0.04]))
    wheeler, flat = (
        Retardation(WHEELER, 1 / (pi * 400**2), 0.5),
        Psd(np.array([1.0, 5]), np.ones(2)),
    )
    job = RandomGrowth(flat, stress, way, Law(4.1e-13, 3.0), "rainflow", 0, 500_000, Engine())
    for _ in range(4):
        scale = (job.markov(wheeler).growth.life / LIFE) ** (1 / 3)
        job = replace(job, stress=replace(stress, rms=job.stress.rms * scale))
    made = Block.joined([job.cycles_of(job.process.extremes(record)) for record in range(100)])

    def grow_only() -> None:
        Crack(way, job.law, wheeler).load(made, range(round(LIFE / len(made.counts))))

    Crack(way, job.law, wheeler).load(made)
    lives = []
    quick = median(seconds(lambda: replace(job).markov(wheeler)) for _ in range(7))
    slow = seconds(lambda: lives.append(job.cycle_by_cycle(wheeler).life))
    kernel = seconds(grow_only)
    ratio = job.markov(wheeler).growth.life / lives[0]
    name = "Markov life of 5e7 cycles, against"
    detail = f"{quick:.3f} s against {slow:.1f} s; the lives differ by {ratio - 1:+.1%}"
    yield Figure(f"{name} cycle by cycle", slow / quick, "times as fast", detail, at_least=20)
    detail = f"{quick:.3f} s against {kernel:.2f} s"
    yield Figure(
        f"{name} growth alone, on cycles made before", kernel / quick, "times as fast", detail
    )
