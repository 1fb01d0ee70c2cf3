"""How each weld was judged, and what its worst point came to."""

from fatigue_cli.model.summaries.base import Place, Record


class WeldCurveUsed(Record):
    """A range times the two factors enters the curve. `damage` is its part of the Miner sum."""

    title: str
    detail: int | str
    partial_factor: float
    thickness: float | None
    thickness_exponent: float
    thickness_factor: float
    damage: float


class ToeReading(Record):
    """The range of the stress across the toe, in MPa, in the widest cycle at one toe node.

    `ranges` are read at `distances`, in mm, and `weights` bring them to the `hot_spot_range`.
    The path has the ranges all the way from the toe, where `path_ranges` starts with the solver's.
    """

    rule: str
    thickness: float
    direction: list[float]
    distances: list[float]
    weights: list[float]
    ranges: list[float]
    hot_spot_range: float
    element_length: float
    longest_element: float
    path_distances: list[float]
    path_ranges: list[float]


class WeldResult(Record):
    """`damage` is the plain Miner sum. `usage` is the share of the allowed life that is used."""

    region: str | None = None
    code: str
    edition: str
    stress: str
    combination: str
    allowable_sum: float
    damage: float | None
    usage: float | None
    worst: Place | None = None
    direct: WeldCurveUsed | None = None
    shear: WeldCurveUsed | None = None
    toe: ToeReading | None = None
    unverified: list[str]
