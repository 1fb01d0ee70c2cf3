"""The kernel that finds the cell of each place, and the weights of that cell's nodes."""

from typing import NamedTuple

import numpy as np

from fatigue_cli.compiled import inlined, kernel
from fatigue_cli.methods.sampling.box_tree import BRANCHES, SLACK, BoxTree
from fatigue_cli.model.arrays import Array, Floats, Integers

MOST_TERMS = 27
_ROUNDING = 1e-9


class Cells(NamedTuple):
    """A mesh, and tables by VTK type. `across` is the normal of a 2D mesh, and zero in 3D."""

    nodes: Floats
    connectivity: Integers
    offsets: Integers
    types: Array
    bodies: Integers
    across: Floats
    terms: Integers
    simplex_axes: Integers
    powers: Integers
    coefficients: Floats


def scratch() -> tuple[Integers, Floats, Floats]:
    """The boxes yet to open; a cell's polynomial; the powers of r, s and t, and their slopes."""
    return np.empty(128, np.int64), np.empty((MOST_TERMS, 3)), np.array([[1.0, 0, 0, 0, 1, 0]] * 3)


@kernel
def locate(
    places: Floats,
    bodies: Integers,
    mesh: Cells,
    tree: BoxTree,
    work: tuple[Integers, Floats, Floats],
    cells_found: Integers,
    nodes: Integers,
    weights: Floats,
) -> None:
    """Fills the last three, which come as -1, 0 and 0. A body of -1 is any."""
    stack, polynomial, table = work
    boxes, first_leaf, last, loaded = tree.boxes, len(tree.boxes) - len(tree.cells), 0, -1
    for row in range(len(places)):
        x, y, z = places[row, 0], places[row, 1], places[row, 2]
        # The cell of the place before is tried first.
        stack[0], stack[1], waiting, least = 0, last, 2 if last else 1, SLACK
        while waiting and least > _ROUNDING:
            waiting -= 1
            box = stack[waiting]
            if box >= len(boxes) or not (
                boxes[box, 0] <= x <= boxes[box, 3]
                and boxes[box, 1] <= y <= boxes[box, 4]
                and boxes[box, 2] <= z <= boxes[box, 5]
            ):
                continue
            if box < first_leaf:
                for branch in range(BRANCHES):
                    stack[waiting + branch] = BRANCHES * box + 1 + branch
                waiting += BRANCHES
                continue
            cell = tree.cells[box - first_leaf]
            if bodies[row] >= 0 and bodies[row] != mesh.bodies[cell]:
                continue
            kind, start = mesh.types[cell], mesh.offsets[cell]
            size, terms = mesh.offsets[cell + 1] - start, mesh.terms[kind]
            if cell != loaded:
                loaded = cell
                for term in range(terms):
                    a = b = c = 0.0
                    for entry in range(size):
                        node = mesh.connectivity[start + entry]
                        factor = mesh.coefficients[kind, term, entry]
                        a += factor * mesh.nodes[node, 0]
                        b += factor * mesh.nodes[node, 1]
                        c += factor * mesh.nodes[node, 2]
                    polynomial[term, 0], polynomial[term, 1], polynomial[term, 2] = a, b, c
            extent = 0.0
            for axis in range(3):
                extent += boxes[box, 3 + axis] - boxes[box, axis]
            outside = _invert(x, y, z, extent, mesh, kind, polynomial, table)
            if outside < least:
                least, last, cells_found[row] = outside, box, cell
                for entry in range(nodes.shape[1]):
                    nodes[row, entry] = mesh.connectivity[start + (entry if entry < size else 0)]
                    weights[row, entry] = 0.0
                for term in range(terms):
                    value = 1.0
                    for axis in range(3):
                        value *= table[axis, mesh.powers[kind, term, axis]]
                    for entry in range(size):
                        weights[row, entry] += value * mesh.coefficients[kind, term, entry]


@inlined
def _invert(
    x: float, y: float, z: float, extent: float, mesh: Cells, kind: int, poly: Floats, table: Floats
) -> float:
    """Newton's method. Gives how far the place is outside, and leaves its powers in `table`."""
    joined = mesh.simplex_axes[kind]
    nx, ny, nz = extent * mesh.across[0], extent * mesh.across[1], extent * mesh.across[2]
    is_flat = nx != 0 or ny != 0 or nz != 0
    r = s = t = 1 / (joined + 1)
    for _ in range(24):
        table[0, 1], table[0, 2], table[0, 5] = r, r * r, 2 * r
        table[1, 1], table[1, 2], table[1, 5] = s, s * s, 2 * s
        table[2, 1], table[2, 2], table[2, 5] = t, t * t, 2 * t
        ex, ey, ez, cx, cy, cz = x - t * nx, y - t * ny, z - t * nz, nx, ny, nz
        ax = ay = az = bx = by = bz = 0.0
        for term in range(mesh.terms[kind]):
            i = mesh.powers[kind, term, 0]
            j = mesh.powers[kind, term, 1]
            k = mesh.powers[kind, term, 2]
            px, py, pz = poly[term, 0], poly[term, 1], poly[term, 2]
            value = table[0, i] * table[1, j] * table[2, k]
            ex, ey, ez = ex - value * px, ey - value * py, ez - value * pz
            value = table[0, 3 + i] * table[1, j] * table[2, k]
            ax, ay, az = ax + value * px, ay + value * py, az + value * pz
            value = table[0, i] * table[1, 3 + j] * table[2, k]
            bx, by, bz = bx + value * px, by + value * py, bz + value * pz
            value = table[0, i] * table[1, j] * table[2, 3 + k]
            cx, cy, cz = cx + value * px, cy + value * py, cz + value * pz
        if abs(ex) + abs(ey) + abs(ez) < 1e-11 * extent + 1e-13 * (abs(x) + abs(y) + abs(z)):
            total = r + (s if joined > 1 else 0.0) + (t if joined > 2 else 0.0)
            return max(-r, -s, -t, total - 1, s - 1, t if is_flat else t - 1)
        ux, uy, uz = by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx
        vx, vy, vz = ay * ez - az * ey, az * ex - ax * ez, ax * ey - ay * ex
        scale = 1 / (ax * ux + ay * uy + az * uz)
        r += scale * (ex * ux + ey * uy + ez * uz)
        s += scale * (cx * vx + cy * vy + cz * vz)
        t -= scale * (bx * vx + by * vy + bz * vz)
        if not abs(r) + abs(s) + abs(t) < 12:
            break
    return np.inf
