"""The remaining life of a crack."""

from fatigue_cli.model.summaries.base import LifeSummary, OrNull, Place, Record


class CrackPlace(Place):
    """With the normal of the crack's plane."""

    nx: float
    ny: float
    nz: float


class InspectionPlan(Record):
    """The crack can be found for the last `detectable_cycles` of its life. Sizes are in mm."""

    detectable: float
    factor: float
    detectable_cycles: float | None
    first_inspection: float | None
    interval_repeats: float | None


class CrackSummary(LifeSummary):
    """`cycles` is None if the life has no end. Those from `rms` to `seed` are of a PSD."""

    cycles: float | None
    infinite_life: bool
    ending: str
    standard_error: float | None
    repeats: float | None
    life_seconds: float | None
    initial_size: float
    final_size: float
    name: str | None
    method: str
    counting: str
    law: str
    geometry: str
    load: str
    maximum: float
    minimum: float
    factors: dict[str, float] | None = None
    retardation: str
    unretarded_cycles: OrNull[float] = None
    rms: float | None = None
    mean: float | None = None
    kurtosis: float | None = None
    irregularity: float | None = None
    fracture_probability: float | None = None
    seed: int | None = None
    at_point: CrackPlace | None = None
    limit_stress: float | None = None
    inspection_interval: OrNull[float] = None
    inspection: InspectionPlan | None = None
