"""The damage map as a PNG: the part from two sides, and its worst place close up."""

import warnings
from typing import BinaryIO

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fatigue_cli.formats.text import printable
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.result import DAMAGE_LIMIT, Result
from fatigue_cli.report import colours, numbers
from fatigue_cli.report.raster import Camera
from fatigue_cli.report.scene import Scene, in_sight

_INCHES, _DPI, _OVERSAMPLING = (12.0, 6.6), 130, 1.6
_INK, _GREY = "#1c2530", "#5b6673"
_VERDICT_COLOURS = {"pass": "#17703a", "fail": "#b3152e"}
_MOST_LABELS = 5
_STYLE = {"text.parse_math": False, "text.color": _INK, "font.size": 10}


def write(result: Result, file: BinaryIO) -> None:
    if result.kind != "damage":
        cause = f"this is a {result.kind} result, with no damage to draw"
        raise InputError("the damage map", cause, "Give a result of fatigue damage.")
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        _DamageMap(result).figure.savefig(file, format="png", dpi=_DPI)


class _DamageMap:
    def __init__(self, result: Result) -> None:
        points, values = result.points, result.frames[0].load()
        assert points.mesh is not None
        assert points.positions is not None
        self.summary, self.points = result.summary, points
        self.spots = self.summary["hot_spots"][:_MOST_LABELS]
        self.scene = Scene(points.mesh)
        self.scale = colours.Scale.reaching(self.summary["max_damage"])
        self.levels = points.on_mesh(self.scale.levels(values["damage"]))
        self.static = points.on_mesh(values["static_failure"]) == 1
        self.figure = Figure(figsize=_INCHES, facecolor="white")

        critical = points.positions[points.row_of(self.summary["critical_point"], "the result")]
        view = self.scene.best_view(critical)
        if self.scene.flat_axis is None:
            boxes = {(0.01, 0.13, 0.32, 0.72): view, (0.33, 0.13, 0.32, 0.72): -view}
        else:
            boxes = {(0.01, 0.13, 0.64, 0.72): view}
        cameras = [self.scene.camera(side, *_pixels(box)) for box, side in boxes.items()]
        for box, camera in zip(boxes, cameras, strict=True):
            _triad(self._panel(box, camera), camera)
        box = (0.675, 0.385, 0.305, 0.44)
        close = self._panel(box, self.scene.close_up(cameras[0], critical, *_pixels(box)))
        close.set_title(f"Around {points.location} {self.summary['critical_point']}", loc="left")
        close.spines[:].set(visible=True, color="#c4cad1")
        self._heading()
        self._ranking()
        self._key()

    def _panel(self, box: tuple[float, float, float, float], camera: Camera) -> Axes:
        axes = self.figure.add_axes(box, xticks=[], yticks=[])
        axes.spines[:].set_visible(False)
        raster = self.scene.draw(camera)
        covered = raster.triangle >= 0
        seen, weights = raster.triangle[covered], raster.weights[covered]
        if self.points.location == "element":
            cells = self.scene.cells[seen]
            levels, static = self.levels[cells], self.static[cells]
        else:
            nodes = self.scene.triangles[seen]
            levels = (self.levels[nodes] * weights).sum(axis=1)
            static = (self.static[nodes] * weights).sum(axis=1) > 0.5
        image = np.ones((*covered.shape, 3))
        image[covered] = colours.paint(levels, static)
        axes.imshow(image * self.scene.brightness(camera, raster)[..., None])
        axes.autoscale(False)
        if not len(self.scene.triangles):
            self._dots(axes, camera)
        for spot in reversed(self.spots):
            place = np.array([spot[axis] for axis in "xyz"])
            visible = in_sight(camera, raster, place)
            if visible or spot["rank"] == 1:
                _label(axes, camera, place, spot["rank"], visible)
        return axes

    def _dots(self, axes: Axes, camera: Camera) -> None:
        """For a mesh with no faces. The worst points are drawn last."""
        assert self.points.positions is not None
        rows = slice(None) if self.points.mesh_rows is None else self.points.mesh_rows
        levels, static = self.levels[rows], self.static[rows]
        order = np.argsort(levels)
        column, row, _ = camera.project(self.points.positions[order]).T
        axes.scatter(column, row, 16, colours.paint(levels[order], static[order]) * 0.9)

    def _heading(self) -> None:
        summary, text = self.summary, self.figure.text
        badge = {"boxstyle": "round,pad=0.35", "color": _VERDICT_COLOURS[summary["verdict"]]}
        text(0.025, 0.93, summary["verdict"].upper(), size=17, weight="bold", c="white", bbox=badge)
        verdict = numbers.verdict_line(summary)
        text(0.105, 0.945, verdict[0].upper() + verdict[1:], size=15, weight="bold")
        material = printable(summary["material"])[:60]
        text(0.105, 0.903, f"{numbers.life_line(summary['life'])}.  {material}", c=_GREY, size=11)
        if warned := len(summary["warnings"]):
            colour = _VERDICT_COLOURS["fail"]
            text(0.98, 0.945, f"Warnings in the report: {warned}", ha="right", c=colour)

    def _ranking(self) -> None:
        names = {cycle["cycle"]: cycle["name"] for cycle in self.summary["cycles"]}
        rows = [("#", self.points.location.capitalize(), "Damage", "Governing cycle")]
        for spot in self.spots:
            name = printable(names[spot["governing_cycle"]])
            damage = "static" if spot["static_failure"] else numbers.damage(spot["damage"])
            short = name if len(name) <= 24 else f"{name[:23]}…"
            rows.append((str(spot["rank"]), str(spot["point"]), damage, short))
        for line, row in enumerate(rows if self.spots else ()):
            for left, cell in zip((0.677, 0.697, 0.762, 0.83), row, strict=True):
                self.figure.text(left, 0.325 - 0.047 * line, cell, c=_INK if line else _GREY)

    def _key(self) -> None:
        axes = self.figure.add_axes((0.13, 0.07, 0.42, 0.025))
        beyond = self.summary["max_damage"] > 10.0**self.scale.high
        bar = self.figure.colorbar(
            ScalarMappable(self.scale.norm, colours.DAMAGE),
            cax=axes,
            orientation="horizontal",
            extend="both" if beyond else "min",
        )
        decades = [10.0**power for power in range(self.scale.low, self.scale.high + 1)]
        bar.set_ticks(decades, labels=[f"{decade:g}" for decade in decades])
        bar.minorticks_off()
        self.figure.text(0.12, 0.074, "Damage", ha="right")
        if self.scale.high >= 0:
            axes.plot([DAMAGE_LIMIT] * 2, [0, 1.5], c=_INK, lw=2, clip_on=False, scaley=False)
            axes.text(DAMAGE_LIMIT, 1.7, "limit", ha="center", weight="bold")
        marks = [
            Patch(color=colour, label=label)
            for colour, label, used in (
                (colours.STATIC_FAILURE, "static failure", self.static.any()),
                (colours.NO_VALUE, "no stress", np.isnan(self.levels).any()),
            )
            if used
        ]
        if marks:
            self.figure.legend(handles=marks, loc=(0.56, 0.04), frameon=False)


