"""The chapters of a report and the blocks within them, in its language and ready for the template."""

from collections.abc import Callable, Iterable
from typing import Any

from ..._table import Table
from ...codes.verdict.verdict import NOT_MET
from ...errors import Note
from ..charts.graph_picture import chart_sheet
from ..language import Language
from ..plans import Sheet

Block = dict[str, Any]
_VERDICTS = ("Met", "State", "Passed")
_FAILURES = ("OVER", "OVER at the edge", NOT_MET)
BODY_ROWS = 30  # The rest of a longer table goes to an annex.
ANNEX_ROWS = 2000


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
        words, columns = self.words, table.columns
        head = []
        for n, column in enumerate(columns):
            longest = max((len(row[n]) for row in table.rows if isinstance(row[n], str)), default=0)
            style = "prose" if longest > 28 else "words" if longest else ""
            head.append({"name": words.text(column.name), "unit": words.text(column.unit), "style": style})
        rows = [
            ([words.cell(*pair) for pair in zip(columns, row, strict=True)], failed(table, row)) for row in table.rows
        ]
        notes = [words.text(note) for note in table.notes]
        self.add("table", title=words.text(table.title, "title"), head=head, rows=rows, notes=notes)

    def sheets(self, sheets: Iterable[Sheet]) -> None:
        for sheet in sheets:
            self.add("sheet", title=sheet.title, svg=sheet.svg)

    def chart(self, painter: Callable[..., Any], *subjects: Any) -> None:
        self.sheets([chart_sheet(self.words, painter, *subjects)])


def first_rows(table: Table, most: int, remark: Note) -> Table:
    if len(table) <= most:
        return table
    note = Note("The first {shown} of {total} rows. {remark}", shown=most, total=len(table), remark=remark)
    return Table(table.title, table.columns, table.rows[:most], [*table.notes, note])


def from_the_model(table: Table) -> Table:
    """A list of parts, cut to a length that a browser can still show."""
    return first_rows(table, ANNEX_ROWS, Note("The model's file holds them all."))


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
