"""How a report shows one part on several meshes."""

from fatigue_cli.model.errors import counted
from fatigue_cli.model.rules import RESOLVED_UP_TO
from fatigue_cli.model.summaries.convergence import Convergence, SpotTrend
from fatigue_cli.report import field, numbers
from fatigue_cli.report.charts import Axis, Chart, Dots, Layer, Line
from fatigue_cli.report.content import Alarm, Table
from fatigue_cli.report.numbers import NO_VALUE, fixed, percent, significant

_MOST_DRAWN = 5
_CAPTION = (
    "These results have the same loads and the same outline, so they are taken as meshes of one "
    "part. Each row is the worst point of a mesh near a hot spot of the finest. A spot has "
    f"converged if its last change and the error that is left are within {RESOLVED_UP_TO:.0%}."
)


def line(convergence: Convergence) -> str:
    spots, meshes = convergence.hot_spots, len(convergence.results)
    settled = sum(spot.state == "converged" for spot in spots)
    return (
        f"Over {meshes} meshes, the worst hot spot is {spots[0].state}; "
        f"{settled} of {counted(len(spots), 'hot spot')} converged"
    )


def table(convergence: Convergence) -> Table:
    rows = [
        (
            *((spot.rank, numbers.position(spot)) if one is spot.meshes[0] else ("", "")),
            *(one.result, one.label, significant(one.node_spacing, 3), fixed(one.peak_stress)),
            NO_VALUE if one.change is None else f"{one.change:+z.1%}",
            field.judged_cell(one.value, one.static_failure),
            _state(spot) if one is spot.meshes[-1] else "",
        )
        for spot in convergence.hot_spots
        for one in spot.meshes
    ]
    headers = ("#", "x, y, z, mm", "Result", "Point", "Spacing, mm", "Peak, MPa", "Change")
    return Table(
        "Convergence", (*headers, convergence.measure.capitalize(), "State"), rows, _CAPTION
    )


def chart(convergence: Convergence) -> Chart:
    layers: list[Layer] = []
    for colour, spot in enumerate(convergence.hot_spots[:_MOST_DRAWN]):
        density = [1 / one.node_spacing for one in spot.meshes]
        stresses = [one.peak_stress for one in spot.meshes]
        tips = [f"{one.result}: {fixed(one.peak_stress)} MPa" for one in spot.meshes]
        layers.append(Line(density, stresses, f"Hot spot {spot.rank}", colour))
        layers.append(Dots(density, stresses, colour=colour, tips=tips))
    return Chart(
        "The hot spots as the mesh is refined",
        Axis("Nodes per mm at the hot spot", low=0),
        Axis("Peak stress, MPa"),
        layers,
        "A line that levels off has converged.",
    )


def _state(spot: SpotTrend) -> str:
    left = "" if spot.stress_error is None else f", ±{percent(spot.stress_error)}"
    return (str if spot.state == "converged" else Alarm)(spot.state + left)
