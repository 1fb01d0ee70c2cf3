"""The cards of Nastran's bulk data, in small, large or free fields, with the files it includes."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode
from fatigue_cli.model.errors import InputError

_BEGIN_BULK = re.compile(r"(?im)^[ \t]*BEGIN[ \t]+BULK.*")
_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[-+])|D")
_MOST_DEPTH = 10


class Card(NamedTuple):
    """`fields` are those after its name, over all of its lines."""

    name: str
    fields: list[str]
    file: str
    line: int

    def whole(self, place: int, otherwise: int = 0) -> int:
        typed = self.fields[place] if place < len(self.fields) else ""
        if typed and not re.fullmatch(r"[-+]?\d{1,18}", typed, re.ASCII):
            raise self.fault(f'"{typed}" is not a whole number')
        return int(typed) if typed else otherwise

    def real(self, place: int) -> float:
        """A blank is zero. An exponent may lack its letter, as in 2.9+7."""
        typed = self.fields[place] if place < len(self.fields) else ""
        try:
            return float(_BARE_EXPONENT.sub("E", typed.upper()) or 0)
        except ValueError:
            raise self.fault(f'"{typed}" is not a number') from None

    def fault(self, cause: str, remedy: str = "Check the deck.") -> InputError:
        return InputError(f"{self.file}, line {self.line}", f"{self.name}: {cause}", remedy)


def cards_in(source: Source, sources: Sources) -> Iterator[Card]:
    card = None
    for file, number, line in _lines([source], sources):
        name, fields = _split(line)
        if name[:1] in ("", "+", "*"):
            if card:
                card.fields.extend(fields)
            continue
        if card:
            yield card
        if name == "ENDDATA":
            return
        card = Card(name.rstrip("*"), fields, file, number)
    if card:
        yield card


def _split(line: str) -> tuple[str, list[str]]:
    """A line has eight fields of data, or four large ones, and then a mark of continuation."""
    if "," in line:
        name, *fields = (field.strip() for field in line.split(","))
        count = 4 if "*" in name else 8
        if len(fields) <= count + 1:
            fields = (fields + [""] * count)[:count]
        return name.upper(), fields
    line = line.expandtabs(8)
    width = 16 if "*" in line[:8] else 8
    return line[:8].strip().upper(), [line[at : at + width].strip() for at in range(8, 72, width)]


def _lines(including: Sequence[Source], sources: Sources) -> Iterator[tuple[str, int, str]]:
    """Those of the bulk data, without comments. The last of `including` is the file to read."""
    source = including[-1]
    text = decode(source.path.read_bytes())
    skipped = text.count("\n", 0, begin.start()) + 1 if (begin := _BEGIN_BULK.search(text)) else 0
    lines = enumerate(text.split("\n")[skipped:], skipped + 1)
    for number, whole_line in lines:
        line = whole_line.partition("$")[0].rstrip()
        if not line.lstrip().upper().startswith("INCLUDE"):
            if line:
                yield source.name, number, line
            continue
        if len(including) > _MOST_DEPTH:
            cause = f"files include each other over {_MOST_DEPTH} deep"
            raise InputError(f"{source.name}, line {number}", cause, "Look for a loop.")
        typed = whole_line.strip()[len("INCLUDE") :].strip()
        while typed.count("'") == 1:  # A long name goes on in the next lines.
            typed += next(lines, (0, "'"))[1].strip()
        quoted = re.match(r"""(['"])(.*?)\1""", typed)
        name = quoted[2] if quoted else typed.partition("$")[0].strip()
        yield from _lines([*including, sources.open_included(including, name)], sources)
