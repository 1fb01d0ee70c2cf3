"""The XML of an XDMF file, its references, and the arrays that its items stand for."""

import re
from collections.abc import Iterable
from math import prod
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from fatigue_cli.formats import hdf5
from fatigue_cli.formats.meshes import EXPORT_AGAIN
from fatigue_cli.formats.scanning import TEXT, scan
from fatigue_cli.formats.sources import Source, Sources
from fatigue_cli.model.arrays import Array
from fatigue_cli.model.errors import InputError

_INCLUDE = re.compile(r"xpointer\((.*?)(?:/\*\[((?:self::\w+(?: or )?)+)\])?\)")
_BY_PLACE = re.compile(r"element\(((?:/\d{1,9})+)\)")
_MOST_HOPS = 8


class Document:
    def __init__(self, source: Source, sources: Sources) -> None:
        self.source, self._sources = source, sources
        self._files: dict[str, Any] = {}
        content = source.path.read_bytes()
        if b"<!ENTITY" in content.replace(b"\0", b""):
            cause = "it declares XML entities, which are not expanded"
            raise InputError(source.name, cause, "Expand them first, as with xmllint --noent.")
        self.root = Element("")
        try:
            self.root.append(ElementTree.fromstring(content))
        except (ElementTree.ParseError, LookupError, ValueError) as error:
            raise self.fault(f"the XML is broken: {error}") from None
        # Of the fields that are not read, too.
        items = ((item.text or "").strip() for item in self.root.iter("DataItem"))
        files = {text.rpartition(":")[0] or text for text in items if len(text) < 1000}
        sources.protect(map(source.beside, files), source.name)

    def fault(self, cause: str, remedy: str = EXPORT_AGAIN) -> InputError:
        return InputError(self.source.name, cause, remedy)

    def children(self, parent: Element, tag: str) -> list[Element]:
        """Its own, and those that it includes or refers to."""
        own = []
        for child in parent:
            own += self._included(child) if child.tag.endswith("}include") else [child]
        return [self._referred(child) for child in own if child.tag == tag]

    def one(self, parent: Element, tag: str) -> Element:
        if not (found := self.children(parent, tag)):
            raise self.fault(f"a {parent.tag} has no {tag}")
        return found[0]

    def shape(self, item: Element) -> tuple[int, ...]:
        typed = item.get("Dimensions", "")
        if not re.fullmatch(r"\s*(\d{1,12}\s*)++", typed, re.ASCII):
            raise self.fault(f'an item has the dimensions "{typed}"')
        return tuple(map(int, typed.split()))

    def dataset(self, item: Element) -> Any:
        """The HDF5 dataset that is this item, if one is."""
        if not _is_in_hdf5(item) or "|" in (item.text or ""):
            return None
        dataset = self._stored((item.text or "").strip())
        if dataset.size != prod(self.shape(item)):
            raise self.fault(f"{(item.text or '').strip()} is not {item.get('Dimensions')} numbers")
        return dataset

    def _stored(self, typed: str) -> Any:
        file, _, path = typed.rpartition(":")
        if file not in self._files:
            self._files[file] = hdf5.open_file(
                self._sources.open_beside(self.source, file), self._sources
            )
        with hdf5.reading(f"{self.source.name}, {file}"):
            hdf5.require_stored(dataset := self._files[file][path], file)
            if dataset.dtype.kind not in "fiu":
                raise self.fault(f"{typed} is not numbers")
            return dataset

    def _part_of_a_dataset(self, item: Element) -> Array:
        """XDMF 3 writes `file:path|start:stride:count:shape`."""
        typed, _, selection = (item.text or "").strip().rpartition("|")
        dataset = self._stored(typed)
        try:
            starts, gaps, sizes = (map(int, part.split()) for part in selection.split(":")[:3])
            slices = _slices(starts, gaps, sizes)
        except ValueError:
            raise self.fault(f'"{selection[:60]}" is not a start, stride and count') from None
        with hdf5.reading(self.source.name):
            return dataset[slices]

    def values(self, item: Element) -> Array:
        """In the shape that the item states."""
        if (dataset := self.dataset(item)) is not None:
            with hdf5.reading(self.source.name):
                values = dataset[()]
        elif _is_in_hdf5(item):
            values = self._part_of_a_dataset(item)
        elif _kind(item) == "hyperslab":
            values = self._slab(item)
        elif _kind(item) != "uniform":
            raise self.fault(f"items of type {_kind(item)} are not read", "Save it as .vtu.")
        elif setting(item, "Format") == "binary":
            values = self._raw(item)
        else:
            found = scan((item.text or "").encode())
            values = found.values[: 0 if (found.counts == TEXT).any() else None]
        if values.size != prod(self.shape(item)):
            raise self.fault(f"an item is not the {item.get('Dimensions')} numbers that it states")
        return values.reshape(self.shape(item))

    def _slab(self, item: Element) -> Array:
        parts = self.children(item, "DataItem")
        try:
            if any(_kind(part) != "uniform" for part in parts):
                raise ValueError
            bounds, whole = parts
            slices = _slices(*self.values(bounds).astype(np.int64).reshape(3, -1).tolist())
            dataset = self.dataset(whole)
            sliced = (
                dataset if dataset and dataset.shape == self.shape(whole) else self.values(whole)
            )
            with hdf5.reading(self.source.name):
                return sliced[slices]
        except ValueError:
            raise self.fault(
                "a hyperslab is not a start, stride and count within an array"
            ) from None

    def _raw(self, item: Element) -> Array:
        file = self._sources.open_beside(self.source, (item.text or "").strip())
        letter = {"int": "i", "uint": "u", "char": "i", "uchar": "u"}.get(number_type(item), "f")
        size = "1" if number_type(item).endswith("char") else item.get("Precision", "4")
        order, count = ">" if setting(item, "Endian") == "big" else "<", prod(self.shape(item))
        try:
            kind, first = np.dtype(order + letter + size), int(item.get("Seek", "0"))
            return np.fromfile(file.path, kind, min(count, file.path.stat().st_size), offset=first)
        except (TypeError, ValueError, OverflowError, OSError):
            raise self.fault("a binary item has a bad Precision or Seek") from None

    def _included(self, include: Element) -> list[Element]:
        typed = include.get("xpointer", "").strip()
        if (places := _BY_PLACE.fullmatch(typed)) and not include.get("href"):
            element = self.root
            for place in map(int, places[1].split("/")[1:]):
                if not 1 <= place <= len(element):
                    raise self.fault(f"it refers to {typed[:100]}, which it does not hold")
                element = element[place - 1]
            return [element]
        pointer = _INCLUDE.fullmatch(typed)
        if not pointer or include.get("href"):
            raise self.fault(
                "it includes from another file, or in an unusual way", "Save it as .vtu."
            )
        found, tags = self._find(pointer[1]), re.findall(r"self::(\w+)", pointer[2] or "")
        return [child for child in found[0] if child.tag in tags] if tags else found

    def _referred(self, element: Element) -> Element:
        for _ in range(_MOST_HOPS):
            if (reference := element.get("Reference")) is None:
                return element
            element = self._find(element.text or "" if reference == "XML" else reference)[0]
        raise self.fault("its references go round in a loop")

    def _find(self, path: str) -> list[Element]:
        # ElementTree counts a position among all siblings, and XPath among those that match.
        first = re.fullmatch(r"(.*\])\[1\]", path.strip())
        try:
            found = self.root.findall("." + (first[1] if first else path.strip()))
        except (SyntaxError, KeyError, TypeError):
            found = []
        if not found:
            raise self.fault(f"it refers to {path.strip()[:100]}, which it does not hold")
        return found[:1] if first else found


def setting(element: Element, *keys: str, otherwise: str = "") -> str:
    """The first of these attributes that it has, in lower case."""
    return next((element.attrib[key] for key in keys if key in element.attrib), otherwise).lower()


def number_type(item: Element) -> str:
    return setting(item, "NumberType", "DataType", otherwise="float")


def _slices(starts: Iterable[int], gaps: Iterable[int], sizes: Iterable[int]) -> tuple[slice, ...]:
    spans = zip(starts, gaps, sizes, strict=True)
    return tuple(slice(at, at + gap * size, gap) for at, gap, size in spans)


def _kind(item: Element) -> str:
    return setting(item, "ItemType", "Type", otherwise="uniform")


def _is_in_hdf5(item: Element) -> bool:
    return setting(item, "Format") == "hdf" and _kind(item) == "uniform"
