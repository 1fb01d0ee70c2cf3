"""What the makers of the samples share: twenty-node bricks, and a run of CalculiX."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

_BOTTOM, _TOP = [(0, 1), (1, 2), (2, 3), (3, 0)], [(4, 5), (5, 6), (6, 7), (7, 4)]
EDGES = [*_BOTTOM, *_TOP, (0, 4), (1, 5), (2, 6), (3, 7)]


class Bricks:
    """A mesh. Nodes at the same place are one, and are numbered from 1."""

    def __init__(self, places_of_each: Iterable[Iterable[np.ndarray]]) -> None:
        numbers: dict[tuple[float, ...], int] = {}
        self.elements = np.array(
            [
                [numbers.setdefault(tuple(p.round(6) + 0.0), len(numbers) + 1) for p in places]
                for places in places_of_each
            ]
        )
        self.places = np.array(list(numbers))

    def lines(self, name: str) -> list[str]:
        lines = ["*NODE"]
        lines += [f"{k},{x:.6f},{y:.6f},{z:.6f}" for k, (x, y, z) in enumerate(self.places, 1)]
        lines += [f"*ELEMENT,TYPE=C3D20,ELSET={name}"]
        for number, nodes in enumerate(self.elements, 1):
            first = ",".join(map(str, (number, *nodes[:15])))
            lines += [f"{first},", ",".join(map(str, nodes[15:]))]
        return lines

    def at(self, x: float) -> np.ndarray:
        """The numbers of the nodes at this x."""
        return np.flatnonzero(self.places[:, 0] == x) + 1


def with_midsides(corners: list[np.ndarray]) -> list[np.ndarray]:
    return [*corners, *((corners[a] + corners[b]) / 2 for a, b in EDGES)]


def solve(deck: str, target: Path, steps: int, with_dat: bool = False) -> None:
    """The result must hold so many `steps` of stress."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part.inp").write_text(deck)
        run = subprocess.run(["ccx", "part"], cwd=folder, capture_output=True, text=True)
        result = Path(folder, "part.frd")
        solved = result.read_bytes().count(b"-4  STRESS ") if result.exists() else 0
        # CalculiX exits with 0 even when it fails.
        if run.returncode or "*ERROR" in run.stdout or solved != steps:
            raise SystemExit(f"CalculiX solved {solved} of {steps} steps:\n{run.stdout[-2000:]}")
        shutil.copyfile(result, target)
        if with_dat:
            shutil.copyfile(result.with_suffix(".dat"), target.with_suffix(".dat"))
