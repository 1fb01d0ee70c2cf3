"""The shear path of one point, and its criterion over all planes."""

from collections.abc import Iterator, Sequence

from fatigue_cli.model.result import Json
from fatigue_cli.model.summaries.plane import PlaneCheck, PlaneSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import GREY, RED, Axis, Bars, Chart, Dots, Field, Layer, Level, Line

_FEW_STEPS = 12


def charts(summary: PlaneSummary, point: PlaneCheck, drawings: Sequence[Json]) -> Iterator[Chart]:
    titles = {one.name: one.title for one in summary.compared}
    where = f"At {numbers.place(point)}. " if summary.points > 1 else ""
    if len(summary.compared) > 1:
        yield _compared(summary)
    for rank, drawing in enumerate(drawings):
        name, about = titles[drawing["name"]], where
        if len(point.events) > 1:
            about += f"Event: {drawing['event']}. "
        if drawing["planes"] or not rank:
            yield _path(drawing["shear_path"], name, about)
        if drawing["planes"]:
            yield _planes(drawing, name, about)
        if not rank and "normal" in drawing["shear_path"]:
            yield _in_time(drawing["shear_path"], name, about)


def _compared(summary: PlaneSummary) -> Chart:
    """Each by the quantity that it is judged by."""
    quantities = [one.judged_by or summary.judged_by for one in summary.compared]
    values = [getattr(one, f"max_{q}") for one, q in zip(summary.compared, quantities, strict=True)]
    bars = Bars(
        [one.title for one in summary.compared], values, labels=list(map(numbers.damage, values))
    )
    name = " or ".join(sorted(set(quantities)))
    axis = Axis(f"Worst {name}", log=name == "damage" and min(values) > 0)
    return Chart("Compared", axis, Axis(""), [bars, Level("x", 1.0, "limit", RED)])


def _path(path: Json, name: str, about: str) -> Chart:
    x, y, steps = path["along"], path["across"], path["step"]
    layers: list[Layer] = [Line([*x, x[0]], [*y, y[0]], colour=0)]
    if len(steps) <= _FEW_STEPS:
        layers.append(Dots(x, y, colour=0, labels=list(map(str, steps))))
    if "normal" in path:
        title = f"{name}: shear path"
        axes = ("Shear along its direction, MPa", "Shear across it, MPa")
    else:
        title = f"{name}: path of the deviator"
        axes = ("First main axis, MPa", "Second main axis, MPa")
    return Chart(title, Axis(axes[0]), Axis(axes[1]), layers, _caption(path, about), equal=True)


def _in_time(path: Json, name: str, about: str) -> Chart:
    names = {"along": "shear", "across": "shear across", "normal": "normal"}
    lines = [
        Line(path["step"], path[key], label, GREY if key == "across" else None)
        for key, label in names.items()
    ]
    axes = Axis("Step"), Axis("Stress, MPa")
    return Chart(f"{name}: stresses on its plane", *axes, lines, _caption(path, about))


def _caption(path: Json, about: str) -> str:
    drawn = len(path["step"])
    thinned = f"Of {path['samples']} steps, {drawn} are drawn, with the extremes."
    return (about + thinned * (drawn < path["samples"])).strip()


def _planes(drawing: Json, name: str, about: str) -> Chart:
    planes, critical = drawing["planes"], drawing["critical"]
    field = Field(planes["phi"], planes["theta"], planes["values"], planes["quantity"])
    highest = max(map(max, planes["values"]))
    caption = f"{about}The normal is theta from z, and phi from x about z."
    if highest > 1.001 * abs(critical.get("usage", highest)):
        caption += " The criterion's own rule chooses the plane, and not the highest usage."
    mark = Dots([critical["phi"]], [critical["theta"]], "critical plane", 0)
    axes = Axis("phi, degrees"), Axis("theta, degrees")
    return Chart(f"{name}: all planes", *axes, [field, mark], caption)
