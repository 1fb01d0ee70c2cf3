"""The parts of the mesh study. Each is an outline in x and y, in mm, under about 100 MPa."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fatigue_cli.model.arrays import Array, Floats

Where = Callable[[Floats, Floats, Floats], Array]
Traction = Callable[[Floats, Floats], Floats]
"""In MPa, from places and outward normals (places, 3)."""
Corner = tuple[float, ...]
"""x and y. Two more numbers are the centre of an arc that leads to it."""


@dataclass(frozen=True)
class Part:
    """A `plate` has free sides, a `slice` is in plane strain, and a `shaft` is turned about x.

    Elements are smallest at the circle `notch` (x, y, radius), and are measured in `length`.
    `supports` hold the axes that they name. A `shell` has its notch cut out as a hole, and is bent
    onto a cylinder of that radius, which may be infinite. `weight` is in N/mm^3, along z. Parts
    that are `held_out` played no part in setting the check's weights.
    """

    outline: Sequence[Corner]
    notch: tuple[float, float, float]
    length: float
    supports: Sequence[tuple[Where, str]]
    loads: Sequence[tuple[Where, Traction]] = ()
    form: str = "plate"
    thickness: float = 2.0
    force: tuple[Where, int, float] | None = None
    shell: float | None = None
    weight: float = 0.0
    singular: str | None = None
    held_out: bool = False

    @property
    def only_tetrahedra(self) -> bool:
        return self.form == "shaft" and any(corner[1] == 0 for corner in self.outline)


def at_x(value: float) -> Where:
    return lambda x, y, z: np.isclose(x, value, atol=1e-6)


def at_y(value: float) -> Where:
    return lambda x, y, z: np.isclose(y, value, atol=1e-6)


def at_xy(first: float, second: float) -> Where:
    return lambda x, y, z: np.hypot(x - first, y - second) < 1e-6


def at_radius(radius: float, side: float = 0.0) -> Where:
    """With a `side`, only the half toward that sign of x."""
    return lambda x, y, z: (abs(np.hypot(x, y) / radius - 1) < 1e-6) & (side * x > -1e-6)


def at_z0(x: Floats, y: Floats, z: Floats) -> Array:
    return np.isclose(z, 0, atol=1e-6)


def even(*stress: float) -> Traction:
    return lambda places, normals: np.broadcast_to(stress, places.shape)


def pressure(size: float) -> Traction:
    return lambda places, normals: -size * normals


def bending(per_mm: float, about: float = 0.0) -> Traction:
    return lambda places, normals: per_mm * (places[:, 1:2] - about) * [1, 0, 0]


def torsion(places: Floats, normals: Floats) -> Floats:
    return 10 * np.cross([1, 0, 0], places)


def bearing(places: Floats, normals: Floats) -> Floats:
    """A pin's pressure, as a cosine."""
    return 100 * normals[:, :1] * normals


def ring(inner: float, outer: float, inside: float, outside: float = 0.0) -> Part:
    outline = [(outer, 0), (0, outer, 0, 0), (0, inner), (inner, 0, 0, 0)]
    loads = [(at_radius(inner), pressure(inside)), (at_radius(outer), pressure(outside))]
    return Part(outline, (0, 0, inner), inner, _QUARTER, loads, "slice")


def step(radius: float, small: float, large: float) -> list[Corner]:
    """Half a bar that narrows at x = 0."""
    fillet = [(radius, small), (0, small + radius, radius, small + radius)]
    return [(-30, 0), (40, 0), (40, small), *fillet, (0, large), (-30, large)]


def groove(radius: float, root: float, outer: float) -> list[Corner]:
    """Half a bar with a groove at x = 0."""
    centre = (0, root + radius)
    bottom = [(radius, centre[1]), (0, root, *centre), (-radius, centre[1], *centre)]
    return [
        (-30, 0),
        (30, 0),
        (30, outer),
        (radius, outer),
        *bottom,
        (-radius, outer),
        (-30, outer),
    ]


def hollow(outline: list[Corner]) -> list[Corner]:
    """Hexahedra cannot be turned about an edge of their own."""
    return [(x, y or 4, *centre) for x, y, *centre in outline]


def holed(width: float, whole: bool) -> list[Corner]:
    """A quarter of a plate with a hole of radius 5, or a `whole` half."""
    if whole:
        hole = [(-5, 0), (3, 4, 0, 0), (5, 0, 0, 0)]
        return [(50, 0), (50, width), (-50, width), (-50, 0), *hole]
    return [(50, 0), (50, width), (0, width), (0, 5), (5, 0, 0, 0)]


