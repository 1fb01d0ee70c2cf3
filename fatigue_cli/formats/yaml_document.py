"""YAML (and so JSON) as plain mappings, lists and text, with the line of every value.

Every scalar stays text until a schema says that it is a number. So `1e7` is a number, and load
cases called `010`, `no` or `1:2` are names.
"""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import yaml

from fatigue_cli.formats.sources import Source
from fatigue_cli.formats.text import decode, has_unknown_encoding
from fatigue_cli.model.errors import InputError
from fatigue_cli.model.findings import Finding, warning
from fatigue_cli.model.schema import Place, plain_key

MOST_BYTES = 4 * 2**20
MOST_DEPTH = 20
MOST_VALUES = 500_000
_NO_VALUE = ("", "~", "null", "Null", "NULL")


@dataclass
class Document:
    """`elsewhere` has the file and line of entries that came from a table."""

    source: Source
    content: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    warnings: list[Finding] = field(default_factory=list)
    elsewhere: dict[Place, str] = field(default_factory=dict)

    def where(self, place: Place) -> str:
        """File and line of the deepest value on the way to `place`."""
        if place[:2] in self.elsewhere:
            return self.elsewhere[place[:2]]
        nearest: Place = ()
        content = self.content
        for part in place:
            if isinstance(content, dict) and part not in content:
                part = next((key for key in content if plain_key(key) == part), part)
            if (*nearest, part) in self.lines:
                nearest, content = (*nearest, part), content[part]
        return f"{self.source.name}, line {self.lines.get(nearest, 1)}"


def read_document(source: Source) -> Document:
    raw = source.head(MOST_BYTES + 1)
    if len(raw) > MOST_BYTES:
        cause = f"it is over {MOST_BYTES // 2**20} MiB, too large for a spectrum or a material"
        raise InputError(source.name, cause, "Check that it is the right file.")
    text = _acceptable_to_yaml(decode(raw))
    document = Document(source)
    if has_unknown_encoding(raw):
        message = "was read as Windows-1252, so names may be garbled. Save it as UTF-8."
        document.warnings.append(warning("unknown-encoding", f"{source.name} {message}"))
    try:
        _limit_depth(text, source)
        root = yaml.compose(text, _loader(text))
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, source) from None
    except (yaml.YAMLError, ValueError):
        remedy = "Check that it is the right file."
        raise InputError(source.name, "it is not YAML text", remedy) from None
    if not isinstance(root, yaml.MappingNode):
        remedy = "Check that it is the right file."
        raise InputError(source.name, "it is not a YAML mapping of keys to values", remedy)
    document.content = _convert(root, (), root.start_mark.line + 1, document)
    return document


def _acceptable_to_yaml(text: str) -> str:
    """JSON may be indented with tabs, and a page copied from the web with no-break spaces."""
    with suppress(ValueError, RecursionError):
        json.loads(text)
        text = text.replace("\t", " ")
    return text.replace("\N{NO-BREAK SPACE}", " ")


def _loader(text: str) -> Any:
    """The C parser is ten times as fast, but refuses the surrogate pairs that JSON writes."""
    fast = yaml.__with_libyaml__ and not re.search(r"\\u[dD][89a-fA-F]", text)
    return yaml.CSafeLoader if fast else yaml.SafeLoader


def _limit_depth(text: str, source: Source) -> None:
    """Before the tree is built, since building it recurses."""
    depth = 0
    for event in yaml.parse(text, _loader(text)):
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth > MOST_DEPTH and event.start_mark:
            where = f"{source.name}, line {event.start_mark.line + 1}"
            raise InputError(where, f"it nests more than {MOST_DEPTH} deep", "Check the brackets.")


def _syntax_error(error: yaml.MarkedYAMLError, text: str, source: Source) -> InputError:
    line = error.problem_mark.line if error.problem_mark else 0
    cause = f"this is not valid YAML: {error.problem}"
    if error.context and error.context_mark:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    typed = "".join(text.split("\n")[line : line + 1])
    remedy = "Check the indentation, brackets and quotes."
    if "\t" in typed:
        remedy = "Replace tabs with spaces."
    elif "\\" in typed:
        remedy = "Put a Windows path in single quotes, or in none."
    return InputError(f"{source.name}, line {line + 1}", cause, remedy)


def _convert(node: yaml.Node, place: Place, line: int, document: Document) -> Any:
    document.lines[place] = line
    if len(document.lines) > MOST_VALUES or len(place) > MOST_DEPTH:
        cause = f"it expands to more than {MOST_VALUES} values or {MOST_DEPTH} levels"
        raise InputError(f"{document.source.name}, line {line}", cause, "Check its aliases.")
    if isinstance(node, yaml.ScalarNode):
        in_list = isinstance(place[-1], int)
        return None if node.value in _NO_VALUE and not node.style and not in_list else _text(node)
    if isinstance(node, yaml.SequenceNode):
        return [
            _convert(item, (*place, row), item.start_mark.line + 1, document)
            for row, item in enumerate(node.value)
        ]
    return {
        name: _convert(value, (*place, name), key_line, document)
        for name, (key_line, value) in _entries(node, document, {}).items()
    }


def _entries(
    node: yaml.Node, document: Document, merging: dict[yaml.Node, None]
) -> dict[str, tuple[int, yaml.Node]]:
    """A mapping's keys with their lines and values, those merged in by `<<` included."""
    merging[node] = None
    seen: dict[str, tuple[int, yaml.Node]] = {}
    merged: dict[str, tuple[int, yaml.Node]] = {}
    for key, value in node.value:
        line = key.start_mark.line + 1
        where = f"{document.source.name}, line {line}"
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(where, "a key must be a name", "Check the brackets.")
        if key.value == "<<" and not key.style:
            for other in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                if not isinstance(other, yaml.MappingNode) or len(merging) > MOST_DEPTH:
                    remedy = f"It takes at most {MOST_DEPTH} mappings."
                    raise InputError(where, "<< cannot merge this", remedy)
                if other not in merging:
                    merged = _entries(other, document, merging) | merged
        elif (name := _text(key)) in seen:
            remedy = f"It is also on line {seen[name][0]}. Keep one."
            raise InputError(where, f'the key "{name}" is given twice', remedy)
        else:
            seen[name] = line, value
    return merged | seen


def _text(node: yaml.ScalarNode) -> str:
    text: str = node.value
    if text.isascii():
        return text
    joined = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return joined.replace("\N{MINUS SIGN}", "-")
