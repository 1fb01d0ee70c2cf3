"""One part on several meshes."""

from fatigue_cli.model.summaries.base import Place, Record


class OnOneMesh(Place):
    """The worst point of one `result` near a hot spot. `value` is its damage or its usage.

    `change` is that of the stress since the mesh before, as a share of the stress here.
    """

    result: str
    node_spacing: float
    peak_stress: float
    change: float | None
    value: float
    static_failure: bool


class SpotTrend(Place):
    """A hot spot of the finest mesh. `stress_error` is what is likely left there, as a share.

    `state` is `converged`, `not converged`, `diverging` or `not refined`.
    """

    rank: int
    state: str
    stress_error: float | None
    meshes: list[OnOneMesh]


class Convergence(Record):
    """`results` run from coarse to fine at the worst spot. `measure` is `damage` or `usage`."""

    results: list[str]
    nodes: list[int]
    measure: str
    hot_spots: list[SpotTrend]
