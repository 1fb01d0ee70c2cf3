"""What `damage` and `plane` show of a notch: hysteresis loops, and stress against depth."""

from collections.abc import Iterator

from fatigue_cli.model.result import Result
from fatigue_cli.model.summaries.field import DepthProfile, FieldSummary
from fatigue_cli.report.content import Block
from fatigue_cli.report.notch import depth, hysteresis
from fatigue_cli.report.numbers import significant

_SOURCES = {"neuber": "Neuber's rule", "glinka": "Glinka's rule", "solver": "the solver"}


def lines(summary: FieldSummary) -> Iterator[str]:
    if rule := summary.plasticity:
        method = f", {summary.multiaxial}" if summary.multiaxial else ""
        yield f"Local strains from {_SOURCES[rule]}{method}"
    if distance := summary.distance:
        length = distance.paths[0].critical_distance
        name = "control radius" if distance.method == "energy" else "L"
        size = f", {name} = {significant(length, 3)} mm" if length else ""
        where = "over the surface" if distance.at == "surface" else "at the hot spots"
        yield f"Stress by the {distance.title}{size}, {where}"


def blocks(result: Result, full: bool) -> Iterator[Block]:
    if full and result.summary_as(FieldSummary).plasticity:
        yield from hysteresis.charts(result)
    if distance := result.summary_as(FieldSummary).distance:
        yield depth.table(distance)
        for profile in result.details["depth_profiles"] if full else ():
            yield depth.chart(DepthProfile.model_validate(profile))
