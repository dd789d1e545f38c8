"""Tables as CSV and Excel files. Text stays text: no name can become a formula."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from .._atomic import atomic_path
from .._checks import choice
from .sheet import Sheet


def write_sheets(sheets: Sequence[Sheet], path: str | PathLike[str], decimal_comma: bool = False) -> None:
    """Write .xlsx, with a tab for each sheet, or .csv, where several follow one another under their titles."""
    from .csv import write_csv
    from .xlsx import write_workbook

    suffix = choice("kind of table file", Path(path).suffix.lower(), (".csv", ".xlsx"))
    with atomic_path(path) as scratch:
        if suffix == ".csv":
            write_csv(sheets, scratch, decimal_comma)
        else:
            write_workbook(sheets, scratch)
