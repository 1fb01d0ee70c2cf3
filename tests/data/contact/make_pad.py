"""Make pad.vtu: CalculiX's solution of configs/fretting.yaml, cut down to the contact.

Run it from the root of the project, with ccx on the path: python -m tests.data.contact.make_pad
"""

import subprocess
import tempfile
from pathlib import Path

import meshio
import numpy as np

from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT

RADIUS, NORMAL, TANGENTIAL, BULK = 50, 93.25, 41.96, 92.7
GROWING = np.cumsum(0.0125 * 1.4 ** np.arange(1, 17))
X = np.concatenate([-0.45 - GROWING[::-1], np.linspace(-0.45, 0.45, 73), 0.45 + GROWING])
DEPTH = np.append(0, np.cumsum(0.008 * 1.3 ** np.arange(22)))
FLAT, PAD = 1 + np.arange(2 * len(DEPTH) * len(X)).reshape(2, len(DEPTH), len(X))


def body(name, ids, heights):
    """The rows of `ids` rise in y. An element has the id of its first node."""
    yield "*NODE"
    for row, of_row in zip(ids, heights, strict=True):
        yield from (f"{n},{x:.8f},{y:.10f}" for n, x, y in zip(row, X, of_row, strict=True))
    yield f"*ELEMENT,TYPE=CPE4,ELSET={name}"
    corners = ids[:-1, :-1], ids[:-1, :-1], ids[:-1, 1:], ids[1:, 1:], ids[1:, :-1]
    yield from (",".join(map(str, cell)) for cell in np.stack(corners, -1).reshape(-1, 5))
    yield f"*SOLID SECTION,ELSET={name},MATERIAL=AL\n1."


def step(sense, increment):
    """The two ends of the flat share the reaction to the tangential load."""
    yield f"*STEP,INC=200\n*STATIC\n{increment},1.,1e-4,{increment}\n*CLOAD"
    yield f"{PAD[-1, 0]},1,{sense * TANGENTIAL}\n{PAD[-1, 0]},2,{-NORMAL}\n*DLOAD"
    reaction = TANGENTIAL / DEPTH[-1] / 2
    yield from (f"{n},P4,{-sense * (BULK + reaction):.6f}" for n in FLAT[:-1, 0])
    yield from (f"{n},P2,{-sense * (BULK - reaction):.6f}" for n in FLAT[:-1, -2])
    yield "*EL FILE,FREQUENCY=1000\nS\n*END STEP"


def deck():
    yield "*MATERIAL,NAME=AL\n*ELASTIC\n74000,0.33"
    yield from body("FLAT", FLAT, np.outer(-DEPTH[::-1], np.ones_like(X)))
    gap = X**2 / (2 * RADIUS) - 1e-5
    yield from body("PAD", PAD, DEPTH[:, None] + np.outer(1 - DEPTH / DEPTH[-1], gap))
    yield "*SURFACE,NAME=TOP\n" + "\n".join(f"{n},S3" for n in FLAT[-2, 14:-15])
    yield "*SURFACE,NAME=FACE\n" + "\n".join(f"{n},S1" for n in PAD[0, 12:-13])
    yield "*SURFACE INTERACTION,NAME=DRY\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n2e7"
    yield "*FRICTION\n0.75,5e6\n*CONTACT PAIR,INTERACTION=DRY,TYPE=SURFACE TO SURFACE\nTOP,FACE"
    for node in PAD[-1, 1:]:
        yield from (f"*EQUATION\n2\n{node},{k},1,{PAD[-1, 0]},{k},-1" for k in (1, 2))
    yield f"*BOUNDARY\n{FLAT[0, len(X) // 2]},1\n" + "\n".join(f"{n},2" for n in FLAT[0])
    for sense, increment in ((0, 1.0), (1, 0.5), (-1, 0.5)):
        yield from step(sense, increment)


def main():
    with tempfile.TemporaryDirectory() as folder, Sources(digests=False) as sources:
        Path(folder, "pad.inp").write_text("\n".join(deck()) + "\n")
        subprocess.run(["ccx", "pad"], cwd=folder, check=True)
        field = open_exports([f"{folder}/pad.frd"], ExportOptions(), sources)
        mesh, (_, peak, trough) = field.points.mesh, (s.read(EVERY_POINT) for s in field.steps)
    cells = mesh.connectivity.reshape(-1, 4)
    near = cells[(np.abs(mesh.centres()[:, :2] - [0, -0.15]) < [0.7, 0.22]).all(axis=1)]
    used, renumbered = np.unique(near, return_inverse=True)
    stresses = {"peak": peak[used].astype("f4"), "trough": trough[used].astype("f4")}
    cut = meshio.Mesh(mesh.nodes[used], [("quad", renumbered.reshape(-1, 4))], stresses)
    cut.write(Path(__file__).with_name("pad.vtu"))


if __name__ == "__main__":
    main()
