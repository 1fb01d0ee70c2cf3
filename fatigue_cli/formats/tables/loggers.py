"""The text files of data loggers, as plain tables whose rows stay on their lines."""

import re
from collections.abc import Iterator
from itertools import chain

from fatigue_cli.formats.tables.labels import unit_in_cell
from fatigue_cli.formats.tables.lines import split
from fatigue_cli.model.errors import InputError

_END_OF_HEADER = "***End_of_Header***"
_EXPORT_AGAIN = "Copy or export it again."


def as_plain_table(head: str, rest: Iterator[str], name: str) -> Iterator[str]:
    """Whole lines, as they come. `head` has the first few hundred."""
    if re.match(r'"?TOA5"?,', head):
        return chain([_of_campbell(head, name)], rest)
    if head.startswith("LabVIEW Measurement"):
        return map(_LabView(head, name).plain, chain([head], rest))
    return chain([head], rest)


def _label(name: str, unit: str) -> str:
    label = f"{name} [{unit_in_cell(unit) or '-'}]"
    return '"' + label.replace('"', '""') + '"'


def _of_campbell(head: str, name: str) -> str:
    """Its four lines give the station, the names, the units and how each value was processed."""
    lines = head.split("\n", 4)
    if len(lines) < 5 or len(names := split(lines[1], ",")) != len(units := split(lines[2], ",")):
        raise InputError(name, "its TOA5 header does not have a unit for each name", _EXPORT_AGAIN)
    return "\n\n\n" + ",".join(map(_label, names, units)) + "\n" + lines[4]


class _LabView:
    """A file has a header, and segments that may each have one. X_Value heads the times."""

    def __init__(self, head: str, name: str) -> None:
        self._name, self._line, self._samples = name, 0, 0
        self._separator = "," if re.search(r"(?m)^Separator[\t,]Comma", head) else "\t"
        self._has_decimal_commas = bool(re.search(r"(?m)^Decimal_Separator\t,", head))
        self._settings: dict[str, list[str]] = {}
        self._labels: list[str] = []
        self._channels: list[int] = []
        self._in_header, self._in_special, self._step = True, False, 0.0

    def plain(self, text: str) -> str:
        *lines, last = text.split("\n")
        return "\n".join([*map(self._plain_line, lines), last and self._plain_line(last)])

    def _plain_line(self, line: str) -> str:
        self._line += 1
        cells = line.split(self._separator)
        if self._in_special or line.startswith("***Start_Special***"):
            self._in_special = not line.startswith("***End_Special***")
        elif cells[0] == "X_Value":
            return self._header(cells)
        elif self._in_header or cells[0] in ("Channels", "Notes", "Test_Name", _END_OF_HEADER):
            self._in_header = True
            self._settings[cells[0]] = cells
        elif any(cells[: self._channels[-1] + 1]):
            return self._row(cells)
        return ""

    def _header(self, cells: list[str]) -> str:
        is_first, self._in_header = not self._labels, False
        channels = [k for k, cell in enumerate(cells) if cell not in ("X_Value", "Comment", "")]
        if not channels:
            raise InputError(
                f"{self._name}, line {self._line}", "it names no channel", _EXPORT_AGAIN
            )
        steps = {self._setting("Delta_X", cell) for cell in channels}
        if len(steps) > 1:
            remedy = "Export the channels of one rate to a file of their own."
            raise InputError(self._name, "its channels are sampled at different rates", remedy)
        try:
            self._step = float(steps.pop().replace(",", ".") or 1)
        except ValueError:
            raise InputError(self._name, "its Delta_X is not a number", _EXPORT_AGAIN) from None
        is_spectrum = self._setting("X_Dimension", channels[0]) == "Frequency"
        x_unit = self._setting("X_Unit_Label", channels[0]) or ("Hz" if is_spectrum else "s")
        labels = [_label("frequency" if is_spectrum else "time", x_unit)]
        labels += [_label(cells[k], self._setting("Y_Unit_Label", k)) for k in channels]
        if not is_first and labels != self._labels:
            cause = "this segment has other channels or units than the first"
            raise InputError(f"{self._name}, line {self._line}", cause, "Save each by itself.")
        self._labels, self._channels = labels, channels
        return "\t".join(labels) if is_first else ""

    def _setting(self, key: str, cell: int) -> str:
        """It stands above its channel. Older writers put it above the channel's own X_Value."""
        cells = [*self._settings.get(key, [""]), *[""] * (cell + 1)]
        has_own_times = "Multi" in self._settings.get("X_Columns", ())
        return cells[cell].strip() or (
            cells[cell - 1].strip() if has_own_times and cell > 1 else ""
        )

    def _row(self, cells: list[str]) -> str:
        cells += [""] * (self._channels[-1] + 1 - len(cells))
        row = "\t".join(
            [cells[0] or f"{self._samples * self._step:.12e}", *(cells[k] for k in self._channels)]
        )
        self._samples += 1
        return row.replace(",", ".") if self._has_decimal_commas else row
