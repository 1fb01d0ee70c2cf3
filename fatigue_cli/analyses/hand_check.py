"""Every step from tensors to damage at one point, by the code that makes the map."""

from collections.abc import Mapping
from math import isfinite

from fatigue_cli.analyses.load_cases import LoadCases
from fatigue_cli.methods.mean_stress import BRANCHES, NO_TENSION, STATIC_FAILURE
from fatigue_cli.methods.miner import miner_sum
from fatigue_cli.methods.pair_damage import Cycles, PairDamage
from fatigue_cli.model.result import Json
from fatigue_cli.model.spectrum import Cycle


def hand_check(cases: LoadCases, method: PairDamage, cycles: Mapping[int, Cycle], row: int) -> Json:
    """`cycles` are those of the method, by their number in the spectrum."""
    found = method.cycles(cases.read(slice(row, row + 1)), range(1))
    total = float(miner_sum(found.per_cycle, method.occurrences)[0][0])
    lines = []
    for line, (number, cycle) in enumerate(cycles.items()):
        occurrences, once = float(method.occurrences[line]), float(found.per_cycle[line, 0])
        first, second = method.pairs[line]
        lines.append(
            {
                "cycle": number,
                "name": cycle.title,
                "between": list(cycle.between),
                "occurrences": occurrences,
                **_principals(found, first, "first"),
                **_principals(found, second, "second"),
                **_stresses(found, line),
                "cycles_to_failure": 1 / once if once else None,
                "infinite_life": not once,
                "damage": occurrences * once,
                "share": occurrences * once / total if total else 0.0,
            }
        )
    return {**cases.field.points.describe(row), "damage": total, "cycles": lines}


def _principals(found: Cycles, case: int, side: str) -> Json:
    s1, s3 = float(found.cases.s1[case, 0]), float(found.cases.s3[case, 0])
    s2 = float(found.cases.tensors[case, :3, 0].sum()) - s1 - s3
    return {f"{side}_s1": s1, f"{side}_s2": min(max(s2, s3), s1), f"{side}_s3": s3}


def _stresses(found: Cycles, line: int) -> Json:
    """`rule` says why a ratio or an equivalent stress is null."""
    maximum, minimum = float(found.maximum[line, 0]), float(found.minimum[line, 0])
    branch = int(found.branches[line, 0])
    has_ratio = branch != NO_TENSION and maximum > 0 and isfinite(minimum / maximum)
    equivalent = float(found.equivalent[line, 0])
    return {
        "maximum": maximum,
        "minimum": minimum,
        "mean": (maximum + minimum) / 2,
        "amplitude": (maximum - minimum) / 2,
        "ratio": minimum / maximum if has_ratio else None,
        "rule": BRANCHES[branch],
        "equivalent": None if branch in (NO_TENSION, STATIC_FAILURE) else equivalent,
    }
