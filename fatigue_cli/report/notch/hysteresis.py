"""Hysteresis loops, and the strain-life curve with the loops on it."""

from collections.abc import Iterator, Sequence

import numpy as np

from fatigue_cli.model.result import Json, Result
from fatigue_cli.model.summaries.base import Place
from fatigue_cli.model.summaries.damage import CycleLine, HandCheck, Loop
from fatigue_cli.model.summaries.plane import PlaneCheck, PlaneSummary
from fatigue_cli.report import numbers
from fatigue_cli.report.charts import GREY, Axis, Chart, Dots, Line

_STRAIN, _STRESS = Axis("Strain, %"), Axis("Stress, MPa")


def charts(result: Result) -> Iterator[Chart]:
    if result.kind == "damage":
        drawn, checks = result.details["hysteresis"], result.details["hand_checks"]
        yield _loops(drawn)
        yield _strain_life(
            drawn["strain_life"], HandCheck.model_validate(checks[0]).lines if checks else []
        )
        return
    titles = {one.name: one.title for one in result.summary_as(PlaneSummary).compared}
    point = PlaneCheck.model_validate(result.details["point"])
    for drawing in result.details["drawings"]:
        yield _on_the_plane(drawing, titles[drawing["name"]], point)


def _loops(drawn: Json) -> Chart:
    metal, stress = drawn["cyclic_curve"], np.linspace(-1, 1, 81) * np.abs(drawn["stress"]).max()
    plastic = np.sign(stress) * (abs(stress) / metal["strength"]) ** (1 / metal["exponent"])
    curve = 100 * (stress / metal["youngs_modulus"] + plastic)
    return Chart(
        "Hysteresis loops",
        _STRAIN,
        _STRESS,
        [
            Line(curve, stress, "cyclic curve", GREY, dashed=True),
            Line(100 * np.array(drawn["strain"]), drawn["stress"], "at the notch", 0),
        ],
        f"At {numbers.place(Place(**drawn))}: first loading, "
        f"then the largest loops of {drawn['event']}.",
    )


def _strain_life(curve: Json, lines: Sequence[CycleLine]) -> Chart:
    loops = [
        one for one in lines if isinstance(one, Loop) and 0 < (one.cycles_to_failure or 0) < 1e10
    ]
    life = np.geomspace(0.5, 1e10, 80)
    elastic = 100 * curve["strength"] / curve["modulus"] * (2 * life) ** curve["b"]
    plastic = 100 * curve["ductility"] * (2 * life) ** curve["c"]
    lives, strains = [c.cycles_to_failure for c in loops], [c.strain_amplitude for c in loops]
    return Chart(
        "Strain-life curve",
        Axis("Cycles", log=True),
        Axis("Strain amplitude, %", log=True, low=elastic[-1] / 2),
        [
            Line(life, elastic, "elastic", GREY, dashed=True),
            Line(life, plastic, "plastic", GREY),
            Line(life, elastic + plastic, "total", 0),
            Dots(
                lives, 100 * np.array(strains), "loops", 1, tips=[loop.name or "" for loop in loops]
            ),
        ],
        "The curve is for no mean stress. A loop with a tensile mean lies to its left.",
    )


def _on_the_plane(drawing: Json, title: str, point: Place) -> Chart:
    loop = drawing["loop"]
    order = [*range(len(loop["shear_stress"])), *[0] * loop["closed"]]
    lines = [
        Line(100 * np.array(loop[f"{k}_strain"])[order], np.array(loop[f"{k}_stress"])[order], k)
        for k in ("shear", "normal")
    ]
    plane = "its plane" if "normal" in drawing["critical"] else "the plane of most shear"
    caption = f"At {numbers.place(point)}, under {drawing['event']}. The shear strain is the angle."
    return Chart(f"{title}: hysteresis on {plane}", _STRAIN, _STRESS, lines, caption)
