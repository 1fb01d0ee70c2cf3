"""Which columns of a table hold numbers, and so align right."""

import re

from fatigue_cli.report.content import Table
from fatigue_cli.report.working import STEP_HEADERS

_NUMBER = re.compile(r"[-+<>~]? ?[\d.]+(e[-+]?\d+)?[%x°]?(, [-\d.]+)*|static|infinite|unlimited")
_ROWS_READ = 200


def numeric_columns(table: Table) -> list[bool]:
    if table.headers == STEP_HEADERS:
        return [header == "Value" for header in STEP_HEADERS]
    rows = table.rows[:_ROWS_READ]
    return [_mostly_numbers([str(row[k]) for row in rows]) for k in range(len(table.headers))]


def _mostly_numbers(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell not in ("", "-")]
    return 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in filled) >= len(filled)
