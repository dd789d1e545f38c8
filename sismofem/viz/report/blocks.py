"""The chapters of a report and the blocks within them, in its language and ready for the template."""

from collections.abc import Callable, Iterable
from typing import Any

from ..._table import Column, Table
from ...codes.verdict.verdict import NOT_MET
from ...errors import Note
from ..charts.graph_picture import chart_sheet
from ..language import Language
from ..plans import Sheet

Block = dict[str, Any]
Row = dict[Column, Any]
_VERDICTS = ("Met", "State", "Passed")
_FAILURES = ("OVER", "OVER at the edge", NOT_MET)
BODY_ROWS = 30  # The rest of a longer table goes to an annex.
_MOST_ROWS = 2000
_LONGEST_LABEL = 28  # characters


class Chapter:
    """Or an annex. ``overflow`` gathers, for the whole report, the tables that were too long for its body."""

    def __init__(self, words: Language, title: Note, overflow: list[Table] | None = None) -> None:
        self.words, self.title = words, words.text(title, "title")
        self.blocks: list[Block] = []
        self._overflow = overflow
        self._heading: Note | None = None

    def heading(self, title: Note) -> None:
        """It is written only if something follows it."""
        self._heading = title

    def add(self, kind: str, **content: Any) -> None:
        if self._heading is not None:
            self.blocks.append({"kind": "heading", "title": self.words.text(self._heading)})
            self._heading = None
        self.blocks.append({"kind": kind, **content})

    def paragraph(self, *sentences: str) -> None:
        if sentences:
            self.add("paragraph", text=" ".join(map(self.words.text, sentences)))

    def items(self, notes: Iterable[str], style: str = "") -> None:
        if lines := dict.fromkeys(self.words.text(note if isinstance(note, str) else str(note)) for note in notes):
            self.add("list", lines=list(lines), style=style)

    def tables(self, *tables: Table, most: int = BODY_ROWS) -> None:
        """Without their empty columns. An empty table is left out, unless it has something to say."""
        for table in map(_without_empty_columns, tables):
            if self._overflow is not None and len(table) > most:
                self._overflow.append(table)
                table = first_rows(table, most, Note("The whole table is in the annex of long tables."))
            if len(table):
                self.whole_table(table)
            else:
                self.paragraph(*table.notes)

    def whole_table(self, table: Table) -> None:
        words = self.words
        head = [
            {
                "name": words.text(column.name),
                "unit": words.text(column.unit),
                "style": _style(table, position),
            }
            for position, column in enumerate(table.columns)
        ]
        rows = []
        for row in table.rows:
            cells = list(map(words.cell, table.columns, row))
            rows.append((cells, failed(table, row)))
        title = words.text(table.title, "title")
        notes = [words.text(note) for note in table.notes]
        self.add("table", title=title, head=head, rows=rows, notes=notes)

    def sheets(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            self.add("sheet", title=sheet.title, svg=sheet.svg)

    def chart(self, painter: Callable[..., Any], *subjects: Any) -> None:
        self.sheets([chart_sheet(self.words, painter, *subjects)])


def _style(table: Table, position: int) -> str:
    """Figures go to the right and words to the left. Only prose wraps."""
    cells = (row[position] for row in table.rows)
    longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    if longest > _LONGEST_LABEL:
        return "prose"
    return "words" if longest else ""


def first_rows(table: Table, most: int, remark: Note) -> Table:
    if len(table) <= most:
        return table
    note = Note("The first {shown} of {total} rows. {remark}", shown=most, total=len(table), remark=remark)
    return Table(table.title, table.columns, table.rows[:most], [*table.notes, note])


def table_of(title: str, rows: Iterable[Row], *notes: str) -> Table:
    """From rows that each have all its columns. It is cut to a length that a browser can still show."""
    listed = list(rows)
    if not listed:
        return Table(title, [], [])
    table = Table(title, listed[0], (row.values() for row in listed), notes)
    return first_rows(table, _MOST_ROWS, Note("The model's file holds them all."))


def without(table: Table, *names: str) -> Table:
    return _of_columns(table, [n for n, column in enumerate(table.columns) if column.name not in names])


def _without_empty_columns(table: Table) -> Table:
    used = [n for n in range(len(table.columns)) if any(row[n] is not None and row[n] != "" for row in table.rows)]
    return _of_columns(table, used)


def _of_columns(table: Table, kept: list[int]) -> Table:
    if len(kept) == len(table.columns):
        return table
    rows = ([row[n] for n in kept] for row in table.rows)
    return Table(table.title, [table.columns[n] for n in kept], rows, table.notes)


def failed(table: Table, row: tuple[Any, ...]) -> bool:
    """Whether a row reports a check that is not met."""
    verdicts = (cell for column, cell in zip(table.columns, row, strict=True) if column.name in _VERDICTS)
    return any(cell is False or cell in _FAILURES for cell in verdicts)
