"""JSON Schemas of the files that people type, which give an editor completion and checks."""

import json
from typing import Any

from fatigue_cli.formats.library import library
from fatigue_cli.formats.load_tables import LoadTable
from fatigue_cli.model.findings import CODES, STATIC_FAILURE
from fatigue_cli.model.material import Material
from fatigue_cli.model.result import Json
from fatigue_cli.model.spectrum import Spectrum

_DRAFT = "https://json-schema.org/draft/2020-12/schema"
_MATERIAL = {"$ref": "#/$defs/Material"}
_NAMES = {"$ref": "#/$defs/LibraryName"}


def schema_text(kind: str, options: Json | None = None) -> str:
    """That of a `material`, or of a `spectrum` with the schema of each of its `options`."""
    schema = _as_typed((Spectrum if kind == "spectrum" else Material).model_json_schema())
    parts = schema["$defs"]
    parts["LibraryName"] = {"enum": [entry.name for entry in library().values()]}
    _allow_base(parts.get("Material", schema))
    if kind == "spectrum":
        _allow_files(schema)
        keys = schema["properties"]
        keys["analysis"] |= _as_typed({"properties": options or {}})
        keys["analysis"]["properties"]["material"] = keys["material"]
        keys["accept"]["propertyNames"] = {"enum": [c for c in CODES if c != STATIC_FAILURE]}
    return json.dumps({"$schema": _DRAFT, "title": f"fatigue {kind}", **schema}, indent=1) + "\n"


def _as_typed(schema: Any) -> Any:
    """Keys are fixed and never null, and a name such as 31 looks like a number to an editor."""
    if isinstance(schema, list):
        return [_as_typed(choice) for choice in schema if choice != {"type": "null"}]
    if not isinstance(schema, dict):
        return schema
    typed = {k: _as_typed(v) for k, v in schema.items() if k != "title" and v is not None}
    if len(typed.get("anyOf", ())) == 1:
        typed |= typed.pop("anyOf")[0]
    if typed.get("type") == "string" and not typed.keys() & {"enum", "const"}:
        typed["type"] = ["string", "number"]
    return typed | ({"additionalProperties": False} if "properties" in typed else {})


def _allow_base(material: Json) -> None:
    keys = material["properties"]
    keys["base"] = _NAMES | {"description": "A material of the library, which the keys change."}
    for key in ("curve", "shear_curve"):
        keys[key]["anyOf"].append({"type": "object", "not": {"required": ["type"]}})


def _allow_files(spectrum: Json) -> None:
    keys, region = spectrum["properties"], spectrum["$defs"]["Region"]["properties"]
    text = {"type": "string"}
    keys["material"] = region["material"] = {
        "description": "A name in the library, a file, or a mapping.",
        "anyOf": [_NAMES, text, _MATERIAL],
    }
    region["where"] = {"anyOf": [text, region["where"]]}
    keys["load_table"] = {"anyOf": [text, _as_typed(LoadTable.model_json_schema())]}
    keys["cycle_table"] = text | {"description": "A table with the columns from, to and count."}
    case = {"anyOf": [{"$ref": "#/$defs/LoadCase"}, {"const": "zero"}]}
    keys["load_cases"]["additionalProperties"] = case
    spectrum["description"] = "Load cases, the events made of them, and how often those occur."
