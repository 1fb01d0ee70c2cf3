"""What the subcommands of `fatigue contact` are asked."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fatigue_cli.assessment.job import (
    ExportJob,
    Job,
    RequiredLife,
    Several,
    Size,
    StepNumber,
    Text,
    split_at_commas,
)
from fatigue_cli.model import fretting_names as names
from fatigue_cli.model.schema import Mistake, listed, one_of


def _two_or_three(typed: Any) -> Any:
    if len(numbers := split_at_commas(typed)) not in (2, 3):
        raise Mistake(f"{typed} is not two or three numbers", "Put commas between them.")
    return numbers


def _positions(typed: Any) -> Any:
    """Numbers alone are one position."""
    several = listed(typed)
    return [several] if several and isinstance(several[0], float | int) else several


def _degrees(typed: Any) -> Any:
    return {"max": 0, "min": 180}.get(str(typed).lower(), typed)


_Degrees = Annotated[Size, BeforeValidator(_degrees)]
_Vector = Annotated[tuple[float, ...], BeforeValidator(_two_or_three)]


class CasesJob(Job):
    """With no `tractions`, each case takes the closed form where that holds."""

    material: Text | None = None
    tractions: Annotated[str, *one_of(names.TRACTIONS, "kind of tractions")] | None = None
    campaign: Several[Text] = ()
    test: Several[Text] = ()


class StressJob(CasesJob):
    """`at` and `reach` are in mm or, if `relative`, in half widths. `instant` replaces `steps`."""

    command = "contact stress"

    at: Annotated[tuple[_Vector, ...], BeforeValidator(_positions)] = ()
    relative: bool = False
    instant: Annotated[Several[_Degrees], Field(max_length=360)] = ()
    steps: Annotated[int, Field(ge=2, le=360)] = 16
    grid: Annotated[tuple[int, ...], BeforeValidator(_two_or_three)] = (161, 61)
    reach: Size | None = None


class CalibrateJob(CasesJob):
    """With `series`, only those are fitted."""

    command = "contact calibrate"

    method: Annotated[str, *one_of(names.FITTED_METHODS, "method")] = "recommended"
    series: Several[Text] = ()


class SpotJob(CasesJob, ExportJob):
    """Its input is cases, or exports whose steps are one cycle."""

    takes = (1, float("inf"))

    hot_spot: Text | None = None
    toward: _Vector | None = None
    step: Several[StepNumber] = ()
    geometry: Annotated[str, *one_of(names.GEOMETRIES, "geometry")] | None = None
    radius: Size | None = None
    normal_load: Size | None = None


class LifeJob(SpotJob, RequiredLife):
    command = "contact life"

    method: Several[Annotated[str, *one_of((*names.LIFE_METHODS, "all"), "method")]] = ()
    path: Annotated[str, *one_of(names.POINT_PATHS, "path")] = names.POINT_PATHS[0]
    cross_validate: bool = False

    @property
    def methods(self) -> Sequence[str]:
        """The first gives the main result."""
        every = (
            m for name in self.method for m in (names.LIFE_METHODS if name == "all" else [name])
        )
        return tuple(dict.fromkeys(every)) or names.LIFE_METHODS[:1]


class AngleJob(SpotJob):
    command = "contact angle"

    method: Annotated[str, *one_of(names.ANGLE_METHODS, "method")] = "path"
