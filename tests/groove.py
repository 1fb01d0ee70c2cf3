"""A grooved shaft in tension and torsion, solved with plasticity by CalculiX.

`python -m tests.groove` remakes tests/data/groove.json, which has the root of the groove in the
third cycle of each load, and prints how the estimates compare.

The model is one thin sector, whose nodes move alike in cylindrical axes. Layers of perfectly
plastic elements on the same nodes give a Masing metal on the cyclic curve (Besseling's overlay).
"""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.formats.sources import Sources
from fatigue_cli.methods.low_cycle.criteria import CRITERIA, Constants
from fatigue_cli.methods.low_cycle.estimate import estimate
from fatigue_cli.methods.low_cycle.states import of_solver
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT
from tests import plates
from tests.methods.low_cycle.metal import CURVE, METAL, NU, E, K, N

FIXTURE = Path(__file__).parent / "data/groove.json"
BORE, OUTER, GROOVE, LENGTH = 2.0, 10.0, 2.0, 14.0
STEPS, CYCLES = 24, 3
KNOTS = np.arange(100.0, 541, 40)
LOADS = {"tension": (600, 0, 0), "in phase": (450, 200, 0), "out of phase": (520, 260, 90)}
"""The elastic amplitudes of axial and shear stress at the root, in MPa, and the phase."""


def section(places):
    """From the groove outward, along it, and around the axis; to radius, angle and height."""
    away, along, around = places.T
    along = np.interp(along, [0, 0.2, 0.4, 0.6, 1], [0, 0.05, 0.17, 0.45, 1])
    turn, grown = np.pi / 2 * along, (25**away - 1) / 24
    near = np.array([OUTER - GROOVE * np.cos(turn), GROOVE * np.sin(turn)])
    far = [
        np.interp(along, [0, 0.45, 1], ends) for ends in ([BORE, BORE, OUTER], [0, LENGTH, LENGTH])
    ]
    radius, height = near + grown * (far - near)
    return np.stack([radius, np.radians(2) * around, height], axis=1)


def layers():
    """Each one's share of the stiffness, and its yield stress if it had all of it."""
    shear = 3 * E / (2 + 2 * NU)
    strains = KNOTS / shear + (KNOTS / K) ** (1 / N) - (KNOTS[0] / K) ** (1 / N)
    slopes = np.diff(KNOTS, prepend=0) / np.diff(strains, prepend=0) / shear
    return list(zip(-np.diff(slopes, append=0), [*shear * strains[:-1], 1e9], strict=True))


def deck(forces, plastic):
    """`forces` (increments, 2) pull and turn the end. Node 1 is at the root."""
    mesh = plates.block("hexahedron20", (9, 5, 1), section)
    radius, angle, height = mesh.nodes.T
    places = np.stack([radius * np.cos(angle), radius * np.sin(angle), height], axis=1)
    lines = [
        "*NODE,NSET=ALL",
        *(f"{k},{x:.10f},{y:.10f},{z:.10f}" for k, (x, y, z) in enumerate(places, 1)),
    ]
    parts = layers() if plastic else [(1, 1e9)]
    for layer, (share, strength) in enumerate(parts):
        lines.append(f"*ELEMENT,TYPE=C3D20R,ELSET=E{layer}")
        for row, nodes in enumerate(mesh.connectivity.reshape(-1, 20) + 1, 1000 * layer + 1):
            lines += [f"{row},{','.join(map(str, nodes[:15]))},", ",".join(map(str, nodes[15:]))]
        # A node's stress is the mean of the layers', so each is as many times too stiff.
        scale = share * len(parts)
        lines += [f"*MATERIAL,NAME=M{layer}", "*ELASTIC", f"{scale * E:.8e},{NU}"]
        lines += ["*PLASTIC", f"{scale * strength:.8e},0"] * bool(strength < 1e9)
        lines.append(f"*SOLID SECTION,ELSET=E{layer},MATERIAL=M{layer}")
    lines += ["*TRANSFORM,NSET=ALL,TYPE=C", "0,0,0,0,0,1"]
    end = np.flatnonzero(np.isclose(height, LENGTH))[0]
    for node in range(len(places)):
        twin = np.flatnonzero((radius == radius[node]) & (height == height[node]))[0]
        for axis in (1, 2, 3):
            at_end = axis > 1 and np.isclose(height[node], LENGTH)
            leader = end if at_end else twin
            if axis > 1 and height[node] == 0:
                lines += ["*BOUNDARY", f"{node + 1},{axis},{axis}"]
            elif leader != node:
                lever = radius[node] / radius[leader] if axis == 2 else 1
                lines += [
                    "*EQUATION",
                    "2",
                    f"{node + 1},{axis},1,{leader + 1},{axis},{-lever:.10f}",
                ]
    for name, column in zip("ZT", np.transpose(forces) * len(parts), strict=True):
        lines += [f"*AMPLITUDE,NAME={name}", "0,0"]
        lines += [f"{time},{force:.8e}" for time, force in enumerate(column, 1)]
    lines += ["*STEP,INC=1000", "*STATIC,DIRECT", f"1,{len(forces)}"]
    lines += ["*CLOAD,AMPLITUDE=Z", f"{end + 1},3,1", "*CLOAD,AMPLITUDE=T", f"{end + 1},2,1"]
    return "\n".join([*lines, "*EL FILE", "S,E", "*END STEP", ""])


