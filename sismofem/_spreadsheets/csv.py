"""CSV files, with every digit."""

import csv
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .sheet import Sheet, plain

_FORMULA_SIGNS = ("=", "+", "-", "@")


def write_csv(sheets: Sequence[Sheet], path: Path, decimal_comma: bool) -> None:
    """Where decimals have a comma, Excel expects semicolons between the cells."""
    with path.open("w", newline="", encoding="utf-8-sig") as file:  # Excel needs the mark to read m/s².
        writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
        for sheet in sheets:
            rows: list[Sequence[Any]] = [[heading.text for heading in sheet.headings], *sheet.rows]
            if len(sheets) > 1:
                notes = [[note] for note in sheet.notes]
                rows = [[sheet.title], *rows, *notes, []]
            for row in rows:
                writer.writerow([_cell(plain(value), decimal_comma) for value in row])


def _cell(value: Any, decimal_comma: bool) -> Any:
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_SIGNS):
        return f"'{value}"  # A spreadsheet would run it.
    if decimal_comma and isinstance(value, float):
        return str(value).replace(".", ",")
    return value
