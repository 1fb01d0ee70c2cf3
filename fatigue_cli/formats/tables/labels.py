"""A column's name and its unit, from a label such as `Fz [kN]`, `Fz_kN` or `S11 / MPa`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fatigue_cli.model.unit_text import (
    is_of_a_load,
    is_only_a_unit,
    is_unit,
    looks_like_a_unit,
    usual_spelling,
)

FORCE = r"f ?[xyzntr]?\d*|[pq]|force|load|thrust|weight|kraft|last"
MOMENT = r"m ?[xyztb]\d*|moment|torque|drehmoment"
STRESS = r"stress(es)?|sigma|tau|s ?([xyz]{2}|\d\d|a|max)|pressure|spannung"
TIME = r"t|time|timestamp|zeit|tempo|temps|tiempo|duration|life"
_NAMES_THAT_MAKE_IT_A_UNIT = {
    "s|ms|us|min|h": rf"(elapsed |test )?({TIME})",
    "m|in|ft": r"[xyz]|.*\b(radius|size|length|depth|coord\w*|location|position|disp\w*)",
    "g|G": r"a ?[xyz]|.*\bacc\w*( [xyz\d])?",
    "bar": r"p|.*\b(pressure|druck)",
    "t|kg": r".*\b(force|load|mass|weight)",
    "lbs?": r".*",
    "N": r"(?!.*\b(log\d*|lg|ln|cycles?|life|count|number|failure|reversals|2)$).*",
}
_MOST_CHARACTERS = 200
_NO_UNIT = re.compile(
    r"(?i)|[-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}=_.]+|[1/#]|n/?a|none|no\.?|nr\.?|num(ber)?|id"
    r"|count|index|int(eger)?|text|name|ratio|units?:?|einheit|(unit|dimension)less|ts|rn"
)
_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|<([^<>]*)>|\(((?:[^()]|\([^()]*\))*)\)")
_LOGARITHM = re.compile(r"(?i)(log_?(?:10)?|lg|ln) ?\((.+?)\)(.*)")
_BEFORE_A_UNIT = re.compile(r"(?i)\s*[/,;:|]\s*|[\s_]+in[\s_]+|[\s_]+|[-.]")
_JOINED_ON = re.compile(r"(.*[a-z\d])([MGk]Pa|kNm?|Ksi|Psi)")


class Label(NamedTuple):
    """A `remark` is a `unit` in round brackets that looks like none, as in `Fz (left)`."""

    name: str
    unit: str | None = None
    remark: bool = False


def words_in(name: str) -> str:
    """In lower case, with single spaces between them."""
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def names_a(quantity: str, name: str) -> bool:
    """Whether a word of the name is one of `FORCE`, `MOMENT` or the like."""
    return bool(re.search(rf"\b({quantity})\b", words_in(name)))


def unit_in_cell(cell: str) -> str | None:
    """Of a cell that holds only a unit. A dash, `no.` and their like stand for none."""
    text = cell.strip()
    if found := _BRACKETS.fullmatch(text):
        text = _inside(found)
    if not is_unit(text):
        text = re.sub(r"(?i)^(in |/ ?)", "", text)
    return None if _NO_UNIT.fullmatch(text) else usual_spelling(text)


def label_of(typed: str, others: Sequence[str] = ()) -> Label:
    """`others` are the labels beside it."""
    if len(typed) > _MOST_CHARACTERS:
        return Label(typed)
    if logarithm := _LOGARITHM.fullmatch(typed):
        typed = f"{logarithm[1]} {logarithm[2]}{logarithm[3]}"
    brackets = list(_BRACKETS.finditer(typed))
    for found in reversed(brackets):
        unit = unit_in_cell(found[0])
        if unit and is_unit(unit) and not typed[found.end() :].startswith(("^", "²", "2", "/")):
            return Label(_without(typed, found.start(), found.end()), unit)
    if bare := _with_bare_unit(typed, others):
        return bare
    if not brackets or brackets[-1].end() < len(typed):
        return Label(typed)
    last = brackets[-1]
    unit = unit_in_cell(last[0])
    remark = last[0].startswith("(") and unit is not None and not looks_like_a_unit(unit)
    return Label(_without(typed, last.start(), last.end()), unit, remark)


def _inside(brackets: re.Match[str]) -> str:
    return next(group for group in brackets.groups() if group is not None).strip()


def _without(typed: str, start: int, end: int) -> str:
    return f"{typed[:start].rstrip(' _/,')} {typed[end:].lstrip(' _')}".strip() or typed


def _with_bare_unit(typed: str, others: Sequence[str]) -> Label | None:
    if is_only_a_unit(typed) and not re.search(r"[\s_]|\d$", typed):
        return Label(typed, usual_spelling(typed))
    for gap in _BEFORE_A_UNIT.finditer(typed):
        name, unit = typed[: gap.start()], typed[gap.end() :]
        # The `in` of `Mx in lbf` is an inch, and that of `Force in lbf` is not.
        if "in" in gap[0].lower() and names_a(MOMENT, name) and is_unit(f"in {unit}"):
            unit = f"in {unit}"
        is_open = name.count("(") + name.count("[") > name.count(")") + name.count("]")
        if name and not is_open and _is_unit_of(name, gap[0], unit, others):
            return Label(name, usual_spelling(unit))
    if joined := _JOINED_ON.fullmatch(typed):
        return Label(joined[1], joined[2])
    within = [
        word
        for word in re.finditer(r"[^\s_,;:()\[\]]+", typed)
        if len(word[0]) > 1 and word[0] not in ("Nm", "PA", "MN", "Mn", "NM", "Dan", "TF", "KP")
        if is_of_a_load(word[0]) and is_only_a_unit(word[0]) and not word[0][-1].isdigit()
    ]
    if len(within) == 1 and not re.search(r"\d\s$|[\[(][^\])]*$", typed[: within[0].start()]):
        return Label(_without(typed, *within[0].span()), usual_spelling(within[0][0]))
    return None


def _is_unit_of(name: str, gap: str, unit: str, others: Sequence[str]) -> bool:
    """The `m` of `x_m` is a metre, and that of `sigma_m` is not."""
    is_announced = gap.strip(" _").lower() in ("/", "in", ",")
    if not is_unit(unit):
        return is_announced and looks_like_a_unit(unit) and not unit.endswith((")", "]"))
    if re.fullmatch(r"[A-Za-z]+-?\d", unit):  # A number, as in `gauge_PA2`, and no power.
        return False
    if is_only_a_unit(unit):
        return True
    if is_announced and unit not in ("A", "J", "K", "W"):
        return not (gap == "/" and words_in(name) in ("s", "a", "max"))
    if unit == "N" and len(others) < 1000 and f"{name}{gap}S" in others:  # North and south.
        return False
    fitting = _NAMES_THAT_MAKE_IT_A_UNIT.items()
    return any(re.fullmatch(u, unit) and re.fullmatch(n, words_in(name)) for u, n in fitting)
