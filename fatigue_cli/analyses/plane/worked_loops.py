"""The numbers that a report needs to work a strain criterion at one point by hand."""

import numpy as np

from fatigue_cli.analyses.plane.judge import PlaneJudge
from fatigue_cli.analyses.plane.strain import StrainJudge
from fatigue_cli.analyses.plane.worked_numbers import MOST_LISTED
from fatigue_cli.methods.low_cycle.criteria import resolved
from fatigue_cli.methods.low_cycle.loops import loops
from fatigue_cli.methods.plane.loading import Loading
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.result import Json

_COUNT_NORMAL_STRAIN = ("swt", "principal-strain")


def of_strain_criterion(
    judge: PlaneJudge, name: str, solved: Floats, loading: Loading, here: Json
) -> Json:
    """Its constants, with the factors in them, and the largest loops on its plane."""
    assert isinstance(judge, StrainJudge)
    constants = {
        key: value._asdict() if hasattr(value, "_asdict") else value
        for key, value in judge.constants._asdict().items()
    }
    if "normal" not in here:
        return {"constants": constants}
    axes = np.array([here["normal"]]), np.array([here["shear_direction"]])
    _, normal, shear_strain, normal_strain = resolved(judge.history(solved, loading), *axes)
    counted = normal_strain if name in _COUNT_NORMAL_STRAIN else shear_strain
    cycles = loops(counted, loading.repeats)
    highest, lowest = cycles.extremes(normal)
    columns = {
        "count": cycles.counts,
        "shear_strain": np.subtract(*cycles.extremes(shear_strain)) / 2,
        "normal_strain": np.subtract(*cycles.extremes(normal_strain)) / 2,
        "normal_max": highest,
        "normal_mean": (highest + lowest) / 2,
    }
    order = np.argsort(-np.subtract(*cycles.extremes(counted)), kind="stable")
    return {
        "constants": constants,
        "loops": [{key: float(of[k]) for key, of in columns.items()} for k in order[:MOST_LISTED]],
        "other_loops": float(cycles.counts[order[MOST_LISTED:]].sum()),
    }
