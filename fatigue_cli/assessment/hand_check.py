"""The lines of a hand check that every S-N analysis shares."""

from math import isfinite

import numpy as np

from fatigue_cli.methods.mean_stress import BRANCHES, NO_TENSION, STATIC_FAILURE, local_cycle
from fatigue_cli.model.resistance import Resistance
from fatigue_cli.model.result import Json


def stress_line(
    maximum: float, minimum: float, equivalent: float, branch: int, resistance: Resistance
) -> Json:
    """From a cycle to Seq. `rule` says why a ratio or an equivalent stress is None."""
    ends = local_cycle(np.array(maximum), np.array(minimum), resistance)
    maximum, minimum = map(float, ends)
    has_ratio = branch != NO_TENSION and maximum > 0 and isfinite(minimum / maximum)
    return {
        "maximum": maximum,
        "minimum": minimum,
        "mean": (maximum + minimum) / 2,
        "amplitude": (maximum - minimum) / 2,
        "ratio": minimum / maximum if has_ratio else None,
        "rule": BRANCHES[branch],
        "equivalent": None if branch in (NO_TENSION, STATIC_FAILURE) else equivalent,
    }


def life_line(per_cycle: float, occurrences: float, total: float) -> Json:
    """From 1/N to the cycle's damage, and its share of the `total`."""
    life = {
        "cycles_to_failure": 1 / per_cycle if per_cycle else None,
        "infinite_life": not per_cycle,
    }
    return life | share_of(occurrences * per_cycle, total)


def share_of(damage: float, total: float) -> Json:
    return {"damage": damage, "share": damage / total if total else 0.0}
