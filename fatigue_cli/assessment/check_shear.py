"""Whether a method of normal strain is used where the load is mostly shear."""

from collections.abc import Iterator

import numpy as np

from fatigue_cli.assessment.bind.loads import OrderedLoads
from fatigue_cli.assessment.check import STRESS_THAT_MATTERS
from fatigue_cli.assessment.conclude import Outcome
from fatigue_cli.methods.low_cycle.states import widest_range
from fatigue_cli.model.arrays import AS_MATRIX, Floats
from fatigue_cli.model.findings import Finding, warning

_MOSTLY_SHEAR = 1 / 3
"""The smaller of S1 and -S3 of a range, over the larger. Torsion has 1, and tension 0."""
_MOST_STRESSED = 8


def of_shear(outcome: Outcome, method: str, remedy: str) -> Iterator[Finding]:
    """At the hot spots and the most stressed points, among the ranges that matter."""
    by_stress = np.argsort(-outcome.values["peak_stress"])[:_MOST_STRESSED].tolist()
    rows = list(dict.fromkeys([outcome.critical, *outcome.hot_spots[:3], *by_stress]))
    ranges = {row: _principal_ranges(outcome, row) for row in rows}
    widest = max(np.ptp(of_point, axis=1).max() for of_point in ranges.values())
    for row, of_point in ranges.items():
        ends = np.sort([of_point[:, 2], -of_point[:, 0]], axis=0)
        scale = np.ptp(of_point, axis=1).max() if row == outcome.critical else widest
        matters = np.ptp(of_point, axis=1) > STRESS_THAT_MATTERS * scale
        if (matters & (ends[0] > _MOSTLY_SHEAR * ends[1])).any():
            message = (
                f"The load at point {outcome.points.name_of(row)} is mostly shear. {method} "
                "follows the normal strain, and in torsion that gave lives over 3 times too long "
                f"for most steel tubes. {remedy}"
            )
            yield outcome.points.pinned(warning("mostly-shear", message), row)
            return


def _principal_ranges(outcome: Outcome, row: int) -> Floats:
    """(events, 3), rising: those of each event's widest range."""
    loads = outcome.judge_at(row).loads
    assert isinstance(loads, OrderedLoads)
    solved, ranges = loads.solved(outcome.judging.stresses_at(row))[..., :6], []
    for loading in loads.loadings:
        path = loading.outline(solved)
        first, second = (path[0, :, end[0]] for end in widest_range(path))
        ranges.append(np.linalg.eigvalsh((first - second)[AS_MATRIX]))
    return np.array(ranges)
