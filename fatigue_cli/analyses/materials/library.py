"""List the library, and show one material."""

from fatigue_cli.analyses.materials.jobs import ListJob, ShowJob
from fatigue_cli.assessment.run import Run
from fatigue_cli.assessment.welds import BY_RANGE, of_a_weld
from fatigue_cli.formats.library import library, suggestions
from fatigue_cli.formats.library.entry import Entry
from fatigue_cli.formats.material_file import read_material
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import note
from fatigue_cli.model.material import STRENGTHS
from fatigue_cli.model.material_doubts import material_doubts
from fatigue_cli.model.material_notes import material_notes
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.materials import LibraryEntry, LibrarySummary, MaterialSummary
from fatigue_cli.model.units import STRESS_UNITS
from fatigue_cli.model.weld import Weld


def list_library(job: ListJob, run: Run) -> Result:
    """The entries whose name, description or reference has all of the words."""
    entries = [
        entry
        for entry in library().values()
        if all(
            w.lower() in f"{entry.name} {entry.description} {entry.reference}".lower()
            for w in job.inputs
        )
    ]
    if not entries:
        typed = " ".join(job.inputs)
        raise InputError(typed, "no material of the library matches it", suggestions(typed))
    return run.result("library", job, LibrarySummary(materials=list(map(_listed, entries))))


def show_material(job: ShowJob, run: Run) -> Result:
    """To be plotted, it must have a curve to draw under the mean-stress rule."""
    file, rule = read_material(job.inputs[0], run.sources), getattr(job, "mean_stress", None)
    material = file.material
    if (weld := Weld.of(material)) and job.stated(["mean_stress"]) and rule != "none":
        raise job.refusal("mean_stress", BY_RANGE)
    if rule is not None and not weld and (material.curve or not material.shear_curve):
        material.resistance(file.origin, rule)
    notes = (note("material", message) for message in material_notes(material, rule or "handbook"))
    summary = MaterialSummary(
        material=file.resolved(),
        strengths=_strengths(file.resolved()),
        mean_stress=rule,
        findings=[
            *notes,
            *file.warnings,
            *material_doubts(material),
            *(of_a_weld(weld) if weld else ()),
        ],
    )
    return run.result("material", job, summary)


def _strengths(content: Json) -> Json:
    """In MPa."""
    to_mpa = STRESS_UNITS[content.get("unit", "MPa")]
    return {key: content[key] * to_mpa if key in content else None for key in STRENGTHS[:2]}


def _listed(entry: Entry) -> LibraryEntry:
    strengths = _strengths(entry.content)
    lacks = [key for key, value in strengths.items() if value is None]
    return LibraryEntry(
        name=entry.name,
        description=entry.description,
        reference=entry.reference,
        checked=entry.checked,
        kt=entry.content.get("kt"),
        **strengths,
        lacks=[f"curve.{entry.lacks}", *lacks] if entry.lacks else lacks,
    )
