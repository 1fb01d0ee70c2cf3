"""What `fatigue spectral` is asked."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from fatigue_cli.assessment.job import (
    FACTORS,
    FieldJob,
    MeanStressRule,
    Number,
    Positive,
    Sampling,
    Text,
    split_at_commas,
)
from fatigue_cli.methods.spectral import CORRECTIONS, METHODS, REDUCTIONS
from fatigue_cli.model.psd import INTERPOLATIONS
from fatigue_cli.model.schema import one_of

DEFAULT_CORRECTION = "sarkani"
_Coefficients = Annotated[
    tuple[Number, ...], BeforeValidator(split_at_commas), Field(min_length=1, max_length=9)
]


class SpectralJob(FieldJob, Sampling):
    """With a `spectrum` of random loads it gives a map. Otherwise its input is one stress."""

    command = "spectral"
    takes = (1, float("inf"))
    chooses_the_way = ("rate", "segment", "interpolation", "scale", "duration")

    method: Annotated[str, *one_of(METHODS, "method")] | None = None
    duration: Positive | None = None
    signal: bool = False
    channel: Text | None = None
    rate: Positive | None = None
    segment: Annotated[int, Field(ge=64)] | None = None
    interpolation: Annotated[str, *one_of(INTERPOLATIONS, "interpolation")] | None = None
    scale: Number | None = None
    mean: Number | None = None
    mean_stress: MeanStressRule = "handbook"
    skewness: Number | None = None
    kurtosis: Number | None = None
    polynomial: _Coefficients | None = None
    correction: Annotated[str, *one_of((*CORRECTIONS, "none"), "correction")] | None = None
    simulate: bool = False
    reduction: Annotated[str, *one_of(REDUCTIONS, "reduction")] | None = None

    def require_sense(self) -> None:
        super().require_sense()
        if self.scale == 0:
            raise self.refusal("scale", "it cannot be 0", "Leave it out for 1.")

    def recorded(self) -> dict[str, object]:
        """Its options as a provenance lists them."""
        of_others = set(FieldJob.model_fields) - {"hot_spots", "hot_spot_radius", *FACTORS}
        return self.values_of(name for name in SpectralJob.model_fields if name not in of_others)
