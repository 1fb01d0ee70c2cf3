"""The materials of the library."""

from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import to_json
from fatigue_cli.model.summaries.materials import LibrarySummary
from fatigue_cli.report.content import Page, Table
from fatigue_cli.report.numbers import fixed


def page(result: Result, full: bool) -> Page:
    materials = result.summary_as(LibrarySummary).materials
    rows = [
        (
            entry.name,
            entry.reference.rpartition("figure ")[2],
            fixed(entry.yield_strength, 0),
            fixed(entry.ultimate_strength, 0),
            entry.checked or "",
            ", ".join(key for key in entry.lacks if key.startswith("curve")),
        )
        for entry in materials
    ]
    headers = ("Name", "Figure", "Sy, MPa", "Su, MPa", "Checked", "Lacks")
    caption = (
        "Figures are those of MIL-HDBK-5J. A curve is checked twice if two transcriptions agree; "
        "none was compared with the print. Add what is lacking with {base: NAME, ...}. "
        "fatigue material show NAME says more."
    )
    table = Table("Library", headers, rows, caption)
    return Page("Material library", counted(len(materials), "material"), [table])


def records(result: Result) -> list[Json]:
    return to_json(result.summary_as(LibrarySummary).materials)
