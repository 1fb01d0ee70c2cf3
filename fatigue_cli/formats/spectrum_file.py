"""Spectrum files, with the materials and tables that they name."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fatigue_cli.formats.load_tables import LoadTable, cycle_rows, load_rows
from fatigue_cli.formats.material_file import material_in, read_material
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.table import read_table
from fatigue_cli.formats.tables.footer import RowNames
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document, read_document
from fatigue_cli.model.duty import Duty
from fatigue_cli.model.errors import InputError, some, suggest
from fatigue_cli.model.events import EVENT_LISTS
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.load_case import LoadCase
from fatigue_cli.model.load_units import load_factor
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import Mistake, Place, plain_key
from fatigue_cli.model.spectrum import Spectrum
from fatigue_cli.model.units import STRESS_UNITS

_KEYS_OF_PATHS = ("file", "psd", "signal", "participation")
_KEYS_OF_FILES = ("material", *_KEYS_OF_PATHS)


@dataclass(frozen=True)
class DutyFile:
    """A file of loads whose materials are read. `material_origin` names its own in an error."""

    duty: Duty
    document: Document
    material_origin: str


@dataclass(frozen=True)
class SpectrumFile(DutyFile):
    """Its tables are read too, and its paths are absolute."""

    duty: Spectrum

    def resolved(self) -> Json:
        """The spectrum as JSON that reads back, from any folder, as the same spectrum."""
        content = self.duty.model_dump(mode="json", exclude_none=True)
        listed = (event for key in EVENT_LISTS for event in content.get(key, ()))
        for event, entry in zip(self.duty.events(), listed, strict=True):
            entry["occurrences"] = self.duty.occurrences(event)
        return content


def read_spectrum(name: str, sources: Sources, material: str | None = None) -> SpectrumFile:
    """`material` is a file or a library name that stands in for the spectrum's own material."""
    document, content, origin = read_with_materials(name, sources, material)
    _read_cycle_table(content, document, sources)
    _read_load_table(content, document, sources)
    spectrum = validate(Spectrum, content, document)
    document.warnings += slips_in(spectrum)
    return SpectrumFile(_with_absolute_paths(spectrum, document.source), document, origin)


def slips_in(duty: Duty) -> Iterator[Finding]:
    """What is valid, but more often a slip than a choice."""
    if isinstance(duty, Spectrum):
        if unused := duty.unused_cases():
            yield warning("unused-load-case", f"No cycle uses these load cases: {some(unused)}.")
        cycles = enumerate(duty.cycles, start=1)
        if steady := [number for number, cycle in cycles if cycle.between[0] == cycle.between[1]]:
            yield warning(
                "self-paired-case",
                f"These cycles pair a load case with itself: {some(steady)}. "
                "The envelope rule gives them damage, though nothing varies.",
            )
    holders, unit = (duty, *(duty.regions or ())), duty.units.stress
    if STRESS_UNITS[unit] != 1 and any(holder.residual_stress for holder in holders):
        message = f"residual_stress is in MPa, not in the exports' {unit}."
        yield warning("residual-stress-unit", message)


def read_with_materials(
    name: str, sources: Sources, material: str | None
) -> tuple[Document, Json, str]:
    """A file, its content with each material in the place of its name, and its material's origin.

    A material under `analysis` stands in for the file's own, as `material` does for both.
    """
    document = read_document(sources.open(name))
    content = dict(document.content)
    # An event with a count of 0, or a material that -m replaces, still needs its file later.
    sources.protect(map(document.source.beside, set(_files_in(content))), document.source.name)
    holder, place = content, Place()
    if isinstance(analysis := content.get(key := _key(content, "analysis")), dict):
        content[key] = analysis = dict(analysis)
        if (material_key := _key(analysis, "material")) in analysis:
            holder, place = {material_key: analysis.pop(material_key)}, (key,)
    origin = _put_material(holder, place, document, sources, material)
    if holder is not content:
        content[_key(content, "material")] = next(iter(holder.values()))
    key = _key(content, "regions")
    if isinstance(regions := content.get(key), list):
        content[key] = [dict(region) if isinstance(region, dict) else region for region in regions]
        for row, region in enumerate(content[key]):
            if isinstance(region, dict):
                _put_material(region, (key, row), document, sources)
    return document, content, origin


def open_named(path: str, where: str, sources: Sources) -> Source:
    """A file that a document names at `where`, perhaps with a sheet."""
    if not (os.path.exists(path) or os.path.isfile(path.rpartition("#")[0])):
        raise InputError(where, f"{path} does not exist", "Give its path relative to this file.")
    return sources.open(os.path.abspath(path) if path == "-" else path)


