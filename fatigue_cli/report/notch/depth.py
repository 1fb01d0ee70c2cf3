"""The stress below each hot spot."""

from fatigue_cli.model.summaries.field import DepthProfile, DistanceResult
from fatigue_cli.report.charts import RED, Axis, Chart, Layer, Level, Line
from fatigue_cli.report.content import Alarm, Table
from fatigue_cli.report.numbers import fixed, significant


def table(distance: DistanceResult) -> Table:
    return Table(
        "Below the hot spots",
        ("Point", "Direction", "Reach, mm", "Node spacing, mm", "At the surface", "Effective"),
        [
            (
                path.label,
                " ".join(fixed(component, 2) for component in path.direction),
                significant(path.reach, 3) if path.reach else Alarm("none"),
                (Alarm if path.too_coarse else str)(significant(path.node_spacing, 3)),
                fixed(path.surface_range),
                fixed(path.effective_range),
            )
            for path in distance.paths
        ],
        "The stresses are the largest principal range of the widest cycle, in MPa.",
    )


def chart(profile: DepthProfile) -> Chart:
    layers: list[Layer] = [Line(profile.depth, profile.range, "along the path", 0)]
    layers.append(Level("y", profile.effective_range, "effective", RED))
    if profile.reach:
        layers.append(Level("x", profile.reach, "reach"))
    return Chart(
        f"Stress against depth at point {profile.label}",
        Axis("Depth, mm", low=0),
        Axis("Largest principal range, MPa"),
        layers,
        f"The nodes are {significant(profile.node_spacing, 3)} mm apart there.",
    )
