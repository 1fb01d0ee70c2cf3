"""The participation factors of modes, from what a solver prints or from a table."""

import mmap
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.table import read_table
from fatigue_cli.model.arrays import Floats
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.excitation import AXES

_TITLE = re.compile(
    rb"(?m)^ *(?:(?P<frequencies>E I G E N V A L U E +O U T P U T)"
    rb"|(?P<factors>P A R T I C I P A T I O N +F A C T O R S)"
    rb"|(?P<masses>E F F E C T I V E +(?:M O D A L +)?M A S S)"
    rb"|(?P<total>T O T A L +E F F E C T I V E +M A S S|TOTAL MASS OF MODEL)"
    rb"|\*+ PARTICIPATION FACTOR CALCULATION \*+ +(?P<axis>[XYZ]) +DIRECTION) *\r?$"
)
_NUMBER = r"[-+]?(?:\d+\.\d*|\.\d+)(?:[EeDd]?[-+]\d+)?"
_ROW = re.compile(rf" *(\d{{1,6}})?((?: +{_NUMBER})+) *")
_MOST_BYTES_OF_A_TABLE, _MOST_LINES_OF_A_HEADER = 2**20, 12
_PRINTED_BY = "CalculiX and Abaqus print them in the .dat, and Ansys in its solver output"


class Participation(NamedTuple):
    """Of one modal analysis, by the number of the mode: `factors` and `masses` along x, y and z.

    A mass is the effective one, as a share of the whole. What the file does not give is NaN.
    """

    modes: list[int]
    frequencies: Floats
    factors: Floats
    masses: Floats


def prints_participation(path: Path) -> bool:
    return path.is_file() and any(name == "factors" for name, _ in _printed_tables(path))


def read_participation(source: Source) -> list[Participation]:
    """A solver's file may hold several modal analyses."""
    tables = list(_printed_tables(source.path))
    analyses = [*_by_tables(tables), *_by_axes(tables)]
    return analyses or [_of_a_plain_table(source)]


def _printed_tables(path: Path) -> Iterator[tuple[str, Floats]]:
    """Each with its rows. The first column is the number of the mode, or 0 if there is none."""
    if not path.stat().st_size:
        return
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text:
        for title in _TITLE.finditer(text):
            lines = text[title.end() : title.end() + _MOST_BYTES_OF_A_TABLE].decode("latin-1")
            if rows := _rows(lines.splitlines()):
                name = title["axis"].decode().lower() if title["axis"] else title.lastgroup
                yield name or "", np.array(rows)


def _rows(lines: list[str]) -> list[list[float]]:
    """Those after the header, for as long as they are equally long."""
    rows: list[list[float]] = []
    for number, line in enumerate(lines):
        if match := _ROW.fullmatch(line):
            row = [float(match[1] or 0), *map(_fortran_number, match[2].split())]
            if rows and len(row) != len(rows[0]):
                break
            rows.append(row)
        elif rows or number > _MOST_LINES_OF_A_HEADER:
            break
    return rows


def _fortran_number(typed: str) -> float:
    """An exponent of three digits has no E."""
    return float(re.sub(r"(?<=[\d.])[EeDd]?(?=[-+])", "e", typed))


def _by_tables(tables: list[tuple[str, Floats]]) -> Iterator[Participation]:
    """CalculiX prints the total mass after each analysis, and Abaqus once before all."""
    names = [name for name, _ in tables]
    totals = [(k, rows[0, 1]) for k, (name, rows) in enumerate(tables) if name == "total"]
    for k, (name, rows) in enumerate(tables):
        if name != "factors" or rows.shape[1] < 4:
            continue
        frequencies, masses = np.full(len(rows), np.nan), np.full((len(rows), 3), np.nan)
        if k and names[k - 1] == "frequencies" and _has_modes_of(tables[k - 1][1], rows):
            frequencies = tables[k - 1][1][:, 3]
        total = next((mass for place, mass in totals if place > k), totals[-1][1] if totals else 0)
        if names[k + 1 : k + 2] == ["masses"] and total and _has_modes_of(tables[k + 1][1], rows):
            masses = tables[k + 1][1][:, 1:4] / total
        yield Participation(rows[:, 0].astype(int).tolist(), frequencies, rows[:, 1:4], masses)


def _has_modes_of(rows: Floats, others: Floats) -> bool:
    return rows.shape[1] >= 4 and np.array_equal(rows[:, 0], others[:, 0])


def _by_axes(tables: list[tuple[str, Floats]]) -> list[Participation]:
    """Ansys prints a table for each axis: mode, frequency, period, factor, and the mass last."""
    analyses: list[Participation] = []
    for name, rows in tables:
        if name not in AXES or rows.shape[1] < 4:
            continue
        if not analyses or not np.array_equal(analyses[-1].frequencies, rows[:, 1]):
            unknown = np.full((2, len(rows), 3), np.nan)
            analyses.append(Participation(rows[:, 0].astype(int).tolist(), rows[:, 1], *unknown))
        analyses[-1].factors[:, AXES.index(name)] = rows[:, 3]
        if rows.shape[1] == 8:
            analyses[-1].masses[:, AXES.index(name)] = rows[:, 7]
    return analyses


def _of_a_plain_table(source: Source) -> Participation:
    remedy = f"{_PRINTED_BY}. A table needs the columns mode, and x, y or z."
    refusal = InputError(source.name, "it holds no participation factors", remedy)
    if source.path.suffix.lower() in (".dat", ".out", ".f06"):
        raise refusal
    table = read_table(source)
    if table.find("mode") is None or all(table.find(axis) is None for axis in AXES):
        raise refusal
    names = ("mode", "frequency", *AXES, *(f"mass_{axis}" for axis in AXES))
    columns = [table.find(name) for name in names]
    table.name_unused(columns, is_doubtful=True)
    unknown = np.full(len(table), np.nan)
    values = np.column_stack([unknown if at is None else table.numbers(at) for at in columns])
    modes = values[:, 0].astype(int).tolist()
    if len(set(modes)) < len(modes) or (values[:, 0] != modes).any():
        cause = "its modes are not whole numbers that differ"
        raise InputError(table.name, cause, "Give each mode one row.")
    if (values[:, 5:] < 0).any() or (np.nansum(values[:, 5:], axis=0) > 1.01).any():
        cause = "its masses are not shares of the whole mass"
        raise InputError(table.name, cause, "Give each from 0 to 1.")
    return Participation(modes, values[:, 1], values[:, 2:5], values[:, 5:])
