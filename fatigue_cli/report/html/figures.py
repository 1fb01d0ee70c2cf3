"""Charts and maps in the forms that the page holds."""

import io
import re
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fatigue_cli.formats.text import printable
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.result import Json
from fatigue_cli.report.charts import Chart, Dots
from fatigue_cli.report.content import Map
from fatigue_cli.report.document import Report
from fatigue_cli.report.html.layout import rows_of
from fatigue_cli.report.numbers import significant
from fatigue_cli.report.pictures import colours
from fatigue_cli.report.pictures.layers import MANY, floats
from fatigue_cli.report.pictures.map_views import draw_views
from fatigue_cli.report.pictures.painted import MOST_TRIANGLES, Painted
from fatigue_cli.report.pictures.plot import dots_in_sight, draw_chart, label_dots

_CHART_INCHES, _WIDE_INCHES, _STILL_INCHES = (5.4, 3.6), (11.2, 4.0), (10.0, 4.3)
_POINTS_PER_INCH, _STILL_DPI = 72, 170
_LEAST_TRIANGLES = 4000


class Figures:
    """Every chart and map of a report. The maps share the page's triangles between them."""

    def __init__(self, report: Report) -> None:
        blocks = [(part, block) for part in report.parts for block in part.page.blocks]
        maps = [(part.result, block) for part, block in blocks if isinstance(block, Map)]
        most = max(MOST_TRIANGLES // max(len(maps), 1), _LEAST_TRIANGLES)
        rows = (row for part in report.parts for row in rows_of(part.page.blocks))
        charts = [block for row in rows for block in row if isinstance(block, Chart)]
        self._salts = count()
        # Finding a surface is work for numpy, which leaves Python free to draw the charts.
        with ThreadPoolExecutor(1) as pool:
            painted = pool.map(lambda m: Painted(m[0], m[1], most, _reach(report, m[1])), maps)
            self._charts = {_key(chart): self._svg(chart) for chart in charts}
            self._painted = {id(picture.block): picture for picture in painted}

    def chart(self, chart: Chart) -> Markup:
        return self._charts.get(_key(chart)) or self._svg(chart)

    def map(self, block: Map) -> Json:
        painted = self._painted[id(block)]
        return {
            "painted": painted,
            "still": Markup(_still(painted)),
            "stops": ", ".join(colours.STOPS),
            "surface": _surface(painted),
        }

    def _svg(self, chart: Chart) -> Markup:
        """matplotlib escapes the text, and the salt keeps the ids apart from other charts'."""
        inches = _WIDE_INCHES if chart.wide else _CHART_INCHES
        figure = Figure(inches, _POINTS_PER_INCH, layout="constrained")
        axes = draw_chart(figure, chart)
        figure.draw_without_rendering()
        figure.set_layout_engine(None)
        label_dots(axes, chart)
        tips, text = _tips(axes, chart), io.StringIO()
        with matplotlib.rc_context({"svg.hashsalt": str(next(self._salts))}):
            figure.savefig(text, format="svg", dpi=150, facecolor="none")
        drawing = text.getvalue().partition("</defs>")[2].rpartition("</svg>")[0]
        drawing = re.sub(r'<g id="[^"]*"', "<g", drawing)
        width, height = np.multiply(inches, _POINTS_PER_INCH)
        frame = Markup('<svg viewBox="0 0 {:g} {:g}" role="img" aria-label="{}">{}{}</svg>')
        return frame.format(width, height, printable(chart.title), Markup(drawing), tips)


def _key(chart: Chart) -> tuple[object, ...]:
    """The layout may copy a chart, but never its layers."""
    return id(chart.layers), chart.title, chart.x, chart.y, chart.equal, chart.wide


def _reach(report: Report, block: Map) -> float:
    """The worst of all results, so that one colour is one value throughout an assembly."""
    measures = (part.page.measure for part in report.parts)
    return max((m.value or 0.0 for m in measures if m and m.key == block.key), default=0.0)


def _tips(axes: Axes, chart: Chart) -> Markup:
    """An unseen circle over each dot, with what to show under the pointer."""
    circle = Markup('<circle cx="{:.1f}" cy="{:.1f}" r="6" data-tip="{}"/>')
    circles = []
    for dots in chart.layers:
        if isinstance(dots, Dots) and len(dots.x) <= MANY:
            pairs = list(zip((chart.x, chart.y), (floats(dots.x), floats(dots.y)), strict=True))
            for row, (x, y) in reversed(dots_in_sight(axes, dots)):
                plain = [f"{axis.label}: {significant(values[row])}" for axis, values in pairs]
                lines = dots.tips[row].split("\n") if dots.tips else plain
                tip = "\n".join(map(printable, lines))
                circles.append(circle.format(x, axes.figure.bbox.height - y, tip))
    return Markup().join(circles)


def _still(painted: Painted) -> str:
    """For paper, and for a browser with no WebGL."""
    figure, file = Figure(_STILL_INCHES, _STILL_DPI, facecolor="white"), io.BytesIO()
    draw_views(figure, painted, (0, 0, 0.65, 1), (0.67, 0.12, 0.325, 0.74))
    figure.savefig(file, format="jpeg", pil_kwargs={"quality": 90, "subsampling": 0})
    return f"data:image/jpeg;base64,{b64encode(file.getvalue()).decode()}"


def _surface(painted: Painted) -> Json:
    """What the viewer draws. Places are from the middle, so that single precision is enough."""
    skin, block, scale = painted.skin, painted.block, painted.scale
    middle = (skin.nodes.min(axis=0) + skin.nodes.max(axis=0)) / 2
    largest = np.finfo(np.float32).max
    spots = zip(block.spots, painted.places - middle, painted.spot_values, strict=True)
    return {
        "nodes": _packed(skin.nodes - middle, "f4"),
        "triangles": _packed(skin.triangles, "u2" if len(skin.nodes) < 2**16 else "u4"),
        "values": _packed(skin.values.clip(-largest, largest), "f4"),
        "failed": _packed(skin.failed, "u1"),
        "ids": _packed(skin.ids, "i4" if np.abs(skin.ids).max() < 2**31 else "f8"),
        "onTriangles": skin.on_triangles,
        "thinned": skin.thinned,
        "middle": middle.tolist(),
        "view": painted.scene.camera(painted.view, 1, 1).axes.tolist(),
        "scale": {"low": scale.ticks[0], "high": scale.ticks[-1], "log": scale.log},
        "limit": block.limit,
        "colours": [*colours.STOPS, colours.STATIC_FAILURE, colours.NO_VALUE],
        "name": printable(block.title),
        "noun": painted.noun,
        "spots": [
            {"id": printable(s.label), "place": at.tolist(), "value": text} for s, at, text in spots
        ],
    }


def _packed(values: Array, form: str) -> Json:
    return {"form": form, "base64": b64encode(values.astype(f"<{form}").tobytes()).decode()}
