"""Predicted against tested lives."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fatigue_cli.model.errors import counted
from fatigue_cli.report.charts import GREY, INK, Axis, Band, Chart, Dots, Layer, Line

_GROUPS_IN_A_NARROW_LEGEND = 5


class Compared(NamedTuple):
    """One test. Each group has a colour."""

    label: str
    group: str
    runout: bool
    tested: float
    predicted: float | None


def life_chart(title: str, tests: Sequence[Compared]) -> list[Chart]:
    """One chart, or none if no test has a predicted life."""
    shown = [test for test in tests if test.predicted]
    if not shown:
        return []
    lives = [life for test in shown for life in (test.tested, test.predicted) if life]
    low, high = min(lives) / 2, max(lives) * 2
    ends = np.array([low, high])
    layers: list[Layer] = [
        Band(ends, ends / 2, ends * 2, "factor of 2"),
        Line(ends, ends * 3, "factor of 3", GREY, dashed=True),
        Line(ends, ends / 3, colour=GREY, dashed=True),
        Line(ends, ends, colour=INK),
    ]
    for colour, group in enumerate(dict.fromkeys(test.group for test in tests)):
        for runout in (False, True):
            if members := [test for test in shown if (test.group, test.runout) == (group, runout)]:
                x, y = [test.tested for test in members], [test.predicted for test in members]
                is_first = not runout or all(t.runout for t in shown if t.group == group)
                name = group if is_first else ""
                layers.append(Dots(x, y, name, colour, runout, tips=[t.label for t in members]))
    caption = "Above the line, the prediction is unsafe."
    if any(test.runout for test in shown):
        caption += " Hollow dots are run-outs."
    if missing := len(tests) - len(shown):
        caption += f" Not drawn, for lack of a life: {counted(missing, 'test')}."
    is_wide = len({test.group for test in shown}) > _GROUPS_IN_A_NARROW_LEGEND
    axes = (Axis(f"{name} life, cycles", True, low, high) for name in ("Measured", "Predicted"))
    return [Chart(title, next(axes), next(axes), layers, caption, wide=is_wide)]
