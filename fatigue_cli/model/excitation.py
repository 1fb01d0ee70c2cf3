"""What a vibrating load acts on: the modes of the part, its harmonic steps, or a static step."""

from collections.abc import Mapping
from math import hypot
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from fatigue_cli.model import limits
from fatigue_cli.model.errors import suggest
from fatigue_cli.model.load_units import ACCELERATIONS, acceleration_of
from fatigue_cli.model.schema import Mistake, Section

AXES = ("x", "y", "z")
THE_ONE_LOAD = "load"
"""The name of a load that stands by itself, and not under `loads`."""
_WAYS = ("base", "harmonic", "case", "step")

Number = Annotated[int, Field(ge=1)]


def _direction(typed: Any) -> Any:
    if isinstance(typed, str) and typed.strip().lower() in AXES:
        return typed.strip().lower()
    if isinstance(typed, list) and len(typed) == 3:
        return typed
    raise Mistake("base is no direction", "Give x, y or z, or a vector such as [1, 0, 1].")


def _as_damping(typed: Any) -> Any:
    try:
        share = float(typed)
    except (TypeError, ValueError):
        share = None
    if share is None or not 1e-5 <= share < 1:
        remedy = "It is a share of critical damping, from 1e-5 to below 1: 0.02 for 2%."
        raise Mistake(f"the damping is {typed if share is None else f'{share:g}'}", remedy)
    return share


Damping = Annotated[float, BeforeValidator(_as_damping)]


class Drive(Section):
    """One load. `load` is what its steps were solved for, or what its modal forces stand for.

    Its steps are in `file`, or else in the exports of the command line.
    """

    base: Annotated[str | list[float], BeforeValidator(_direction)] | None = Field(
        default=None, description="The direction in which the supports are shaken."
    )
    harmonic: bool | None = Field(
        default=None, description="Whether the solver's harmonic steps give its stress."
    )
    case: str | None = Field(default=None, description="A load case that it scales.")
    step: Number | None = None
    file: str | None = None
    solver_step: Number | None = Field(
        default=None, description="Where the exports hold several modal or harmonic analyses."
    )
    load: float | None = None
    unit: str | None = None

    @property
    def ways(self) -> list[str]:
        """The keys that say what it acts on. With none, it acts on the typed forces of modes."""
        return [way for way in _WAYS if getattr(self, way)]

    @property
    def direction(self) -> tuple[float, ...]:
        """Of `base`, as a unit vector."""
        if isinstance(self.base, list):
            return tuple(part / hypot(*self.base) for part in self.base)
        return tuple(float(axis == self.base) for axis in AXES)

    @model_validator(mode="after")
    def _is_a_load(self) -> Self:
        if self.load == 0:
            raise Mistake("load cannot be 0", "Give the load that was solved for.", ("load",))
        if len(self.ways) > 1:
            remedy = "Keep one. Harmonic steps already hold the direction of their load."
            raise Mistake(f"{' and '.join(self.ways)} do not go together", remedy, (self.ways[1],))
        if isinstance(self.base, list) and not any(self.base):
            raise Mistake("base is no direction", "For example: [1, 0, 1].", ("base",))
        if self.base and self.load not in (None, 1):
            raise Mistake("modes are solved for no load", "Remove load.", ("load",))
        if self.base and self.unit and acceleration_of(self.unit) is None:
            remedy = f"Choose from: {', '.join(ACCELERATIONS)}."
            raise Mistake(f'"{self.unit}" is no unit of acceleration', remedy, ("unit",))
        for key in ("file", "solver_step", "load", "unit") if self.case else ():
            if getattr(self, key) is not None and (key, getattr(self, key)) != ("load", 1):
                raise Mistake(f"{key} does not go with case", "State it on the load case.", (key,))
        if self.step and self.solver_step:
            raise Mistake("solver_step does not go with step", "Remove it.", ("solver_step",))
        return self


def _forces(typed: Any) -> Any:
    return typed if isinstance(typed, dict) else {THE_ONE_LOAD: typed}


class Mode(Section):
    """`forces` is its modal force under each load, with a modal mass of 1."""

    step: Number
    frequency: Annotated[float, Field(gt=0, le=1e9)] | None = None
    damping: Damping | None = None
    forces: Annotated[dict[str, float], BeforeValidator(_forces), Field(min_length=1)] | None = None


class Excitation(Drive):
    """One load or more, and the modes that answer them. With no `modes`, all in the exports do."""

    damping: Damping | None = Field(
        default=None, description="Of every mode that states none: 0.02 for 2% of critical."
    )
    modes: list[Mode] = Field(default_factory=list)
    participation: str | None = Field(
        default=None, description="The file of participation factors, if it is not the .dat."
    )

    @property
    def drives(self) -> Mapping[str, Drive]:
        return {THE_ONE_LOAD: self}

    def place_of(self, name: str) -> tuple[str, ...]:
        """Of one of the `drives`, below this section."""
        return ()

    def has_forces(self, name: str) -> bool:
        return any(name in (mode.forces or ()) for mode in self.modes)

    @model_validator(mode="after")
    def _loads_drive_steps(self) -> Self:
        limits.MODES.validate(len(self.modes), ("modes",))
        drives = self.drives
        taken = {drive.step for drive in drives.values()}
        for row, mode in enumerate(self.modes):
            for name in mode.forces or ():
                self.require_load(name, ("modes", row, "forces", name))
            if mode.step in taken:
                cause = f"step {mode.step} is already a load case or a mode"
                raise Mistake(cause, "Each mode has a step of its own.", ("modes", row, "step"))
            taken.add(mode.step)
        for name, drive in drives.items():
            if bool(drive.ways) == self.has_forces(name):
                which = f'the load "{name}"' if self.place_of(name) else "the load"
                remedy = "Give it one of base, harmonic, case and step; or else forces on modes."
                cause = f"{which} must drive either a step or modes"
                raise Mistake(cause, remedy, self.place_of(name))
        if len({bool(drive.harmonic) for drive in drives.values()}) > 1:
            cause = "some loads are harmonic, and others are not"
            raise Mistake(cause, "Solve them all in one way.", ("loads",))
        self._require_modes_to_be_used()
        return self

    def require_load(self, name: str, at: tuple[str | int, ...]) -> None:
        if name not in self.drives:
            remedy = suggest(name, self.drives) if self.place_of(name) else "Give only the number."
            raise Mistake(f'the load "{name}" is not defined', remedy, at)

    def _require_modes_to_be_used(self) -> None:
        is_shaken = any(drive.base for drive in self.drives.values())
        if not is_shaken and not any(mode.forces for mode in self.modes):
            for key in ("damping", "modes", "participation"):
                if getattr(self, key):
                    raise Mistake(
                        f"{key} is for modes, and no load drives any", "Remove it.", (key,)
                    )
            return
        remedy = "Give a share of critical damping, such as damping: 0.02."
        if self.damping is None and not self.modes:
            raise Mistake('"damping" is missing', remedy)
        for row, mode in enumerate(self.modes):
            if mode.damping is None and self.damping is None:
                raise Mistake('"damping" is missing', remedy, ("modes", row))
            if mode.forces is None and not is_shaken:
                remedy = "Give its modal force, or give the load a base."
                raise Mistake('"forces" is missing', remedy, ("modes", row))
