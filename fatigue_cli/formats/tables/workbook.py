"""A sheet of an xlsx workbook, as text with a line for each row."""

import io
import re
import warnings
import zipfile
from typing import Any

from fatigue_cli.formats.tables.numbers import is_number
from fatigue_cli.model.errors import InputError, some, suggest

SIGNATURE = b"PK\x03\x04"
MOST_UNPACKED_BYTES = 2**30
_MOST_CELLS = 50_000_000
_ROWS_OF_A_SHEET = 2**20
"""The format has no more."""
_UNSAVED_FORMULA = re.compile(
    rb"<c(?![^>]*t=\"str\")[^>]*><f[^>]*>[^<]*(</f>)?(<v ?/>|<v></v>)?</c>"
)
_SAVE_AGAIN = "Save it again as .xlsx or .csv."


def sheet_text(content: bytes, name: str, sheet: str | None) -> tuple[str, str]:
    """The title and text of the sheet that was named, or else of the only one with numbers."""
    try:
        _require_modest(zipfile.ZipFile(io.BytesIO(content)), name)
        texts = _visible_sheets(content, name, sheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        cause = f"it cannot be read as a workbook ({str(error)[:120]})"
        raise InputError(name, cause, _SAVE_AGAIN) from None
    filled = [title for title, text in texts.items() if any(map(is_number, text[:65536].split()))]
    if len(filled) > 1:
        cause = f"several sheets hold numbers: {some(filled)}"
        raise InputError(name, cause, f"Name one, as in {name}#{filled[0]}.")
    title = next(iter(filled or texts), "")
    return title, texts.get(title, "")


def cell_name(cell: int, row: int) -> str:
    """`C5`. The cell counts from 0, and the row from 1."""
    letters, number = "", cell + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def _require_modest(archive: zipfile.ZipFile, name: str) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(name, "it unpacks to more than 1 GiB", "Save the table as .csv.")
    for part in archive.infolist():
        if b"<!DOCTYPE" in archive.open(part).read(4096).replace(b"\0", b""):
            cause = "it declares a document type, and XML entities are not expanded"
            raise InputError(name, cause, _SAVE_AGAIN)


def _visible_sheets(content: bytes, name: str, wanted: str | None) -> dict[str, str]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = [each for each in book.worksheets if each.sheet_state == "visible"]
        if wanted is not None:
            sheets = [each for each in book.worksheets if each.title.lower() == wanted.lower()]
            if not sheets:
                raise InputError(
                    name, f'it has no sheet "{wanted}"', suggest(wanted, book.sheetnames)
                )
        for sheet in sheets:
            _require_saved_values(sheet, name)
        return {sheet.title: _text(sheet, name) for sheet in sheets}


def _require_saved_values(sheet: Any, name: str) -> None:
    """A program that writes formulas does not work them out. They would read as empty rows."""
    with sheet._get_source() as file:
        unsaved_formula = _UNSAVED_FORMULA.search(file.read())
    if unsaved_formula and (cell := re.search(rb' r="(\w+)"', unsaved_formula[0])):
        where = f'{name}, sheet "{sheet.title}", cell {cell[1].decode()}'
        remedy = "Open the workbook in a spreadsheet program, and save it."
        raise InputError(where, "its formula has no saved value", remedy)


def _text(sheet: Any, name: str) -> str:
    sheet.reset_dimensions()  # Some programs state too few rows.
    rows, width = [], 1
    for row in sheet.iter_rows(values_only=True):
        cells = [_cell(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        rows.append(cells)
        width = max(width, len(cells))
        if len(rows) > _ROWS_OF_A_SHEET:
            raise InputError(name, f"a sheet has over {_ROWS_OF_A_SHEET} rows", _SAVE_AGAIN)
        if len(rows) * width > _MOST_CELLS:
            raise InputError(name, f"a sheet spans over {_MOST_CELLS} cells", "Save it as .csv.")
    return "".join("\t".join(row) + "\t" * (width - len(row) + 1) + "\n" for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, 1.234 cannot be taken for a thousand and more.
        return repr(value) + "e0" * (len(repr(value).partition(".")[2]) == 3)
    text = "" if value is None else " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
