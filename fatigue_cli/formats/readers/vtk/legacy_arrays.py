"""An index of the arrays in a legacy VTK file, ASCII or binary."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np

from fatigue_cli.formats.readers.listing import Listing
from fatigue_cli.formats.scanning import SPACES, whole_numbers
from fatigue_cli.model.arrays import Array

_KINDS = {
    "char": "i1",
    "short": "i2",
    "int": "i4",
    "long": "i8",
    "vtkidtype": "i4",
    "signed_char": "i1",
}
_KINDS |= {f"unsigned_{name}": kind.replace("i", "u") for name, kind in _KINDS.items()}
_KINDS |= {
    f"vtktype{u}int{8 * size}": f"{u or 'i'}{size}" for u in ("", "u") for size in (1, 2, 4, 8)
}
_KINDS |= {"float": "f4", "double": "f8", "vtktypefloat32": "f4", "vtktypefloat64": "f8"}
_WIDTHS = {
    "VECTORS": 3,
    "NORMALS": 3,
    "TENSORS": 9,
    "TENSORS6": 6,
    "GLOBAL_IDS": 1,
    "PEDIGREE_IDS": 1,
}
_TEXTS = ("string", "utf8_string")
_COUNTED = ("POINTS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES")
# Every header has a letter that no number, nan or inf has.
_IN_A_HEADER = re.compile(rb"[B-DGHJ-MO-Zb-dghj-mo-z]")
_LINE = re.compile(rb"\s*([^\n]{0,1024})\n?")
_METADATA = (
    rb"\s*METADATA[ \r]*\n"
    rb"(?:COMPONENT_NAMES[ \r]*\n(?P<names>(?:[^\n]*\n){%d}))?(?:[^\r\n][^\n]*\n)*"
)


class Stored(NamedTuple):
    """`section` is POINT_DATA, CELL_DATA, or empty for the mesh's own arrays."""

    section: str
    name: str
    rows: int
    width: int
    kind: str
    start: int
    end: int
    components: tuple[str, ...]


class LegacyFile:
    """`settings` has the words of the lines that have no array, such as DATASET and ORIGIN."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.settings: dict[str, list[str]] = {}
        with listing.searching() as self._text:
            head = re.match(
                rb"[^\n]*Version (\d+)[^\n]*\n[^\n]*\n\s*(?i:(ASCII)|BINARY)[ \r]*\n",
                self._text[:1024],
            )
            if not head:
                raise listing.fault(0, "the first three lines are not those of a VTK file")
            self.version, self._is_text, self._at = int(head[1]), bool(head[2]), head.end()
            self._section, self._count, self._line_start = "", 0, 0
            try:
                self.arrays = list(self._index())
            except (ValueError, IndexError, KeyError):
                raise listing.fault(
                    self._line_start, "this line is incomplete, or not understood"
                ) from None

    def values(self, array: Stored) -> Array:
        """(rows, width)."""
        if not self._is_text:
            values: Any = np.frombuffer(self.listing.read(array.start, array.end), f">{array.kind}")
        else:
            values = self.listing.numbers(array.start, array.end, SPACES).values
            values = values.astype(array.kind) if array.kind[0] == "f" else whole_numbers(values)
        if values is None or len(values) != array.rows * array.width:
            cause = f'the array "{array.name}" is not {array.rows * array.width} numbers'
            raise self.listing.fault(array.start, cause)
        return values.reshape(array.rows, array.width)

    def _words(self) -> list[str]:
        line = _LINE.match(self._text, self._at)
        assert line is not None
        self._line_start, self._at = line.start(1), line.end()
        return line[1].decode(errors="replace").split()

    def _index(self) -> Iterator[Stored]:
        while words := self._words():
            key, count = words[0].upper(), self._count
            if key in ("POINT_DATA", "CELL_DATA"):
                self._section, self._count = key, int(words[1])
            elif key in ("DATASET", "DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO"):
                self.settings[key] = words[1:]
            elif key in _COUNTED:
                yield self._array(key, int(words[1]), 3 if key == "POINTS" else 1, words[2])
            elif key == "CELLS" and self.version >= 5:
                for size in words[1], words[2]:
                    name, kind = self._words()
                    yield self._array(name.upper(), int(size), 1, kind)
            elif key in ("CELLS", "CELL_TYPES"):
                yield self._array(key, int(words[-1]), 1, "int")
            elif key == "FIELD":
                for _ in range(int(words[2])):
                    name, width, size, kind = self._words()
                    if kind.lower() in _TEXTS:
                        self._pass_texts(int(size), int(width))
                    else:
                        yield self._array(name, int(size), int(width), kind)
            elif key == "SCALARS":
                if (
                    self._text[self._at : self._at + 64]
                    .lstrip()
                    .upper()
                    .startswith(b"LOOKUP_TABLE")
                ):
                    self._words()
                yield self._array(words[1], count, int([*words, "1"][3]), words[2])
            elif key in ("LOOKUP_TABLE", "COLOR_SCALARS"):
                self._array(key, 4 if key == "LOOKUP_TABLE" else count, int(words[2]), "char")
            elif key == "TEXTURE_COORDINATES":
                self._array(key, count, int(words[2]), words[3])
            elif key in ("VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS"):
                remedy = "Save it as an unstructured grid; ParaView's Append Datasets makes one."
                raise self.listing.fault(self._line_start, "polygonal data is not read", remedy)
            elif key == "PEDIGREE_IDS" and words[2].lower() in _TEXTS:
                self._pass_texts(count, 1)
            else:
                yield self._array(words[1], count, _WIDTHS[key], words[2])

    def _pass_texts(self, count: int, width: int) -> None:
        """Each is a line. In binary it follows its length, whose first two bits give its size."""
        for _ in range(count * width):
            if self._is_text:
                self._at = self._text.find(b"\n", self._at) + 1 or self.listing.size + 1
            else:
                size = 8 >> (self._text[self._at] >> 6)
                length = int.from_bytes(self._text[self._at : self._at + size], "big")
                self._at += size + length % 2 ** (8 * size - 2)
            if self._at > self.listing.size:
                raise self.listing.fault(self._line_start, "an array of strings ends early")
        if metadata := re.compile(_METADATA % min(width, 1000)).match(self._text, self._at):
            self._at = metadata.end()

    def _array(self, name: str, count: int, width: int, typed: str) -> Stored:
        if typed.lower() not in _KINDS:
            cause = f'the array "{name}" is of the type {typed[:20]}, which is not read'
            raise self.listing.fault(self._line_start, cause, "Save it as .vtu.")
        kind, start = _KINDS[typed.lower()], self._at
        end = start + count * width * int(kind[1])
        if self._is_text:
            letter = _IN_A_HEADER.search(self._text, start)
            end = (
                max(self._text.rfind(b"\n", 0, letter.start()), start)
                if letter
                else self.listing.size
            )
        if min(count, width) < 0 or end > self.listing.size or count * width > end - start:
            raise self.listing.fault(self._line_start, f'the array "{name}" ends early')
        metadata = re.compile(_METADATA % min(width, 1000)).match(self._text, end)
        self._at = metadata.end() if metadata else end
        names = unquote(metadata["names"] or b"").splitlines() if metadata else []
        components = tuple(filter(None, map(str.strip, names)))
        return Stored(self._section, unquote(name), count, width, kind, start, end, components)
