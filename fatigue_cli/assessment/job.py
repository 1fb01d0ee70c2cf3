"""A job is all that a user asks of one command: a frozen, validated value that survives JSON.

An option has one name. `pair_rule` is the flag --pair-rule, a keyword of the API, and a key under
`analysis` in a file.
"""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Annotated, Any, ClassVar, Literal, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field

from fatigue_cli.formats.validation import flag_of, validate_options
from fatigue_cli.methods.distance import DISTANCES, PLACES
from fatigue_cli.model.duty import Reasons, Units, code_of
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.factors import Factors
from fatigue_cli.model.findings import EVERY_WARNING, UNUSED_OPTION, Finding, Level
from fatigue_cli.model.limits import USUAL_PEAKS
from fatigue_cli.model.result import Json
from fatigue_cli.model.rules import MEAN_STRESS_RULES
from fatigue_cli.model.schema import LengthUnit, Section, StressUnit, listed, one_of

_Item = TypeVar("_Item")
Several = Annotated[tuple[_Item, ...], BeforeValidator(listed)]
Text = Annotated[str, BeforeValidator(str)]
Number = Annotated[float, Field(ge=-1e30, le=1e30)]
Size = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(ge=1e-30, le=1e30)]
StepNumber = Annotated[int, Field(ge=1)]
MeanStressRule = Annotated[str, *one_of(MEAN_STRESS_RULES, "mean-stress rule")]


def split_at_commas(typed: Any) -> list[Any]:
    """`a,b` stands for two values."""
    return [
        part
        for one in listed(typed)
        for part in (one.split(",") if isinstance(one, str) else [one])
    ]


_Gate = Annotated[str, AfterValidator(lambda typed: code_of(typed, EVERY_WARNING))]


class Job(Section):
    """`documents` are inputs that are in no file, by the names that stand for them.

    `from_file` has the place of each option that a file stated, and not the user's call.
    """

    command: ClassVar[str]
    never_in_a_file: ClassVar[tuple[str, ...]] = (
        "inputs",
        "spectrum",
        "accept",
        "documents",
        "from_file",
    )
    takes: ClassVar[tuple[int, float]] = (1, 1)
    """The least and the most inputs."""

    inputs: Several[Text] = ()
    fail_on: Annotated[tuple[_Gate, ...], BeforeValidator(split_at_commas)] = ()
    accept: Reasons = Field(default_factory=dict)
    documents: dict[str, str] = Field(default_factory=dict)
    from_file: dict[str, str] = Field(default_factory=dict, exclude=True)

    @classmethod
    def of(cls, options: Json) -> Self:
        """None is an option that was not stated, and so is False unless the option is a switch."""
        switches = [name for name, option in cls.model_fields.items() if option.annotation is bool]
        stated = {
            key: value for key, value in options.items() if value is not False or key in switches
        }
        job, (least, most) = validate_options(cls, stated), cls.takes
        if not least <= len(job.inputs) <= most:
            cause = f"it was given {len(job.inputs)} inputs"
            raise InputError(cls.command, cause, f"See fatigue {cls.command} --help.")
        return job

    def as_json(self) -> Json:
        """Only what was stated, so that a job which is read back knows the same."""
        return {"command": self.command} | self.model_dump(mode="json", exclude_unset=True)

    @property
    def large_inputs(self) -> Sequence[str]:
        """The files to open, and to start digesting, while the analysis itself still loads."""
        return ()

    def stated(self, options: Iterable[str]) -> list[str]:
        """Those of the options that the user gave. A switch that is off asks for nothing."""
        given = (name for name in options if name in self.model_fields_set)
        return [name for name in given if getattr(self, name) is not False]

    def flags(self, without: Iterable[str] = ()) -> list[str]:
        """The words that state the options of the user's call again. Inputs are not among them."""
        skipped = {*without, "inputs", "accept", "documents", *self.from_file}
        words = []
        for name, value in self.model_dump(exclude_unset=True, exclude=skipped).items():
            for one in value if isinstance(value, tuple) else [value]:
                if one is not False:
                    words.append(flag_of(name) if one is True else f"{flag_of(name)}={one}")
        return words

    def rivals(self) -> Sequence[str]:
        """The options that a file may no longer set, since a flag has chosen another way."""
        return ()

    def where(self, option: str) -> str:
        """For a message: its flag, or its place in a file."""
        return self.from_file.get(option, flag_of(option))

    def refusal(self, option: str, cause: str, remedy: str = "Leave it out.") -> InputError:
        return InputError(self.where(option), cause, remedy)

    def refuse_changed(self, options: Iterable[str], cause: str) -> None:
        for option in options:
            if getattr(self, option) != type(self).model_fields[option].default:
                raise self.refusal(option, cause)

    def unused(
        self, options: Iterable[str], reason: str, level: Level = "warning"
    ) -> list[Finding]:
        """A finding for each of these that was stated."""
        return [unused_option(self.where(name), reason, level) for name in self.stated(options)]

    def values_of(self, options: Iterable[str]) -> Json:
        return self.model_dump(mode="json", include=set(options))


