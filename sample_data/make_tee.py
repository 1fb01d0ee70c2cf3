"""Remake tee.frd: a plate with a fillet-welded attachment, meshed here and solved with CalculiX.

    apt-get install calculix-ccx
    python sample_data/make_tee.py

The part is invented. The plate lies along x, with its top at z = 0, and is clamped at x = -100.
The toes on the plate are at x = -12 and 12. Units are mm, N and MPa. The two steps load the far
end with 10 kN along the plate, and with 100 N downward.
"""

import argparse
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from calculix import Bricks, solve, with_midsides

THICKNESS, WIDTH, HALF_LENGTH = 10.0, 40.0, 100.0
TOE, HALF_WEB, LEG, WEB_HEIGHT = 12.0, 4.0, 8.0, 40.0
LOADS = ((1, 10_000.0), (3, -100.0))
ELEMENTS_ACROSS = 2


def graded(start: float, end: float, size: float, even: float = 0.0) -> list[float]:
    """From `start`, with elements of this `size` for the length `even`, and then growing ones."""
    lengths = [size] * round(even / size)
    rest = abs(end - start) - sum(lengths)
    growing = [size]
    while sum(growing) < rest:
        growing.append(min(1.7 * growing[-1], 20))
    lengths += [length * rest / sum(growing) for length in growing]
    return [start, *(start + np.sign(end - start) * np.cumsum(lengths))]


def section(size: float) -> list[np.ndarray]:
    """Quadrilaterals in x and z, each with its corners anticlockwise."""
    outer, under = graded(TOE, HALF_LENGTH, size, 12), graded(TOE, 0, size)
    half = sorted({*np.round([*outer, *under], 9)})
    along, middle = [*(-x for x in half[:0:-1]), *half], [x for x in half if x <= TOE]
    across = np.array([*(-x for x in middle[:0:-1]), *middle]) / TOE
    quads = [
        np.array([(x0, z0), (x1, z0), (x1, z1), (x0, z1)])
        for (x0, x1), (z1, z0) in product(pairwise(along), pairwise(graded(0, -THICKNESS, size)))
    ]
    heights = [*graded(0, LEG, size), *graded(LEG, WEB_HEIGHT, 8)[1:]]
    for (z0, z1), (a, b) in product(pairwise(heights), pairwise(across)):
        w0, w1 = (np.interp(z, [0, LEG], [TOE, HALF_WEB]) for z in (z0, z1))
        quads.append(np.array([(a * w0, z0), (b * w0, z0), (b * w1, z1), (a * w1, z1)]))
    return quads


def deck(size: float) -> str:
    across = list(pairwise(np.linspace(0, WIDTH, ELEMENTS_ACROSS + 1)))
    mesh = Bricks(
        with_midsides([np.array([x, y, z]) for y in (y1, y0) for x, z in quad])
        for quad, (y0, y1) in product(section(size), across)
    )
    lines = ["*HEADING", "Welded tee; N, mm, MPa", *mesh.lines("TEE")]
    lines += ["*BOUNDARY", *(f"{number},1,3" for number in mesh.at(-HALF_LENGTH))]
    lines += [
        "*MATERIAL,NAME=S355",
        "*ELASTIC",
        "210000,0.3",
        "*SOLID SECTION,ELSET=TEE,MATERIAL=S355",
    ]
    shares = end_shares(mesh.places, mesh.elements - 1)
    for axis, force in LOADS:
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW"]
        lines += [f"{row + 1},{axis},{force * shares[row]:.6e}" for row in np.flatnonzero(shares)]
        lines += ["*ELEMENT OUTPUT", "S,NOE", "*END STEP"]
    return "\n".join(lines) + "\n"


def end_shares(places: np.ndarray, elements: np.ndarray) -> np.ndarray:
    """Of an even traction on the far end: -1/12 of a face at its corners, 1/3 at its midsides."""
    shares = np.zeros(len(places))
    for nodes in elements:
        on_end = places[nodes, 0] == HALF_LENGTH
        if on_end.any():
            area = np.ptp(places[nodes[on_end], 1:], axis=0).prod()
            shares[nodes] += area * on_end * np.where(np.arange(20) < 8, -1 / 12, 1 / 3)
    return shares / shares.sum()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=float, default=1.0, help="of the elements at the toes, mm")
    parser.add_argument("-o", type=Path, default=Path(__file__).with_name("tee.frd"))
    given = parser.parse_args()
    solve(deck(given.size), given.o, len(LOADS))
