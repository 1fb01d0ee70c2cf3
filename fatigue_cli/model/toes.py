"""Where the stress of a weld is taken: at its toe by extrapolation, or along stated axes."""

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.schema import Mistake, Section, listed, one_of

Thickness = Annotated[float, Field(ge=0.5, le=2000)]
"""In mm. One in metres lies below the bound, and would lose its size effect in silence."""
_NEARLY_SQUARE = 0.02
_Vector = Annotated[list[float], Field(min_length=3, max_length=3)]


class Extrapolation(NamedTuple):
    """The stress at the toe is the sum of `weights` times the stresses at `distances` from it.

    Those, and the length of the `longest` element, are in thicknesses. For a toe on a plate's
    edge they are in mm.
    """

    distances: tuple[float, ...]
    weights: tuple[float, ...]
    longest: float
    on_an_edge: bool = False


RULES = {
    "a-linear": Extrapolation((0.4, 1.0), (5 / 3, -2 / 3), 0.4),
    "a-quadratic": Extrapolation((0.4, 0.9, 1.4), (2.52, -2.24, 0.72), 0.4),
    "a-coarse": Extrapolation((0.5, 1.5), (1.5, -0.5), 1.0),
    "b-fine": Extrapolation((4, 8, 12), (3, -3, 1), 4, on_an_edge=True),
    "b-coarse": Extrapolation((5, 15), (1.5, -0.5), 10, on_an_edge=True),
    "dnv-a": Extrapolation((0.5, 1.5), (1.5, -0.5), 1.0),
    "dnv-b": Extrapolation((0.5,), (1.12,), 1.0),
}


class Toe(Section):
    """The points of its region are the nodes of a weld's toe."""

    thickness: Thickness = Field(description="Of the plate that cracks, in mm.")
    plate: Annotated[list[str], BeforeValidator(listed)] = Field(
        min_length=1, description='Select that plate without the weld, as in "set:PLATE".'
    )
    rule: Annotated[str, *one_of(RULES, "rule of extrapolation")] = "a-linear"
    axes: Literal["global"] | None = Field(
        default=None, description="Vouch that the stresses of shells are in the model's axes."
    )

    @property
    def extrapolation(self) -> Extrapolation:
        """In mm."""
        rule = RULES[self.rule]
        unit = 1.0 if rule.on_an_edge else self.thickness
        distances = tuple(unit * distance for distance in rule.distances)
        return rule._replace(distances=distances, longest=unit * rule.longest)


class WeldAxes(Section):
    """Of a straight weld that is judged by nominal stress. Both lie in the plate's surface."""

    across: _Vector
    along: _Vector

    @model_validator(mode="after")
    def _are_square(self) -> Self:
        if not (any(self.across) and any(self.along)):
            raise Mistake("a direction has no length", "Give one such as [1, 0, 0].")
        if abs(_unit(self.across) @ _unit(self.along)) > _NEARLY_SQUARE:
            raise Mistake("across and along are not at right angles", "Check both.")
        return self

    @property
    def directions(self) -> tuple[Floats, Floats]:
        across, along = _unit(self.across), _unit(self.along)
        return across, _unit(along - (along @ across) * across)


def _unit(vector: list[float] | Floats) -> Floats:
    scaled = np.divide(vector, np.abs(vector).max())
    return scaled / np.linalg.norm(scaled)
