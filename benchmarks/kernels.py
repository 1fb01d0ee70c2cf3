"""From tensors in memory to principal stresses and to damage, by the commands' own functions."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import peers
from benchmarks.in_memory import cases_of, judged
from benchmarks.measuring import Figure, paired
from benchmarks.workload import CASES, MATERIAL, OCCURRENCES, PAIRS, POINTS, tensors
from fatigue_cli.analyses.damage.job import DamageJob
from fatigue_cli.assessment.bind.events import BoundEvent, SpectrumLoads
from fatigue_cli.assessment.open.principals import principals_of
from fatigue_cli.engine.blocks import Engine
from fatigue_cli.methods.pair_rules import PAIR_RULES
from fatigue_cli.methods.superposition import Loading
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.events import Cycle
from fatigue_cli.model.material import Material
from fatigue_cli.model.spectrum import Life

PYLIFE_POINTS = 50_000
EIGVALSH_POINTS = 50_000


def figures(folder: Path) -> Iterator[Figure]:
    stress = tensors()
    matrices = peers.matrices(stress[0])
    ours, theirs = paired(
        lambda: [principals_of(step, Engine()).shape for step in stress],
        lambda: np.linalg.eigvalsh(matrices),
    )
    yield _faster("Principal stresses, against `eigvalsh`", ours / CASES, theirs, POINTS, 100)

    work = POINTS * len(PAIRS)
    first, second = stress[:2, :PYLIFE_POINTS].astype(np.float64)
    ours, theirs = paired(lambda: _damage(stress), lambda: peers.pylife_damage(first, second))
    yield _faster("Damage, against pyLife", ours, theirs / PYLIFE_POINTS * work, work, 1000)

    part = stress[:, :EIGVALSH_POINTS]
    agreeing = np.isclose(_damage(part), peers.numpy_damage(part, peers.by_eigvalsh), 1e-6, 0)
    assert agreeing.mean() > 0.999, "numpy and fatigue may differ only where S1 all but ties"
    for name, sample, extremes in (
        ("`eigvalsh`", part, peers.by_eigvalsh),
        ("a closed form", stress, peers.by_arccos),
    ):
        ours, theirs = paired(
            lambda: _damage(stress), lambda s=sample, e=extremes: peers.numpy_damage(s, e), 3
        )
        theirs *= POINTS / sample.shape[1]
        yield _faster(f"Damage, against numpy with {name}", ours, theirs, work, 15)

    for rule in list(PAIR_RULES)[1:]:
        other, usual = paired(lambda r=rule: _damage(stress, r), lambda: _damage(stress), 3)
        yield Figure(f"`--pair-rule {rule}`, against `envelope`", other / usual, "times as long")


def _faster(name: str, ours: float, theirs: float, items: int, target: float) -> Figure:
    detail = f"{ours / items * 1e9:.1f} ns against {theirs / items * 1e9:.0f} ns"
    return Figure(name, theirs / ours, "times as fast", detail, at_least=target)


def _damage(stress: Array, rule: str = "envelope") -> Array:
    cases, events = cases_of(stress), []
    for pair, count in zip(PAIRS.tolist(), OCCURRENCES.tolist(), strict=True):
        rows, loading = {str(row): row for row in pair}, Loading.of_cases(cases.weights, pair)
        cycle = Cycle(between=list(rows), count=count)
        events.append(BoundEvent(len(events) + 1, cycle, count, True, rows, loading, CASES))
    job, loads = DamageJob(pair_rule=rule), SpectrumLoads(cases, events, Life())
    return judged(job, "principal", Material.model_validate(MATERIAL), loads, Engine())["damage"]
