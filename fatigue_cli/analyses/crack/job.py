"""What `fatigue crack` is asked."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from fatigue_cli.assessment.job import ExportJob, Positive, RequiredLife, Sampling, Text
from fatigue_cli.methods.crack import COUNTINGS, METHODS
from fatigue_cli.model.factors import Factors, Kf, ResidualStress
from fatigue_cli.model.schema import one_of


class CrackJob(ExportJob, Sampling, RequiredLife):
    """Its first input is the crack's file, and any others are exports or a damage result.

    With no `method`, the load decides.
    """

    command = "crack"
    takes = (1, float("inf"))

    point: Text | None = None
    hot_spot: Annotated[int, Field(ge=1)] | None = None
    required_repeats: Positive | None = None
    method: Annotated[str, *one_of(METHODS, "method")] | None = None
    counting: Annotated[str, *one_of(COUNTINGS, "way of counting")] = "rainflow"
    kf: Kf | None = None
    residual_stress: ResidualStress | None = None

    @property
    def large_inputs(self) -> Sequence[str]:
        return ()

    @property
    def exports(self) -> Sequence[str]:
        return self.inputs[1:]

    @property
    def factors(self) -> Factors:
        return Factors.model_validate(self.values_of(self.stated(("kf", "residual_stress"))))
