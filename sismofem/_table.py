"""The table that every result prints, shows in a notebook and exports."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from html import escape
from itertools import zip_longest
from pathlib import Path
from textwrap import wrap
from typing import Any, NamedTuple

import numpy as np

from ._checks import choice
from ._notes.cautions import Ranked, parts_of, ranked
from ._notes.meanings import meaning_of
from ._notes.note import Note, Text, as_text
from ._notes.spelling import printable
from ._process import collector_paused
from ._spreadsheets import write_sheets
from ._spreadsheets.sheet import Heading, Sheet
from ._spreadsheets.tabs import short_title
from ._types import Language
from ._workers import soon
from .errors import InputError, SismofemError

FilePath = str | os.PathLike[str]
WIDTH = 120  # characters, in print
_NARROWEST_WRAPPED = 24
_GAP = "  "
_PYTHON_TYPES = frozenset({float, int, bool, str, Text, Note, type(None)})


class Column(NamedTuple):
    name: str
    unit: str = ""
    format: str = ".4g"

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def text(self, value: Any) -> str:
        if value is None or value != value:
            return "-"
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not isinstance(value, float):
            return format(value)
        text = format(value, self.format)
        return text.removeprefix("-") if not text.strip("-0.%") else text


def _in_python_types(row: Iterable[Any]) -> tuple[Any, ...]:
    cells = tuple(row)
    if _PYTHON_TYPES.issuperset(map(type, cells)):
        return cells
    return tuple(cell.item() if isinstance(cell, np.generic) else cell for cell in cells)


def _widths(rows: Iterable[Sequence[str]]) -> list[int]:
    return [max(map(len, cells)) for cells in zip(*rows, strict=True)]


def _wrapped(head: list[Sequence[str]], body: list[list[str]], room: int) -> list[list[str]]:
    """The widest columns give way first. A table with too many columns to fit is left to run over."""
    widths = _widths([*head, *body])
    least = [max(width, _NARROWEST_WRAPPED) for width in _widths(head)]
    excess = sum(widths) + len(_GAP) * (len(widths) - 1) - room
    if excess <= 0:
        return body
    for _ in range(excess):
        can_narrow = [n for n, width in enumerate(widths) if width > least[n]]
        if can_narrow:
            widths[max(can_narrow, key=widths.__getitem__)] -= 1
    lines: list[list[str]] = []
    for row in body:
        cells = [wrap(cell, max(width, 1), break_on_hyphens=False) for cell, width in zip(row, widths, strict=True)]
        lines += map(list, zip_longest(*cells, fillvalue=""))
    return lines


class Table:
    """A table of numbers and text, as the results give them. ``table["Period"]`` is one column, as a list.

    Attributes:
        title: Its heading.
        columns: Each has a ``name`` and a ``unit``.
        rows: The cells, as a tuple for each row. A cell of None is blank.
        notes: The sentences under it.
    """

    def __init__(
        self, title: str, columns: Iterable[Column], rows: Iterable[Iterable[Any]], notes: Iterable[str] = ()
    ) -> None:
        self.title = title
        self.columns = tuple(columns)
        self.rows = tuple(map(_in_python_types, rows))
        self.notes = tuple(notes)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> list[Any]:
        names = [column.name for column in self.columns]
        position = names.index(choice("column", name, names))
        return [as_text(row[position]) for row in self.rows]

    def _cells(self) -> list[Sequence[str]]:
        return [[c.text(value) for c, value in zip(self.columns, row, strict=True)] for row in self.rows]

    def _lines(self, room: int | None = WIDTH) -> list[str]:
        """The heads and the rows. Long text is wrapped in its column, to fit the ``room``."""
        head: list[Sequence[str]] = [[column.name for column in self.columns]]
        if any(column.unit for column in self.columns):
            head.append([column.unit for column in self.columns])
        # Symbols are spelt out before the columns are measured.
        head = [[*map(printable, row)] for row in head]
        body = [[*map(printable, row)] for row in self._cells()]
        if room is not None:
            body = _wrapped(head, body, room)
        widths = _widths([*head, *body])
        has_text = [any(isinstance(row[n], str) for row in self.rows) for n in range(len(widths))]
        align = [str.ljust if is_text else str.rjust for is_text in has_text]
        rule = ["-" * width for width in widths]
        return [
            _GAP.join(pad(cell, width) for pad, cell, width in zip(align, row, widths, strict=True)).rstrip()
            for row in [*head, rule, *body]
        ]

    def __repr__(self) -> str:
        return printable("\n".join([self.title, *self._lines(), *self.notes]))

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(c.heading)}</th>" for c in self.columns)
        body = "".join("<tr>" + "".join(f"<td>{escape(c)}</td>" for c in row) + "</tr>" for row in self._cells())
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        caption = f"<caption>{escape(self.title)}</caption>"
        return f"<table>{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{notes}"

    def to_dataframe(self) -> Any:
        """Return the table as a pandas DataFrame, with the units in the names of the columns. It needs pandas."""
        try:
            import pandas
        except ImportError:
            raise SismofemError("DataFrames need pandas; run: pip install pandas") from None
        return pandas.DataFrame(list(self.rows), columns=[column.heading for column in self.columns])

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write the table to a file.

        Args:
            path: A .xlsx or .csv file.
            language: "en" for English, or "es" for Spanish.
        """
        save_tables([self], path, language=language)


