"""Units that a title, a comment or a footnote states for a whole table: `Stresses in ksi`."""

import re
from collections.abc import Iterable

from fatigue_cli.formats.tables.numbers import is_number
from fatigue_cli.model.unit_text import is_of_a_load, is_only_a_unit, is_unit, usual_spelling

_OF_UNITS = re.compile(r"(?i)(\b|_)(units?|einheit(en)?|unités?|unidad(es)?)(\b|_)")
_BEFORE = re.compile(r"(?i)(\b(in|en|stress(es)?|forces?|loads?|values?|psd)[\s:=/]+|[\[(]\s*)$")
_TOKEN = re.compile(r"\([^\s()]+\)[^\s,;|\])]+|[^\s,;|:=\"\[\]()]+")
_ALSO_NAMES = ("Dan", "Kip", "MN", "Mn", "PA", "NM", "TF", "KP")
_MOST_CHARACTERS = 2000


def units_stated(lines: Iterable[str]) -> dict[str, str]:
    """Each with the line that states it. A quantity, as in `load cell of 50 kN`, states none."""
    stated: dict[str, str] = {}
    for line in lines:
        for unit in _units_in(line[:_MOST_CHARACTERS]):
            stated.setdefault(unit, " ".join(line.strip(' \t,;|#%!"').split()))
    return stated


def _units_in(line: str) -> Iterable[str]:
    tokens, lists_units = list(_TOKEN.finditer(line)), bool(_OF_UNITS.search(line))
    words = [token[0].rstrip(".") for token in tokens]
    taken = 0
    for place, token in enumerate(tokens):
        unit, end = words[place], place + 1
        is_joined = end < len(tokens) and line[token.end() : tokens[end].start()] == " "
        if is_joined and unit != "in" and is_unit(f"{unit} {words[end]}"):
            unit, end = f"{unit} {words[end]}", end + 1
        if place < taken or not is_unit(unit):
            continue
        taken = end
        is_a_quantity = any(
            map(is_number, [*words[max(place - 1, 0) : place], *words[end : end + 1]])
        )
        if lists_units and not is_a_quantity:
            if unit != "in" or not is_joined:
                yield usual_spelling(unit)
        elif is_of_a_load(unit) and unit not in _ALSO_NAMES and not is_a_quantity:
            is_alone = len(words) - sum(word in "#%!" for word in words) == end - place
            is_sure = is_only_a_unit(unit) or line[: token.start()].endswith("in ")
            if is_sure and (is_alone or _BEFORE.search(line, 0, token.start())):
                yield usual_spelling(unit)