def unit_factor(
    column: str, unit: str | None, of_case: str | None, file: str, warnings: list[Finding]
) -> float:
    """From a column's unit to that of its load case. A conversion by default adds a warning."""
    try:
        factor, target = load_factor(unit, of_case)
    except Mistake as fault:
        raise InputError(f'{file}, column "{column}"', fault.cause, fault.remedy) from None
    if factor != 1 and of_case is None:
        message = (
            f'"{column}" of {file} is in {unit}, and was converted to {target}. '
            f"State the unit of its load case's load, as in unit: {target}."
        )
        warnings.append(warning("converted-unit", message))
    return factor


def _key(content: Json, name: str) -> str:
    """As it was typed."""
    return next((key for key in content if plain_key(key) == name), name)


def _put_material(
    holder: Json, place: Place, document: Document, sources: Sources, override: str | None = None
) -> str:
    """Put the material that `holder` names, or else `override`, into it. Gives its origin."""
    key = _key(holder, "material")
    if override is not None:
        material_file = read_material(override, sources)
    elif holder.get(key) is not None:
        material_file = material_in(document, (*place, key), holder[key], sources)
    else:
        return document.where(place)
    holder[key] = material_file.material
    document.warnings += material_file.warnings
    return material_file.origin


def _table_named(content: Json, name: str, document: Document) -> tuple[LoadTable, str] | None:
    if (key := _key(content, name)) not in content:
        return None
    typed: Any = content.pop(key)
    named = validate(
        LoadTable, typed if isinstance(typed, dict) else {"file": typed}, document, (key,)
    )
    return named, document.where((key,))


def _read_load_table(content: Json, document: Document, sources: Sources) -> None:
    cases = content.get(key := _key(content, "load_cases"))
    if not (named_table := _table_named(content, "load_table", document)) or not isinstance(
        cases, dict
    ):
        return
    named, where = named_table
    source = open_named(document.source.beside(named.file), where, sources)
    # A row that the spectrum names is no footer, even if it is called Total.
    table = read_table(source, RowNames(set(_texts_in(content))))

    def factor_of(column: str, unit: str | None, name: str) -> float:
        if name not in cases:
            cause = f'column "{column}" uses load case "{name}", which is not defined'
            raise InputError(where, cause, suggest(name, cases))
        case = cases[name]
        stated_case = (
            validate(LoadCase, case, document, (key, name)) if isinstance(case, dict) else None
        )
        return unit_factor(
            column, unit, stated_case.unit if stated_case else None, table.name, document.warnings
        )

    content[key] = merged = dict(cases)
    for name, case, row in load_rows(table, named.channels, list(cases), factor_of):
        if name in merged:
            remedy = f"It is also in {document.where((key, name))}. Keep one."
            raise InputError(row, f'load case "{name}" is given twice', remedy)
        merged[name], document.elsewhere["load_cases", name] = case, row


def _read_cycle_table(content: Json, document: Document, sources: Sources) -> None:
    cycles = content.get(key := _key(content, "cycles"), [])
    if not (named_table := _table_named(content, "cycle_table", document)) or not isinstance(
        cycles, list
    ):
        return
    named, where = named_table
    if named.channels:
        raise InputError(where, "a table of cycles has no channels", "Give only its file.")
    content[key] = cycles = list(cycles)
    source = open_named(document.source.beside(named.file), where, sources)
    table = read_table(source, RowNames(set(_texts_in(content)), any_word=True))
    for cycle, row in cycle_rows(table):
        document.elsewhere["cycles", len(cycles)] = row
        cycles.append(cycle)


def _files_in(content: object) -> Iterator[str]:
    if isinstance(content, dict | list):
        for key, part in content.items() if isinstance(content, dict) else enumerate(content):
            is_a_file = isinstance(part, str) and plain_key(str(key)) in _KEYS_OF_FILES
            yield from [part] if is_a_file else _files_in(part)


def _texts_in(content: object) -> Iterator[str]:
    if isinstance(content, str):
        yield content
    elif isinstance(content, dict | list):
        for part in (*content, *content.values()) if isinstance(content, dict) else content:
            yield from _texts_in(part)


def _with_absolute_paths(spectrum: Spectrum, source: Source) -> Spectrum:
    def placed(holder: Any) -> Any:
        typed = {key: path for key in _KEYS_OF_PATHS if (path := getattr(holder, key, None))}
        paths: Json = {key: os.path.abspath(source.beside(path)) for key, path in typed.items()}
        if loads := getattr(holder, "loads", None):
            paths["loads"] = {name: placed(load) for name, load in loads.items()}
        return holder.model_copy(update=paths) if paths else holder

    cases = {name: placed(case) for name, case in spectrum.load_cases.items()}
    lists = {key: events for key in EVENT_LISTS[2:] if (events := getattr(spectrum, key))}
    events = {key: [placed(event) for event in listed] for key, listed in lists.items()}
    return spectrum.model_copy(update={"load_cases": cases, **events})
