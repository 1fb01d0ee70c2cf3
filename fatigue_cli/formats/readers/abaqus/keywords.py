"""The keyword blocks of an Abaqus or CalculiX deck, with those of the files that it includes."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.scanning import DECK, TEXT, Scan, scan
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.formats.text import decode

_KEYWORD = re.compile(rb"\*[^*\n][^\n]*(?:(?<=,)\r?\n[A-Za-z][^\n]*)?\n?")
_COMMENT = re.compile(rb"(?m)^\*\*[^\n]*")
_BLANK = re.compile(rb",[ \t]*(?=,)")
_MOST_DEPTH = 8


class Block(NamedTuple):
    """`name` is in lower case, as are the keys of `options`. `spans` hold the lines of data."""

    name: str
    options: dict[str, str]
    spans: list[tuple[Listing, int, int]]

    def text(self) -> bytes:
        text = b"\n".join(listing.read(start, end) for listing, start, end in self.spans)
        return _COMMENT.sub(b"", text) if b"**" in text else text

    def numbers(self, blank_is_zero: bool = False) -> Scan:
        text = self.text()
        if blank_is_zero and _BLANK.search(text):
            text = _BLANK.sub(b",0", text)
        scanned = scan(text, DECK)
        if (scanned.counts == TEXT).any():
            raise ValueError("a line is not all numbers")
        return scanned


def blocks_in(source: Source, sources: Sources, including: Sequence[Source] = ()) -> list[Block]:
    """The first has no name. It holds any data before a keyword, as an included file may."""
    listing, blocks = Listing(source), [Block("", {}, [])]
    lines = list(_keyword_lines(listing))
    blocks[0].spans.append((listing, 0, lines[0][0] if lines else listing.size))
    ends = [*(start for start, _, _ in lines[1:]), listing.size]
    for (start, after, line), end in zip(lines, ends, strict=False):
        name, *typed = line[1:].split(",")
        pairs = (each.partition("=") for each in typed)
        options = {key.strip().lower(): value.strip().strip('"') for key, _, value in pairs}
        if (name := " ".join(name.lower().split())) != "include":
            blocks.append(Block(name, options, []))
        if "input" in options and name in ("include", "node", "element"):
            if len(including) == _MOST_DEPTH:
                raise listing.fault(
                    start, f"files include each other over {_MOST_DEPTH} deep", "Look for a loop."
                )
            included = sources.open_included((*including, source), options["input"])
            first, *rest = blocks_in(included, sources, (*including, source))
            blocks[-1].spans.extend(first.spans)
            blocks += rest
        blocks[-1].spans.append((listing, after, end))
    return blocks


def _keyword_lines(listing: Listing) -> Iterator[tuple[int, int, str]]:
    with listing.searching() as text:
        at = 0
        while (at := text.find(b"*", at)) >= 0:
            begins_line = not text[text.rfind(b"\n", 0, at) + 1 : at].strip(b" \xef\xbb\xbf")
            if begins_line and (line := _KEYWORD.match(text, at)):
                yield at, line.end(), decode(line[0])
            at = text.find(b"\n", at) + 1 or len(text)
