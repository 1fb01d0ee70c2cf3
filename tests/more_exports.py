"""More small exports of our own with the ramp as their stress, written to each format's manual."""

import itertools

import numpy as np

from tests.ramp import ORDER_B, ramp
from tests.samples import text

CUBE = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)
CORNERS = list(range(11, 19))


def cube_deck():
    nodes = "".join(f"{n},{x},{y},{z}\n" for n, (x, y, z) in zip(CORNERS, CUBE, strict=True))
    return text("cube.inp", f"*NODE\n{nodes}*ELEMENT,TYPE=C3D8R\n7,{str(CORNERS)[1:-1]}\n")


def record(key, *words):
    def word(value):
        if isinstance(value, str):
            return f"A{value:8}"
        if isinstance(value, int):
            return f"I{len(str(value)):2}{value}"
        return f"D{value:22.15E}".replace("E", "D")

    return "*" + "".join(map(word, (len(words) + 2, key, *words)))


def increment(procedure, step, *results, frequency=0.0):
    start = record(2000, 1.0 * step, 1.0, 0.0, 0.0, procedure, step, 1, 0, 0.0, frequency, 1.0)
    return start + "".join(results) + record(2001) + " " * 80


def at_corners(tensors):
    """Each has 6 components in Abaqus's order, or 12 if it is complex."""
    return "".join(
        record(1, 7, node, 0, 2, "", 3, 3, 0, 0) + record(11, *map(float, tensor))
        for node, tensor in zip(CORNERS, tensors, strict=True)
    )


def fil(*increments):
    """By default, two static steps."""
    increments = increments or [
        increment(1, k, at_corners(ramp(CUBE, k)[:, ORDER_B])) for k in (1, 2)
    ]
    model = [
        record(1921, "2024", "", "", "", 1, 8, 1.0),
        record(1900, 7, "C3D8", *CORNERS),
        *(record(1901, node, *map(float, at)) for node, at in zip(CORNERS, CUBE, strict=True)),
        *(record(1931, "       1", 11, 12), record(1932, 13), record(1940, 1, "THE*LONG", "_NAME")),
        record(2001),
    ]
    whole = "".join([*model, *increments])
    return text("a.fil", "".join(f"{whole[at : at + 80]:80}\n" for at in range(0, len(whole), 80)))


def printed():
    """As CalculiX prints the one integration point of a C3D8R."""
    content = ""
    for step in (1, 2):
        tensor = "".join(f"{value:14.6E}" for value in ramp(CUBE.mean(0), step)[ORDER_B])
        title = "stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set ALL and time"
        content += f"\n {title}  0.{step}000000E+01\n\n         7   1{tensor}\n"
    return cube_deck() and text("a.dat", content)


def frd():
    def block(rows):
        lines = (
            f" -1{node:10}" + "".join(f"{value:12.5E}" for value in row) + "\n"
            for node, row in zip(CORNERS, rows, strict=True)
        )
        return "".join(lines) + " -3\n"

    content = f"    1C\n    2C{8:30}{1:38}\n{block(CUBE)}    3C{1:30}{1:38}\n"
    content += f" -1{7:10}    1    0    1\n -2" + "".join(f"{n:10}" for n in CORNERS) + "\n -3\n"
    for step in (1, 2):
        content += f"    1PSTEP{step:26}{1:12}{step:12}\n"
        content += f"  100CL  101{step:12.9f}{8:12}{0:22}{step:5}{1:12}\n -4  STRESS      6    1\n"
        for name in ("SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX"):
            content += f" -5  {name:8}    1    4    1    1\n"
        content += block(ramp(CUBE, step))
    return text("a.frd", content + " 9999\n")


def component_files(order=("xx", "yy", "zz", "xy", "yz", "xz"), steps=(1,)):
    """As Workbench exports them, in Pa. Every other file lists its nodes backward."""
    names = []
    for step, (turn, component) in itertools.product(steps, enumerate(order)):
        column = ["xx", "yy", "zz", "xy", "yz", "xz"].index(component)
        rows = [
            f"{n}\t{1e6 * v}\n" for n, v in zip(CORNERS, ramp(CUBE, step)[:, column], strict=True)
        ]
        header = f"Node Number\t{'Shear' if column > 2 else 'Normal'} Stress (Pa)\n"
        names.append(text(f"{step}{component}.txt", header + "".join(rows[:: 1 - 2 * (turn % 2)])))
    return names
