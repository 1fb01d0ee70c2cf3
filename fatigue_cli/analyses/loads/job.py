"""What `fatigue loads` is asked."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from fatigue_cli.assessment.job import Job, Positive, Several, Size, Text
from fatigue_cli.formats.validation import flag_of
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.events import GapRule
from fatigue_cli.model.result import Json
from fatigue_cli.model.rules import RESIDUES
from fatigue_cli.model.schema import StressUnit, one_of

_FromOne = Annotated[float, Field(ge=1)]


class RainflowJob(Job):
    """The gate is in the signal's unit or, if `relative_gate`, a percentage of its whole range."""

    command = "loads --rainflow"

    channel: Text | None = None
    residue: Annotated[str, *one_of(RESIDUES, "treatment of the residue")] = "half"
    gaps: GapRule = "refuse"
    gate: Size = 0.0
    relative_gate: bool = False
    bins: Annotated[int, Field(ge=1, le=512)] = 16
    slope: Annotated[Several[_FromOne], Field(max_length=100)] = (3.0, 5.0, 8.0)
    equivalent_cycles: _FromOne = 1e6
    top: Annotated[int, Field(ge=0)] | None = None
    material: Text | None = None
    repeats: Positive = 1.0
    scale: Positive | None = None
    stress_unit: StressUnit | None = None

    @model_validator(mode="before")
    @classmethod
    def _read_percentage(cls, options: Any) -> Any:
        if str(options.get("gate")).endswith("%"):
            return options | {"gate": options["gate"][:-1], "relative_gate": True}
        return options

    @classmethod
    def of(cls, options: Json) -> Self:
        job = super().of(options)
        if job.material is None:
            job.refuse_changed(("repeats", "scale", "stress_unit"), "it goes with -m")
        return job


class LoadsJob(Job):
    command = "loads"

    material: Text | None = None

    @classmethod
    def of(cls, options: Json) -> Self:
        for name in RainflowJob.model_fields.keys() - cls.model_fields.keys():
            if options.get(name) is not None:
                raise InputError(flag_of(name), "it goes with --rainflow", "Give that too.")
        return super().of(options)
