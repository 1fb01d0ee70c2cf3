"""The steps of an export, and their extremes."""

from collections.abc import Iterator

from fatigue_cli.model.arrays import COMPONENTS, IMAGINARY, STRAINS
from fatigue_cli.model.errors import counted
from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import Place, to_json
from fatigue_cli.model.summaries.inputs import StepExtremes, StressAtPoint, StressSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.content import Block, Map, Measure, Page, Table
from fatigue_cli.report.numbers import significant

_EXTREMES = ("max_mises", "max_principal", "min_principal")
_AT_A_POINT = {
    "Tensor at {}, MPa": COMPONENTS,
    "Imaginary part at {}, MPa": IMAGINARY,
    "Principals at {}, MPa": ("s1", "s2", "s3", "mises"),
    "Strain tensor at {}": STRAINS,
}


def page(result: Result, full: bool) -> Page:
    summary = result.summary_as(StressSummary)
    mesh = f"a mesh of {counted(summary.cells, 'cell')}" if summary.cells else "no mesh"
    worst = max(summary.steps, key=lambda step: step.max_mises)
    return Page(
        "Stresses",
        f"Stresses at {counted(summary.points, summary.location)}; {mesh}",
        [*([_map(result, worst)] if full else []), *_tables(summary)],
        measure=Measure("von Mises stress", worst.max_mises, has_limit=False),
    )


def records(result: Result) -> list[Json]:
    summary = result.summary_as(StressSummary)
    rows = to_json(summary.at_point or summary.steps)
    columns = dict.fromkeys(key for row in rows for key in row)
    return [{key: row.get(key) for key in columns} for row in rows]


def _map(result: Result, worst: StepExtremes) -> Map:
    frame = next(frame for frame in result.frames if frame.step == worst.step)
    spot = Place(**result.points.describe(int(frame.load()["mises"].argmax())))
    title = f"Von Mises stress in step {worst.step}, MPa"
    return Map(title, "mises", log=False, limit=None, spots=[spot], step=worst.step)


def _tables(summary: StressSummary) -> Iterator[Block]:
    several = len({step.file for step in summary.steps}) > 1
    has_harmonics = any(step.kind == "harmonic" for step in summary.steps)
    yield Table(
        "Extremes, MPa",
        ("Step", "Source", "Kind", "Max Mises", "at", "Max S1", "at", "Min S3", "at"),
        [
            (s.step, f"{s.file}: {s.label}" if several else s.label, s.kind, *_extremes(s))
            for s in summary.steps
        ],
        "A harmonic step that has both parts shows the extremes over its period."
        if has_harmonics
        else "",
    )
    if summary.steps[0].max_principal_strain is not None:
        strains = [(step.step, significant(step.max_principal_strain, 5)) for step in summary.steps]
        yield Table("Largest principal strain", ("Step", "Strain"), strains)
    if summary.at_point:
        yield from _at_a_point(summary.at_point)


def _extremes(step: StepExtremes) -> Iterator[object]:
    for key in _EXTREMES:
        yield significant(getattr(step, key), 5)
        yield getattr(step, f"{key}_place") or getattr(step, f"{key}_point")


def _at_a_point(rows: list[StressAtPoint]) -> Iterator[Table]:
    leading = ["step", "place"] if rows[0].place else ["step"]
    where = f"point {rows[0].point}" if rows[0].place else numbers.place(rows[0])
    for title, keys in _AT_A_POINT.items():
        if given := [row for row in rows if getattr(row, keys[0], None) is not None]:
            cells = [
                [getattr(row, k) for k in leading] + [significant(getattr(row, k), 6) for k in keys]
                for row in given
            ]
            headers = (key.removesuffix("_imaginary") for key in keys)
            yield Table(title.format(where), (*map(str.title, leading), *headers), cells)
