"""The lives of one method for a set of tests, and their scores."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf, nan

import numpy as np

from fatigue_cli.analyses.contact.predictors import Predicted, Tests
from fatigue_cli.analyses.contact.specimen import Specimen, about
from fatigue_cli.methods.scores import scores, without_mechanics
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.fretting_laws import Law
from fatigue_cli.model.result import Json

LEAST_TESTS = 3
WHY_NO_LIFE = {
    "negative": "the straight line of {method} gives a negative life, so there is none.",
    "infinite": "{method} finds no damage.",
    "not_applicable": "{method} is for cylinders only.",
    "not_reproduced": "the published constants of {method} could not be reproduced, so they give "
    "no life. Refit them with fatigue contact calibrate.",
    "too_few_tests": f"{{method}} needs {LEAST_TESTS} other failures in the campaign to fit.",
}
_MARGIN = 0.01
"""How far beyond the tests of a law, as a share of the bound, a value still counts as within."""


@dataclass(frozen=True)
class Life:
    """`cycles` is NaN where the method was not applied. `law` is a stored one, and
    `outside` names the quantities that are beyond its calibration. `refitted` is a law that was
    fitted to the other tests.
    """

    test: Specimen
    cycles: float
    why_none: str | None = None
    facts: Json = field(default_factory=dict)
    outside: tuple[str, ...] = ()
    law: Law | None = None
    refitted: Law | None = None

    @property
    def predicted(self) -> float | None:
        return None if self.why_none else self.cycles

    @property
    def is_scored(self) -> bool:
        return self.test.life is not None and not np.isnan(self.cycles)

    def record(self) -> Json:
        test, predicted = self.test, self.predicted
        return (
            test.record
            | self.facts
            | {
                "cycles": test.measured.get("cycles"),
                "runout": test.measured.get("runout", False),
                "predicted_cycles": predicted,
                "no_life": self.why_none,
                "life_ratio": predicted / test.life if predicted and test.life else None,
                "outside_calibration": list(self.outside),
            }
        )


def withheld(tests: Tests, why: str) -> list[Life]:
    return [Life(test, nan, why) for test in tests]


def lives_of(tests: Tests, predicted: Predicted, law: Law | None = None) -> list[Life]:
    return [
        Life(
            test,
            cycles,
            "negative" if cycles < 1 else "infinite" if cycles == inf else None,
            facts,
            tuple(_outside(test.record | facts, law)),
            law,
        )
        for test, (cycles, facts) in zip(tests, predicted, strict=True)
    ]


def _outside(known: Json, law: Law | None) -> Iterator[str]:
    for key, (low, high) in (law.calibration.spans if law and law.calibration else {}).items():
        if key in known and not low - _MARGIN * abs(low) <= known[key] <= high + _MARGIN * abs(
            high
        ):
            yield key


def score(campaigns: Sequence[Sequence[Life]]) -> Json:
    """The method's scores, and those of the baseline on the same tests."""
    scored = [[life for life in of_campaign if life.is_scored] for of_campaign in campaigns]
    pairs = np.array(
        [(life.test.life, life.cycles) for of_campaign in scored for life in of_campaign]
    )
    several = [
        np.array([life.test.life for life in of_campaign])
        for of_campaign in scored
        if len(of_campaign) > 1
    ]
    measured, guessed = (
        np.concatenate([[], *of]) for of in (several, map(without_mechanics, several))
    )
    score = scores(*pairs.reshape(-1, 2).T)
    return score._asdict() | {"no_mechanics": scores(measured, guessed)._asdict()}


def warnings_of(lives: Sequence[Life], method: str) -> Iterator[Finding]:
    for reason, message in WHY_NO_LIFE.items():
        tests = (life.test for life in lives if life.why_none == reason)
        yield from about(tests, warning("no-life", message.format(method=f"the method {method}")))
    beyond = [life for life in lives if life.outside]
    keys = ", ".join(dict.fromkeys(key for life in beyond for key in life.outside))
    message = f"the law of the method {method} is used outside its calibration, in {keys}."
    yield from about((life.test for life in beyond), warning("outside-calibration", message))
