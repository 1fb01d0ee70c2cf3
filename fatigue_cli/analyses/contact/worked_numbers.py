"""The numbers that a report needs to work one case by hand, in MPa and mm."""

import numpy as np

from fatigue_cli.analyses.contact.lives import Life
from fatigue_cli.analyses.contact.specimen import Specimen, Study
from fatigue_cli.methods.contact.measures import below
from fatigue_cli.methods.contact.planes import first_principal
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.model.fretting_laws import DistanceLaw
from fatigue_cli.model.result import Json

_IN_THE_SECTION = [0, 2, 5]
"""sxx, szz and sxz."""


def of_case(study: Study, specimen: Specimen) -> Json:
    """`row` is its place among the tests."""
    return {"row": study.specimens.index(specimen), **specimen.bodies()}


def of_life(study: Study, life: Life) -> Json:
    """With the law that gave this life and, if that takes them, the extremes of the mean sxx."""
    numbers, law = of_case(study, life.test), life.law or life.refitted
    if law is not None:
        numbers["law"] = law.model_dump(mode="json", exclude_none=True)
    if isinstance(law, DistanceLaw):
        line = quadrature.line(law.distance)
        means = line.mean(below(life.test.site, line.depth)[:, 0], axis=0)
        numbers["mean_sxx"] = [float(means.max()), float(means.min())]
    return numbers


def of_angle(study: Study, method: str, crack: Json) -> Json:
    """Of the first case. A `place` has x and z, and the stresses there when S1 peaks."""
    specimen = study.specimens[0]
    numbers = of_case(study, specimen)
    if method == "direction":
        return numbers
    at_half_depth = np.array([[0.0], [specimen.properties.distance / 2]])
    places = np.array(crack["path"])[:, :-1] if method == "path" else at_half_depth
    history = specimen.site(*places)
    peaks = history[np.arange(len(history)), :, first_principal(history).argmax(axis=1)]
    return numbers | {"places": np.column_stack([*places, peaks[:, _IN_THE_SECTION]]).tolist()}
