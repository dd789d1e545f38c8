"""One sheet of a workbook: its cells, the widths of its columns, and how it prints."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, islice, zip_longest
from math import ceil, isfinite
from textwrap import wrap
from typing import Any, NamedTuple

import numpy as np

from ..errors import FileError
from .digits import number_formats, shown_length
from .sheet import Heading, Sheet, plain
from .workbook_parts import HEAD, MAIN, TEXT, WRAPPED, Styles, Texts, escaped

_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_ROWS_AT_A_TIME = 2000
_NARROWEST, _WIDEST, _MARGIN = 6, 36, 3  # characters; longer text is wrapped
_ROOM_FOR_NOTES = 60  # characters
_PORTRAIT = 80  # characters across A4
_LINE, _TALLEST = 15, 409  # points
_BLANK = "<c/>"

_FROZEN_HEAD = (
    '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" '
    'state="frozen"/></sheetView></sheetViews>'
)
_PRINTING = (
    '<printOptions gridLines="1"/>'
    '<pageMargins left="0.5" right="0.5" top="0.8" bottom="0.7" header="0.4" footer="0.3"/>'
    '<pageSetup paperSize="9" fitToWidth="1" fitToHeight="0" orientation="{orientation}"/>'
    "<headerFooter><oddHeader>&amp;L&amp;B{title}</oddHeader>"
    "<oddFooter>&amp;R&amp;P / &amp;N</oddFooter></headerFooter>"
)


class _Cells(NamedTuple):
    xml: list[str]  # down a column
    length: int  # of the longest, in characters


class Worksheet:
    """The heads are in the first row. The notes, and a title that the tab could not hold, go under the table."""

    def __init__(self, sheet: Sheet, tab: str, texts: Texts, styles: Styles) -> None:
        rows, columns = len(sheet.rows), max(len(sheet.headings), 1)
        notes = list(sheet.notes)
        if sheet.title != tab:
            notes.insert(0, sheet.title)
        self._first_note = rows + 3  # after the heads, the table and a blank row
        self.last_row = self._first_note + len(notes) - 1 if notes else rows + 1
        if self.last_row > _MOST_ROWS or columns > _MOST_COLUMNS:
            raise FileError(f"The table {sheet.title!r} is larger than an Excel sheet; save it as .csv.")
        self.last_column = _letters(columns - 1)

        self._sheet = sheet
        self._notes = notes
        self._texts = texts
        self._styles = styles
        self._whole = styles.of_number("0")
        self._widest = max(_WIDEST, _PORTRAIT // columns)

    def xml(self) -> Iterator[str]:
        """In pieces. Cells are made a column at a time, which is quicker, since a column's are alike."""
        headings = self._sheet.headings
        values: list[Sequence[Any]] = list(zip_longest(*self._sheet.rows)) or [()] * len(headings)
        columns = [self._cells(heading, column) for heading, column in zip(headings, values, strict=False)]
        lengths = [min(cells.length, self._widest) for cells in columns]
        widths = list(map(_width, headings, lengths)) or [_NARROWEST]
        if self._notes and sum(widths) < _ROOM_FOR_NOTES:
            widths[0] += _ROOM_FOR_NOTES - sum(widths)

        yield f'<worksheet {MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        yield f'<dimension ref="A1:{self.last_column}{self.last_row}"/>{_FROZEN_HEAD}<cols>'
        for number, width in enumerate(widths, 1):
            yield f'<col min="{number}" max="{number}" width="{width + _MARGIN}" customWidth="1"/>'
        yield "</cols><sheetData>" + self._head_row(widths)
        yield from self._body_rows(columns, values)
        yield from self._note_rows(sum(widths))
        yield "</sheetData>" + self._merged_notes()
        title = plain(str(self._sheet.title))[:120].replace("&", "&&")  # In a page's head, & starts a code.
        orientation = "portrait" if sum(widths) <= _PORTRAIT else "landscape"
        yield _PRINTING.format(orientation=orientation, title=escaped(title)) + "</worksheet>"

    def _head_row(self, widths: list[int]) -> str:
        texts = [plain(heading.text) for heading in self._sheet.headings]
        lines = max(map(_lines, texts, widths), default=1)
        cells = "".join(self._texts.cell(text, HEAD) for text in texts)
        return f'<row r="1"{_height(lines)}>{cells}</row>'

    def _body_rows(self, columns: list[_Cells], values: list[Sequence[Any]]) -> Iterator[str]:
        heights = self._heights(columns, values)
        rows = zip(*(cells.xml for cells in columns), strict=True)
        numbered = enumerate(zip(heights, rows, strict=False), 2)
        each = (f'<row r="{number}"{height}>{"".join(row)}</row>' for number, (height, row) in numbered)
        while piece := "".join(islice(each, _ROWS_AT_A_TIME)):
            yield piece

    def _heights(self, columns: list[_Cells], values: list[Sequence[Any]]) -> list[str]:
        """Of each row, from its longest text."""
        lines = [1] * len(self._sheet.rows)
        for cells, column in zip(columns, values, strict=False):
            if cells.length <= self._widest:
                continue
            texts = set(filter(_is_text, column))
            needed = {text: _lines(text, self._widest) for text in texts}
            own = [needed[value] if _is_text(value) else 1 for value in column]
            lines = list(map(max, lines, own))
        return list(map(_height, lines))

    def _cells(self, heading: Heading, values: Sequence[Any]) -> _Cells:
        kinds = set(map(type, values))
        if kinds == {float} and np.isfinite(values).all():
            return self._figures(heading, values)
        if all(issubclass(kind, str | None) for kind in kinds) or kinds == {int}:
            return self._repeated(values)
        return self._mixed(heading, values)

    def _mixed(self, heading: Heading, values: Sequence[Any]) -> _Cells:
        is_figure = [isinstance(value, float) and isfinite(value) for value in values]
        figures = self._figures(heading, list(compress(values, is_figure)))
        others = [plain(value) for value, figure in zip(values, is_figure, strict=True) if not figure]
        figure_cells = iter(figures.xml)
        other_cells = map(self._other_cell, others)
        xml = [next(figure_cells if figure else other_cells) for figure in is_figure]
        return _Cells(xml, max(figures.length, _longest(others)))

    def _figures(self, heading: Heading, numbers: Sequence[float]) -> _Cells:
        array = np.array(numbers, dtype=float)
        codes = number_formats(heading, array)
        style = {code: self._styles.of_number(code) for code in dict.fromkeys(codes)}
        xml = [f'<c s="{style[code]}"><v>{number:.16g}</v></c>' for number, code in zip(numbers, codes, strict=True)]
        sizes, each = np.abs(array), np.array(codes)
        lengths = [shown_length(sizes[each == code].max(), code) for code in style]
        return _Cells(xml, max(lengths, default=0))

    def _repeated(self, values: Sequence[Any]) -> _Cells:
        """Most columns of text repeat a few names."""
        shown = {value: plain(value) for value in dict.fromkeys(values)}
        cell = {value: self._other_cell(text) for value, text in shown.items()}
        return _Cells([cell[value] for value in values], _longest(shown.values()))

    def _other_cell(self, value: str | int | None) -> str:
        if value is None:
            return _BLANK
        if isinstance(value, str):
            return self._texts.cell(value, WRAPPED if len(value) > self._widest else TEXT)
        if isinstance(value, bool):
            return f'<c s="{TEXT}" t="b"><v>{value:d}</v></c>'
        return f'<c s="{self._whole}"><v>{value:d}</v></c>'

    def _note_rows(self, width: int) -> Iterator[str]:
        for row, note in enumerate(self._notes, self._first_note):
            cell = self._texts.cell(plain(note), WRAPPED)
            yield f'<row r="{row}"{_height(_lines(note, width))}>{cell}</row>'

    def _merged_notes(self) -> str:
        if not self._notes or self.last_column == "A":
            return ""
        rows = range(self._first_note, self.last_row + 1)
        merged = "".join(f'<mergeCell ref="A{row}:{self.last_column}{row}"/>' for row in rows)
        return f'<mergeCells count="{len(rows)}">{merged}</mergeCells>'


def _width(heading: Heading, longest_cell: int) -> int:
    """A long head takes two or three lines."""
    longest_word = max(map(len, heading.text.split()), default=0)
    head = max(longest_word, ceil(len(heading.text) / 2))
    return max(_NARROWEST, min(head, _WIDEST), longest_cell)


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _longest(values: Iterable[Any]) -> int:
    return max((len(str(value)) for value in values), default=0)


def _lines(text: str, width: int) -> int:
    return len(wrap(text, width)) if len(text) > width else 1


def _height(lines: int) -> str:
    """Not every program fits a row to its wrapped text, and none does so for merged cells."""
    return f' ht="{min(_LINE * lines, _TALLEST)}" customHeight="1"' if lines > 1 else ""


def _letters(column: int) -> str:
    """A for 0, and AA for 26."""
    before = _letters(column // 26 - 1) if column >= 26 else ""
    return before + chr(ord("A") + column % 26)