_QUARTER = [(at_x(0), "1"), (at_y(0), "2")]
_PULLED, _BENT = [(at_x(-30), "1"), (at_y(0), "2")], [(at_x(-30), "1"), (at_xy(-30, 0), "2")]
_PULL = even(100, 0, 0)
_HOLE = Part(holed(25, False), (0, 0, 5), 5, _QUARTER, [(at_x(50), _PULL)], thickness=2.5)
_WHOLE_HOLE = replace(_HOLE, outline=holed(12.5, True), supports=[(at_x(-50), "1"), _QUARTER[1]])
_FILLET = Part(step(2, 10, 20), (2, 12, 2), 2, _PULLED, [(at_x(40), _PULL)], "slice")
_GROOVE = Part(groove(1, 11, 15), (0, 12, 1), 1, _BENT, [(at_x(30), bending(8, 7.5))], "slice", 1)
_WAIST = [(-30, 0), (30, 0), (30, 14), (20, 14), (-20, 14, 0, 62), (-30, 14)]
_BAR = [(0, -5), (60, -5), (60, 5), (0, 5)]
_LUG = [(-50, 0), (-5, 0), (0, 5, 0, 0), (5, 0, 0, 0), (12, 0), (0, 12, 0, 0), (-50, 12)]
_ELL = [(-30, 0), (10, 0), (10, 10), (10, 50), (0, 50), (0, 10), (-30, 10)]
_ROUND_ELL = [*_ELL[:5], (0, 13), (-3, 10, -3, 13), _ELL[-1]]
_CAVITY = [(30, 0), (30, 20), (0, 20), (0, 4), (4, 0, 0, 0)]
_HALF_SHAFT = [*_PULLED, (at_z0, "3")]
_TWISTED = [(at_x(-30), "23"), (at_y(0), "13"), (at_z0, "12")]
_SHAFT = Part(hollow(step(2, 10, 15)), (2, 12, 2), 2, _HALF_SHAFT, [(at_x(40), _PULL)], "shaft")
_SHEET = Part(
    [(-50, -20), (50, -20), (50, 20), (-50, 20)],
    (0, 0, 5),
    5,
    [(at_x(-50), "13"), (at_x(50), "3"), (at_xy(-50, -20), "2")],
    thickness=1.5,
)
_CLAMP = Part(_BAR, (0, 5, 0), 4, [(at_x(0), "123")], [(at_x(60), even(0, -5, 0))], thickness=8)


def toe(angle: float) -> Part:
    foot = 6 / np.tan(np.radians(angle))
    outline = [(-30, 0), (40, 0), (40, 6), (0, 6), (-foot, 12), (-30, 12)]
    return Part(outline, (0, 6, 0), 3, _PULLED, [(at_x(40), _PULL)], thickness=4, singular="corner")


_SHARP_FILLET = Part(step(1, 8, 14), (1, 9, 1), 1, _BENT, [(at_x(40), bending(20, 4))], thickness=3)
_HELD_OUT = {
    "fillet-bent": _SHARP_FILLET,
    "edge-notches": Part(groove(3, 8, 12), (0, 11, 3), 3, _PULLED, [(at_x(30), _PULL)]),
    "narrow-strip": replace(_HOLE, outline=holed(8, False), thickness=4),
    "hole-pressed-inside": replace(
        _HOLE, loads=[(at_x(50), even(-60, 0, 0)), (at_radius(5), pressure(50))]
    ),
    "thin-pipe": ring(20, 26, 50),
    "groove-twisted": replace(
        _SHAFT,
        outline=hollow(groove(1.5, 10, 13)),
        notch=(0, 11.5, 1.5),
        length=1.5,
        supports=_TWISTED,
        loads=[(at_x(30), torsion)],
    ),
    "sheet-pulled": replace(_SHEET, shell=np.inf, loads=[(at_x(50), _PULL)]),
}

PARTS = {
    "hole": _HOLE,
    "hole-pressed": replace(_WHOLE_HOLE, loads=[(at_x(50), even(-100, 0, 0))], form="slice"),
    "fillet": _FILLET,
    "groove-bent": _GROOVE,
    "waist": Part(_WAIST, (0, 62, 52), 20, _PULLED, [(at_x(30), _PULL)], thickness=4),
    "pipe": ring(10, 20, 150),
    "pipe-pressed": ring(10, 20, 40, 150),
    "beam": Part(
        _BAR,
        (0, -5, 0),
        12,
        [(at_x(0), "1"), (at_x(60), "2")],
        [(at_y(5), pressure(2))],
        thickness=5,
    ),
    "shaft": _SHAFT,
    "shaft-twisted": replace(_SHAFT, supports=_TWISTED, loads=[(at_x(40), torsion)]),
    "sheet-bent": replace(_SHEET, shell=np.inf, weight=0.1),
    "lug": Part(
        _LUG,
        (0, 0, 5),
        5,
        [(at_x(-50), "1"), _QUARTER[1]],
        [(at_radius(5, 1), bearing)],
        thickness=4,
    ),
    "bracket": Part(_ROUND_ELL, (-3, 13, 3), 3, _BENT, [(at_y(50), even(5, 0, 0))], "plate", 4),
    "cavity": Part(
        _CAVITY, (0, 0, 4), 4, [*_QUARTER, (at_z0, "3")], [(at_x(30), even(-100, 0, 0))], "shaft"
    ),
    "grooved-shaft": replace(
        _SHAFT,
        outline=hollow(groove(2, 9, 13)),
        notch=(0, 11, 2),
        supports=[(at_x(-30), "1"), (at_y(0), "13"), (at_z0, "3"), (at_xy(-30, 0), "2")],
        loads=[(at_x(30), bending(4))],
    ),
    "thick-pipe": replace(ring(5, 25, 200)),
    "hole-sheared": replace(
        _HOLE, loads=[(at_x(50), _PULL), (at_y(25), even(0, -60, 0))], thickness=6
    ),
    "curved-sheet": replace(_SHEET, shell=30.0, loads=[(at_x(50), _PULL)]),
    **{name: replace(part, held_out=True) for name, part in _HELD_OUT.items()},
    "sharp-bracket": Part(
        _ELL, (0, 10, 0), 4, _BENT, [(at_y(50), even(5, 0, 0))], thickness=4, singular="corner"
    ),
    "toe-45": toe(45),
    "toe-30": toe(30),
    "clamp": replace(_CLAMP, singular="support"),
    "clamp-pulled": replace(_CLAMP, loads=[(at_x(60), _PULL)], singular="support"),
    "line-load": Part(
        [(0, -10), (20, -10), (40, -10), (40, 10), (20, 10), (0, 10)],
        (20, 10, 0),
        4,
        [(at_y(-10), "2"), (at_xy(20, -10), "1")],
        force=(at_xy(20, 10), 2, -2000.0),
        thickness=4,
        singular="support",
    ),
}