def _pixels(box: tuple[float, float, float, float]) -> tuple[int, int]:
    width, height = np.multiply(box[2:], _INCHES) * _DPI * _OVERSAMPLING
    return round(width), round(height)


def _label(axes: Axes, camera: Camera, place: np.ndarray, rank: int, visible: bool) -> None:
    """A numbered pointer, dotted where the place is inside or behind the part."""
    column, row, _ = camera.project(place[None])[0]
    # Away from the middle of the part, unless that would leave the panel.
    offset = np.array([34 if column >= camera.width / 2 - 1 else -34, 26 - 13 * (rank - 1)])
    end = (column, row) + 1.3 * offset * (1, -1) * _DPI * _OVERSAMPLING / 72
    offset[(end < 0) | (end > (camera.width, camera.height))] *= -1
    axes.plot(column, row, "o", ms=4, mfc="white" if visible else "none", mec=_INK, mew=0.8)
    axes.annotate(
        str(rank),
        (column, row),
        tuple(offset),
        textcoords="offset points",
        ha="center",
        va="center",
        weight="bold",
        c=_INK if visible else _GREY,
        bbox={"boxstyle": "circle,pad=0.25", "fc": "white", "ec": _INK if visible else _GREY},
        arrowprops={"arrowstyle": "-", "color": _INK, "shrinkB": 2, "ls": "-" if visible else ":"},
    )


def _triad(axes: Axes, camera: Camera) -> None:
    origin, length = np.array([0.1 * camera.width, 0.92 * camera.height]), 0.05 * camera.height
    for name, direction in zip("xyz", camera.axes.T, strict=True):
        if abs(direction[2]) < 0.99:
            reach = length * direction[:2] * (1, -1)
            axes.plot(*np.transpose([origin, origin + reach]), c=_GREY, lw=1)
            column, row = origin + 1.3 * reach
            axes.text(column, row, name, c=_GREY, ha="center", va="center", size=9)
