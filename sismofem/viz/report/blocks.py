"""The pieces of a report, in its language, ready for the template."""

from base64 import b64encode
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ..._table import Table
from ..charts.graph_picture import chart_sheet
from ..language import Language
from ..plans import Sheet

Block = dict[str, Any]
_VERDICTS = ("Met", "State", "Passed")


class Section(NamedTuple):
    title: str
    blocks: list[Block]


def tables(language: Language, given: Iterable[Table]) -> list[Block]:
    """Empty tables are left out, unless they have something to say."""
    return [_table(language, table) for table in given if len(table) or table.notes]


def _table(language: Language, table: Table) -> Block:
    columns = table.columns
    head = [
        (language.text(column.name), language.text(column.unit), any(isinstance(row[n], str) for row in table.rows))
        for n, column in enumerate(columns)
    ]
    rows = [
        ([language.cell(*pair) for pair in zip(columns, row, strict=True)], failed(table, row)) for row in table.rows
    ]
    notes = [language.text(note) for note in table.notes]
    return {"kind": "table", "title": language.text(table.title), "head": head, "rows": rows, "notes": notes}


def failed(table: Table, row: tuple[Any, ...]) -> bool:
    """Whether a row reports a check that is not met."""
    verdicts = (cell for column, cell in zip(table.columns, row, strict=True) if column.name in _VERDICTS)
    return any(cell is False or cell in ("OVER", "OVER at the edge") for cell in verdicts)


def chart(language: Language, painter: Callable[..., Any], *subjects: Any) -> Block:
    return drawn([chart_sheet(language, painter, *subjects)])[0]


def drawn(sheets: Iterable[Sheet]) -> list[Block]:
    encoded = ((sheet.title, b64encode(sheet.svg.encode()).decode()) for sheet in sheets)
    return [{"kind": "chart", "title": title, "type": "svg+xml", "data": data} for title, data in encoded]


def listed(language: Language, notes: Iterable[str], style: str = "") -> Block:
    lines = dict.fromkeys(language.text(note if isinstance(note, str) else str(note)) for note in notes)
    return {"kind": "list", "lines": list(lines), "style": style}
