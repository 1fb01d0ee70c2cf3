"""What `fatigue plane` is asked."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, WithJsonSchema

from fatigue_cli.assessment.job import (
    FieldJob,
    Number,
    Positive,
    StrainOptions,
    Text,
    split_at_commas,
)
from fatigue_cli.methods.low_cycle import MULTIAXIAL, NOTCH_RULES, SOLVER, STRAIN_CRITERIA
from fatigue_cli.methods.plane.counting import CURVES, METHODS
from fatigue_cli.methods.plane.criteria import CRITERIA
from fatigue_cli.methods.plane.measures import MEASURES
from fatigue_cli.model.duty import Units
from fatigue_cli.model.errors import InputError, suggest
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.schema import Mistake, one_of

ALL = "all"
NOMINAL = ("bending", "torsion", "phase", "bending_mean", "torsion_mean")
_OF_EXPORTS_ONLY = ("field", "components", "mesh", "include", "exclude", "average", "surface")
_OF_THE_SOLVER = tuple(StrainOptions.model_fields)
_OF_CRITERIA = ("criterion", "amplitude", "plasticity", "multiaxial")
_Amplitude = Annotated[float, Field(ge=0, le=1e30)]


def _names(valid: Sequence[str], what: str) -> tuple[Any, Any]:
    """For an option that may repeat or list names with commas, in any letter case."""

    def read(typed: Any) -> tuple[str, ...]:
        words = (str(word).strip().lower() for word in split_at_commas(typed))
        names = tuple(dict.fromkeys(word.replace("_", "-").replace(" ", "-") for word in words))
        for name in names:
            if name not in (*valid, ALL):
                raise Mistake(f'"{name}" is no known {what}', suggest(name, valid))
        return names

    return BeforeValidator(read), WithJsonSchema(
        {"type": "array", "items": {"enum": [*valid, ALL]}}
    )


class PlaneJob(FieldJob, StrainOptions):
    """The nominal stresses are in the exports' unit."""

    command = "plane"
    never_in_a_file = (
        *FieldJob.never_in_a_file,
        *NOMINAL,
        "kf_torsion",
        "repeats",
        *_OF_THE_SOLVER,
    )
    chooses_the_way = ("criterion", "method", "repeats", *NOMINAL, *_OF_THE_SOLVER)

    criterion: Annotated[tuple[str, ...], *_names((*CRITERIA, *STRAIN_CRITERIA), "criterion")] = ()
    method: Annotated[tuple[str, ...], *_names(METHODS, "method")] = ()
    amplitude: Annotated[str, *one_of(MEASURES, "measure of amplitude")] | None = None
    curve: Annotated[str, *one_of(CURVES, "curve")] | None = None
    plasticity: Annotated[str, *one_of((*NOTCH_RULES, SOLVER), "notch rule")] | None = None
    multiaxial: Annotated[str, *one_of(MULTIAXIAL, "multiaxial rule")] | None = None
    repeats: Positive | None = None
    bending: _Amplitude | None = None
    torsion: _Amplitude | None = None
    phase: Annotated[float, Field(ge=-360, le=360)] | None = None
    bending_mean: Number | None = None
    torsion_mean: Number | None = None
    kf_torsion: Annotated[float, Field(ge=1, le=100)] | None = None
    explain: Text | None = None

    @property
    def nominal(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in self.stated(NOMINAL)}

    @property
    def notch_rule(self) -> str | None:
        """A strain criterion implies one."""
        return self.plasticity or ("neuber" if set(self.criterion) & set(STRAIN_CRITERIA) else None)

    @property
    def methods(self) -> tuple[str, ...]:
        judges_one_cycle = self.criterion or self.amplitude or self.plasticity
        counts = bool(self.spectrum or self.curve) and not judges_one_cycle
        return self.method or (("variance",) if counts else ())

    @property
    def criteria(self) -> tuple[str, ...]:
        if self.criterion or self.methods:
            return self.criterion
        return ("fatemi-socie",) if self.plasticity else ("findley",)

    @property
    def judge(self) -> str:
        return "strain-criteria" if self.notch_rule else "counting" if self.methods else "criteria"

    @property
    def gives_margin(self) -> bool:
        """A solver's plastic strains do not grow in proportion to the loads."""
        return self.plasticity != SOLVER

    def export_options(self, units: Units | None = None) -> ExportOptions:
        return replace(super().export_options(units), strain=self.plasticity == SOLVER)

    def for_strains(self) -> Self:
        """For a table of strains alone. They are local ones, as a solver's are."""
        cause = f"{self.inputs[0]} holds strains and no stresses"
        if self.plasticity in NOTCH_RULES:
            raise self.refusal("plasticity", f"a notch rule is for elastic stresses, and {cause}")
        self.refuse_changed([*_OF_EXPORTS_ONLY, "stress_unit", "strain_field", "method"], cause)
        return self.model_copy(update={"plasticity": SOLVER})

    def rivals(self) -> Sequence[str]:
        return _OF_CRITERIA if self.method else ("method", "curve") if self.criterion else ()

    def require_sense(self) -> None:
        """To drop one of these would give another analysis than its user believes."""
        super().require_sense()
        self._require_strain_options()
        if self.criteria and self.methods:
            cause = "it judges one cycle, and --method counts many"
            raise self.refusal("criterion", cause, "Give one of them. A method's curve is --curve.")
        if self.criteria:
            self.refuse_changed(["curve"], "it goes with --method")
        else:
            self.refuse_changed(["amplitude"], "it goes with --criterion")
        if self.spectrum:
            self.refuse_changed(["repeats"], "the spectrum has its own counts")
        if self.kf_torsion and not self.nominal:
            raise self.refusal("kf_torsion", "it goes with --torsion", "Use --kf.")
        if self.nominal and (self.inputs or self.spectrum or self.stated(_OF_EXPORTS_ONLY)):
            first = next(iter(self.nominal))
            raise self.refusal(first, "it takes the place of exports", "Give one or the other.")
        if not (self.inputs or self.spectrum or self.stated(("bending", "torsion"))):
            remedy = "Name an export or a table, or give --bending and --torsion."
            raise InputError("fatigue plane", "there are no stresses", remedy)
        if not self.spectrum and not self.material:
            raise InputError("fatigue plane", "there is no material", "Give -m.")

    def _require_strain_options(self) -> None:
        choose = f"Give --criterion with {', '.join(STRAIN_CRITERIA)}, or all."
        of_stress = [name for name in self.criterion if name in CRITERIA]
        if self.plasticity and self.method:
            raise self.refusal("plasticity", "--method cannot apply it", choose)
        if self.multiaxial and not self.notch_rule:
            raise self.refusal("multiaxial", "it needs a strain criterion", choose)
        if self.notch_rule and of_stress:
            raise self.refusal("criterion", f"{', '.join(of_stress)} cannot run on strains", choose)
        if self.notch_rule:
            self.refuse_changed(["amplitude"], "a strain's is half its range")
        if self.plasticity == SOLVER:
            elastic = ("spectrum", "distance", *NOMINAL, "kf", "multiaxial", "load_factor")
            cause = (
                "it is for elastic stresses, and --plasticity solver takes the steps as they are"
            )
            self.refuse_changed(elastic, cause)
        else:
            self.refuse_changed(_OF_THE_SOLVER, "it goes with --plasticity solver")
