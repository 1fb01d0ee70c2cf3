"""Still views of a map: the part from two sides, and its worst place close up."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fatigue_cli.model.arrays import Floats
from fatigue_cli.report.pictures import colours
from fatigue_cli.report.pictures.colours import GREY, INK
from fatigue_cli.report.pictures.painted import Painted
from fatigue_cli.report.pictures.raster import Camera, Raster
from fatigue_cli.report.pictures.scene import in_sight
from fatigue_cli.report.pictures.style import short

Box = tuple[float, float, float, float]
"""Left, bottom, width and height, as fractions of the figure."""

MOST_LABELS = 5
_PIXELS_PER_INCH = 208


def draw_views(figure: Figure, painted: Painted, whole: Box, close: Box) -> None:
    scene, view = painted.scene, painted.view
    left, bottom, width, height = whole
    boxes = {whole: view}
    if scene.flat_axis is None:
        half = width / 2
        boxes = {(left, bottom, half, height): view, (left + half, bottom, half, height): -view}
    cameras = [scene.camera(side, *_pixels(figure, box)) for box, side in boxes.items()]
    for box, camera in zip(boxes, cameras, strict=True):
        _triad(_panel(figure, painted, box, camera), camera)
    near = scene.close_up(cameras[0], painted.focus, *_pixels(figure, close))
    axes = _panel(figure, painted, close, near)
    spots = painted.block.spots
    place = f"{painted.noun} {short(spots[0].label, 24)}" if spots else "the highest value"
    axes.set_title(f"Around {place}", loc="left")
    axes.spines[:].set(visible=True, color="#c4cad1")


def _panel(figure: Figure, painted: Painted, box: Box, camera: Camera) -> Axes:
    axes = figure.add_axes(box, xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    raster = painted.scene.draw(camera)
    image = _colours(painted, raster) * painted.scene.brightness(camera, raster)[..., None]
    axes.imshow((image * 255).astype(np.uint8))
    axes.autoscale(False)
    if not len(painted.skin.triangles):
        _dots(axes, painted, camera)
    for rank, place in reversed(list(enumerate(painted.places[:MOST_LABELS], start=1))):
        visible = in_sight(camera, raster, place)
        if visible or rank == 1:
            _label(axes, camera, place, rank, visible)
    return axes


def _colours(painted: Painted, raster: Raster) -> Floats:
    """Each pixel's colour. A white line runs where the values cross the limit."""
    skin, covered = painted.skin, raster.triangle >= 0
    seen, weights = raster.triangle[covered], raster.weights[covered]
    levels = np.full(covered.shape, np.nan)
    if skin.on_triangles:
        levels[covered], failed = painted.levels[seen], skin.failed[seen]
    else:
        nodes = skin.triangles[seen]
        levels[covered] = _blend(painted.levels[nodes], weights)
        failed = (skin.failed[nodes] * weights).sum(axis=1) > 0.5
    image = np.ones((*covered.shape, 3))
    image[covered] = colours.paint(levels[covered], failed)
    if (limit := painted.limit_level) is not None:
        above, below = levels > limit, levels <= limit
        for shift, axis in ((2, 0), (-2, 0), (2, 1), (-2, 1)):
            image[below & np.roll(above, shift, axis)] = 1
    return image


def _blend(corners: Floats, weights: Floats) -> Floats:
    """A corner with no value blanks only the pixels that are nearest to it."""
    weights = np.where(np.isnan(corners), 0, weights)
    known = weights.sum(axis=1)
    return (np.nan_to_num(corners) * weights).sum(axis=1) / np.where(known > 0.5, known, np.nan)


def _dots(axes: Axes, painted: Painted, camera: Camera) -> None:
    """For a mesh with no faces. The worst points are drawn last."""
    order = np.argsort(np.nan_to_num(painted.levels, nan=-np.inf))
    column, row, _ = camera.project(painted.skin.nodes[order]).T
    spacing = painted.scene.size / np.sqrt(len(order)) * camera.pixels_per_mm
    size = np.clip(spacing * 72 / _PIXELS_PER_INCH, 1.5, 6) ** 2
    axes.scatter(
        column, row, size, colours.paint(painted.levels, painted.skin.failed)[order] * 0.9, lw=0
    )


def _pixels(figure: Figure, box: Box) -> tuple[int, int]:
    width, height = np.multiply(box[2:], figure.get_size_inches()) * _PIXELS_PER_INCH
    return round(width), round(height)


def _label(axes: Axes, camera: Camera, place: Floats, rank: int, visible: bool) -> None:
    """A numbered pointer, dotted where the place is inside or behind the part."""
    column, row, _ = camera.project(place[None])[0]
    # Away from the middle of the part, unless that would leave the panel.
    offset = np.array([34 if column >= camera.width / 2 - 1 else -34, 26 - 13 * (rank - 1)])
    end = (column, row) + 1.3 * offset * (1, -1) * _PIXELS_PER_INCH / 72
    offset[(end < 0) | (end > (camera.width, camera.height))] *= -1
    axes.plot(column, row, "o", ms=4, mfc="white" if visible else "none", mec=INK, mew=0.8)
    axes.annotate(
        str(rank),
        (column, row),
        tuple(offset),
        textcoords="offset points",
        ha="center",
        va="center",
        weight="bold",
        c=INK if visible else GREY,
        bbox={"boxstyle": "circle,pad=0.25", "fc": "white", "ec": INK if visible else GREY},
        arrowprops={"arrowstyle": "-", "color": INK, "shrinkB": 2, "ls": "-" if visible else ":"},
    )


def _triad(axes: Axes, camera: Camera) -> None:
    origin, length = np.array([0.1 * camera.width, 0.92 * camera.height]), 0.05 * camera.height
    for name, direction in zip("xyz", camera.axes.T, strict=True):
        if abs(direction[2]) < 0.99:
            reach = length * direction[:2] * (1, -1)
            axes.plot(*np.transpose([origin, origin + reach]), c=GREY, lw=1)
            column, row = origin + 1.3 * reach
            axes.text(column, row, name, c=GREY, ha="center", va="center", size=9)