def unused_option(where: str, reason: str, level: Level = "warning") -> Finding:
    return Finding(UNUSED_OPTION, level, f"{where} plays no part: {reason}.")


class ExportJob(Job):
    """Of a command that reads exports."""

    takes = (0, float("inf"))

    field: Several[Text] = ()
    components: Annotated[str, BeforeValidator(lambda c: ",".join(listed(c)))] | None = None
    stress_unit: StressUnit | None = None
    length_unit: LengthUnit | None = None
    mesh: Text | None = None
    include: Several[Text] = ()
    exclude: Several[Text] = ()
    average: bool = False
    surface: bool = False

    @property
    def large_inputs(self) -> Sequence[str]:
        return self.inputs

    def export_options(self, units: Units | None = None) -> ExportOptions:
        """A unit that the job states wins over the `units` of its file."""
        known = {option.name for option in fields(ExportOptions)}
        options = {name: value for name, value in self if name in known}
        if units is not None:
            options["stress_unit"] = self.stress_unit or units.stress
            options["length_unit"] = self.length_unit or units.length
        strain_fields = getattr(self, "strain_field", ())
        return ExportOptions(fields=self.field, strain_fields=strain_fields, **options)


class StrainOptions(Section):
    strain_field: Several[Text] = ()
    shear_strain: Literal["engineering", "tensor"] | None = None


class RequiredLife(Section):
    """Of an analysis that gives a life in cycles, and has no verdict unless this is stated."""

    required_cycles: Annotated[float, Field(ge=1, le=1e30)] | None = None
    scatter_factor: Annotated[float, Field(ge=1, le=1e6)] = 1.0


class Sampling(Section):
    """Of a simulated random stress."""

    seed: Annotated[int, Field(ge=0)] = 0
    peaks: Annotated[int, Field(ge=1, le=2 * 10**7)] = USUAL_PEAKS


class FieldJob(ExportJob, Factors):
    """Of a command that judges every point. Its factors win over a file's, but not a region's."""

    chooses_the_way: ClassVar[tuple[str, ...]] = ()
    """The command's own options that choose its judge or its loads, and so always play a part."""

    spectrum: Text | None = None
    material: Text | None = None
    load_factor: bool = False
    hot_spots: Annotated[int, Field(ge=1, le=1000)] = 10
    hot_spot_radius: Size | None = None
    distance: Annotated[str, *one_of(DISTANCES, "method for a distance")] | None = None
    critical_distance: float | None = None
    distance_at: Annotated[str, *one_of(PLACES, "place for a distance")] | None = None
    symmetry: Several[Text] = ()

    @property
    def gives_margin(self) -> bool:
        """Whether its result has the load factor at the hot spots, and the lowest."""
        return self.load_factor

    def require_sense(self) -> None:
        """Refuse options that do not go together, once those of the file are among them."""
        if self.distance is None:
            self.refuse_changed(DISTANCE_OPTIONS, "it goes with --distance")
        if self.critical_distance is not None and not 0 < self.critical_distance < 1e6:
            cause = f"{self.critical_distance:g} is no length above 0"
            raise self.refusal("critical_distance", cause, "Give it in mm.")
        if self.distance in ("susmel", "pluvinage", "qylafku"):
            self.refuse_changed(["critical_distance"], f"--distance {self.distance} finds its own")


FACTORS = tuple(Factors.model_fields)
EXPORT_OPTIONS = tuple(name for name in ExportJob.model_fields if name not in Job.model_fields)
DISTANCE_OPTIONS = ("distance", "critical_distance", "distance_at", "symmetry")
