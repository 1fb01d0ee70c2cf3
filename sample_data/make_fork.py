"""Remake fork.frd: model a nose-gear fork, mesh it with gmsh and solve it with CalculiX.

    pip install gmsh numpy; apt-get install calculix-ccx libglu1-mesa
    python sample_data/make_fork.py

The part is invented. x points aft, y to the right and z up; the origin is on the wheel's axle.
Units are mm, N and MPa. The three steps are 1000 N upward, aft and to the right.
"""

import argparse
from pathlib import Path

import gmsh
import numpy as np
from calculix import solve

LOAD = 1000.0
ROLLING_RADIUS = 120.0
INNER_HALF_WIDTH, LEG_THICKNESS, ARCH_RADIUS = 48.0, 8.0, 22.0
ARCH_TOP, CROWN_TOP, CROWN_HALF_DEPTH = 147.0, 162.0, 30.0
LUG_RADIUS, AXLE_RADIUS = 19.0, 11.0
SHANK_RADIUS, FILLET_RADIUS = 17.0, 8.0
COLLAR_RADIUS, COLLAR_BOTTOM, TOP = 34.0, 205.0, 240.0
OUTER_HALF_WIDTH = INNER_HALF_WIDTH + LEG_THICKNESS
# gmsh and CalculiX differ in the last two midside nodes of a ten-node tetrahedron.
GMSH_TETRA10, TO_CALCULIX = 11, [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
GMSH_TRIANGLE6 = 9
occ = gmsh.model.occ


def face(outline: list[tuple[float, ...]]) -> list[tuple[int, int]]:
    """A plane face through points (x, y, z). Three more numbers are the centre of an arc to it."""
    tags = [occ.addPoint(*point[:3]) for point in outline]
    curves = [
        occ.addCircleArc(start, occ.addPoint(*point[3:]), end)
        if point[3:]
        else occ.addLine(start, end)
        for start, end, point in zip(tags[-1:] + tags[:-1], tags, outline, strict=True)
    ]
    return [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]


def solids(shapes: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [shape for shape in shapes if shape[0] == 3]


def arch() -> list[tuple[int, int]]:
    """The fork seen from the front."""
    x, low = -60.0, -40.0
    inner, outer, bend = INNER_HALF_WIDTH, OUTER_HALF_WIDTH, ARCH_RADIUS
    shoulder, flat, spring = 30.0, inner - bend, ARCH_TOP - bend
    knee = CROWN_TOP - (outer - shoulder)
    outline = [
        *((x, -inner, low), (x, -inner, spring), (x, -flat, ARCH_TOP, x, -flat, spring)),
        *((x, flat, ARCH_TOP), (x, inner, spring, x, flat, spring), (x, inner, low)),
        *((x, outer, low), (x, outer, knee), (x, shoulder, CROWN_TOP, x, shoulder, knee)),
        *((x, -shoulder, CROWN_TOP), (x, -outer, knee, x, -shoulder, knee), (x, -outer, low)),
    ]
    return solids(occ.extrude(face(outline), -2 * x, 0, 0))


def taper() -> list[tuple[int, int]]:
    """The fork seen from the side: straight flanks that run into a round lug."""
    y, high = -100.0, CROWN_TOP + 5
    slope = np.arctan((CROWN_HALF_DEPTH - LUG_RADIUS) / CROWN_TOP)
    x, z = LUG_RADIUS * np.cos(slope), -LUG_RADIUS * np.sin(slope)
    wide = x + (high - z) * np.tan(slope)
    outline = [(-x, y, z), (x, y, z, 0, y, 0), (wide, y, high), (-wide, y, high)]
    return solids(occ.extrude(face(outline), 0, -2 * y, 0))


def shank() -> list[tuple[int, int]]:
    """A turned post with a fillet at each end, under the collar that the strut holds."""
    r, wide = SHANK_RADIUS, SHANK_RADIUS + FILLET_RADIUS
    foot, low, high = CROWN_TOP, CROWN_TOP + FILLET_RADIUS, COLLAR_BOTTOM - FILLET_RADIUS
    outline = [
        *((0, 0, CROWN_TOP - 5), (wide, 0, CROWN_TOP - 5), (wide, 0, foot)),
        *((r, 0, low, wide, 0, low), (r, 0, high), (wide, 0, COLLAR_BOTTOM, wide, 0, high)),
        *((COLLAR_RADIUS, 0, COLLAR_BOTTOM), (COLLAR_RADIUS, 0, TOP), (0, 0, TOP)),
    ]
    return solids(occ.revolve(face(outline), 0, 0, 0, 0, 0, 1, 2 * np.pi))


def mesh(scale: float) -> None:
    fork, _ = occ.intersect(arch(), taper())
    fork, _ = occ.fuse(fork, shank())
    occ.cut(fork, [(3, occ.addCylinder(0, -100, 0, 0, 200, 0, AXLE_RADIUS))])
    occ.synchronize()
    gmsh.model.addPhysicalGroup(3, [tag for _, tag in gmsh.model.getEntities(3)])

    def size(dimension: int, tag: int, x: float, y: float, z: float, _: float) -> float:
        wide = SHANK_RADIUS + FILLET_RADIUS
        to_lower, to_upper = (
            abs(np.hypot(np.hypot(x, y) - wide, z - centre) - FILLET_RADIUS)
            for centre in (CROWN_TOP + FILLET_RADIUS, COLLAR_BOTTOM - FILLET_RADIUS)
        )
        to_bore = abs(np.hypot(x, z) - AXLE_RADIUS)
        to_bend = np.hypot(abs(y) - INNER_HALF_WIDTH, z - (ARCH_TOP - ARCH_RADIUS))
        at_fillets = min(1.8 + 0.8 * to_upper, 2.2 + 0.8 * to_lower)
        to_soffit = np.hypot(abs(y) - (INNER_HALF_WIDTH - ARCH_RADIUS), z - ARCH_TOP)
        at_arch = min(2.5 + 0.2 * to_bend, 5.0 + 0.4 * to_soffit)
        return scale * min(9.0, at_fillets, 6.0 + 0.6 * to_bore, at_arch)

    gmsh.model.mesh.setSizeCallback(size)
    for option, value in {"MeshSizeExtendFromBoundary": 0, "HighOrderOptimize": 1}.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.model.mesh.generate(3)
    gmsh.model.mesh.optimize("Netgen")
    gmsh.model.mesh.setOrder(2)


def bore_shares(positions: dict[int, np.ndarray], side: int) -> dict[int, float]:
    """A uniform traction on one bore. On six-node triangles it loads the midside nodes alone."""
    shares: dict[int, float] = {}
    for nodes in gmsh.model.mesh.getElementsByType(GMSH_TRIANGLE6)[1].reshape(-1, 6):
        places = np.array([positions[node] for node in nodes])
        on_bore = np.allclose(np.hypot(places[:, 0], places[:, 2]), AXLE_RADIUS)
        if on_bore and side * places[0, 1] > 0:
            area = np.linalg.norm(np.cross(places[1] - places[0], places[2] - places[0]))
            for node in nodes[3:]:
                shares[node] = shares.get(node, 0.0) + area
    return {node: share / sum(shares.values()) for node, share in shares.items()}


def deck() -> str:
    """CalculiX rejects a number of more than 20 characters, hence the short formats."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    positions = dict(zip(tags, coordinates.reshape(-1, 3), strict=True))
    cells = gmsh.model.mesh.getElementsByType(GMSH_TETRA10)[1].reshape(-1, 10)[:, TO_CALCULIX]
    used = np.unique(cells)
    lines = ["*HEADING", "Nose-gear fork; N, mm, MPa", "*NODE"]
    lines += [f"{node}," + ",".join(f"{value:.6f}" for value in positions[node]) for node in used]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=FORK"]
    lines += [",".join(map(str, (number, *nodes))) for number, nodes in enumerate(cells, 1)]
    lines += ["*BOUNDARY", *(f"{node},1,3" for node in used if positions[node][2] > TOP - 1e-6)]
    lines += ["*MATERIAL,NAME=AL7075", "*ELASTIC", "71000,0.33"]
    lines += ["*SOLID SECTION,ELSET=FORK,MATERIAL=AL7075"]
    # The side load acts at the ground, so the axle also hands the lugs a vertical couple.
    couple = LOAD * ROLLING_RADIUS / (INNER_HALF_WIDTH + OUTER_HALF_WIDTH)
    bores = {side: bore_shares(positions, side) for side in (-1, 1)}
    for direction in (3, 1, 2):
        # Without OP=NEW, each step would keep the loads of the one before.
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW"]
        for side, shares in bores.items():
            forces = {direction: LOAD / 2} | ({3: side * couple} if direction == 2 else {})
            for axis, force in forces.items():
                lines += [f"{node},{axis},{force * share:.6e}" for node, share in shares.items()]
        lines += ["*ELEMENT OUTPUT", "S,NOE", "*END STEP"]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description="Remake the sample export.")
    parser.add_argument("--scale", type=float, default=1.0, help="of the element size")
    parser.add_argument("-o", type=Path, default=Path(__file__).with_name("fork.frd"))
    arguments = parser.parse_args()
    gmsh.initialize()
    gmsh.option.setNumber("General.Verbosity", 2)
    mesh(arguments.scale)
    solve(deck(), arguments.o, 3)
    gmsh.finalize()


if __name__ == "__main__":
    main()
