"""Text as people save it, and text that a spreadsheet must not run."""

import codecs
import re

_NOT_UTF_8 = "[\\udc80-\\udcff]"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(raw: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252, with every line end as a line feed."""
    marked = next((encoding for mark, encoding in _MARKS if raw.startswith(mark)), None)
    if marked is None and b"\0" in raw[:2]:
        marked = "utf-16-le" if raw[0] else "utf-16-be"
    text = raw.decode(marked, "replace") if marked else raw.decode("utf-8-sig", "surrogateescape")
    text = re.sub(f"{_NOT_UTF_8}+", _as_windows_1252, text)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def has_unknown_encoding(raw: bytes) -> bool:
    """Western text seldom has three accents in a row. Cyrillic or Asian code pages always do."""
    return b"\0" not in raw and bool(
        re.search(f"{_NOT_UTF_8}{{3}}", raw.decode(errors="surrogateescape"))
    )


def _as_windows_1252(match: re.Match[str]) -> str:
    return match[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def printable(text: str) -> str:
    """Control characters spelt out, so that a name cannot steer a terminal."""
    return "".join(
        character if character.isprintable() else repr(character)[1:-1] for character in text
    )


def spreadsheet_text(text: str) -> str:
    """A leading apostrophe keeps a name such as `=1+1` from being run as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
