"""Remake the arm and the shaft, which the examples of vibration, contact and rotation use.

    apt-get install calculix-ccx
    python sample_data/make_duty.py

Both parts are invented, lie along x, and are clamped at x = 0. Units are mm, N, s and MPa.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from pathlib import Path

import numpy as np
from calculix import Bricks, solve, with_midsides

HERE = Path(__file__).parent
ARM_LENGTH, ARM_THICKNESS, STOP_AT, TIP_FORCE = 120.0, 3.0, 80.0, 30.0
SHAFT_LENGTH, MOMENT = 120.0, 100_000.0
MODES, DAMPING, GRAVITY = 8, 0.02, 9806.65
OUTPUT = ["*ELEMENT OUTPUT", "S,NOE", "*END STEP"]


def waisted(x: float, middle: float, half_length: float, full: float, least: float) -> float:
    """A size that narrows smoothly from `full` to `least`."""
    nearness = np.cos(np.pi / 2 * np.clip((x - middle) / half_length, -1, 1)) ** 2
    return full - (full - least) * nearness


def mapped(place: Callable[..., Sequence[float]], *grids: Sequence[float]) -> Bricks:
    """A brick for each cell of three grids. `place` bends them into the part."""
    cells = product(*map(pairwise, grids))
    corners = (
        [np.array([u, v, w]) for w in ws for u, v in ((u0, v0), (u1, v0), (u1, v1), (u0, v1))]
        for (u0, u1), (v0, v1), ws in cells
    )
    return Bricks([np.array(place(*node)) for node in with_midsides(one)] for one in corners)


def clamped(mesh: Bricks, modulus: float, poisson: float, density: float) -> list[str]:
    lines = [*mesh.lines("PART"), "*BOUNDARY", *(f"{number},1,3" for number in mesh.at(0))]
    lines += ["*MATERIAL,NAME=METAL", "*ELASTIC", f"{modulus},{poisson}", "*DENSITY", f"{density}"]
    return [*lines, "*SOLID SECTION,ELSET=PART,MATERIAL=METAL"]


def write(name: str, lines: list[str], steps: int, with_dat: bool = False) -> None:
    solve("\n".join(lines) + "\n", HERE / f"{name}.frd", steps, with_dat)


def arm() -> None:
    """A flat strip of aluminium, 24 mm wide, with a neck of 10 mm at x = 30."""
    along = [0, 6, 12, 17, 21, 24, 27, 30, 33, 36, 40, 45, 52, 64, STOP_AT, 100, ARM_LENGTH]
    mesh = mapped(
        lambda x, v, z: (x, v * waisted(x, 30, 22, 12, 5), z),
        along,
        [-1, -0.55, 0, 0.55, 1],
        [0, ARM_THICKNESS],
    )
    part = clamped(mesh, 71_700, 0.33, 2.81e-9)
    write("arm-modes", [*part, "*STEP", "*FREQUENCY", f"{MODES}", *OUTPUT], MODES, with_dat=True)

    sine = [*part, "*AMPLITUDE,NAME=G", f"0,{GRAVITY},10000,{GRAVITY}"]
    sine += ["*STEP", "*FREQUENCY,STORAGE=YES", f"{MODES}", "*END STEP"]
    sine += ["*STEP", "*STEADY STATE DYNAMICS", "132,162,13,1", "*MODAL DAMPING"]
    sine += [f"1,{MODES},{DAMPING}", "*BASE MOTION,DOF=3,TYPE=ACCELERATION,AMPLITUDE=G", *OUTPUT]
    write("arm-sine", sine, 25)

    below = [number for number in mesh.at(STOP_AT) if mesh.places[number - 1, 2] == 0]
    ground = {len(mesh.places) + k: number for k, number in enumerate(below, 1)}
    stop = [*part, "*NODE,NSET=GROUND"]
    stop += [f"{new},{STOP_AT},{mesh.places[old - 1, 1]},-10" for new, old in ground.items()]
    stop += ["*ELEMENT,TYPE=SPRINGA,ELSET=STOP"]
    stop += [f"{new},{new},{old}" for new, old in ground.items()]
    stop += ["*SPRING,ELSET=STOP,NONLINEAR", "", "-5000.,-10.", "0.,0.", "1.e-4,10."]
    stop += ["*BOUNDARY", "GROUND,1,3"]
    tip = mesh.at(ARM_LENGTH)
    for force in (TIP_FORCE, -TIP_FORCE):
        stop += ["*STEP,NLGEOM", "*STATIC", "0.5,1.,1.e-4,0.5", "*CLOAD"]
        stop += [*(f"{number},3,{force / len(tip):.6e}" for number in tip), *OUTPUT]
    write("arm-stop", stop, 4)


def shaft() -> None:
    """A steel tube of 30 mm with a bore of 12 mm, turned down to 22 mm at x = 50."""

    def place(x: float, outward: float, angle: float) -> Sequence[float]:
        radius = 6 + outward * (waisted(x, 50, 24, 15, 11) - 6)
        return x, radius * np.cos(angle), radius * np.sin(angle)

    along = [0, 12, 26, 34, 40, 44, 47, 50, 53, 56, 60, 66, 74, 90, 105, SHAFT_LENGTH]
    mesh = mapped(place, along, [0, 0.6, 1], np.linspace(0, 2 * np.pi, 17))
    end, centre = mesh.at(SHAFT_LENGTH), len(mesh.places) + 1
    lines = [*clamped(mesh, 210_000, 0.3, 7.85e-9), "*NODE"]
    lines += [f"{number},{SHAFT_LENGTH},0,0" for number in (centre, centre + 1)]
    lines += ["*NSET,NSET=END", *map(str, end)]
    lines += [f"*RIGID BODY,NSET=END,REF NODE={centre},ROT NODE={centre + 1}"]
    for axis in (2, 3, 1):
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW", f"{centre + 1},{axis},{MOMENT}", *OUTPUT]
    write("shaft", lines, 3)


if __name__ == "__main__":
    arm()
    shaft()
