"""The methods of life: what each measures at a hot spot, and how its law is fitted and used."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache
from math import inf, isnan
from typing import Any

import numpy as np

from fatigue_cli.analyses.contact.specimen import Specimen
from fatigue_cli.methods.contact import fits, measures
from fatigue_cli.methods.contact.planes import critical_planes
from fatigue_cli.methods.plane import carpinteri
from fatigue_cli.methods.plane.life import LONGEST, SHORTEST
from fatigue_cli.methods.sampling import quadrature
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.fretting_laws import DistanceLaw, Law, StraightLaw
from fatigue_cli.model.result import Json

Tests = Sequence[Specimen]
Predicted = list[tuple[float, Json]]
"""For each test its life, which may be negative or infinite, and what that came from."""


class Predictor(ABC):
    """The tests of one call share their material."""

    def __init__(self, name: str, path: str) -> None:
        self.name, self.path = name, path
        self.measured = cache(self._measure)

    @abstractmethod
    def _measure(self, test: Specimen) -> Any:
        """What does not depend on the law, and so serves every fit."""

    @abstractmethod
    def predict(self, tests: Tests, law: Any) -> Predicted: ...

    def fit(self, tests: Tests) -> Law | None:
        """None if the method has no law."""
        return None


class Point(Predictor):
    def _measure(self, test: Specimen) -> Floats:
        return measures.critical_point(test.site, self.path, test.properties.distance)

    def predict(self, tests: Tests, law: None) -> Predicted:
        return _by_criterion(tests, [self.measured(test) for test in tests])


class Gradient(Predictor):
    def __init__(self, name: str, path: str) -> None:
        super().__init__(name, path)
        self.depth_of = cache(_depth_for_measured_life)

    def _measure(self, test: Specimen) -> float:
        radius, load = test.record["radius"], test.record["normal_load"]
        if not (radius and load):
            cause = "the fretting index needs the pad's radius and its load"
            raise InputError("--method gradient", cause, "Give --radius and --normal-load.")
        index = measures.fretting_index(test.site, test.properties.distance, radius, load)
        if isnan(index):
            cause = "the hot spot is never in tension, so it has no fretting index"
            raise InputError(test.where, cause, "Use another method.")
        return index

    def predict(self, tests: Tests, law: StraightLaw) -> Predicted:
        indices, least = [self.measured(test) for test in tests], tests[0].properties.distance / 2
        places = [np.array([0, max(least, law.slope * each + law.intercept)]) for each in indices]
        return [
            (life, {"fretting_index": index} | facts)
            for index, (life, facts) in zip(indices, _by_criterion(tests, places), strict=True)
        ]

    def fit(self, tests: Tests) -> Law:
        indices, depths = np.array([(self.measured(t), self.depth_of(t)) for t in tests]).T
        return _straight(indices, depths)


class Mean(Predictor):
    """Over a line or over an area."""

    def _measure(self, test: Specimen) -> float:
        region = _region(self.name, test.properties.distance)
        return measures.mean_normal_stress(test.site, region, test.properties.limits)

    def predict(self, tests: Tests, law: StraightLaw) -> Predicted:
        stresses = map(self.measured, tests)
        return [(law.slope * stress + law.intercept, {"stress": stress}) for stress in stresses]

    def fit(self, tests: Tests) -> Law:
        return _straight(*np.array([(self.measured(test), test.life) for test in tests]).T)


class Recommended(Predictor):
    def _measure(self, test: Specimen, widest: float = 0.0) -> Floats:
        distances = fits.trial_distances(test.properties.distance, widest)
        return measures.opening_stresses(test.site, distances)

    def predict(self, tests: Tests, law: DistanceLaw) -> Predicted:
        distance, predicted = np.array([law.distance]), []
        for test in tests:
            stress = measures.opening_stresses(test.site, distance)[0]
            with np.errstate(divide="ignore", over="ignore"):
                life = float(max(law.cycles * (stress / law.stress) ** -law.slope, SHORTEST))
            facts = {"stress": float(stress), "distance": law.distance}
            predicted.append((life if life < LONGEST else inf, facts))
        return predicted

    def fit(self, tests: Tests) -> Law:
        widest = max(test.record["half_width"] for test in tests)
        distances = fits.trial_distances(tests[0].properties.distance, widest)
        stresses = np.array([self.measured(test, widest) for test in tests])
        opened = np.logical_and.accumulate((stresses > 0).all(axis=0))
        if not opened[0]:
            cause = "it failed, although no cycle of tension reaches its hot spot"
            raise InputError(tests[int(stresses[:, 0].argmin())].where, cause, "Check its loads.")
        fitted = fits.power_law(stresses[:, opened], np.array([test.life for test in tests]))
        constants = {key: float(getattr(fitted, key)) for key in ("stress", "cycles", "slope")}
        return DistanceLaw.model_construct(
            None, distance=float(distances[fitted.column]), **constants
        )


PREDICTORS: dict[str, type[Predictor]] = {
    "recommended": Recommended,
    "point": Point,
    "gradient": Gradient,
    "line": Mean,
    "area": Mean,
}


@cache
def _region(method: str, distance: float) -> quadrature.Quadrature:
    return quadrature.line(2 * distance) if method == "line" else quadrature.half_disc(distance)


def _straight(x: Floats, y: Floats) -> StraightLaw:
    slope, intercept = fits.straight_line(x, y)
    return StraightLaw(slope=slope, intercept=intercept)


def _by_criterion(tests: Tests, places: Sequence[Floats]) -> Predicted:
    properties = tests[0].properties
    curves, limits = properties.curves, properties.limits
    histories = (test.site(at[:1], at[1:]) for test, at in zip(tests, places, strict=True))
    normal, mean, shear = np.hstack(
        [critical_planes(history, limits).stresses for history in histories]
    )
    facts = {
        "depth": np.array(places)[:, 1],
        "normal_amplitude": normal,
        "normal_mean": mean,
        "shear_amplitude": shear,
        "stress": carpinteri.equivalent_amplitude(normal, mean, shear, limits),
    }
    return [
        (life, {key: float(values[row]) for key, values in facts.items()})
        for row, life in enumerate(carpinteri.life(normal, mean, shear, curves).tolist())
    ]


def _depth_for_measured_life(test: Specimen) -> float:
    properties = test.properties
    depth = measures.depth_for_life(
        test.site, test.life or 0, properties.distance, properties.limits, properties.curves
    )
    if isnan(depth):
        cause = "it lasted longer than the criterion allows at any depth"
        raise InputError(test.where, cause, "Check the material's curves, or use another method.")
    return depth
