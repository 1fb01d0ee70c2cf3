"""The plane searches against FLife and numpy, and the variable-amplitude methods side by side."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from benchmarks.in_memory import cases_of, judged
from benchmarks.measuring import Figure, paired, seconds
from fatigue_cli.analyses.plane.job import PlaneJob
from fatigue_cli.analyses.plane.properties import Properties
from fatigue_cli.analyses.plane.steps import OneCycle
from fatigue_cli.assessment.bind.zones import Zone
from fatigue_cli.engine.blocks import BLOCK_BYTES, Engine
from fatigue_cli.methods.plane.criteria.findley import constants
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.methods.plane.on_plane import on_planes
from fatigue_cli.methods.plane.variance import maximum_variance_plane
from fatigue_cli.methods.plane.vectors import normals_at, plane_axes, resolvers
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.material import Material

POINTS, PEER_POINTS, STEPS, SAMPLES = 16_384, 24, 32, 50_000
_CURVE = {"type": "basquin", "measure": "amplitude", "cycles": 2e6}
STEEL = Material.model_validate(
    {
        "ultimate_strength": 2000,
        "fatigue_limit": {"normal": 320, "shear": 200},
        "curve": _CURVE | {"stress": 320, "slope": 5},
        "shear_curve": _CURVE | {"stress": 200, "slope": 5},
    }
)
FINDLEY = PlaneJob(inputs=["memory"], material="steel", criterion=["findley"])
GRID = normals_at(np.arange(0, 91, 5.0)[:, None], np.arange(0, 360, 5.0)).reshape(-1, 3)


def figures(folder: Path) -> Iterator[Figure]:
    random = np.random.default_rng(0)
    angle = np.linspace(0, 2 * np.pi, STEPS, endpoint=False)
    waves = np.array([f(k * angle) / k for k in (1, 2, 3) for f in (np.sin, np.cos)])
    solved = waves.T @ random.normal(0, 60, (POINTS, 6, 6)) + random.normal(0, 40, (POINTS, 1, 6))
    yield from _variance(solved)
    yield from _findley(solved)
    yield from _methods(random)


def _variance(solved: Array) -> Iterator[Figure]:
    from FLife import EquivalentStress

    covariances = np.array([np.cov(each.T, bias=True) for each in solved])
    its_order = [0, 1, 2, 3, 5, 4]
    lines = covariances[:PEER_POINTS, None, its_order][..., its_order].repeat(2, axis=1) / 2
    found = {}

    def ours() -> None:
        blocks = Engine().map(
            "", lambda rows: maximum_variance_plane(covariances[rows]), POINTS, BLOCK_BYTES // 1024
        )
        found["ours"] = np.concatenate([plane.variance for _, plane in blocks])

    def theirs() -> None:
        stress = EquivalentStress({"PSD": lines, "f": np.array([1.0, 2.0])})
        stress.max_shear()
        # Its equivalent stress is twice the shear.
        found["theirs"] = stress.eq_psd_multipoint[0].sum(axis=1) / 4

    mine, peer = paired(ours, theirs, 3)
    shares = found["theirs"] / found["ours"][:PEER_POINTS]
    assert shares.max() < 1 + 1e-6, "FLife found a plane that varies more"
    short = f"; FLife is over 0.1% low at {(shares < 0.999).sum()} of {PEER_POINTS} points"
    yield _faster("Variance plane, against FLife", mine / POINTS, peer / PEER_POINTS, 1000, short)


def _findley(solved: Array) -> Iterator[Figure]:
    loading, sample = Loading("", np.ones(STEPS)), solved[:PEER_POINTS]
    k, limit = constants(Properties(Zone(STEEL, Factors(), ""), (1, 1)).limits)
    for name, scan in (("directions", _by_directions()), ("chords", _by_chords())):
        mine, peer = paired(
            lambda: _judged(solved, loading, FINDLEY),
            lambda scan=scan: [scan(history, k) for history in sample],
            3,
        )
        name = f"Findley on {STEPS} steps, against a 5° numpy scan of {name}"
        yield _faster(name, mine / POINTS, peer / PEER_POINTS, 100)

    sample = solved[:100]
    dense = normals_at(np.arange(0, 90.1, 0.5)[:, None], np.arange(0, 360, 0.5)).reshape(-1, 3)
    usage = _judged(sample, loading, FINDLEY)["findley.usage"]
    best = {"grid": [], "dense": []}
    for history in loading.history(sample):
        for key, normals in (("grid", GRID), ("dense", dense)):
            planes = on_planes(history[None], normals, "circle", np.zeros(len(normals), np.int64))
            best[key].append((planes.shear_amplitude + k * planes.normal_max).max() / limit)
    ours, grid = (
        100 * max(0, (1 - np.divide(x, best["dense"])).max()) for x in (usage, best["grid"])
    )
    detail = f"the 5° grid is up to {grid:.2f}% low"
    yield Figure("Its worst shortfall against a 0.5° scan", float(ours), "%", detail, at_most=0.1)


def _by_directions():
    u, v = plane_axes(GRID)
    angles = np.radians(np.arange(0, 180, 5.0))[:, None, None]
    along = resolvers(GRID, np.cos(angles) * u + np.sin(angles) * v).reshape(-1, 6).T.copy()
    normal = resolvers(GRID, GRID).T.copy()

    def scan(history: Array, k: float) -> float:
        shear = np.ptp(history @ along, axis=0).reshape(-1, len(GRID)).max(axis=0) / 2
        return (shear + k * (history @ normal).max(axis=0)).max()

    return scan


def _by_chords():
    u, v, normal = (resolvers(GRID, each).T.copy() for each in (*plane_axes(GRID), GRID))
    first, second = np.triu_indices(STEPS, 1)

    def scan(history: Array, k: float) -> float:
        chords = history[first] - history[second]
        shear = np.sqrt(((chords @ u) ** 2 + (chords @ v) ** 2).max(axis=0)) / 2
        return (shear + k * (history @ normal).max(axis=0)).max()

    return scan


def _methods(random: np.random.Generator) -> Iterator[Figure]:
    """Six channels of coloured noise. The damages are compared at the same four points."""
    channels = lfilter([0.4], [1, -1.4, 0.7], random.normal(size=(SAMPLES, 6)), axis=0)
    loading, solved = Loading("", channels), random.normal(0, 20, (400, 6, 6))
    times, damages = {}, {}
    for name, points in (("exact", 4), ("chord", 20), ("variance", 400)):
        options = PlaneJob(inputs=["memory"], material="steel", method=[name], curve="shear")
        _judged(solved[:1], Loading("", channels[:100]), options)

        def run(name: str = name, points: int = points, options: PlaneJob = options) -> None:
            damages[name] = _judged(solved[:points], loading, options)[f"{name}.damage"][:4]

        times[name] = seconds(run) / points
    for name in ("variance", "chord"):
        shares = damages[name] / damages["exact"]
        yield Figure(
            f"`--method {name}` on {SAMPLES} samples, against `exact`",
            times["exact"] / times[name],
            "times as fast",
            f"{times[name] * 1e3:.1f} ms against {times['exact'] * 1e3:.0f} ms; "
            f"{shares.min():.1%} to {shares.max():.1%} of its damage",
        )


def _judged(solved: Array, loading: Loading, job: PlaneJob) -> dict:
    loads = OneCycle(cases_of(solved.transpose(1, 0, 2)), loading)
    no_curves = {"curve": None, "shear_curve": None}  # Or a criterion would give a life too.
    material = STEEL.model_copy(update=no_curves) if job.criteria else STEEL
    return judged(job, job.judge, material, loads, Engine())


def _faster(name: str, ours: float, theirs: float, target: float, more: str = "") -> Figure:
    detail = f"{ours * 1e6:.1f} µs against {theirs * 1e6:.0f} µs{more}"
    return Figure(name, theirs / ours, "times as fast", detail, at_least=target)
