"""A material from the library, a file or a mapping. With `base`, it builds on a library entry."""

import os
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass
from math import log10
from typing import Any, Self

from fatigue_cli.formats import library
from fatigue_cli.formats.library.entry import Entry
from fatigue_cli.formats.sources import STANDARD_STREAM, Sources
from fatigue_cli.formats.validation import validate
from fatigue_cli.formats.yaml_document import Document, read_document
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding
from fatigue_cli.model.material import CYCLIC, STRESSES, Material
from fatigue_cli.model.material_doubts import of_an_estimate
from fatigue_cli.model.result import Json
from fatigue_cli.model.schema import Place, plain_key
from fatigue_cli.model.units import STRESS_UNITS

_CURVES = ("curve", "shear_curve")
_RATIO_KEYS = {"ratio", "stress_ratios", "exponent", "mean_factor", "knee", "knee_cycles"}


@dataclass(frozen=True)
class MaterialFile:
    """`origin` names it in an error."""

    material: Material
    origin: str
    warnings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, material: Material, origin: str, warnings: Iterable[Finding] = ()) -> Self:
        """Every command passes on its warnings, so none can lose that a material is estimated."""
        return cls(material, origin, (*warnings, *of_an_estimate(material)))

    def resolved(self) -> Json:
        """As JSON that reads back as the same material, with no need of the library."""
        return self.material.model_dump(mode="json", exclude_none=True)


def read_material(name: str, sources: Sources) -> MaterialFile:
    """A file, `-`, or else a name in the library."""
    is_file = os.path.exists(name) and not os.path.isdir(name)
    if name == STANDARD_STREAM or is_file or sources.is_given(name):
        document = read_document(sources.open(name))
        content = document.content
        if isinstance(content.get("material"), dict) and "warnings" in content:  # A command's JSON.
            return material_in(document, ("material",), content["material"], sources)
        material = _from_mapping(content, document, ())
        return MaterialFile.of(material, document.source.name, document.warnings)
    return _from_library(name, name, name)


def material_in(document: Document, place: Place, typed: Any, sources: Sources) -> MaterialFile:
    """The value `typed` at a place of a document: a file beside it, a library name or a mapping."""
    where = document.where(place)
    if not isinstance(typed, str):
        return MaterialFile.of(_from_mapping(typed, document, place), where)
    if os.path.isfile(path := document.source.beside(typed)):
        return read_material(os.path.abspath(path) if path == STANDARD_STREAM else path, sources)
    return _from_library(typed, path, where)


def _from_library(name: str, path: str, where: str) -> MaterialFile:
    if (entry := library.find(name)) is None:
        cause = f'there is no material file "{path}", and the library has no "{name}"'
        raise InputError(where, cause, library.suggestions(name))
    _require_complete(entry, entry.content, where)
    return MaterialFile(Material.model_validate(entry.content), where)


def _require_complete(entry: Entry, content: Json, where: str) -> None:
    if entry.lacks and entry.lacks not in content.get("curve", ()):
        unit = "" if entry.lacks in _RATIO_KEYS else f"unit: {entry.content['unit']}, "
        raise InputError(
            where,
            f'the library\'s curve "{entry.name}" lacks its {entry.lacks}',
            f"Take it from {entry.reference}, and write the material as "
            f"{{base: {entry.name}, {unit}curve: {{{entry.lacks}: ...}}}}.",
        )


def _from_mapping(typed: Any, document: Document, place: Place) -> Material:
    if isinstance(typed, dict) and "base" in map(plain_key, typed):
        typed = _on_base(_plain_keys(typed, document, place), document, place)
    return validate(Material, typed, document, place)


def _plain_keys(typed: Json, document: Document, place: Place) -> Json:
    plain = {plain_key(key): value for key, value in typed.items()}
    if len(plain) < len(typed):
        raise InputError(document.where(place), "a key is given twice", "Keep one.")
    return plain


def _on_base(stated: Json, document: Document, place: Place) -> Json:
    """The entry with the user's keys over it. A curve with no type changes the entry's curve."""
    name, where = str(stated.pop("base")), document.where((*place, "base"))
    if (entry := library.find(name)) is None:
        raise InputError(where, f'the library has no "{name}"', library.suggestions(name))
    for key in (*_CURVES, "fatigue_limit"):
        if isinstance(stated.get(key), dict):
            stated[key] = _plain_keys(stated[key], document, (*place, key))
    base = _in_unit(entry.content, _unit_of(stated, entry, document, place))
    content = base | stated
    for key in (*_CURVES, "fatigue_limit"):
        if isinstance(stated.get(key), dict) and "type" not in stated[key]:
            content[key] = base.get(key, {}) | stated[key]
    if isinstance(content.get("curve"), dict) and "type" not in stated.get("curve", {}):
        _require_complete(entry, content, where)
    changed = ", ".join(key for key in stated if key not in ("name", "unit", "assumptions"))
    if isinstance(added := stated.get("assumptions", []), list):
        remark = [f"Changed from the library's {entry.name}: {changed}."] if changed else []
        content["assumptions"] = [*base.get("assumptions", []), *remark, *added]
    return content


def _unit_of(stated: Json, entry: Entry, document: Document, place: Place) -> str:
    """A stress beside `base` could be meant in MPa or in the entry's unit, so it must say."""
    if "unit" in stated:
        return validate(Material, {"unit": stated["unit"]}, document, place).unit
    unit: str = entry.content.get("unit", "MPa")
    for key, value in stated.items():
        curve = value if key in _CURVES and isinstance(value, dict) else {}
        in_curve = set(curve) - _RATIO_KEYS and str(curve.get("type")).lower() != "weld"
        if unit != "MPa" and (key in (*STRESSES, *CYCLIC, "fatigue_limit") or in_curve):
            cause = f"{key} has no unit, and {entry.name} is in {unit}"
            remedy = f"Add unit: MPa or unit: {unit}."
            raise InputError(document.where((*place, key)), cause, remedy)
    return unit


def _in_unit(content: Json, unit: str) -> Json:
    factor = STRESS_UNITS[content.get("unit", "MPa")] / STRESS_UNITS[unit]
    content = deepcopy(content)
    holders = [(content, STRESSES), (content.get("fatigue_limit", {}), ("normal", "shear"))]
    for curve in (content[key] for key in _CURVES if key in content):
        holders.append((curve, ("c", "stress")))
        if curve["type"] == "handbook":
            curve["a"] += curve["b"] * log10(factor)
    for holder, keys in holders:
        holder.update({key: holder[key] * factor for key in keys if key in holder})
    return content
