"""Text exports against `pandas.read_csv`, and one step of a sliceable export against all."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import h5py
import numpy as np
import pandas

from benchmarks.commands import slower
from benchmarks.measuring import Figure, paired
from fatigue_cli.assessment.open.exports import open_exports
from fatigue_cli.formats.sources import Sources
from fatigue_cli.model.export_options import ExportOptions
from fatigue_cli.model.field import EVERY_POINT

STEPS, NODES, DISTINCT_ROWS = 5, 40_000, 2000
VALUES = np.random.default_rng(3).normal(0, 80, (DISTINCT_ROWS, 6))


def figures(folder: Path) -> Iterator[Figure]:
    for name, write, least in (
        ("ASCII `.frd`", _frd, 1),
        ("An Abaqus report", _report, 1),
        ("CalculiX `.dat`", _printed, 0.33),
        ("Abaqus `.fil`", _results_file, 0.33),
    ):
        small, large, table = folder / "small", folder / "large", folder / "table.csv"
        small.write_bytes(write(NODES))
        size = large.write_bytes(write(10 * NODES))
        rows = _rows(10 * NODES, b"%d", b",%.5e")
        table.write_bytes(b"point,a,b,c,d,e,f\n" + (rows * 40)[:size].rpartition(b"\n")[0])
        ours, theirs = paired(partial(_read, large), partial(pandas.read_csv, table))
        detail = f"{size / ours / 1e6:.0f} MB/s against {size / theirs / 1e6:.0f} MB/s"
        yield Figure(f"{name}, against `read_csv`", theirs / ours, "times as fast", detail, least)
        yield _ratio("Ten times its size", partial(_read, large), partial(_read, small), 12)

    with h5py.File(export := folder / "steps.h5", "w") as file:
        file["stress"] = np.ones((30, 10 * NODES, 6), np.float32)
    one = partial(_read, export, slice(20, 21))
    yield _ratio("One step of 30 in HDF5, against all", one, partial(_read, export), 0.2)


def _ratio(name: str, work: Callable[[], None], other: Callable[[], None], most: float) -> Figure:
    return slower(name, *paired(work, other), most)


def _read(path: Path, steps: slice = slice(None)) -> None:
    with Sources(digests=False) as sources:
        for step in open_exports([str(path)], ExportOptions(), sources).steps[steps]:
            step.read(EVERY_POINT)


def _rows(count: int, label: bytes, number: bytes, width: int = 6) -> bytes:
    tails = [(number * width + b"\n") % tuple(row[:width]) for row in VALUES]
    return b"".join(label % (row + 1) + tails[row % DISTINCT_ROWS] for row in range(count))


def _frd(nodes: int) -> bytes:
    cells = range(nodes // 8)
    corners = b" -1%10d    1    0    1\n -2" + b"%10d" * 8 + b"\n"
    names = (
        b" -5  %-8s    1    4    1    1\n" % name for name in b"SXX SYY SZZ SXY SYZ SZX".split()
    )
    step = b" -4  STRESS      6    1\n" + b"".join(names) + _rows(nodes, b" -1%10d", b"%12.5E")
    return b"".join(
        [
            b"    1C\n    2C%30d%38d\n%s -3\n" % (nodes, 1, _rows(nodes, b" -1%10d", b"%12.5E", 3)),
            b"    3C%30d%38d\n" % (len(cells), 1),
            *(corners % (cell + 1, *range(8 * cell + 1, 8 * cell + 9)) for cell in cells),
            b" -3\n",
            *(
                b"  100CL  101%12.9f%12d%22d%5d%12d\n%s -3\n" % (time, nodes, 0, time, 1, step)
                for time in range(1, STEPS + 1)
            ),
            b" 9999\n",
        ]
    )


def _report(nodes: int) -> bytes:
    names = b"".join(b"%16s" % (b"S.S%d" % pair) for pair in (11, 22, 33, 12, 13, 23))
    header = b"%16s%s\n%16s%s\n%s\n" % (
        b"Node",
        names,
        b"Label",
        b"%16s" % b"@Loc 1" * 6,
        b"-" * 113,
    )
    table = header + _rows(nodes, b"%16d", b"%16.6G")
    titles = (
        b"Field Output Report\n\n   Frame: %d\n\nField Output reported at nodes for part: A\n\n"
    )
    return b"".join(titles % frame + table + b"\n\n" for frame in range(STEPS))


def _printed(points: int) -> bytes:
    title = b"\n stresses (elem, integ.pnt.,sxx,syy,szz,sxy,sxz,syz) for set A and time  %.7E\n\n"
    rows = _rows(points, b"%10d   1", b"%14.6E")
    return b"".join(title % time + rows for time in range(1, STEPS + 1))


def _results_file(points: int) -> bytes:
    """A third as many points, since each takes more than twice the bytes."""
    nodes = b"".join(b"*I 16I 41901I 1%d" % k + b"D%22.15E" % k * 3 for k in range(1, 5))
    element, end = b"*I 18I 41900I 7%7dAC3D4    I 11I 12I 13I 14", b"*I 12I 42001"
    start = b"*I 212I 42000" + b"D%22.15E" % 1 * 4 + b"I 11I 1%dI 11I 10" + b"D%22.15E" % 0 * 2
    header = b"*I 211I 11I 7%7dI 11I 10I 10A        I 13I 13I 10I 10*I 18I 211"
    stresses = _rows(points // 3, header, b"D%22.15E").replace(b"\n", b"")
    model = b"*I 12I 41921" + nodes + b"".join(element % (k + 1) for k in range(points // 3))
    whole = b"".join([model, *(start % step + stresses + end for step in range(1, STEPS + 1))])
    return b"".join(whole[at : at + 80] + b"\n" for at in range(0, len(whole), 80))
