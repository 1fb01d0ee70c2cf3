"""Fretting cases: one in a YAML file, or one in each row of a table."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, partial
from math import isnan, nan
from typing import Any

from fatigue_cli.formats.material_file import MaterialFile, material_in
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.table import Table, read_table
from fatigue_cli.formats.text import decode
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document, read_document
from fatigue_cli.model import limits
from fatigue_cli.model.errors import InputError, some
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.fretting_case import LOADS, STRESSES, FrettingCase
from fatigue_cli.model.load_units import known_unit, stress_factor
from fatigue_cli.model.schema import Place, plain_key
from fatigue_cli.model.units import LENGTH_UNITS

_MATERIALS = ("material", "pad_material")
_TEXTS = ("campaign", "series", "test", "geometry", "runout", "measured_angles", *_MATERIALS)
_COLUMNS = tuple(
    key for key in (*FrettingCase.model_fields, *_MATERIALS) if key not in ("units", "accept")
)
_YAML = re.compile(
    r"""(?im)^[\s{"']*(geometry|friction|radius|material)["']?[ \t]*:|\A\s*\{\s*["']?\w+["']?\s*:"""
)
_PLAIN_UNITS = {"-", "1", "cycles", "deg", "degrees", "°"}


@dataclass(frozen=True)
class StatedCase:
    """In MPa, mm and N. `where` is its file and line."""

    case: FrettingCase
    where: str
    material: MaterialFile
    pad_material: MaterialFile


@dataclass
class _Row(Document):
    """Stands for a document, so that a row is checked as a case file is."""

    line: str = ""

    def where(self, place: Place) -> str:
        return self.line


def read_cases(
    source: Source, sources: Sources, material: MaterialFile | None
) -> tuple[list[StatedCase], list[Finding]]:
    """The cases and any warnings. `material` replaces that of the flat in each."""
    documents: list[Document]
    if _YAML.search(decode(source.head(2**14))):
        documents = [read_document(source)]
        warnings = documents[0].warnings
    else:
        table = read_table(source)
        documents, warnings = _rows(table, source), _unused(table)
    named: dict[str, MaterialFile] = {}
    return [
        _stated(case_document, sources, material, named) for case_document in documents
    ], warnings


def _stated(
    document: Document, sources: Sources, flat: MaterialFile | None, named: dict[str, MaterialFile]
) -> StatedCase:
    content, where = dict(document.content), getattr(document, "line", document.source.name)
    materials = {} if flat is None else {"material": flat}
    for key in [key for key in content if plain_key(key) in _MATERIALS]:
        typed = content.pop(key)
        if plain_key(key) not in materials:
            if str(typed) not in named:
                named[str(typed)] = material_in(document, (key,), typed, sources)
            materials[plain_key(key)] = named[str(typed)]
    case = validate(FrettingCase, content, document).in_our_units()
    if "material" not in materials:
        raise InputError(where, "it names no material", "Add one, or give -m.")
    return StatedCase(
        case, where, materials["material"], materials.get("pad_material", materials["material"])
    )


def _rows(table: Table, source: Source) -> list[Document]:
    if table.find("geometry", "friction", "radius") is None:
        remedy = "A table of cases has geometry, friction and radius. One of stresses needs --mesh."
        raise InputError(table.name, "it has none of the columns of a case", remedy)
    for key in ("geometry", "friction", "radius"):
        table.require(key)
    limits.FRETTING_CASES.require(len(table), table.name)
    columns = {key: column for key in _COLUMNS if (column := table.find(key)) is not None}
    cells: dict[str, list[Any]] = {
        key: [text.strip() for text in table.texts(column)]
        if key in _TEXTS
        else ["" if isnan(x) else x for x in table.numbers(column, nan).tolist()]
        for key, column in columns.items()
    }
    factor: Callable[..., float] = cache(partial(_factor, table))
    rows: list[Document] = []
    for row in range(len(table)):
        content = {
            key: cells_of_key[row] for key, cells_of_key in cells.items() if cells_of_key[row] != ""
        }
        per_length = content.get("geometry", "").lower() == "cylinder"
        for key in content.keys() - _TEXTS:
            content[key] *= factor(key, columns[key], per_length)
        if "measured_angles" in content:
            content["measured_angles"] = _listed(content["measured_angles"])
        rows.append(_Row(source, {"test": str(row + 1)} | content, line=table.where(row)))
    return rows


def _listed(typed: str) -> list[str]:
    """A comma between two digits is a decimal one."""
    decimal = re.sub(r"(?<=\d),(?=\d)", ".", typed.replace("\N{MINUS SIGN}", "-"))
    return re.findall(r"[^\s,;]+", decimal)


def _factor(table: Table, key: str, column: int, per_length: bool) -> float:
    """From the unit that the table states for a column to ours."""
    unit = table.unit(column, partial(_fits, key))
    if unit is None or (unit.lower() in _PLAIN_UNITS and key not in ("radius", *STRESSES, *LOADS)):
        return 1.0
    force, _, length = (part.strip() for part in unit.partition("/"))
    known, expected = known_unit(force if key in LOADS else unit), "no unit"
    if key == "radius":
        if unit.lower() in LENGTH_UNITS:
            return LENGTH_UNITS[unit.lower()]
        expected = "a length, such as mm"
    elif key in STRESSES:
        if known and known[0] == "MPa":
            return known[1]
        expected = "a stress, such as MPa"
    elif key in LOADS:
        divisor = (LENGTH_UNITS if per_length else {"": 1.0}).get(length.lower())
        if known and known[0] == "N" and divisor:
            return known[1] / divisor
        expected = "N/mm or the like for a cylinder, and N or the like for a sphere"
    raise InputError(table.name, f'column "{key}" is in "{unit}"', f"It takes {expected}.")


def _fits(key: str, unit: str) -> bool:
    """Whether a unit that a title states is of the kind of this column."""
    if key == "radius":
        return unit.lower() in LENGTH_UNITS
    if key in LOADS:
        return not stress_factor(unit) and (known_unit(unit.partition("/")[0]) or " ")[0] == "N"
    return key in STRESSES and stress_factor(unit) is not None


def _unused(table: Table) -> list[Finding]:
    """A misspelt column would leave a load out, so it is an error."""
    used = {table.find(key) for key in _COLUMNS}
    missing = [key for key in _COLUMNS if table.find(key) is None]
    others = [name for column, name in enumerate(table.names) if column not in used and name]
    for name in others:
        near = get_close_matches(plain_key(name), missing, 1, 0.8)
        if near or plain_key(name).startswith("bulk"):
            meant = near[0] if near else "bulk_amplitude"
            remedy = f'Did you mean "{meant}"? If not, rename or remove it.'
            raise InputError(table.name, f'column "{name}" is not known', remedy)
    message = f"These columns of {table.name} are not used: {some(others)}."
    return [warning("unused-column", message)] if others else []
