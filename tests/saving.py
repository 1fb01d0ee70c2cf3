"""Save a table in the random, ordinary ways of people and their programs."""

from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np
import openpyxl

_SPELLINGS = {
    "kN": ["kN", "kN", "KN", "kn", "kilonewtons"],
    "ksi": ["ksi", "ksi", "KSI", "Ksi", "kpsi"],
    "ksi^2/Hz": ["ksi^2/Hz", "ksi²/Hz", "ksi2/Hz", "ksi**2/Hz"],
    "kN m": ["kNm", "kN.m", "kN·m", "kN-m", "kN*m"],
    "s": ["s", "sec", "seconds"],
    "kHz": ["kHz", "KHZ"],
    "in": ["in", "inch"],
}
_IN_THE_LABEL = ["{} [{}]", "{}[{}]", "{} ({})", "{} {}", "{}_{}", "{} / {}", "{}/{}", "{} in {}"]
_TITLES = [
    "Rig 4, run 12",
    "Exported 2024-03-01 12:00",
    "Left leg",
    "Load cell of 50 kN",
    "Prüfung",
]
_NOTES = ["Measured on the left leg.", "Checked by JS, 2024-03-01", "Note: run 2 of 3", "END"]
_SUMS = {"Total": np.sum, "Sum:": np.sum, "Mean": np.mean, "Max": np.max, "MIN": np.min}


@dataclass(frozen=True)
class Plain:
    """`columns` has a name and a unit, or None, for each. With `key`, the first is no load."""

    columns: list
    rows: list
    key: bool = True


def save_clean(table, name):
    header = [label if unit is None else f"{label} [{unit}]" for label, unit in table.columns]
    Path(name).write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *table.rows]))


def save_at_random(table, name, seed):
    """Gives whether it has a footer. A workbook is told by its content, and not by its name."""
    random = Random(seed)
    separator = random.choice([",", ",", ";", "\t", "|", "  ", None])
    header, footer = _header(table, random, separator), _footer(table, random, separator)
    titles = [[title] for title in random.sample(_TITLES, random.choice([0, 0, 1, 2]))]
    above = [*titles, *[[]] * (bool(titles) and random.random() < 0.5), *header]
    if separator is None:
        _as_workbook([*above, *table.rows, *footer], name, random)
    else:
        _as_text(above, [*table.rows, *footer], name, random, separator)
    return bool(footer)


def _header(table, random, separator):
    names = [name for name, _ in table.columns]
    units = [unit and random.choice(_SPELLINGS.get(unit, [unit])) for _, unit in table.columns]
    ruler = [random.choice(["-", "-----", "====="])] * len(names)
    if random.random() < 0.5:
        form = random.choice(_IN_THE_LABEL)
        rows = [[form.format(n, u) if u else n for n, u in zip(names, units, strict=True)]]
    else:
        form = random.choice(["{}", "{}", "[{}]", "({})"])
        none = random.choice(["-", "[-]", "no.", "count", "1", *[""] * 2 * (separator != "  ")])
        none = "-" if none == "1" and not any(units) else none
        between = [ruler] if random.random() < 0.2 else []
        rows = [names, *between, [form.format(unit) if unit else none for unit in units]]
    return [*rows, ruler] if random.random() < 0.25 else rows


def _footer(table, random, separator):
    rows = []
    for word in random.sample(list(_SUMS), random.choice([0, 0, 1, 3]) * table.key):
        columns = list(zip(*table.rows, strict=True))[1:]
        cells = ("" if isinstance(c[0], str) else round(float(_SUMS[word](c)), 4) for c in columns)
        rows.append([word, *cells])
    if random.random() < 0.3:
        rows += [[]] * random.randrange(2) + [[random.choice(_NOTES)]]
    return [[], *rows] if rows and random.random() < 0.3 else rows


def _as_workbook(rows, name, random):
    book, margin = openpyxl.Workbook(), [None] * random.randrange(2)
    for row in rows:
        book.active.append([*margin, *row])
        for cell in book.active[book.active.max_row]:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # A row of = is no formula.
    book.save(name)


def _as_text(above, below, name, random, separator):
    mark = "," if separator != "," and random.random() < 0.3 else "."
    quoted, minus = random.random() < 0.2, random.choice(["-", "-", "\N{MINUS SIGN}"])
    trailing = separator * (random.random() < 0.15)

    def cell(value):
        if not isinstance(value, str):
            text = f"{value:.4f}" if isinstance(value, float) else str(value)
            return text.replace(".", mark).replace("-", minus)
        return f'"{value}"' if value and (quoted or separator in value) else value

    lines = [separator.join(map(cell, row)) + trailing for row in [*above, *below]]
    if random.random() < 0.3:
        lines.insert(random.choice([0, len(above) + 2, len(lines)]), "# checked, 12")
    text = random.choice(["\n", "\r\n"]).join(lines) + random.choice(["", "\n", "\n\n"])
    encodings = ["utf-8", "utf-8-sig", "utf-16", *["cp1252"] * (minus == "-")]
    Path(name).write_bytes(text.encode(random.choice(encodings)))