def at_the_root(forces, plastic):
    """Stress and strain, each (increments, 6)."""
    with tempfile.TemporaryDirectory() as folder, Sources(digests=False) as sources:
        Path(folder, "job.inp").write_text(deck(forces, plastic))
        subprocess.run(["ccx", "job"], cwd=folder, check=True, capture_output=True)
        steps = open_exports([f"{folder}/job.frd"], ExportOptions(strain=True), sources).steps
        both = [[step.read(EVERY_POINT)[0], step.strain.read(EVERY_POINT)[0]] for step in steps]
    return np.swapaxes(both, 0, 1)


def solve():
    units = np.array([at_the_root([force], False)[0, 0] for force in np.eye(2)])
    angles, solved = 2 * np.pi * np.arange(1, CYCLES * STEPS + 1) / STEPS, {}
    for name, (axial, shear, phase) in LOADS.items():
        turning = np.sin(angles - np.radians(phase)) * (
            np.minimum(angles / np.pi, 1) if phase else 1
        )
        forces = np.array([axial / units[0, 2] * np.sin(angles), shear / units[1, 4] * turning]).T
        stress, strain = at_the_root(forces, True)[:, -STEPS:]
        columns = {"elastic": forces[-STEPS:] @ units, "stress": stress, "strain": strain}
        solved[name] = {
            key: own.round(7 if key == "strain" else 2).tolist() for key, own in columns.items()
        }
    return solved


def measures(local):
    """Amplitudes of axial stress, axial and shear strain; plastic work; Fatemi-Socie life."""
    constants = Constants(METAL, CURVE, None, 0.3, 0.6, 380)
    life = 1 / CRITERIA["fatemi-socie"].assess(local, True, constants)["damage"][0]
    stress, strain = (np.ptp(each[0], axis=1) / 2 for each in local[:2])
    return np.array([stress[2], strain[2], 2 * strain[4], local.work[0], life])


def compared(load, rule, method):
    """The solver's measures, and those of an estimate."""
    own = json.loads(FIXTURE.read_text())[load]
    elastic, stress, strain = (
        np.array(own[key]).T[None] for key in ("elastic", "stress", "strain")
    )
    estimated = estimate(elastic, True, METAL._replace(rule=rule), method)
    return measures(of_solver(stress, strain, METAL)), measures(estimated)


if __name__ == "__main__":
    FIXTURE.write_text(json.dumps(solve(), separators=(",", ":")) + "\n")
    for load in LOADS:
        print(load, *(f"{each:.4g}" for each in compared(load, "neuber", None)[0]))
        for method in ("hoffmann-seeger", "incremental"):
            for rule in ("neuber", "glinka"):
                solver, ours = compared(load, rule, method)
                ratios = (
                    f"{a / b - 1:+.1%}" if b > 1e-6 else ""
                    for a, b in zip(ours, solver, strict=True)
                )
                print("", method, rule, *ratios, sep=" | ")