@collector_paused()
def save_tables(
    tables: Iterable[Table], path: FilePath, warnings: Iterable[str] = (), language: Language = "en"
) -> None:
    """Write the tables, and after them any warnings, to one .csv or .xlsx file."""
    choice("language", language, ("en", "es"))
    listed = list(tables)
    if not listed:
        raise InputError(f"There are no tables to write to {path}; give one or more.")
    if rows := [(note, meaning_of(note)) for note in parts_of(ranked(warnings))]:
        listed.append(Table("Warnings", [Column("Warning"), Column("Meaning")], rows))
    decimal_comma = language == "es"
    soon(write_sheets, [_sheet(table, language) for table in listed], path, decimal_comma)


def _sheet(table: Table, language: Language) -> Sheet:
    short = short_title(table.title, language)
    rows: Sequence[Sequence[Any]] = table.rows
    if language != "en":
        from . import viz

        words = viz.Language(language)
        short, table = words.text(short), words.table(table)
        yes, no = words.text("yes"), words.text("no")
        rows = [[yes if cell is True else no if cell is False else cell for cell in row] for row in table.rows]
    headings = [Heading(column.heading, column.format, bool(column.unit)) for column in table.columns]
    return Sheet(table.title, short, headings, rows, table.notes)


class Tabulated:
    """Gives a result its text and notebook forms from the tables it defines."""

    warnings: Any = Ranked()

    def tables(self) -> list[Table]:
        """Return its contents as a list of ``Table``, for printing and export."""
        raise NotImplementedError

    def _summary(self) -> list[Table]:
        """The tables short enough to print."""
        return self.tables()

    def _notes(self) -> Sequence[str]:
        return [f"Warning: {note}" for note in getattr(self, "warnings", ())]

    def __repr__(self) -> str:
        return printable("\n\n".join([*map(repr, self._summary()), *self._notes()]))

    def _repr_html_(self) -> str:
        notes = (f"<p>{escape(note)}</p>" for note in self._notes())
        return "".join([*(table._repr_html_() for table in self._summary()), *notes])

    def save(self, path: FilePath, language: Language = "en") -> None:
        """Write its tables, and any warnings, to a file.

        Args:
            path: A .xlsx or .csv file.
            language: That of the tables, "en" or "es".
        """
        if Path(path).suffix.lower() in (".vtu", ".pvd"):
            raise InputError(
                f"A {type(self).__name__} has no mesh of its own to show in ParaView; save it as .xlsx or .csv, "
                "or save one of its parts that has, such as its modes or a load case."
            )
        save_tables(self.tables(), path, getattr(self, "warnings", ()), language)
