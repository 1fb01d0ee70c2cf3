"""Check a document against a schema, and word the first fault for the person who typed it."""

import re
from typing import Any, TypeVar

from pydantic import ValidationError

from fatigue_cli.formats.yaml_document import Document
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.schema import Mistake, Place, Section

Schema = TypeVar("Schema", bound=Section)

_EXPECTED = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "string": "text",
    "dict": "a mapping",
    "model": "a mapping",
    "list": "a list",
    "tuple": "a list of two",
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def validate(schema: type[Schema], content: Any, document: Document, at: Place = ()) -> Schema:
    """`at` is the place of `content` in the document."""
    try:
        return schema.model_validate(content)
    except ValidationError as faults:
        fault = faults.errors()[0]
    mistake = _mistake(fault)
    where = document.where((*at, *fault["loc"], *mistake.at))
    raise InputError(where, mistake.cause, mistake.remedy)


def validate_options(schema: type[Schema], options: dict[str, Any]) -> Schema:
    """Options of the command line that stand for keys of a file. None is one that was not given."""
    try:
        return schema.model_validate({k: v for k, v in options.items() if v is not None})
    except ValidationError as faults:
        fault = faults.errors()[0]
    mistake = _mistake(fault)
    key = (*fault["loc"], *mistake.at)[0]
    raise InputError(flag_of(str(key)), mistake.cause, mistake.remedy)


def flag_of(option: str) -> str:
    return f"--{option}".replace("_", "-")


def _mistake(fault: Any) -> Mistake:
    mistake = fault.get("ctx", {}).get("error")
    return mistake if isinstance(mistake, Mistake) else _worded(fault)


def _worded(fault: Any) -> Mistake:
    kind, place, typed, context = fault["type"], fault["loc"], fault["input"], fault.get("ctx", {})
    key = next((part for part in reversed(place) if isinstance(part, str)), "the file")
    if kind == "too_long" or (kind == "missing" and isinstance(place[-1], int)):
        return Mistake(f'"{key}" must list exactly two values', f"It has {len(typed)}.")
    if kind == "missing":
        return Mistake(f'"{key}" is missing', _hint(key))
    if kind == "too_short" and typed:
        return Mistake(
            f'"{key}" is too short', f"Give it at least {context['min_length']} entries."
        )
    if kind == "too_short":
        return Mistake(f'"{key}" is empty', "Give it at least one entry.")
    for bound, words in _BOUNDS.items():
        if bound in context:
            return Mistake(f'"{key}" is {typed}', f"It must be {words} {context[bound]:g}.")
    expected = _EXPECTED.get(kind.split("_")[0])
    if expected is None:
        return Mistake(f'"{key}" is not valid', f"{fault['msg']}.")
    description = {list: "a list", dict: "a mapping", type(None): "empty"}.get(
        type(typed), f'"{typed}"'
    )
    remedy = f"It must be {expected}."
    if expected == "a number" and re.search(r"\d", description):
        remedy += " Write it with a decimal point, and with no unit or thousands separator."
    return Mistake(f'"{key}" is {description}', remedy)


def _hint(key: str) -> str:
    """The description of the field of that name, where a schema gives one."""
    schemas = (
        section for kind in Section.__subclasses__() for section in (kind, *kind.__subclasses__())
    )
    fields = (schema.model_fields.get(key) for schema in schemas)
    return next((field.description for field in fields if field and field.description), "Add it.")
